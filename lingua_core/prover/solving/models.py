"""Finds small values for which some formulas are all true. Unlike a solver's model, they are checked."""

from __future__ import annotations

from itertools import product
from typing import Any

from lingua_core.prover.logic.arithmetic import is_whole
from lingua_core.prover.logic.bounded import up_to
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.formulas import TermRewriter, between, both, element, implies, letter, same, word_length
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import GRID, TRUE, WORD, ZERO, LogicTerm, number, places_of, subterms, variables_in
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.witnesses import ModelReader

LONGEST = 4  # of a sequence or a word in a model
_SIZES = (3, 10, 1_000, None)
_MOST_CORRECTIONS = 6
_STEPS_A_QUERY = 150_000


class ModelSearch:
    """The search for small models in one theory."""

    def __init__(self, engine: Engine, theory: Theory) -> None:
        self._solver = Solver(engine, theory._replace(nonlinear=True), up_to(LONGEST + 1))
        self._evaluator = Evaluator()

    def find(self, formulas: list[LogicTerm], shown: list[LogicTerm], lengths: list[LogicTerm]) -> Values | None:
        """Values for the variables of the formulas and of the `shown` terms, with these `lengths` short."""
        formulas = list(map(TermRewriter(_as_if_calls_return), formulas))
        variables = variables_in(*formulas, *shown)
        cells = [cell for each in variables for _, cell in _cells(each)]
        numbers = [cell for cell in cells if cell.sort.numeric]
        words = [cell for cell in cells if cell.sort == WORD]
        short = [between(ZERO, each, number(LONGEST)) for each in [*lengths, *map(word_length, words)]]
        calls = [each for each in subterms(formulas) if _is_a_call_on_numbers(each)]
        probes = [*cells, *map(word_length, words), *[each for text in words for each in _letters(text)]]
        probes += [argument for call in calls for argument in call.args]
        corrections: list[LogicTerm] = []
        for size in _SIZES:
            small = (
                [both(is_whole(each), between(number(-size), each, number(size))) for each in numbers] if size else []
            )
            for _ in range(_MOST_CORRECTIONS):
                outcome = self._solver.check([*formulas, *short, *small, *corrections], probes, _STEPS_A_QUERY)
                if outcome.values is None:
                    break
                model = dict(zip(probes, outcome.values, strict=True))
                values = self._values(variables, ModelReader(model, self._solver))
                if all(places_of(model[each]) <= GRID for each in numbers) and self._value_if_any(
                    both(*formulas), values
                ):
                    return values
                new = [each for call in calls for each in self._truth_about(call, values) if each not in corrections]
                if not new:
                    break
                corrections += new
        return None

    def value(self, term: LogicTerm, values: Values) -> Any:
        """Raises `TooLong` if it cannot be worked out."""
        return self._evaluator.meaning(term)(values)

    def _value_if_any(self, term: LogicTerm, values: Values) -> Any:
        try:
            return self.value(term, values)
        except TooLong:
            return None

    def _truth_about(self, call: LogicTerm, values: Values) -> list[LogicTerm]:
        """The solver knows little of a function, so it is told the real result for the arguments that it chose."""
        found = [self._value_if_any(each, values) for each in (call, *call.args)]
        if None in found:
            return []
        result, *arguments = map(number, found)
        return [implies(both(*map(same, call.args, arguments)), same(call, result))]

    def _values(self, variables: list[LogicTerm], reader: ModelReader) -> Values:
        values: Values = {}
        for variable in variables:
            for indexes, cell in _cells(variable):
                path = [variable, *indexes]
                holder: dict[Any, Any] = values
                for step in path[:-1]:
                    holder = holder.setdefault(step, {})
                holder[path[-1]] = reader.word(cell, _letters(cell)) if cell.sort == WORD else reader.model[cell]
        return values


def _as_if_calls_return(term: LogicTerm) -> LogicTerm | None:
    """Only a run can tell whether a call returns. If one does not, its result cannot be worked out either."""
    return TRUE if term.op == "returns" else None


def _is_a_call_on_numbers(term: LogicTerm) -> bool:
    return term.op == "apply" and not term.loose and all(each.sort.numeric for each in (term, *term.args))


def _letters(text: LogicTerm) -> list[LogicTerm]:
    return [letter(text, number(index)) for index in range(1, LONGEST + 1)]


def _cells(variable: LogicTerm) -> list[tuple[tuple[int, ...], LogicTerm]]:
    """The simple parts of a variable, each with the indexes that lead to it."""
    found = []
    for indexes in product(range(1, LONGEST + 1), repeat=variable.sort.depth):
        cell = variable
        for index in indexes:
            cell = element(cell, number(index))
        found.append((indexes, cell))
    return found
