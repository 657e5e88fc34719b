"""What a worker process does for one proof. It is apart from `workers`, which is slow to import."""

from __future__ import annotations

from lingua_core.prover import Excerpt, Options, Proof, SolverUnavailable, prove
from lingua_core.workers.worker import report_progress


def prove_in_worker(excerpt: Excerpt, options: Options) -> Proof:
    try:
        return prove(excerpt, options, report_progress)
    except SolverUnavailable as cause:
        return Proof(notes=(str(cause),), interrupted=True, breakdown=str(cause))
