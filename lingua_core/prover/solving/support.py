"""Proves goals backwards: it finds which candidates a goal needs, then which ones those need, and so on.

Only the candidates that are needed are ever checked, so there may be many. What is left is a small proof.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from lingua_core.prover.ir.paths import Graph
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.formulas import implies, negation
from lingua_core.prover.logic.terms import LogicTerm
from lingua_core.prover.solving.invariants import Facts, premises
from lingua_core.prover.solving.solver import Solver

_STEPS_A_QUERY = 150_000
_STEPS_FOR_WHAT_WAS_PROVED = 600_000


class Candidate(NamedTuple):
    """A claim that may be an invariant of a head."""

    head: Head
    claim: LogicTerm


class Question(NamedTuple):
    """Can a run take this path, and meet this `breach` at its end?"""

    path: LogicTerm
    breach: LogicTerm


def as_facts(support: list[Candidate]) -> Facts:
    facts: dict[Head, list[LogicTerm]] = {}
    for head, claim in support:
        facts.setdefault(head, []).append(claim)
    return facts


class SupportSearch:
    """The search for a *support*: candidates that are inductive together, and refute some questions.

    It drops the candidates that are not inductive. `to_show` gives what must be shown for one, if that is more.
    """

    def __init__(
        self,
        graph: Graph,
        solvers_for: Callable[[list[LogicTerm]], list[Solver]],
        candidates: Facts,
        to_show: Callable[[Candidate], LogicTerm] = lambda candidate: candidate.claim,
    ) -> None:
        self.dropped: set[Candidate] = set()
        self._graph = graph
        self._solvers_for = solvers_for
        self._candidates = candidates
        self._to_show = to_show
        self._steps = _STEPS_A_QUERY
        self._reasons: dict[Question, list[Candidate]] = {}

    def find(
        self, questions: list[Question], known: Facts, preferred: Collection[Candidate] = ()
    ) -> list[Candidate] | None:
        """A support that, with the `known` invariants, refutes the questions."""
        while True:
            needed: dict[Candidate, None] = {}
            pending: list[tuple[Candidate | None, Question]] = [(None, each) for each in reversed(questions)]
            while pending:
                owner, question = pending.pop()
                reasons = self._reasons_for(question, known, {*needed, *preferred})
                if reasons is None:
                    break
                for reason in reasons:
                    if reason not in needed and reason.claim not in known.get(reason.head, []):
                        needed[reason] = None
                        pending += [(reason, each) for each in reversed(self._questions_about(reason))]
            else:
                return list(needed)
            if owner is None:
                return None
            self.dropped.add(owner)

    def ever_smaller(
        self, questions: list[Question], proved: list[Candidate], weight: Callable[[Candidate], int]
    ) -> Iterator[list[Candidate]]:
        """Supports, each lighter than the one before. The first has only candidates that are `proved`.

        Then it tries to do without each claim, the heaviest first.
        """
        every = [Candidate(head, claim) for head, claims in self._candidates.items() for claim in claims]
        unproved = set(every) - set(proved)
        self.dropped = set(unproved)
        self._steps = _STEPS_FOR_WHAT_WAS_PROVED
        best = self.find(questions, {})
        self._steps = _STEPS_A_QUERY
        if best is None:
            return
        self.dropped -= unproved
        yield best
        tried: set[Candidate] = set()
        while untried := [each for each in best if each not in tried]:
            victim = max(untried, key=weight)
            tried.add(victim)
            dropped = self.dropped
            reasons = dict(self._reasons)
            heavier = [each for each in every if weight(each) > weight(victim) and each not in best]
            self.dropped = {*dropped, victim, *heavier}
            other = self.find(questions, {}, preferred=best)
            if other is not None and sum(map(weight, other)) < sum(map(weight, best)):
                best = other
                self.dropped = {*dropped, victim}
                yield best
            else:
                self.dropped = dropped
                self._reasons = reasons

    def _questions_about(self, candidate: Candidate) -> list[Question]:
        arrivals = [each for each in self._graph.arrivals if each.point.head == candidate.head]
        return [Question(each.path, negation(each.point.at(self._to_show(candidate)))) for each in arrivals]

    def _reasons_for(self, question: Question, known: Facts, preferred: set[Candidate]) -> list[Candidate] | None:
        """The candidates that refute the question, if any do."""
        earlier = self._reasons.get(question)
        if earlier is not None and self.dropped.isdisjoint(earlier):
            return earlier
        offers = self._offers(question.path, known)
        few = [offer for offer in offers if offer[0] in preferred]
        given = [*premises(self._graph, question.path, known), question.breach]
        for offered in (few, offers) if len(few) < len(offers) else (offers,):
            formulas = [formula for _, formula in offered]
            solvers = self._solvers_for(given + formulas)
            for solver in solvers if offered is offers else solvers[:1]:
                outcome = solver.check(given, steps=self._steps, optional=formulas)
                if outcome.impossible:
                    self._reasons[question] = [offered[index][0] for index in outcome.core]
                    return self._reasons[question]
        return None

    def _offers(self, path: LogicTerm, known: Facts) -> list[tuple[Candidate, LogicTerm]]:
        """What each candidate that is left would say along the path."""
        offers = []
        for marker in self._graph.markers_in(path):
            point = self._graph.markers[marker]
            for claim in self._candidates.get(point.head, []):
                candidate = Candidate(point.head, claim)
                if candidate not in self.dropped and claim not in known.get(point.head, []):
                    offers.append((candidate, implies(marker, point.at(claim))))
        return offers
