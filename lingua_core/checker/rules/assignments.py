"""How a variable takes a value or a new yoke (§4.2), and how a body is held against a declared one."""

from __future__ import annotations

from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import (
    UNKNOWN,
    Either,
    Fact,
    RecordFact,
    all_doubtful,
    anything,
    join,
    only_body,
    options_of,
)
from lingua_core.checker.intervals.fitting import Fit, fit
from lingua_core.checker.intervals.flow import UNSET, Initialization, Slot
from lingua_core.checker.intervals.yokes import NO_ORIGIN, ValueOrigin, errors_of_testing, satisfying
from lingua_core.checker.notes import WRITES, Use
from lingua_core.checker.rules.context import BodyContext, Related, declared_here, either_of
from lingua_core.checker.rules.dead_code import remember_body
from lingua_core.checker.rules.types import check_transfer
from lingua_core.checker.symbols import Symbol
from lingua_core.semantics.bodies import Body, coherent, record_body
from lingua_core.semantics.parameters import demand_identical
from lingua_core.semantics.transfers import demand_coherence
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, Call, ValueTerm
from lingua_core.syntax.tree.items import Assignment, PartAssignment, YokeReplacement
from lingua_core.syntax.tree.terms import assigned_term, transfer_term_of


def check_assignment(context: BodyContext, item: Assignment | PartAssignment) -> None:
    target = item.target
    place = item.value
    terms = context.check.terms
    term = terms.get(item)
    if term is None:
        term = terms[item] = assigned_term(item, context.scope.is_routine)
    symbol = context.scope.variables.get(target.text) or context.resolve(target, "variable", WRITES)
    fact = context.value(term)
    if symbol is not None:
        slot = context.slot(target)
        context.notes.expected[place] = slot.fact if isinstance(item, Assignment) else _part(slot.fact, term)
        if slot.yoke is not None or fact.body is None or fact.body is not slot.fact.body:
            fact = accept(context, symbol, fact, place, origin_of(context, term, target))
        store(context, symbol, target, slot, fact, slot.initialization.after_store())


def _part(whole: Fact, change: ValueTerm) -> Fact:
    """Any value of the part that an assignment replaces."""
    body = whole.body
    while body is not None and isinstance(change, Application) and isinstance(change.phrase, PartAssignment):
        if change.attribute is not None:
            body = body.attributes.get(change.text)
        else:
            body = body.element if body.kind == "array" else None
        change = change.operands[-1]
    return anything(body)


def origin_of(context: BodyContext, term: ValueTerm, target: Token | None = None) -> ValueOrigin:
    """The yoke that a term's value, or the record that it was made from, is known to satisfy."""
    changed = []
    while isinstance(term, Application) and term.kind == "change-rec":
        changed.append(term.text)
        term = term.subject
    if isinstance(term, Token):
        return ValueOrigin(context.slot(term).yoke, tuple(changed), target is not None and term.text == target.text)
    use = context.notes.uses.get(term.phrase.callee) if isinstance(term, Call) else None
    return ValueOrigin(use.symbol.summary.result_type.yoke, tuple(changed)) if use and use.symbol.summary else NO_ORIGIN


def accept(
    context: BodyContext, symbol: Symbol, fact: Fact, place: Node, origin: ValueOrigin, sure: bool = True
) -> Fact:
    """What a variable holds after it is given `fact`, if that goes well."""
    slot = context.slot(symbol.name)
    owner = f"`{symbol.name.text}`"
    old = slot.fact
    if old is UNKNOWN or fact is UNKNOWN:
        context.risk(ANY_ERROR)
        context.impose(slot.yoke, UNKNOWN, place, owner)
        return _after_any_value(slot)
    if old.body is None or old.body is not fact.body:
        found = fit(demand_coherence, [old, fact], place, owner)
        _judge(context, found, place, declared_here(symbol), sure)
        if not found.cases:
            _note_the_error_of_a_run(context, slot, fact, place)
            return _after_an_incoherent_value(slot, fact)
        for before, after in (case.operands for case in found.cases):
            assert before.body is not None and after.body is not None
            context.notes.related_bodies.add((before.body.shape, after.body.shape))
        fact = found.joined([case.operands[1] for case in found.cases])
    return context.impose(slot.yoke, fact, place, owner, origin, sure)


