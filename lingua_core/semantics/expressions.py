"""The denotations of data and transfer expressions: terms compiled to closures.

A data expression is a function of a state, and a transfer is a function of its subject.
"""

from __future__ import annotations

from typing import Any, assert_never, cast

from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.applications import apply, denote_application, evaluate_all, refuse
from lingua_core.semantics.bodies import record_body
from lingua_core.semantics.composites import MAX_LENGTH, Composite, Record, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.notation import (
    FF,
    STATE_ERROR,
    SUBJECT_ERROR,
    TT,
    Clause,
    let,
    otherwise,
    passes,
    raises,
    ruling,
    tested,
)
from lingua_core.semantics.numbers import read_number
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.quantifiers import denote_quantifier, denote_range
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.semantics.shortcuts import shortcut
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    MiscountedBuiltIn,
    Old,
    Quantifier,
    Range,
    TransferSubject,
    ValueTerm,
    WholeRecord,
)
from lingua_core.syntax.tree.expressions import ArrayLiteral, ListLiteral
from lingua_core.syntax.tree.forms import BUILT_INS, OLD
from lingua_core.syntax.tree.shapes import COMPARISONS

_TOKENS_OF_A_LONG_LITERAL = 40
_ALWAYS_BOOLEAN = COMPARISONS | {"and", "or", "not", "whole", "all-list", "all-array", "for-all", "exists"}


def denote(term: ValueTerm, scope: LexicalScope) -> Denotation:
    if isinstance(term, Call):
        return scope.leaf(term, scope)  # it may turn out to be a built-in, so the leaf shows it to the observer
    return scope.observer.term(term, scope, _denotation(term, scope))


def _denotation(term: ValueTerm, scope: LexicalScope) -> Denotation:
    match term:
        case Token() if term.text in scope.cells:
            cell = scope.cells[term.text]
            return lambda _: cell.value
        case Token() | Call() | Old():
            return scope.leaf(term, scope)
        case Constant():
            return _constant(term)
        case WholeRecord() if not scope.observer.watches_terms:
            return _record(term, scope)
        case Application() if _is_long_literal(term) and not scope.observer.watches_terms:
            return _long_literal(term, scope)
        case Application():
            parts = [denote(operand, scope) for operand in term.operands]
            general = denote_application(term, parts)
            return general if scope.observer.watches_terms else shortcut(term, parts, general, scope)
        case TransferSubject():
            return lambda subject: subject
        case Connective():
            return _connective(term, scope)
        case Choice():
            return _choice(term, scope)
        case Quantifier():
            return denote_quantifier(term, denote(term.subject, scope), denote(term.predicate, scope), scope)
        case Range():
            cell = BoundName()
            bounds = [denote(term.low, scope), denote(term.high, scope)]
            return denote_range(term, bounds, cell, denote(term.inner, scope.binding(term.name.text, cell)))
        case MiscountedBuiltIn():
            return _failing("wrong-parameter-count", miscounted(term), term)
        case _:
            assert_never(term)


def _failing(code: str, message: str, place: Node) -> Denotation:
    def fail(_: Any) -> None:
        raise AbstractError(code, message, place)

    return fail


CONSTANT = Clause(
    "constant",
    "Sde.[con].sta",
    "A number, a word, `true` or `false` gives itself, with its body.",
    ruling("§5.1.1"),
    (STATE_ERROR, raises("oversized.con", "overflow"), otherwise("(con, body.con)")),
)
WORD_TOO_LONG = f"this word is longer than {MAX_LENGTH:,}"


def literal_value(kind: str, text: str) -> Composite:
    if kind == "NUMBER":
        return read_number(text)
    return text[1:-1] if kind == "WORD" else kind == "true"


def _constant(term: Constant) -> Denotation:
    constant = literal_value(term.kind, term.text)
    if isinstance(constant, str) and len(constant) > MAX_LENGTH:
        return _failing("overflow", WORD_TOO_LONG, term)
    return lambda _: constant


SUBJECT = Clause(
    "value",
    "Stre.[value].com",
    "Gives the composite to which the transfer is applied.",
    ruling("§5.1.2"),
    (SUBJECT_ERROR, otherwise("com")),
)

MISCOUNTED = Clause(
    "built-in",
    "Sde.[ide(dae-1,…,dae-n)].sta",
    "A built-in that is given too few or too many operands evaluates none of them.",
    "An addition to the paper",
    (STATE_ERROR, raises("true", "wrong-parameter-count")),
)


