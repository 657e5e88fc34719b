"""Makes the first guess at each head: a vocabulary of the kinds asked for, weakened to cover the sampled states."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from lingua_core.prover.budget import Budget
from lingua_core.prover.guessing import vocabularies
from lingua_core.prover.guessing.elements import element_candidates, worth_asking
from lingua_core.prover.guessing.guess import Guess, Vocabulary
from lingua_core.prover.guessing.hints import Hints, constants_of
from lingua_core.prover.ir.slicing import Scope
from lingua_core.prover.ir.statements import Head, IrProgram
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.terms import Term, subterms

_FEW_SAMPLES = 10
_MOST_SAMPLES = 48
_MOST_POINTS = 120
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


class Guesser:
    """The source of guesses for one program. `samples` are states that runs had at its heads."""

    def __init__(self, ir: IrProgram, scopes: Mapping[Head, Scope], budget: Budget) -> None:
        self.samples: Mapping[Head, list[Values]] = {}
        self.evaluator = Evaluator()
        self._ir = ir
        self._scopes = scopes
        self._budget = budget
        self._hints = Hints(ir)
        self._constants = constants_of(ir)

    def hints_at(self, head: Head) -> list[Term]:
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
        def was_seen(condition: Term) -> bool:
            return len(states) < _FEW_SAMPLES or any(map(self.evaluator.meaning(condition), states))

        guess.keep_quantified(_MOST_QUANTIFIED, lambda claims: worth_asking(claims, self._ir.lengths, was_seen))
        return guess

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
            numbers = [each for each in scope.variables if each.sort.numeric]
            states = _spread(self.samples.get(head, []), _MOST_POINTS)
            points = list(dict.fromkeys([tuple(self._values(numbers, state)) for state in states]))
            vocabulary.predicates += vocabularies.polynomial_equations(numbers, scope.changing, points)
        if kinds.products:
            vocabulary.predicates += vocabularies.product_bounds(scope)
        return vocabulary

    def _values(self, terms: list[Term], state: Values) -> list[Any]:
        probes = [term for term in terms if term.op != "constant"]
        self._budget.spend(sum([_STEPS_A_QUANTIFIED_PROBE if term.quantified else _STEPS_A_PROBE for term in probes]))
        return [self.evaluator.meaning(term)(state) for term in terms]


def _spread(states: list[Values], count: int) -> list[Values]:
    """At most `count` of them, from all over the list."""
    if len(states) <= count:
        return states
    return [states[index * len(states) // count] for index in range(count)]
