"""Weakens guesses until they are inductive (Houdini), and believes them only after a plain recheck."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from lingua_core.prover.guessing.guess import Guess
from lingua_core.prover.ir.paths import Arrival, Graph
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.formulas import between, both, either, implies, instance, negation
from lingua_core.prover.logic.terms import WHOLE, LogicTerm, position, variable
from lingua_core.prover.solving.solver import Solver

Facts = Mapping[Head, list[LogicTerm]]
_FEW_CLAIMS = 40
_STEPS_FOR_ALL_CLAIMS = 300_000
_STEPS_FOR_ONE_CLAIM = 120_000
_STEPS_FOR_A_RECHECK = 600_000


def premises(graph: Graph, path: LogicTerm, facts: Facts) -> list[LogicTerm]:
    """The path, with the facts at the heads that it comes by."""
    found = [path]
    for marker in graph.markers_in(path):
        point = graph.markers[marker]
        found.append(implies(marker, both(*[point.at(fact) for fact in facts.get(point.head, [])])))
    return found


def joined(one: Facts, other: Facts) -> dict[Head, list[LogicTerm]]:
    return {head: list(dict.fromkeys([*one.get(head, []), *other.get(head, [])])) for head in {**one, **other}}


def at_some_position(claim: LogicTerm) -> LogicTerm:
    """The claim at unknown positions. To refute that is to refute the claim, and a model then shows which failed."""
    if claim.op == "all":
        low, high, body = claim.args
        index = variable(f"some {claim.data}", "", WHOLE)
        return implies(between(low, index, high), at_some_position(instance(position(claim.data), body, index)))
    if claim.op == "or" and sum(part.quantified for part in claim.args) == 1:
        return either(*[at_some_position(part) for part in claim.args])
    return claim


def rechecked(graph: Graph, refutes: Callable[[list[LogicTerm], int], bool], known: Facts, new: Facts) -> Facts:
    """The known facts, and those new ones that hold at every arrival, given all these at the heads before it."""
    facts = joined(known, new)
    for point, path, _ in graph.arrivals:
        claims = new.get(point.head, [])
        given = premises(graph, path, facts)
        if not claims or refutes([*given, negation(point.at(both(*claims)))], _STEPS_FOR_ALL_CLAIMS):
            continue
        held = [claim for claim in claims if refutes([*given, negation(point.at(claim))], _STEPS_FOR_A_RECHECK)]
        if held != claims:
            return rechecked(graph, refutes, known, {**new, point.head: held})
    return facts


def inductive_part(graph: Graph, solver: Solver, known: Facts, guesses: Mapping[Head, Guess]) -> Facts:
    current = {head: guess.conjuncts() for head, guess in guesses.items()}
    pending = list(range(len(graph.arrivals)))
    while pending:
        arrival = graph.arrivals[pending[0]]
        head = arrival.point.head
        given = premises(graph, arrival.path, joined(known, current))
        claims = [claim for claim in current.get(head, []) if claim not in known.get(head, [])]
        if claims and _weaken(solver, arrival, given, guesses[head], claims, current[head]):
            current[head] = guesses[head].conjuncts()
            pending = sorted({*pending, *_relying_on(graph, head)})
        else:
            del pending[0]
    return current


def _relying_on(graph: Graph, head: Head) -> Iterable[int]:
    for index, arrival in enumerate(graph.arrivals):
        if any(graph.markers[marker].head == head for marker in graph.markers_in(arrival.path)):
            yield index


def _weaken(
    solver: Solver,
    arrival: Arrival,
    given: list[LogicTerm],
    guess: Guess,
    claims: list[LogicTerm],
    before: list[LogicTerm],
) -> bool:
    """Whether some claim had to go. Where the solver shows no state that breaks one, they are tried apart."""
    at = arrival.point.at
    refuted = negation(both(*[at(at_some_position(claim)) for claim in claims]))
    probes = [at(at_some_position(probe)) for probe in guess.living_probes()]
    outcome = solver.check([*given, refuted], probes, _STEPS_FOR_ALL_CLAIMS)
    if outcome.impossible:
        return False
    if outcome.values is not None:
        guess.cover(outcome.values)
        if guess.conjuncts() != before:
            return True
    if len(claims) <= _FEW_CLAIMS:
        doubtful = [each for each in claims if not solver.refutes([*given, negation(at(each))], _STEPS_FOR_ONE_CLAIM)]
        guess.banned.update(doubtful)
        return bool(doubtful)
    halves = claims[len(claims) // 2 :], claims[: len(claims) // 2]
    return any(_weaken(solver, arrival, given, guess, half, before) for half in halves)