def miscounted(term: MiscountedBuiltIn) -> str:
    given = len(term.operands)
    if term.text == OLD:
        return f"`old(x)` takes 1 argument, but this call gives {given}"
    form = BUILT_INS[term.text]
    return f"`{form.signature}` takes {plural(len(form.operands), 'argument')}, but this call gives {given}"


def _record(term: WholeRecord, scope: LexicalScope) -> Denotation:
    """A literal, at once. Its concrete form evaluates the last attribute first."""
    names = [name.text for name, _ in term.fields]
    backwards = [denote(value, scope) for _, value in reversed(term.fields)]

    def construct(state: Any) -> Record:
        attributes = dict(zip(names, reversed(evaluate_all(backwards, state)), strict=True))
        return Record(record_body({name: body_of(value) for name, value in attributes.items()}), attributes)

    return construct


def _is_long_literal(term: Application) -> bool:
    phrase = term.phrase
    return isinstance(phrase, ArrayLiteral | ListLiteral) and len(phrase.elements.children) > _TOKENS_OF_A_LONG_LITERAL


def _long_literal(outermost: Application, scope: LexicalScope) -> Denotation:
    """In a loop. A browser's stack overflows when closures that are nested a few thousand deep are freed."""
    is_array = isinstance(outermost.phrase, ArrayLiteral)
    links = [outermost]
    while len(links[-1].operands) == 2:
        links.append(cast(Application, links[-1].left if is_array else links[-1].right))
    innermost, *others = reversed(links)
    # In the order of the text, which is that of their evaluation.
    terms = [link.operands[-1] for link in reversed(links)] if is_array else [link.left for link in links]
    first, *rest = parts = [denote(term, scope) for term in terms]

    def array(state: Any) -> Composite:
        value = apply(innermost, first(state))
        for link, part in zip(others, rest, strict=True):
            value, element = evaluate_all([part], state, value)
            value = apply(link, value, element)
        return value

    def stack(state: Any) -> Composite:
        elements = evaluate_all(parts, state)
        value = apply(innermost, elements.pop())
        for link in others:
            value = apply(link, elements.pop(), value)
        return value

    return array if is_array else stack


def denote_test(term: ValueTerm, scope: LexicalScope, user: str) -> Denotation:
    """Of a term that must give a truth value."""
    denotation = denote(term, scope)
    if term.kind in _ALWAYS_BOOLEAN:
        return denotation

    def test(state: Any) -> Any:
        truth = denotation(state)
        if type(truth) is not bool:
            refuse("boolean", truth, term, user)
        return truth

    return test


def _connective_clause(word: str, decisive: bool) -> Clause:
    composite = TT if decisive else FF
    return Clause(
        word,
        f"Sde.[(dae-1 {word} dae-2)].sta",
        f"McCarthy's lazy `{word}`: if the left operand is `{str(decisive).lower()}`, the right one is not evaluated.",
        "§2.6; `boolean-expected` is a ruling",
        (
            STATE_ERROR,
            let("com-1 = Sde.[dae-1].sta"),
            passes("com-1 : Error", "com-1", 1),
            raises("not com-1 : BooComposite", "boolean-expected", after=1),
            tested(f"com-1 = {composite}", "com-1", decisive),
            let("com-2 = Sde.[dae-2].sta"),
            passes("com-2 : Error", "com-2", 2),
            raises("not com-2 : BooComposite", "boolean-expected", after=2),
            otherwise("com-2"),
        ),
    )


CONNECTIVES = {"and": _connective_clause("and", False), "or": _connective_clause("or", True)}


def _connective(term: Connective, scope: LexicalScope) -> Denotation:
    left = denote_test(term.left, scope, f"`{term.kind}`")
    right = denote_test(term.right, scope, f"`{term.kind}`")
    if term.kind == "and":
        return lambda state: left(state) and right(state)
    return lambda state: left(state) or right(state)


CHOICE = Clause(
    "if",
    "Sde.[if dae-1 then dae-2 else dae-3 fi].sta",
    "Evaluates one of two expressions, which may differ in body.",
    ruling("§5.1.1"),
    (
        STATE_ERROR,
        let("com-1 = Sde.[dae-1].sta"),
        passes("com-1 : Error", "com-1", 1),
        raises("not com-1 : BooComposite", "boolean-expected"),
        tested(f"com-1 = {TT}", "Sde.[dae-2].sta", True),
        otherwise("Sde.[dae-3].sta"),
    ),
)


def _choice(term: Choice, scope: LexicalScope) -> Denotation:
    condition = denote_test(term.condition, scope, "`if`")
    yes = denote(term.yes, scope)
    no = denote(term.no, scope)
    return lambda state: yes(state) if condition(state) else no(state)
