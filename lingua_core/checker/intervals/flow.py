"""What is known of all variables at one point of a body, over all the paths that lead there."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from lingua_core.checker.intervals.comparing import are_equal
from lingua_core.checker.intervals.conjuncts import Conjuncts
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, RecordFact, join, join_attributes, join_doubtful
from lingua_core.checker.intervals.persistent_map import PersistentMap
from lingua_core.syntax.tree.concrete import ValueTerm

_MOST_CORRELATED = 8


class Initialization(NamedTuple):
    """Whether a variable has a value. Each field says that some path leaves it so."""

    unset: bool = False  # it holds Ω
    filled: bool = False
    given: bool = False  # a reference formal that still holds what the caller gave, which may be Ω
    read: bool = False  # a reference formal that was read while it was `given`, so the caller gave a value
    unsure: bool = False  # it may hold Ω, but on no path that is worth a warning

    @property
    def may_lack_value(self) -> bool:
        return self.unset or self.given or self.unsure

    def joined(self, other: Initialization) -> Initialization:
        if self == other:
            return self
        return Initialization(*[one or two for one, two in zip(self, other, strict=True)])

    def after_read(self) -> Initialization:
        """The paths without a value have failed."""
        filled = self.filled or self.unset or self.unsure
        if self.read or self.given:
            return Initialization(filled=True, read=True) if filled else READ
        return SET

    def after_store(self) -> Initialization:
        return SET if not self.read else Initialization(filled=self.filled or self.may_lack_value, read=True)

    def blurred(self) -> Initialization:
        """For a path that could not be followed, or that is doubtful."""
        return Initialization(filled=self.filled, read=self.read, unsure=self.may_lack_value)


UNSET = Initialization(unset=True)
SET = Initialization(filled=True)
UNSURE = Initialization(unsure=True)
GIVEN = Initialization(given=True)
READ = Initialization(read=True)


class Yoke:
    """A transfer, with what was known of its names. Without a term it is one that could not be followed."""

    def __init__(self, term: ValueTerm | None, captured: tuple[tuple[str, Fact], ...] = ()) -> None:
        self.term = term
        self.captured = captured

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Yoke) and (self.term, self.captured) == (other.term, other.captured))

    @cached_property
    def conjuncts(self) -> Conjuncts:
        return Conjuncts(self.term)


UNKNOWN_YOKE = Yoke(None)


class Slot:
    """A variable. It is never changed, and equal only to itself, so that two flows are told apart quickly.

    `while_unset` has, for other variables, what this one holds on the paths where they hold Ω. So after
    `if found then` a variable that is only ever set together with `found` gets no warning.
    """

    __slots__ = ("fact", "yoke", "initialization", "while_unset")

    def __init__(
        self, fact: Fact, yoke: Yoke | None, initialization: Initialization, while_unset: dict[str, Fact] | None = None
    ) -> None:
        self.fact = fact
        self.yoke = yoke  # None is TT
        self.initialization = initialization
        self.while_unset = while_unset

    def same_as(self, other: Slot) -> bool:
        alike = (self.fact, self.yoke, self.initialization) == (other.fact, other.yoke, other.initialization)
        return alike and self.while_unset == other.while_unset


UNKNOWN_SLOT = Slot(UNKNOWN, UNKNOWN_YOKE, UNSURE)


class Flow:
    """The variables at one point of a body.

    No run gets to a flow that is not `live`; it still carries bodies, as dead code is checked too.
    `forks` counts the undecided conditions that the paths went through. A `doubtful` flow is one that only
    a far-fetched failure leads to: it widens the facts, but is no path for a warning.
    """

    __slots__ = ("slots", "live", "forks", "doubtful")

    def __init__(self, slots: PersistentMap[Slot], live: bool = True, forks: int = 0, doubtful: bool = False) -> None:
        self.slots = slots
        self.live = live
        self.forks = forks
        self.doubtful = doubtful

    def copy(self) -> Flow:
        return Flow(self.slots, self.live, self.forks, self.doubtful)

    def put(self, name: str, slot: Slot | None) -> None:
        self.slots = self.slots.with_entry(name, slot)

    def narrow(self, name: str, slot: Slot, fact: Fact) -> None:
        """Learn a tighter fact of a variable. That may rule out the paths on which another holds Ω."""
        self.slots = self.slots.with_entry(name, Slot(fact, slot.yoke, slot.initialization, slot.while_unset))
        if slot.while_unset is None:
            return
        for other_name, then in slot.while_unset.items():
            other = self.slots.get(other_name, UNKNOWN_SLOT)
            if other.initialization.unset and other.initialization.filled and are_equal(then, fact) is False:
                self.put(other_name, Slot(other.fact, other.yoke, other.initialization.blurred(), other.while_unset))

    def merge(self, other: Flow, widen: bool = False) -> Flow:
        """The flow where two meet. It uses both up."""
        if self.live != other.live:
            return self if self.live else other
        if self.doubtful and not other.doubtful:
            return other.merge(self, widen)
        doubtful = other.doubtful and not self.doubtful
        ours = self.slots
        theirs = other.slots
        differing = []
        set_on_one_side: list[str] = []
        for name in ours.differing(theirs):
            one = ours.get(name, UNKNOWN_SLOT)
            two = theirs.get(name, UNKNOWN_SLOT)
            differing.append((name, one, two))
            if one.initialization.unset != two.initialization.unset and len(set_on_one_side) < _MOST_CORRELATED:
                set_on_one_side.append(name)
        for name, one, two in differing:
            slot = join_slots(one, two, widen, doubtful)
            if set_on_one_side and name not in set_on_one_side:
                slot = _correlated(slot, set_on_one_side, [(ours, one), (theirs, two)])
            if slot is not one:
                self.slots = self.slots.with_entry(name, slot)
        self.forks = max(self.forks, other.forks)
        return self


def _fact_while_unset(slot: Slot, other_name: str) -> Fact:
    return slot.while_unset.get(other_name, slot.fact) if slot.while_unset else slot.fact


def _correlated(joined: Slot, names: list[str], sides: list[tuple[PersistentMap[Slot], Slot]]) -> Slot:
    """A joined variable, with what it holds on the one side where each of these others may hold Ω."""
    found = dict(joined.while_unset or {})
    for slots, slot in sides:
        for name in names:
            if slots.get(name, UNKNOWN_SLOT).initialization.unset:
                found[name] = _fact_while_unset(slot, name)
    return Slot(joined.fact, joined.yoke, joined.initialization, _telling(found, joined.fact))


def _telling(while_unset: dict[str, Fact], fact: Fact) -> dict[str, Fact] | None:
    """The latest entries that say more than the variable's own fact."""
    entries = [(name, then) for name, then in while_unset.items() if then != fact]
    return dict(entries[-_MOST_CORRELATED:]) or None


