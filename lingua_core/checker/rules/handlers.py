"""`if-error`: which errors reach a handler, and in what state."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.intervals.flow import Flow
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.damage import silenced
from lingua_core.checker.rules.dead_code import hint_idle_handler, remember_bypassed
from lingua_core.checker.rules.error_flow import COMPUTED
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.tree.items import ErrorHandler
from lingua_core.syntax.tree.shapes import without_parentheses

_NO_ERROR = ""


def word_of(context: BodyContext, handler: ErrorHandler) -> str:
    """The abstract error that a handler catches."""
    word = without_parentheses(handler.word)
    if word.kind != "WORD" or context.is_damaged(handler):
        return COMPUTED
    code = word.text.strip("'")
    return code if code in ABSTRACT_ERRORS else _NO_ERROR


def check_handler(context: BodyContext, item: ErrorHandler, run_body: Callable[[], None]) -> None:
    word = word_of(context, item)
    clean = context.flow
    caught = context.error_flow.catch(word, Flow(clean.slots, live=False))
    if word == _NO_ERROR:
        message = f"`{without_parentheses(item.word).text}` is no abstract error, so this handler never runs"
        context.report("unknown-error-name", message, item.word, "warning")
        caught = Flow(clean.slots, live=False)
    elif clean.live and not caught.live and word != COMPUTED:
        hint_idle_handler(context, item, word)
    context.flow = caught
    term = context.term(item.word)
    if context.is_damaged(item):
        with silenced(context):
            context.value(term)
    else:
        context.demand("word", context.value(term), term, "`if-error`")
    run_body()
    if clean.live and not context.flow.live:
        remember_bypassed(context, context.flow, clean)
    context.flow = clean.merge(context.flow)
    context.error_flow.draw_near(context.flow)
