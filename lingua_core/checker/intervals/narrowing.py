"""What a tighter result says of an operation's operands: this is how conditions and yokes narrow variables.

Each takes the result, then the operands, and gives what is left of the first few; None where nothing is.
"""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.intervals.comparing import NEGATED, given, of_length, positions
from lingua_core.checker.intervals.facts import (
    LARGEST,
    LAST,
    UNKNOWN,
    Fact,
    Number,
    RecordFact,
    SequenceFact,
    Truth,
    Word,
    numbers,
    with_attributes,
    with_element,
)
from lingua_core.semantics.breaches import MIRRORED
from lingua_core.semantics.numbers import ONE, SMALL

Narrowed = tuple[Fact | None, ...]


def _within(fact: Fact, low: int, high: int, whole: bool = False, nonzero: bool = False) -> Fact | None:
    if not isinstance(fact, Number):
        return fact
    if low <= fact.low and fact.high <= high and not (whole or nonzero):
        return fact
    left = numbers(max(low, fact.low), min(high, fact.high), whole or fact.whole, nonzero or fact.nonzero)
    return fact if left == fact else left


def comparison(sign: str) -> Callable[..., Narrowed]:
    def implied(truth: Truth, left: Fact, right: Fact) -> Narrowed:
        if left is UNKNOWN or right is UNKNOWN:
            return ()
        holding = sign if truth.value else NEGATED[sign]
        if isinstance(right, Number) and right.low == right.high:
            return (given(left, holding, right),)
        return given(left, holding, right), given(right, MIRRORED[holding], left)

    return implied


def negation(truth: Truth, operand: Fact) -> Narrowed:
    return (Truth(not truth.value),)


def add(result: Number, a: Fact, b: Fact) -> Narrowed:
    if not (isinstance(a, Number) and isinstance(b, Number)):
        return ()
    return _within(a, result.low - b.high, result.high - b.low), _within(b, result.low - a.high, result.high - a.low)


def subtract(result: Number, a: Fact, b: Fact) -> Narrowed:
    if not (isinstance(a, Number) and isinstance(b, Number)):
        return ()
    return _within(a, result.low + b.low, result.high + b.high), _within(b, a.low - result.high, a.high - result.low)


def size(result: Number, a: Fact) -> Narrowed:
    return (_within(a, -result.high, result.high, result.whole, result.nonzero),)


def remainder(result: Number, a: Fact, b: Fact) -> Narrowed:
    whole = result.whole and isinstance(b, Number) and b.whole
    return (_within(a, -LARGEST, LARGEST, whole, result.nonzero),)


def is_whole(truth: Truth, a: Fact) -> Narrowed:
    return (_within(a, -LARGEST, LARGEST, whole=bool(truth.value), nonzero=not truth.value),)


def is_small(truth: Truth, a: Fact) -> Narrowed:
    return (_within(a, 1 - SMALL, SMALL - 1),) if truth.value else ()


def length(result: Number, whole: Fact) -> Narrowed:
    return (of_length(whole, result.low // ONE, result.high // ONE),) if isinstance(whole, Word | SequenceFact) else ()


def top(element: Fact, rest: Fact) -> Narrowed:
    return (with_element(rest, LAST, element),) if isinstance(rest, SequenceFact) and rest.longest else ()


def select(element: Fact, array: Fact, index: Fact) -> Narrowed:
    if not (isinstance(array, SequenceFact) and isinstance(index, Number)):
        return ()
    places = positions(index, array.longest)
    return (with_element(array, places.start, element),) if len(places) == 1 else ()


def element(found: Fact, sequence: Fact, index: Fact) -> Narrowed:
    if not (isinstance(sequence, SequenceFact) and isinstance(index, Number)):
        return ()
    if sequence.body.kind == "array":
        return select(found, sequence, index)
    places = positions(index, sequence.longest)
    if len(places) == 1 and sequence.items is not None:
        return (with_element(sequence, len(sequence.items) - 1 - places.start, found),)
    return top(found, sequence) if places == range(1) else ()


def permutation(truth: Truth, one: Fact, other: Fact) -> Narrowed:
    if not (truth.value and isinstance(one, SequenceFact) and isinstance(other, SequenceFact)):
        return ()
    return of_length(one, other.shortest, other.longest), of_length(other, one.shortest, one.longest)


def attribute(fact: Fact, record: Fact, name: str) -> Narrowed:
    return (with_attributes(record, record.body, [(name, fact)]),) if isinstance(record, RecordFact) else ()
