"""Makes the first guess at each head: a vocabulary of the kinds asked for, weakened to cover the sampled states."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from lingua_core.prover.budget import Budget
from lingua_core.prover.guessing import vocabularies
from lingua_core.prover.guessing.derived import LoopCandidates
from lingua_core.prover.guessing.elements import element_candidates, worth_asking
from lingua_core.prover.guessing.extents import Extents
from lingua_core.prover.guessing.grid import Samples
from lingua_core.prover.guessing.guess import Guess, Vocabulary
from lingua_core.prover.guessing.hints import Hints, constants_of
from lingua_core.prover.guessing.targets import derive_at_each_loop
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Assume, Head, IrProgram, Repeat
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.terms import LogicTerm, subterms

_FEW_SAMPLES = 10
_MOST_SAMPLES = 48
_MOST_POINTS = 120
_MOST_DERIVING_SAMPLES = 72
_MOST_QUANTIFIED = 160
_STEPS_A_PROBE = 12
_STEPS_A_QUANTIFIED_PROBE = 60


class InvariantKinds(NamedTuple):
    """Which kinds of invariant are guessed, beyond the plain ones."""

    wide: bool = False  # sums, multiples and remainders
    elements: bool = False  # claims about stretches of a sequence
    guarded: bool = False  # case splits
    polynomial: bool = False  # equations between products
    products: bool = False  # bounds by a product

    @property
    def is_nonlinear(self) -> bool:
        return self.polynomial or self.products


class Sampled(NamedTuple):
    """The states at each head. If they are those of a scaled-down program, `view` scales a term down likewise."""

    states: Mapping[Head, list[Values]]
    view: Callable[[LogicTerm], LogicTerm]


class Guesser:
    """The source of guesses for one program. `samples` are states that runs had at its heads."""

    def __init__(self, ir: IrProgram, scopes: Mapping[Head, HeadVariables], budget: Budget) -> None:
        self.samples: Mapping[Head, list[Values]] = {}
        self.evaluator = Evaluator()
        self._ir = ir
        self._scopes = scopes
        self._budget = budget
        self._hints = Hints(ir)
        self._constants = constants_of(ir)
        self._loops: dict[Head, LoopCandidates] = {}

    def hints_at(self, head: Head) -> list[LogicTerm]:
        return self._hints.at(head, self._scopes[head].variables)

    def first_guess(self, head: Head, kinds: InvariantKinds) -> Guess:
        vocabulary = self._vocabulary(head, kinds)
        states = self.samples.get(head, [])
        guess = Guess(vocabulary)
        for state in _spread(states, _MOST_SAMPLES):
            try:
                guess.cover(self._values(guess.living_probes(), state), tightly=True)
            except TooLong:
                continue
            self._budget.spend(len(vocabulary.bounds) * len(vocabulary.guards))

        @cache
        def was_seen(condition: LogicTerm) -> bool:
            return len(states) < _FEW_SAMPLES or any(map(self.evaluator.meaning(condition), states))

        guess.keep_quantified(_MOST_QUANTIFIED, lambda claims: worth_asking(claims, self._ir.lengths, was_seen))
        return guess

    def derived(
        self, sampled: Sampled, known: Mapping[Head, list[LogicTerm]], refuted: Collection[LogicTerm]
    ) -> dict[Head, list[LogicTerm]]:
        """For each loop, the candidates that its targets suggest."""
        found: dict[Head, list[LogicTerm]] = {}

        def derive(head: Head, targets: list[LogicTerm]) -> list[LogicTerm]:
            if not sampled.states.get(head):
                return []
            if head not in self._loops:
                self._loops[head] = self._candidates_of(head, sampled, known.get(head, []))
            claims = self._loops[head].claims(targets, refuted)
            found[head] = [each for each in claims if vocabularies.speaks_of(each, self._scopes[head].changing)]
            return [each for each in claims if each not in refuted]

        derive_at_each_loop(self._ir, derive)
        return found

    def _candidates_of(self, head: Head, sampled: Sampled, known: list[LogicTerm]) -> LoopCandidates:
        scope = self._scopes[head]
        states = {repr([state.get(each) for each in scope.variables]): state for state in sampled.states[head]}
        samples = Samples(
            _spread(list(states.values()), _MOST_DERIVING_SAMPLES), self.evaluator, self._budget, sampled.view
        )
        given = [each.condition for each in self._ir.statements() if isinstance(each, Assume) and not each.free]
        loop = next(each for each in self._ir.statements() if isinstance(each, Repeat) and each.head == head)
        return LoopCandidates(
            scope, samples, Extents(head, scope, self._ir.lengths), self.hints_at(head), given, known, loop.body
        )

    def plain_candidates(self, head: Head, sampled: Sampled) -> list[LogicTerm]:
        """The claims about numbers that hold in all samples. Some of them may need a derived one to be inductive."""
        guess = Guess(self._vocabulary(head, InvariantKinds()))
        for state in _spread(sampled.states.get(head, []), _MOST_POINTS):
            with suppress(TooLong):
                guess.cover(self._values([sampled.view(each) for each in guess.living_probes()], state))
        found = [each for each in guess.conjuncts() if each.op != "constant" and not each.quantified]
        has_tables = any(each.sort.depth for each in self._scopes[head].variables)
        if not has_tables and any(term.op == "product" for term in subterms(self._ir.terms())):
            found += self._polynomial_equations(head, sampled.states.get(head, []))
        return found

    def _vocabulary(self, head: Head, kinds: InvariantKinds) -> Vocabulary:
        scope = self._scopes[head]
        hints = self.hints_at(head)
        sums = vocabularies.partial_sums(scope, self._ir.lengths, subterms(self._ir.terms()))
        vocabulary = vocabularies.plain_vocabulary(scope, hints, self._constants, sums)
        if kinds.is_nonlinear:  # each query is dear, and the plain bounds are known by now
            del vocabulary.bounds[2 * len(vocabulary.quantities) :]
        if kinds.wide:
            vocabularies.widen(vocabulary, scope, self._constants)
        if kinds.wide or kinds.polynomial:
            vocabulary.predicates += vocabularies.variants(scope, hints)
        if kinds.elements:
            about_elements = hints + self._hints.about_elements()
            vocabulary.predicates += element_candidates(scope, self._ir.lengths, about_elements, self._constants)
        if kinds.guarded:
            vocabularies.add_guards(vocabulary, scope, hints)
        if kinds.polynomial:
            vocabulary.predicates += self._polynomial_equations(head, self.samples.get(head, []))
        if kinds.products:
            vocabulary.predicates += vocabularies.product_bounds(scope)
        return vocabulary

    def _polynomial_equations(self, head: Head, states: list[Values]) -> list[LogicTerm]:
        scope = self._scopes[head]
        numbers = [each for each in scope.variables if each.sort.numeric]
        points = list(dict.fromkeys([tuple(self._values(numbers, state)) for state in _spread(states, _MOST_POINTS)]))
        return vocabularies.polynomial_equations(numbers, scope.changing, points)

    def _values(self, terms: list[LogicTerm], state: Values) -> list[Any]:
        probes = [term for term in terms if term.op != "constant"]
        self._budget.spend(sum([_STEPS_A_QUANTIFIED_PROBE if term.quantified else _STEPS_A_PROBE for term in probes]))
        return [self.evaluator.meaning(term)(state) for term in terms]


def _spread(states: list[Values], count: int) -> list[Values]:
    """At most `count` of them, from all over the list."""
    if len(states) <= count:
        return states
    return [states[index * len(states) // count] for index in range(count)]
