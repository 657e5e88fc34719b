"""Formulas without quantifiers, for the search for short counterexamples."""

from __future__ import annotations

from lingua_core.prover.logic.arithmetic import linear
from lingua_core.prover.logic.formulas import TermRewriter, between, both, choice, implies, instance
from lingua_core.prover.logic.sums import as_series
from lingua_core.prover.logic.terms import BINDERS, ZERO, LogicTerm, number, position


def up_to(horizon: int) -> TermRewriter:
    """Spells quantifiers and sums out for the first positions. That is right only for ranges that short."""

    def spell_out(term: LogicTerm) -> LogicTerm | None:
        if term.op == "sum":
            return rewriter(as_series(term))
        if term.op not in BINDERS:
            return None
        low, high, body = term.args
        first = 0 if low is ZERO else 1
        indexes = [number(index) for index in range(first, horizon + 1)]
        cases = [(between(low, at, high), instance(position(term.data), body, at)) for at in indexes]
        if term.op == "all":
            return rewriter(both(*[implies(inside, claim) for inside, claim in cases]))
        return rewriter(linear([(choice(inside, summand, ZERO), 1) for inside, summand in cases]))

    rewriter = TermRewriter(spell_out)
    return rewriter
