"""The prover: it shows that a procedure ends cleanly for all arguments, or runs a call that does not.

This module is its face. Importing it loads neither Z3 nor the modules that do the proving, and starts no process;
`workers` runs `prove` in processes of their own. The prover uses `syntax` and `semantics`, and nothing of the checker.
"""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.findings import (
    annotation_edits,
    can_annotate,
    can_fail,
    details,
    failure_diagnostic,
    headline,
    hover_lines,
    outcome_of,
    reasoning,
    vacuity,
)
from lingua_core.prover.open_conditions import OpenCondition, doubts, open_conditions
from lingua_core.prover.results import (
    Annotation,
    Answer,
    Failure,
    Obligation,
    Options,
    Place,
    Proof,
    Repetition,
    SolverUnavailable,
)
from lingua_core.prover.subjects import Excerpt, Subject, subjects_of

__all__ = [
    "Annotation",
    "Answer",
    "Excerpt",
    "Failure",
    "Obligation",
    "OpenCondition",
    "Options",
    "Place",
    "Proof",
    "Repetition",
    "SolverUnavailable",
    "Subject",
    "annotation_edits",
    "can_annotate",
    "can_fail",
    "details",
    "doubts",
    "failure_diagnostic",
    "headline",
    "hover_lines",
    "open_conditions",
    "outcome_of",
    "prove",
    "reasoning",
    "subjects_of",
    "vacuity",
]


def prove(
    excerpt: Excerpt, options: Options | None = None, progress: Callable[[Proof], None] = lambda _: None
) -> Proof:
    """Proves in this process, and raises `SolverUnavailable` if Z3 cannot be loaded.

    `progress` is told what is known so far, in case the rest never comes.
    """
    from lingua_core.prover import proving
    from lingua_core.prover.solving.z3_backend import Z3Backend

    options = options or Options()
    proof = proving.prove(excerpt, options, Z3Backend, progress)
    if options.annotate and can_annotate(proof):
        from lingua_core.prover.annotating.annotator import annotate

        progress(
            proof._replace(
                annotation=Annotation(
                    obstacle="the prover reached its limit of time or memory while it wrote the proof down"
                )
            )
        )
        return proof._replace(annotation=annotate(excerpt, options.effort, Z3Backend))
    return proof
