"""Comparisons of facts: whether one must hold, and what each side can be if it does."""

from __future__ import annotations

from lingua_core.checker.intervals.facts import Fact, Number, RecordFact, SequenceFact, Truth, Word, numbers
from lingua_core.semantics.numbers import ONE

NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>", "<>": "="}
_GAPS = {"<": 1, ">": 1, "<=": 0, ">=": 0}  # the least difference of the sides, in units of the last decimal place


def holds(sign: str, left: Fact, right: Fact) -> bool | None:
    """Whether a comparison is always true, or always false; None if it may be either."""
    if sign in ("=", "<>"):
        equal = are_equal(left, right)
        if equal is None or sign == "=":
            return equal
        return not equal
    if not (isinstance(left, Number) and isinstance(right, Number)):
        return None
    smaller = left if sign[0] == "<" else right
    larger = right if sign[0] == "<" else left
    if smaller.high + _GAPS[sign] <= larger.low:
        return True
    return False if smaller.low + _GAPS[sign] > larger.high else None


def are_equal(left: Fact, right: Fact) -> bool | None:
    if isinstance(left, Number) and isinstance(right, Number):
        if left.low == left.high == right.low == right.high:
            return True
        return None if _common(left, right) else False
    if isinstance(left, Truth) and isinstance(right, Truth):
        return None if None in (left.value, right.value) else left.value == right.value
    if isinstance(left, Word) and isinstance(right, Word):
        if differ_in_length(left, right):
            return False
        return None if None in (left.text, right.text) else left.text == right.text
    if isinstance(left, SequenceFact) and isinstance(right, SequenceFact):
        if differ_in_length(left, right):
            return False
        if left.items is None or right.items is None:
            return None
        return all_of([are_equal(ours, theirs) for ours, theirs in zip(left.items, right.items, strict=True)])
    if isinstance(left, RecordFact) and isinstance(right, RecordFact):
        parts = [are_equal(fact, right.known[name]) for name, fact in left.known.items() if name in right.known]
        return all_of(parts if len(parts) == len(left.body.attributes) else [*parts, None])
    return None


def differ_in_length(one: Word | SequenceFact, other: Word | SequenceFact) -> bool:
    return one.longest < other.shortest or other.longest < one.shortest


def all_of(truths: list[bool | None]) -> bool | None:
    """A conjunction, in which None is a truth value that is not known."""
    if False in truths:
        return False
    return None if None in truths else True


def _common(one: Number, other: Number) -> Number | None:
    low = max(one.low, other.low)
    high = min(one.high, other.high)
    return numbers(low, high, one.whole or other.whole, one.nonzero or other.nonzero)


def given(fact: Fact, sign: str, other: Fact) -> Fact | None:
    """What is left of `fact` where `fact sign other` holds; None if nothing is."""
    if isinstance(fact, Number) and isinstance(other, Number):
        if sign == "=":
            return _common(fact, other)
        if sign == "<>":
            if other.low != other.high:
                return fact
            low = fact.low + 1 if fact.low == other.low else fact.low
            high = fact.high - 1 if fact.high == other.low else fact.high
            return numbers(low, high, fact.whole, fact.nonzero or other.low == 0)
        gap = _GAPS[sign]
        if sign[0] == "<":
            high = other.high - gap
            return fact if fact.high <= high else numbers(fact.low, high, fact.whole, fact.nonzero)
        low = other.low + gap
        return fact if fact.low >= low else numbers(low, fact.high, fact.whole, fact.nonzero)
    if isinstance(fact, Truth) and isinstance(other, Truth) and other.value is not None:
        return Truth(other.value == (sign == "="))
    if isinstance(fact, Word) and isinstance(other, Word) and other.text is not None:
        if sign == "=":
            return other
        return of_length(fact, 1, fact.longest) if other.text == "" else fact
    if isinstance(fact, SequenceFact) and isinstance(other, SequenceFact) and not other.longest:
        return of_length(fact, 0, 0) if sign == "=" else of_length(fact, 1, fact.longest)
    return fact


def of_length(fact: Word | SequenceFact, shortest: int, longest: int) -> Fact | None:
    """What is left of a word, list or array whose length is in this range."""
    shortest = max(shortest, fact.shortest)
    longest = min(longest, fact.longest)
    if (shortest, longest) == (fact.shortest, fact.longest):
        return fact
    return fact._replace(shortest=shortest, longest=longest) if shortest <= longest else None


def positions(index: Number, length: int) -> range:
    """The places, from 0, that an index can select among `length` elements."""
    return range(max(1, -(-index.low // ONE)) - 1, min(length, index.high // ONE))
