"""Looks for runs that fail, and keeps the simplest that it finds of each kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from hashlib import sha256
from itertools import chain

from lingua_core.prover.budget import Budget
from lingua_core.prover.results import Failure
from lingua_core.prover.trials.data import Datum, shorter_together, simpler, simplest, without_fractions
from lingua_core.prover.trials.drawing import Drawing, Style
from lingua_core.prover.trials.fitting import Fitter
from lingua_core.prover.trials.runs import Ending, Run, Runner
from lingua_core.semantics.errors import AbstractError

_MOST_REDRAWS = 12
_MOST_SIMPLIFICATIONS = 300
_STEPS_FOR_SIMPLIFYING = 600_000
_LETTERS_A_STEP = 8


def _fault(run: Run) -> object:
    """What a simpler run must have in common with this one."""
    code = run.halt.code if isinstance(run.halt, AbstractError) else None
    place = run.halt.node.start if run.halt and run.halt.node else None
    return run.ending, code, place


class Search:
    """The runs of one subject so far. Without a `fitter`, only chance makes drawn arguments meet the precondition."""

    def __init__(self, runner: Runner, drawing: Drawing, budget: Budget, fitter: Fitter | None = None) -> None:
        self.failures: dict[Ending, Failure] = {}
        self.accepted: list[list[Datum]] = []  # the arguments that met the formals' yokes and `pre`
        self._runner = runner
        self._drawing = drawing
        self._budget = budget
        self._fitter = fitter
        self._tried: dict[bytes, tuple[int, Run]] = {}  # with the steps that each run had

    def try_out(self, arguments: list[Datum], steps: int) -> Run:
        """Gives the run without its `halt`, which may hold on to a large state."""
        # The solver knows no arguments beyond a formal whose type is at fault.
        arguments = arguments + [simplest(body) for body in self._runner.bodies[len(arguments) :]]
        text = ascii(arguments)
        key = sha256(text.encode()).digest()
        steps_before, run = self._tried.get(key, (0, Run("unfinished")))
        if run.ending != "unfinished" or steps_before >= steps:
            self._budget.spend(len(text) // _LETTERS_A_STEP)
            return run
        run = self._runner.run(arguments, steps)
        self._budget.spent += len(text) // _LETTERS_A_STEP
        self._tried[key] = steps, run._replace(halt=None)
        if run.ending != "refused" and not steps_before:
            self.accepted.append(arguments)
        is_news = run.halt is not None and run.ending not in self.failures
        if is_news and (failure := self._runner.failure(*self._simplified(arguments, run, steps), steps)):
            self.failures[run.ending] = failure
        return self._tried[key][1]

    def draw(self, count: int, style: Style, steps: int, wanted: Iterable[Ending] = ()) -> None:
        """Stops early once all that is `wanted` has been found."""
        wanted = set(wanted)
        for _ in range(count if self._runner.bodies else 1):
            arguments = self._drawn(style)
            for redraw in range(_MOST_REDRAWS):
                run = self.try_out(arguments, steps)
                if run.ending != "refused":
                    break
                arguments = self._redrawn(arguments, run, style, redraw)
            if wanted and wanted <= self.failures.keys():
                return

    def _drawn(self, style: Style) -> list[Datum]:
        drawing = self._drawing
        bodies = self._runner.bodies
        if not (self.accepted and bodies and drawing.below(2)):
            return [drawing.fresh(body, style) for body in bodies]
        arguments = list(drawing.one_of(self.accepted))
        for at in [drawing.below(len(bodies)) for _ in range(1 + drawing.below(2))]:
            arguments[at] = drawing.varied(bodies[at], arguments[at], style)
        return arguments

    def _redrawn(self, arguments: list[Datum], run: Run, style: Style, redraw: int) -> list[Datum]:
        """Refused arguments are in turn fitted, and drawn again where they were at fault."""
        drawing = self._drawing
        bodies = self._runner.bodies
        if self._fitter is not None and redraw % 2 == 0:
            return self._fitter.fitted(arguments)
        if not bodies:
            return arguments
        at = drawing.below(len(bodies)) if run.refused is None else run.refused
        return _replaced(arguments, at, drawing.fresh(bodies[at], drawing.one_of([style, style, "small", "edges"])))

    def _simplified(self, arguments: list[Datum], run: Run, steps: int) -> tuple[list[Datum], Run]:
        """It has an allowance of its own, so that a failure found at the end of a budget is not lost."""
        tries = 0
        with self._budget.apart(_STEPS_FOR_SIMPLIFYING):
            while tries < _MOST_SIMPLIFICATIONS:
                before = arguments
                for at in [None, *range(len(arguments))]:
                    for candidate in self._candidates(arguments, at):
                        tries += 1
                        other = self._runner.run(candidate, steps)
                        if _fault(other) == _fault(run):
                            arguments = candidate
                            run = other
                            break
                if arguments is before:
                    break
        return arguments, run

    def _candidates(self, arguments: list[Datum], at: int | None) -> Iterator[list[Datum]]:
        """Simpler in one argument, or with no position in several at once."""
        if at is None:
            return chain(without_fractions(arguments), shorter_together(arguments))
        return (_replaced(arguments, at, datum) for datum in simpler(self._runner.bodies[at], arguments[at]))


def _replaced(arguments: list[Datum], at: int, datum: Datum) -> list[Datum]:
    return [*arguments[:at], datum, *arguments[at + 1 :]]
