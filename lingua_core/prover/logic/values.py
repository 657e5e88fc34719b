"""A composite as terms: one for each of its simple parts, and one for the length of each sequence in it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.logic.formulas import between, both, choice, element, for_all, free_position, same
from lingua_core.prover.logic.terms import ONE, ZERO, Base, Sort, Term, number, variable
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import MAX_LENGTH

Path = tuple[str, ...]  # attributes, ELEMENTS, and last perhaps LENGTH
ELEMENTS, LENGTH = "[]", "#"
_BASES: dict[str, Base] = {"boolean": "truth", "number": "number", "word": "word"}
_MOST_PARTS = 2_000


class Unsupported(Exception):
    """The subject does something that the prover cannot follow. The text says what."""


class Value(NamedTuple):
    """A list has its top at its length, as an array has its last element."""

    body: Body
    parts: dict[Path, Term]

    @property
    def term(self) -> Term:
        return self.parts[()]

    @property
    def length(self) -> Term:
        return self.parts[LENGTH,]

    def under(self, step: str) -> dict[Path, Term]:
        return {path[1:]: term for path, term in self.parts.items() if path[0] == step}

    def attribute(self, name: str) -> Value:
        return Value(self.body.attributes[name], self.under(name))

    def at(self, index: Term) -> Value:
        return Value(self.body.element, {path: element(table, index) for path, table in self.under(ELEMENTS).items()})

    def mapped(self, change: Callable[[Term], Term]) -> Value:
        return Value(self.body, {path: change(term) for path, term in self.parts.items()})


Options = list[tuple[Term, Value]]  # for a value whose body depends on the run: exactly one condition holds


def simple(body: Body, term: Term) -> Value:
    return Value(body, {(): term})


def nested(step: str, parts: dict[Path, Term]) -> dict[Path, Term]:
    return {(step, *path): term for path, term in parts.items()}


def variables_for(body: Body, key: str, label: str) -> Value:
    """Records with one key share the variables of the attributes that they share. No `label`, no invariant."""
    parts: dict[Path, Term] = {}

    def lay_out(body: Body, path: Path, text: str) -> None:
        def add(path: Path, text: str, base: Base) -> None:
            if len(parts) > _MOST_PARTS:
                raise Unsupported(f"a value has more than {_MOST_PARTS:,} parts")
            sort = Sort(base, path.count(ELEMENTS))
            parts[path] = variable(f"{key} {' '.join(path)} {base}", label and text, sort)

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


def for_each(sequence: Value, claim: Callable[[Term], Term], *others: Value) -> Term:
    """`claim` gets an index, and may speak of the sequence and of the `others`."""
    index = free_position(*[term for value in (sequence, *others) for term in value.parts.values()])
    return for_all(index, ONE, sequence.length, claim(index))


def equal(one: Value, other: Value) -> Term:
    if one.body.kind in _BASES:
        return same(one.term, other.term)
    if one.body.kind == "record":
        return both(*[equal(one.attribute(name), other.attribute(name)) for name in one.body.attributes])
    elements = for_each(one, lambda index: equal(one.at(index), other.at(index)), other)
    return both(same(one.length, other.length), elements)


def well_formed(value: Value) -> Term:
    """What is true of every composite with this body."""
    if value.body.kind in ("list", "array"):
        fewest = ONE if value.body.kind == "array" else ZERO
        elements = for_each(value, lambda index: well_formed(value.at(index)))
        return both(between(fewest, value.length, number(MAX_LENGTH)), elements)
    return both(*[well_formed(value.attribute(name)) for name in value.body.attributes])


def either_value(condition: Term, yes: Value, no: Value) -> Value:
    return Value(yes.body, {path: choice(condition, term, no.parts[path]) for path, term in yes.parts.items()})
