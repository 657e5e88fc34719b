"""Terms about numbers. Sums are kept in one normal form, and constants are folded."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

from lingua_core.prover.logic.terms import (
    GRID,
    NUMBER,
    OFF_GRID,
    ONE,
    TRUE,
    TRUTH,
    WHOLE,
    ZERO,
    LogicTerm,
    Number,
    Sort,
    magnitude,
    make,
    number,
    places_of,
    plain,
    truth,
)

STEP = Fraction(1, 10**GRID)  # the distance between two neighbouring numbers
_LONGEST_FOLDED = 1 << 400


def parts_of(term: LogicTerm) -> tuple[dict[LogicTerm, Number], Number]:
    """The summands with their factors, and the constant."""
    if term.op == "constant":
        return {}, term.data
    if term.op == "linear":
        return dict(zip(term.args, term.data[1:], strict=True)), term.data[0]
    return {term: 1}, 0


def linear(summands: Iterable[tuple[LogicTerm, Number]], constant: Number = 0) -> LogicTerm:
    factors: dict[LogicTerm, Number] = {}
    for term, factor in summands:
        inner, offset = parts_of(term)
        constant += factor * offset
        for part, weight in inner.items():
            factors[part] = factors.get(part, 0) + factor * weight
    args = tuple(sorted([part for part, factor in factors.items() if factor], key=lambda part: part.order))
    if not args:
        return number(constant)
    weights = [plain(factors[part]) for part in args]
    if weights == [1] and not constant:
        return args[0]
    places = max(places_of(constant), *[part.places + places_of(factors[part]) for part in args])
    return make("linear", args, _sort(places), (plain(constant), *weights), places)


def _sort(places: int) -> Sort:
    return NUMBER if places else WHOLE


def plus(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    return linear([(left, 1), (right, 1)])


def minus(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    return linear([(left, 1), (right, -1)])


def shifted(term: LogicTerm, offset: Number) -> LogicTerm:
    return linear([(term, 1)], offset)


def scaled(term: LogicTerm, factor: Number) -> LogicTerm:
    return linear([(term, factor)])


def product(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    """Exact."""
    for one, other in ((left, right), (right, left)):
        if one.op == "constant" and abs(one.data) < _LONGEST_FOLDED:
            return scaled(other, one.data)
    places = left.places + right.places
    return make("product", (left, right) if left.order <= right.order else (right, left), _sort(places), None, places)


def ratio(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    """Exact."""
    if right.op == "constant":
        return scaled(left, Fraction(1) / right.data) if right.data else ZERO
    return ZERO if left is ZERO else make("ratio", (left, right), NUMBER, None, OFF_GRID)


def round_to_grid(value: Number) -> Number:
    return value if isinstance(value, int) else plain(round(value, GRID))


def rounded(exact: LogicTerm) -> LogicTerm:
    if exact.places <= GRID:
        return exact
    return number(round_to_grid(exact.data)) if exact.op == "constant" else make("rounded", (exact,), NUMBER)


def denominator_of(term: LogicTerm) -> int | None:
    """The least whole number by which the term can be multiplied into a sum of whole terms, if there is one."""
    parts, constant = parts_of(term)
    if any(part.places for part in parts):
        return None
    return math.lcm(constant.denominator, *[factor.denominator for factor in parts.values()])


def _before_rounding(term: LogicTerm) -> LogicTerm:
    """Rounding cannot carry a fraction with a small denominator to a whole number."""
    if term.op == "rounded" and (denominator_of(term.args[0]) or 10**GRID) < 10**GRID:
        return term.args[0]
    return term


def floor(term: LogicTerm) -> LogicTerm:
    if not term.places:
        return term
    return number(math.floor(term.data)) if term.op == "constant" else make("floor", (_before_rounding(term),), WHOLE)


def is_whole(term: LogicTerm) -> LogicTerm:
    if not term.places or term.op == "constant":
        return truth(not term.places)
    return make("whole", (_before_rounding(term),), TRUTH)


def div(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    return floor(ratio(left, right)) if right.op == "constant" else make("div", (left, right), WHOLE)


def mod(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    if right is ZERO or (right is ONE and not left.places):
        return ZERO
    if left.op == right.op == "constant":
        return number(left.data % right.data)
    places = max(left.places, right.places)
    return make("mod", (left, right), _sort(places), None, places)


def _unrounded(difference: LogicTerm) -> LogicTerm:
    """A term of the same sign. Rounding cannot carry a fraction with a small denominator to or past a whole number."""
    if not difference.places:
        return difference
    parts, _ = parts_of(difference)
    fractional = [part for part in parts if part.places]
    if len(fractional) != 1 or magnitude(parts[fractional[0]]) != 1:
        return difference
    (inexact,) = fractional
    exact = _before_rounding(inexact)
    others = minus(difference, scaled(inexact, parts[inexact]))
    if exact is inexact or others.places:
        return difference
    return scaled(plus(others, scaled(exact, parts[inexact])), denominator_of(exact) or 1)


def not_positive(term: LogicTerm) -> LogicTerm:
    term = _unrounded(term)
    return truth(term.data <= 0) if term.op == "constant" else make("<=0", (term,), TRUTH)


def is_zero(term: LogicTerm) -> LogicTerm:
    term = _unrounded(term)
    if term.op == "constant":
        return truth(term is ZERO)
    return make("=0", (scaled(term, -1) if term.op == "linear" and term.data[1] < 0 else term,), TRUTH)


def at_most(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    return TRUE if left is right else not_positive(minus(left, right))
