"""Proving in worker processes, so that a crash, a runaway or a cancelled proof costs only that proof."""

from __future__ import annotations

import sys
from concurrent.futures import Future
from functools import partial
from importlib import invalidate_caches
from importlib.util import find_spec

from lingua_core.prover import Excerpt, Options, Proof
from lingua_core.prover.worker_job import prove_in_worker
from lingua_core.workers.pool import Pool
from lingua_core.workers.protocol import Loss

# A backstop, for an effort of 1. Steps run out long before, unless Z3 is somewhere where it does not count them.
PROCESSOR_SECONDS = 40
PROVER_MODULES = (
    "lingua_core.prover.worker_job",
    "lingua_core.prover.proving",
    "lingua_core.prover.solving.z3_backend",
)
_GET_Z3 = 'proving needs the Z3 solver: install it with `{} -m pip install "z3-solver>=5.5,<6"`'


def missing_z3() -> str | None:
    """How to get Z3, or None if it is installed."""
    if find_spec("z3") is None:
        invalidate_caches()  # it may have been installed since
    if find_spec("z3") is not None:
        return None
    return _GET_Z3.format(f'"{sys.executable}"' if " " in sys.executable else sys.executable)


class ProverPool(Pool):
    """A pool whose workers load the prover as they start."""

    def __init__(self, size: int = 1) -> None:
        super().__init__(size, preload=PROVER_MODULES)

    def prove(self, excerpt: Excerpt, options: Options) -> Future[Proof]:
        """A proof that was cut short is `interrupted`. Unless a limit did that, its `breakdown` gives the cause."""
        job = partial(prove_in_worker, excerpt, options)
        return self.submit(job, if_lost=_known_so_far, seconds=PROCESSOR_SECONDS * options.effort)


def _known_so_far(loss: Loss) -> Proof:
    proof: Proof = loss.progress or Proof()
    reason = f"the prover stopped: {loss.reason}"
    if "unknown" in (proof.verdict, proof.ends):
        proof = proof._replace(notes=(reason,))
    return proof._replace(interrupted=True, breakdown="" if loss.cause == "limit" else reason)
