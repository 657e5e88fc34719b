"""The strongest candidate invariant, in a given vocabulary, that covers the states seen so far."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lingua_core.prover.guessing.equalities import Hull
from lingua_core.prover.logic.arithmetic import at_most, is_zero, linear
from lingua_core.prover.logic.formulas import below, implies
from lingua_core.prover.logic.terms import FALSE, TRUE, Number, Term, magnitude, number


class Bound(NamedTuple):
    """A sum of quantities, by their indexes and factors, and the rising values that may bound it from above."""

    summands: tuple[tuple[int, Number], ...]
    ladder: Sequence[Number]


@dataclass
class Vocabulary:
    """The first `changing` quantities are those that the loop changes. Under each guard, all is guessed anew."""

    quantities: list[Term]
    changing: int
    bounds: list[Bound] = field(default_factory=list)
    predicates: list[Term] = field(default_factory=list)
    guards: list[Term] = field(default_factory=lambda: [TRUE])


Limit = tuple[Number, bool]  # and whether the value itself is allowed


class _Region:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.empty = True
        self.hull = Hull(len(vocabulary.quantities))
        self.limits: dict[int, Limit] = {}
        self.predicates = list(range(len(vocabulary.predicates)))


class Guess:
    """A conjunction that is weakened state by state. It leaves out what is `banned`, or not `usable`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.banned: set[Term] = set()
        self.usable: Callable[[list[Term]], list[Term]] = list
        quantities = vocabulary.quantities
        self._sums = [linear([(quantities[at], factor) for at, factor in each.summands]) for each in vocabulary.bounds]
        # What holds of the other quantities is known from before the loop, unless it depends on a guard.
        self._changing = [
            at for at, each in enumerate(vocabulary.bounds) if min(each.summands)[0] < vocabulary.changing
        ]
        self._regions = [_Region(vocabulary) for _ in vocabulary.guards]
        self._spelt: dict[tuple[int, Limit], Term] = {}

    def living_probes(self) -> list[Term]:
        """What to ask of a state. A predicate that is refuted everywhere need not be asked again."""
        vocabulary, living = self.vocabulary, {index for region in self._regions for index in region.predicates}
        predicates = [each if index in living else FALSE for index, each in enumerate(vocabulary.predicates)]
        return [*vocabulary.quantities, *predicates, *vocabulary.guards]

    def cover(self, values: list[Any], *, tightly: bool = False) -> None:
        """Weaken the guess so that it allows a state, given as the values of the probes."""
        vocabulary = self.vocabulary
        point, truths = values[: len(vocabulary.quantities)], values[len(vocabulary.quantities) :]
        sums = [sum([point[at] * factor for at, factor in each.summands]) for each in vocabulary.bounds]
        for region, inside in zip(self._regions, truths[len(vocabulary.predicates) :], strict=True):
            if not inside:
                continue
            region.hull.add(point)
            region.predicates = [index for index in region.predicates if truths[index]]
            every = self._changing if region is self._regions[0] else range(len(sums))
            for index in every if region.empty else list(region.limits):
                if region.empty or (sums[index], True) > region.limits[index]:
                    if limit := (sums[index], True) if tightly else self._next_rung(index, sums[index]):
                        region.limits[index] = limit
                    else:
                        region.limits.pop(index, None)
            region.empty = False

    def keep_quantified(self, count: int, choose: Callable[[list[Term]], list[Term]]) -> None:
        """Each claim about elements slows every query. So only the first few that are chosen stay."""
        predicates, overall = self.vocabulary.predicates, set(self._regions[0].predicates)
        for region in self._regions:
            guarded = region is not self._regions[0]
            own = [at for at in region.predicates if predicates[at].quantified and not (guarded and at in overall)]
            kept = set(choose([predicates[at] for at in own])[: count // 8 if guarded else count])
            dropped = {at for at in own if predicates[at] not in kept}
            for each in [region] if guarded else self._regions:
                each.predicates = [at for at in each.predicates if at not in dropped]

    def _next_rung(self, index: int, value: Number) -> Limit | None:
        ladder = self.vocabulary.bounds[index].ladder
        at = bisect_left(ladder, value)
        return (ladder[at], ladder[at] == value or not self._sums[index].places) if at < len(ladder) else None

    def conjuncts(self) -> list[Term]:
        overall = self._regions[0]
        found = self._facts(overall, None)
        if not overall.empty:
            for guard, region in zip(self.vocabulary.guards[1:], self._regions[1:], strict=True):
                found += [implies(guard, fact) for fact in self._facts(region, overall)]
        return self.usable([fact for fact in dict.fromkeys(found) if fact is not TRUE and fact not in self.banned])

    def _facts(self, region: _Region, overall: _Region | None) -> list[Term]:
        """Without those that hold `overall` too."""
        if region.empty:
            return [FALSE]
        vocabulary, hull = self.vocabulary, region.hull
        facts = [
            is_zero(linear(zip(vocabulary.quantities, row, strict=False), row[-1]))
            for row, leading in zip(hull.rows, hull.leading(), strict=True)
            if (leading < vocabulary.changing or overall) and not (overall and row in overall.hull.rows)
        ]
        facts += [
            self._bound(index, limit)
            for index, limit in region.limits.items()
            if not (overall and overall.limits.get(index) == limit) and not self._follows(index, limit, region)
        ]
        shared = set(overall.predicates if overall else [])
        return facts + [vocabulary.predicates[index] for index in region.predicates if index not in shared]

    def _follows(self, index: int, limit: Limit, region: _Region) -> bool:
        """From the bounds on its summands. Those of quantity `q` are bounds `2q` and, of its opposite, `2q + 1`."""
        most: Number = 0
        for at, factor in self.vocabulary.bounds[index].summands:
            single = region.limits.get(2 * at + (factor < 0))
            if single is None or index < 2 * len(self.vocabulary.quantities):
                return False
            most += magnitude(factor) * single[0]
        return (most, True) <= limit

    def _bound(self, index: int, limit: Limit) -> Term:
        if (index, limit) not in self._spelt:
            self._spelt[index, limit] = (at_most if limit[1] else below)(self._sums[index], number(limit[0]))
        return self._spelt[index, limit]
