"""What is known of one program so far: its invariants, the demands that are proved, and the measures."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from lingua_core.prover.guessing.guess import Guess, Vocabulary
from lingua_core.prover.guessing.guesser import Guesser, InvariantKinds, Sampled
from lingua_core.prover.guessing.hints import constants_of
from lingua_core.prover.ir.paths import Goal, Graph
from lingua_core.prover.ir.slicing import sliced
from lingua_core.prover.ir.statements import Head, IrProgram
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import TRUE, Term, subterms
from lingua_core.prover.solving.algebra import multiplying_out
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.horn import Clauses
from lingua_core.prover.solving.invariants import Facts, inductive_part, joined, needed_part, premises, rechecked
from lingua_core.prover.solving.measures import Cycle, Measure, MeasureSearch, breaches, candidates_at, cycles_of
from lingua_core.prover.solving.solver import Solver
from lingua_core.prover.solving.support import Question, SupportSearch

_NONLINEAR = ("product", "ratio", "div", "mod")
_STEPS_FOR_A_MEASURE = 1_400_000
_STEPS_FOR_RECHECKING = 4_000_000
_DERIVING_ROUNDS = 3


class Reasoner:
    """Proves the goals of one slice of a program: with `overflow` those of that error, and without it all others.

    Its facts are about its own slice, where a dead variable keeps a stale value. No other reasoner may believe them.
    With `bounded` it knows that no value is beyond the limits of `overflow`. It helps only heads that `may_help`.
    """

    def __init__(
        self,
        ir: IrProgram,
        engine: Engine,
        *,
        overflow: bool = False,
        bounded: bool = False,
        may_help: Callable[[Head], bool] = lambda _: True,
    ) -> None:
        self.ir, self.scopes = sliced(ir, overflow=overflow)
        self.graph = Graph(self.ir, engine.budget)
        self.theory = Theory(constants_of(self.ir), bounded=bounded)
        self.heads = [head for head in self.scopes if may_help(head)]
        self.facts: Facts = {}
        self.goals = [goal for goal in self.graph.goals if (goal.demand.code == "overflow") == overflow]
        self.open: list[Goal] = self.goals
        self.cycles = [] if overflow else cycles_of(self.graph)
        self.measures: dict[tuple[Head, ...], list[Measure]] = {}
        self.operations = {term.op for term in subterms(self.ir.terms()) if _has_variable_operand(term)}
        self._engine = engine
        self._solvers: dict[Theory, Solver] = {}
        self._asked: set[object] = set()

    @cached_property
    def guesser(self) -> Guesser:
        return Guesser(self.ir, self.scopes, self._engine.budget)

    @property
    def is_nonlinear(self) -> bool:
        return not self.operations.isdisjoint(_NONLINEAR)

    @property
    def has_tables(self) -> bool:
        return any(each.sort.depth for scope in self.scopes.values() for each in scope.variables)

    @property
    def open_cycles(self) -> list[Cycle]:
        return [cycle for cycle in self.cycles if cycle.heads not in self.measures]

    def solver(self, *, nonlinear: bool = False, exact: bool = False) -> Solver:
        theory = self.theory._replace(nonlinear=nonlinear, exact=exact)
        if theory not in self._solvers:
            self._solvers[theory] = Solver(self._engine, theory)
        return self._solvers[theory]

    def solvers_for(self, formulas: list[Term], *, exact: bool = False) -> list[Solver]:
        """The cheapest first. A stronger one is used only where it would be told more."""
        terms = subterms(formulas)
        nonlinear = any(term.op in _NONLINEAR and _has_variable_operand(term) for term in terms)
        if exact:
            matters = any(term.sort.base == "number" or term.quantified for term in terms)
            return [self.solver(nonlinear=nonlinear, exact=True)] if matters else []
        if not nonlinear:
            return [self.solver()]
        if any(
            term.op == "product" and not {"linear", "if", "product"}.isdisjoint([each.op for each in term.args])
            for term in terms
        ):
            return [self.solver(), self._algebraic_solver, self.solver(nonlinear=True)]
        return [self.solver(), self.solver(nonlinear=True)]

    @cached_property
    def _algebraic_solver(self) -> Solver:
        return Solver(self._engine, self.theory, multiplying_out())

    def _refutes(self, formulas: list[Term], steps: int) -> bool:
        return any(solver.refutes(formulas, steps) for solver in self.solvers_for(formulas))

    def _is_new(self, *question: object) -> bool:
        is_new = question not in self._asked
        self._asked.add(question)
        return is_new

    def given(self, goal: Goal) -> list[Term]:
        """All that is known of a run that breaks the goal."""
        return premises(self.graph, goal.breach, self.facts)

    def settle(self, *, exact: bool = False) -> None:
        """Closes the goals that follow from the facts."""
        for goal in self.open:
            self._settle(goal, exact=exact)

    def _settle(self, goal: Goal, *, exact: bool = False) -> None:
        given = self.given(goal)
        is_new = self._is_new(goal, exact, *given)
        if is_new and any(solver.refutes(given) for solver in self.solvers_for(given, exact=exact)):
            self.open = [other for other in self.open if other is not goal]

    def find_measures(self) -> None:
        for cycle in self.open_cycles:
            given = [each for step in cycle.rounds for each in premises(self.graph, step.path, self.facts)]
            if set(cycle.heads) <= set(self.heads) and self._is_new(cycle.heads, *given):
                self._find_measure(cycle, given)

    def _find_measure(self, cycle: Cycle, given: list[Term]) -> None:
        candidates = {
            head: candidates_at(self.scopes[head], self.guesser.hints_at(head), self.facts.get(head, []))
            for head in cycle.heads
        }
        values = [value for step in cycle.rounds for value in step.point.state.values()]
        solvers = self.solvers_for(given + values)
        if any(term.op == "rounded" for term in subterms(values)):
            solvers.append(self.solver(exact=True))
        for solver in solvers:
            with self._engine.budget.share(_STEPS_FOR_A_MEASURE):
                measures = MeasureSearch(self.graph, solver, self.facts, cycle).find(candidates)
                if measures is not None:
                    self.measures[cycle.heads] = measures
                    return

    def guess(self, kinds: InvariantKinds) -> None:
        guesses = {head: self.guesser.first_guess(head, kinds) for head in self.heads}
        self._learn(guesses, self.solver(nonlinear=kinds.is_nonlinear))

    def derive(self, sampled: Sampled) -> None:
        """Derives candidates from the goals, and learns those that close a goal."""
        loops = [head for head in self.heads if head.kind == "loop"]
        candidates: Facts = {head: self.guesser.plain_candidates(head, sampled) for head in loops}
        refuted: set[Term] = set()
        for _ in range(_DERIVING_ROUNDS):
            derived = self.guesser.derived(sampled, self.facts, refuted)
            earlier = candidates
            candidates = joined(candidates, {head: derived.get(head, []) for head in loops})
            if refuted and candidates == earlier:
                return
            search = SupportSearch(self.graph, self.solvers_for, candidates)
            for goal in self.open:
                if (support := search.find(Question(goal.breach, TRUE), self.facts)) is not None:
                    with self._engine.budget.apart(_STEPS_FOR_RECHECKING):
                        self.facts = rechecked(self.graph, self._refutes, self.facts, support)
                        self._settle(goal)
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
        self._learn(guesses, self.solver())

    def _learn(self, guesses: dict[Head, Guess], solver: Solver) -> None:
        inductive = inductive_part(self.graph, solver, self.facts, guesses)
        new = {head: [fact for fact in inductive[head] if fact not in self.facts.get(head, [])] for head in inductive}
        with self._engine.budget.apart(_STEPS_FOR_RECHECKING):
            self.facts = rechecked(self.graph, solver.refutes, self.facts, new)

    def needed_facts(self) -> Facts:
        """Those that the proofs rest on."""
        if not any(self.facts.values()):
            return {}
        questions = [(goal.breach, TRUE) for goal in self.goals if goal not in self.open]
        for cycle in self.cycles:
            if cycle.heads in self.measures:
                questions += breaches(cycle, self.measures[cycle.heads])
        return needed_part(self.graph, self.solvers_for, self.facts, questions)


def _has_variable_operand(term: Term) -> bool:
    """Whether its last operand is no constant. If it is one, a quotient or a remainder is still linear."""
    return bool(term.args) and term.args[-1].op != "constant"
