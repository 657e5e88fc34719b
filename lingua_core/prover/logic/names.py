"""What the names that are visible at a line of the program stand for, and which part of which of them a term is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lingua_core.prover.logic.terms import LogicTerm
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Path, Value


class Step(NamedTuple):
    """From a value to an attribute, an element or its length."""

    outer: Value
    name: str  # as in a `Path`
    position: LogicTerm | None = None  # of an element


class NamedPart(NamedTuple):
    """A part of a named value, or of the result of a call."""

    root: str | LogicTerm  # a name, or an `apply` of the call
    steps: list[Step]
    value: Value


@dataclass(frozen=True)
class Names:
    """The variables that surely have a value, and the procedures and functions."""

    values: dict[str, Value]  # by their text, such as `xs` or `old(xs)`
    routines: dict[str, int]  # where each is declared

    def mapped(self, change: Callable[[LogicTerm], LogicTerm]) -> Names:
        return Names({text: value.mapped(change) for text, value in self.values.items()}, self.routines)

    @cached_property
    def parts(self) -> dict[LogicTerm, tuple[str, Path]]:
        """For each term that is a part of a value, the first name of that value and the path to it."""
        found: dict[LogicTerm, tuple[str, Path]] = {}
        for text, value in self.values.items():
            for path, part in value.parts.items():
                if part.op != "constant":
                    found.setdefault(part, (text, path))
        return found

    def selection(self, term: LogicTerm, beyond: int = 0) -> NamedPart | None:
        """The part that a term is; or the value around it, `beyond` steps further out. A table gives its sequence."""
        positions: list[LogicTerm] = []
        while term.op == "element" and term not in self.parts:
            term, position = term.args
            positions.append(position)
        root: str | LogicTerm
        if term in self.parts:
            root, path = self.parts[term]
            value = self.values[root]
        elif term.op == "apply":
            root = term
            function, path = term.data
            value = function.result(term.args)
        else:
            return None
        steps = []
        for name in path[: len(path) - beyond]:
            if name != ELEMENTS:
                steps.append(Step(value, name))
                value = value if name == LENGTH else value.attribute(name)
            elif positions:
                steps.append(Step(value, name, positions[-1]))
                value = value.at(positions.pop())
            else:
                break
        return NamedPart(root, steps, value)
