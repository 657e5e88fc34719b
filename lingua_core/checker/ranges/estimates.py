"""The operations of the language on facts: a range for each result, given that the operation succeeds."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any, cast

from lingua_core.checker.ranges.comparing import holds, positions
from lingua_core.checker.ranges.facts import (
    ANY_NUMBER,
    ANY_TRUTH,
    LARGEST,
    LAST,
    LONGEST_WORD,
    SOME,
    Fact,
    Fields,
    Number,
    Series,
    Truth,
    Word,
    anything,
    exactly,
    fields,
    join,
    join_all,
    numbers,
    series,
    series_of,
)
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.numbers import ONE, SMALL, product, quotient
from lingua_core.syntax.tree.shapes import COMPARISONS

SMALL_NUMBERS = Number(1 - SMALL, SMALL - 1, False, False)
_TRUTHS = {truth: Truth(truth) for truth in (True, False, None)}


class Overflow(Exception):
    """The result can be too large. `rest` is what it is otherwise; None if it always is."""

    def __init__(self, rest: Fact | None) -> None:
        self.rest = rest


def _bounded(low: int, high: int, whole: bool, nonzero: bool = False) -> Fact:
    fact = numbers(low, high, whole, nonzero)
    if fact is None or low < -LARGEST or high > LARGEST:
        raise Overflow(fact)
    return fact


def _multiply(_: Body, a: Number, b: Number) -> Fact:
    corners = [product(x, y) for x in {a.low, a.high} for y in {b.low, b.high}]
    return _bounded(min(corners), max(corners), a.whole and b.whole, a.nonzero and b.nonzero and (a.whole or b.whole))


def _divide(_: Body, a: Number, b: Number) -> Fact:
    least = ONE if b.whole else 1
    divisors = [y for y in {b.low, b.high, least, -least} if y and b.low <= y <= b.high]
    corners = [quotient(x, y) for x in (a.low, a.high) for y in divisors]
    return _bounded(min(corners), max(corners), False)


def _within_length(shortest: int, longest: int, make: Callable[[int], Fact]) -> Fact:
    if longest > MAX_LENGTH:
        raise Overflow(make(MAX_LENGTH) if shortest <= MAX_LENGTH else None)
    return make(longest)


def _glue(_: Body, a: Word, b: Word) -> Fact:
    if a.text is not None and b.text is not None and a.longest + b.longest <= LONGEST_WORD:
        return exactly(a.text + b.text)
    shortest = a.shortest + b.shortest
    return _within_length(shortest, a.longest + b.longest, lambda longest: Word(None, shortest, longest))


def _append(body: Body, rest: Series, new: Fact) -> Fact:
    summary = join(rest.element, new) if rest.longest else new
    items = None if rest.items is None else (*rest.items, new)
    shortest, pinned = rest.shortest + 1, {**rest.pinned, LAST: new}
    return _within_length(
        shortest, rest.longest + 1, lambda longest: series(body, shortest, longest, summary, items, pinned)
    )


def _pop(body: Body, rest: Series) -> Fact:
    if rest.items is not None:
        return series_of(body, rest.items[:-1])
    return series(body, max(0, rest.shortest - 1), rest.longest - 1, rest.summary)


def _select(_: Body, array: Series, index: Number) -> Fact:
    places = positions(index, array.longest)
    if array.items is None:
        return array.pinned.get(places.start, array.element) if len(places) == 1 else array.element
    return join_all([array.items[place] for place in places])


def _change(body: Body, array: Series, index: Number, new: Fact) -> Fact:
    places = positions(index, array.longest)
    if array.items is None:
        pinned = {at: join(fact, new) if at < 0 or at in places else fact for at, fact in array.pinned.items()}
        pinned[places.start if len(places) == 1 else SOME] = new
        shortest = max(array.shortest, places.start + 1)
        return series(body, shortest, array.longest, join(array.element, new), None, pinned)
    items = list(array.items)
    for place in places:
        items[place] = new if len(places) == 1 else join(items[place], new)
    return series_of(body, tuple(items))


def _numbers_in(sequence: Series) -> list[Number]:
    return cast("list[Number]", [sequence.element] if sequence.items is None else list(sequence.items))


def _sum(_: Body, sequence: Series) -> Fact:
    parts = _numbers_in(sequence)
    counts = (sequence.shortest, sequence.longest) if sequence.items is None else (1,)
    low, high = sum(part.low for part in parts), sum(part.high for part in parts)
    whole = all(part.whole for part in parts)
    return _bounded(min(low * count for count in counts), max(high * count for count in counts), whole)


def _max(_: Body, sequence: Series) -> Fact:
    parts = _numbers_in(sequence)
    low, high = max(part.low for part in parts), max(part.high for part in parts)
    return numbers(low, high, all(part.whole for part in parts)) or ANY_NUMBER


def _increasing(body: Body, sequence: Series) -> Fact:
    if sequence.items is None:
        return Truth(True) if sequence.longest < 2 else ANY_TRUTH
    steps = [holds(">" if sequence.body.kind == "list" else "<", *pair) for pair in pairwise(sequence.items)]
    return Truth(False if False in steps else None if None in steps else True)


def _small(_: Body, number: Number) -> Fact:
    if number.low >= SMALL or number.high <= -SMALL:
        return Truth(False)
    return Truth(True if number.low > -SMALL and number.high < SMALL else None)


def _with_attribute(body: Body, record: Fields, value: Fact, name: str) -> Fact:
    return fields(body, {**record.known, name: value})


def _comparison(sign: str) -> Callable[..., Fact]:
    return lambda _, left, right: _TRUTHS[holds(sign, left, right)]


def _body_test(kind: str) -> Callable[..., Fact]:
    return lambda _, fact: Truth(fact.body.kind == kind)


_ESTIMATES: dict[str, Callable[..., Fact]] = {
    "+": lambda _, a, b: _bounded(a.low + b.low, a.high + b.high, a.whole and b.whole),
    "-": lambda _, a, b: _bounded(a.low - b.high, a.high - b.low, a.whole and b.whole),
    "*": _multiply,
    "/": _divide,
    **{sign: _comparison(sign) for sign in COMPARISONS},
    "glue": _glue,
    "list": lambda body, only: series_of(body, (only,)),
    "array": lambda body, only: series_of(body, (only,)),
    "push": lambda body, new, rest: _append(body, rest, new),
    "top": lambda _, rest: rest.items[-1] if rest.items else rest.pinned.get(LAST, rest.element),
    "pop": _pop,
    "arr": _select,
    "add-to-arr": _append,
    "change-arr": _change,
    "record": lambda body, value, name: fields(body, {name: value}),
    "rec": lambda _, record, name: record.at(name),
    "add-atr": lambda body, value, record, name: _with_attribute(body, record, value, name),
    "remove-atr": lambda body, record, name: fields(body, {k: v for k, v in record.known.items() if k != name}),
    "change-rec": _with_attribute,
    "sum": _sum,
    "max": _max,
    "increasing": _increasing,
    "small-number": _small,
    **{f"is-{kind}": _body_test(kind) for kind in ("boolean", "number", "word")},
}


def estimate(kind: str, body: Body | None, operands: list[Any], attribute: tuple[str, ...]) -> Fact:
    """The operands' bodies fit the operation, and its condition is not sure to fail. May raise `Overflow`."""
    for operand in operands:
        if operand.body is None:
            return anything(body)
    return _ESTIMATES[kind](body, *operands, *attribute)
