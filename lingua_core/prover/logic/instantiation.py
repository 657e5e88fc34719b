"""Chooses the lemmas that a query needs: those of its terms, those of the lemmas' terms, and so on within limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from lingua_core.prover.logic import functions, sums
from lingua_core.prover.logic.formulas import between, both, implies, instance, reads_along, recounted
from lingua_core.prover.logic.lemmas import Theory, closed, gap, lemmas_of, letters_of, same_letters
from lingua_core.prover.logic.templates import template_of
from lingua_core.prover.logic.terms import TRUE, WORD, Term, position, subterms

_UNFOLDING_DEPTH = 2
_MOST_UNFOLDED = 120
_MOST_TERMS = 30_000
_MOST_INSTANCES = 120
_INSTANTIATION_ROUNDS = 2


def _unchanged(term: Term) -> Term:
    return term


class Lemmas:
    """The source of lemmas for the queries of one solver. `simplify` is applied to each lemma."""

    def __init__(self, theory: Theory, simplify: Callable[[Term], Term] = _unchanged) -> None:
        self.theory = theory
        self.simplify = simplify
        self._of_term: dict[Term, list[Term]] = {}
        self._of_call: dict[Term, list[Term]] = {}

    def needed_by(self, roots: list[Term]) -> tuple[list[Term], list[Term]]:
        """The lemmas, and all terms of the roots and of these, each after its parts."""
        query = _Query(self, roots)
        return [lemma for lemma in query.lemmas if lemma is not TRUE], list(query.terms)

    def of_term(self, term: Term) -> list[Term]:
        if term not in self._of_term:
            self._of_term[term] = [closed(self.simplify(lemma)) for lemma in lemmas_of(term, self.theory)]
        return self._of_term[term]

    def of_call(self, call: Term) -> list[Term]:
        if call not in self._of_call:
            self._of_call[call] = [self.simplify(lemma) for lemma in functions.unfolding(call)]
        return self._of_call[call]


class _Query:
    """The terms of one query, and the lemmas that they bring."""

    def __init__(self, source: Lemmas, roots: list[Term]) -> None:
        self.terms: dict[Term, None] = {}
        self.lemmas: dict[Term, None] = {}
        self._source = source
        self._unfolded: set[Term] = set()
        own = subterms(roots)
        self._mention(roots)
        self._add(self._about_letters_and_gaps(own))
        self._unfold_calls(_UNFOLDING_DEPTH)
        if source.theory.exact:
            for _ in range(_INSTANTIATION_ROUNDS):
                self._add(self._instances())
            self._unfold_calls(1)
        self._add(functions.among_calls(self._calls()))
        self._relate_sums()

    def _mention(self, roots: list[Term]) -> None:
        """Takes in the terms of the roots, with their lemmas, and the terms of those in turn."""
        while roots:
            fresh = self._new_terms(roots)
            if len(self.terms) > _MOST_TERMS:
                return
            roots = [lemma for term in fresh for lemma in self._source.of_term(term)]
            self.lemmas |= dict.fromkeys(roots)

    def _new_terms(self, roots: list[Term]) -> list[Term]:
        """Adds the roots and their parts to `terms`, each after its own parts, and gives those that were new."""
        fresh = []

        def visit(term: Term) -> None:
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

    def _add(self, lemmas: Iterable[Term]) -> None:
        simplified = [self._source.simplify(lemma) for lemma in lemmas]
        self.lemmas |= dict.fromkeys(simplified)
        self._mention(simplified)

    def _closed(self, *ops: str) -> list[Term]:
        return [term for term in self.terms if term.op in ops and not term.loose]

    def _about_letters_and_gaps(self, terms: list[Term]) -> Iterator[Term]:
        ops = {term.op for term in terms}
        for term in terms:
            if term.op == "constant" and term.sort == WORD and "letter" in ops:
                yield from letters_of(term)
            elif term.op in ("<=0", "=0") and not term.loose and ("rounded" in ops or self._source.theory.exact):
                yield from gap(term.args[0])
            elif term.op == "same" and not term.loose and self._source.theory.exact and ops & {"glue", "letter"}:
                yield same_letters(term)

    def _calls(self) -> list[Term]:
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
            self._add([lemma for call in calls for lemma in self._source.of_call(call)])
            depth -= 1

    def _relate_sums(self) -> None:
        every = [term for term in self._closed("series") if sums.is_plain(term)]
        if not every:
            return
        for permutation in self._closed("permutation"):
            self._add(sums.across_permutation(permutation, every))
        self._mention(sums.between_series(every))
        if self._source.theory.exact:
            self._add(sums.alike_series(every))

    def _instances(self) -> list[Term]:
        """Quantifiers that the solver would apply badly or not at all, at the positions that the query speaks of."""
        read_at: dict[Term, list[Term]] = {}
        for read in self._closed("element", "letter"):
            read_at.setdefault(read.args[0], []).append(read.args[1])
        numbers = [term for term in self._closed("counterexample", "variable") if term.sort == ("whole", 0)]
        found = []
        for claim in self._closed("all"):
            low, high, body = claim.args
            index = position(claim.data)
            reads = reads_along(index, body)
            if not reads:
                found += [implies(both(claim, between(low, at, high)), instance(index, body, at)) for at in numbers]
            elif _needs_lemmas(body):
                low, high, body = recounted(index, low, high, body, reads[0].args[1])
                for at in read_at.get(reads[0].args[0], []):
                    found.append(implies(both(claim, between(low, at, high)), instance(index, body, at)))
        return [each for each in found if each not in self.lemmas][:_MOST_INSTANCES]


def _needs_lemmas(body: Term) -> bool:
    return any(part.loose and part.op in ("series", "sum", "apply", "permutation") for part in subterms([body]))
