"""Code that no run reaches: when that is worth a hint, and which bodies its records may be taken to have."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from lingua_core.checker.intervals.facts import Fact, join, only_body
from lingua_core.checker.intervals.flow import SET, UNKNOWN_SLOT, Flow, Slot
from lingua_core.checker.intervals.yokes import satisfying
from lingua_core.checker.rules.context import BodyContext, Guard
from lingua_core.checker.rules.error_flow import ErrorFlow
from lingua_core.syntax.tree.base import Phrase
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.items import AnyItem, Assertion, ErrorHandler, Skip
from lingua_core.syntax.tree.shapes import without_parentheses

_MOST_GUARDS = 4
_TESTED_ERRORS = ("division-by-zero", "index-out-of-range", "empty-list", "yoke-not-satisfied", "assertion-failed")


def claims_no_run(item: AnyItem) -> bool:
    """Whether it is the literal `assert false`."""
    return isinstance(item, Assertion) and without_parentheses(item.condition).kind == "false"


def hint_dead_branch(context: BodyContext, items: Sequence[AnyItem], guard: Guard, reason: str) -> None:
    """`guard` is the condition that never holds before these items. A handler among them may still be reached."""
    stretch = list(takewhile(lambda item: not isinstance(item, ErrorHandler), items))
    if _does_something(stretch) and (context.nesting or not _holds_for_some_input(context, guard)):
        context.report("unreachable", f"no run gets here: {reason}", Phrase("block", stretch), "hint")


def hint_idle_handler(context: BodyContext, handler: ErrorHandler, word: str) -> None:
    """In the main program other constants may bring any error about, unless it needs a test and there is none."""
    if _does_something(handler.block.items) and (context.nesting or word in set(_TESTED_ERRORS) - context.tested):
        context.report("unreachable", f"nothing before this handler can raise `{word}`", handler.block, "hint")


def _does_something(items: Sequence[AnyItem]) -> bool:
    return any(not isinstance(item, Skip) and not claims_no_run(item) for item in items)


def _holds_for_some_input(context: BodyContext, guard: Guard) -> bool:
    """The constants of the main program stand in for input, so only yokes and the conditions around count."""
    guards = [each for each in context.guards[-_MOST_GUARDS:] if _still_stands(context, each)]
    return supposing(context, [*guards, guard]).live


def _still_stands(context: BodyContext, guard: Guard) -> bool:
    return all(context.last_store.get(name, 0) <= guard.stores for name in _names(guard.condition))


def _names(condition: Expression) -> list[str]:
    return [name.text for name in free_names(condition)]


def supposing(context: BodyContext, guards: list[Guard]) -> Flow:
    """The flow in which these conditions hold, if their variables may have any value that their yokes allow."""
    flow = context.flow
    error_flow = context.error_flow
    context.flow = Flow(flow.slots, True, flow.forks, flow.doubtful)
    context.error_flow = ErrorFlow()
    for name in {name for guard in guards for name in _names(guard.condition) if name in flow.slots}:
        slot = flow.slots[name]
        initialization = slot.initialization if slot.initialization.filled or slot.initialization.read else SET
        yoke = None if slot.yoke and slot.yoke.captured else slot.yoke  # what it names may be input too
        context.flow.put(name, Slot(satisfying(yoke, only_body(slot.fact)), slot.yoke, initialization))
    with context.unnoted():
        for condition, truth, _ in guards:
            yes, no = context.test(context.term(condition), "`if`")
            context.flow = yes if truth else no
    supposed = context.flow
    context.flow = flow
    context.error_flow = error_flow
    return supposed


def remember_body(context: BodyContext, name: str, fact: Fact) -> None:
    """Later dead code may rely on a record having this body, as it would if that code were reached."""
    earlier = context.other_bodies.get(name)
    context.other_bodies[name] = only_body(fact if earlier is None else join(earlier, fact))


def remember_bypassed(context: BodyContext, dead: Flow, live: Flow) -> None:
    for name in dead.slots.differing(live.slots):
        skipped = dead.slots.get(name, UNKNOWN_SLOT).fact
        if skipped.body is not live.slots.get(name, UNKNOWN_SLOT).fact.body:
            remember_body(context, name, skipped)
