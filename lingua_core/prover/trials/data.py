"""Arguments as plain data: a list holds the elements as they are written, and a number is the interpreter's."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lingua_core.prover.logic.evaluation import Values
from lingua_core.prover.logic.terms import plain
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Path, Value, nested
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite, Record
from lingua_core.semantics.numbers import ONE, show_number
from lingua_core.semantics.sequences import Sequence

Datum = Any  # bool, int, str, a list of data, or a dict of them by attribute
_SEQUENCES = ("list", "array")


def simplest(body: Body) -> Datum:
    if body.kind in _SEQUENCES:
        return [simplest(body.element)] if body.kind == "array" else []
    if body.kind == "record":
        return {name: simplest(inner) for name, inner in body.attributes.items()}
    return {"boolean": False, "number": 0, "word": ""}[body.kind]


def _stored(body: Body, elements: list[Datum]) -> list[Datum]:
    return elements[:: -1 if body.kind == "list" else 1]


def composite(body: Body, datum: Datum) -> Composite:
    if body.kind in _SEQUENCES:
        return Sequence(body, [composite(body.element, each) for each in _stored(body, datum)])
    if body.kind == "record":
        return Record(body, {name: composite(inner, datum[name]) for name, inner in body.attributes.items()})
    simple: Composite = datum
    return simple


def spelt(body: Body, datum: Datum) -> str:
    """As an expression. An empty list has no literal."""
    if body.kind in _SEQUENCES:
        elements = ", ".join([spelt(body.element, each) for each in datum or [simplest(body.element)]])
        return f"{body.kind} [{elements}]" if datum else f"pop(list [{elements}])"
    if body.kind == "record":
        fields = [f"{name} <= {spelt(inner, datum[name])}" for name, inner in body.attributes.items()]
        return f"record {', '.join(fields)} ee"
    if body.kind == "number":
        return show_number(datum)
    return f"'{datum}'" if body.kind == "word" else str(datum).lower()


def parts(body: Body, datum: Datum) -> dict[Path, Any]:
    """The values of the variables that stand for it in a form."""
    found: dict[Path, Any] = {}
    if body.kind in _SEQUENCES:
        found[LENGTH,] = len(datum)
        for index, each in enumerate(_stored(body, datum), 1):
            for path, value in parts(body.element, each).items():
                found.setdefault((ELEMENTS, *path), {})[index] = value
    elif body.kind == "record":
        for name, inner in body.attributes.items():
            found |= nested(name, parts(inner, datum[name]))
    else:
        found[()] = plain(Fraction(datum, ONE)) if body.kind == "number" else datum
    return found


def inputs_of(variables: list[Value], arguments: list[Datum]) -> Values:
    """Where a formal's type is at fault, the later ones have no variables."""
    pairs = zip(variables, arguments, strict=False)
    return {value.parts[path]: part for value, datum in pairs for path, part in parts(value.body, datum).items()}


def simpler(body: Body, datum: Datum) -> Iterator[Datum]:
    """Data that are easier to read, the boldest first."""
    if body.kind in _SEQUENCES:
        half, fewest = len(datum) // 2, body.kind == "array"
        if half > 1:
            yield from (datum[:half], datum[half:])
        for index in range(min(len(datum), 8) if len(datum) > fewest else 0):
            yield datum[:index] + datum[index + 1 :]
        for index, each in enumerate(datum[:8]):
            yield from ([*datum[:index], other, *datum[index + 1 :]] for other in simpler(body.element, each))
    elif body.kind == "record":
        for name, inner in body.attributes.items():
            yield from (datum | {name: other} for other in simpler(inner, datum[name]))
    elif body.kind == "number":
        yield from (each for each in _simpler_numbers(datum) if _awkwardness(each) < _awkwardness(datum))
    elif body.kind == "word":
        options = dict.fromkeys(["", "a", datum[: len(datum) // 2], datum[1:], datum[:-1]])
        yield from (each for each in options if len(each) < len(datum))


def _awkwardness(number: int) -> tuple[int, int, int, bool]:
    whole, _, fraction = show_number(abs(number)).partition(".")
    return len(fraction), len(whole), abs(number), number < 0


def _simpler_numbers(number: int) -> list[int]:
    sign, size = -1 if number < 0 else 1, abs(number)
    unit = 10 ** (len(str(size)) - 1)
    sizes = [0, ONE, 2 * ONE, ONE // 2, *[size - size % step + up * step for step in (ONE, ONE // 10) for up in (0, 1)]]
    sizes += [unit, size - size % unit, size // 2 - size // 2 % ONE, size - size // 8 // ONE * ONE, size - ONE]
    return list(dict.fromkeys([size, *[sign * each for each in sizes]]))
