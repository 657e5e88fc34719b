"""What is known of one program so far: its invariants, the demands that are proved, and the measures."""

from __future__ import annotations

from functools import cached_property, partial

from lingua_core.prover.guessing.guess import Guess, Vocabulary
from lingua_core.prover.guessing.guesser import Guesser, InvariantKinds, Sampled
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.paths import Goal, Graph
from lingua_core.prover.ir.slicing import HeadVariables, sliced
from lingua_core.prover.ir.statements import Head, IrProgram
from lingua_core.prover.logic.definedness import well_defined
from lingua_core.prover.logic.formulas import both
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import TRUE, LogicTerm, subterms
from lingua_core.prover.results import Place
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.horn import Clauses
from lingua_core.prover.solving.invariants import Facts, inductive_part, joined, premises, rechecked
from lingua_core.prover.solving.measures import (
    Cycle,
    Measure,
    MeasureSearch,
    candidates_at,
    cycles_of,
    may_rest_on_overflow,
)
from lingua_core.prover.solving.portfolio import Portfolio, is_nonlinear
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.support import Candidate, Question, SupportSearch, as_facts

_STEPS_FOR_A_MEASURE = 1_400_000
_STEPS_FOR_RECHECKING = 4_000_000
_DERIVING_ROUNDS = 3


