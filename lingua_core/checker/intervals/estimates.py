"""A fact for the result of each operation, given that it succeeds. Each takes the result's body, then the operands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import TypeAlias, cast

from lingua_core.checker.intervals.comparing import all_of, differ_in_length, holds, positions
from lingua_core.checker.intervals.descriptions import constant_of
from lingua_core.checker.intervals.facts import (
    ANY_NUMBER,
    ANY_TRUTH,
    FALSE,
    LARGEST,
    LAST,
    LONGEST_WORD,
    LOWEST,
    SOME,
    TRUE,
    Fact,
    Number,
    SequenceFact,
    Truth,
    Word,
    exactly,
    join,
    join_all,
    numbers,
    sequence_fact,
    sequence_of,
)
from lingua_core.semantics.bodies import SIMPLE_BODIES, Body
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.numbers import ONE, SMALL, product, quotient, show_number
from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS, MAX_WHOLE_DIGITS

_LONGEST_NUMBER = len("-.") + MAX_WHOLE_DIGITS + MAX_FRACTION_DIGITS


class Overflow:
    """A result that can be too large. `rest` is what it is otherwise; None if it always is."""

    __slots__ = ("rest",)

    def __init__(self, rest: Fact | None) -> None:
        self.rest = rest


Estimate: TypeAlias = Fact | Overflow


def bounded(low: int, high: int, whole: bool, nonzero: bool = False) -> Estimate:
    fact = numbers(low, high, whole, nonzero)
    return Overflow(fact) if fact is None or low < LOWEST or high > LARGEST else fact


def add(_: Body, a: Number, b: Number) -> Estimate:
    return bounded(a.low + b.low, a.high + b.high, a.whole and b.whole)


def subtract(_: Body, a: Number, b: Number) -> Estimate:
    return bounded(a.low - b.high, a.high - b.low, a.whole and b.whole)


def multiply(_: Body, a: Number, b: Number) -> Estimate:
    corners = [product(x, y) for x in {a.low, a.high} for y in {b.low, b.high}]
    return bounded(min(corners), max(corners), a.whole and b.whole, a.nonzero and b.nonzero and (a.whole or b.whole))


def _extreme_divisors(b: Number) -> list[int]:
    least = ONE if b.whole else 1
    return [y for y in {b.low, b.high, least, -least} if y and b.low <= y <= b.high]


def divide(_: Body, a: Number, b: Number) -> Estimate:
    corners = [quotient(x, y) for x in (a.low, a.high) for y in _extreme_divisors(b)]
    return bounded(min(corners), max(corners), False)


def whole_quotient(_: Body, a: Number, b: Number) -> Estimate:
    corners = [x // y * ONE for x in (a.low, a.high) for y in _extreme_divisors(b)]
    return bounded(min(corners), max(corners), True)


def remainder(_: Body, a: Number, b: Number) -> Estimate:
    whole = a.whole and b.whole
    if b.low == b.high and a.low // b.low == a.high // b.low:
        return bounded(a.low % b.low, a.high % b.low, whole)
    low = min(0, b.low + 1)
    high = max(0, b.high - 1)
    return bounded(low, min(high, a.high) if a.low >= 0 else high, whole)


def size(_: Body, a: Number) -> Estimate:
    return bounded(max(0, a.low, -a.high), max(a.high, -a.low), a.whole, a.nonzero)


def floor(_: Body, a: Number) -> Estimate:
    return bounded(a.low // ONE * ONE, a.high // ONE * ONE, True, a.whole and a.nonzero)


def is_whole(_: Body, a: Number) -> Fact:
    if a.whole:
        return TRUE
    return ANY_TRUTH if numbers(a.low, a.high, True, a.nonzero) else FALSE


def length(_: Body, whole: Word | SequenceFact) -> Estimate:
    return bounded(whole.shortest * ONE, whole.longest * ONE, True)


def letter(_: Body, word: Word, index: Number) -> Fact:
    places = positions(index, word.longest)
    return exactly(word.text[places.start]) if word.text is not None and len(places) == 1 else Word(None, 1, 1)


def text(_: Body, a: Number) -> Fact:
    return exactly(show_number(a.low)) if a.low == a.high else Word(None, 1, _LONGEST_NUMBER)


def precedes(_: Body, a: Word, b: Word) -> Fact:
    return ANY_TRUTH if a.text is None or b.text is None else Truth(a.text < b.text)


def _within_length(shortest: int, longest: int, make: Callable[[int], Fact]) -> Estimate:
    if longest > MAX_LENGTH:
        return Overflow(make(MAX_LENGTH) if shortest <= MAX_LENGTH else None)
    return make(longest)


def glue(_: Body, a: Word, b: Word) -> Estimate:
    if a.text is not None and b.text is not None and a.longest + b.longest <= LONGEST_WORD:
        return exactly(a.text + b.text)
    shortest = a.shortest + b.shortest
    return _within_length(shortest, a.longest + b.longest, lambda longest: Word(None, shortest, longest))


def append(body: Body, rest: SequenceFact, new: Fact) -> Estimate:
    summary = join(rest.element, new) if rest.longest else new
    items = None if rest.items is None else (*rest.items, new)
    shortest = rest.shortest + 1
    pinned = {**rest.pinned, LAST: new}
    return _within_length(
        shortest, rest.longest + 1, lambda longest: sequence_fact(body, shortest, longest, summary, items, pinned)
    )


def top(_: Body, rest: SequenceFact) -> Fact:
    return rest.items[-1] if rest.items else rest.pinned.get(LAST, rest.element)


def pop(body: Body, rest: SequenceFact) -> Fact:
    if rest.items is not None:
        return sequence_of(body, rest.items[:-1])
    return sequence_fact(body, max(0, rest.shortest - 1), rest.longest - 1, rest.summary)


def select(_: Body, array: SequenceFact, index: Number) -> Fact:
    places = positions(index, array.longest)
    if array.items is None:
        return array.pinned.get(places.start, array.element) if len(places) == 1 else array.element
    return join_all([array.items[place] for place in places])


def element(body: Body, sequence: SequenceFact, index: Number) -> Fact:
    if sequence.body.kind == "array":
        return select(body, sequence, index)
    places = positions(index, sequence.longest)
    if sequence.items is None:
        return top(body, sequence) if places == range(1) else sequence.element
    return join_all([sequence.items[-1 - place] for place in places])


def permutation(_: Body, one: SequenceFact, other: SequenceFact) -> Fact:
    if differ_in_length(one, other):
        return FALSE
    ours = _simple_constants(one)
    theirs = _simple_constants(other)
    return ANY_TRUTH if ours is None or theirs is None else Truth(ours == theirs)


def _simple_constants(sequence: SequenceFact) -> Counter[object] | None:
    """How often each element occurs, if all are known numbers, words or truth values."""
    if sequence.items is None or sequence.body.element.kind not in SIMPLE_BODIES:
        return None
    found = Counter[object](constant_of(item) for item in sequence.items)
    return None if None in found else found


def change(body: Body, array: SequenceFact, index: Number, new: Fact) -> Fact:
    places = positions(index, array.longest)
    if array.items is None:
        pinned = {at: join(fact, new) if at < 0 or at in places else fact for at, fact in array.pinned.items()}
        pinned[places.start if len(places) == 1 else SOME] = new
        shortest = max(array.shortest, places.start + 1)
        return sequence_fact(body, shortest, array.longest, join(array.element, new), None, pinned)
    items = list(array.items)
    for place in places:
        items[place] = new if len(places) == 1 else join(items[place], new)
    return sequence_of(body, tuple(items))


def _numbers_in(sequence: SequenceFact) -> list[Number]:
    return cast("list[Number]", [sequence.element] if sequence.items is None else list(sequence.items))


def total(_: Body, sequence: SequenceFact) -> Estimate:
    parts = _numbers_in(sequence)
    counts = (sequence.shortest, sequence.longest) if sequence.items is None else (1,)
    low = sum(part.low for part in parts)
    high = sum(part.high for part in parts)
    whole = all(part.whole for part in parts)
    return bounded(min(low * count for count in counts), max(high * count for count in counts), whole)


def largest(_: Body, sequence: SequenceFact) -> Fact:
    parts = _numbers_in(sequence)
    low = max(part.low for part in parts)
    high = max(part.high for part in parts)
    return numbers(low, high, all(part.whole for part in parts)) or ANY_NUMBER


def increasing(body: Body, sequence: SequenceFact) -> Fact:
    if sequence.items is None:
        return Truth(True) if sequence.longest < 2 else ANY_TRUTH
    steps = [holds(">" if sequence.body.kind == "list" else "<", *pair) for pair in pairwise(sequence.items)]
    return Truth(all_of(steps))


def is_small(_: Body, number: Number) -> Fact:
    if number.low >= SMALL or number.high <= -SMALL:
        return Truth(False)
    return Truth(True if number.low > -SMALL and number.high < SMALL else None)
