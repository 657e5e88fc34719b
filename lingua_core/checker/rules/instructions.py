"""Blocks, and the dispatch on the kind of item."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.ranges.flow import Flow
from lingua_core.checker.rules.assignments import check_assignment, check_yoke_replacement
from lingua_core.checker.rules.calls import check_call
from lingua_core.checker.rules.context import Context
from lingua_core.checker.rules.damage import forget_effects, silenced
from lingua_core.checker.rules.handlers import check_handler, word_of
from lingua_core.checker.rules.loops import Loop
from lingua_core.syntax.tree.base import Item, Node, Phrase
from lingua_core.syntax.tree.shapes import DECLARATIONS, items_of

Declare = Callable[[Context, Item], None]

_SIMPLE: dict[str, Callable[[Context, Node], object]] = {
    "assignment": check_assignment,
    "yoke_replacement": check_yoke_replacement,
    "procedure_call": check_call,
    "empty_instruction": lambda context, item: None,
}


def check_block(context: Context, items: list[Item], declare: Declare) -> None:
    words = [word_of(context, item) for item in items if item.kind == "error_handler"]
    # An error from before this block passes over all of it, handlers included.
    passing_over, context.in_flight = context.in_flight, {}
    if words:
        context.has_handlers = True
        context.awaited.update(words)
    for position, item in enumerate(items):
        if item.kind in DECLARATIONS:
            declare(context, item)
            continue
        was_live = context.flow.live
        _check_instruction(context, item, declare)
        if was_live and not context.flow.live and item.kind == "loop":
            _hint_unreachable(context, items[position + 1 :], "the loop before it never ends normally")
    escaping, context.in_flight = context.in_flight, passing_over
    for code, flow in escaping.items():
        context.send(code, flow)


def _check_instruction(context: Context, item: Item, declare: Declare) -> None:
    context.setting.poll()
    kind, parts = item.kind, item.children
    if kind in _SIMPLE:
        if item in context.setting.parsed.damaged:
            with silenced(context):
                _SIMPLE[kind](context, item)
            forget_effects(context, item)
        else:
            _SIMPLE[kind](context, item)
    elif kind == "error_handler":
        check_handler(context, item, lambda: check_block(context, items_of(parts[3]), declare))
    elif kind == "loop":
        live = context.flow.live
        Loop(context, item, lambda: _test(context, item), lambda: _branch(context, parts[3], live, declare)).check()
    else:
        _check_conditional(context, item, declare)


def _test(context: Context, item: Item) -> tuple[Flow, Flow]:
    term = context.term(item.children[1])
    # A one-armed `if` on a word is meant as the handler of §4.2.
    if item in context.setting.parsed.damaged or (item.kind == "one_armed_if" and term.kind == "WORD"):
        with silenced(context):
            context.value(term)
        forget_effects(context, item)
        context.flow.forks += 1
        return context.flow, context.flow.copy()
    return context.test(term, f"`{item.children[0].kind}`")


def _check_conditional(context: Context, item: Item, declare: Declare) -> None:
    live, forks = context.flow.live, context.flow.forks
    context.flow, no = _test(context, item)
    either_live = live and (context.flow.live or no.live)
    _branch(context, item.children[3], either_live, declare)
    yes, context.flow = context.flow, no
    if item.kind == "conditional":
        _branch(context, item.children[5], either_live, declare)
    context.flow = yes.merge(context.flow)
    context.flow.forks = forks


def _branch(context: Context, block: Node, was_live: bool, declare: Declare) -> None:
    items = items_of(block)
    if was_live and not context.flow.live:
        _hint_unreachable(context, items, "the condition never leads here")
    check_block(context, items, declare)


def _hint_unreachable(context: Context, items: list[Item], reason: str) -> None:
    stretch = items[: next((place for place, item in enumerate(items) if item.kind == "error_handler"), len(items))]
    if any(item.kind != "empty_instruction" for item in stretch):
        context.report("unreachable", f"no run gets here: {reason}", Phrase("block", stretch), "hint")
