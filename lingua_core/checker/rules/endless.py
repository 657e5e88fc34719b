"""What a loop changes, and whether it can never end."""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.checker.intervals.facts import Fact, Number
from lingua_core.checker.intervals.flow import Flow
from lingua_core.checker.rules.context import BodyContext, Changes
from lingua_core.checker.rules.error_flow import Risk
from lingua_core.checker.rules.specifications import MEASURE_FAILED
from lingua_core.semantics.numbers import ONE
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application
from lingua_core.syntax.tree.contents import assigned_names, free_names, reyoked_names
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.items import AnyItem, ErrorHandler, Loop, ProcedureCall
from lingua_core.syntax.tree.shapes import all_items, inner_items

# From such a start, an overflow by such steps takes more than 10^30 of them, which no run lives to take.
_MODEST_START = 10**39 * ONE
_SMALL_STEP = 10**9 * ONE


def changes_of(context: BodyContext, item: AnyItem) -> Changes:
    """Kept for each item, as nested loops ask again and again."""
    if item not in context.changes:
        values = {name.text for name in assigned_names(item)}
        yokes = {name.text for name in reyoked_names(item)}
        inner = [changes_of(context, each) for each in inner_items(item)]
        context.changes[item] = Changes(
            values.union(*[each.values for each in inner]),
            yokes.union(*[each.yokes for each in inner]),
            context.is_damaged(item) or any(each.damaged for each in inner),
            isinstance(item, ErrorHandler) or any(each.has_handler for each in inner),
        )
    return context.changes[item]


def is_endless(context: BodyContext, loop: Loop, entry: Flow, risks: Sequence[Risk]) -> bool:
    """Whether a loop, once entered, can neither stop nor fail. `risks` are those of all its rounds."""
    if any(code != "overflow" or place is None for code, place in risks):
        return False
    if _changes_any(context, loop, [loop.condition]):
        return False
    if not risks:
        return True
    may_overflow = {place for _, place in risks}
    return "overflow" not in context.error_flow.awaited and may_overflow <= _slow_steps(context, loop, entry)


def repeats_its_measures(context: BodyContext, loop: Loop, entry: Flow, risks: Sequence[Risk]) -> bool:
    """Whether a first round is sure to be followed by a second one, with the same measures."""
    if _changes_any(context, loop, loop.measures):
        return False
    for part in loop.block.walk():
        is_a_call = isinstance(part, ProcedureCall | FunctionCall) and part.callee in context.notes.uses
        if is_a_call or isinstance(part, Loop):
            return False  # it may not end
    return is_endless(context, loop, entry, [risk for risk in risks if risk[0] != MEASURE_FAILED])


def _changes_any(context: BodyContext, loop: Loop, phrases: list[Expression]) -> bool:
    """Whether the loop assigns a variable that one of these phrases reads."""
    assigned = changes_of(context, loop).values
    return any(name.text in assigned for phrase in phrases for name in free_names(phrase))


def _slow_steps(context: BodyContext, loop: Loop, entry: Flow) -> set[Node]:
    """The sums by which the loop moves its counters: variables that start modestly, and change in no other way."""
    steps: dict[str, list[Node]] = {}
    others = set()
    for item in all_items(loop):
        for name in [target.text for target in assigned_names(item)]:
            found = _steps_from(name, context.check.terms.get(item), context.facts)
            steps.setdefault(name, []).extend(found or ())
            if found is None or name not in entry.slots or not _is_within(entry.slots[name].fact, _MODEST_START):
                others.add(name)
    return {step for name in steps.keys() - others for step in steps[name]}


def _steps_from(name: str, term: Node | None, facts: dict[Node, Fact]) -> list[Node] | None:
    """The sums that lead from a variable to a term, if each adds a small number."""
    steps: list[Node] = []
    while isinstance(term, Application) and term.kind in ("+", "-"):
        steps.append(term)
        small_left = term.kind == "+" and _is_within(facts[term.left], _SMALL_STEP)
        if not small_left and not _is_within(facts[term.right], _SMALL_STEP):
            return None
        term = term.right if small_left else term.left
    return steps if isinstance(term, Token) and term.text == name else None


def _is_within(fact: Fact, size: int) -> bool:
    return isinstance(fact, Number) and max(-fact.low, fact.high) <= size