def _note_the_error_of_a_run(context: BodyContext, slot: Slot, fact: Fact, place: Node) -> None:
    """§4.2 applies the yoke before it tests coherence, so a handler of `no-coherence` may never fire."""
    errors, sure = errors_of_testing(slot.yoke, fact)
    if errors:
        verb = "raises" if sure else "may raise"
        context.add_note(place, f"a run {verb} {either_of(sorted(errors))} here, as it applies the yoke first (§4.2)")


def _after_an_incoherent_value(slot: Slot, refused: Fact) -> Fact:
    """A record is taken to have the attributes that were meant, so that later faults are found, and no echoes."""
    old = slot.fact
    if not all(isinstance(option, RecordFact) for option in options_of(old)):
        return _after_any_value(slot)
    if not any(isinstance(option, RecordFact) for option in options_of(refused)):
        return only_body(old)
    if isinstance(old, RecordFact) and isinstance(refused, RecordFact):
        meant = record_body(
            {name: old.body.attributes.get(name, body) for name, body in refused.body.attributes.items()}
        )
        if coherent(old.body, meant):
            return anything(meant)
    return all_doubtful(only_body(join(old, refused)))


def _after_any_value(slot: Slot) -> Fact:
    """Only a record can change its body, so any other is still known."""
    return UNKNOWN if isinstance(slot.fact, RecordFact | Either) else satisfying(slot.yoke, anything(slot.fact.body))


def store(
    context: BodyContext, symbol: Symbol, name: Token, old: Slot, fact: Fact, initialization: Initialization
) -> None:
    if context.error_flow.awaited and context.flow.live and old.fact.body is not fact.body:
        remember_body(context, name.text, old.fact)  # a handler that nothing reaches might have met it
    flow = context.flow
    slot = Slot(fact, old.yoke, initialization)
    flow.slots = flow.slots.with_entry(name.text, slot)
    context.notes.uses[name] = tuple.__new__(Use, (symbol, WRITES, slot))
    context.stores = context.last_store[name.text] = context.stores + 1


def _judge(context: BodyContext, found: Fit, place: Node, related: Related, sure: bool = True) -> None:
    if found.error is not None and found.at_fault:
        context.refuse(found.error.code, found.error.message, place, related, always=sure and not found.cases)
    elif found.error is not None:
        context.risk(ANY_ERROR)


def identical_part(
    context: BodyContext, body: Body | None, fact: Fact, place: Node, owner: str, related: Related
) -> Fact | None:
    """The part of a fact that has the declared body; None if it is sure to have another."""
    if body is None or fact is UNKNOWN:
        context.risk(ANY_ERROR)
        return anything(body)
    if fact.body is body:
        return fact
    found = fit(lambda other: demand_identical(body, other, place, owner), [fact])
    _judge(context, found, place, related)
    return found.cases[0].operands[0] if found.cases else None


def check_yoke_replacement(context: BodyContext, item: YokeReplacement) -> None:
    target = item.target
    terms = context.check.terms
    if item not in terms:
        terms[item] = transfer_term_of(item.transfer)
    symbol = context.resolve(target, "variable", WRITES)
    findings = context.notes.findings
    mark = context.notes.mark()
    yoke, _ = check_transfer(context, terms[item], context.slot(target).fact if symbol else UNKNOWN)
    if symbol is not None:
        slot = context.slot(target)
        fact = slot.fact
        if slot.initialization != UNSET:
            # A reference formal counts as initialized, but its caller may have passed Ω.
            sure = not slot.initialization.may_lack_value
            fact = context.impose(yoke, fact, item.transfer, f"`{target.text}`", ValueOrigin(slot.yoke), sure)
            fact = fact if sure or slot.fact.body else only_body(slot.fact)
            if (new := findings[mark.findings :]) and new[-1].severity == "error":
                # The value that is there fails, so it is no news that one with other attributes would not.
                findings[mark.findings :] = [
                    each for each in new if each.severity == "error" or each.code != new[-1].code
                ]
        slot = Slot(fact, yoke, slot.initialization)
        context.flow.put(target.text, slot)
        context.notes.uses[target] = Use(symbol, WRITES, slot)
