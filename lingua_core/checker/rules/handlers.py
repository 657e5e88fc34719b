"""`if-error`: which errors reach a handler, and in what state."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.flow import Flow
from lingua_core.checker.rules.context import Context
from lingua_core.checker.rules.damage import silenced
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import without_parentheses


def word_of(context: Context, handler: Node) -> str:
    """The literal word that a handler catches; ANY_ERROR if it is computed."""
    word = without_parentheses(handler.children[1])
    literal = word.kind == "WORD" and handler not in context.setting.parsed.damaged
    return word.text[1:-1].replace(ANY_ERROR, " ") if literal else ANY_ERROR


def check_handler(context: Context, item: Node, run_body: Callable[[], None]) -> None:
    word, place, clean = word_of(context, item), item.children[1], context.flow
    context.awaited[word] -= 1
    codes = list(context.in_flight) if word == ANY_ERROR else [word, ANY_ERROR] if word in ABSTRACT_ERRORS else []
    caught = Flow(clean.slots.copy(), live=False)
    for code in codes:
        if code in context.in_flight:
            caught = caught.merge(context.in_flight[code].copy())
    if word != ANY_ERROR:
        context.in_flight.pop(word, None)
        if word not in ABSTRACT_ERRORS:
            message = f"`{without_parentheses(place).text}` is no abstract error, so this handler never runs"
            context.report("unknown-error-name", message, place, "warning")
        elif (
            clean.live
            and not caught.live
            and any(token.kind not in ("skip", ";") for token in item.children[3].tokens())
        ):
            context.report("unreachable", f"nothing before this handler can raise `{word}`", item.children[3], "hint")
    context.flow = caught
    if item in context.setting.parsed.damaged:
        with silenced(context):
            context.value(context.term(place))
    else:
        term = context.term(place)
        context.demand("word", context.value(term), term, "`if-error`")
    run_body()
    context.flow = clean.merge(context.flow)
