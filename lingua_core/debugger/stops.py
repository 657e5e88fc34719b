"""What can stop a run at a moment: a breakpoint, an error, or the end of a step."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from lingua_core.debugger.breakpoints import AtChange, AtRoutine, Breakpoint
from lingua_core.debugger.changes import changes_of, listed
from lingua_core.debugger.evaluation import CONSOLE_STEPS, Refusal
from lingua_core.debugger.moments import Fault, Frame, Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.sites import Site
from lingua_core.debugger.stepper import Stepper, StopCondition
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.observer import Denotation


class Hit(NamedTuple):
    """A breakpoint whose condition held, or else `failed`. The `note` says why, or what changed."""

    breakpoint: Breakpoint
    note: str = ""
    failed: bool = False


class Sighting(NamedTuple):
    """What there is to stop for at one moment."""

    number: int
    hits: list[Hit]
    is_wanted_error: bool
    is_goal: bool


class Sentry(StopCondition):
    """The debugger's stop condition. It tells `report` of what it sights at a moment, and that says whether to stop."""

    def __init__(self, program: Debuggee, poll: Callable[[], None]) -> None:
        super().__init__()
        self.stops_at_uncaught = True
        self.stops_at_all = False
        self._scout = Stepper(program, poll)
        self._report: Callable[[Sighting, Moment], bool] = lambda *_: False
        self._at_sites: dict[Site, list[Breakpoint]] = {}
        self._at_changes: list[tuple[Breakpoint, AtChange]] = []
        self._changed: list[Hit] = []
        self._last_fate = (-1, False)  # finding it can mean leaving thousands of calls

    def place(self, breakpoints: list[Breakpoint]) -> None:
        self._at_sites = {}
        self._at_changes = []
        self.writers = set()
        for each in breakpoints:
            if isinstance(each.target, AtChange):
                self._at_changes.append((each, each.target))
                self.writers.update(each.sites)
            else:
                for site in each.sites:
                    self._at_sites.setdefault(site, []).append(each)
        self.sites = set(self._at_sites)

    def aim(self, due: int, born: int, report: Callable[[Sighting, Moment], bool]) -> None:
        """The goal is any step from `due` on, or of a frame that is no younger than `born`."""
        self.due = due
        self.born = born
        self._report = report
        self._changed = []

    def stops_at(self, moment: Moment) -> bool:
        frame = moment.frame
        is_step = moment.kind == "step"
        hits = self._changed
        self._changed = []
        if is_step and frame.site is not None:
            for each in self._at_sites.get(frame.site, ()):
                if not isinstance(each.target, AtRoutine) or moment.number == frame.born:
                    hits += _tested(each, frame)
        is_goal = is_step and (moment.number >= self.due or frame.born <= self.born)
        wanted = moment.kind == "error" and (self.stops_at_all or (self.stops_at_uncaught and self.escapes(moment)))
        return self._report(Sighting(moment.number, hits, wanted, is_goal), moment)

    def write(self, frame: Frame, action: Denotation) -> Any:
        variables = frame.variables
        watched = [(each, at.name) for each, at in self._at_changes if at.born == frame.born and at.name in variables]
        before = [variables[name].value for _, name in watched]
        action(frame.state)
        for (each, name), old in zip(watched, before, strict=True):
            if changes := changes_of(name, old, variables[name].value):
                self._changed += _tested(each, frame, listed(changes))

    def escapes(self, moment: Moment) -> bool:
        """Whether no handler will catch the error just raised. A handler's word is computed, so this runs on."""
        if self._last_fate[0] != moment.number:
            self._last_fate = moment.number, self._escapes(moment)
        return self._last_fate[1]

    def _escapes(self, moment: Moment) -> bool:
        fault = moment.frame.fault
        if fault is None or not isinstance(fault.halt, AbstractError):
            return True
        fate = _Fate(fault, moment.number)
        limit = moment.number + CONSOLE_STEPS
        try:
            while moment.kind != "end" and moment.number < limit:
                moment = self._scout.advance(moment, fate)[0]
        except _Settled:
            return not fate.is_caught
        return moment.kind == "end"


class _Settled(Exception):
    """It is now known whether the error is caught."""


class _Fate(StopCondition):
    """Follows a run until a handler catches an error."""

    def __init__(self, fault: Fault, number: int) -> None:
        super().__init__()
        self.is_caught = False
        self._fault = fault
        self._number = number

    def caught(self, fault: Fault, frame: Frame) -> None:
        # A younger frame is a function in a handler's word. In an older one, another error has taken this one's place.
        if frame.born <= self._number:
            self.is_caught = fault is self._fault
            raise _Settled


def _tested(breakpoint: Breakpoint, frame: Frame, note: str = "") -> list[Hit]:
    try:
        return [Hit(breakpoint, note)] if breakpoint.holds_in(frame.state) else []
    except Refusal as refusal:
        return [Hit(breakpoint, str(refusal), failed=True)]
