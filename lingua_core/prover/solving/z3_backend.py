"""Z3 as a `Backend`. This is the only module that imports it."""

from __future__ import annotations

from lingua_core.prover.results import SolverUnavailable
from lingua_core.prover.solving.backend import SolverRefusal

try:
    import z3  # type: ignore[import-untyped]
except Exception as error:  # a library that does not load raises Z3's own exception, which cannot be named here
    raise SolverUnavailable(f"Z3 cannot be loaded: {error}") from error


class Z3Backend:
    """One context of Z3."""

    def __init__(self) -> None:
        self._context = z3.Context()

    def execute(self, commands: str) -> str:
        try:
            printed: str = z3.Z3_eval_smtlib2_string(self._context.ref(), commands)
        except z3.Z3Exception as error:
            raise SolverRefusal(str(error)) from None
        return printed
