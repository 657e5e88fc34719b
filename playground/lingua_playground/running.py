"""The answers about a run: its end, and its state at any step."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from lingua_core.debugger.slider import Slider, View
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import Parse, parse
from lingua_playground.wire import Json, Wire

_SECONDS_BETWEEN_REPORTS = 0.1
_STEPS_OF_AN_ENDLESS_RUN = 1_000


class KeptRun(NamedTuple):
    """A run of a text's main program, or of one `call` if that is not empty."""

    parsed: Parse
    call: str
    slider: Slider


class Running:
    """The latest run. `progress` is told the moments that a long run passes, since Stop leaves no time to ask."""

    def __init__(self, progress: Callable[[Json], None]) -> None:
        self._progress = progress
        self._latest: KeptRun | None = None

    def run(self, text: str, call: str, endless: bool) -> Json:
        """The end of the main program, or of `call`. Only a run that is known to be `endless` has a limit on steps."""
        self._latest = None
        wire = Wire(text)
        errors = parse(text).errors
        if errors:
            error = wire.problem(errors[0], errors[0].fixes)
            return {"step": 0, "next": None, "frames": [], "error": error, "result": None}
        slider = self.run_of(text, call).slider
        if endless:
            return self.moment(text, call, _STEPS_OF_AN_ENDLESS_RUN)
        step = 0
        stride = 1
        reported_at = monotonic()
        while (view := slider.at(step)).kind != "end":
            self._progress(_moment(step, view, wire))
            stride = _next_stride(stride, monotonic() - reported_at)
            reported_at = monotonic()
            step += stride
        return _end(slider, wire)

    def moment(self, text: str, call: str, step: int) -> Json:
        return _moment(step, self.run_of(text, call).slider.at(step), Wire(text))

    def run_of(self, text: str, call: str) -> KeptRun:
        """Runs repeat exactly, so a new worker can go through a run that was stopped in another."""
        if self._latest is None or self._latest.parsed.text != text or self._latest.call != call:
            parsed = parse(text)
            snippet = Snippet(call, is_call=True) if call else None
            self._latest = KeptRun(parsed, call, Slider(parsed, limit=None, call=snippet))
        return self._latest


def _end(slider: Slider, wire: Wire) -> Json:
    """If an error arose in a call, that call's variables come before the main program's."""
    end = slider.at(slider.last)
    views = [end]
    if slider.failure is not None and (failure := slider.at(slider.failure)).depth:
        views = [failure, end] if end.variables else [failure]
    return {**_moment(slider.last, end, wire), "frames": [_frame(view) for view in views]}


def _next_stride(stride: int, seconds: float) -> int:
    """The steps until the next report, given that the last `stride` took `seconds`."""
    if seconds < _SECONDS_BETWEEN_REPORTS / 2:
        return stride * 2
    if seconds > _SECONDS_BETWEEN_REPORTS * 2:
        return max(1, stride // 2)
    return stride


def _moment(step: int, view: View, wire: Wire) -> Json:
    return {
        "step": step,
        "next": wire.span(view.start, view.end) if view.kind == "step" else None,
        "frames": [_frame(view)],
        "error": wire.problem(view.error) if view.error else None,
        "result": view.result and printable(view.result),
    }


def _frame(view: View) -> Json:
    return {
        "routine": view.calls[0] if view.depth else None,
        "depth": view.depth,
        "variables": [{"name": name, "value": printable(value)} for name, value in view.variables],
    }
