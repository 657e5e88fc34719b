"""Composites: data that know their body (§3.2). Truth values, numbers and words are Python's own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body
from lingua_core.semantics.memory import OBJECT, Holder, table_size
from lingua_core.semantics.meter import ELEMENTS_PER_STEP, LETTERS_PER_STEP, charge
from lingua_core.semantics.numbers import show_number
from lingua_core.semantics.sequences import Sequence

MAX_LENGTH = 1_000_000


class Record(Holder):
    """A record composite. It never changes."""

    __slots__ = ("body", "attributes")

    def __init__(self, body: Body, attributes: dict[str, Composite]) -> None:
        self.body = body
        self.attributes = attributes

    def holdings(self) -> tuple[int, Iterable[object]]:
        return OBJECT + table_size(len(self.attributes)), self.attributes.values()


Composite: TypeAlias = bool | int | str | Sequence | Record
# None where each composite has a `body` of its own. The hottest closures read this in place of calling `body_of`.
BODY_OF_CLASS: dict[type, Body | None] = {bool: BOOLEAN, int: NUMBER, str: WORD, Sequence: None, Record: None}
_SIMPLE_SAMPLES: dict[Body, Composite] = {BOOLEAN: False, NUMBER: 0, WORD: ""}
_EMPTY_RECORD = "remove-atr a from record a <= 0 ee ee"


def body_of(composite: Composite) -> Body:
    return BODY_OF_CLASS[type(composite)] or composite.body  # type: ignore[union-attr]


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
            charge(len(one) // LETTERS_PER_STEP)
        return one == other
    for left, right in pairs:  # noqa: SIM110 (`all` would recurse through C)
        if not equal(left, right):
            return False
    return True


def show(composite: Composite, room: int = 60) -> str:
    """The one printer of values: an expression that gives the composite back.

    What does not fit into about `room` characters is left out, and `…` stands for it.
    """
    if isinstance(composite, bool):
        return "true" if composite else "false"
    if isinstance(composite, int):
        return show_number(composite)
    if isinstance(composite, str):
        return f"'{shorten(composite, max(room, 20))}'"
    if isinstance(composite, Record):
        if not composite.attributes:
            return _EMPTY_RECORD
        return f"record {_listed([(f'{name} <= ', inner) for name, inner in composite.attributes.items()], room)} ee"
    if not composite.length:
        return f"pop(list [{_listed([('', _sample(composite.body.element, {}))], room)}])"
    return f"{composite.body.kind} [{_listed([('', inner) for inner in composite.part(0, max(room, 0) + 1)], room)}]"


def _listed(parts: list[tuple[str, Composite]], room: int) -> str:
    shown: list[str] = []
    room -= 10
    for label, inner in parts:
        if room <= 0:
            shown.append("…")
            break
        shown.append(label + show(inner, room - len(label)))
        room -= len(shown[-1]) + 2
    return ", ".join(shown)


def _sample(body: Body, made: dict[Body, Composite]) -> Composite:
    """Some composite of a body. An empty list has no literal, so it is written as one that has lost this element."""
    if body in _SIMPLE_SAMPLES:
        return _SIMPLE_SAMPLES[body]
    if body not in made:
        if body.kind == "record":
            made[body] = Record(body, {name: _sample(inner, made) for name, inner in body.attributes.items()})
        else:
            made[body] = Sequence(body, [_sample(body.element, made)])
    return made[body]
