"""Z3 runs in processes of its own, so a crash, a runaway or a cancelled proof costs only that proof.

The only part of the prover that touches threads, processes or the clock.
"""

from lingua_core.prover.workers.pool import Pool, cores, missing_z3, prove_text

__all__ = ["Pool", "cores", "missing_z3", "prove_text"]
