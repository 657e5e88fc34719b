"""Type and transfer expressions: their bodies, and yokes that cannot work."""

from __future__ import annotations

from typing import assert_never

from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, RecordFact, anything, only_body, options_of
from lingua_core.checker.intervals.flow import SET, UNKNOWN_YOKE, Slot, Yoke
from lingua_core.checker.intervals.yokes import Misfit, YokeInspection, spell_yoke
from lingua_core.checker.notes import DECLARES, READS, Use
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.damage import silenced
from lingua_core.checker.rules.dropped_yokes import Dropped, dropped, warn_unless_restated
from lingua_core.checker.symbols import UNKNOWN_TYPE, KnownType, range_symbol
from lingua_core.semantics.bodies import SIMPLE_BODIES, record_body
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    ExpandedType,
    Range,
    RecordType,
    SequenceType,
    SimpleType,
    TypeTerm,
    ValueTerm,
    WholeRecordType,
    YokedType,
)
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.terms import attribute_named, type_term_of
from lingua_core.syntax.tree.types import TransferReplacement, TypeExpression

_SIMPLE_TYPES = {kind: KnownType(body) for kind, body in SIMPLE_BODIES.items()}


def type_term(context: BodyContext, written: TypeExpression) -> TypeTerm:
    term: TypeTerm | None = context.check.terms.get(written)
    if term is None:
        term = context.check.terms[written] = type_term_of(written, context.scope.is_bound)
    return term


def check_type(context: BodyContext, written: TypeExpression) -> KnownType:
    lost: list[Dropped] = []
    known = _type_of(context, type_term(context, written), (), lost)
    if lost:
        warn_unless_restated(context, lost, known)
    return known


def check_declared_type(context: BodyContext, written: TypeExpression, item: Node) -> KnownType:
    """The type that an item declares, which is not trusted if the item is damaged."""
    if not context.is_damaged(item):
        return check_type(context, written)
    with silenced(context):
        check_type(context, written)
    return UNKNOWN_TYPE


def _type_of(context: BodyContext, term: TypeTerm, path: tuple[str | None, ...], lost: list[Dropped]) -> KnownType:
    """`path` leads from the whole type to this part, by attributes and, for None, elements."""
    match term:
        case SimpleType():
            known = _SIMPLE_TYPES[term.kind]
        case Token():
            symbol = context.resolve(term, "type")
            known = UNKNOWN_TYPE if symbol is None else symbol.type
        case YokedType():
            # Whoever writes `replace-transfer-in` means to drop what was there.
            within = [] if isinstance(term.phrase, TransferReplacement) else lost
            base = _type_of(context, term.base, path, within)
            if base.yoke is not None:
                within += dropped(base, term.base, path, "a new yoke replaces it")
            known = KnownType(base.body, *check_transfer(context, term.transfer, anything(base.body)))
        case WholeRecordType():
            known = _record(
                context, term, [_part(context, each, (*path, name.text), lost) for name, each in term.fields]
            )
        case SequenceType():
            known = _constructed(context, term, [_part(context, term.element, (*path, None), lost)])
        case RecordType():
            known = _constructed(context, term, [_part(context, term.attribute_type, (*path, term.text), lost)])
        case ExpandedType():
            record = _type_of(context, term.record, path, lost)
            known = _constructed(context, term, [record, _part(context, term.attribute_type, (*path, term.text), lost)])
            known = known if known.body is None else KnownType(known.body, record.yoke)
        case _:
            assert_never(term)
    context.notes.types[term] = known
    return known


def _part(context: BodyContext, term: TypeTerm, path: tuple[str | None, ...], lost: list[Dropped]) -> KnownType:
    known = _type_of(context, term, path, lost)
    if known.yoke is not None:
        role = "an element" if path[-1] is None else "an attribute"
        lost += dropped(known, term, path, f"the type of {role} gives only its body")
    return known


def _constructed(
    context: BodyContext, term: SequenceType | RecordType | ExpandedType, parts: list[KnownType]
) -> KnownType:
    try:
        body = TYPE_RULES[term.kind](*[part.body for part in parts], *attribute_named(term))
    except AbstractError as error:
        context.wrong_body(error, term, always=True)
        return UNKNOWN_TYPE
    return UNKNOWN_TYPE if body is None else KnownType(body)


def _record(context: BodyContext, term: WholeRecordType, parts: list[KnownType]) -> KnownType:
    """In one step, as a body for each attribute on the way would take quadratic time."""
    bodies = {name.text: part.body for (name, _), part in zip(term.fields, parts, strict=True) if part.body}
    known = KnownType(record_body(bodies)) if len(bodies) == len(parts) else UNKNOWN_TYPE
    steps: list[TypeTerm] = [term]
    while isinstance(step := steps[-1], ExpandedType) and len(steps) < len(parts):
        steps.append(step.record)
    context.notes.types.update(dict.fromkeys(reversed(steps), known))
    return known


def check_transfer(context: BodyContext, term: ValueTerm, subject: Fact) -> tuple[Yoke, Fact | None]:
    """Evaluate a transfer expression as a yoke on `subject`'s body; also returns the values that it allows."""
    captured = {name.text: context.value(name) for name in free_names(term)}
    yoke = Yoke(term, tuple(captured.items()))
    subjects = options_of(only_body(subject))
    inspections = [YokeInspection(yoke, option, context.facts, thorough=True) for option in subjects]
    passing = [inspection.outcome([term])[0] for inspection in inspections]
    for inner in inspections[0].ranges:
        _note_the_bound_name(context, inner)
    misfits = [inspection.misfits for inspection in inspections if inspection.misfits]
    broken = False
    if misfits:
        broken = _report_misfits(context, yoke, subjects, misfits[0], always=len(misfits) == len(subjects))
    elif not any(passing) and subject is not UNKNOWN and context.flow.live:
        context.report("yoke-unsatisfiable", f"no value satisfies `{spell_yoke(yoke)}`", term, "warning")
    if broken or UNKNOWN in captured.values():
        context.risk(ANY_ERROR)
        return UNKNOWN_YOKE, None
    return yoke, None if misfits else passing[0]


def _note_the_bound_name(context: BodyContext, term: Range) -> None:
    """Of a range in a transfer, whose facts have just been noted."""
    symbol = range_symbol(term)
    context.notes.uses[term.name] = Use(symbol, DECLARES, Slot(context.facts[term.name], None, SET))
    for name in free_names(term.inner):
        if name.text == term.name.text:
            context.notes.uses[name] = Use(symbol, READS, Slot(context.facts[name], None, SET))


def _report_misfits(
    context: BodyContext, yoke: Yoke, subjects: tuple[Fact, ...], misfits: list[Misfit], always: bool
) -> bool:
    """Returns whether the yoke cannot work. That of a record may, for a value with other attributes."""
    assert yoke.term is not None
    records = [subject for subject in subjects if isinstance(subject, RecordFact)]
    could_work = any(YokeInspection(yoke, record, None, thorough=False).outcome([yoke.term])[0] for record in records)
    broken = False
    seen = set()
    for error, operation, curable in misfits:
        place = error.place_in(operation)
        if place.start in seen:
            continue
        seen.add(place.start)
        if not (curable or could_work):
            context.refuse(error.code, f"this yoke cannot work: {error.message}", place, (), always, operation)
            broken = True
        elif always or not context.flow.doubtful:
            context.report(error.code, error.message, place, "warning", term=operation)
    return broken
