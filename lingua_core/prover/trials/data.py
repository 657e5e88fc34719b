"""Arguments as plain data: a list holds the elements as they are written, and a number is the interpreter's."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lingua_core.prover.logic.evaluation import Values
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Path, Value, nested
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite, Record
from lingua_core.semantics.numbers import ONE, TOO_LARGE, show_number
from lingua_core.semantics.sequences import Sequence

Datum = Any  # bool, int, str, a list of data, or a dict of them by attribute
_SEQUENCES = ("list", "array")
_FIRST_FEW = 8


def simplest(body: Body) -> Datum:
    if body.kind in _SEQUENCES:
        return [simplest(body.element)] if body.kind == "array" else []
    if body.kind == "record":
        return {name: simplest(inner) for name, inner in body.attributes.items()}
    return {"boolean": False, "number": 0, "word": ""}[body.kind]


def _stored(body: Body, elements: list[Datum]) -> list[Datum]:
    """The order in which the elements are kept, or back from it: a list has its top last."""
    return elements[::-1] if body.kind == "list" else elements


def composite(body: Body, datum: Datum) -> Composite:
    if body.kind in _SEQUENCES:
        return Sequence(body, [composite(body.element, each) for each in _stored(body, datum)])
    if body.kind == "record":
        return Record(body, {name: composite(inner, datum[name]) for name, inner in body.attributes.items()})
    simple: Composite = datum
    return simple


def size_of(datum: Datum) -> int:
    """Roughly how many elements it has, at all depths."""
    if isinstance(datum, dict):
        return sum([size_of(each) for each in datum.values()])
    if isinstance(datum, list):
        return len(datum) + sum([size_of(each) for each in datum if isinstance(each, list | dict)])
    return 0


def parts(body: Body, datum: Datum) -> dict[Path, Any]:
    """The values of the variables that stand for it in the translation."""
    found: dict[Path, Any] = {}
    if body.kind in _SEQUENCES:
        found[LENGTH,] = len(datum)
        for index, each in enumerate(_stored(body, datum), 1):
            for path, value in parts(body.element, each).items():
                found.setdefault((ELEMENTS, *path), {})[index] = value
    elif body.kind == "record":
        for name, inner in body.attributes.items():
            found |= nested(name, parts(inner, datum[name]))
    elif body.kind == "number":
        found[()] = Fraction(datum, ONE) if datum % ONE else datum // ONE
    else:
        found[()] = datum
    return found


def datum_of(body: Body, found: dict[Path, Any]) -> Datum:
    """The reverse of `parts`. What is missing is blank."""

    def under(step: str) -> dict[Path, Any]:
        return {path[1:]: part for path, part in found.items() if path[0] == step}

    if body.kind in _SEQUENCES:
        tables = under(ELEMENTS)
        elements = [
            datum_of(body.element, {path: table[index] for path, table in tables.items() if index in table})
            for index in range(1, found.get((LENGTH,), 0) + 1)
        ]
        return _stored(body, elements) or simplest(body)
    if body.kind == "record":
        return {name: datum_of(inner, under(name)) for name, inner in body.attributes.items()}
    if () not in found:
        return simplest(body)
    return within_limits(int(found[()] * ONE)) if body.kind == "number" else found[()]


def within_limits(number: int) -> int:
    return max(1 - TOO_LARGE, min(number, TOO_LARGE - 1))


def inputs_of(variables: list[Value], arguments: list[Datum]) -> Values:
    """Where a formal's type is at fault, the later ones have no variables."""
    pairs = zip(variables, arguments, strict=False)
    return {value.parts[path]: part for value, datum in pairs for path, part in parts(value.body, datum).items()}


def simpler(body: Body, datum: Datum) -> Iterator[Datum]:
    """Data that are easier to read, the boldest first."""
    if body.kind in _SEQUENCES:
        half = len(datum) // 2
        if len(datum) > _FIRST_FEW:
            blanks = [simplest(body.element)] * len(datum)
            yield from [each for each in (blanks, datum[:_FIRST_FEW] + blanks[_FIRST_FEW:]) if each != datum]
        if half > 1:
            yield from (datum[:half], datum[half:])
        if len(datum) > len(simplest(body)):
            yield from (datum[:index] + datum[index + 1 :] for index in range(min(len(datum), _FIRST_FEW)))
        for index, each in enumerate(datum[:_FIRST_FEW]):
            yield from ([*datum[:index], other, *datum[index + 1 :]] for other in simpler(body.element, each))
    elif body.kind == "record":
        for name, inner in body.attributes.items():
            yield from (datum | {name: other} for other in simpler(inner, datum[name]))
    elif body.kind == "number":
        yield from (each for each in _simpler_numbers(datum) if _awkwardness(each) < _awkwardness(datum))
    elif body.kind == "word":
        options = dict.fromkeys(["", "a", datum[: len(datum) // 2], datum[1:], datum[:-1]])
        yield from (each for each in options if len(each) < len(datum))


def without_fractions(arguments: list[Datum]) -> Iterator[list[Datum]]:
    """All numbers rounded up at once, and down: a fault at a boundary may need two of them to move together."""
    for offset in (ONE - 1, 0):
        if (whole := _made_whole(arguments, offset)) != arguments:
            yield whole


def _made_whole(datum: Datum, offset: int) -> Datum:
    if isinstance(datum, dict):
        return {name: _made_whole(each, offset) for name, each in datum.items()}
    if isinstance(datum, list):
        return [_made_whole(each, offset) for each in datum]
    if type(datum) is int and abs(datum + offset) < TOO_LARGE - ONE:
        return (datum + offset) // ONE * ONE
    return datum


def shorter_together(arguments: list[Datum]) -> Iterator[list[Datum]]:
    """The arguments with all sequences of one length cut alike, and the numbers that state it: a yoke may tie them."""
    for length in dict.fromkeys([len(each) for each in arguments if isinstance(each, list) and len(each) > 1]):
        for kept in (slice(length // 2), slice(1, None), slice(length - 1)):
            shorter: list[Datum] = []
            for each in arguments:
                if isinstance(each, list) and len(each) == length:
                    shorter.append(each[kept])
                else:
                    shorter.append(len(range(length)[kept]) * ONE if each == length * ONE else each)
            yield shorter


def _awkwardness(number: int) -> tuple[int, int, int, bool]:
    whole, _, fraction = show_number(abs(number)).partition(".")
    return len(fraction), len(whole), abs(number), number < 0


def _simpler_numbers(number: int) -> list[int]:
    sign = -1 if number < 0 else 1
    size = abs(number)
    unit = 10 ** (len(str(size)) - 1)
    sizes = [0, ONE, 2 * ONE, ONE // 2, *[size - size % step + up * step for step in (ONE, ONE // 10) for up in (0, 1)]]
    sizes += [unit, size - size % unit, size // 2 - size // 2 % ONE, size - size // 8 // ONE * ONE, size - ONE]
    return list(dict.fromkeys([size, *[sign * each for each in sizes]]))
