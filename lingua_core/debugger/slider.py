"""The moments of a run by their numbers, as plain data."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lingua_core.debugger.moments import Moment
from lingua_core.debugger.programs import Program
from lingua_core.debugger.stepper import NEVER
from lingua_core.debugger.timeline import Timeline
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.semantics.composites import show
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Parse

_MOST_CALLS = 20
_ROOM = 500


class View(NamedTuple):
    """At a "step" the marked phrase is about to run; at an "error" it has just failed; the "end" has the last state."""

    kind: str
    start: int
    end: int
    line: int
    calls: list[str]  # innermost first
    depth: int
    variables: list[tuple[str, str]]  # of the innermost call
    error: Diagnostic | None


class Slider:
    """Nothing runs until it is asked for. `parsed` has no syntax error, and is never edited."""

    def __init__(
        self,
        parsed: Parse,
        limit: int | None = 1_000_000,
        poll: Callable[[], None] = never,
        progress: Callable[[int], None] = lambda _: None,
    ) -> None:
        def report() -> None:
            poll()
            progress(max(0, self._timeline.reached))

        self._program = Program(parsed)
        self._timeline: Timeline = Timeline(self._program, report)
        self._limit = NEVER if limit is None else limit

    @cached_property
    def _last(self) -> Moment:
        return self._timeline.at(self._limit)

    @property
    def last(self) -> int:
        """The last position: the end of the run, or the limit."""
        return self._last.number

    @property
    def finished(self) -> bool:
        return self._last.kind == "end"

    def at(self, position: int) -> View:
        program, moment = self._program, self._timeline.at(max(0, min(position, self._limit)))
        frame = moment.frame
        start, end = program.place_of(frame, moment)
        return View(
            moment.kind,
            start,
            end,
            program.parsed.lines.line_of(start),
            [program.name_of(each) for each in islice(frame.outwards(), _MOST_CALLS)],
            frame.depth,
            [(name, "Ω" if each.value is None else show(each.value, _ROOM)) for name, each in frame.variables.items()],
            frame.fault and program.describe(frame.fault),
        )
