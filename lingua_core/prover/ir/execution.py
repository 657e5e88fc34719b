"""Runs a translated program on given inputs, to see which states arise at its heads. Guesses start from those."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, assert_never

from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Branch,
    Check,
    Demand,
    Head,
    Invoke,
    IrProgram,
    Labelled,
    Leave,
    Repeat,
    Scan,
    Statement,
)
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.terms import LogicTerm


class Ended(Exception):
    """The run broke `demand`; or, without one, it was cut short."""

    def __init__(self, demand: Demand | None = None) -> None:
        self.demand = demand


class Impossible(Ended):
    """The run broke an assumption."""


class Execution:
    """Concrete runs. `states` collects, for each head, the states in which they have come there."""

    def __init__(self, ir: IrProgram, evaluator: Evaluator) -> None:
        self.states: dict[Head, list[Values]] = {}
        self._ir = ir
        self._evaluator = evaluator
        self._meaning = evaluator.meaning
        self.fuel = 0

    def run(self, inputs: Values, steps: int) -> Values:
        """Gives the last state, or raises `Ended`."""
        self.fuel = steps
        values = dict(inputs)
        try:
            self._block(self._ir.body, values)
        except TooLong:
            raise Ended from None
        return values

    def _value(self, term: LogicTerm, values: Values) -> Any:
        self.fuel -= 1 + term.size // 16
        if self.fuel < 0:
            raise Ended
        return self._meaning(term)(values)

    def _see(self, head: Head, values: Values) -> None:
        self.fuel -= 1
        if self.fuel < 0:
            raise Ended
        self.states.setdefault(head, []).append(dict(values))

    def _block(self, statements: list[Statement], values: Values) -> int | None:
        """Gives the label that is being left, if any."""
        for statement in statements:
            if (label := self._statement(statement, values)) is not None:
                return label
        return None

    def _statement(self, statement: Statement, values: Values) -> int | None:
        match statement:
            case Assign():
                values.update([(target, self._value(value, values)) for target, value in statement.values.items()])
            case Check():
                if not self._value(statement.condition, values):
                    raise Ended(statement.demand)
            case Branch():
                return self._block(statement.yes if self._value(statement.condition, values) else statement.no, values)
            case Assume():
                self._assume(statement, values)
            case Scan():
                return self._scan(statement, values)
            case Labelled():
                label = self._block(statement.body, values)
                return None if label == statement.label else label
            case Leave():
                return statement.label
            case Repeat():
                return self._loop(statement, values)
            case Invoke():
                self._call(statement, values)
            case _:
                assert_never(statement)
        return None

    def _assume(self, assumption: Assume, values: Values) -> None:
        if assumption.returned is not None:
            self._evaluator.note_result(*assumption.returned, values)
        with suppress(TooLong):
            if not self._value(assumption.condition, values):
                raise Impossible

    def _scan(self, scan: Scan, values: Values) -> int | None:
        for index in range(self._value(scan.low, values), self._value(scan.high, values) + 1):
            values[scan.index] = index
            if (label := self._block(scan.body, values)) is not None:
                return label
            if not self._value(scan.goes_on, values):
                break
        return None

    def _loop(self, loop: Repeat, values: Values) -> int:
        values.update([(ghost, self._meaning(original)(values)) for original, ghost in loop.ghosts.items()])
        while True:
            self._see(loop.head, values)
            if (label := self._block(loop.body, values)) is not None:
                return label

    def _call(self, call: Invoke, values: Values) -> None:
        routine = self._ir.routines[call.routine]
        arguments = [self._value(argument, values) for argument in call.arguments]
        inner = values | dict(zip(routine.inputs, arguments, strict=True))
        self._see(routine.entry, inner)
        self._block(routine.body, inner)
        self._see(routine.exit, inner)
        values.update(zip(call.targets, [self._meaning(output)(inner) for output in routine.outputs], strict=True))
