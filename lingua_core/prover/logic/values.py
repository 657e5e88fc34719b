"""A composite as terms: one for each of its simple parts, and one for the length of each sequence in it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from lingua_core.prover.logic.arithmetic import is_whole, minus, shifted
from lingua_core.prover.logic.formulas import between, both, choice, conjuncts, element, for_all, free_position, same
from lingua_core.prover.logic.terms import ONE, TRUE, TRUTH, ZERO, Base, LogicTerm, Sort, make, number, variable
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import MAX_LENGTH

T = TypeVar("T")
Path = tuple[str, ...]  # attributes, ELEMENTS, and last perhaps LENGTH
ELEMENTS = "[]"
LENGTH = "#"
_BASES: dict[str, Base] = {"boolean": "truth", "number": "number", "word": "word"}
_MOST_PARTS = 2_000


class Unsupported(Exception):
    """The subject does something that the prover cannot follow. The text says what."""


class Value(NamedTuple):
    """A body with a term for each of its parts. A list has its top at its length, as an array its last element."""

    body: Body
    parts: dict[Path, LogicTerm]

    @property
    def term(self) -> LogicTerm:
        return self.parts[()]

    @property
    def length(self) -> LogicTerm:
        return self.parts[LENGTH,]

    @property
    def flat(self) -> list[LogicTerm]:
        """The parts, in an order that depends on the body alone."""
        return [self.parts[path] for path in sorted(self.parts)]

    def under(self, step: str) -> dict[Path, LogicTerm]:
        return {path[1:]: term for path, term in self.parts.items() if path[0] == step}

    def attribute(self, name: str) -> Value:
        return Value(self.body.attributes[name], self.under(name))

    def at(self, index: LogicTerm) -> Value:
        return Value(self.body.element, {path: element(table, index) for path, table in self.under(ELEMENTS).items()})

    def in_order(self, index: LogicTerm) -> Value:
        """An element as Lingua counts them: those of a list from its top."""
        return self.at(shifted(minus(self.length, index), 1) if self.body.kind == "list" else index)

    def mapped(self, change: Callable[[LogicTerm], LogicTerm]) -> Value:
        return Value(self.body, {path: change(term) for path, term in self.parts.items()})


Options = list[tuple[LogicTerm, Value]]  # for a value whose body depends on the run: exactly one condition holds


def simple(body: Body, term: LogicTerm) -> Value:
    return Value(body, {(): term})


def only(value: Value) -> Options:
    return [(TRUE, value)]


def nested(step: str, parts: dict[Path, LogicTerm]) -> dict[Path, LogicTerm]:
    return {(step, *path): term for path, term in parts.items()}


def variables_for(body: Body, key: str, label: str) -> Value:
    """A value made of variables. Records with one key share the variables of the attributes that they share."""
    parts: dict[Path, LogicTerm] = {}

    def lay_out(body: Body, path: Path, text: str) -> None:
        def add(path: Path, text: str, base: Base) -> None:
            if len(parts) > _MOST_PARTS:
                raise Unsupported(f"a value has more than {_MOST_PARTS:,} parts")
            sort = Sort(base, path.count(ELEMENTS))
            parts[path] = variable(f"{key} {' '.join(path)} {base}", text if label else "", sort)

        if body.kind in _BASES:
            add(path, text, _BASES[body.kind])
        elif body.kind == "record":
            for name, inner in body.attributes.items():
                lay_out(inner, (*path, name), f"{text}.({name})")
        else:
            add((*path, LENGTH), f"length({text})", "whole")
            lay_out(body.element, (*path, ELEMENTS), text + ".[{}]")

    lay_out(body, (), label)
    return Value(body, parts)


class Layout:
    """The bodies of some values whose parts, one value after the other, are the operands of a term."""

    def __init__(self, *bodies: Body) -> None:
        self.bodies = tuple([body.shape for body in bodies])
        self._paths = [sorted(variables_for(body, "", "").parts) for body in self.bodies]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layout) and self.bodies == other.bodies

    def __hash__(self) -> int:
        return hash(self.bodies)

    def __repr__(self) -> str:
        return ascii(self._paths)

    def split(self, operands: Sequence[T]) -> list[dict[Path, T]]:
        remaining = iter(operands)
        return [{path: next(remaining) for path in paths} for paths in self._paths]

    def values(self, operands: Sequence[LogicTerm]) -> list[Value]:
        return [Value(body, parts) for body, parts in zip(self.bodies, self.split(operands), strict=True)]


def for_each(sequence: Value, claim: Callable[[LogicTerm], LogicTerm], *others: Value) -> LogicTerm:
    """`claim` gets an index, and may speak of the sequence and of the `others`."""
    index = free_position(*[term for value in (sequence, *others) for term in value.parts.values()])
    return for_all(index, ONE, sequence.length, claim(index))


def equal(one: Value, other: Value) -> LogicTerm:
    if one.body.kind in _BASES:
        return same(one.term, other.term)
    if one.body.kind == "record":
        return both(*[equal(one.attribute(name), other.attribute(name)) for name in one.body.attributes])
    elements = for_each(one, lambda index: equal(one.at(index), other.at(index)), other)
    return both(same(one.length, other.length), elements)


def permutation(one: Value, other: Value) -> LogicTerm:
    if one.parts == other.parts:
        return TRUE
    return make("permutation", (*one.flat, *other.flat), TRUTH, Layout(one.body, other.body))


def whole_parts(value: Value, condition: LogicTerm) -> list[Path]:
    """The numbers of a value that the condition plainly makes whole: a table, if it says so of every element."""

    def is_whole_at(value: Value, path: Path) -> LogicTerm:
        if not path:
            return is_whole(value.term)
        if path[0] == ELEMENTS:
            return for_each(value, lambda index: is_whole_at(value.at(index), path[1:]))
        return is_whole_at(value.attribute(path[0]), path[1:])

    stated = conjuncts(condition)
    numbers = [path for path, part in value.parts.items() if part.sort.base == "number"]
    return [path for path in numbers if is_whole_at(value, path) in stated]


def well_formed(value: Value) -> LogicTerm:
    """What is true of every composite with this body."""
    if value.body.kind in ("list", "array"):
        fewest = ONE if value.body.kind == "array" else ZERO
        elements = for_each(value, lambda index: well_formed(value.at(index)))
        return both(between(fewest, value.length, number(MAX_LENGTH)), elements)
    return both(*[well_formed(value.attribute(name)) for name in value.body.attributes])


def either_value(condition: LogicTerm, yes: Value, no: Value) -> Value:
    return Value(yes.body, {path: choice(condition, term, no.parts[path]) for path, term in yes.parts.items()})
