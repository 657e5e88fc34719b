"""Formulas without quantifiers, for the search for short counterexamples."""

from __future__ import annotations

from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic.arithmetic import at_most, linear
from lingua_core.prover.logic.terms import ZERO, Term, number, position


def up_to(horizon: int) -> f.Rewriter:
    """Spells quantifiers and sums out for the first positions. That is right only for sequences that short."""
    indexes = [number(index + 1) for index in range(horizon)]

    def spell_out(term: Term) -> Term | None:
        if term.op == "all":
            low, high, body = term.args
            claims = [f.implies(f.between(low, at, high), f.instance(position(term.data), body, at)) for at in indexes]
            return rewriter(f.both(*claims))
        if term.op == "sum":
            table, length = term.args
            return rewriter(linear([(f.choice(at_most(at, length), f.element(table, at), ZERO), 1) for at in indexes]))
        return None

    rewriter = f.Rewriter(spell_out)
    return rewriter
