"""Terms as one line of text: in the concrete syntax, or as colloquially as they can be written."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import assert_never

from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    ExpandedType,
    MiscountedBuiltIn,
    Quantifier,
    RecordType,
    SequenceType,
    SimpleType,
    Subject,
    TypeTerm,
    ValueTerm,
    YokedType,
)
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS
from lingua_core.syntax.tree.shapes import COMPARISONS

AnyTerm = ValueTerm | TypeTerm

_NOT, _GLUE, _SUM, _MINUS, _ATOM = 3, 5, 6, 8, 9
_LEVELS = {"or": 1, "and": 2, **dict.fromkeys(COMPARISONS, 4), "glue": _GLUE, "+": _SUM, "-": _SUM, "*": 7, "/": 7}


@cache
def _around_operands(operation: str) -> list[str]:
    return FORMS[operation].around_operands("@")


class Concrete:
    def __init__(self) -> None:
        self._out: list[str] = []

    def spell(self, term: AnyTerm, sort: str, as_operand: bool = False) -> str:
        """A term of the sort "data", "transfer" or "type"."""
        self._out = []
        self._write(term, sort, _ATOM if as_operand else 0)
        return "".join(self._out)

    def _write(self, term: AnyTerm, sort: str, level: int = 0) -> None:
        """Write a term where only operators of at least `level` can stand without parentheses."""
        match term:
            case Token() | Subject() | SimpleType():
                self._out.append(term.text)
            case Constant():
                self._out.append(f"({term.text})" if level > _MINUS and term.text.startswith("-") else term.text)
            case Connective():
                self._operator(term, sort, level)
            case Application():
                if term.kind in _LEVELS or term.kind == "not":
                    self._operator(term, sort, level)
                elif sort == "transfer" and term.kind not in BUILT_INS:
                    self._about_a_subject(term, sort)
                else:
                    self._operation(term, sort)
            case Choice():
                self._fill(sort, "if ", term.condition, " then ", term.yes, " else ", term.no, " fi")
            case Quantifier():
                opener = f"all-{term.sort} " if _is_implied(term.subject) else f"all-of-{term.sort} "
                self._fill(
                    sort, opener, term.subject, " with " * (not _is_implied(term.subject)), term.predicate, " ee"
                )
            case Call():
                names = [name.text for name in term.phrase.arguments.values]
                self._out.append(f"{term.phrase.callee.text}({self._arguments(names)})")
            case MiscountedBuiltIn():
                marked = any(token.kind == "empty-ap" for token in term.phrase.tokens()[2:3])
                opener = f"{term.text}({self._arguments([]) * marked}"
                self._listed(opener, [("", operand) for operand in term.operands], ")", sort)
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

    def _arguments(self, names: list[str]) -> str:
        return ", ".join(names) or "empty-ap"

    def _operation(self, term: Application, sort: str) -> None:
        first, *pieces = [piece.replace("@", term.text) for piece in _around_operands(term.kind)]
        self._out.append(first)
        for operand, piece in zip(term.operands, pieces, strict=True):
            self._fill(sort, operand, piece)

    def _expansion(self, term: ExpandedType) -> None:
        self._fill("type", "expand-record-type ", term.record, f" at {term.text} by ", term.attribute_type, " ee")

    def _operator(self, term: Application | Connective, sort: str, level: int) -> None:
        own = _LEVELS.get(term.kind, _NOT)
        enclosed = own < level or self._always_enclosed(term)
        self._out.append("(" * enclosed)
        if term.kind == "not":
            self._out.append("not ")
            self._write(term.left, sort, own)
        else:
            self._write(term.left, sort, own + (term.kind in COMPARISONS))
            self._out.append(f" {term.kind} ")
            self._write(term.right, sort, own + 1)
        self._out.append(")" * enclosed)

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
    def spell(self, term: AnyTerm, sort: str, as_operand: bool = False) -> str:
        # Only the outermost replacement can become `with`: an inner one would be lifted, and mean more.
        if isinstance(term, YokedType):
            return f"{super().spell(term.base, sort)} with {super().spell(term.transfer, 'transfer')}"
        return super().spell(term, sort, as_operand)

    def _arguments(self, names: list[str]) -> str:
        return ", ".join(names)

    def _always_enclosed(self, term: Node) -> bool:
        return False

    def _operator(self, term: Application | Connective, sort: str, level: int) -> None:
        if term.kind == "-" and term.left.text == "0" and term.right.kind != "NUMBER" and level <= _MINUS:
            self._out.append("-")
            self._write(term.right, sort, _ATOM)
        else:
            super()._operator(term, sort, level)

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
    return isinstance(subject, Subject) and not subject.text


def colloquial(term: AnyTerm, sort: str) -> str:
    return Colloquial().spell(term, sort)
