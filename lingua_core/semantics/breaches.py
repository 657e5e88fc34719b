"""Why a yoke does not hold: the conjunct that fails, with its values. A run and the checker word it alike."""

from __future__ import annotations

import re
from typing import Protocol, TypeVar

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.concrete import Application, Constant, Quantifier, TransferSubject, ValueTerm
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import conjuncts_of

Value = TypeVar("Value")


class Witness(Protocol[Value]):
    """What is known of the parts of one yoke, given its subject."""

    def fails(self, term: ValueTerm, subject: Value) -> bool: ...

    def describe(self, term: ValueTerm, subject: Value) -> str: ...

    def elements(self, term: ValueTerm, subject: Value) -> list[tuple[str, Value]]:
        """The elements of the list or array that `term` gives, each with its name."""


def explain_breach(
    yoke: ValueTerm, subject: Value, witness: Witness[Value], noun: str = "the value"
) -> tuple[str, ValueTerm]:
    """The reason, and the part of the yoke that it is about."""
    part = next((part for part in conjuncts_of(yoke) if witness.fails(part, subject)), yoke)
    if isinstance(part, Quantifier):
        owner = _spoken(part.subject, "")
        for name, element in witness.elements(part.subject, subject):
            if witness.fails(part.predicate, element):
                return explain_breach(part.predicate, element, witness, f"{name} of {owner}" if owner else name)
    if isinstance(part, Application) and part.kind in COMPARISONS:
        left, right = part.operands
        sign = part.kind
        if isinstance(left, Constant) and not isinstance(right, Constant):
            left, right = right, left
            sign = MIRRORED[sign]
        bound = _spoken(right, noun)
        if not isinstance(right, Constant):
            bound += f", which is {witness.describe(right, subject)}"
        owner = "" if isinstance(left, TransferSubject) or noun == "the value" else f"in {noun}, "
        return f"{owner}{_spoken(left, noun)} is {witness.describe(left, subject)}, not {sign} {bound}", part
    whole = next((node for node in part.walk() if isinstance(node, TransferSubject)), None)
    about = f": {noun} is {witness.describe(whole, subject)}" if whole else ""
    return f"`{shorten(colloquial(part, 'transfer'))}` is false{about}", part


MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}


def _spoken(term: ValueTerm, noun: str) -> str:
    if isinstance(term, TransferSubject):
        return noun
    spelt = shorten(colloquial(term, "transfer"))
    return f"`{spelt}`" if term.kind == "WORD" else re.sub(r"(?<![\w-])record\.", "", spelt)
