"""Changes drawn arguments until they meet the formals' yokes and `pre`, which chance alone would seldom do.

Each false part of the precondition is mended by changing one number, length or word. That may break another part, so
it takes a few passes and may fail. The interpreter has the last word on what is allowed.
"""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from typing import Any

from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.arithmetic import STEP, parts_of, round_to_grid
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.formulas import element
from lingua_core.prover.logic.terms import ONE, LogicTerm, position
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Path, Value
from lingua_core.prover.trials.data import Datum, datum_of, inputs_of, parts
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.semantics.bodies import Body

_PASSES = 4
_LONGEST = 250_000
_MOST_TESTS = 400_000
_PATTERN = 24  # a longer sequence repeats its first elements
_STEPS_A_TEST = 4


class Fitter:
    """Fits arguments to a precondition over the variables of the `formals`."""

    def __init__(self, formals: list[Value], precondition: LogicTerm, drawing: Drawing, budget: Budget) -> None:
        self._formals = formals
        self._precondition = precondition
        self._drawing = drawing
        self._budget = budget
        self._meaning = Evaluator().meaning
        self._owners = {part: (value, path) for value in formals for path, part in value.parts.items()}
        self._values: Values = {}
        self._tests = 0
        self._has_changed = False

    def fitted(self, arguments: list[Datum]) -> list[Datum]:
        # The last fit is paid for only now, so that long arguments are still run when they have used up a share.
        self._budget.spend(_STEPS_A_TEST * self._tests)
        self._values = {name: _rounded(name, value) for name, value in inputs_of(self._formals, arguments).items()}
        self._tests = 0
        with suppress(TooLong):
            for _ in range(_PASSES):
                self._has_changed = False
                self._make(self._precondition, True)
                if not self._has_changed:
                    break
        found = [
            datum_of(value.body, {path: self._value(part) for path, part in value.parts.items()})
            for value in self._formals
        ]
        return found + arguments[len(found) :]

    def _value(self, term: LogicTerm) -> Any:
        self._tests += 1
        return self._meaning(term)(self._values)

    def _has(self, claim: LogicTerm, truth: bool) -> bool:
        """What cannot be worked out is left as it is."""
        try:
            return bool(self._value(claim)) is truth
        except TooLong:
            return True

    def _make(self, claim: LogicTerm, truth: bool) -> None:
        if self._tests > _MOST_TESTS:
            raise TooLong
        if claim.op == "not":
            self._make(claim.args[0], not truth)
        elif claim.op == ("and" if truth else "or"):
            for part in claim.args:
                self._make(part, truth)
        elif claim.op == "all" and truth:
            low, high, body = claim.args
            for at in range(self._value(low), self._value(high) + 1):
                self._values[position(claim.data)] = at
                self._make(body, True)
        elif not self._has(claim, truth):
            self._has_changed = True
            self._mend(claim, truth)

    def _mend(self, claim: LogicTerm, truth: bool) -> None:
        drawing = self._drawing
        match claim.op:
            case "and" | "or":
                self._make(drawing.one_of(claim.args), truth)
            case "if":
                self._make(claim.args[1] if self._value(claim.args[0]) else claim.args[2], truth)
            case "all":
                low = self._value(claim.args[0])
                self._values[position(claim.data)] = low + drawing.below(max(1, self._value(claim.args[1]) - low + 1))
                self._make(claim.args[2], False)
            case "<=0":
                slack = drawing.one_of([0, 0, 1, 1, 2, 3, 5])
                least_excess = STEP if claim.args[0].places and not slack else 1
                self._set(claim.args[0], -slack if truth else least_excess + slack)
            case "=0":
                self._set(claim.args[0], 0 if truth else drawing.one_of([1, -1]))
            case "whole" if truth:
                self._set(claim.args[0], math.floor(self._value(claim.args[0])))
            case "same":
                target, source = sorted(claim.args, key=lambda each: (not _is_stored(each), drawing.below(2)))
                self._set(target, self._value(source) if truth else self._value(source) + "a")
            case "permutation" if truth:
                self._shuffle(*claim.data.values(claim.args))
            case _:
                self._set(claim, truth)

    def _set(self, term: LogicTerm, wanted: Any) -> None:
        """Changes one input so that the term has this value, or as near a one as the input's sort allows."""
        if _is_stored(term):
            self._store(term, wanted)
        elif term.op == "linear":
            factors, _ = parts_of(term)
            if part := self._part_to_change(list(factors)):
                self._set(part, self._value(part) + Fraction(wanted - self._value(term)) / factors[part])
        elif term.op in ("floor", "rounded"):
            self._set(term.args[0], wanted)
        elif term.op in ("mod", "sum"):
            part = term.args[0] if term.op == "mod" else element(term.args[0], ONE)
            self._set(part, self._value(part) + wanted - self._value(term))
        elif term.op == "length" and 0 <= wanted <= _LONGEST:
            pattern = self._value(term.args[0]) + "ab"
            self._set(term.args[0], (pattern * (int(wanted) // len(pattern) + 1))[: int(wanted)])
        elif term.op == "letter" and (index := self._value(term.args[1])) >= 1:
            text = self._value(term.args[0])
            self._set(term.args[0], text[: index - 1] + (wanted[-1:] or "a") + text[index:])

    def _part_to_change(self, summands: list[LogicTerm]) -> LogicTerm | None:
        """Under a quantifier it is the last element, so that a sequence is put in order from its start."""
        reads = [each for each in summands if each.op == "element" and each.loose]
        if reads:
            return max(reads, key=lambda read: self._value(read.args[1]))
        changeable = [each for each in summands if each.op != "position"]
        return self._drawing.one_of(changeable) if changeable else None

    def _store(self, term: LogicTerm, wanted: Any) -> None:
        indexes: list[int] = []
        while term.op == "element":
            term, index = term.args
            indexes.insert(0, self._value(index))
        if term not in self._owners:
            return
        value, path = self._owners[term]
        if term.sort.base in ("whole", "number"):
            wanted = _rounded(term, round_to_grid(wanted))
        if path[-1:] == (LENGTH,):
            if not 0 <= wanted <= _LONGEST:
                return
            self._fill(value, path[:-1], indexes, wanted)
        if indexes:
            self._table(term, indexes[:-1])[indexes[-1]] = wanted
        else:
            self._values[term] = wanted

    def _table(self, variable: LogicTerm, indexes: list[int]) -> dict[int, Any]:
        table: dict[int, Any] = self._values.setdefault(variable, {})
        for index in indexes:
            table = table.setdefault(index, {})
        return table

    def _fill(self, value: Value, sequence: Path, indexes: list[int], length: int) -> None:
        """Draws the elements that a sequence lacks for this length."""
        prefix = (*sequence, ELEMENTS)
        body = _body_at(value.body, prefix)
        pattern = [parts(body, self._drawing.fresh(body, "small", depth=1)) for _ in range(min(length, _PATTERN))]
        for path, variable in value.parts.items():
            if path[: len(prefix)] == prefix:
                table = self._table(variable, indexes)
                drawn = [each.get(path[len(prefix) :], {}) for each in pattern]
                for at in range(1, length + 1):
                    if at not in table:
                        table[at] = _rounded(variable, drawn[at % len(drawn)])
        self._tests += length // 4

    def _shuffle(self, target: Value, source: Value) -> None:
        if all(part.op == "variable" for part in target.flat):
            order = sorted(range(1, self._value(source.length) + 1), key=lambda _: self._drawing.below(100))
            self._values[target.length] = len(order)
            for path, variable in target.under(ELEMENTS).items():
                table = self._value(source.under(ELEMENTS)[path])
                self._values[variable] = {at: _rounded(variable, table.get(was, {})) for at, was in enumerate(order, 1)}


def _is_stored(term: LogicTerm) -> bool:
    return term.op in ("variable", "element")


def _body_at(body: Body, path: Path) -> Body:
    for step in path:
        body = body.element if step == ELEMENTS else body.attributes[step]
    return body


def _rounded(variable: LogicTerm, value: Any) -> Any:
    """A copy that the variable can hold. The precondition no longer says of a whole variable that it is whole."""
    if isinstance(value, dict):
        return {index: _rounded(variable, each) for index, each in value.items()}
    return math.floor(value) if variable.sort.base == "whole" else value
