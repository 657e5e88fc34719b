"""Terms as one line of text: in the concrete syntax, or as colloquially as they can be written."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import assert_never

from lingua_core.syntax.tree import expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    ExpandedType,
    MiscountedBuiltIn,
    Old,
    Quantifier,
    Range,
    RecordType,
    SequenceType,
    SimpleType,
    TransferSubject,
    TypeTerm,
    ValueTerm,
    YokedType,
)
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import is_implication

AnyTerm = ValueTerm | TypeTerm

# The levels of precedence, loosest first.
_IMPLIES, _OR, _AND, _NOT, _COMPARISON, _GLUE, _SUM, _PRODUCT, _MINUS, _ATOM = range(10)
_LEVELS = {
    "or": _OR,
    "and": _AND,
    "not": _NOT,
    **dict.fromkeys(COMPARISONS, _COMPARISON),
    "glue": _GLUE,
    "+": _SUM,
    "-": _SUM,
    "*": _PRODUCT,
    "/": _PRODUCT,
}


def level_of(operand: Node, parent: Node) -> int:
    """The loosest level of operator that can stand in the place of this operand without parentheses."""
    if isinstance(parent, expressions.Chain):
        own = _LEVELS[parent.signs[0].kind]
        return own if operand is parent.operands[0] and own != _COMPARISON else own + 1
    if isinstance(parent, expressions.Implication) and operand is parent.premise:
        return _OR
    if isinstance(parent, expressions.ElementChange) and operand is parent.index:
        return _SUM
    if isinstance(parent, expressions.Negation):
        return _NOT
    if isinstance(parent, expressions.Minus | expressions.Selection):
        return _ATOM
    return _IMPLIES


@cache
def _around_operands(operation: str) -> list[str]:
    return FORMS[operation].around_operands("@")


class Concrete:
    """Spells terms in the concrete syntax."""

    _NO_ARGUMENTS = "empty-ap"

    def __init__(self) -> None:
        self._out: list[str] = []

    def spell(self, term: AnyTerm, sort: str, level: int = _IMPLIES) -> str:
        """A term of the sort "data", "transfer" or "type", for a place of this `level_of`."""
        self._out = []
        self._write(term, sort, level)
        return "".join(self._out)

    def _write(self, term: AnyTerm, sort: str, level: int = _IMPLIES) -> None:
        """Write a term where only operators of at least `level` can stand without parentheses."""
        match term:
            case Token() | TransferSubject() | SimpleType():
                self._out.append(term.text)
            case Constant():
                self._out.append(f"({term.text})" if level > _MINUS and term.text.startswith("-") else term.text)
            case Connective():
                self._operator(term, sort, level)
            case Application():
                if term.kind in _LEVELS:
                    self._operator(term, sort, level)
                elif sort == "transfer" and term.kind not in BUILT_INS:
                    self._about_a_subject(term, sort)
                else:
                    self._operation(term, sort)
            case Choice():
                self._fill(sort, "if ", term.condition, " then ", term.yes, " else ", term.no, " fi")
            case Quantifier():
                if _is_implied(term.subject):
                    self._fill(sort, f"all-{term.sort} ", term.predicate, " ee")
                else:
                    self._fill(sort, f"all-of-{term.sort} ", term.subject, " with ", term.predicate, " ee")
            case Range():
                opener = f"{term.kind} {term.name.text} from "
                self._fill(sort, opener, term.low, " to ", term.high, " with ", term.inner, " ee")
            case Call():
                self._call(term.callee.text, term.arguments, sort, self._NO_ARGUMENTS)
            case Old():
                self._fill(sort, "old(", term.operand, ")")
            case MiscountedBuiltIn():
                is_marked = any(token.kind == "empty-ap" for token in term.phrase.tokens()[2:3])
                self._call(term.text, term.operands, sort, self._NO_ARGUMENTS if is_marked else "")
            case SequenceType():
                self._fill(sort, f"{term.sort}-type ", term.element, " ee")
            case RecordType():
                self._fill(sort, f"record-type {term.text} as ", term.attribute_type, " ee")
            case ExpandedType():
                self._expansion(term)
            case YokedType():
                self._fill(sort, "replace-transfer-in ", term.base, " by ")
                self._fill("transfer", term.transfer, " ee")
            case _:
                assert_never(term)

    def _fill(self, sort: str, *parts: str | AnyTerm) -> None:
        for part in parts:
            if isinstance(part, str):
                self._out.append(part)
            else:
                self._write(part, sort)

    def _listed(self, opener: str, entries: Sequence[tuple[str, AnyTerm]], closer: str, sort: str) -> None:
        self._out.append(opener)
        for number, (label, term) in enumerate(entries):
            self._fill(sort, f", {label}" if number else label, term)
        self._out.append(closer)

    def _call(self, name: str, arguments: Sequence[ValueTerm], sort: str, if_none: str) -> None:
        if arguments:
            self._listed(f"{name}(", [("", argument) for argument in arguments], ")", sort)
        else:
            self._out.append(f"{name}({if_none})")

    def _operation(self, term: Application, sort: str) -> None:
        first, *pieces = [piece.replace("@", term.text) for piece in _around_operands(term.kind)]
        self._out.append(first)
        for operand, piece in zip(term.operands, pieces, strict=True):
            self._fill(sort, operand, piece)

    def _expansion(self, term: ExpandedType) -> None:
        self._fill("type", "expand-record-type ", term.record, f" at {term.text} by ", term.attribute_type, " ee")

    def _operator(self, term: Application | Connective, sort: str, level: int) -> None:
        own = _LEVELS[term.kind]
        enclosed = own < level or self._always_enclosed(term)
        if enclosed:
            self._out.append("(")
        if term.kind == "not":
            self._out.append("not ")
            self._write(term.left, sort, own)
        else:
            # Comparisons do not chain. The other operators group to the left.
            self._write(term.left, sort, own + 1 if own == _COMPARISON else own)
            self._out.append(f" {term.kind} ")
            self._write(term.right, sort, own + 1)
        if enclosed:
            self._out.append(")")

    def _always_enclosed(self, term: Node) -> bool:
        return term.kind != "glue"

    def _about_a_subject(self, term: Application, sort: str) -> None:
        implied = _is_implied(term.subject)
        if term.kind == "rec":
            self._write(term.subject, sort, _ATOM)
            self._out.append(f"record.{term.text}" if implied else f".({term.text})")
        elif term.kind == "arr":
            self._write(term.subject, sort, _ATOM)
            self._fill(sort, "array[" if implied else ".[", term.right, "]")
        elif implied:
            self._out.append(term.kind.removeprefix("is-"))
        else:
            self._fill(sort, f"{term.kind.removeprefix('is-')}(", term.subject, ")")


class Colloquial(Concrete):
    """Spells terms as people write them. It has `implies` only where its author wrote one."""

    _NO_ARGUMENTS = ""

    def spell(self, term: AnyTerm, sort: str, level: int = _IMPLIES) -> str:
        # Only the outermost replacement can become `with`: an inner one would be lifted, and mean more.
        if isinstance(term, YokedType):
            return f"{super().spell(term.base, sort)} with {super().spell(term.transfer, 'transfer')}"
        return super().spell(term, sort, level)

    def _always_enclosed(self, term: Node) -> bool:
        return False

    def _operator(self, term: Application | Connective, sort: str, level: int) -> None:
        if _is_minus(term) and level <= _MINUS:
            self._out.append("-")
            self._write(term.right, sort, _ATOM)
        elif isinstance(term.left, Application) and self._reads_as_implication(term):
            self._implication(term.left.subject, term.right, sort, level)
        else:
            super()._operator(term, sort, level)

    def _reads_as_implication(self, term: Application | Connective) -> bool:
        return is_implication(term)

    def _implication(self, premise: ValueTerm, conclusion: ValueTerm, sort: str, level: int) -> None:
        enclosed = level > _IMPLIES
        if enclosed:
            self._out.append("(")
        self._write(premise, sort, _OR)
        self._fill(sort, " implies ", conclusion)
        if enclosed:
            self._out.append(")")

    def _operation(self, term: Application, sort: str) -> None:
        kind = term.kind
        links, base = _spine(term) if kind in _SPINES else ([], term)
        if kind in ("arr", "rec"):
            self._about_a_subject(term, sort)
        elif kind == "push" and isinstance(base, Application) and base.kind == "list":
            self._listed("list [", [("", link.left) for link in (*links, base)], "]", sort)
        elif kind == "add-to-arr" and isinstance(base, Application) and base.kind == "array":
            self._listed("array [", [("", link.operands[-1]) for link in (base, *links[::-1])], "]", sort)
        elif kind == "add-to-arr" and len(links) > 1:
            self._fill(sort, "add-to-arr ", base)
            self._listed(" new [", [("", link.right) for link in links[::-1]], "] ee", sort)
        elif kind == "change-arr" and len(links) > 1:
            self._fill(sort, "change-arr ", base, " by ")
            for link in links[::-1]:
                self._write(link.right, sort, _SUM)
                self._fill(sort, " <= ", link.operands[-1], " ee" if link is term else ", ")
        elif kind in ("add-atr", "record") and isinstance(base, Application) and base.kind == "record":
            self._listed("record ", [(f"{pair.text} <= ", pair.left) for pair in (base, *links[::-1])], " ee", sort)
        else:
            super()._operation(term, sort)

    def _expansion(self, term: ExpandedType) -> None:
        pairs: list[tuple[str, TypeTerm]] = []
        base: TypeTerm = term
        while isinstance(base, ExpandedType):
            pairs.append((f"{base.text} as ", base.attribute_type))
            base = base.record
        if isinstance(base, RecordType):
            self._listed("record-type ", [(f"{base.text} as ", base.attribute_type), *pairs[::-1]], " ee", "type")
        else:
            super()._expansion(term)


class Folded(Colloquial):
    """Spells the concrete form of an implication, `((not p) or q)`, with `implies` too."""

    def _reads_as_implication(self, term: Application | Connective) -> bool:
        if term.kind != "or" or term.left.kind != "not":
            return False
        if isinstance(term.phrase, expressions.Chain):
            return isinstance(term.phrase.operands[0], expressions.Parentheses)
        return is_implication(term)


def _is_minus(term: Application | Connective) -> bool:
    """Whether a term is what `-x` means. `0 - 4` is not: `-4` is a literal."""
    if term.kind != "-" or term.left.kind != "NUMBER" or term.left.text != "0":
        return False
    return term.right.kind != "NUMBER" or term.right.text.startswith("-")


# The operand in which the concrete form of a literal nests the same operation again.
_SPINES = {"push": 1, "add-atr": 1, "add-to-arr": 0, "change-arr": 0}


def _spine(term: Application) -> tuple[list[Application], ValueTerm]:
    """A term and those of its own kind nested in it, outermost first; then the operand below them."""
    links: list[Application] = []
    below: ValueTerm = term
    while isinstance(below, Application) and below.kind == term.kind:
        links.append(below)
        below = below.operands[_SPINES[term.kind]]
    return links, below


def _is_implied(subject: ValueTerm) -> bool:
    return isinstance(subject, TransferSubject) and not subject.text


def colloquial(term: AnyTerm, sort: str) -> str:
    return Colloquial().spell(term, sort)
