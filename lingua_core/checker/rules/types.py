"""Type and transfer expressions: their bodies, yokes that cannot work, and yokes that get lost."""

from __future__ import annotations

from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, anything, only_body, options_of
from lingua_core.checker.ranges.flow import UNKNOWN_YOKE, Yoke
from lingua_core.checker.ranges.yokes import Inspection, spell_yoke
from lingua_core.checker.rules.context import Context
from lingua_core.checker.symbols import UNKNOWN_TYPE, KnownType
from lingua_core.semantics.bodies import SIMPLE_BODIES
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import TYPE_ALIASES
from lingua_core.syntax.tree.terms import Term, attribute_named, names_in, type_term_of


def check_type(context: Context, written: Node) -> KnownType:
    terms = context.setting.terms
    if written not in terms:
        terms[written] = type_term_of(written)
    return _type_of(context, terms[written])


def _type_of(context: Context, term: Node) -> KnownType:
    if term.kind in SIMPLE_BODIES:
        known = KnownType(SIMPLE_BODIES[term.kind])
    elif not isinstance(term, Term):
        known = _named(context, term)
    elif term.kind == "replace-transfer-in":
        base = _type_of(context, term.children[0])
        if term.phrase.kind != "replaced_transfer":
            _warn_dropped(context, base, term.children[0], "a new yoke replaces it")
        known = KnownType(base.body, *check_transfer(context, term.children[1], anything(base.body)))
    else:
        known = _constructed(context, term)
    context.notes.types[term] = known
    return known


def _named(context: Context, name: Node) -> KnownType:
    if name.text in TYPE_ALIASES and context.scope.find(name.text) is None:
        return KnownType(SIMPLE_BODIES[TYPE_ALIASES[name.text]])
    symbol = context.resolve(name, "type")
    return UNKNOWN_TYPE if symbol is None else symbol.type


def _constructed(context: Context, term: Term) -> KnownType:
    parts = [_type_of(context, part) for part in term.children]
    role = "an attribute" if term.text else "an element"
    _warn_dropped(context, parts[-1], term.children[-1], f"the type of {role} gives only its body")
    try:
        body = TYPE_RULES[term.kind](*[part.body for part in parts], *attribute_named(term))
    except AbstractError as error:
        context.wrong_body(error, term, always=True)
        return UNKNOWN_TYPE
    return KnownType(body, parts[0].yoke if term.kind == "expand-record-type" else None)


def _warn_dropped(context: Context, known: KnownType, place: Node, reason: str) -> None:
    yoke = known.yoke
    if yoke is not None and yoke.term is not None and yoke.term.kind != "true":
        owner = f" of `{place.text}`" if place.kind == "NAME" else ""
        message = f"the yoke `{spell_yoke(yoke)}`{owner} is not enforced here: {reason}"
        context.report("yoke-dropped", message, place, "warning", ((yoke.term, "this yoke is dropped"),))


def check_transfer(context: Context, term: Node, subject: Fact, *, may_grow: bool = True) -> tuple[Yoke, Fact | None]:
    """Evaluate a transfer expression as a yoke on `subject`'s body; also returns the values that it allows.

    While `may_grow`, a record could still gain an attribute that the yoke names.
    """
    yoke = Yoke(term, tuple({name.text: context.value(name) for name in names_in(term)}.items()))
    inspections = [Inspection(yoke, option, context.facts) for option in options_of(only_body(subject))]
    passing = [inspection.outcome(term)[0] for inspection in inspections]
    always = all(inspection.misfits for inspection in inspections)
    misfits = next((inspection.misfits for inspection in inspections if inspection.misfits), [])
    broken, seen = False, set()
    for error, could_grow in misfits:
        place = error.node or term
        if place.start in seen:
            continue
        seen.add(place.start)
        if could_grow and may_grow:
            context.report(error.code, error.message, place, "warning")
        else:
            context.refuse(error.code, f"this yoke cannot work: {error.message}", place, always=always)
            broken = True
    if not misfits and not any(passing) and subject is not UNKNOWN and context.flow.live:
        context.report("yoke-unsatisfiable", f"no value satisfies `{spell_yoke(yoke)}`", term, "warning")
    if broken or UNKNOWN in dict(yoke.captured).values():
        context.risk(ANY_ERROR)
        return UNKNOWN_YOKE, None
    return yoke, None if misfits else passing[0]
