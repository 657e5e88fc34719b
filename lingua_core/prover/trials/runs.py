"""Runs the subject on given arguments."""

from __future__ import annotations

import sys
from typing import Literal, NamedTuple

from lingua_core.prover.budget import Budget
from lingua_core.prover.results import ENDLESS, Failure, Place
from lingua_core.prover.trials.circles import CameBack, CircleWatch
from lingua_core.prover.trials.data import Datum, composite, size_of
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite, show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.invocation import Invocation, declare_routines
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import File, ProcedureDeclaration, Routine

Ending = Literal["clean", "refused", "error", "overflow", "endless", "unfinished"]
_STEPS_A_RUN = 200
_STEPS_A_STEP = 5
_DEEPEST = 10_000
_MOST_CALLS_KEPT = 6
_LARGE = 250  # elements: with more, a run gets more steps
_STEPS_AN_ELEMENT = 12
_LONGEST_CALL_REREAD = 20_000


class Run(NamedTuple):
    """How a run ended. `refused` is the position of the argument whose yoke does not hold, if that is why."""

    ending: Ending
    halt: AbstractError | CameBack | None = None
    refused: int | None = None


class Runner:
    """Runs one routine, or the main program. Raises the `AbstractError` with which the file's declarations fail."""

    def __init__(self, root: File, routine: Routine | None, budget: Budget) -> None:
        self.bodies: list[Body] = []
        self._root = root
        self._routine = routine
        self._budget = budget
        self._interpreter = Interpreter(Meter(max_depth=_DEEPEST), CircleWatch())
        self._invocation: Invocation | None = None
        if routine is not None:
            declare_routines(self._interpreter, root)
            self._invocation = Invocation(self._interpreter, self._interpreter.state[routine.name.text])
            self.bodies = self._invocation.formal_bodies()

    def _composites(self, arguments: list[Datum]) -> list[Composite]:
        return [composite(body, datum) for body, datum in zip(self.bodies, arguments, strict=True)]

    def run(self, arguments: list[Datum], steps: int) -> Run:
        interpreter = self._interpreter
        invocation = self._invocation
        self._budget.spend(_STEPS_A_RUN + size_of(arguments))
        interpreter.meter.restart(_with_allowance(steps, arguments))
        try:
            if invocation is None:
                interpreter.state.clear()
                interpreter.run_file(self._root)
            else:
                invocation.call(self._composites(arguments))
        except AbstractError as error:
            if invocation is not None and invocation.refuses(error):
                return Run("refused", refused=invocation.refused_argument(error))
            return Run("overflow" if error.code == "overflow" else "error", error.with_traceback(None))
        except CameBack as halt:
            if invocation is not None and halt.in_first_precondition:
                return Run("refused")  # that `pre` does not give `true`
            return Run("endless", halt.with_traceback(None))
        except Stopped:
            return Run("unfinished")
        finally:
            self._budget.spent += _STEPS_A_STEP * interpreter.meter.steps
        return Run("clean")

    def call_text(self, arguments: list[Datum]) -> str:
        if self._routine is None:
            return ""
        name = self._routine.name.text
        texts = [show(each, room=sys.maxsize) for each in self._composites(arguments)]
        if not isinstance(self._routine, ProcedureDeclaration):
            return f"{name}({', '.join(texts)})"
        count = len([each for each in self._routine.formals if not each.by_reference])
        groups = {"val": texts[:count], "ref": texts[count:]}
        written = [f"{keyword} {', '.join(group)}" for keyword, group in groups.items() if group]
        return f"{name}({' '.join(written)})"

    def failure(self, arguments: list[Datum], run: Run, steps: int) -> Failure | None:
        """Runs the very text that the user will paste, and gives nothing unless that ends in the same way."""
        halt = run.halt
        assert halt is not None
        text = self.call_text(arguments)
        code = halt.code if isinstance(halt, AbstractError) else ENDLESS
        steps_for_the_text = 2 * _with_allowance(steps, arguments) + 10 * len(text)
        if 0 < len(text) <= _LONGEST_CALL_REREAD and self._code_of(text, steps_for_the_text) != code:
            return None
        message = halt.message  # this also narrows `yoke` to its false part
        yoke = halt.yoke if isinstance(halt, AbstractError) else None
        node = halt.node or self._root
        calls = halt.calls[:-1] if text else halt.calls
        if code == "precondition-failed" and calls:
            node, *calls = calls
        places = tuple(dict.fromkeys([_place(call) for call in calls]))[-_MOST_CALLS_KEPT:]
        return Failure(code, message, _place(node), text, places, _place(yoke) if yoke else None)

    def _code_of(self, text: str, steps: int) -> str | None:
        snippet = Snippet(text, is_call=True)
        interpreter = Interpreter(Meter(steps, max_depth=_DEEPEST), CircleWatch())
        try:
            if not snippet.errors:
                snippet.run(interpreter, self._root)
        except AbstractError as error:
            return error.code
        except CameBack:
            return ENDLESS
        except Stopped:
            return None
        finally:
            interpreter.release()
        return None


def _with_allowance(steps: int, arguments: list[Datum]) -> int:
    size = size_of(arguments)
    return steps + _STEPS_AN_ELEMENT * size if size > _LARGE else steps


def _place(node: Node) -> Place:
    return Place(node.start, node.end)
