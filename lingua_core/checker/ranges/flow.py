"""What is known of all variables at one point of a body, over all the paths that lead there."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.ranges.facts import UNKNOWN, Fact, join
from lingua_core.syntax.tree.base import Node

# How a variable may stand, one bit for each kind of path.
UNSET = 1  # it holds Ω
SET = 2
GIVEN = 4  # a reference formal that still holds what the caller gave, which may be Ω
READ = 8  # a reference formal that was read while GIVEN
UNSURE = 16  # after code that could not be followed
MAYBE_UNSET = UNSET | GIVEN | UNSURE


class Yoke(NamedTuple):
    """A transfer, with what was known of its names. Without a term it is one that could not be followed."""

    term: Node | None
    captured: tuple[tuple[str, Fact], ...] = ()


UNKNOWN_YOKE = Yoke(None)


class Slot:
    """A variable. It is never changed, and equal only to itself, so that two flows are told apart quickly."""

    __slots__ = ("fact", "yoke", "standing")

    def __init__(self, fact: Fact, yoke: Yoke | None, standing: int) -> None:
        self.fact = fact
        self.yoke = yoke  # None is TT
        self.standing = standing

    def same_as(self, other: Slot) -> bool:
        return (self.fact, self.yoke, self.standing) == (other.fact, other.yoke, other.standing)


UNKNOWN_SLOT = Slot(UNKNOWN, UNKNOWN_YOKE, UNSURE)


class Flow:
    """No run gets to a flow that is not `live`; it still carries bodies, as dead code is checked too.

    `forks` counts the undecided conditions that the paths went through.
    """

    __slots__ = ("slots", "live", "forks")

    def __init__(self, slots: dict[str, Slot], live: bool = True, forks: int = 0) -> None:
        self.slots = slots
        self.live = live
        self.forks = forks

    def copy(self) -> Flow:
        return Flow(self.slots.copy(), self.live, self.forks)

    def differing(self, other: Flow) -> set[str]:
        return {name for name, _ in self.slots.items() ^ other.slots.items()}

    def merge(self, other: Flow, widen: bool = False) -> Flow:
        """The flow where two meet. It uses both up."""
        if self.live != other.live:
            return self if self.live else other
        slots = self.slots
        for name in self.differing(other):
            ours, theirs = slots.get(name), other.slots.get(name)
            slots[name] = UNKNOWN_SLOT if ours is None or theirs is None else join_slots(ours, theirs, widen)
        self.forks = max(self.forks, other.forks)
        return self


def join_slots(one: Slot, other: Slot, widen: bool = False) -> Slot:
    if UNSET in (one.standing, other.standing) and one.fact.body is not None and one.fact.body is other.fact.body:
        fact: Fact = other.fact if one.standing == UNSET else one.fact
    else:
        fact = join(one.fact, other.fact, widen)
    return Slot(fact, one.yoke if one.yoke == other.yoke else UNKNOWN_YOKE, one.standing | other.standing)
