"""The order in which the techniques are tried on one subject: the cheapest first, each with its share of the effort."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import product
from math import prod

from lingua_core.prover.budget import Budget
from lingua_core.prover.ir.execution import Ended, Execution
from lingua_core.prover.ir.paths import Unrolling
from lingua_core.prover.ir.slicing import without_yoke_at
from lingua_core.prover.logic.bounded import up_to
from lingua_core.prover.logic.formulas import below, both, either, same
from lingua_core.prover.logic.terms import TRUTH, WHOLE, Term, number
from lingua_core.prover.solving.reasoner import Reach, Reasoner
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.witnesses import Witnesses
from lingua_core.prover.translation.entry import Translation
from lingua_core.prover.trials.data import Datum, inputs_of
from lingua_core.prover.trials.runs import Ending
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.numbers import ONE

SHORT_RUN, LONG_RUN, LONGEST_RUN = 1_500, 20_000, 400_000
_SECONDS = 9  # for the verdict and for `ends`
_SECONDS_FOR_ENDS = 2.5  # after the verdict is known
_SECONDS_FOR_OVERFLOW = 0.5
_MOST_RUNS_OF_ALL = 3_000
_SAMPLE_RUNS, _SAMPLE_STEPS = 30, 500


class Attempt:
    """`settled` holds the kinds of failure that are proved impossible. Without a `search`, nothing can be run."""

    def __init__(self, translation: Translation, search: Search | None, budget: Budget) -> None:
        self.settled: set[Ending] = set()
        self.vacuous = False
        self._translation, self._search, self._budget = translation, search, budget
        self.reasoner = Reasoner(translation.ir, budget, overflow=False)
        self._accepted = translation.precondition

    def is_open(self, *endings: Ending) -> bool:
        found = self._search.failures if self._search else {}
        return any(each not in self.settled and each not in found for each in endings)

    def prove(self, progress: Callable[[], None]) -> None:
        reasoner = self.reasoner
        stages: list[tuple[float, Callable[[], None]]] = [
            (0.3, self._find_arguments),
            (2.0, lambda: self._guess(Reach())),
            (0.4, lambda: self._try_suspects(reasoner, "error")),
            (0.3, lambda: self._draw(200, SHORT_RUN)),
            (0.8, lambda: self._unroll(1, 3)),
            (0.5, lambda: self._run_all("error", "endless")),
            (1.0, lambda: self._guess(Reach(wide=True))),
            (1.5, lambda: self._guess(Reach(polynomial=True), reasoner.is_nonlinear)),
            (5.5, lambda: self._guess(Reach(elements=True), reasoner.has_tables and self.is_open("error"))),
            (0.6, lambda: self._ask_spacer(0.4, "(set-option :fp.spacer.global true)")),
            (2.0, lambda: self._guess(Reach(guarded=True))),
            (1.0, self._settle_exactly),
            (1.0, lambda: self._guess(Reach(products=True), reasoner.is_nonlinear)),
            (1.0, lambda: self._unroll(6, 12, 24)),
            (0.6, lambda: self._draw(100, LONG_RUN)),
            (1.2, lambda: self._ask_spacer(1.0, "")),
            (1.0, lambda: self._guess(Reach(polynomial=True), not reasoner.is_nonlinear and self.is_open("error"))),
            (2.0, lambda: self._guess(Reach(elements=True, guarded=True), reasoner.has_tables)),
            (2.0, lambda: self._guess(Reach(wide=True, guarded=True))),
        ]
        decided = self._budget.spent
        with self._budget.share(_SECONDS):
            for index, (seconds, stage) in enumerate(stages):
                # The first two always run: they also give each obligation and each loop its own answer.
                if index > 1 and not self.is_open("error", "endless"):
                    break
                if self.is_open("error"):
                    decided = self._budget.spent
                elif index > 1 and self._budget.spent - decided > self._budget.steps(_SECONDS_FOR_ENDS):
                    break
                facts = reasoner.facts
                with self._budget.share(seconds):
                    stage()
                if index == 1 or reasoner.facts is not facts:
                    self._conclude()
                progress()
        self._discount_endings_by_a_broken_yoke()

    def _discount_endings_by_a_broken_yoke(self) -> None:
        """A loop is not said to end if only a broken yoke stops it: mend the yoke, and it would run for ever."""
        failure = self._search.failures.get("error") if self._search else None
        if failure and failure.code == "yoke-not-satisfied" and "endless" in self.settled and self.reasoner.cycles:
            self.settled.discard("endless")
            self.reasoner.measures = {}
            with self._budget.share(1):
                lenient = Reasoner(without_yoke_at(self._translation.ir, failure.place), self._budget, overflow=False)
                lenient.find_measures()
                if lenient.open_cycles:
                    lenient.guess(Reach())
                    lenient.find_measures()
                self.reasoner.measures = lenient.measures
                if not lenient.open_cycles:
                    self.settled.add("endless")

    def _conclude(self) -> None:
        reasoner = self.reasoner
        with self._budget.apart(self._budget.steps(1.5)):
            reasoner.settle()
        with self._budget.apart(self._budget.steps(1.5)):
            reasoner.find_measures()
        self._note_what_is_settled()

    def _note_what_is_settled(self) -> None:
        if not self.reasoner.open:
            self.settled.add("error")
        if not self.reasoner.open_cycles:
            self.settled.add("endless")

    def _settle_exactly(self) -> None:
        if self.is_open("error"):
            self.reasoner.settle(exact=True)
            self._note_what_is_settled()
            self._try_suspects(self.reasoner, "error", exact=True)

    def _guess(self, reach: Reach, worth_it: bool = True) -> None:
        if worth_it and self.reasoner.scopes:
            self.reasoner.guess(reach)

    def _ask_spacer(self, seconds: float, options: str) -> None:
        if self.reasoner.scopes and self.is_open("error"):
            self.reasoner.ask_spacer(seconds, options)

    def _witnesses(self, horizon: int) -> Witnesses:
        return Witnesses(self._translation.arguments, horizon, by_letter="letter" in self.reasoner.operations)

    def _try(
        self, solver: Solver, formulas: list[Term], wanted: Ending, horizon: int = 6, steps: int = LONG_RUN
    ) -> None:
        if self._search is not None:
            for arguments in self._witnesses(horizon).suspects(solver, [self._accepted, *formulas], 0.25):
                with self._budget.apart(self._budget.steps(0.2)):
                    self._search.try_out(arguments, steps)
                if not self.is_open(wanted):
                    return

    def _find_arguments(self) -> None:
        """Some that the yokes accept, and the states to which they lead."""
        reasoner, search = self.reasoner, self._search
        if search is None or not search.accepted:
            self.vacuous = reasoner.solver().check([self._accepted]).impossible
        if search is None:
            return
        if len(search.accepted) < _SAMPLE_RUNS // 3 and self._translation.arguments and not self.vacuous:
            solver = Solver(self._budget, reasoner.theory._replace(nonlinear=True), up_to(6))
            for arguments in self._witnesses(6).suspects(solver, [self._accepted], 0.05):
                search.try_out(arguments, SHORT_RUN)
            search.draw(_SAMPLE_RUNS, "small", SHORT_RUN)
        self._sample(reasoner)

    def _sample(self, reasoner: Reasoner) -> None:
        execution = Execution(reasoner.ir, reasoner.evaluator)
        reasoner.samples = execution.states
        for arguments in self._search.accepted[:_SAMPLE_RUNS] if self._search and reasoner.scopes else []:
            with suppress(Ended):
                execution.run(inputs_of(self._translation.arguments, arguments), _SAMPLE_STEPS)
            self._budget.spend(8 * (_SAMPLE_STEPS - execution.fuel))

    def _try_suspects(self, reasoner: Reasoner, wanted: Ending, *, exact: bool = False) -> None:
        """Where a proof fails, the solver often knows arguments for which the program does."""
        for goal in reasoner.open:
            if self.is_open(wanted):
                self._try(reasoner.solver(nonlinear=reasoner.is_nonlinear, exact=exact), reasoner.given(goal), wanted)

    def _draw(self, count: int, steps: int) -> None:
        if self._search is not None:
            wanted: list[Ending] = ["error" if self.is_open("error") else "endless"]
            self._search.draw(count, "edges", steps, wanted)
            if self.is_open(*wanted):
                self._search.draw(count // 2, "small", steps, wanted)

    def _unroll(self, *depths: int) -> None:
        """Finds failures that take few rounds. If no run takes more, it proves as well."""
        reasoner = self.reasoner
        for depth in depths if reasoner.scopes else depths[:1]:
            if not self.is_open("error", "endless"):
                return
            unrolled = Unrolling(reasoner.ir, self._budget, depth)
            breach = either(*[goal.breach for goal in unrolled.goals if goal.demand.code != "overflow"])
            plain = reasoner.solver(nonlinear=reasoner.is_nonlinear)
            if reasoner.scopes and plain.check([either(*unrolled.cut)], seconds=0.1).impossible:
                self.settled.add("endless")
                if self.is_open("error") and plain.check([breach]).impossible:
                    self.settled.add("error")
            horizon = min(depth + 2, 12)
            solver = Solver(self._budget, plain.theory, up_to(horizon + min(depth, 6)))
            short = self._witnesses(horizon).short()
            if self.is_open("error"):
                self._try(solver, [breach, short], "error", horizon)
            if self.is_open("endless") and depth < 8:
                circles = [both(path, *_alike(before, after)) for path, before, after in unrolled.returns]
                self._try(solver, [either(*circles), short], "endless", horizon)

    def _run_all(self, *endings: Ending) -> None:
        """Where the yokes allow few arguments, running them all is a proof."""
        search, domains = self._search, []
        if search is None or not self.is_open(*endings):
            return
        for value in self._translation.arguments:
            domains.append(self._domain(value.term) if () in value.parts else [])
        if not all(domains) or prod(map(len, domains)) > _MOST_RUNS_OF_ALL * self._budget.effort:
            return
        seen = set()
        for arguments in product(*domains):
            seen.add(search.try_out(list(arguments), LONGEST_RUN).ending)
            if "unfinished" in seen or not self.is_open(*endings):
                return
        self.settled |= {each for each in ("error", "endless", "overflow") if each not in seen}

    def _domain(self, argument: Term) -> list[Datum]:
        if argument.sort != WHOLE:
            return [False, True] if argument.sort == TRUTH else []
        solver = self.reasoner.solver()
        marks = sorted({int(each) for each in (0, 1, *self.reasoner.theory.constants)})

        def is_beyond(side: Term) -> bool:
            return solver.check([self._accepted, side], seconds=0.05).impossible

        high = next((each for each in marks if is_beyond(below(number(each), argument))), None)
        low = next(
            (each for each in marks[::-1] if high is not None and is_beyond(below(argument, number(each)))), None
        )
        if low is None or high is None or high - low > _MOST_RUNS_OF_ALL * self._budget.effort:
            return []
        return [each * ONE for each in range(low, high + 1)]

    def prove_no_overflow(self) -> None:
        with self._budget.share(_SECONDS_FOR_OVERFLOW):
            if self._search is not None and self.is_open("overflow"):
                with self._budget.share(0.05):
                    self._search.draw(24, "huge", SHORT_RUN, ["overflow"])
            if not self.is_open("overflow"):
                return
            reasoner = Reasoner(self._translation.ir, self._budget, overflow=True, known=self.reasoner.facts)
            reasoner.settle()
            if reasoner.open and reasoner.scopes:
                with self._budget.share(0.2):
                    self._sample(reasoner)
                    reasoner.guess(Reach(wide=True))
                reasoner.settle()
            if not reasoner.open:
                self.settled.add("overflow")
            with self._budget.share(0.1):
                self._try_suspects(reasoner, "overflow")
            self._run_all("overflow")


def _alike(before: dict[Term, Term], after: dict[Term, Term]) -> list[Term]:
    """Tables are left out: the interpreter will see whether they came back too."""
    return [same(value, after[name]) for name, value in before.items() if not name.sort.depth and name in after]
