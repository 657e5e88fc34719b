"""Lemmas about sums over a range, and about permutations, which are reduced to such sums.

The solver reads a `series` as the difference of two running totals (see `smtlib`). So it knows by itself that
neighbouring ranges add up, and needs to be told only of single summands.

Two sequences are permutations of each other exactly if the *weights* of their elements have the same sum, provided
that no weight is a rational combination of others. Such weights exist, and the solver is told nothing else of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations

from lingua_core.prover.logic.arithmetic import at_most, is_zero, minus, parts_of, plus, product, scaled, shifted
from lingua_core.prover.logic.formulas import (
    TermRewriter,
    between,
    both,
    choice,
    element,
    exists,
    for_all,
    free_position,
    implies,
    instance,
    negation,
    same,
    series,
)
from lingua_core.prover.logic.terms import (
    FALSE,
    NUMBER,
    OFF_GRID,
    ONE,
    TRUE,
    TRUTH,
    WHOLE,
    ZERO,
    LogicTerm,
    Number,
    differences,
    make,
    number,
    position,
    subterms,
)
from lingua_core.prover.logic.values import Layout, Value, equal

_MOST_PAIRS = 12


def as_series(total: LogicTerm) -> LogicTerm:
    """The term `sum` of a table."""
    table, length = total.args
    index = free_position(total)
    return series(index, ONE, length, element(table, index))


def series_lemmas(term: LogicTerm) -> Iterator[LogicTerm]:
    low, high, body = term.args
    index = position(term.data)
    if low is high:
        return
    if _is_count(term):
        yield between(ZERO, term, choice(at_most(low, high), shifted(minus(high, low), 1), ZERO))
    if term.loose:
        return
    if (simpler := _without_a_case(term)) is not None:
        yield same(term, simpler)
        return
    for end in (low, high):
        yield same(make("series", (end, end, body), term.sort, term.data, term.places), instance(index, body, end))


def _is_count(term: LogicTerm) -> bool:
    body = term.args[2]
    return body.op == "if" and set(body.args[1:]) == {ZERO, ONE}


def _without_a_case(term: LogicTerm) -> LogicTerm | None:
    """The same sum through simpler ones, if the body singles out a position or tests something that is fixed.

    That is what an assignment to an element, or a branch, leaves in it.
    """
    low, high, body = term.args
    index = position(term.data)

    def assuming(condition: LogicTerm, answer: LogicTerm) -> LogicTerm:
        def replace(part: LogicTerm) -> LogicTerm | None:
            if part is condition:
                return answer
            return None if term.data in part.loose else part

        return TermRewriter(replace)(body)

    if body.op == "if" and body.args[1:] == (ZERO, ONE):
        return minus(series(index, low, high, ONE), series(index, low, high, choice(body.args[0], ONE, ZERO)))
    for part in reversed(subterms([body], within=lambda part: term.data in part.loose)):
        if part.op != "if" or term.data not in part.loose:
            continue
        condition = part.args[0]
        if not condition.loose:
            yes = series(index, low, high, assuming(condition, TRUE))
            return choice(condition, yes, series(index, low, high, assuming(condition, FALSE)))
        if (sides := _sides_of(condition, index)) is not None:
            last, at_first = sides
            before = series(index, low, choice(at_most(last, high), last, high), assuming(condition, at_first))
            start = choice(at_most(low, last), shifted(last, 1), low)
            return plus(before, series(index, start, high, assuming(condition, negation(at_first))))
        if (point := _point_of(condition, index)) is not None:
            elsewhere = assuming(condition, FALSE)
            excess = minus(instance(index, body, point), instance(index, elsewhere, point))
            return plus(series(index, low, high, elsewhere), choice(between(low, point, high), excess, ZERO))
    return None


def _point_of(condition: LogicTerm, index: LogicTerm) -> LogicTerm | None:
    """The one position at which the condition holds, if it is an equation that says which."""
    if condition.op != "=0":
        return None
    factor = parts_of(condition.args[0])[0].get(index, 0)
    point = minus(index, scaled(condition.args[0], factor))
    return point if factor in (1, -1) and not point.loose and not point.places else None


def _sides_of(condition: LogicTerm, index: LogicTerm) -> tuple[LogicTerm, LogicTerm] | None:
    """If the condition is a bound on the position: the last one before it changes, and its truth up to there."""
    if condition.op != "<=0":
        return None
    point = _point_of(is_zero(condition.args[0]), index)
    if point is None:
        return None
    return (point, TRUE) if parts_of(condition.args[0])[0][index] > 0 else (shifted(point, -1), FALSE)


def bounds(term: LogicTerm, constants: Iterable[Number], *, nonlinear: bool) -> Iterator[LogicTerm]:
    """A sum is bounded by way of its least and its greatest summand."""
    low, high, body = term.args
    index = position(term.data)
    if body.op == "weight":
        return
    ends = [make(op, (), WHOLE, term) for op in ("least-at", "greatest-at")]
    least, greatest = [instance(index, body, each) for each in ends]
    filled = at_most(low, high)
    others = minus(high, low)
    yield implies(filled, both(*[between(low, each, high) for each in ends], at_most(least, greatest)))
    yield for_all(index, low, high, between(least, body, greatest))
    for constant in (0, 1) if _is_count(term) else dict.fromkeys((0, *constants)):
        rest = scaled(others, constant)
        yield implies(both(filled, at_most(number(constant), least)), at_most(plus(rest, greatest), term))
        yield implies(both(filled, at_most(greatest, number(constant))), at_most(term, plus(rest, least)))
    if nonlinear and not _is_count(term):
        count = shifted(others, 1)
        yield implies(filled, between(product(count, least), term, product(count, greatest)))


def between_series(sums: list[LogicTerm]) -> list[LogicTerm]:
    """For sums of one body, the sums over what lies between their ends. Their lemmas show which is the greater."""
    found = []
    pairs = [(one, other) for one, other in permutations(sums, 2) if one.args[2] is other.args[2]]
    for one, other in pairs[:_MOST_PAIRS]:
        low, high, body = one.args
        index = position(one.data)
        if body.op != "weight":
            found.append(_unfolded(index, shifted(high, 1), other.args[1], body))
            found.append(_unfolded(index, other.args[0], shifted(low, -1), body))
    return [each for each in found if each.op == "series"]


def shortened(term: LogicTerm) -> list[LogicTerm]:
    """The same sum without its first summand, and without its last."""
    low, high, body = term.args
    index = position(term.data)
    found = [_unfolded(index, shifted(low, 1), high, body), _unfolded(index, low, shifted(high, -1), body)]
    return [each for each in found if each.op == "series" and body.op != "weight"]


def _unfolded(index: LogicTerm, low: LogicTerm, high: LogicTerm, body: LogicTerm) -> LogicTerm:
    """Unlike `series`, this does not spell out a short range, which would hide it from the running totals."""
    if at_most(low, high) is FALSE or low is high:
        return ZERO
    return make("series", (low, high, body), body.sort, index.data, body.places)


def alike_series(sums: list[LogicTerm]) -> Iterator[LogicTerm]:
    """A body that is nowhere greater than another in a range has no greater a sum over it."""
    pairs = [(one, other) for one, other in combinations(sums, 2) if one.args[2] is not other.args[2]]
    pairs = [(one, other) for one, other in pairs if (one.args[2].op == "weight") == (other.args[2].op == "weight")]
    pairs.sort(key=lambda pair: differences(*pair))
    for pair in pairs[:_MOST_PAIRS]:
        for one, other in (pair, pair[::-1]):
            low, high, body = one.args
            index = position(one.data)
            rival = other.args[2]
            total = series(index, low, high, rival)
            if body.op == "weight":
                yield implies(for_all(index, low, high, same(body, rival)), same(one, total))
            else:
                yield implies(for_all(index, low, high, at_most(body, rival)), at_most(one, total))
                yield implies(for_all(index, low, high, at_most(rival, body)), at_most(total, one))


def _total_weight(sequence: Value) -> LogicTerm:
    index = free_position(*sequence.flat)
    member = sequence.at(index)
    weight = make("weight", tuple(member.flat), NUMBER, Layout(member.body), OFF_GRID)
    return series(index, ONE, sequence.length, weight)


def permutation_lemmas(term: LogicTerm, *, thorough: bool) -> Iterator[LogicTerm]:
    one, other = term.data.values(term.args)
    yield same(term, both(same(one.length, other.length), same(_total_weight(one), _total_weight(other))))
    if thorough and not term.loose:
        here = position(0)
        there = position(1)
        for source, target in ((one, other), (other, one)):
            occurs = exists(there, ONE, target.length, equal(source.at(here), target.at(there)))
            yield implies(term, for_all(here, ONE, source.length, occurs))


def across_permutation(term: LogicTerm, binders: list[LogicTerm]) -> Iterator[LogicTerm]:
    """What is summed, counted or claimed of all elements of one sequence comes to the same for the other."""
    one, other = term.data.values(term.args)
    index = position(0)
    bodies = dict.fromkeys([each.args[2] for each in binders if each.args[2].op != "weight"])
    for source, target in ((one, other), (other, one)):
        counterparts = dict(zip(source.at(index).flat, target.at(index).flat, strict=True))
        for body in bodies:
            if (moved := _of_counterpart(body, counterparts)) is None:
                continue
            if body.sort == TRUTH:
                here = for_all(index, ONE, source.length, body)
                yield implies(both(term, here), for_all(index, ONE, target.length, moved))
            else:
                here = series(index, ONE, source.length, body)
                yield implies(term, same(here, series(index, ONE, target.length, moved)))


def _of_counterpart(body: LogicTerm, counterparts: dict[LogicTerm, LogicTerm]) -> LogicTerm | None:
    """The body for another sequence, if it depends on its position only through simple parts of the element."""
    if any(part.sort.depth or 0 not in part.loose for part in counterparts):
        return None
    if position(0) in subterms([body], within=lambda part: 0 in part.loose and part not in counterparts):
        return None
    return TermRewriter(lambda part: counterparts.get(part) if 0 in part.loose else part)(body)


def is_plain(term: LogicTerm) -> bool:
    """Whether a series is more than one summand, and is not reduced to simpler ones."""
    return term.args[0] is not term.args[1] and _without_a_case(term) is None
