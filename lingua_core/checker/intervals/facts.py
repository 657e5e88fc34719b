"""What the checker knows of a composite: its body, and an interval that holds every value a run can give it.

Facts stay small whatever the values do: a long word keeps only its length, a long array a summary.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from lingua_core.checker.intervals.persistent_map import EMPTY, PersistentMap
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.numbers import ONE, TOO_LARGE

LARGEST = TOO_LARGE - 1
LOWEST = -LARGEST
MOST_ITEMS = 128
LONGEST_WORD = 1_000
_HEAVIEST = 600  # the weight of a fact counts the facts that it is made of
_LIGHTEST_SEQUENCE = 2  # itself and its summary
_MOST_OPTIONS = 4
_MOST_PINNED = 8
LAST = -1
SOME = -2


class Number(NamedTuple):
    """An interval of numbers, in units of the twentieth decimal place. So `> 0` is exactly `low == 1`."""

    low: int
    high: int
    whole: bool
    nonzero: bool
    body: Body = NUMBER


class Truth(NamedTuple):
    """A truth value; None if it may be either."""

    value: bool | None
    body: Body = BOOLEAN


class Word(NamedTuple):
    """A word: its text if that is known and short, and the bounds of its length."""

    text: str | None
    shortest: int
    longest: int
    body: Body = WORD


class SequenceFact(NamedTuple):
    """A list (top last) or an array. `summary` covers every element, if there is any; None covers all.

    Where the `items` are not all known, single ones may be `pinned`: by index, or as LAST or SOME.
    """

    body: Body
    shortest: int
    longest: int
    summary: Fact | None
    items: tuple[Fact, ...] | None
    pinned: dict[int, Fact]
    weight: int

    @property
    def element(self) -> Fact:
        return anything(self.body.element) if self.summary is None else self.summary


class RecordFact(NamedTuple):
    """A record. Of an attribute that is not `known`, only the body is."""

    body: Body
    known: PersistentMap[Fact]
    weight: int

    def at(self, name: str) -> Fact:
        return self.known.get(name) or anything(self.body.attributes[name])


class Either(NamedTuple):
    """A value whose body depends on the path. A shape that only a doubtful flow brings is no cause for a warning."""

    options: tuple[Fact, ...]
    doubtful: frozenset[Body] = frozenset()
    body: None = None


class Unknown(NamedTuple):
    """A value of which not even the body is known, mostly after a reported fault. Nothing is reported of it."""

    body: None = None


Fact: TypeAlias = Number | Truth | Word | SequenceFact | RecordFact | Either | Unknown

_COMPOUND = (SequenceFact, RecordFact)
UNKNOWN = Unknown()
TRUE = Truth(True)
FALSE = Truth(False)
ANY_TRUTH = Truth(None)
ANY_NUMBER = Number(-LARGEST, LARGEST, False, False)
_ANY_SIMPLE: dict[Body | None, Fact] = {
    None: UNKNOWN,
    BOOLEAN: ANY_TRUTH,
    NUMBER: ANY_NUMBER,
    WORD: Word(None, 0, MAX_LENGTH),
}


def anything(body: Body | None) -> Fact:
    if body is None or body in _ANY_SIMPLE:
        return _ANY_SIMPLE[body]
    if body.kind == "record":
        return RecordFact(body, EMPTY, 1)
    return SequenceFact(body, least_length(body), MAX_LENGTH, None, None, {}, _LIGHTEST_SEQUENCE)


def least_length(body: Body) -> int:
    """An array is made with one element, and no operation takes one away."""
    return 1 if body.kind == "array" else 0


def exactly(value: object) -> Fact:
    """The fact of a literal."""
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, int):
        return Number(value, value, value % ONE == 0, value != 0) if abs(value) <= LARGEST else ANY_NUMBER
    text = str(value)
    return Word(text if len(text) <= LONGEST_WORD else None, len(text), len(text))


def numbers(low: int, high: int, whole: bool = False, nonzero: bool = False) -> Number | None:
    """An interval, drawn as tight as its properties allow; None if it is empty."""
    low = low if low > LOWEST else LOWEST
    high = high if high < LARGEST else LARGEST
    if nonzero:
        low = low or 1
        high = high or -1
    if whole and (low % ONE or high % ONE):
        low = -(-low // ONE) * ONE
        high = high // ONE * ONE
    if low > high:
        return None
    whole = whole or (low == high and low % ONE == 0)
    nonzero = nonzero or low > 0 or high < 0
    return tuple.__new__(Number, (low, high, whole, nonzero, NUMBER))  # twice as quick as `Number(…)`


def weight_of(fact: Fact | None) -> int:
    return fact.weight if isinstance(fact, _COMPOUND) else 1


def sequence_fact(
    body: Body,
    shortest: int,
    longest: int,
    summary: Fact | None,
    items: tuple[Fact, ...] | None = None,
    pinned: dict[int, Fact] | None = None,
) -> SequenceFact:
    pinned = dict(list(pinned.items())[-_MOST_PINNED:]) if pinned and items is None else {}
    weight = 1 + weight_of(summary) + sum(map(weight_of, items or pinned.values()))
    if items and (weight > _HEAVIEST or len(items) > MOST_ITEMS):
        return sequence_fact(body, shortest, longest, summary, None, {LAST: items[-1]})
    if weight > _HEAVIEST:
        summary = None
        pinned = {}
        weight = _LIGHTEST_SEQUENCE
    return SequenceFact(body, shortest, longest, summary, items, pinned, weight)


def with_element(sequence: SequenceFact, place: int, element: Fact) -> SequenceFact:
    """The sequence, now known to have this element at an index or at LAST."""
    if sequence.items is None:
        shortest = max(sequence.shortest, place + 1, 1)
        pinned = {**sequence.pinned, place: element}
        return sequence_fact(sequence.body, shortest, sequence.longest, sequence.summary, None, pinned)
    items = list(sequence.items)
    items[place] = element
    return sequence_of(sequence.body, tuple(items))


def sequence_of(body: Body, items: tuple[Fact, ...]) -> SequenceFact:
    summary = None
    for item in items:
        summary = item if summary is None else join(summary, item)
    return sequence_fact(body, len(items), len(items), summary, items)


def with_attributes(record: RecordFact, body: Body, changes: Iterable[tuple[str, Fact | None]]) -> RecordFact:
    """A record of `body` that is otherwise like `record`. None, or a fact that is too heavy, leaves only its body."""
    _, known, weight = record
    for name, fact in changes:
        if (old := known.get(name)) is not None:
            weight -= weight_of(old)
        if fact is not None and (heavier := weight + weight_of(fact)) <= _HEAVIEST + len(body.attributes):
            known = known.with_entry(name, fact)
            weight = heavier
        elif old is not None:
            known = known.with_entry(name, None)
    return tuple.__new__(RecordFact, (body, known, weight))


def record_of(body: Body, attributes: Iterable[tuple[str, Fact]]) -> RecordFact:
    return with_attributes(RecordFact(body, EMPTY, 1), body, attributes)


def options_of(fact: Fact) -> tuple[Fact, ...]:
    return fact.options if isinstance(fact, Either) else (fact,)


def is_doubtful(option: Fact, fact: Fact) -> bool:
    return isinstance(fact, Either) and option.body is not None and option.body.shape in fact.doubtful


def all_doubtful(fact: Fact) -> Fact:
    return fact._replace(doubtful=fact.doubtful | _sure_shapes(fact)) if isinstance(fact, Either) else fact


def only_body(fact: Fact) -> Fact:
    if isinstance(fact, Either):
        return fact._replace(options=tuple([anything(option.body) for option in fact.options]))
    return anything(fact.body)


def join(one: Fact, other: Fact, widen: bool = False) -> Fact:
    """What holds on both of two paths. With `widen`, a bound that `other` moves jumps, so that loops settle."""
    if one is other or (one is ANY_NUMBER and other.body is NUMBER):
        return one
    if one.body is None or other.body is None or one.body.shape is not other.body.shape:
        return _join_bodies(one, other, widen)
    if isinstance(one, Number) and isinstance(other, Number):
        low = min(one.low, other.low)
        high = max(one.high, other.high)
        if widen and low < one.low:
            low = 0 if low >= 0 else LOWEST
        if widen and high > one.high:
            high = 0 if high <= 0 else LARGEST
        return numbers(low, high, one.whole and other.whole, one.nonzero and other.nonzero) or ANY_NUMBER
    if isinstance(one, Word) and isinstance(other, Word):
        return Word(one.text if one.text == other.text else None, *_join_lengths(one, other, widen))
    if isinstance(one, SequenceFact) and isinstance(other, SequenceFact):
        return _join_sequences(one, other, widen)
    if isinstance(one, RecordFact) and isinstance(other, RecordFact):
        return join_attributes(one, other, one.known.differing(other.known), widen)
    return one if one == other else ANY_TRUTH


def join_attributes(one: RecordFact, other: RecordFact, names: list[str], widen: bool = False) -> RecordFact:
    """`one` is known to cover `other`, but for these attributes."""
    pairs = [(name, ours, other.known.get(name)) for name in names if (ours := one.known.get(name)) is not None]
    joined = [(name, None if theirs is None else join(ours, theirs, widen)) for name, ours, theirs in pairs]
    return with_attributes(one, one.body, joined)


def _join_lengths(one: Word | SequenceFact, other: Word | SequenceFact, widen: bool) -> tuple[int, int]:
    shortest = min(one.shortest, other.shortest)
    longest = max(one.longest, other.longest)
    if widen:
        shortest = shortest if shortest == one.shortest else least_length(one.body)
        longest = longest if longest == one.longest else MAX_LENGTH
    return shortest, longest


def _join_sequences(one: SequenceFact, other: SequenceFact, widen: bool) -> SequenceFact:
    summary = items = None
    if not one.longest or not other.longest:
        summary = one.summary if one.longest else other.summary
    elif one.summary is not None and other.summary is not None:
        summary = join(one.summary, other.summary, widen)
    if one.items is not None and other.items is not None and len(one.items) == len(other.items):
        items = tuple([join(ours, theirs, widen) for ours, theirs in zip(one.items, other.items, strict=True)])
    pinned = {at: join(fact, other.pinned[at], widen) for at, fact in one.pinned.items() if at in other.pinned}
    return sequence_fact(one.body, *_join_lengths(one, other, widen), summary, items, pinned)


def _join_bodies(one: Fact, other: Fact, widen: bool) -> Fact:
    by_shape: dict[Body, Fact] = {}
    for option in options_of(one) + options_of(other):
        if option.body is None:
            return UNKNOWN
        shape = option.body.shape
        by_shape[shape] = join(by_shape[shape], option, widen) if shape in by_shape else option
    if len(by_shape) > _MOST_OPTIONS:
        return UNKNOWN
    return Either(tuple(by_shape.values()), frozenset(by_shape.keys() - _sure_shapes(one) - _sure_shapes(other)))


def _sure_shapes(fact: Fact) -> set[Body]:
    return {option.body.shape for option in options_of(fact) if option.body and not is_doubtful(option, fact)}


def join_doubtful(fact: Fact, doubtful: Fact, widen: bool = False) -> Fact:
    """As `join`, but a body that only the second brings is marked as doubtful."""
    joined = join(fact, doubtful, widen)
    if isinstance(joined, Either):
        return joined._replace(doubtful=joined.doubtful | (_sure_shapes(joined) - _sure_shapes(fact)))
    return joined


def join_all(facts: list[Fact]) -> Fact:
    joined = facts[0]
    for fact in facts[1:]:
        joined = join(joined, fact)
    return joined
