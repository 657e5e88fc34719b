"""Items that recovery had to guess at. They report nothing, and what they may have changed is forgotten."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import UNKNOWN, Either, RecordFact, only_body
from lingua_core.checker.intervals.flow import SET, UNKNOWN_YOKE, Slot
from lingua_core.checker.intervals.yokes import satisfying
from lingua_core.checker.rules.context import BodyContext
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.contents import assigned_names, mentioned_names
from lingua_core.syntax.tree.items import Assignment, Instruction, PartAssignment, ProcedureCall, YokeReplacement
from lingua_core.syntax.tree.shapes import inner_items


def own_tokens(parsed: Parse, item: Node) -> list[Token]:
    """The tokens on the lines of an item, up to the first item inside it. Skipped tokens are among them."""
    lines = parsed.lines
    tokens = parsed.buffer.tokens
    inner = inner_items(item)
    start = lines.line_start(item.start)
    end = lines.line_end(lines.line_of(item.end))
    first = bisect_left(tokens, item.start, key=start_of)
    stop = bisect_left(tokens, item.end, key=start_of)
    while first > 0 and tokens[first - 1].start >= start and tokens[first - 1].kind != ";":
        first -= 1
    while tokens[stop].end <= end and tokens[stop].kind not in (";", "END"):
        stop += 1
    if inner:
        stop = bisect_left(tokens, inner[0].start, key=start_of)
    return tokens[first:stop]


def forgotten(slot: Slot, *, yoke_too: bool) -> Slot:
    """A variable after something that may have assigned it."""
    yoke = UNKNOWN_YOKE if yoke_too else slot.yoke
    fact = UNKNOWN if isinstance(slot.fact, RecordFact | Either) else satisfying(yoke, only_body(slot.fact))
    return Slot(fact, yoke, slot.initialization.blurred().joined(SET))


@contextmanager
def silenced(context: BodyContext) -> Iterator[None]:
    """Names and bodies are still noted, for hover and completion."""
    mark = context.notes.mark()
    flow = context.flow.copy()
    context.flow.live = False
    yield
    context.notes.rewind(mark)
    context.flow = flow


def silenced_if(is_damaged: bool, context: BodyContext) -> AbstractContextManager[None]:
    return silenced(context) if is_damaged else nullcontext()


def _lacks_a_reference(context: BodyContext, call: ProcedureCall) -> bool:
    callee = context.scope.find_other(call.callee.text)
    parameters = callee.summary.parameters if callee and callee.summary else ()
    return len(assigned_names(call)) < len([each for each in parameters if each.by_reference])


def forget_effects(context: BodyContext, item: Instruction) -> None:
    context.risk(ANY_ERROR)
    names = {token.text for token in own_tokens(context.check.parsed, item)}
    slots = context.flow.slots
    if isinstance(item, ProcedureCall):
        nameless = any(name.flaw for name in mentioned_names(item)) or _lacks_a_reference(context, item)
    else:
        nameless = isinstance(item, Assignment | PartAssignment) and bool(item.target.flaw)
    yoke_too = "yoke" in names or isinstance(item, YokeReplacement)
    context.stores += 1
    affected = list(slots) if nameless or yoke_too else [name for name in names if name in slots]
    for name in affected:
        context.flow.put(name, forgotten(slots[name], yoke_too=yoke_too))
        context.last_store[name] = context.stores
    context.risk(ANY_ERROR)
