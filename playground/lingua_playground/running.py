"""The answers about a run: its end, and its state at any step."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.debugger.slider import Slider
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.syntax.document import parse
from lingua_playground.wire import Json, Wire


class Running:
    def __init__(self, progress: Callable[[int], None]) -> None:
        self._progress = progress
        self._latest: tuple[str, Slider] | None = None

    def run(self, text: str) -> Json:
        """It has no limit: the page stops it by ending the worker."""
        self._latest = None
        parsed = parse(text)
        if parsed.errors:
            error = Wire(text).problem(parsed.errors[0], parsed.errors[0].fixes)
            return {"step": 0, "next": None, "call": None, "variables": [], "error": error}
        slider = Slider(parsed, limit=None, progress=self._progress)
        self._latest = text, slider
        return self.moment(text, slider.last)

    def moment(self, text: str, step: int) -> Json:
        """Runs repeat exactly, so a new worker can go through a run that was stopped in another."""
        if self._latest is None or self._latest[0] != text:
            self._latest = text, Slider(parse(text), limit=None)
        view, wire = self._latest[1].at(step), Wire(text)
        return {
            "step": step,
            "next": wire.span(view.start, view.end) if view.kind == "step" else None,
            "call": {"name": view.calls[0], "depth": view.depth} if view.depth else None,
            "variables": [{"name": name, "value": printable(value)} for name, value in view.variables],
            "error": wire.problem(view.error) if view.error else None,
        }
