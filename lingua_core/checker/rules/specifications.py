"""Assertions, contracts, invariants and measures: their verdicts, and what is known after them."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.intervals.conditions import NOT_SETTLED, values_in, why_false
from lingua_core.checker.intervals.deciding import AT_RUN_TIME, FAILS, PROVED, Decision
from lingua_core.checker.intervals.flow import Flow
from lingua_core.checker.notes import Finding
from lingua_core.checker.rules.context import BodyContext, Guard
from lingua_core.checker.rules.dead_code import claims_no_run, supposing
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.items import Assertion, Decreases, Loop, Routine


class _Kind(NamedTuple):
    """A kind of condition that a run tests: its keyword, its error, and what messages call it."""

    keyword: str
    code: str
    noun: str


_ASSERTION = _Kind("assert", "assertion-failed", "the assertion")
_POSTCONDITION = _Kind("post", "postcondition-failed", "the `post`")
_INVARIANT = _Kind("invariant", "invariant-failed", "the invariant")
MEASURE_FAILED = "measure-failed"
_MEASURE_FALLS = "the measure falls"


def check_assertion(context: BodyContext, item: Assertion) -> None:
    if not claims_no_run(item):
        _check_condition(context, item.condition, _ASSERTION)
        return
    context.value(context.condition(item.condition))
    code = _ASSERTION.code
    reason = "the checker's bounds do not rule it out"
    context.undergo(Decision(AT_RUN_TIME, code, "no run gets here", lambda: reason, (code,)), item.condition)
    context.flow.live = False


def assume_preconditions(context: BodyContext, routine: Routine) -> None:
    """A false one is the caller's fault, so here they only add to what is known."""
    for clause in routine.preconditions:
        forks = context.flow.forks
        context.flow, _ = context.test(context.condition(clause.condition), "`pre`")
        context.flow.forks = forks


def check_postconditions(context: BodyContext, routine: Routine) -> None:
    for clause in routine.postconditions:
        _check_condition(context, clause.condition, _POSTCONDITION)


def check_invariants(context: BodyContext, loop: Loop) -> None:
    for clause in loop.invariants:
        _check_condition(context, clause.condition, _INVARIANT)


def check_measures(context: BodyContext, loop: Loop) -> None:
    """At the start of a round. That they fall is a relation between two rounds, which bounds cannot show."""
    if loop.decreases is None:
        return
    for measure in loop.measures:
        term = context.condition(measure)
        context.demand("number", context.value(term), term, "`decreases`")
    reason = "the checker does not compare two rounds"
    decision = Decision(AT_RUN_TIME, MEASURE_FAILED, _MEASURE_FALLS, lambda: reason, (MEASURE_FAILED,))
    context.undergo(decision, loop.decreases)


def fail_the_measures(context: BodyContext, clause: Decreases) -> None:
    """For a loop that has been checked, and whose second round is sure to meet the measures of the first."""
    decisions = context.notes.decisions.get(clause, {})
    decision = decisions.get(_MEASURE_FALLS)
    if decision is None or decision.verdict == PROVED:
        return  # no run gets there
    message = "the measure does not fall: the loop's body changes none of the variables in it"
    decisions[_MEASURE_FALLS] = decision._replace(verdict=FAILS, reason=lambda: message)
    if not decision.handled:
        context.notes.findings.append(Finding(MEASURE_FAILED, message, clause))


def _check_condition(context: BodyContext, condition: Expression, kind: _Kind) -> None:
    term = context.condition(condition)
    facts = context.facts
    slots = context.flow.slots
    forks = context.flow.forks
    yes, no = context.test(term, f"`{kind.keyword}`")
    context.flow = no if no.live else yes
    claim = f"{kind.noun} holds"
    if not no.live:
        decision = Decision(PROVED, kind.code, claim, lambda: values_in(term, facts) or "it is true", ())
    elif yes.live:
        decision = Decision(AT_RUN_TIME, kind.code, claim, lambda: values_in(term, facts) or NOT_SETTLED, (kind.code,))
    else:
        message = f"{kind.noun} does not hold: {why_false(term, slots, facts)[0]}"
        decision = Decision(FAILS, kind.code, claim, lambda: message, (kind.code,))
    context.undergo(decision, condition)
    context.flow = _after_the_fault(context, condition) if decision.verdict == FAILS and no.live else yes
    context.flow.forks = forks  # a run that takes the other way ends there


def _after_the_fault(context: BodyContext, condition: Expression) -> Flow:
    """What follows is checked as if the condition held, so that the fault is reported once."""
    supposed = supposing(context, [Guard(condition, True, context.stores)])
    return supposed if supposed.live else context.flow
