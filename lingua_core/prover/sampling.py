"""Finds many small inputs that a subject allows, and runs its form on them to see the states at its heads."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import floor
from typing import Any

from lingua_core.prover.guessing.guesser import Sampled
from lingua_core.prover.guessing.hints import constants_of, words_of
from lingua_core.prover.ir.execution import Ended, Execution
from lingua_core.prover.ir.statements import IrProgram, rewritten
from lingua_core.prover.logic.arithmetic import linear, parts_of
from lingua_core.prover.logic.bounded import up_to
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.formulas import TermRewriter, element, same, word_length
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import WORD, LogicTerm, Number, magnitude, number, truth
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.witnesses import Witnesses
from lingua_core.prover.translation.entry import Translation
from lingua_core.prover.trials.data import Datum, inputs_of
from lingua_core.prover.trials.drawing import Drawing
from lingua_core.semantics.bodies import Body

_WANTED_INPUTS = 48
_MOST_DRAWS = 300
_ENOUGH_FRESH = 12  # if fewer fresh draws are allowed, the solver helps
_MOST_REPAIRS = 6
_LONGEST = 7
_FUEL = 2_500
_STEPS_A_FUEL = 6
_STEPS_A_DRAW = 150
_STEPS_A_REPAIR = 60_000
_LARGE = 25  # a constant beyond this may be a size that makes every run too long to sample
_SMALL_SIZE = 6


def sample(translation: Translation, ir: IrProgram, engine: Engine, seeds: list[list[Datum]]) -> Sampled:
    """`ir` is a slice of the translation. If no run of it ends soon, one with its large size scaled down is run."""
    sampler = _Sampler(translation, ir, engine, lambda term: term)
    size = next((each for each in constants_of(ir) if magnitude(each) > _LARGE), None)
    sampled = sampler.run(seeds)
    if sampler.has_ended or size is None:
        return sampled
    view = _scaling_down(magnitude(size))
    return _Sampler(translation, rewritten(ir, view), engine, view).run([])


def _scaling_down(size: Number) -> TermRewriter:
    """Makes each constant near the size, its half or its double as near to those of a small size."""

    def scaled_down(value: Number) -> Number:
        for ratio in (1, -1, 2, -2, Fraction(1, 2), Fraction(-1, 2)):
            if magnitude(value - ratio * size) <= 3:
                return value - ratio * (size - _SMALL_SIZE)
        return value

    def rule(term: LogicTerm) -> LogicTerm | None:
        if term.op not in ("constant", "linear") or not term.sort.numeric:
            return None
        parts, constant = parts_of(term)
        return linear([(rewriter(part), factor) for part, factor in parts.items()], scaled_down(constant))

    rewriter = TermRewriter(rule)
    return rewriter


class _Sampler:
    """Draws arguments, varies those that are allowed, and has the solver mend some that are not."""

    def __init__(
        self, translation: Translation, ir: IrProgram, engine: Engine, view: Callable[[LogicTerm], LogicTerm]
    ) -> None:
        self.has_ended = False
        self._arguments = translation.arguments
        self._precondition = view(translation.precondition)
        self._ir = ir
        self._engine = engine
        self._view = view
        self._evaluator = Evaluator()
        self._drawing = Drawing([each for each in constants_of(ir) if magnitude(each) <= _LARGE], words_of(ir))
        self._allowed: dict[str, list[Datum]] = {}

    def run(self, seeds: list[list[Datum]]) -> Sampled:
        execution = Execution(self._ir, self._evaluator)
        self._gather(seeds)
        for arguments in self._allowed.values():
            with suppress(Ended):
                execution.run(self._inputs(arguments), _FUEL)
            self.has_ended |= execution.fuel > 0
            self._engine.budget.spend(_STEPS_A_FUEL * (_FUEL - execution.fuel))
        return Sampled(execution.states, self._view)

    def _gather(self, seeds: list[list[Datum]]) -> None:
        for _ in range(2 * _WANTED_INPUTS if self._arguments else 1):
            if len(self._allowed) < _WANTED_INPUTS:
                self._offer(self._fresh())
        if self._arguments and len(self._allowed) < _ENOUGH_FRESH:
            for arguments in [*seeds[:_ENOUGH_FRESH], *self._mended()]:
                self._offer(arguments)
        for _ in range(_MOST_DRAWS if self._arguments and self._allowed else 0):
            if len(self._allowed) < _WANTED_INPUTS:
                self._offer(self._varied(self._drawing.one_of(list(self._allowed.values()))))

    def _fresh(self) -> list[Datum]:
        """Now and then an argument is like an earlier one, or is an element of it: chance would seldom do that."""
        drawing = self._drawing
        drawn: list[tuple[Body, Datum]] = []
        for value in self._arguments:
            body = value.body
            related = [datum for other, datum in drawn if other.shape is body.shape]
            related += [drawing.varied(body, datum, "small") for datum in related]
            for other, datum in drawn:
                if other.kind in ("list", "array") and other.element.shape is body.shape:
                    related += datum
            is_related = related and not drawing.below(3)
            drawn.append((body, drawing.one_of(related) if is_related else drawing.fresh(body, "small")))
        return [datum for _, datum in drawn]

    def _varied(self, arguments: list[Datum]) -> list[Datum]:
        at = self._drawing.below(len(arguments))
        new = self._drawing.varied(self._arguments[at].body, arguments[at], "small")
        return [*arguments[:at], new, *arguments[at + 1 :]]

    def _inputs(self, arguments: list[Datum]) -> Values:
        inputs = inputs_of(self._arguments, arguments)
        return {name: _floored(value) if name.sort.base == "whole" else value for name, value in inputs.items()}

    def _offer(self, arguments: list[Datum]) -> None:
        self._engine.budget.spend(_STEPS_A_DRAW)
        inputs = self._inputs(arguments)
        with suppress(TooLong):
            is_short = all(len(value) <= 3 * _LONGEST for value in inputs.values() if isinstance(value, dict))
            if is_short and self._evaluator.meaning(self._precondition)(inputs):
                self._allowed[repr(arguments)] = arguments

    def _mended(self) -> Iterator[list[Datum]]:
        """Allowed arguments that are near to drawn ones. The solver tells which of their parts cannot stay."""
        solver = Solver(self._engine, Theory(nonlinear=True), up_to(_LONGEST))
        witnesses = Witnesses(self._arguments, _LONGEST, by_letter=True)
        given = [self._precondition, witnesses.short()]
        for _ in range(_ENOUGH_FRESH):
            wishes = list(self._wishes(self._inputs(self._fresh())))
            for _ in range(_MOST_REPAIRS):
                outcome = solver.check(given, witnesses.probes, _STEPS_A_REPAIR, optional=wishes)
                if outcome.values is not None:
                    yield witnesses.read(outcome.values, solver)
                if not outcome.impossible:
                    break
                if not outcome.core:
                    return
                del wishes[outcome.core[-1]]

    def _wishes(self, inputs: Values) -> Iterator[LogicTerm]:
        """That each input has its value: lengths first, as they are the last to be given up."""
        for name, value in inputs.items():
            if name in self._ir.lengths.values():
                yield same(name, number(min(value + 1, _LONGEST)))
        for name, value in inputs.items():
            if name.sort.numeric and name not in self._ir.lengths.values():
                yield same(name, number(value))
            elif name.sort == WORD:
                yield same(word_length(name), number(len(value)))
            elif name.sort.depth == 1 and name.sort.base != "word":
                constant = truth if name.sort.base == "truth" else number
                yield from [same(element(name, number(index)), constant(each)) for index, each in value.items()]


def _floored(value: Any) -> Any:
    return {index: _floored(each) for index, each in value.items()} if isinstance(value, dict) else floor(value)
