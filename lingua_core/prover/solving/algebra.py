"""Multiplies products out. An identity between polynomials is then linear in its monomials, and easy to check."""

from __future__ import annotations

from lingua_core.prover.logic.arithmetic import linear, parts_of, product
from lingua_core.prover.logic.formulas import Rewriter, choice
from lingua_core.prover.logic.terms import ONE, Number, Term

_LARGEST_PRODUCT = 4_000  # of the sizes of its two factors


def multiplying_out() -> Rewriter:
    """It keeps the meaning of every term."""

    def rule(term: Term) -> Term | None:
        return _times(rewriter(term.args[0]), rewriter(term.args[1])) if term.op == "product" else None

    rewriter = Rewriter(rule)
    return rewriter


def _times(left: Term, right: Term) -> Term:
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


def _summands(term: Term) -> list[tuple[Term, Number]]:
    parts, constant = parts_of(term)
    return [*parts.items(), (ONE, constant)]


def _factors(term: Term) -> list[Term]:
    return [factor for part in term.args for factor in _factors(part)] if term.op == "product" else [term]
