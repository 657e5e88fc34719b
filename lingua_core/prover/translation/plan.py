"""What the translation finds out too late to act on. It then notes that in a plan, and starts again."""

from __future__ import annotations

from dataclasses import dataclass, field

from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree.items import Routine


class PlanChanged(Exception):
    """The translation must start again."""


@dataclass
class Plan:
    routines: set[Routine] = field(default_factory=set)  # recursive, and so not copied into their callers
    results: dict[Routine, Body] = field(default_factory=dict)  # the bodies that functions give
    given_no_value: set[Routine] = field(default_factory=set)  # routines that may be passed Ω
    symbols: set[Routine] = field(default_factory=set)  # functions whose results are tied to their arguments
    fractional: set[Routine] = field(default_factory=set)  # symbols whose results need not be whole
    copy_nothing: bool = False

    def is_routine(self, declaration: Routine) -> bool:
        return self.copy_nothing or declaration in self.routines


def revise(noted: set[Routine], declaration: Routine) -> None:
    """Starts again with the declaration in this part of the plan, unless it is there already."""
    if declaration not in noted:
        noted.add(declaration)
        raise PlanChanged
