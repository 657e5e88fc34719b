"""How much memory the values of a run hold. It is counted, not measured, so it is the same on every machine."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

# Rough sizes in bytes. A slot is a pointer, with the number or the short word to which it may point.
POINTER = 8
SLOT = 52
OBJECT = 100
_TABLE = 160
_LONGEST_SHORT_WORD = 40
# What a step may allocate without saying so through `charge`.
_MOST_IN_A_STEP = 1_000


class Holder:
    """An object of a run that keeps values alive."""

    __slots__ = ()

    def holdings(self) -> tuple[int, Iterable[object]]:
        """Its own size in bytes, and what it points to."""
        raise NotImplementedError


class Census:
    """Weighs what some roots keep alive. What it has met once, it does not count again."""

    def __init__(self) -> None:
        self._seen: set[int] = set()

    @property
    def objects(self) -> int:
        return len(self._seen)

    def has_met(self, thing: object) -> bool:
        return id(thing) in self._seen

    def weigh(self, roots: Iterable[object], enough: int = sys.maxsize) -> int:
        """In bytes. It gives up once there are more than `enough`."""
        size = 0
        pending: list[Any] = list(roots)
        while pending and size <= enough:
            thing = pending.pop()
            if isinstance(thing, str):
                if len(thing) > _LONGEST_SHORT_WORD and self._is_new(thing):
                    size += word_size(thing)
            elif isinstance(thing, Holder | dict | list | tuple) and self._is_new(thing):
                own, held = self.holdings_of(thing)
                size += own
                pending += held
        return size

    def holdings_of(self, thing: Holder | dict[Any, Any] | list[Any] | tuple[Any, ...]) -> tuple[int, Iterable[object]]:
        if isinstance(thing, Holder):
            return thing.holdings()
        return table_size(len(thing)), thing.values() if isinstance(thing, dict) else thing

    def _is_new(self, thing: object) -> bool:
        if id(thing) in self._seen:
            return False
        self._seen.add(id(thing))
        return True


def table_size(entries: int) -> int:
    return _TABLE + SLOT * entries


def word_size(word: str) -> int:
    """Python takes one, two or four bytes for each character, according to the largest."""
    return word.__sizeof__()


class Schedule:
    """Says when the next census is due: before the run can have grown far past its limit, and seldom."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._due_allocated = limit
        self._due_steps = limit // _MOST_IN_A_STEP

    def is_due(self, steps: int, allocated: int) -> bool:
        return steps > self._due_steps or allocated > self._due_allocated

    def is_exceeded_by(self, roots: Iterable[object], steps: int, allocated: int) -> bool:
        """Takes a census, and plans the next."""
        census = Census()
        size = census.weigh(roots, self.limit)
        room = max(self.limit - size, self.limit // 4)
        self._due_allocated = allocated + room
        # A census takes about as long as one step for each object, so it at most doubles the time of a run.
        self._due_steps = steps + max(room // _MOST_IN_A_STEP, census.objects)
        return size > self.limit

    @property
    def refusal(self) -> str:
        return f"the run's values take more than {self.limit // 1_000_000:,} MB of memory"
