"""What the names that are visible at a line of the program stand for."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.logic.terms import Term
from lingua_core.prover.logic.values import Value


class Names(NamedTuple):
    """The variables that surely have a value, and the procedures and functions."""

    values: dict[str, Value]  # by their text, such as `xs` or `old(xs)`
    routines: dict[str, int]  # where each is declared

    def mapped(self, change: Callable[[Term], Term]) -> Names:
        return Names({text: value.mapped(change) for text, value in self.values.items()}, self.routines)
