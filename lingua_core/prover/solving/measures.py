"""Why a loop or a recursion ends: a measure that falls with each round, and cannot fall for ever.

Numbers have 20 places, so each fall is by at least the last of them. Several measures are read in order: a later
one need only fall in the rounds in which the earlier ones do not.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations, islice, product
from typing import NamedTuple

from lingua_core.prover.guessing.hints import atoms_of
from lingua_core.prover.guessing.vocabularies import quantities_of, speaks_of
from lingua_core.prover.ir.paths import Arrival, Graph
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.arithmetic import at_most, minus, parts_of, plus, scaled, shifted
from lingua_core.prover.logic.formulas import below, both, choice, either, negation, same, size
from lingua_core.prover.logic.spelling import spell
from lingua_core.prover.logic.terms import FALSE, GRID, ONE, ZERO, LogicTerm, magnitude, subterms
from lingua_core.prover.solving.invariants import Facts, premises
from lingua_core.prover.solving.solver import Solver
from lingua_core.semantics.composites import MAX_LENGTH

Measure = Mapping[Head, LogicTerm]
_MOST_CANDIDATES = 150
_MOST_LAYERS = 6
_MOST_SCALED = 6
_SCALES = (10, 100, 10**4, 10**8, 10**GRID)  # that may turn a small fall into one of at least 1
_STEPS_A_CANDIDATE = 200_000


class Cycle(NamedTuple):
    """A loop, or routines that call each other. Each of the `rounds` has a source."""

    heads: tuple[Head, ...]
    rounds: list[Arrival]


def cycles_of(graph: Graph) -> list[Cycle]:
    steps = [(each.source.head, each) for each in graph.arrivals if each.source is not None]
    reach: dict[Head, dict[Head, None]] = {source: {} for source, _ in steps}
    for start, reached in reach.items():
        pending = [start]
        while pending:
            here = pending.pop()
            new = [step.point.head for source, step in steps if source == here and step.point.head not in reached]
            pending += new
            reached |= dict.fromkeys(new)
    groups = [tuple([other for other in reach if other in reach[head] and head in reach[other]]) for head in reach]
    return [
        Cycle(heads, [step for source, step in steps if source in heads and step.point.head in heads])
        for heads in dict.fromkeys(groups)
        if heads
    ]


def candidates_at(scope: HeadVariables, hints: list[LogicTerm], facts: list[LogicTerm]) -> list[LogicTerm]:
    """Terms that may be measures. What the loop tests comes first."""
    changing, steady, _ = quantities_of(scope, hints)
    tests = [each for each in atoms_of(*hints) if not each.loose and speaks_of(each, scope.changing)]
    bounds = [each for each in atoms_of(*[fact for fact in facts if fact.op != "or"]) if not each.loose]

    def distances(atoms: list[LogicTerm]) -> list[LogicTerm]:
        return [scaled(each.args[0], sign) for each in atoms if each.op in ("<=0", "=0") for sign in (-1, 1)]

    near = distances(tests)
    found = [*near[:8], *changing, *[choice(each, *ends) for each in tests[:6] for ends in ((ONE, ZERO), (ZERO, ONE))]]
    found += [
        minus(*pair) for one, other in product(changing, steady + changing) for pair in ((other, one), (one, other))
    ][:40]
    found += [size(each) for each in near[:8:2]] + [plus(*pair) for pair in combinations(changing[:4], 2)]
    found += [*near[8:], *[shifted(each, 2) for each in near[:8]], *distances(bounds)[:40]]
    found += [plus(*pair) for pair in combinations(near[:8], 2)]
    usable = [each for each in dict.fromkeys(found) if each.places <= GRID and speaks_of(each, scope.changing)]
    plain = dict.fromkeys([_without_subtrahend(each) for each in usable])
    return list(plain)[:_MOST_CANDIDATES]


def _without_subtrahend(measure: LogicTerm) -> LogicTerm:
    """Where `i - 1` is a measure, so is `i`."""
    constant = parts_of(measure)[1]
    return shifted(measure, -constant) if constant < 0 else measure


def may_rest_on_overflow(measure: LogicTerm) -> bool:
    """Where a handler catches `overflow`, the program tests the limits, and a measure might count up to one."""
    sums = [term for term in subterms([measure]) if term.sort.numeric]
    return any(magnitude(parts_of(term)[1]) >= MAX_LENGTH // 2 for term in sums)


def _falls(step: Arrival, measure: Measure, as_written: bool) -> LogicTerm:
    """A measure that is written must fall by at least 1."""
    before, after = _ends_of(step, measure)
    return both(at_most(ZERO, before), at_most(after, shifted(before, -1)) if as_written else below(after, before))


def _never_rises(step: Arrival, measure: Measure, as_written: bool) -> LogicTerm:
    """Below zero all values count as one, unless the measure is written."""
    before, after = _ends_of(step, measure)
    if as_written:
        return either(same(before, after), _falls(step, measure, as_written))
    return either(at_most(after, before), below(after, ZERO))


def _ends_of(step: Arrival, measure: Measure) -> tuple[LogicTerm, LogicTerm]:
    assert step.source is not None
    return step.source.at(measure[step.source.head]), step.point.at(measure[step.point.head])


def breaches(cycle: Cycle, measures: list[Measure], *, as_written: bool) -> list[tuple[LogicTerm, LogicTerm]]:
    """For each round, its path and the formula that the measures do not fall in their order."""
    found = []
    for step in cycle.rounds:
        falls = FALSE
        for measure in reversed(measures):
            falls = either(_falls(step, measure, as_written), both(_never_rises(step, measure, as_written), falls))
        found.append((step.path, negation(falls)))
    return found


class MeasureSearch:
    """The search for the measures of one cycle."""

    def __init__(self, graph: Graph, solver: Solver, facts: Facts, cycle: Cycle, *, as_written: bool) -> None:
        self._as_written = as_written
        self._solver = solver
        self._cycle = cycle
        self._graph = graph
        self._facts = facts
        self._open = [(step, premises(graph, step.path, facts)) for step in cycle.rounds]

    def find(self, candidates: Mapping[Head, list[LogicTerm]]) -> list[Measure] | None:
        """None if there is no proof. No measure is needed where no round is ever completed."""
        heads = self._cycle.heads
        choices = [candidates[head][: None if len(heads) == 1 else 6] or [ZERO] for head in heads]
        every: list[Measure] = [dict(zip(heads, each, strict=True)) for each in islice(product(*choices), 200)]
        if len(heads) > 1:  # routines that call each other mostly give their parameters the same names
            named = [{spell(each, head.names): each for each in candidates[head]} for head in heads]
            shared = [text for text in named[0] if all(text in each for each in named)]
            every += [{head: each[text] for head, each in zip(heads, named, strict=True)} for text in shared]
            every += [{other: ONE if other == head else ZERO for other in heads} for head in heads]
        if self._as_written:
            fractional = [each for each in every if each[heads[0]].places][:_MOST_SCALED]
            every += [{heads[0]: scaled(each[heads[0]], scale)} for scale in _SCALES for each in fractional]
        found: list[Measure] = []
        while self._prune() and len(found) < _MOST_LAYERS:
            layer = self._first(every, strictly=True) or self._first(every, strictly=False)
            if layer is None:
                return None
            found.append(layer)
            every.remove(layer)
            self._open = [
                (step, [*given, negation(_falls(step, layer, self._as_written))]) for step, given in self._open
            ]
        for path, breach in breaches(self._cycle, found, as_written=self._as_written):
            if not self._solver.refutes([*premises(self._graph, path, self._facts), breach]):
                return None
        return found

    def _prune(self) -> bool:
        """Forgets the rounds that the measures so far account for, and tells whether any are left."""
        self._open = [(step, given) for step, given in self._open if not self._solver.refutes(given)]
        return bool(self._open)

    def _first(self, measures: list[Measure], *, strictly: bool) -> Measure | None:
        """The first that falls, or at least never rises. Each state that refutes one is tried on the others."""
        wanted = _falls if strictly else _never_rises
        while measures:
            measure, *measures = measures
            for step, given in self._open:
                probes = [wanted(step, other, self._as_written) for other in measures]
                breach = negation(wanted(step, measure, self._as_written))
                outcome = self._solver.check([*given, breach], probes, _STEPS_A_CANDIDATE)
                if not outcome.impossible:
                    if outcome.values is not None:
                        measures = [other for other, holds in zip(measures, outcome.values, strict=True) if holds]
                    break
            else:
                falling = ([*given, _falls(step, measure, self._as_written)] for step, given in self._open)
                if strictly or not all(self._solver.refutes(each, _STEPS_A_CANDIDATE) for each in falling):
                    return measure
        return None
