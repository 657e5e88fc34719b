"""Statements without loops or jumps as terms: what they compute, and what is known once a run is past them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, assert_never

from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Branch,
    Check,
    Invoke,
    Labelled,
    Leave,
    Repeat,
    Scan,
    Statement,
)
from lingua_core.prover.logic.formulas import both, choice, implies, negation, substitution
from lingua_core.prover.logic.terms import LogicTerm


class Summary(NamedTuple):
    passed: LogicTerm
    state: dict[LogicTerm, LogicTerm]  # the assigned variables, in terms of the others

    def value(self, term: LogicTerm) -> LogicTerm:
        return substitution(self.state)(term)


def is_not_about_overflow(test: Assume | Check) -> bool:
    return not isinstance(test, Check) or test.demand.code != "overflow"


def summary(statements: list[Statement], counts: Callable[[Assume | Check], bool] = is_not_about_overflow) -> Summary:
    """Only the checks and assumptions that `counts` accepts go into `passed`."""

    def block(statements: list[Statement], state: dict[LogicTerm, LogicTerm]) -> Summary:
        known = []
        value = substitution(state)
        for statement in statements:
            match statement:
                case Assign():
                    state = state | {target: value(term) for target, term in statement.values.items()}
                    value = substitution(state)
                case Assume() | Check():
                    if counts(statement):
                        known.append(value(statement.condition))
                case Branch():
                    condition = value(statement.condition)
                    yes = block(statement.yes, state)
                    no = block(statement.no, state)
                    known += [implies(condition, yes.passed), implies(negation(condition), no.passed)]
                    state = {
                        target: choice(condition, yes.state.get(target, target), no.state.get(target, target))
                        for target in yes.state | no.state
                    }
                    value = substitution(state)
                case Labelled() | Leave() | Repeat() | Scan() | Invoke():
                    raise AssertionError("only what runs straight through has a summary")
                case _:
                    assert_never(statement)
        return Summary(both(*known), state)

    return block(statements, {})
