"""The moments of a run by their numbers, as plain data."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from lingua_core.debugger.moments import Frame, Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.stepper import NEVER
from lingua_core.debugger.timeline import Timeline
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.limits import EDITOR_RUN_BYTES
from lingua_core.semantics.composites import show
from lingua_core.semantics.meter import never
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import Parse

_MOST_CALLS = 20
_ROOM = 500


class View(NamedTuple):
    """One moment. At a "step" the marked phrase is about to run, and at an "error" it has just failed.

    The "end" has the last state.
    """

    kind: str
    start: int
    end: int
    line: int
    calls: list[str]  # innermost first
    depth: int
    variables: list[tuple[str, str]]  # of the innermost call
    error: Diagnostic | None
    result: str | None = None  # at the end of a function's call


class Slider:
    """The run of a file, or of one `call` in it. Nothing runs until it is asked for.

    Neither has a syntax error, and `parsed` is never edited.
    """

    def __init__(
        self,
        parsed: Parse,
        limit: int | None = 1_000_000,
        poll: Callable[[], None] = never,
        progress: Callable[[int], None] = lambda _: None,
        call: Snippet | None = None,
    ) -> None:
        def report() -> None:
            poll()
            progress(max(0, self._timeline.reached))

        self._program = Debuggee(parsed, call)
        self._timeline: Timeline = Timeline(self._program, report, EDITOR_RUN_BYTES)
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

    @property
    def failure(self) -> int | None:
        """The position at which the error or the limit that ended the run arose, if one did."""
        fault = self._last.frame.fault
        return fault.number if self.finished and fault is not None else None

    def frame_at(self, position: int) -> Frame:
        """The innermost call and its state, for a derivation."""
        return self._moment(position).frame

    def _moment(self, position: int) -> Moment:
        return self._timeline.at(max(0, min(position, self._limit)))

    def at(self, position: int) -> View:
        program = self._program
        moment = self._moment(position)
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
            None if moment.result is None else show(moment.result, _ROOM),
        )
