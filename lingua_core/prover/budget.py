"""Effort is counted in steps, never in time, so that the answers are the same on every machine."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

SECOND = 2_000_000  # about as many steps as a laptop takes in that time


class OutOfSteps(Exception):
    pass


class Budget:
    def __init__(self, effort: int = 1) -> None:
        self.effort = effort
        self.spent = 0
        self._limit = float("inf")

    def steps(self, seconds: float) -> int:
        return int(seconds * SECOND * self.effort)

    def grant(self, seconds: float) -> int:
        """The steps for one piece of work. Raises `OutOfSteps` if none are left."""
        if self.spent >= self._limit:
            raise OutOfSteps
        return int(max(1, min(self.steps(seconds), self._limit - self.spent)))

    def spend(self, steps: int) -> None:
        self.grant(0)
        self.spent += steps

    def share(self, seconds: float) -> AbstractContextManager[None]:
        """The block is left quietly when it has used its share, or that of a block around it."""
        return self.apart(min(self._limit - self.spent, self.steps(seconds)))

    @contextmanager
    def apart(self, steps: float) -> Iterator[None]:
        """Like `share`, but whatever the blocks around it have left."""
        outer, self._limit = self._limit, self.spent + steps
        try:
            yield
        except OutOfSteps:
            pass
        finally:
            self._limit = outer
