"""Z3 as a `Backend`. This is the only module that imports it."""

from __future__ import annotations

import re

from lingua_core.prover.results import SolverUnavailable
from lingua_core.prover.solving.backend import SolverRefusal

try:
    import z3  # type: ignore[import-untyped]
except Exception as error:  # a library that does not load raises Z3's own exception, which cannot be named here
    raise SolverUnavailable(f"Z3 cannot be loaded: {error}") from error

_SET_OPTION = re.compile(r"\(set-option :(\S+) ([^\s()]+)\)")


class Z3Backend:
    """One context of Z3.

    An option of one of Z3's modules, such as `smt.mbqi`, holds for the whole process. So each backend puts its own in
    force only while it works. Otherwise a proof would depend on those that the process made before.
    """

    def __init__(self) -> None:
        self._context = z3.Context()
        self._options: dict[str, str] = {}

    def execute(self, commands: str) -> str:
        self._note_leading_options(commands)
        defaults = {name: z3.get_param(name) for name in self._options}
        _set_options(self._options)
        try:
            printed: str = z3.Z3_eval_smtlib2_string(self._context.ref(), commands)
        except z3.Z3Exception as error:
            raise SolverRefusal(str(error)) from None
        finally:
            _set_options(defaults)
        return printed

    def _note_leading_options(self, commands: str) -> None:
        position = 0
        while found := _SET_OPTION.match(commands, position):
            name, value = found.groups()
            if "." in name:
                self._options[name] = value
            position = found.end()


def _set_options(options: dict[str, str]) -> None:
    for name, value in options.items():
        z3.Z3_global_param_set(name, value)
