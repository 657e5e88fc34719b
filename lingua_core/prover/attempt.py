"""The work on one subject: what is known of it, and the techniques that add to that. `schedule` gives their order."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from lingua_core.prover.answers import QUESTIONS, Answers
from lingua_core.prover.experiments import Experiments
from lingua_core.prover.guessing.guesser import InvariantKinds
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.execution import Ended, Execution
from lingua_core.prover.ir.paths import Unrolling
from lingua_core.prover.logic.formulas import either
from lingua_core.prover.logic.terms import magnitude
from lingua_core.prover.results import Place
from lingua_core.prover.sampling import sample
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.translation.entry import Translation
from lingua_core.prover.trials.data import inputs_of
from lingua_core.prover.trials.search import Search
from lingua_core.semantics.composites import MAX_LENGTH

_SAMPLE_RUNS = 30
_SAMPLE_FUEL = 500
_STEPS_A_FUEL = 8
_STEPS_FOR_CONCLUDING = 3_000_000
_STEPS_FOR_BOUNDS = 400_000  # that rule out overflow
_STEPS_FOR_A_QUICK_QUERY = 200_000


class Attempt:
    """One try at the three questions.

    Without a `search` nothing is run. `answers_of` proves a callee by itself, given the place of its name.
    `writing` is as for `Reasoner`.
    """

    def __init__(
        self,
        translation: Translation,
        search: Search | None,
        engine: Engine,
        answers: Answers,
        answers_of: Callable[[Place], Answers] = lambda _: Answers({}),
        *,
        writing: bool = False,
    ) -> None:
        ir = translation.ir
        self.answers = answers
        self.budget = engine.budget
        self.vacuous = False
        self.needs_help = True  # what is written does not prove the verdict by itself
        # No proof of ending may rest on the limits of `overflow`. Few verdicts need them, so one reasoner mostly does.
        bounded = ir.catches_overflow or any(magnitude(each) >= MAX_LENGTH for each in constants_of(ir))
        self.reasoner = Reasoner(ir, engine, bounded=bounded, writing=writing)
        self.ending_reasoner = Reasoner(ir, engine, writing=writing) if bounded else self.reasoner
        self.experiments = Experiments(translation, search, self.reasoner, engine, answers) if search else None
        self._translation = translation
        self._search = search
        self._engine = engine
        self._answers_of = answers_of

    @property
    def may_unroll(self) -> bool:
        """Whether a proof may follow the loops round by round, or run all arguments."""
        return not any(head.as_written for head in self.reasoner.scopes)

    @property
    def lacks_allowed_arguments(self) -> bool:
        return self._search is not None and not self._search.accepted

    def use_what_is_written(self) -> None:
        """Proves what follows from the contracts and the written invariants alone."""
        self.reasoner.settle()
        self.reasoner.settle(exact=True)
        self.needs_help = bool(self.reasoner.open)
        if not self.needs_help:
            self.ending_reasoner.find_measures()
        self._record()

    def prove_callees(self) -> None:
        """A callee that is proved for all arguments need not be proved again for these. Then its `post` is known."""
        heads = self.reasoner.scopes
        for callee in dict.fromkeys([name for head in heads for name in head.inside]):
            has_goals = any(callee in goal.demand.inside for goal in self.reasoner.open)
            if not has_goals and not any(callee in each.heads[0].inside for each in self.ending_reasoner.open_cycles):
                continue
            answers = self._answers_of(callee)
            if answers.is_proved("error"):
                self.reasoner.trust_verdict_of(callee)
            if answers.is_proved("endless"):
                self.ending_reasoner.trust_ending_of(callee)

    def conclude(self) -> None:
        """Proves what follows from the facts so far."""
        with self.budget.apart(_STEPS_FOR_CONCLUDING):
            self.reasoner.settle()
        with self.budget.apart(_STEPS_FOR_CONCLUDING):
            if self.ending_reasoner is not self.reasoner and self.ending_reasoner.open_cycles:
                self.ending_reasoner.consider(self.reasoner.facts)
            self.ending_reasoner.find_measures()
        self._record()

    def _record(self) -> None:
        if not self.reasoner.open:
            self.answers.rule_out("error")
        if not self.ending_reasoner.open_cycles:
            self.answers.rule_out("endless")

    def settle_exactly(self) -> None:
        """Gives the solver the lemmas that are dear and seldom matter, such as that numbers have 20 places."""
        self.reasoner.settle(exact=True)
        self._record()
        if self.experiments:
            self.experiments.try_suspects(self.reasoner, "error", exact=True)

    def find_arguments(self) -> None:
        """Some that are allowed, or else a proof that there are none."""
        if self._search is None or not self._search.accepted:
            self.vacuous = self.reasoner.solvers.refutes([self._translation.precondition], _STEPS_FOR_A_QUICK_QUERY)
        if self.vacuous:
            self.answers.rule_out(*QUESTIONS)
        elif self.experiments:
            self.experiments.find_arguments()

    def sample_runs(self, reasoner: Reasoner) -> None:
        """Shows the reasoner's guesser the states to which the allowed arguments lead."""
        execution = Execution(reasoner.ir, reasoner.guesser.evaluator)
        reasoner.guesser.samples = execution.states
        for arguments in self._search.accepted[:_SAMPLE_RUNS] if self._search else []:
            with suppress(Ended):
                execution.run(inputs_of(self._translation.arguments, arguments), _SAMPLE_FUEL)
            self.budget.spend(_STEPS_A_FUEL * (_SAMPLE_FUEL - execution.fuel))

    def derive(self) -> None:
        seeds = self._search.accepted if self._search else []
        self.reasoner.derive(sample(self._translation, self.reasoner.ir, self._engine, seeds))

    def unroll(self, *depths: int) -> None:
        """Finds failures that take few rounds. If no run takes more, it proves as well."""
        reasoner = self.reasoner
        for depth in depths if reasoner.scopes else depths[:1]:
            if not self.answers.is_open("error", "endless"):
                return
            unrolled = Unrolling(reasoner.ir, self.budget, depth)
            breach = either(*[goal.breach for goal in unrolled.goals if goal.demand.code != "overflow"])
            if reasoner.scopes and self.may_unroll and self._is_complete(unrolled):
                self.answers.rule_out("endless")
                solver = reasoner.solvers.solver(nonlinear=reasoner.is_nonlinear)
                if self.answers.is_open("error") and solver.refutes([breach]):
                    self.answers.rule_out("error")
            if self.experiments:
                self.experiments.try_unrolled(unrolled, breach, depth)

    def _is_complete(self, unrolled: Unrolling) -> bool:
        solver = self.ending_reasoner.solvers.solver(nonlinear=self.reasoner.is_nonlinear)
        return solver.refutes([either(*unrolled.cut)], _STEPS_FOR_A_QUICK_QUERY)

    def settle_overflow(self) -> None:
        """The question of overflow has a slice of its own, where the other slice's facts are only guesses."""
        reasoner = Reasoner(self._translation.ir, self._engine, overflow=True, bounded=True)
        reasoner.settle()
        if reasoner.open and any(self.reasoner.facts.values()):
            with self.budget.share(_STEPS_FOR_BOUNDS):
                reasoner.consider(self.reasoner.facts)
            reasoner.settle()
        if reasoner.open and reasoner.heads:
            with self.budget.share(_STEPS_FOR_BOUNDS):
                self.sample_runs(reasoner)
                reasoner.guess(InvariantKinds(wide=True))
            reasoner.settle()
        if not reasoner.open:
            self.answers.rule_out("overflow")
        elif self.experiments:
            with self.budget.share(_STEPS_FOR_A_QUICK_QUERY):
                self.experiments.try_suspects(reasoner, "overflow")
