"""Composites: data that know their body (§3.2). Truth values, numbers and words are Python's own."""

from __future__ import annotations

from typing import TypeAlias

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body
from lingua_core.semantics.meter import ELEMENTS_PER_STEP, charge
from lingua_core.semantics.numbers import show_number
from lingua_core.semantics.sequences import Sequence

MAX_LENGTH = 1_000_000


class Record:
    __slots__ = ("body", "attributes")

    def __init__(self, body: Body, attributes: dict[str, Composite]) -> None:
        self.body = body
        self.attributes = attributes


Composite: TypeAlias = bool | int | str | Sequence | Record
_SIMPLE = {bool: BOOLEAN, int: NUMBER, str: WORD}


def body_of(composite: Composite) -> Body:
    return _SIMPLE.get(type(composite)) or composite.body  # type: ignore[union-attr]


def equal(one: Composite, other: Composite) -> bool:
    """Of two composites with identical bodies."""
    if one is other:
        return True
    if isinstance(one, Sequence) and isinstance(other, Sequence):
        if one.length != other.length:
            return False
        pairs = zip(one.elements().copy(), other.elements().copy(), strict=True)
        charge(1 + one.length // ELEMENTS_PER_STEP)
    elif isinstance(one, Record) and isinstance(other, Record):
        pairs = zip(one.attributes.values(), [other.attributes[name] for name in one.attributes], strict=True)
        charge(1 + len(one.attributes) // ELEMENTS_PER_STEP)
    else:
        if isinstance(one, str):
            charge(len(one) >> 14)
        return one == other
    for left, right in pairs:  # noqa: SIM110 (`all` would recurse through C)
        if not equal(left, right):
            return False
    return True


def show(composite: Composite, room: int = 60) -> str:
    """A composite as a Lingua expression. What does not fit into about `room` characters is left out."""
    if isinstance(composite, bool):
        return "true" if composite else "false"
    if isinstance(composite, int):
        return show_number(composite)
    if isinstance(composite, str):
        return f"'{shorten(composite, max(room, 20))}'"
    if isinstance(composite, Record):
        parts = [(f"{name} <= ", inner) for name, inner in composite.attributes.items()]
    else:
        parts = [("", inner) for inner in composite.part(0, max(room, 0) + 1)]
    shown: list[str] = []
    room -= 10
    for label, inner in parts:
        if room <= 0:
            shown.append("…")
            break
        shown.append(label + show(inner, room - len(label)))
        room -= len(shown[-1]) + 2
    if isinstance(composite, Record):
        return " ".join(filter(None, ("record", ", ".join(shown), "ee")))
    return f"{composite.body.kind} [{', '.join(shown)}]"
