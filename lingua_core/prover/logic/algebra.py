"""Multiplies products out. An identity between polynomials is then linear in its monomials, and easy to check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from itertools import product as cartesian_product

from lingua_core.prover.logic.arithmetic import is_zero, linear, parts_of, product
from lingua_core.prover.logic.formulas import TermRewriter, choice, implies, same
from lingua_core.prover.logic.terms import ONE, LogicTerm, Number, subterms

_ROUNDS = 2
_MOST_MULTIPLES = 40
_LARGEST_PRODUCT = 4_000  # of the sizes of its two factors


def multiplying_out() -> TermRewriter:
    """It keeps the meaning of every term."""

    def rule(term: LogicTerm) -> LogicTerm | None:
        return _times(rewriter(term.args[0]), rewriter(term.args[1])) if term.op == "product" else None

    rewriter = TermRewriter(rule)
    return rewriter


def product_lemmas(products: list[LogicTerm], equations: list[LogicTerm]) -> Iterator[LogicTerm]:
    """Each product with a call multiplied out, and the multiples of equations that speak of its monomials."""
    products = [each for each in products if any(part.op == "apply" for part in subterms([each]))]
    expand = multiplying_out()
    yield from [same(each, expand(each)) for each in products]
    monomials = _monomials([expand(each) for each in products])
    for _ in range(_ROUNDS):
        multiples: dict[LogicTerm, LogicTerm] = {}
        for monomial, equation in cartesian_product(monomials, equations):
            difference = expand(equation.args[0])
            for cofactor in _cofactors(monomial, difference):
                multiples[_times(cofactor, difference)] = equation
        chosen = list(multiples)[:_MOST_MULTIPLES]
        yield from [implies(multiples[each], is_zero(each)) for each in chosen]
        monomials = list(dict.fromkeys(monomials + _monomials(chosen)))
    for one, other in combinations(monomials[:_MOST_MULTIPLES], 2):
        ours = Counter(_factors(one)) - Counter(_factors(other))
        theirs = Counter(_factors(other)) - Counter(_factors(one))
        if ours.total() == theirs.total() == 1 and all(each.op == "apply" for each in ours + theirs):
            yield implies(same(*ours, *theirs), same(one, other))


def _monomials(polynomials: list[LogicTerm]) -> list[LogicTerm]:
    parts = subterms(polynomials, within=lambda term: term.op in ("linear", "if") and term.sort.numeric)
    return [each for each in parts if each.op == "product"]


def _cofactors(monomial: LogicTerm, polynomial: LogicTerm) -> Iterator[LogicTerm]:
    """What is left of the monomial without each result of a call that is a summand of the polynomial."""
    for part in parts_of(polynomial)[0]:
        factors = _factors(monomial)
        if part.op == "apply" and part in factors:
            factors.remove(part)
            yield reduce(_times, factors)


def _times(left: LogicTerm, right: LogicTerm) -> LogicTerm:
    """The product of two terms that are multiplied out."""
    if left.size * right.size > _LARGEST_PRODUCT or "constant" in (left.op, right.op):
        return product(left, right)
    for one, other in ((left, right), (right, left)):
        if one.op == "if":
            condition, yes, no = one.args
            return choice(condition, _times(yes, other), _times(no, other))
        if one.op == "linear":
            return linear([(_times(part, other), factor) for part, factor in _summands(one)])
    monomial = ONE
    for factor in sorted([*_factors(left), *_factors(right)], key=lambda each: each.order):
        monomial = product(monomial, factor)
    return monomial


def _summands(term: LogicTerm) -> list[tuple[LogicTerm, Number]]:
    parts, constant = parts_of(term)
    return [*parts.items(), (ONE, constant)]


def _factors(term: LogicTerm) -> list[LogicTerm]:
    return [factor for part in term.args for factor in _factors(part)] if term.op == "product" else [term]
