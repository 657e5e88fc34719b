"""Counts the steps of a run, so that it can be bounded and stopped."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from lingua_core.limits import MAX_CALL_DEPTH
from lingua_core.semantics.errors import Stopped
from lingua_core.syntax.tree.base import Node

_RATION = 200
ELEMENTS_PER_STEP = 8
LETTERS_PER_STEP = 16_384


def never() -> None:
    """A poll that lets the work run to its end."""


class Meter:
    """Code takes steps from `fuel`, and calls `refill` when it runs out. `poll` may wait, or raise `Stopped`."""

    __slots__ = ("fuel", "depth", "max_depth", "_budget", "_granted", "poll")

    def __init__(
        self, budget: int | None = None, poll: Callable[[], None] = never, max_depth: int = MAX_CALL_DEPTH
    ) -> None:
        self.fuel = self.depth = self._granted = 0
        self.max_depth = max_depth
        self._budget = budget
        self.poll = poll

    @property
    def steps(self) -> int:
        return self._granted - self.fuel

    def restart(self, budget: int | None) -> None:
        self.fuel = self.depth = self._granted = 0
        self._budget = budget

    def refill(self) -> None:
        self.poll()
        spent = self.steps
        if self._budget is not None and spent > self._budget:
            raise Stopped(f"the run took more than {self._budget:,} steps")
        self.fuel = _RATION if self._budget is None else min(_RATION, self._budget - spent)
        self._granted = spent + self.fuel

    def too_deep(self, call: Node) -> Stopped:
        return Stopped(f"calls are nested more than {self.max_depth:,} deep: is the recursion endless?", call)


CURRENT_METER: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def unmetered() -> Iterator[None]:
    """For an observer's own work, so that a watched run takes the steps of a plain one."""
    token = CURRENT_METER.set(None)
    try:
        yield
    finally:
        CURRENT_METER.reset(token)


def charge(steps: int, size: int = 0) -> None:
    """Count work that grows with the size of a value."""
    if steps and (meter := CURRENT_METER.get()) is not None:
        meter.fuel -= steps
        if meter.fuel < 0:
            meter.refill()
