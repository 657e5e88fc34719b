"""Arguments read from the solver's models. They are only suspects until the interpreter has run them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic.arithmetic import is_whole, scaled
from lingua_core.prover.logic.terms import GRID, TRUE, ZERO, LogicTerm, number
from lingua_core.prover.logic.values import Value
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.trials.data import Datum, simplest
from lingua_core.semantics.numbers import ONE as UNIT
from lingua_core.semantics.numbers import TOO_LARGE

_LONGEST = 20_000  # a longer one would not fit on a command line
_LONGEST_INNER = 20
_SPARE_LETTERS = "abcdefghijklmnopqrstuvwxyz"


class Witnesses:
    """Reads a subject's arguments from models.

    It asks for the first `horizon` elements of each sequence. A longer one is filled with the last, or with blanks.
    """

    def __init__(self, arguments: list[Value], horizon: int, *, by_letter: bool) -> None:
        self._arguments = arguments
        self._horizon = horizon
        self._by_letter = by_letter
        self._numbers: list[LogicTerm] = []
        self._lengths: list[LogicTerm] = []
        self._probes: dict[LogicTerm, None] = {}
        for value in arguments:
            self._ask(value, horizon)

    def _ask(self, value: Value, horizon: int) -> None:
        kind = value.body.kind
        if kind in ("list", "array"):
            self._lengths.append(value.length)
            self._probes[value.length] = None
            for index in range(1, horizon + 1):
                self._ask(value.at(number(index)), min(horizon, 3) if horizon > 3 else 2)
        elif kind == "record":
            for name in value.body.attributes:
                self._ask(value.attribute(name), horizon)
        else:
            self._probes[value.term] = None
            if kind == "number":
                self._numbers.append(value.term)
            elif kind == "word":
                self._lengths.append(f.word_length(value.term))
                self._probes |= dict.fromkeys([self._lengths[-1], *self._letters(value.term)])

    def _letters(self, text: LogicTerm) -> list[LogicTerm]:
        if not self._by_letter:
            return []
        return [f.letter(text, number(index + 1)) for index in range(self._horizon)]

    def short(self) -> LogicTerm:
        return f.both(*[f.between(ZERO, length, number(self._horizon)) for length in self._lengths])

    def suspects(self, solver: Solver, formulas: list[LogicTerm], steps: int) -> Iterator[list[Datum]]:
        """Any model first; then, as long as the caller asks on, ones that rounding to 20 places cannot spoil."""
        small = f.both(*[f.between(number(-1_000), each, number(1_000)) for each in self._numbers])

        def places(count: int) -> LogicTerm:
            return f.both(*[is_whole(scaled(each, 10**count)) for each in self._numbers])

        wishes = [TRUE, f.both(self.short(), places(0), small), places(2), places(GRID)]
        for wish in dict.fromkeys(wishes):
            outcome = solver.check([*formulas, wish], self.probes, steps)
            if outcome.impossible and wish is TRUE:
                return
            if outcome.values is not None:
                yield self.read(outcome.values, solver)
                yield self.read(outcome.values, solver, fill_with_blanks=True)

    @property
    def probes(self) -> list[LogicTerm]:
        """What to ask the solver for."""
        return list(self._probes)

    def read(self, values: list[Any], solver: Solver, *, fill_with_blanks: bool = False) -> list[Datum]:
        """The arguments, given the values of the probes."""
        reader = ModelReader(dict(zip(self._probes, values, strict=True)), solver, fill_with_blanks)
        return [self._read(value, reader) for value in self._arguments]

    def _read(self, value: Value, reader: ModelReader) -> Datum:
        kind = value.body.kind
        model = reader.model
        if kind in ("list", "array"):
            shortest = 1 if kind == "array" else 0
            longest = _LONGEST if value.length.op == "variable" else _LONGEST_INNER
            length = min(max(model[value.length], shortest), longest)
            known = [value.at(number(index + 1)) for index in range(min(length, self._horizon))]
            elements = [self._read(each, reader) for each in known if all(map(reader.knows, each.parts.values()))]
            filling = [simplest(value.body.element)] if reader.fills_with_blanks else elements[-1:]
            elements += filling * (length - len(elements))
            return elements[::-1] if kind == "list" else elements
        if kind == "record":
            return {name: self._read(value.attribute(name), reader) for name in value.body.attributes}
        if kind == "word":
            return reader.word(value.term, self._letters(value.term))
        datum = model[value.term]
        return max(1 - TOO_LARGE, min(round(datum * UNIT), TOO_LARGE - 1)) if kind == "number" else datum


class ModelReader:
    """One model, with a letter for each word in it that is no literal."""

    def __init__(self, model: dict[LogicTerm, Any], solver: Solver, fills_with_blanks: bool = False) -> None:
        self.model = model
        self.fills_with_blanks = fills_with_blanks
        self._literals = {value: text for text, value in solver.writer.words.items()}
        others = sorted({value for term, value in model.items() if term.sort.base == "word"} - self._literals.keys())
        spare = [each for each in _SPARE_LETTERS if each not in solver.writer.words] or ["ą"]
        self._spare = {value: spare[index % len(spare)] for index, value in enumerate(others)}

    def knows(self, term: LogicTerm) -> bool:
        return bool(term.sort.depth) or term in self.model

    def word(self, text: LogicTerm, letters: list[LogicTerm]) -> str:
        model = self.model
        if model[text] in self._literals:
            return self._literals[model[text]]
        spelt = [(self._spare | self._literals)[model[each]][:1] or "a" for each in letters or [text]]
        length = min(model[f.word_length(text)], _LONGEST)
        return "".join((spelt + spelt[-1:] * length)[:length])
