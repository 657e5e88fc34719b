"""The techniques that run the subject: on drawn arguments, on those that the solver suspects, or on all there are."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from math import prod

from lingua_core.prover.answers import Answers
from lingua_core.prover.ir.paths import State, Unrolling
from lingua_core.prover.logic.bounded import up_to
from lingua_core.prover.logic.formulas import below, both, either, same
from lingua_core.prover.logic.terms import TRUTH, WHOLE, LogicTerm, number, subterms
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.witnesses import Witnesses
from lingua_core.prover.translation.entry import Translation
from lingua_core.prover.trials.data import Datum
from lingua_core.prover.trials.runs import Ending
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.numbers import ONE

# Limits on one run, in the interpreter's steps.
SHORT_RUN = 1_500
LONG_RUN = 20_000
LONGEST_RUN = 400_000

_HORIZON = 6  # how many elements of a sequence the solver is asked for
_FARTHEST_HORIZON = 12
_DEEPEST_CIRCLE = 7
_ENOUGH_ARGUMENTS = 10
_MOST_RUNS_OF_ALL = 3_000
_STEPS_FOR_A_SUSPECT = 500_000
_STEPS_FOR_A_RUN = 400_000
_STEPS_FOR_A_QUICK_QUERY = 100_000


class Experiments:
    """Looks for failing runs of one subject, which the `search` records."""

    def __init__(
        self, translation: Translation, search: Search, reasoner: Reasoner, engine: Engine, answers: Answers
    ) -> None:
        self._arguments = translation.arguments
        self._precondition = translation.precondition
        self._search = search
        self._reasoner = reasoner
        self._engine = engine
        self._answers = answers

    @cached_property
    def _reads_letters(self) -> bool:
        return any(term.op == "letter" for term in subterms(self._reasoner.ir.terms()))

    def _witnesses(self, horizon: int) -> Witnesses:
        return Witnesses(self._arguments, horizon, by_letter=self._reads_letters)

    def _try(self, solver: Solver, formulas: list[LogicTerm], wanted: Ending, horizon: int = _HORIZON) -> None:
        """Runs arguments from models of the formulas, until one ends as `wanted`."""
        witnesses = self._witnesses(horizon)
        for arguments in witnesses.suspects(solver, [self._precondition, *formulas], _STEPS_FOR_A_SUSPECT):
            with self._engine.budget.apart(_STEPS_FOR_A_RUN):
                self._search.try_out(arguments, LONG_RUN)
            if not self._answers.is_open(wanted):
                return

    def find_arguments(self) -> None:
        """Where few drawn arguments were allowed, asks the solver for some, and draws more that are like them."""
        if len(self._search.accepted) >= _ENOUGH_ARGUMENTS or not self._arguments:
            return
        solver = Solver(self._engine, self._reasoner.theory._replace(nonlinear=True), up_to(_HORIZON))
        for arguments in self._witnesses(_HORIZON).suspects(solver, [self._precondition], _STEPS_FOR_A_QUICK_QUERY):
            self._search.try_out(arguments, SHORT_RUN)
        self._search.draw(3 * _ENOUGH_ARGUMENTS, "small", SHORT_RUN)

    def try_suspects(self, reasoner: Reasoner, wanted: Ending, *, exact: bool = False) -> None:
        """Where a proof fails, the solver often knows arguments for which the program does."""
        for goal in reasoner.open:
            if self._answers.is_open(wanted):
                self._try(
                    reasoner.solvers.solver(nonlinear=reasoner.is_nonlinear, exact=exact), reasoner.given(goal), wanted
                )

    def draw(self, count: int, steps: int) -> None:
        wanted: Ending = "error" if self._answers.is_open("error") else "endless"
        self._search.draw(count, "edges", steps, [wanted])
        if self._answers.is_open(wanted):
            self._search.draw(count // 2, "small", steps, [wanted])

    def draw_huge(self) -> None:
        self._search.draw(24, "huge", SHORT_RUN, ["overflow"])

    def try_unrolled(self, unrolled: Unrolling, breach: LogicTerm, depth: int) -> None:
        """Finds runs that fail, or come back to a state, within so many rounds."""
        horizon = min(depth + 2, _FARTHEST_HORIZON)
        theory = self._reasoner.theory._replace(nonlinear=self._reasoner.is_nonlinear)
        solver = Solver(self._engine, theory, up_to(horizon + min(depth, _HORIZON)))
        short = self._witnesses(horizon).short()
        if self._answers.is_open("error"):
            self._try(solver, [breach, short], "error", horizon)
        if self._answers.is_open("endless") and depth <= _DEEPEST_CIRCLE:
            circles = [both(path, *_alike(before, after)) for path, before, after in unrolled.returns]
            self._try(solver, [either(*circles), short], "endless", horizon)

    def run_all(self, *endings: Ending) -> None:
        """Where the yokes allow few arguments, running them all is a proof."""
        if not self._answers.is_open(*endings):
            return
        domains = [self._domain(value.term) if () in value.parts else [] for value in self._arguments]
        if not all(domains) or prod(map(len, domains)) > _MOST_RUNS_OF_ALL * self._engine.budget.effort:
            return
        seen: set[Ending] = set()
        for arguments in product(*domains):
            seen.add(self._search.try_out(list(arguments), LONGEST_RUN).ending)
            if "unfinished" in seen or not self._answers.is_open(*endings):
                return
        self._answers.rule_out_all_but(seen)

    def _domain(self, argument: LogicTerm) -> list[Datum]:
        """All values that the argument can have; or none, if they may be many."""
        if argument.sort == TRUTH:
            return [False, True]
        if argument.sort != WHOLE:
            return []
        solver = self._reasoner.solvers.solver()
        marks = sorted({int(each) for each in (0, 1, *self._reasoner.theory.constants)})

        def is_excluded(side: LogicTerm) -> bool:
            return solver.refutes([self._precondition, side], _STEPS_FOR_A_QUICK_QUERY)

        high = next((each for each in marks if is_excluded(below(number(each), argument))), None)
        if high is None:
            return []
        low = next((each for each in reversed(marks) if is_excluded(below(argument, number(each)))), None)
        if low is None or high - low > _MOST_RUNS_OF_ALL * self._engine.budget.effort:
            return []
        return [each * ONE for each in range(low, high + 1)]


def _alike(before: State, after: State) -> list[LogicTerm]:
    """That two states agree. Tables are left out: the interpreter will see whether they came back too."""
    return [same(value, after[name]) for name, value in before.items() if not name.sort.depth and name in after]
