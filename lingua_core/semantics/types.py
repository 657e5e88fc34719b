"""The denotations of type expressions (§3.6), and of the transfer expressions in them."""

from __future__ import annotations

from collections.abc import Callable
from typing import assert_never

from lingua_core.semantics.bodies import SIMPLE_BODIES, in_paper_notation, record_body
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.meter import ELEMENTS_PER_STEP, charge
from lingua_core.semantics.notation import STATE_ERROR, SUBJECT_ERROR, Clause, let, otherwise, passes, raises, ruling
from lingua_core.semantics.observer import NOBODY, Observer
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.semantics.state import CALLEE, State, denote_variable, find, look_up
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
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.terms import attribute_named, type_term_of
from lingua_core.syntax.tree.types import RecordExpansion, TypeExpression

TypeDenotation = Callable[[State], Type]

TRANSFER_EXPRESSION = Clause(
    "transfer",
    "Stre.[tre].sta",
    "Makes a transfer. The variables `ide-1` to `ide-n` that it names are read once, now.",
    "§3.3; that a name is read once is a ruling",
    (
        STATE_ERROR,
        let("com-i = Sde.[ide-i].sta for i = 1;n"),
        passes("com-i : Error", "com-i for i = 1;n"),
        otherwise("Stre.[tre], with fixed.ide-i = com-i"),
    ),
)
NAME_IN_A_TRANSFER = Clause(
    "variable",
    "Stre.[ide].com",
    "In a transfer, a name gives what it stood for when the transfer was made, or the number of the range around it.",
    ruling("§5.2.5"),
    (SUBJECT_ERROR, otherwise("fixed.ide")),
)


def denote_transfer(term: ValueTerm, observer: Observer = NOBODY) -> Callable[[State], Transfer]:
    names = free_names(term)
    if not names:
        constant = Transfer(term, {})
        return observer.transfer(term, lambda _: constant)
    scope = LexicalScope("data", lambda name, _: denote_variable(name), observer)
    readers = [(name.text, denote(name, scope)) for name in names]
    return observer.transfer(term, lambda state: Transfer(term, {text: reader(state) for text, reader in readers}))


def term_in(state: State, written: TypeExpression) -> TypeTerm:
    return type_term_of(written, lambda name: find(state, name.text) is not None)


class WrittenType:
    """A type expression of the text. It is compiled for the usual case, in which nothing binds `integer`."""

    last: Type  # what it gave when it was last evaluated

    def __init__(self, written: TypeExpression, observer: Observer) -> None:
        self._written = written
        self._observer = observer
        self._aliases: set[str] = set()
        self._usual = denote_type(type_term_of(written, self._note_alias), observer)
        self._names: set[str] | None = None
        self._costs_steps = False

    def _note_alias(self, alias: Token) -> bool:
        self._aliases.add(alias.text)
        return False

    def evaluate(self, state: State) -> Type:
        denotation = self._usual
        for alias in self._aliases:
            if find(state, alias) is not None:
                denotation = denote_type(term_in(state, self._written), self._observer)
        self.last = denotation(state)
        return self.last

    def is_fixed_in(self, state: State) -> bool:
        """Whether it would give `last` again, at no cost, at this place in each call of the same procedure."""
        if CALLEE not in state or self._observer.watches_terms:
            return False
        if self._names is None:
            self._names = {name.text for name in free_names(self._written)}
            self._costs_steps = any(isinstance(node, RecordExpansion) for node in self._written.walk())
        return not self._costs_steps and state.keys().isdisjoint(self._names)


def _simple_clause(kind: str) -> Clause:
    lines = (STATE_ERROR, otherwise(f"({in_paper_notation(SIMPLE_BODIES[kind])}, TT)"))
    return Clause(kind, f"Ste.[{kind}].sta", f"The type of every {kind}.", ruling("§5.1.3"), lines)


def _enclosing_clause(word: str, phrase: str, meaning: str, source: str, body: str) -> Clause:
    lines = (
        STATE_ERROR,
        let("typ = Ste.[tex].sta"),
        passes("typ : Error", "typ"),
        let("(bod, tra) = typ"),
        otherwise(f"({body}, TT)"),
    )
    return Clause(word, f"Ste.[{word} {phrase} ee].sta", f"{meaning} The inner type's yoke is dropped.", source, lines)


