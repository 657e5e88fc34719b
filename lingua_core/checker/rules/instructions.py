"""Blocks, and the dispatch on the kind of item."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import assert_never

from lingua_core.checker.intervals.flow import Flow
from lingua_core.checker.rules.assignments import check_assignment, check_yoke_replacement
from lingua_core.checker.rules.calls import check_call
from lingua_core.checker.rules.context import BodyContext, Guard
from lingua_core.checker.rules.damage import forget_effects, silenced, silenced_if
from lingua_core.checker.rules.dead_code import hint_dead_branch, remember_bypassed
from lingua_core.checker.rules.handlers import check_handler, word_of
from lingua_core.checker.rules.loops import LoopCheck
from lingua_core.checker.rules.specifications import check_assertion, check_invariants, check_measures
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    Block,
    Conditional,
    Declaration,
    ErrorHandler,
    Instruction,
    Loop,
    OneArmedIf,
    PartAssignment,
    ProcedureCall,
    Skip,
    Structured,
    YokeReplacement,
)

Declare = Callable[[BodyContext, Declaration], None]
Guarded = Conditional | OneArmedIf | Loop


def check_block(context: BodyContext, items: Sequence[AnyItem], declare: Declare) -> None:
    error_flow = context.error_flow
    damaged = context.check.parsed.damaged
    poll = context.check.poll
    words = [word_of(context, item) for item in items if type(item) is ErrorHandler]
    passing_over = error_flow.enter_block(words) if words or error_flow.awaited else None
    for position, item in enumerate(items):
        if error_flow.awaited and not isinstance(item, ErrorHandler):
            error_flow.pass_item()
        if isinstance(item, Declaration):
            declare(context, item)
            continue
        poll()
        was_live = context.flow.live
        if item in damaged and not isinstance(item, Structured):
            with silenced(context):
                _check_instruction(context, item, declare)
            forget_effects(context, item)
        else:
            _check_instruction(context, item, declare)
        if was_live and not context.flow.live and isinstance(item, Loop):
            guard = Guard(item.condition, False, context.stores)
            hint_dead_branch(context, items[position + 1 :], guard, "the loop before it never ends normally")
    if passing_over is not None:
        error_flow.leave_block(passing_over)


def _check_instruction(context: BodyContext, item: Instruction, declare: Declare) -> None:
    match item:
        case Assignment() | PartAssignment():
            check_assignment(context, item)
        case Conditional() | OneArmedIf():
            _check_conditional(context, item, declare)
        case Skip():
            pass
        case Loop():
            _check_loop(context, item, declare)
        case ProcedureCall():
            check_call(context, item)
        case Assertion():
            check_assertion(context, item)
        case ErrorHandler():
            block = item.block
            check_handler(context, item, lambda: check_block(context, block.items, declare))
        case YokeReplacement():
            check_yoke_replacement(context, item)
        case _:
            assert_never(item)


def _test(context: BodyContext, item: Guarded) -> tuple[Flow, Flow]:
    term = context.term(item.condition)
    # A one-armed `if` on a word is meant as the handler of §4.2.
    if context.is_damaged(item) or (isinstance(item, OneArmedIf) and term.kind == "WORD"):
        with silenced(context):
            context.value(term)
        forget_effects(context, item)
        context.flow.forks += 1
        return context.flow, context.flow.copy()
    return context.test(term, f"`{item.opener.text}`")


def _check_conditional(context: BodyContext, item: Conditional | OneArmedIf, declare: Declare) -> None:
    forks = context.flow.forks
    yes, no = _test(context, item)
    decided = yes.live != no.live
    context.flow = yes
    _branch(context, item, item.yes, True, decided, declare)
    yes = context.flow
    context.flow = no
    if isinstance(item, Conditional):
        _branch(context, item, item.no, False, decided, declare)
    no = context.flow
    if yes.live != no.live:
        remember_bypassed(context, dead=no if yes.live else yes, live=yes if yes.live else no)
    context.flow = yes.merge(no)
    context.flow.forks = forks


def _check_loop(context: BodyContext, item: Loop, declare: Declare) -> None:
    is_damaged = context.is_damaged(item)
    has_invariants = bool(item.invariants)
    has_measures = item.decreases is not None

    def test() -> tuple[Flow, Flow]:
        if has_invariants:
            with silenced_if(is_damaged, context):
                check_invariants(context, item)
        return _test(context, item)

    def run_body(decided: bool) -> None:
        is_skipped = decided and not context.flow.live
        if has_measures:
            with silenced_if(is_damaged, context):
                check_measures(context, item)
        _branch(context, item, item.block, True, is_skipped, declare)

    LoopCheck(context, item, test, run_body).check()


def _branch(context: BodyContext, item: Guarded, block: Block, truth: bool, decided: bool, declare: Declare) -> None:
    """`decided` says that runs get to the condition, and all go the same way."""
    guard = Guard(item.condition, truth, context.stores)
    items = block.items
    if decided and not context.flow.live:
        hint_dead_branch(context, items, guard, "the condition never leads here")
    context.guards.append(guard)
    check_block(context, items, declare)
    context.guards.pop()
