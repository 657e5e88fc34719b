"""Proves goals backwards: it finds which candidates a goal needs, then which ones those need, and so on.

Only the candidates that are needed are ever checked, so there may be many. What is left is a small proof.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.ir.paths import Graph
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.formulas import implies, negation
from lingua_core.prover.logic.terms import Term
from lingua_core.prover.solving.invariants import Facts, premises
from lingua_core.prover.solving.solver import Solver

_STEPS_A_QUERY = 150_000


class Candidate(NamedTuple):
    """A claim that may be an invariant of a head."""

    head: Head
    claim: Term


class Question(NamedTuple):
    """Can a run take this path, and meet this `breach` at its end?"""

    path: Term
    breach: Term


class SupportSearch:
    """The search for candidates that are inductive together, and refute a question. It drops those that are not."""

    def __init__(self, graph: Graph, solvers_for: Callable[[list[Term]], list[Solver]], candidates: Facts) -> None:
        self.dropped: set[Candidate] = set()
        self._graph = graph
        self._solvers_for = solvers_for
        self._candidates = candidates
        self._reasons: dict[Question, list[Candidate]] = {}

    def find(self, question: Question, known: Facts) -> Facts | None:
        """The invariants that, with the `known` ones, refute the question."""
        while True:
            needed: dict[Candidate, None] = {}
            pending: list[tuple[Candidate | None, Question]] = [(None, question)]
            while pending:
                owner, asked = pending.pop()
                reasons = self._reasons_for(asked, known, needed)
                if reasons is None:
                    break
                for reason in reasons:
                    if reason not in needed and reason.claim not in known.get(reason.head, []):
                        needed[reason] = None
                        pending += [(reason, each) for each in reversed(self._questions_about(reason))]
            else:
                return {head: [each.claim for each in needed if each.head == head] for head in self._candidates}
            if owner is None:
                return None
            self.dropped.add(owner)

    def _questions_about(self, candidate: Candidate) -> list[Question]:
        arrivals = [each for each in self._graph.arrivals if each.point.head == candidate.head]
        return [Question(each.path, negation(each.point.at(candidate.claim))) for each in arrivals]

    def _reasons_for(self, question: Question, known: Facts, needed: dict[Candidate, None]) -> list[Candidate] | None:
        """The candidates that refute the question, if any do. Those that are `needed` anyway are tried first."""
        earlier = self._reasons.get(question)
        if earlier is not None and self.dropped.isdisjoint(earlier):
            return earlier
        offers = self._offers(question.path, known)
        few = [offer for offer in offers if offer[0] in needed]
        given = [*premises(self._graph, question.path, known), question.breach]
        for offered in (few, offers) if len(few) < len(offers) else (offers,):
            formulas = [formula for _, formula in offered]
            solvers = self._solvers_for(given + formulas)
            for solver in solvers if offered is offers else solvers[:1]:
                outcome = solver.check(given, steps=_STEPS_A_QUERY, optional=formulas)
                if outcome.impossible:
                    self._reasons[question] = [offered[index][0] for index in outcome.core]
                    return self._reasons[question]
        return None

    def _offers(self, path: Term, known: Facts) -> list[tuple[Candidate, Term]]:
        """What each candidate that is left would say along the path."""
        offers = []
        for marker in self._graph.markers_in(path):
            point = self._graph.markers[marker]
            for claim in self._candidates.get(point.head, []):
                candidate = Candidate(point.head, claim)
                if candidate not in self.dropped and claim not in known.get(point.head, []):
                    offers.append((candidate, implies(marker, point.at(claim))))
        return offers
