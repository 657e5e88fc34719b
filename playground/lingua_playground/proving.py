"""The answers about proofs. Only a worker that has been given Z3 can answer `prove` and `annotate`."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from lingua_core import prover
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.items import Loop
from lingua_core.syntax.tree.shapes import all_items
from lingua_playground.wire import Json, Wire, message, refusal


@lru_cache(maxsize=1)
def _subjects(text: str) -> tuple[Parse, list[prover.Subject]]:
    parsed = parse(text)
    return parsed, prover.subjects_of(parsed)


def subjects(text: str) -> Json:
    """What can be proved. The other questions name a subject by its index in this list."""
    parsed, found = _subjects(text)
    if parsed.errors:
        return refusal(parsed)
    wire = Wire(text)
    return {"subjects": [{"name": each.name, **wire.span(each.name_start, each.name_end)} for each in found]}


def annotate(text: str, index: int) -> Json:
    """The edits that write a proof into the program."""
    _, found = _subjects(text)
    excerpt = found[index].excerpt()
    proof = prover.prove(excerpt, prover.Options(overflow=False, annotate=True))
    edits = prover.annotation_edits(excerpt, proof)
    if not edits:
        return {"refusal": proof.annotation.obstacle or "it needs no invariant or measure"}
    wire = Wire(text)
    return {"edits": [wire.edit(edit) for edit in edits]}


class KeptProofs:
    """The proofs so far. Each is kept, so that after an edit only what it touched is proved again."""

    def __init__(self, progress: Callable[[Json], None]) -> None:
        self._progress = progress
        self._proofs: dict[str, prover.Proof] = {}

    def prove(self, text: str, index: int) -> Json:
        parsed, found = _subjects(text)
        excerpt = found[index].excerpt()
        has_a_loop = found[index] in _owners_of_loops(parsed, found)

        def report(so_far: prover.Proof) -> None:
            self._progress(_described(parsed, excerpt, so_far, has_a_loop))

        if excerpt.fingerprint not in self._proofs:
            self._proofs[excerpt.fingerprint] = prover.prove(excerpt, prover.Options(overflow=False), report)
        return _described(parsed, excerpt, self._proofs[excerpt.fingerprint], has_a_loop)


def _owners_of_loops(parsed: Parse, found: list[prover.Subject]) -> list[prover.Subject]:
    """The innermost subject around each loop. Only these are offered to have their proof written in."""
    owners = []
    for item in all_items(parsed.root):
        if isinstance(item, Loop):
            around = [subject for subject in found if subject.start <= item.start < subject.end]
            owners.append(max(around, key=lambda subject: subject.start))
    return owners


def _described(parsed: Parse, excerpt: prover.Excerpt, proof: prover.Proof, has_a_loop: bool) -> Json:
    wire = Wire(parsed.text)
    failures = [each._replace(severity="error") for each in prover.can_fail(excerpt, proof)]
    problems = [*failures, *prover.doubts(excerpt, proof), *prover.vacuity(excerpt, proof)]
    # The details of a proof tell what it rests on. Those of any other answer would repeat its problems.
    remarks = proof.notes if problems else prover.details(excerpt, proof, parsed.lines)
    failure = proof.failure or proof.endless
    return {
        "answer": "vacuous" if proof.vacuous else proof.answer,
        "headline": message(prover.headline(proof)),
        "problems": [wire.problem(each) for each in problems],
        "remarks": [message(line) for line in remarks],
        "failure": {"call": failure.call, "endless": failure.is_endless} if failure else None,
        "canAnnotate": has_a_loop and prover.can_annotate(proof),
    }
