"""Chooses the lemmas that a query needs: those of its terms, those of the lemmas' terms, and so on within limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, islice, permutations

from lingua_core.prover.logic import functions, quantifiers, sums
from lingua_core.prover.logic.algebra import product_lemmas
from lingua_core.prover.logic.formulas import either, implies
from lingua_core.prover.logic.lemmas import (
    Theory,
    gap,
    lemmas_of,
    letters_of,
    regrouped,
    remainders,
    same_letters,
)
from lingua_core.prover.logic.templates import template_of
from lingua_core.prover.logic.terms import TRUE, WHOLE, WORD, LogicTerm, subterms

_UNFOLDING_DEPTH = 2
_MOST_UNFOLDED = 120
_MOST_TERMS = 30_000
_MOST_PAIRS = 20
_FEW_SERIES = 4
_INSTANTIATION_ROUNDS = 3
_MOST_INSTANCES = 60  # in one round
_MOST_PLACES = 8  # for one claim in one round


def _unchanged(term: LogicTerm) -> LogicTerm:
    return term


class Lemmas:
    """The source of lemmas for the queries of one solver. `simplify` is applied to each lemma."""

    def __init__(self, theory: Theory, simplify: Callable[[LogicTerm], LogicTerm] = _unchanged) -> None:
        self.theory = theory
        self.simplify = simplify
        self._known: dict[tuple[object, LogicTerm], list[LogicTerm]] = {}

    def needed_by(self, roots: list[LogicTerm]) -> tuple[list[LogicTerm], list[LogicTerm]]:
        """The lemmas, and all terms of the roots and of these, each after its parts."""
        query = _Query(self, roots)
        return [lemma for lemma in query.lemmas if lemma is not TRUE], list(query.terms)

    def given_by(self, rule: Callable[[LogicTerm], Iterable[LogicTerm]], term: LogicTerm) -> list[LogicTerm]:
        """What a rule says of a term, worked out once."""
        if (rule, term) not in self._known:
            self._known[rule, term] = [quantifiers.closed(self.simplify(lemma)) for lemma in rule(term)]
        return self._known[rule, term]

    def of_term(self, term: LogicTerm) -> list[LogicTerm]:
        return lemmas_of(term, self.theory)

    def of_sum(self, term: LogicTerm) -> Iterator[LogicTerm]:
        return sums.bounds(term, self.theory.constants, nonlinear=self.theory.nonlinear)

    def if_true(self, claim: LogicTerm) -> Iterator[LogicTerm]:
        yield from quantifiers.restatements(claim)
        if self.theory.exact:
            yield from quantifiers.at_its_ends(claim)
            if not quantifiers.is_hard(claim):
                yield quantifiers.for_the_solver(claim)

    def if_false(self, claim: LogicTerm) -> Iterator[LogicTerm]:
        if self.theory.exact or quantifiers.needs_lemmas(claim):
            yield quantifiers.refutation(claim)


class _Query:
    """The terms of one query, and the lemmas that they bring."""

    def __init__(self, source: Lemmas, roots: list[LogicTerm]) -> None:
        self.terms: dict[LogicTerm, None] = {}
        self.lemmas: dict[LogicTerm, None] = {}
        self._source = source
        self._is_thorough = source.theory.exact
        self._wanted_as: dict[tuple[LogicTerm, bool], None] = {}  # formulas with quantifiers, and a truth that helps
        self._unfolded: set[LogicTerm] = set()
        self._instantiated: set[tuple[LogicTerm, LogicTerm]] = set()
        self._take(roots)
        self._add(self._about_own(subterms(roots)))
        self._unfold_calls(_UNFOLDING_DEPTH)
        self._relate_sums()
        if self._is_thorough:
            for _ in range(_INSTANTIATION_ROUNDS):
                self._instantiate()
            self._unfold_calls(1)
            self._add([regrouped(*pair) for pair in islice(permutations(self._closed("glue"), 2), _MOST_PAIRS)])
        if self._calls():
            self._add(product_lemmas(self._closed("product"), self._closed("=0")))
        self._add(functions.among_calls(self._calls()))
        self._new_terms(list(self.lemmas))

    def _add(self, lemmas: Iterable[LogicTerm]) -> None:
        simplified = [self._source.simplify(lemma) for lemma in lemmas]
        self.lemmas |= dict.fromkeys(simplified)
        self._take(simplified)

    def _take(self, formulas: list[LogicTerm]) -> None:
        """Takes in formulas that are asserted, with the lemmas of their terms, and those of the lemmas in turn."""
        source = self._source
        while formulas:
            fresh = self._new_terms(formulas)
            if len(self.terms) > _MOST_TERMS:
                return
            claims = [each for formula in formulas for each in self._claims_in(formula, True)]
            formulas = [lemma for term in fresh for lemma in source.given_by(source.of_term, term)]
            self.lemmas |= dict.fromkeys(formulas)
            for claim, truth in claims:
                consequences = source.given_by(source.if_true if truth else source.if_false, claim)
                formulas += [self._given(claim, truth, each) for each in consequences]

    def _given(self, claim: LogicTerm, truth: bool, consequence: LogicTerm) -> LogicTerm:
        """Notes a lemma about a quantifier. Only the consequence is taken in, or the claim would count both ways."""
        lemma = implies(claim, consequence) if truth else either(claim, consequence)
        self.lemmas[lemma] = None
        return consequence

    def _claims_in(self, formula: LogicTerm, truth: bool) -> list[tuple[LogicTerm, bool]]:
        """The closed quantifiers that are new in a formula, each with the truth that helps it to have its own."""
        if not formula.quantified or (formula, truth) in self._wanted_as:
            return []
        self._wanted_as[formula, truth] = None
        if formula.op == "all" and not formula.loose:
            return [(formula, truth)]
        if formula.op == "not":
            truths = [not truth]
        elif formula.op in ("and", "or", "all", "everywhere"):
            truths = [truth]
        else:
            truths = [True, False]
        return [each for part in formula.args for its in truths for each in self._claims_in(part, its)]

    def _new_terms(self, roots: list[LogicTerm]) -> list[LogicTerm]:
        """Adds the roots and their parts to `terms`, each after its own parts, and gives those that were new."""
        fresh = []

        def visit(term: LogicTerm) -> None:
            # A series is written with the fillings of its template, which need not be among its operands.
            for part in (*term.args, *template_of(term).fillings) if term.op == "series" else term.args:
                if part not in self.terms:
                    visit(part)
            self.terms[term] = None
            fresh.append(term)

        for root in roots:
            if root not in self.terms:
                visit(root)
        return fresh

    def _closed(self, *ops: str) -> list[LogicTerm]:
        return [term for term in self.terms if term.op in ops and not term.loose]

    def _about_own(self, terms: list[LogicTerm]) -> Iterator[LogicTerm]:
        """Lemmas for the query's own terms alone, since each brings more terms of its kind."""
        ops = {term.op for term in terms}
        terms = [term for term in terms if not term.loose]
        divisions = [term for term in terms if term.op in ("div", "mod") and term.args[1].op != "constant"]
        for pair in islice(combinations(divisions, 2), _MOST_PAIRS):
            yield from remainders(*pair)
        for term in terms:
            if term.op == "constant" and term.sort == WORD and "letter" in ops:
                yield from letters_of(term)
            elif term.op in ("<=0", "=0") and ("rounded" in ops or self._is_thorough):
                yield from gap(term.args[0])
            elif term.op == "same" and self._is_thorough and not ops.isdisjoint(("glue", "letter")):
                yield same_letters(term)

    def _calls(self) -> list[LogicTerm]:
        terms = self._closed("apply", "returns")
        return list(dict.fromkeys([functions.call_of(term) if term.op == "apply" else term for term in terms]))

    def _unfold_calls(self, depth: int) -> None:
        """A call whose arguments are all constants is followed beyond that depth."""
        while True:
            calls = [call for call in self._calls() if call not in self._unfolded]
            if depth <= 0:
                calls = [call for call in calls if all(operand.op == "constant" for operand in call.args)]
            calls = calls[: _MOST_UNFOLDED - len(self._unfolded)]
            if not calls:
                return
            self._unfolded.update(calls)
            self._add([lemma for call in calls for lemma in self._source.given_by(functions.unfolding, call)])
            depth -= 1

    def _relate_sums(self) -> None:
        source = self._source
        every = [term for term in self._closed("series") if sums.is_plain(term)]
        claims = self._closed("all")[:_MOST_PAIRS] if self._is_thorough else []
        for permutation in self._closed("permutation"):
            self._add(sums.across_permutation(permutation, every + claims))
        bounded = list(every)
        if len(every) <= _FEW_SERIES or self._is_thorough:
            bounded += sums.between_series(every)
        if self._is_thorough:
            self._add(sums.alike_series(every))
            bounded += [shorter for each in every[:_FEW_SERIES] for shorter in sums.shortened(each)]
        self._add([lemma for each in bounded for lemma in source.given_by(source.of_sum, each)])

    def _instantiate(self) -> None:
        """Applies the claims that the solver would apply badly, or not at all, at the places that the query has."""
        read_at: dict[LogicTerm, list[LogicTerm]] = {}
        for read in self._closed("element", "letter"):
            read_at.setdefault(read.args[0], []).append(read.args[1])
        numbers = self._closed("counterexample") + [each for each in self._closed("variable") if each.sort == WHOLE]
        pairs = []
        for claim, truth in self._wanted_as:
            if truth and claim.op == "all" and not claim.loose:
                tables = quantifiers.tables_read(claim)
                if tables and not quantifiers.is_hard(claim):
                    continue
                places = [place for table in tables for place in read_at.get(table, [])] if tables else numbers
                places = [place for place in places if (claim, place) not in self._instantiated]
                places.sort(key=_remoteness)
                pairs += [(rank, claim, place) for rank, place in enumerate(places[:_MOST_PLACES])]
        pairs.sort(key=lambda pair: pair[0])
        consequences = []
        for _, claim, place in pairs[:_MOST_INSTANCES]:
            self._instantiated.add((claim, place))
            consequences.append(self._given(claim, True, self._source.simplify(quantifiers.instance_at(claim, place))))
        self._take(consequences)


def _remoteness(place: LogicTerm) -> int:
    """What a goal fails at comes first, and the extremes of sums last."""
    ops = {part.op for part in subterms([place])}
    if not ops.isdisjoint(("least-at", "greatest-at")):
        return 2
    return 0 if "counterexample" in ops else 1