class JoinPoint:
    """Where many flows meet, each much like the one before it. Only what changed in between is joined."""

    __slots__ = ("flow", "_last")

    def __init__(self, first: Flow) -> None:
        self.flow = first.copy()
        self._last = first.slots

    def add(self, other: Flow) -> None:
        flow = self.flow
        if other.live and not flow.live:
            self.flow = other.copy()
            self._last = other.slots
        elif other.live == flow.live:
            for name in self._last.differing(other.slots):
                slots = [each.get(name, UNKNOWN_SLOT) for each in (flow.slots, self._last, other.slots)]
                flow.put(name, _join_news(*slots))
            flow.forks = max(flow.forks, other.forks)
            self._last = other.slots


def _join_news(met: Slot, last: Slot, new: Slot) -> Slot:
    """`met` covers `last` already, so of a record only the attributes that differ from it are joined."""
    ours = met.fact
    before = last.fact
    now = new.fact
    if not (isinstance(ours, RecordFact) and isinstance(before, RecordFact) and isinstance(now, RecordFact)):
        return join_slots(met, new)
    is_otherwise_alike = last.initialization == new.initialization != UNSET and last.yoke is new.yoke
    if not (ours.body is before.body is now.body and is_otherwise_alike):
        return join_slots(met, new)
    return Slot(join_attributes(ours, now, before.known.differing(now.known)), met.yoke, met.initialization)


def join_slots(one: Slot, other: Slot, widen: bool = False, doubtful: bool = False) -> Slot:
    """A variable where two paths meet. `doubtful` says that the second path is."""
    ours = one.initialization
    theirs = other.initialization
    if UNSET in (ours, theirs) and one.fact.body is not None and one.fact.body is other.fact.body:
        fact: Fact = other.fact if ours == UNSET else one.fact
    elif doubtful:
        fact = join_doubtful(one.fact, other.fact, widen)
    else:
        fact = join(one.fact, other.fact, widen)
    if doubtful and ours.joined(theirs) != ours:
        theirs = theirs.blurred()
    yoke = one.yoke if one.yoke == other.yoke else UNKNOWN_YOKE
    initialization = ours.joined(theirs)
    if one.while_unset or other.while_unset:
        names = {**(one.while_unset or {}), **(other.while_unset or {})}
        both = {name: join(_fact_while_unset(one, name), _fact_while_unset(other, name), widen) for name in names}
        return Slot(fact, yoke, initialization, _telling(both, fact))
    # The same slot again keeps this flow alike with those that it came from.
    return one if yoke is one.yoke and initialization == ours and fact == one.fact else Slot(fact, yoke, initialization)