class Reasoner:
    """Proves the goals of one slice of a program: with `overflow` those of that error, and without it all others.

    Its facts are about its own slice, where a dead variable keeps a stale value. No other reasoner may believe them.
    With `bounded` it knows that no value is beyond the limits of `overflow`. When `writing`, it helps the loops that
    are to stay as written too, but only with what can be written at their heads.
    """

    def __init__(
        self, ir: IrProgram, engine: Engine, *, overflow: bool = False, bounded: bool = False, writing: bool = False
    ) -> None:
        self.ir, self.scopes = sliced(ir, overflow=overflow, limits=bounded)
        if writing:
            self.scopes = {head: _in_own_names(head, scope, ir) for head, scope in self.scopes.items()}
        self.graph = Graph(self.ir, engine.budget)
        self.theory = Theory(constants_of(self.ir), bounded=bounded)
        self.solvers = Portfolio(engine, self.theory)
        self.heads = [head for head in self.scopes if writing or not head.as_written]
        self.facts: Facts = {}
        self.unrefuted: Facts = {}  # derived candidates, of which some may be plainer than the facts
        self.goals = [goal for goal in self.graph.goals if (goal.demand.code == "overflow") == overflow]
        self.open: list[Goal] = self.goals
        self.helped: list[Goal] = []  # those that were closed once there were facts
        # A loop with a `decreases` cannot go round for ever: its measure falls, or the run ends in an error.
        self.cycles = [] if overflow else [each for each in cycles_of(self.graph) if not each.heads[0].has_measure]
        self.measures: dict[tuple[Head, ...], list[Measure]] = {}
        self.is_nonlinear = any(map(is_nonlinear, subterms(self.ir.terms())))
        self._engine = engine
        self._writing = writing
        self._asked: set[object] = set()

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.ir, self.scopes, self._engine.budget)

    @property
    def has_tables(self) -> bool:
        return any(each.sort.depth for scope in self.scopes.values() for each in scope.variables)

    @property
    def open_cycles(self) -> list[Cycle]:
        return [cycle for cycle in self.cycles if cycle.heads not in self.measures]

    def _is_new(self, *question: object) -> bool:
        is_new = question not in self._asked
        self._asked.add(question)
        return is_new

    def given(self, goal: Goal) -> list[LogicTerm]:
        """All that is known of a run that breaks the goal."""
        return premises(self.graph, goal.breach, self.facts)

    def settle(self, *, exact: bool = False) -> None:
        """Closes the goals that follow from the facts."""
        for goal in self.open:
            self._settle(goal, exact=exact)

    def _settle(self, goal: Goal, *, exact: bool = False) -> None:
        given = self.given(goal)
        if not self._is_new(goal, exact, *given):
            return
        refutes = self.solvers.refutes_exactly if exact else self.solvers.refutes_quickly
        if refutes(given):
            self.open = [other for other in self.open if other is not goal]
            if any(self.facts.values()):
                self.helped.append(goal)

    def find_measures(self) -> None:
        for cycle in self.open_cycles:
            given = [each for step in cycle.rounds for each in premises(self.graph, step.path, self.facts)]
            if set(cycle.heads) <= set(self.heads) and self._is_new(cycle.heads, *given):
                self._find_measure(cycle, given)

    def _measure_candidates(self, head: Head) -> list[LogicTerm]:
        found = candidates_at(self.scopes[head], self.guesser.hints_at(head), self.facts.get(head, []))
        if self.ir.catches_overflow:
            found = [each for each in found if not may_rest_on_overflow(each)]
        return self._usable(head, found)

    def _find_measure(self, cycle: Cycle, given: list[LogicTerm]) -> None:
        candidates = {head: self._measure_candidates(head) for head in cycle.heads}
        values = [value for step in cycle.rounds for value in step.point.state.values()]
        solvers = self.solvers.quick_for(given + values)
        if any(term.op == "rounded" for term in subterms(values)):
            solvers.append(self.solvers.solver(exact=True))
        for solver in solvers:
            with self._engine.budget.share(_STEPS_FOR_A_MEASURE):
                search = MeasureSearch(self.graph, solver, self.facts, cycle, as_written=self.writes_at(cycle.heads[0]))
                measures = search.find(candidates)
                if measures is not None:
                    self.measures[cycle.heads] = measures
                    return

    def guess(self, kinds: InvariantKinds) -> None:
        guesses = {head: self.guesser.first_guess(head, kinds) for head in self.heads}
        self._learn(guesses, self.solvers.solver(nonlinear=kinds.is_nonlinear))

    def derive(self, sampled: Sampled) -> None:
        """Derives candidates from the goals, and learns those that close a goal."""
        loops = [head for head in self.heads if head.kind == "loop"]
        candidates: Facts = {head: self.guesser.plain_candidates(head, sampled) for head in loops}
        refuted: set[LogicTerm] = set()
        for _ in range(_DERIVING_ROUNDS):
            derived = self.guesser.derived(sampled, self.facts, refuted)
            earlier = candidates
            candidates = joined(candidates, {head: derived.get(head, []) for head in loops})
            if refuted and candidates == earlier:
                return
            usable = {head: self._usable(head, claims) for head, claims in candidates.items()}
            search = SupportSearch(self.graph, self.solvers.all_for, usable, self.to_show)
            for goal in self.open:
                if (support := search.find([Question(goal.breach, TRUE)], self.facts)) is not None:
                    with self._engine.budget.apart(_STEPS_FOR_RECHECKING):
                        self.facts = rechecked(self.graph, self.solvers.refutes, self.facts, as_facts(support))
                        self._settle(goal)
                        if goal in self.open:
                            self._settle(goal, exact=True)
            self.unrefuted = {
                head: [claim for claim in claims if (head, claim) not in search.dropped]
                for head, claims in usable.items()
            }
            if not self.open or not search.dropped:
                return
            refuted |= {each.claim for each in search.dropped}

    def ask_spacer(self, steps: int, options: str) -> None:
        clauses = Clauses(self.graph, self.scopes, self.theory, self.facts)
        if found := clauses.solve([goal.breach for goal in self.open], self._engine, steps, options):
            self.consider(found)

    def consider(self, candidates: Facts) -> None:
        """Learns those of the candidates that are invariants."""
        guesses = {head: Guess(Vocabulary([], 0, predicates=candidates.get(head, []))) for head in self.heads}
        self._learn(guesses, self.solvers.solver())

    def _learn(self, guesses: dict[Head, Guess], solver: Solver) -> None:
        for head, guess in guesses.items():
            guess.usable = partial(self._usable, head)
        inductive = inductive_part(self.graph, solver, self.facts, guesses)
        new = {head: [fact for fact in inductive[head] if fact not in self.facts.get(head, [])] for head in inductive}
        with self._engine.budget.apart(_STEPS_FOR_RECHECKING):
            self.facts = rechecked(self.graph, solver.refutes, self.facts, new)

    def trust_verdict_of(self, callee: Place) -> None:
        """Forgets the goals inside a callee whose own verdict is proved."""
        self.open = [goal for goal in self.open if callee not in goal.demand.inside]

    def trust_ending_of(self, callee: Place) -> None:
        self.cycles = [cycle for cycle in self.cycles if not all(callee in head.inside for head in cycle.heads)]

    def writes_at(self, head: Head) -> bool:
        """Whether what is found for this head is to be written into the program."""
        return self._writing and head.kind == "loop"

    def _usable(self, head: Head, terms: list[LogicTerm]) -> list[LogicTerm]:
        if self.writes_at(head):
            return [term for term in terms if spell(term, head.names) is not None]
        return terms

    def to_show(self, candidate: Candidate) -> LogicTerm:
        """A claim that is to be written must also be one that can be evaluated."""
        head, claim = candidate
        return both(well_defined(claim, head.names), claim) if self.writes_at(head) else claim


def _in_own_names(head: Head, scope: HeadVariables, ir: IrProgram) -> HeadVariables:
    """No name says what a variable was when the loop began, but `old` says what an argument was."""
    if head.kind != "loop":
        return scope
    named = {part for value in head.names.values.values() for part in value.parts.values()}
    constant = [*ir.inputs, *[each for routine in ir.routines.values() for each in routine.inputs]]
    steady = [each for each in dict.fromkeys([*scope.steady, *constant]) if each in named]
    return HeadVariables(scope.changing, steady, {})
