"""Which of a reasoner's facts its proofs need: few and plain ones, that can be shown to a user."""

from __future__ import annotations

from functools import cache

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.budget import Budget
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.definedness import well_defined
from lingua_core.prover.logic.formulas import both, negation
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import TRUE, LogicTerm, variables_in
from lingua_core.prover.solving.invariants import Facts, joined, premises
from lingua_core.prover.solving.measures import Cycle, breaches
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.solving.support import Candidate, Question, SupportSearch, as_facts

_STEPS_FOR_FEWER_FACTS = 4_000_000
_BULK_OF_A_CLAUSE = 10
_BULK_OF_THE_UNSPEAKABLE = 300


def needed_facts(attempt: Attempt) -> Facts | None:
    """None if it took too long to tell."""
    found: Facts = {}
    for reasoner in dict.fromkeys([attempt.reasoner, attempt.ending_reasoner]):
        fewest = _fewest_facts(reasoner, attempt.budget)
        if fewest is None:
            return None
        with attempt.budget.apart(_STEPS_FOR_FEWER_FACTS):
            found = joined(found, _well_defined_part(reasoner, fewest))
    return found


def _fewest_facts(reasoner: Reasoner, budget: Budget) -> Facts | None:
    proved = [Candidate(head, fact) for head, facts in reasoner.facts.items() for fact in facts]
    if not proved:
        return {}
    questions = [Question(goal.breach, TRUE) for goal in reasoner.helped]
    for cycle in reasoner.cycles:
        if cycle.heads in reasoner.measures:
            questions += _about_measures(reasoner, cycle)
    candidates = joined(reasoner.facts, reasoner.unrefuted)
    search = SupportSearch(reasoner.graph, reasoner.solvers.all_for, candidates, reasoner.to_show)
    fewest = None
    with budget.apart(_STEPS_FOR_FEWER_FACTS):
        for support in search.ever_smaller(questions, proved, cache(_bulk)):
            fewest = as_facts(support)
    return fewest


def _about_measures(reasoner: Reasoner, cycle: Cycle) -> list[Question]:
    head = cycle.heads[0]
    measures = reasoner.measures[cycle.heads]
    questions = [Question(*each) for each in breaches(cycle, measures, as_written=reasoner.writes_at(head))]
    if reasoner.writes_at(head):
        defined = both(*[well_defined(measure[head], head.names) for measure in measures])
        questions += [Question(step.path, negation(step.source.at(defined))) for step in cycle.rounds if step.source]
    return questions


def _bulk(candidate: Candidate) -> int:
    """Roughly how hard it is to read. An equation says more than a bound of its size."""
    head, claim = candidate
    text = spell(claim, head.names)
    if text is None:
        return _BULK_OF_THE_UNSPEAKABLE + claim.size
    bulk = _BULK_OF_A_CLAUSE + len(text) + len(variables_in(claim))
    return bulk - 2 if claim.op == "=0" else bulk


def _well_defined_part(reasoner: Reasoner, facts: Facts) -> Facts:
    """Those whose text, evaluated at their head, never meets a bad index or the like."""
    graph = reasoner.graph
    known = joined(reasoner.facts, facts)

    def is_well_defined(head: Head, fact: LogicTerm) -> bool:
        condition = well_defined(fact, head.names)
        if condition is TRUE or reasoner.writes_at(head):  # there it was shown with the fact itself
            return True
        return all(
            reasoner.solvers.refutes([*premises(graph, path, known), negation(point.at(condition))])
            for point, path, _ in graph.arrivals
            if point.head == head
        )

    return {head: [fact for fact in found if is_well_defined(head, fact)] for head, found in facts.items()}
