"""Code lenses: how often each type, procedure and function is used, and what Run shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES
from lingua_core.limits import EDITOR_RUN_STEPS
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.results import state_lines
from lingua_core.syntax.tree.base import Node


class RunResult(NamedTuple):
    state: list[str]
    halt: Halt | None


def reference_counts(analysis: Analysis) -> dict[Node, int]:
    """By the name in each declaration."""
    counts: Counter[Node] = Counter()
    for notes in analysis.all_notes():
        for name, (symbol, access, _) in notes.uses.items():
            if symbol.kind != "variable" and name.text:
                counts[name if access == DECLARES else analysis.current(symbol).name] += access != DECLARES
    return counts


def run_program(root: Node, poll: Callable[[], None]) -> RunResult:
    """Like the trial run it reads no offset, so it can run in a thread."""
    interpreter, ending = Interpreter(Meter(EDITOR_RUN_STEPS, poll)), None
    try:
        interpreter.run_file(root)
    except Halt as halt:
        ending = halt.with_traceback(None)
    return RunResult(state_lines(interpreter.variables, 500), ending)
