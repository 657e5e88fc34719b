"""The denotations of the instructions that hold no others (§4.2), given those of their expressions."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.composites import body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import Denotation
from lingua_core.semantics.state import State, Variable, look_up
from lingua_core.semantics.transfers import demand_coherence
from lingua_core.semantics.types import denote_transfer
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.items import (
    Assertion,
    Assignment,
    PartAssignment,
    YokeReplacement,
)
from lingua_core.syntax.tree.terms import always, term_of, transfer_term_of

Action = Callable[[State], None]
_MOST_VALUES_SHOWN = 4


def denote_assignment(item: Assignment | PartAssignment, expression: Denotation) -> Action:
    target, place = item.target, item.value
    name, owner = target.text, f"`{target.text}`"

    def assign(state: State) -> None:
        variable = state.get(name)
        if type(variable) is not Variable:
            variable = look_up(state, target, "variable")
        value = expression(state)
        body = body_of(value)
        if variable.yoke is not None:
            variable.yoke.enforce(value, place, owner, variable.body)
        elif body is not variable.body:
            demand_coherence(variable.body, body, place, owner)
        variable.value, variable.body = value, body

    return assign


def denote_assertion(item: Assertion, condition: Denotation) -> Action:
    def demand(state: State) -> None:
        if not condition(state):
            raise _assertion_failed(item.condition, state)

    return demand


def _assertion_failed(condition: Expression, state: State) -> AbstractError:
    named = {token.text: state.get(token.text) for token in condition.tokens() if token.kind == "NAME"}
    values = {name: each.value for name, each in named.items() if type(each) is Variable and each.value is not None}

    def message() -> str:
        spelt = shorten(colloquial(term_of(condition, always), "data"))
        shown = ", ".join(f"{name} is {show(values[name], 40)}" for name in list(values)[:_MOST_VALUES_SHOWN])
        return f"the assertion `{spelt}` does not hold" + (f": {shown}" if shown else "")

    return AbstractError("assertion-failed", message, condition)


def denote_yoke_replacement(item: YokeReplacement) -> Action:
    target, place, transfer = item.target, item.transfer, denote_transfer(transfer_term_of(item.transfer))

    def replace(state: State) -> None:
        variable = look_up(state, target, "variable")
        yoke = transfer(state)
        if variable.value is not None:
            yoke.enforce(variable.value, place, f"`{target.text}`")
        variable.yoke = yoke

    return replace
