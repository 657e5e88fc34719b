"""The denotations of type expressions, and of the transfer expressions in them."""

from __future__ import annotations

from collections.abc import Callable
from typing import assert_never

from lingua_core.semantics.bodies import SIMPLE_BODIES, record_body
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge
from lingua_core.semantics.state import State, find, look_up, read
from lingua_core.semantics.transfers import Transfer, Type
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import (
    ExpandedType,
    RecordType,
    SequenceType,
    SimpleType,
    TypeTerm,
    ValueTerm,
    WholeRecordType,
    YokedType,
)
from lingua_core.syntax.tree.terms import attribute_named, names_in, type_term_of
from lingua_core.syntax.tree.types import TypeExpression

TypeDenotation = Callable[[State], Type]
Transfers = Callable[[ValueTerm], Callable[[State], Transfer | None]]


def denote_transfer(term: ValueTerm) -> Callable[[State], Transfer]:
    names = names_in(term)
    if not names:
        constant = Transfer(term, {})
        return lambda _: constant
    return lambda state: Transfer(term, {name.text: read(state, name) for name in names})


def term_in(state: State, written: TypeExpression) -> TypeTerm:
    return type_term_of(written, lambda name: find(state, name.text) is not None)


def denote_written_type(written: TypeExpression) -> TypeDenotation:
    """It is compiled for the usual case, in which nothing binds an alias such as `integer`."""
    aliases: set[str] = set()

    def note_as_unbound(alias: Token) -> bool:
        aliases.add(alias.text)
        return False

    usual = denote_type(type_term_of(written, note_as_unbound))
    if not aliases:
        return usual

    def evaluate(state: State) -> Type:
        rebound = any(find(state, name) is not None for name in aliases)
        return (denote_type(term_in(state, written)) if rebound else usual)(state)

    return evaluate


def denote_type(term: TypeTerm, transfers: Transfers = denote_transfer) -> TypeDenotation:
    match term:
        case SimpleType():
            simple = Type(SIMPLE_BODIES[term.kind])
            return lambda _: simple
        case Token():
            return lambda state: look_up(state, term, "type").type
        case YokedType():
            base, transfer = denote_type(term.base, transfers), transfers(term.transfer)
            return lambda state: Type(base(state).body, transfer(state))
        case WholeRecordType():
            fields = [(name.text, denote_type(inner, transfers)) for name, inner in term.fields]
            return lambda state: Type(record_body({name: inner(state).body for name, inner in fields}))
        case SequenceType():
            return _constructed(term, [denote_type(term.element, transfers)])
        case RecordType():
            return _constructed(term, [denote_type(term.attribute_type, transfers)])
        case ExpandedType():
            return _constructed(term, [denote_type(part, transfers) for part in (term.record, term.attribute_type)])
        case _:
            assert_never(term)


def _constructed(term: SequenceType | RecordType | ExpandedType, parts: list[TypeDenotation]) -> TypeDenotation:
    rule, attribute = TYPE_RULES[term.kind], attribute_named(term)

    def construct(state: State) -> Type:
        types = [part(state) for part in parts]
        try:
            body = rule(*[part.body for part in types], *attribute)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise
        assert body is not None
        charge(len(body.attributes) >> 3)
        return Type(body, types[0].yoke if isinstance(term, ExpandedType) else None)

    return construct
