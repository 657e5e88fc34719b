"""`assert`: its verdict, and what is known after it."""

from __future__ import annotations

from lingua_core.checker.ranges.deciding import AT_RUN_TIME, FAILS, PROVED, Decision
from lingua_core.checker.ranges.descriptions import describe, what_is_known
from lingua_core.checker.ranges.facts import FALSE, Fact
from lingua_core.checker.ranges.flow import Flow
from lingua_core.checker.rules.context import Context, Guard
from lingua_core.checker.rules.dead_code import claims_no_run, supposing
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Application, Constant, ValueTerm
from lingua_core.syntax.tree.items import Assertion
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import conjuncts_of

_CODE = "assertion-failed"


def check_assertion(context: Context, item: Assertion) -> None:
    term, facts, forks = context.term(item.condition), context.facts, context.flow.forks
    yes, no = context.test(term, "`assert`")
    context.flow = no if no.live else yes
    if claims_no_run(item):
        decision = Decision(AT_RUN_TIME, _CODE, "no run gets here", lambda: "ranges do not rule it out", (_CODE,))
    elif not no.live:
        decision = Decision(PROVED, _CODE, "the assertion holds", lambda: _values(term, facts) or "it is true", ())
    elif yes.live:
        reason = "ranges do not settle it"
        decision = Decision(AT_RUN_TIME, _CODE, "the assertion holds", lambda: _values(term, facts) or reason, (_CODE,))
    else:
        decision = Decision(FAILS, _CODE, "the assertion holds", lambda: _why_false(term, facts), (_CODE,))
    context.undergo(decision, item.condition)
    context.flow = _after_the_fault(context, item) if decision.verdict == FAILS and no.live else yes
    context.flow.forks = forks  # a run that takes the other way ends there


def _after_the_fault(context: Context, item: Assertion) -> Flow:
    """What follows is checked as if the assertion held, so that the fault is reported once."""
    supposed = supposing(context, [Guard(item.condition, True, context.stores)])
    return supposed if supposed.live else context.flow


def _why_false(term: ValueTerm, facts: dict[Node, Fact]) -> str:
    part = next((clause for clause in conjuncts_of(term) if facts[clause] == FALSE), term)
    values = _values(part, facts)
    return f"the assertion does not hold: `{shorten(colloquial(part, 'data'))}` is false" + f", as {values}" * bool(
        values
    )


def _values(term: ValueTerm, facts: dict[Node, Fact]) -> str:
    """What is known of the sides of a comparison."""
    sides = term.operands if isinstance(term, Application) and term.kind in COMPARISONS else ()
    known = [side for side in sides if not isinstance(side, Constant) and what_is_known(facts[side])]
    return ", and ".join(f"`{shorten(colloquial(side, 'data'))}` is {describe(facts[side])}" for side in known)
