"""For an open goal, the values of a state from which a run would break it. Maybe no run has that state."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from lingua_core.prover.ir.paths import Goal, Graph, Point
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.evaluation import TooLong, Values
from lingua_core.prover.logic.terms import LogicTerm, number, variables_in
from lingua_core.prover.logic.values import Value, well_formed
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.models import LONGEST, ModelSearch
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.trials.data import Datum, composite
from lingua_core.semantics.composites import show
from lingua_core.semantics.numbers import ONE

_MOST_GOALS = 6
_STEPS_A_GOAL = 1_200_000
_ROOM_FOR_A_VALUE = 200


class BreakingState(NamedTuple):
    """Names with their values, at a head; or, with none, at the start of the subject."""

    head: Head | None
    values: tuple[tuple[str, str], ...]


def points_before(graph: Graph, goal: Goal) -> list[tuple[LogicTerm, Point]]:
    """The heads by which a run may come to the goal, each with its marker. The nearest is first."""
    passed = set(graph.markers_in(goal.breach))
    return [(marker, point) for marker, point in reversed(graph.markers.items()) if marker in passed]


class StateSearch:
    """Looks for breaking states of the first few goals that it is asked about."""

    def __init__(self, reasoner: Reasoner, engine: Engine) -> None:
        self._reasoner = reasoner
        self._budget = engine.budget
        self._models = ModelSearch(engine, reasoner.theory)
        self._found: dict[Goal, BreakingState | None] = {}

    def was_searched(self, goal: Goal) -> bool:
        return goal in self._found

    def breaking(self, goal: Goal) -> BreakingState | None:
        if goal not in self._found and len(self._found) < _MOST_GOALS:
            self._found[goal] = None
            with self._budget.apart(_STEPS_A_GOAL), suppress(TooLong):
                self._found[goal] = self._search(goal)
        return self._found.get(goal)

    def _search(self, goal: Goal) -> BreakingState | None:
        reasoner = self._reasoner
        given = reasoner.given(goal)
        points = [each for each in points_before(reasoner.graph, goal) if each[1].head.kind != "exit"]
        for marker, point in points[:2]:
            live = {*reasoner.scopes[point.head].variables, *reasoner.ir.inputs}
            named = {
                name: value.mapped(point.at)
                for name, value in point.head.names.values.items()
                if not live.isdisjoint(value.parts.values())
            }
            if (values := self._values([*given, marker], named)) is not None:
                return BreakingState(point.head, values)
        values = None if points else self._values(given, reasoner.ir.names.values)
        return None if values is None else BreakingState(None, values)

    def _values(self, formulas: list[LogicTerm], named: dict[str, Value]) -> tuple[tuple[str, str], ...] | None:
        relevant = set(variables_in(*formulas))
        shown: dict[str, Value] = {}
        for name, value in named.items():
            variables = variables_in(*value.parts.values())
            is_unchanged = name.startswith("old(") and value == named.get(name[len("old(") : -1])
            if not is_unchanged and (not variables or not relevant.isdisjoint(variables)):
                shown[name] = value
        parts = [part for value in shown.values() for part in value.parts.values()]
        lengths = [length for value in shown.values() for length in _lengths_in(value)]
        model = self._models.find([*formulas, *map(well_formed, shown.values())], parts, lengths)
        if model is None:
            return None
        return tuple(
            (name, show(composite(value.body, self._datum(value, model)), _ROOM_FOR_A_VALUE))
            for name, value in shown.items()
        )

    def _datum(self, value: Value, model: Values) -> Datum:
        kind = value.body.kind
        if kind in ("list", "array"):
            count = self._models.value(value.length, model)
            return [self._datum(value.in_order(number(index + 1)), model) for index in range(count)]
        if kind == "record":
            return {name: self._datum(value.attribute(name), model) for name in value.body.attributes}
        simple: Any = self._models.value(value.term, model)
        return round(simple * ONE) if kind == "number" else simple


def _lengths_in(value: Value) -> list[LogicTerm]:
    if value.body.kind in ("list", "array"):
        inner = [each for index in range(1, LONGEST + 1) for each in _lengths_in(value.at(number(index)))]
        return [value.length, *inner]
    return [each for name in value.body.attributes for each in _lengths_in(value.attribute(name))]
