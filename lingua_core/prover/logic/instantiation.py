"""Which lemmas a query needs."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.logic.lemmas import Theory, among_sums, closed, gap, lemmas_of, letters_of
from lingua_core.prover.logic.terms import TRUE, WORD, Term, subterms


class Lemmas:
    def __init__(self, theory: Theory, simplify: Callable[[Term], Term] = lambda term: term) -> None:
        self._theory = theory
        self._simplify = simplify
        self._known: dict[Term, list[Term]] = {}

    def needed_by(self, roots: list[Term]) -> tuple[list[Term], list[Term]]:
        """The lemmas, and all terms of the roots and of these, each after its parts."""
        terms = dict.fromkeys(subterms(roots))
        ops = {term.op for term in terms}
        lemmas = list(among_sums([term for term in terms if term.op == "sum" and not term.loose]))
        if "letter" in ops:
            lemmas += [
                fact for term in terms if term.op == "constant" and term.sort == WORD for fact in letters_of(term)
            ]
        if "rounded" in ops or self._theory.exact:
            atoms = [term for term in terms if term.op in ("<=0", "=0") and not term.loose]
            lemmas += [fact for atom in atoms for fact in gap(atom.args[0])]
        lemmas = [self._simplify(lemma) for lemma in lemmas]
        fresh, visited = list(terms), 0

        def is_new(term: Term) -> bool:
            return term not in terms

        while fresh:
            lemmas += [lemma for term in fresh for lemma in self._of(term)]
            found = subterms(lemmas[visited:], within=is_new)
            fresh, visited = [term for term in found if term not in terms], len(lemmas)
            terms |= dict.fromkeys(fresh)
        return [lemma for lemma in dict.fromkeys(lemmas) if lemma is not TRUE], list(terms)

    def _of(self, term: Term) -> list[Term]:
        if term not in self._known:
            self._known[term] = [closed(self._simplify(lemma)) for lemma in lemmas_of(term, self._theory)]
        return self._known[term]
