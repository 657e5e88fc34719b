"""How a variable takes a value or a new yoke (§4.2), and how a body is held against a declared one."""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.checker.notes import WRITES, Use
from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.facts import (
    UNKNOWN,
    Fact,
    Fields,
    all_take_part,
    anything,
    join_all,
    only_body,
    options_of,
)
from lingua_core.checker.ranges.flow import MAYBE_UNSET, READ, SET, UNSET, Slot
from lingua_core.checker.ranges.yokes import satisfying
from lingua_core.checker.rules.context import Context, Related, declared_here
from lingua_core.checker.rules.types import check_transfer
from lingua_core.checker.symbols import Symbol
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.calls import demand_identical
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.transfers import demand_coherence
from lingua_core.syntax.tree.base import Node


def check_assignment(context: Context, item: Node) -> None:
    target, _, expression = item.children
    symbol = context.resolve(target, "variable", WRITES)
    fact = context.value(context.term(expression))
    if symbol is not None:
        context.notes.expected[expression] = context.slot(target).fact
        store(context, symbol, target, accept(context, symbol, fact, expression))


def accept(context: Context, symbol: Symbol, fact: Fact, place: Node, sure: bool = True) -> Fact:
    """What a variable holds after it is given `fact`, if that goes well."""
    slot, owner = context.slot(symbol.name), f"`{symbol.name.text}`"
    old = slot.fact
    if old.body is None or old.body is not fact.body:
        coherent = _coherent_part(context, symbol, old, fact, place, sure)
        if coherent is UNKNOWN:
            # Only a record can change its body, so any other is still known.
            context.risk(ANY_ERROR)
            return UNKNOWN if old.body is None or isinstance(old, Fields) else satisfying(slot.yoke, anything(old.body))
        fact = coherent
    return context.impose(slot.yoke, fact, place, owner, sure)


def store(context: Context, symbol: Symbol, name: Node, fact: Fact, standing: int = SET) -> None:
    old = context.slot(name)
    if old.standing & READ:
        standing = READ if old.standing == READ else standing | READ
    slot = context.flow.slots[name.text] = Slot(fact, old.yoke, standing)
    context.notes.uses[name] = Use(symbol, WRITES, slot)
    context.assigned.add(name.text)


def _coherent_part(context: Context, symbol: Symbol, old: Fact, new: Fact, place: Node, sure: bool) -> Fact:
    if old is UNKNOWN or new is UNKNOWN:
        return UNKNOWN
    fitting: list[Sequence[Fact]] = []
    first_error = None
    for option in options_of(new):
        for previous in options_of(old):
            assert option.body is not None and previous.body is not None
            try:
                demand_coherence(previous.body, option.body, place, f"`{symbol.name.text}`")
                fitting.append((previous, option))
                context.notes.related_bodies.add((previous.body.shape, option.body.shape))
            except AbstractError as error:
                first_error = first_error or error
    if first_error is not None and all_take_part((old, new), fitting):
        context.risk(first_error.code)
    elif first_error is not None:
        related = declared_here(symbol)
        context.refuse(first_error.code, first_error.message, place, related, always=sure and not fitting)
    return join_all([option for _, option in fitting]) if fitting else UNKNOWN


def identical_part(context: Context, body: Body | None, fact: Fact, place: Node, owner: str, related: Related) -> Fact:
    """The part of a fact that has the declared body; UNKNOWN if there is none."""
    if body is None or fact is UNKNOWN:
        context.risk(ANY_ERROR)
        return UNKNOWN
    first_error = None
    found: Fact = UNKNOWN
    for option in options_of(fact):
        try:
            demand_identical(body, option.body or body, place, owner)
            found = option
        except AbstractError as error:
            first_error = first_error or error
    if first_error is not None:
        context.refuse(first_error.code, first_error.message, place, related, always=found is UNKNOWN)
    return found


def check_yoke_replacement(context: Context, item: Node) -> None:
    _, target, _, written = item.children
    symbol = context.resolve(target, "variable", WRITES)
    slot = context.slot(target)
    sure = not slot.standing & MAYBE_UNSET
    subject = slot.fact if symbol else UNKNOWN
    yoke, _ = check_transfer(context, context.term(written), subject, may_grow=not sure)
    if symbol is not None:
        fact = slot.fact
        if slot.standing != UNSET:
            # A reference formal counts as initialized, but its caller may have passed Ω.
            fact = context.impose(yoke, fact, written, f"`{target.text}`", sure)
        fact = only_body(slot.fact) if fact is UNKNOWN or not (sure or fact.body) else fact
        slot = context.flow.slots[target.text] = Slot(fact, yoke, context.slot(target).standing)
        context.notes.uses[target] = Use(symbol, WRITES, slot)
