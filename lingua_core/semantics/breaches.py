"""Why a yoke does not hold: the conjunct that fails, with its values. A run and the checker word it alike."""

from __future__ import annotations

import re
from typing import Protocol, TypeVar

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.expressions import LITERALS
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import QUANTIFIERS, conjuncts_of

Subject = TypeVar("Subject")


class Witness(Protocol[Subject]):
    """What is known of the parts of one yoke, given its subject."""

    def fails(self, term: Node, subject: Subject) -> bool: ...

    def describe(self, term: Node, subject: Subject) -> str: ...

    def elements(self, term: Node, subject: Subject) -> list[tuple[str, Subject]]:
        """The elements of the list or array that `term` gives, each with its name."""


def explain_breach(
    yoke: Node, subject: Subject, witness: Witness[Subject], noun: str = "the value"
) -> tuple[str, Node]:
    """The reason, and the part of the yoke that it is about."""
    part = next((part for part in conjuncts_of(yoke) if witness.fails(part, subject)), yoke)
    if part.kind in QUANTIFIERS:
        owner = _spoken(part.children[0], "")
        for name, element in witness.elements(part.children[0], subject):
            if witness.fails(part.children[1], element):
                return explain_breach(part.children[1], element, witness, f"{name} of {owner}" if owner else name)
    if part.kind in COMPARISONS:
        left, right = part.children
        sign = part.kind
        if left.kind in LITERALS and right.kind not in LITERALS:
            left, right, sign = right, left, MIRRORED[sign]
        bound = _spoken(right, noun)
        if right.kind not in LITERALS:
            bound += f", which is {witness.describe(right, subject)}"
        owner = "" if left.kind == "value" or noun == "the value" else f"in {noun}, "
        return f"{owner}{_spoken(left, noun)} is {witness.describe(left, subject)}, not {sign} {bound}", part
    whole = next((node for node in part.walk() if node.kind == "value"), None)
    about = f": {noun} is {witness.describe(whole, subject)}" if whole else ""
    return f"`{shorten(colloquial(part, 'transfer'))}` is false{about}", part


MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "<>": "<>"}


def _spoken(term: Node, noun: str) -> str:
    if term.kind == "value":
        return noun
    spelt = shorten(colloquial(term, "transfer"))
    return f"`{spelt}`" if term.kind == "WORD" else re.sub(r"(?<![\w-])record\.", "", spelt)
