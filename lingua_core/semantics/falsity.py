"""Why a condition is false: the part that is to blame, the rounds of the ranges around it, and the values in it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.composites import show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.meter import charge
from lingua_core.semantics.quantifiers import whole_numbers
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, Choice, Connective, Constant, Old, Range, ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import conjuncts_of, is_implication

_ARITHMETIC = ("+", "-", "*", "/")
_MOST_VALUES_SHOWN = 4
_ROOM_FOR_A_VALUE = 40


class FalsePart(NamedTuple):
    """A part of a condition, the scope in which it is false, and the names of the `for-all`s around it."""

    term: ValueTerm
    scope: LexicalScope
    indexes: tuple[str, ...] = ()


def why_false(condition: ValueTerm, scope: LexicalScope, argument: Any) -> str:
    """In words. It evaluates the parts again, on the state or the subject for which the whole was false."""
    part = FalsePart(condition, scope)
    while (inner := _narrowed(part, argument)) is not None:
        part = inner
    values = ", ".join(_values(part, argument))
    if part.term is condition:
        return values
    reason = f"`{spelt(part.term, scope.sort)}` is false"
    if part.indexes:
        reason += " for " + " and ".join(f"{name} = {show(part.scope.cells[name].value)}" for name in part.indexes)
    return f"{reason}, where {values}" if values else reason


def spelt(term: ValueTerm, sort: str = "data") -> str:
    return shorten(colloquial(term, sort))


def _narrowed(part: FalsePart, argument: Any) -> FalsePart | None:
    term, scope, indexes = part
    if isinstance(term, Connective) and term.kind == "and":
        for conjunct in conjuncts_of(term):
            if denote(conjunct, scope)(argument) is False:
                return part._replace(term=conjunct)
    if isinstance(term, Connective) and is_implication(term):
        return part._replace(term=term.right)
    if isinstance(term, Choice):
        return part._replace(term=term.yes if denote(term.condition, scope)(argument) else term.no)
    if isinstance(term, Range) and term.kind == "for-all":
        name = term.name.text
        cell = BoundName()
        inner_scope = scope.binding(name, cell)
        inner = denote(term.inner, inner_scope)
        for cell.value in whole_numbers(denote(term.low, scope)(argument), denote(term.high, scope)(argument)):
            charge(1)
            if inner(argument) is False:
                return FalsePart(term.inner, inner_scope, (*[outer for outer in indexes if outer != name], name))
    return None


def _values(part: FalsePart, argument: Any) -> list[str]:
    """The sides of a comparison that a reader cannot work out, then the names that are read."""
    term = part.term
    sides = term.operands if isinstance(term, Application) and term.kind in COMPARISONS else ()
    shown: dict[str, str] = {}
    for each in [*filter(_is_opaque, sides), *_reads(term)]:
        text = spelt(each, part.scope.sort)
        if text in shown or text in part.indexes or len(shown) == _MOST_VALUES_SHOWN:
            continue
        with suppress(AbstractError):  # a name that laziness skipped may have no value
            value = show(denote(each, part.scope)(argument), _ROOM_FOR_A_VALUE)
            if value != text:
                shown[text] = f"{text} is {value}" if isinstance(each, Token | Old) else f"`{text}` is {value}"
    return list(shown.values())


def _is_opaque(term: ValueTerm) -> bool:
    return any(not isinstance(node, Token | Constant | Old) and node.kind not in _ARITHMETIC for node in term.walk())


def _reads(term: ValueTerm) -> list[Token | Old]:
    olds: dict[Node, Old] = {node.operand: node for node in term.walk() if isinstance(node, Old)}
    return [olds.get(name, name) for name in free_names(term)]
