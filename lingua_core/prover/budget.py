"""Effort is counted in steps, never in time, so that the answers are the same on every machine.

A laptop takes about two million steps in a second.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager


class OutOfSteps(Exception):
    pass


class Budget:
    """A count of the steps spent, with a limit on it. Every allowance is multiplied by `effort`."""

    def __init__(self, effort: float = 1) -> None:
        self.effort = effort
        self.spent = 0
        self._limit = float("inf")

    def grant(self, steps: int) -> int:
        """How many of these steps one piece of work may take. Raises `OutOfSteps` if none are left."""
        self._demand_steps()
        return int(max(1, min(steps * self.effort, self._limit - self.spent)))

    def spend(self, steps: int) -> None:
        self._demand_steps()
        self.spent += steps

    def _demand_steps(self) -> None:
        if self.spent >= self._limit:
            raise OutOfSteps

    def share(self, steps: int) -> AbstractContextManager[None]:
        """A block that is left quietly when it has used these steps, or those of a block around it."""
        return self._until(min(self._limit, self.spent + steps * self.effort))

    def apart(self, steps: int) -> AbstractContextManager[None]:
        """Like `share`, but whatever the blocks around it have left."""
        return self._until(self.spent + steps * self.effort)

    @contextmanager
    def _until(self, limit: float) -> Iterator[None]:
        outer = self._limit
        self._limit = limit
        try:
            yield
        except OutOfSteps:
            pass
        finally:
            self._limit = outer
