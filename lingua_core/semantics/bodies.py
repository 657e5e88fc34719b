"""Bodies: the structures of data (§3.2). Equal bodies are one object, so even huge ones compare at once."""

from __future__ import annotations

from _thread import RLock
from collections.abc import Hashable
from weakref import WeakValueDictionary

_TOO_LONG = 400
_ROOM_IN_A_MESSAGE = 80


class Body:
    """The structure of a datum. Two bodies are identical when their `shape` is one object.

    `attributes` keep the order in which they were written.
    """

    __slots__ = ("kind", "element", "attributes", "shape", "element_class", "__weakref__")
    element: Body

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.attributes: dict[str, Body] = {}
        self.shape = self
        self.element_class: type | None = None  # of an array of simple data: their class in Python


BOOLEAN = Body("boolean")
NUMBER = Body("number")
WORD = Body("word")
SIMPLE_BODIES = {body.kind: body for body in (BOOLEAN, NUMBER, WORD)}

_known: WeakValueDictionary[Hashable, Body] = WeakValueDictionary()
_lock = RLock()  # a trial run and the checker may make bodies at the same time


def sequence_body(kind: str, element: Body) -> Body:
    """A "list" or an "array"."""
    with _lock:
        body = _known.get((kind, element))
        if body is None:
            body = _known[kind, element] = Body(kind)
            body.element = element
            if kind == "array":
                body.element_class = {BOOLEAN: bool, NUMBER: int, WORD: str}.get(element)
            body.shape = body if element.shape is element else sequence_body(kind, element.shape)
        return body


def record_body(attributes: dict[str, Body]) -> Body:
    key = (*attributes, *attributes.values())
    with _lock:
        body = _known.get(key)
        if body is None:
            body = _known[key] = Body("record")
            body.attributes = attributes
            body.shape = record_body({name: attributes[name].shape for name in sorted(attributes)})
        return body


def coherent(one: Body, other: Body) -> bool:
    if one.shape is other.shape:
        return True
    if not one.kind == other.kind == "record":
        return False
    ours = one.shape.attributes.items()
    theirs = other.shape.attributes.items()
    return ours <= theirs or theirs <= ours


def first_difference(expected: Body, found: Body, *, coherence: bool = False) -> str:
    """Where two compound bodies first differ, in words; "" if they differ at the top."""
    place: list[str] = []
    while expected.kind == found.kind and expected.shape is not found.shape:
        if expected.kind != "record":
            place.append("the elements")
            expected = expected.element
            found = found.element
            continue
        ours = expected.attributes
        theirs = found.attributes
        name = next((name for name in ours if name in theirs and ours[name].shape is not theirs[name].shape), None)
        if name is None:
            lacking = [f"`{name}` is missing" for name in ours if name not in theirs][:1]
            extra = [f"`{name}` is extra" for name in theirs if name not in ours][:1]
            difference = f"attribute {' and '.join(lacking + extra)}"
            if place:
                return f"{_inside(place)}, {difference}"
            if coherence:
                return f"{difference}: a record may gain attributes or lose them, but not both at once"
            return difference
        place.append(f"attribute `{name}`")
        expected = ours[name]
        found = theirs[name]
    return f"{_inside(place)}: {a_body(found)}, not {a_body(expected)}" if place else ""


def _inside(place: list[str]) -> str:
    return f"in {' of '.join(place[::-1][:4])}"


def a_kind(body: Body) -> str:
    return "an array" if body.kind == "array" else f"a {body.kind}"


def a_body(body: Body) -> str:
    """A body as a noun: "a number", or its type."""
    return a_kind(body) if body.kind in SIMPLE_BODIES else f"`{as_type(body, _ROOM_IN_A_MESSAGE)}`"


def is_long(body: Body) -> bool:
    """Whether `a_body` has to leave some of it out."""
    return "…" in a_body(body)


def as_type(body: Body, room: int = _TOO_LONG) -> str:
    """A body in Lingua's notation. What does not fit into about `room` characters is left out."""
    if body.kind in SIMPLE_BODIES:
        return body.kind
    if room <= 0:
        return "…"
    if body.kind != "record":
        return f"{body.kind}-type {as_type(body.element, room - 14)} ee"
    return f"record-type {_attributes(body, room - 15, paper=False) or '(no attributes)'} ee"


def in_paper_notation(body: Body, room: int = _TOO_LONG) -> str:
    if body.kind in SIMPLE_BODIES:
        return f"('{body.kind.replace('boolean', 'Boolean')}')"
    if room <= 0:
        return "…"
    if body.kind != "record":
        return f"('{body.kind[0].upper()}', {in_paper_notation(body.element, room - 7)})"
    return f"('R', [{_attributes(body, room - 9, paper=True)}])"


def _attributes(body: Body, room: int, *, paper: bool) -> str:
    shown: list[str] = []
    for name, inner in body.attributes.items():
        if room <= 0:
            return ", ".join([*shown, "…"])
        room -= len(name) + 6
        shown.append(f"{name}/{in_paper_notation(inner, room)}" if paper else f"{name} as {as_type(inner, room)}")
        room -= len(shown[-1]) - len(name)
    return ", ".join(shown)
