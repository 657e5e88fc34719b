"""A run at rest, as plain data from which it can go on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

from lingua_core.debugger.sites import Site
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.memory import OBJECT, Holder
from lingua_core.semantics.state import State, Variable, copy_of, variables_in
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import ProcedureCall, Routine

_MILE = 200


class Frame(Holder):
    """One call under way, or the main program. It changes only while it is the innermost frame of a live run.

    So moments share their outer frames, and a run that goes on from a moment copies one frame at a time.
    """

    __slots__ = ("state", "caller", "routine", "call", "born", "depth", "milestone", "site", "results", "fault")

    def __init__(
        self,
        state: State,
        caller: Frame | None = None,
        routine: Routine | None = None,
        call: FunctionCall | ProcedureCall | None = None,
        born: int = -1,
    ) -> None:
        self.state = state
        self.caller = caller
        self.routine = routine
        self.call = call
        self.born = born  # the number of its first step, which names this call in every repeat of the run
        self.depth: int = caller.depth + 1 if caller else 0
        # Freeing frames goes from milestone to milestone. Going through every caller would overflow a browser's stack.
        self.milestone: Frame | None = caller and (caller.milestone if caller.depth % _MILE else caller)
        self.site: Site | None = None
        self.results: list[Any] = []  # of the functions that the step at `site` has called so far
        self.fault: Fault | None = None  # the error register

    def copy(self) -> Frame:
        frame = Frame(copy_of(self.state), self.caller, self.routine, self.call, self.born)
        frame.site = self.site
        frame.fault = self.fault
        return frame

    def outwards(self) -> Iterator[Frame]:
        frame: Frame | None = self
        while frame is not None:
            yield frame
            frame = frame.caller

    @property
    def variables(self) -> dict[str, Variable]:
        return variables_in(self.state)

    def holdings(self) -> tuple[int, Iterable[object]]:
        return 2 * OBJECT, (self.state, self.caller, *self.results)


class Fault(NamedTuple):
    """An error or a limit, the number of its moment, and the call in which it arose."""

    halt: Halt
    number: int
    caller: Frame | None
    call: FunctionCall | ProcedureCall | None


class Moment(NamedTuple):
    """A run at rest: just before a "step", just after an "error" arose, or at the "end". They are numbered from 0."""

    number: int
    kind: Literal["start", "step", "error", "end"]
    frame: Frame
    result: Composite | None = None  # at the end of a function's call
