"""The strongest candidate invariant, in a given vocabulary, that covers the states seen so far."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lingua_core.prover.guessing.equalities import Hull
from lingua_core.prover.logic.arithmetic import at_most, is_zero, linear
from lingua_core.prover.logic.formulas import below, implies
from lingua_core.prover.logic.terms import FALSE, TRUE, LogicTerm, Number, magnitude, number


class Bound(NamedTuple):
    """A sum of quantities, by their indexes and factors, and the rising values that may bound it from above."""

    summands: tuple[tuple[int, Number], ...]
    ladder: Sequence[Number]


@dataclass
class Vocabulary:
    """What a guess may say: equations and bounds over quantities, and predicates, all anew under each guard.

    The first `changing` quantities are those that the loop changes.
    """

    quantities: list[LogicTerm]
    changing: int
    bounds: list[Bound] = field(default_factory=list)
    predicates: list[LogicTerm] = field(default_factory=list)
    guards: list[LogicTerm] = field(default_factory=lambda: [TRUE])


Limit = tuple[Number, bool]  # and whether the value itself is allowed


class _Case:
    """What holds of the states so far in which one guard is true."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.empty = True
        self.hull = Hull(len(vocabulary.quantities))
        self.limits: dict[int, Limit] = {}
        self.predicates = list(range(len(vocabulary.predicates)))


class Guess:
    """A conjunction that is weakened state by state. It leaves out what is `banned`, or not `usable`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.banned: set[LogicTerm] = set()
        self.usable: Callable[[list[LogicTerm]], list[LogicTerm]] = list
        quantities = vocabulary.quantities
        self._sums = [linear([(quantities[at], factor) for at, factor in each.summands]) for each in vocabulary.bounds]
        # What holds of the other quantities is known from before the loop, unless it depends on a guard.
        self._changing = [
            at for at, each in enumerate(vocabulary.bounds) if min(each.summands)[0] < vocabulary.changing
        ]
        self._cases = [_Case(vocabulary) for _ in vocabulary.guards]
        self._spelt: dict[tuple[int, Limit], LogicTerm] = {}

    def living_probes(self) -> list[LogicTerm]:
        """What to ask of a state. A predicate that is refuted everywhere need not be asked again."""
        vocabulary = self.vocabulary
        living = {index for case in self._cases for index in case.predicates}
        predicates = [each if index in living else FALSE for index, each in enumerate(vocabulary.predicates)]
        return [*vocabulary.quantities, *predicates, *vocabulary.guards]

    def cover(self, values: list[Any], *, tightly: bool = False) -> None:
        """Weaken the guess so that it allows a state, given as the values of the probes."""
        vocabulary = self.vocabulary
        point = values[: len(vocabulary.quantities)]
        truths = values[len(vocabulary.quantities) :]
        sums = [sum([point[at] * factor for at, factor in each.summands]) for each in vocabulary.bounds]
        for case, inside in zip(self._cases, truths[len(vocabulary.predicates) :], strict=True):
            if not inside:
                continue
            case.hull.add(point)
            case.predicates = [index for index in case.predicates if truths[index]]
            every = self._changing if case is self._cases[0] else range(len(sums))
            for index in every if case.empty else list(case.limits):
                if case.empty or (sums[index], True) > case.limits[index]:
                    if limit := (sums[index], True) if tightly else self._next_rung(index, sums[index]):
                        case.limits[index] = limit
                    else:
                        case.limits.pop(index, None)
            case.empty = False

    def keep_quantified(self, count: int, choose: Callable[[list[LogicTerm]], list[LogicTerm]]) -> None:
        """Each claim about elements slows every query. So only the first few that are chosen stay."""
        predicates = self.vocabulary.predicates
        overall = set(self._cases[0].predicates)
        for case in self._cases:
            guarded = case is not self._cases[0]
            own = [at for at in case.predicates if predicates[at].quantified and not (guarded and at in overall)]
            kept = set(choose([predicates[at] for at in own])[: count // 8 if guarded else count])
            dropped = {at for at in own if predicates[at] not in kept}
            for each in [case] if guarded else self._cases:
                each.predicates = [at for at in each.predicates if at not in dropped]

    def _next_rung(self, index: int, value: Number) -> Limit | None:
        ladder = self.vocabulary.bounds[index].ladder
        at = bisect_left(ladder, value)
        return (ladder[at], ladder[at] == value or not self._sums[index].places) if at < len(ladder) else None

    def conjuncts(self) -> list[LogicTerm]:
        overall = self._cases[0]
        found = self._facts(overall, None)
        if not overall.empty:
            for guard, case in zip(self.vocabulary.guards[1:], self._cases[1:], strict=True):
                found += [implies(guard, fact) for fact in self._facts(case, overall)]
        return self.usable([fact for fact in dict.fromkeys(found) if fact is not TRUE and fact not in self.banned])

    def _facts(self, case: _Case, overall: _Case | None) -> list[LogicTerm]:
        """Without those that hold `overall` too."""
        if case.empty:
            return [FALSE]
        vocabulary = self.vocabulary
        hull = case.hull
        facts = [
            is_zero(linear(zip(vocabulary.quantities, row, strict=False), row[-1]))
            for row, leading in zip(hull.rows, hull.leading(), strict=True)
            if (leading < vocabulary.changing or overall) and not (overall and row in overall.hull.rows)
        ]
        facts += [
            self._bound(index, limit)
            for index, limit in case.limits.items()
            if not (overall and overall.limits.get(index) == limit) and not self._follows(index, limit, case)
        ]
        shared = set(overall.predicates if overall else [])
        return facts + [vocabulary.predicates[index] for index in case.predicates if index not in shared]

    def _follows(self, index: int, limit: Limit, case: _Case) -> bool:
        """From the bounds on its summands. Those of quantity `q` are bounds `2q` and, of its opposite, `2q + 1`."""
        most: Number = 0
        for at, factor in self.vocabulary.bounds[index].summands:
            single = case.limits.get(2 * at + 1 if factor < 0 else 2 * at)
            if single is None or index < 2 * len(self.vocabulary.quantities):
                return False
            most += magnitude(factor) * single[0]
        return (most, True) <= limit

    def _bound(self, index: int, limit: Limit) -> LogicTerm:
        if (index, limit) not in self._spelt:
            self._spelt[index, limit] = (at_most if limit[1] else below)(self._sums[index], number(limit[0]))
        return self._spelt[index, limit]
