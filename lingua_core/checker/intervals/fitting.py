"""A rule of bodies, held against facts whose bodies may depend on the path."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

from lingua_core.checker.intervals.facts import UNKNOWN, Fact, is_doubtful, join_all, join_doubtful, options_of
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.errors import AbstractError


class Case(NamedTuple):
    """One choice of a body for each operand, which the rule accepts."""

    operands: list[Fact]
    body: Body | None  # what the rule gives
    doubtful: bool


class Fit(NamedTuple):
    """How a rule takes its operands. With an `error` and no cases, every run fails. With both, some may."""

    cases: list[Case]
    error: AbstractError | None
    at_fault: bool  # an operand has a body that never fits. Those that vary together, as `r` and `r` do, have none

    def joined(self, results: Iterable[Fact]) -> Fact:
        """Of one result for each case."""
        pairs = list(zip(self.cases, results, strict=True))
        sure = [fact for case, fact in pairs if not case.doubtful]
        doubtful = [fact for case, fact in pairs if case.doubtful]
        if sure and doubtful:
            return join_doubtful(join_all(sure), join_all(doubtful))
        return join_all(sure or doubtful or [UNKNOWN])


def fit(rule: Callable[..., Body | None], operands: list[Fact], *others: object) -> Fit:
    """`rule` takes the operands' bodies, then the `others`."""
    cases = []
    errors = []
    for chosen in product(*[options_of(operand) for operand in operands]):
        doubtful = any(map(is_doubtful, chosen, operands))
        try:
            cases.append(Case(list(chosen), rule(*[option.body for option in chosen], *others), doubtful))
        except AbstractError as error:
            errors.append((doubtful, error.with_traceback(None)))
    if not errors:
        return Fit(cases, None, False)
    at_fault = not cases or any(
        not is_doubtful(option, operand) and all(case.operands[place] is not option for case in cases)
        for place, operand in enumerate(operands)
        for option in options_of(operand)
    )
    return Fit(cases, min(errors, key=lambda pair: pair[0])[1], at_fault)
