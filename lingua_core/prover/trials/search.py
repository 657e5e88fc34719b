"""Looks for runs that fail, and keeps the simplest that it finds of each kind."""

from __future__ import annotations

from collections.abc import Iterable

from lingua_core.prover.budget import Budget
from lingua_core.prover.results import Failure
from lingua_core.prover.trials.data import Datum, simpler, simplest
from lingua_core.prover.trials.drawing import Drawing, Style
from lingua_core.prover.trials.runs import Ending, Run, Runner
from lingua_core.semantics.errors import AbstractError

_MOST_REDRAWS = 12
_MOST_SIMPLIFICATIONS = 300
_STEPS_FOR_SIMPLIFYING = 600_000


def _fault(run: Run) -> object:
    return (
        run.ending,
        isinstance(run.halt, AbstractError) and run.halt.code,
        run.halt and run.halt.node and run.halt.node.start,
    )


class Search:
    """`accepted` are the arguments so far that satisfied the formals' yokes."""

    def __init__(self, runner: Runner, drawing: Drawing, budget: Budget) -> None:
        self.failures: dict[Ending, Failure] = {}
        self.accepted: list[list[Datum]] = []
        self._runner, self._drawing, self._budget = runner, drawing, budget
        self._tried: dict[str, tuple[int, Run]] = {}

    def try_out(self, arguments: list[Datum], steps: int) -> Run:
        # The solver knows no arguments beyond a formal whose type is at fault.
        arguments = [*arguments, *map(simplest, self._runner.bodies[len(arguments) :])]
        key = repr(arguments)
        self._budget.spend(len(key))
        had, run = self._tried.get(key, (0, Run("unfinished")))
        if run.ending == "unfinished" and had < steps:
            run = self._runner.run(arguments, steps)
            self._tried[key] = steps, run
            if run.ending != "refused" and not had:
                self.accepted.append(arguments)
            is_news = run.halt is not None and run.ending not in self.failures
            if is_news and (failure := self._runner.failure(*self._simplified(arguments, run, steps), steps)):
                self.failures[run.ending] = failure
        return run

    def draw(self, count: int, style: Style, steps: int, wanted: Iterable[Ending] = ()) -> None:
        """Stops early once all that is `wanted` has been found."""
        drawing, bodies, wanted = self._drawing, self._runner.bodies, set(wanted)
        for _ in range(count if bodies else 1):
            if self.accepted and bodies and drawing.below(2):
                arguments = list(drawing.one_of(self.accepted))
                for at in [drawing.below(len(bodies)) for _ in range(1 + drawing.below(2))]:
                    arguments[at] = drawing.varied(bodies[at], arguments[at], style)
            else:
                arguments = [drawing.fresh(body, style) for body in bodies]
            for redraw in range(_MOST_REDRAWS):
                if (run := self.try_out(arguments, steps)).ending != "refused":
                    break
                new = drawing.fresh(bodies[run.refused], style if redraw % 2 else drawing.one_of(["small", "edges"]))
                arguments = [*arguments[: run.refused], new, *arguments[run.refused + 1 :]]
            if wanted and wanted <= self.failures.keys():
                return

    def _simplified(self, arguments: list[Datum], run: Run, steps: int) -> tuple[list[Datum], Run]:
        """It has an allowance of its own, so that a failure found at the end of a budget is not lost."""
        tries = 0
        with self._budget.apart(_STEPS_FOR_SIMPLIFYING):
            while tries < _MOST_SIMPLIFICATIONS:
                before = arguments
                for at, body in enumerate(self._runner.bodies):
                    for datum in simpler(body, arguments[at]):
                        tries += 1
                        changed = [*arguments[:at], datum, *arguments[at + 1 :]]
                        if _fault(other := self._runner.run(changed, steps)) == _fault(run):
                            arguments, run = changed, other
                            break
                if arguments is before:
                    break
        return arguments, run
