"""The colloquial forms that span more than one term: assigning to a part, and `integer`."""

from __future__ import annotations

from lingua_core.syntax.printing.spelling import Concrete, colloquial
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Connective,
    Quantifier,
    SequenceType,
    TransferSubject,
    TypeTerm,
    ValueTerm,
    YokedType,
)


def as_part_assignment(target: Token, value: ValueTerm) -> str | None:
    """`x.[i] := v` for `x := change-arr x at i by v ee`, to any depth. None if the value is no change of the target."""
    speller = Concrete()
    part = whole = target.text
    while isinstance(value, Application) and value.kind in ("change-arr", "change-rec"):
        if speller.spell(value.subject, "data") != whole:
            break
        if value.kind == "change-arr":
            part += f".[{colloquial(value.right, 'data')}]"
            whole = f"arr {whole} at {speller.spell(value.right, 'data')} ee"
        else:
            part += f".({value.text})"
            whole = f"rec {whole} at {value.text} ee"
        value = value.operands[-1]
    return None if part == target.text else f"{part} := {colloquial(value, 'data')}"


def with_integer(term: TypeTerm) -> str | None:
    """A type whose yoke begins by saying that its numbers are whole, written with `integer`."""
    if not isinstance(term, YokedType):
        return None
    yoke = term.transfer
    if isinstance(yoke, Connective) and yoke.kind == "and" and (head := _of_integers(term.base, yoke.left)):
        return f"{head} with {colloquial(yoke.right, 'transfer')}"
    return _of_integers(term.base, yoke)


def _of_integers(base: TypeTerm, yoke: ValueTerm) -> str | None:
    if not isinstance(yoke, Application | Quantifier) or not isinstance(yoke.subject, TransferSubject):
        return None
    if isinstance(yoke, Application):
        return "integer" if (base.kind, yoke.kind) == ("number", "whole") else None
    if isinstance(base, SequenceType) and base.sort == yoke.sort:
        element = _of_integers(base.element, yoke.predicate)
        return element and f"{base.sort}-type {element} ee"
    return None