TYPE_NAME = Clause(
    "type-constant",
    "Ste.[ide].sta",
    "A name gives the type that `set` bound to it.",
    ruling("§4.3"),
    (
        STATE_ERROR,
        raises("find.ide.sta = ?", "identifier-not-declared"),
        raises("not find.ide.sta : Type", "type-expected"),
        otherwise("find.ide.sta"),
    ),
)
TYPES = {
    **{kind: _simple_clause(kind) for kind in SIMPLE_BODIES},
    "list-type": _enclosing_clause("list-type", "tex", "The type of lists.", ruling("§5.1.3"), "('L', bod)"),
    "array-type": _enclosing_clause("array-type", "tex", "The type of arrays.", ruling("§5.1.3"), "('A', bod)"),
    "record-type": _enclosing_clause(
        "record-type",
        "ide as tex",
        "The type of records with one attribute.",
        "§3.6; that only the body is kept is a ruling",
        "('R', [ide/bod])",
    ),
    "expand-record-type": Clause(
        "expand-record-type",
        "Ste.[expand-record-type tex-1 at ide by tex-2 ee].sta",
        "Adds an attribute to a record type, and keeps that type's yoke.",
        ruling("§3.6"),
        (
            STATE_ERROR,
            let("typ-i = Ste.[tex-i].sta for i = 1,2"),
            passes("typ-i : Error", "typ-i for i = 1,2"),
            let("(bod-i, tra-i) = typ-i for i = 1,2"),
            raises("sort.bod-1 ≠ 'R'", "record-expected"),
            raises("inner.bod-1.ide ≠ ?", "attribute-not-free"),
            otherwise("(('R', inner.bod-1[ide/bod-2]), tra-1)"),
        ),
    ),
    "replace-transfer-in": Clause(
        "replace-transfer-in",
        "Ste.[replace-transfer-in tex by tre ee].sta",
        "Gives a type another yoke. It is the concrete form of `with`.",
        ruling("§3.6"),
        (
            STATE_ERROR,
            let("typ = Ste.[tex].sta"),
            passes("typ : Error", "typ", "Ste"),
            let("tra = Stre.[tre].sta"),
            passes("tra : Error", "tra", "Stre"),
            let("(bod, tra-f) = typ"),
            otherwise("(bod, tra)"),
        ),
    ),
}


def denote_type(term: TypeTerm, observer: Observer = NOBODY, postponed: tuple[ValueTerm, ...] = ()) -> TypeDenotation:
    """The `postponed` yokes are not evaluated: they count as TT."""
    return observer.type_term(term, _denotation(term, observer, postponed))


def _denotation(term: TypeTerm, observer: Observer, postponed: tuple[ValueTerm, ...]) -> TypeDenotation:
    match term:
        case SimpleType():
            simple = Type(SIMPLE_BODIES[term.kind])
            return lambda _: simple
        case Token():
            return lambda state: look_up(state, term, "type").type
        case YokedType():
            base = denote_type(term.base, observer, postponed)
            if term.transfer in postponed:
                return lambda state: Type(base(state).body)
            transfer = denote_transfer(term.transfer, observer)
            return lambda state: Type(base(state).body, transfer(state))
        case WholeRecordType() if not observer.watches_terms:
            fields = [(name.text, denote_type(inner, observer, postponed)) for name, inner in term.fields]
            return lambda state: Type(record_body({name: inner(state).body for name, inner in fields}))
        case SequenceType():
            return _constructed(term, [denote_type(term.element, observer, postponed)])
        case RecordType():
            return _constructed(term, [denote_type(term.attribute_type, observer, postponed)])
        case ExpandedType():
            parts = [denote_type(part, observer, postponed) for part in (term.record, term.attribute_type)]
            return _constructed(term, parts)
        case _:
            assert_never(term)


def _constructed(term: SequenceType | RecordType | ExpandedType, parts: list[TypeDenotation]) -> TypeDenotation:
    rule = TYPE_RULES[term.kind]
    attribute = attribute_named(term)

    def construct(state: State) -> Type:
        types = [part(state) for part in parts]
        try:
            body = rule(*[part.body for part in types], *attribute)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise
        assert body is not None
        charge(len(body.attributes) // ELEMENTS_PER_STEP)
        return Type(body, types[0].yoke if isinstance(term, ExpandedType) else None)

    return construct
