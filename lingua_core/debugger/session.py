"""A run that is walked forwards and back."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from lingua_core.debugger.breakpoints import AtChange, AtLine, Breakpoint
from lingua_core.debugger.moments import Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.stepper import NEVER
from lingua_core.debugger.stops import Hit, Sentry, Sighting
from lingua_core.debugger.timeline import Timeline
from lingua_core.semantics.meter import never

Reason = Literal["entry", "step", "breakpoint", "function breakpoint", "data breakpoint", "exception", "pause", "end"]
_MOST_SIGHTINGS = 20_000


class Pause(Exception):
    """A poll raises it to stop the run where it is."""


class Stop(NamedTuple):
    """Why a move ended."""

    reason: Reason
    hits: tuple[Hit, ...] = ()


class Debugger:
    """A run with breakpoints. Each move leaves `moment` where it stopped.

    `log` gets the messages of breakpoints that are passed forwards.
    """

    def __init__(
        self, program: Debuggee, poll: Callable[[], None] = never, log: Callable[[str, Moment], None] = lambda *_: None
    ) -> None:
        self.program = program
        self.timeline = Timeline(program, poll)
        self.sentry = Sentry(program, poll)
        self.moment = self.timeline.at(-1)
        self._log = log
        self._last_sighting = Sighting(-1, [], False, False)

    def resume(self) -> Stop:
        return self._forwards(NEVER, -NEVER)

    def step_in(self) -> Stop:
        return self._forwards(0, -NEVER)

    def step_over(self) -> Stop:
        return self._forwards(NEVER, self.moment.frame.born)

    def step_out(self) -> Stop:
        return self._forwards(NEVER, self.moment.frame.born - 1)

    def step_back(self) -> Stop:
        """Undoes a `step_in`."""
        return self._backwards(single=True)

    def reverse(self) -> Stop:
        return self._backwards(single=False)

    def _forwards(self, due: int, born: int) -> Stop:
        stop = Stop("end")

        def report(sighting: Sighting, moment: Moment) -> bool:
            nonlocal stop
            self._last_sighting = sighting
            for hit in sighting.hits:
                if hit.failed:
                    continue
                hit.breakpoint.hits += 1
                if hit.breakpoint.logs and hit.breakpoint.is_due:
                    self._log(hit.breakpoint.message_in(moment.frame.state), moment)
            stop = _stop_for(sighting) or stop
            return stop.reason != "end"

        self.sentry.aim(due, born, report)
        try:
            self.moment = self.timeline.run(self.moment, self.sentry)[0]
        except Pause:
            self.moment = self.timeline.at(max(0, self.timeline.reached))
            return Stop("pause")
        return stop

    def _backwards(self, *, single: bool) -> Stop:
        """Replays ever earlier stretches, and takes what was sighted in each from last to first."""
        origin = position = self.moment.number
        stop = None
        try:
            while stop is None and position >= 0:
                position, sightings = self._stretch_until(position, single)
                for sighting in reversed(sightings):
                    if sighting.number < origin and (stop := _stop_for(sighting)):
                        position = sighting.number
                        self._last_sighting = sighting
                        break
                    # The first moment is where a walk back ends, so its hits stay counted.
                    for hit in sighting.hits if sighting.number else ():
                        if not hit.failed:
                            hit.breakpoint.hits = max(0, hit.breakpoint.hits - 1)
            self.moment = self.timeline.at(max(0, position))
        except Pause:
            self.moment = self.timeline.at(max(0, position))
            return Stop("pause")
        return stop or Stop("entry")

    def _stretch_until(self, last: int, single: bool) -> tuple[int, Sequence[Sighting]]:
        """The number of some earlier moment, and what is sighted after that one."""
        if last == self._last_sighting.number == self.moment.number:
            return last - 1, [self._last_sighting]
        found: deque[Sighting] = deque(maxlen=_MOST_SIGHTINGS)

        def report(sighting: Sighting, _: Moment) -> bool:
            if single or sighting.hits or sighting.is_wanted_error:
                found.append(sighting if single else sighting._replace(is_goal=False))
            return sighting.number >= last

        self.sentry.aim(last, -NEVER, report)
        if single and not self.sentry.writers:  # only a change shows in the step before a moment
            self.sentry.stops_at(self.timeline.at(last))
            return last - 1, found
        start = self.timeline.at(last - 1) if single else self.timeline.latest_until(last - 1)
        self.timeline.run(start, self.sentry)
        return start.number if len(found) < _MOST_SIGHTINGS else found[0].number - 1, found


def _stop_for(sighting: Sighting) -> Stop | None:
    hits = tuple(hit for hit in sighting.hits if hit.failed or (hit.breakpoint.is_due and not hit.breakpoint.logs))
    if sighting.is_wanted_error:
        return Stop("exception", hits)
    if hits:
        return Stop(_reason_of(hits[0].breakpoint), hits)
    return Stop("step") if sighting.is_goal else None


def _reason_of(breakpoint: Breakpoint) -> Reason:
    if isinstance(breakpoint.target, AtChange):
        return "data breakpoint"
    return "breakpoint" if isinstance(breakpoint.target, AtLine) else "function breakpoint"
