"""Conditions that must be true: assertions, contracts and invariants. Each of their parts is checked apart."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from lingua_core.prover.ir.statements import Demand
from lingua_core.prover.logic.terms import TRUE, LogicTerm
from lingua_core.prover.logic.values import Options, only, simple
from lingua_core.prover.translation.builder import Builder, place_of
from lingua_core.prover.translation.expressions import Environment, condition
from lingua_core.semantics.bodies import BOOLEAN
from lingua_core.syntax.tree.concrete import Connective, ValueTerm
from lingua_core.syntax.tree.terms import conjuncts_of, is_implication

Denial = ValueTerm  # `not p`, of a part that follows `p implies`


def require(builder: Builder, term: ValueTerm, environment: Environment, demand: Demand) -> None:
    """Evaluates a condition, whose falsehood breaks the demand."""
    for part, denials in _parts(term, ()):
        holds = _unless(builder, denials, part, environment)
        builder.check(holds, replace(demand, part=place_of(part)))


def _parts(term: ValueTerm, denials: tuple[Denial, ...]) -> Iterator[tuple[ValueTerm, tuple[Denial, ...]]]:
    for part in conjuncts_of(term):
        if isinstance(part, Connective) and is_implication(part) and len(conjuncts_of(part.right)) > 1:
            yield from _parts(part.right, (*denials, part.left))
        else:
            yield part, denials


def _unless(builder: Builder, denials: tuple[Denial, ...], part: ValueTerm, environment: Environment) -> LogicTerm:
    """The truth of a part, which is evaluated only where its premises hold. To evaluate those again changes nothing."""
    if not denials:
        return condition(builder, part, environment)

    def truth(denials: tuple[Denial, ...]) -> Options:
        return only(simple(BOOLEAN, _unless(builder, denials, part, environment)))

    denied = condition(builder, denials[0], environment)
    ((_, value),) = builder.branch(denied, lambda: only(simple(BOOLEAN, TRUE)), partial(truth, denials[1:]))
    return value.term
