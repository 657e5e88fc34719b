"""Counts the steps of a run and weighs its values, so that it can be bounded and stopped."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from lingua_core.limits import MAX_CALL_DEPTH, TRIAL_RUN_BYTES
from lingua_core.semantics.errors import Stopped
from lingua_core.semantics.memory import Schedule
from lingua_core.semantics.stack import is_deeper_than
from lingua_core.syntax.tree.base import Node

NESTED_TOO_DEEP = "calls and expressions are nested too deep: is the recursion endless?"
_BYTES_PER_FRAME = 120  # of Python's stack
_RATION = 200
ELEMENTS_PER_STEP = 8
LETTERS_PER_STEP = 16_384


def never() -> None:
    """A poll that lets the work run to its end."""


class Meter:
    """The accounts of one run. With a `budget` of steps, its values may also take no more than `max_bytes`.

    Code takes steps from `fuel`, and calls `refill` when that runs out. `poll` may wait, or raise `Stopped`.
    """

    __slots__ = (
        "fuel",
        "allocated",
        "calls",
        "held",
        "max_depth",
        "most_calls",
        "poll",
        "_budget",
        "_granted",
        "_censuses",
    )

    def __init__(
        self,
        budget: int | None = None,
        poll: Callable[[], None] = never,
        max_depth: int = MAX_CALL_DEPTH,
        max_bytes: int = TRIAL_RUN_BYTES,
    ) -> None:
        self.poll = poll
        self.max_depth = max_depth
        self.most_calls = max_depth  # fewer in a run that is taken up inside a call
        self.calls: list[object] = []  # the state of each call under way
        self.held: list[object] = []  # whatever else keeps values alive
        self._censuses = Schedule(max_bytes)
        self.restart(budget)

    @property
    def steps(self) -> int:
        return self._granted - self.fuel

    @property
    def max_bytes(self) -> int:
        return self._censuses.limit

    def restart(self, budget: int | None) -> None:
        self.fuel = 0
        self.allocated = 0  # bytes, in long words and in copies of sequences
        self._granted = 0
        self._budget = budget
        self._censuses = Schedule(self.max_bytes)

    def refill(self) -> None:
        self.poll()
        spent = self.steps
        if self._budget is None:
            self.fuel = _RATION
        elif spent > self._budget:
            raise Stopped(f"the run took more than {self._budget:,} steps")
        else:
            self.fuel = min(_RATION, self._budget - spent)
        self._granted = spent + self.fuel
        self._check_memory()

    def _check_memory(self) -> None:
        censuses = self._censuses
        if self._budget is None or not censuses.is_due(self.steps, self.allocated):
            return
        if censuses.is_exceeded_by([*self.held, *self.calls], self.steps, self.allocated):
            raise Stopped(censuses.refusal)
        if is_deeper_than(self.max_bytes // _BYTES_PER_FRAME):
            raise Stopped(NESTED_TOO_DEEP)

    def too_deep(self, call: Node) -> Stopped:
        return Stopped(f"calls are nested more than {self.max_depth:,} deep: is the recursion endless?", call)


CURRENT_METER: ContextVar[Meter | None] = ContextVar("meter", default=None)


def current_meter() -> Meter:
    """That of the run under way; outside a run, one that bounds nothing."""
    return CURRENT_METER.get() or Meter()


@contextmanager
def unmetered() -> Iterator[None]:
    """For an observer's own work, so that a watched run takes the steps of a plain one."""
    token = CURRENT_METER.set(None)
    try:
        yield
    finally:
        CURRENT_METER.reset(token)


def charge(steps: int, size: int = 0) -> None:
    """Count work that grows with the size of a value, and the bytes that it allocates."""
    meter = CURRENT_METER.get()
    if meter is not None:
        meter.allocated += size
        meter.fuel -= steps
        if steps and meter.fuel < 0:
            meter.refill()
