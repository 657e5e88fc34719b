"""What is known of one form so far: its invariants, the demands that are proved, and the measures."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from lingua_core.prover.budget import Budget
from lingua_core.prover.guessing import vocabularies as words
from lingua_core.prover.guessing.elements import element_candidates, worth_asking
from lingua_core.prover.guessing.guess import Guess, Vocabulary
from lingua_core.prover.guessing.hints import Hints, constants_of
from lingua_core.prover.ir.paths import Goal, Graph
from lingua_core.prover.ir.slicing import sliced
from lingua_core.prover.ir.statements import Head, IrProgram
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import TRUE, Term, subterms
from lingua_core.prover.solving.horn import Clauses
from lingua_core.prover.solving.invariants import Facts, inductive_part, needed_part, premises, rechecked
from lingua_core.prover.solving.measures import Cycle, Measure, MeasureSearch, breaches, candidates_at, cycles_of
from lingua_core.prover.solving.solver import Solver

_FEW_SAMPLES, _MOST_SAMPLES = 10, 48
_MOST_QUANTIFIED = 160
_STEPS_A_PROBE = 12


@dataclass(frozen=True)
class Reach:
    """Which kinds of invariant are guessed, beyond the plain ones."""

    wide: bool = False
    elements: bool = False
    guarded: bool = False
    polynomial: bool = False
    products: bool = False


class Reasoner:
    """With `overflow` it answers for that error alone, and without it for all others."""

    def __init__(self, ir: IrProgram, budget: Budget, *, overflow: bool, known: Facts | None = None) -> None:
        self.ir, self.scopes = sliced(ir, overflow=overflow)
        self.graph = Graph(self.ir, budget)
        self.facts: Facts = known or {}
        self.goals = [goal for goal in self.graph.goals if (goal.demand.code == "overflow") == overflow]
        self.open: list[Goal] = self.goals
        self.cycles = [] if overflow else cycles_of(self.graph)
        self.measures: dict[tuple[Head, ...], list[Measure]] = {}
        self.samples: Mapping[Head, list[Values]] = {}
        self.evaluator = Evaluator()
        self._budget, self._hints = budget, Hints(self.ir)
        self._terms = subterms(self.ir.terms())
        self.operations = {term.op for term in self._terms if term.args and term.args[-1].op != "constant"}
        self.theory = Theory(constants_of(self.ir), bounded=overflow or ir.catches_overflow)
        self._solvers: dict[Theory, Solver] = {}
        self._asked: set[object] = set()

    @property
    def is_nonlinear(self) -> bool:
        return not self.operations.isdisjoint(("product", "ratio", "div", "mod"))

    @property
    def has_tables(self) -> bool:
        return any(each.sort.depth for scope in self.scopes.values() for each in scope.variables)

    @property
    def open_cycles(self) -> list[Cycle]:
        return [cycle for cycle in self.cycles if cycle.heads not in self.measures]

    def solver(self, *, nonlinear: bool = False, exact: bool = False) -> Solver:
        theory = self.theory._replace(nonlinear=nonlinear, exact=exact)
        if theory not in self._solvers:
            self._solvers[theory] = Solver(self._budget, theory)
        return self._solvers[theory]

    def _solvers_for(self, formulas: list[Term], *, exact: bool = False) -> list[Solver]:
        """The cheapest first. A stronger one is used only where it would be told more."""
        terms = subterms(formulas)
        nonlinear = any(
            term.op in ("product", "ratio", "div", "mod") and term.args[1].op != "constant" for term in terms
        )
        if exact:
            matters = any(term.sort.base == "number" or term.quantified for term in terms)
            return [self.solver(nonlinear=nonlinear, exact=True)] * matters
        return [self.solver(), *[self.solver(nonlinear=True)] * nonlinear]

    def _is_new(self, *question: object) -> bool:
        known = len(self._asked)
        self._asked.add(question)
        return len(self._asked) > known

    def given(self, goal: Goal) -> list[Term]:
        return premises(self.graph, goal.breach, self.facts)

    def settle(self, *, exact: bool = False) -> None:
        for goal in self.open:
            given = self.given(goal)
            solvers = self._solvers_for(given, exact=exact) if self._is_new(goal, exact, *given) else []
            if any(solver.check(given).impossible for solver in solvers):
                self.open = [other for other in self.open if other is not goal]

    def find_measures(self) -> None:
        for cycle in self.open_cycles:
            given = [each for step in cycle.rounds for each in premises(self.graph, step.path, self.facts)]
            if not self._is_new(cycle.heads, *given):
                continue
            candidates = {
                head: candidates_at(self.scopes[head], self._hints_at(head), self.facts.get(head, []))
                for head in cycle.heads
            }
            states = [value for step in cycle.rounds for value in step.point.state.values()]
            rounding = [self.solver(exact=True)] * any(term.op == "rounded" for term in subterms(states))
            for solver in self._solvers_for(given + states) + rounding:
                with self._budget.share(0.7):
                    if (found := MeasureSearch(self.graph, solver, self.facts, cycle).find(candidates)) is not None:
                        self.measures[cycle.heads] = found
                        break

    def guess(self, reach: Reach) -> None:
        guesses = {head: self._first_guess(head, reach) for head in self.scopes}
        self._learn(guesses, self.solver(nonlinear=reach.polynomial or reach.products))

    def ask_spacer(self, seconds: float, options: str) -> None:
        clauses = Clauses(self.graph, self.scopes, self.theory, self.facts)
        if found := clauses.solve([goal.breach for goal in self.open], self._budget, seconds, options):
            guesses = {head: Guess(Vocabulary([], 0, predicates=found.get(head, []))) for head in self.scopes}
            self._learn(guesses, self.solver())

    def _learn(self, guesses: dict[Head, Guess], solver: Solver) -> None:
        new = inductive_part(self.graph, solver, self.facts, guesses)
        new = {head: [fact for fact in facts if fact not in self.facts.get(head, [])] for head, facts in new.items()}
        with self._budget.apart(self._budget.steps(2)):
            self.facts = rechecked(self.graph, solver, self.facts, new)

    def _hints_at(self, head: Head) -> list[Term]:
        return self._hints.at(head, self.scopes[head].variables)

    def _first_guess(self, head: Head, reach: Reach) -> Guess:
        scope, hints, constants = self.scopes[head], self._hints_at(head), self.theory.constants
        sums = words.partial_sums(scope, self.ir.lengths, self._terms)
        vocabulary = words.plain_vocabulary(scope, hints, constants, sums)
        states = self.samples.get(head, [])
        if reach.polynomial or reach.products:  # each query is dear, and the plain bounds are known by now
            del vocabulary.bounds[2 * len(vocabulary.quantities) :]
        if reach.wide:
            words.widen(vocabulary, scope, constants)
        if reach.wide or reach.polynomial:
            vocabulary.predicates += words.variants(scope, hints)
        if reach.elements:
            about_elements = hints + self._hints.about_elements()
            vocabulary.predicates += element_candidates(scope, self.ir.lengths, about_elements, constants)
        if reach.guarded:
            words.add_guards(vocabulary, scope, hints)
        if reach.polynomial:
            numbers = [each for each in scope.variables if each.sort.numeric]
            points = list(dict.fromkeys([tuple(self._values(numbers, state)) for state in _spread(states, 120)]))
            vocabulary.predicates += words.polynomial_equations(numbers, scope.changing, points)
        if reach.products:
            vocabulary.predicates += words.product_bounds(scope)
        guess = Guess(vocabulary)
        for state in _spread(states, _MOST_SAMPLES):
            try:
                guess.cover(self._values(guess.living_probes(), state), tightly=True)
            except TooLong:
                continue
            self._budget.spend(len(vocabulary.bounds) * len(vocabulary.guards))

        @cache
        def was_seen(condition: Term) -> bool:
            return len(states) < _FEW_SAMPLES or any(map(self.evaluator.meaning(condition), states))

        guess.keep_quantified(_MOST_QUANTIFIED, lambda claims: worth_asking(claims, self.ir.lengths, was_seen))
        return guess

    def _values(self, terms: list[Term], state: Values) -> list[Any]:
        self._budget.spend(sum([_STEPS_A_PROBE * (1 + 4 * term.quantified) for term in terms if term.op != "constant"]))
        return [self.evaluator.meaning(term)(state) for term in terms]

    def needed_facts(self) -> Facts:
        """Those that the proofs rest on."""
        questions = [(goal.breach, TRUE) for goal in self.goals if goal not in self.open]
        for cycle in self.cycles:
            questions += breaches(cycle, self.measures[cycle.heads]) if cycle.heads in self.measures else []
        return needed_part(self.graph, self._solvers_for, self.facts, questions)


def _spread(states: list[Values], count: int) -> list[Values]:
    return states if len(states) <= count else [states[index * len(states) // count] for index in range(count)]
