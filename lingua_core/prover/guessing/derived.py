"""Candidate invariants of one loop that are derived from its targets: what must hold after it, or in it.

A target about all indexes of a range suggests the same of the stretch that is done, or of the one that is left.
The sampled states tell which stretches those are.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property

from lingua_core.prover.guessing import predicates, quantities
from lingua_core.prover.guessing.extents import Extents
from lingua_core.prover.guessing.grid import FIRST, SECOND, Grid, Region, Samples, largest_first
from lingua_core.prover.guessing.hints import atoms_of
from lingua_core.prover.guessing.powers import powers
from lingua_core.prover.guessing.vocabularies import speaks_of
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Assign, Statement, terms_of, walk
from lingua_core.prover.logic.arithmetic import shifted
from lingua_core.prover.logic.formulas import both, for_all, implies, negation, over, word_length
from lingua_core.prover.logic.terms import ONE, TRUE, TRUTH, WHOLE, WORD, LogicTerm, subterms, variables_in

_NEAREST_REACH = 3  # since an inner sequence may be longer than the one around it
_FARTHEST_INDEX = 11
_MOST_MARKS = 24
_MOST_GUARDS = 6
_MOST_PREDICATES = 90
_MOST_PAIR_PREDICATES = 5
_LARGEST_PREDICATE = 70
_MOST_REGIONS = 4  # for one predicate under one guard
_FEWEST_CELLS = 3  # that a claim must speak of, beyond those before it
_LEAST_SHARE = 0.12  # of its cells that these must be


class LoopCandidates:
    """The derived candidates of one loop.

    `tests` are the conditions that the program tests, and `given` is what it assumes of its arguments. `known` are
    the loop's invariants so far, and `body` its statements.
    """

    def __init__(
        self,
        scope: HeadVariables,
        samples: Samples,
        extents: Extents,
        tests: list[LogicTerm],
        given: list[LogicTerm],
        known: list[LogicTerm],
        body: list[Statement],
    ) -> None:
        self._scope = scope
        self._samples = samples
        self._extents = extents
        self._tests = tests
        self._given = given
        self._known = known
        self._body = body
        self._allowed = {*scope.variables, FIRST, SECOND}

    def claims(self, targets: list[LogicTerm], refuted: Collection[LogicTerm]) -> list[LogicTerm]:
        """Those that hold in all samples. Where one is `refuted` all the same, the next best follows it."""
        stated = [part for part in subterms(targets) if part.sort == TRUTH and self._is_speakable(part)]
        marks = self._marks(targets)
        guards = self._guards(targets)
        found = list(self._as_they_stand(stated, guards))
        bodies = [each for each in predicates.of_ranges(targets) if self._is_speakable(each)]
        found += quantities.equations(stated + bodies, self._scope, marks, self._samples)
        found += quantities.with_bounds_replaced(stated, self._scope, marks, self._samples)
        found += filter(self._samples.always, powers(self._scope, self._body))
        found += self._about_stretches(targets, bodies, marks, guards, refuted)
        return [each for each in dict.fromkeys(found) if each.op != "constant" and FIRST not in variables_in(each)]

    def _is_speakable(self, term: LogicTerm) -> bool:
        return not term.loose and self._allowed.issuperset(variables_in(term))

    @cached_property
    def _counters(self) -> list[LogicTerm]:
        changing = self._scope.changing
        lengths = [word_length(each) for each in changing if each.sort == WORD]
        return [each for each in changing if each.sort == WHOLE] + lengths

    @cached_property
    def _steppers(self) -> list[LogicTerm]:
        """The variables that each round moves on."""
        pairs = [pair for each in self._body if isinstance(each, Assign) for pair in each.values.items()]
        return [target for target, value in pairs if value.op == "linear" and target in value.args]

    @cached_property
    def _sizes(self) -> list[LogicTerm]:
        """The lengths of the sequences and words in sight."""
        named = [*self._scope.changing, *self._scope.steady]
        lengths = [length for each in named for length in self._extents.of_table(each)[:1]]
        lengths += [word_length(each) for each in named if each.sort == WORD]
        return [each for each in dict.fromkeys(lengths) if self._is_speakable(each)]

    def _marks(self, targets: list[LogicTerm]) -> list[LogicTerm]:
        """The places at which a stretch may begin or end. Of those that are always equal, the simplest."""
        ranges = [part for part in subterms(targets) if part.op in ("all", "series")]
        ends = [ONE, *self._sizes, *[bound for part in ranges for bound in part.args[:2]]]
        terms = [term for statement in walk(self._body) for term in terms_of(statement)]
        accesses = [each for each in subterms(terms) if each.op in ("element", "letter", "changed")]
        places = [each.args[1] for each in accesses]
        others = [each for each in [*self._scope.steady, *self._scope.ghosts.values()] if each.sort == WHOLE]
        moving = [shifted(each, offset) for each in self._counters + places + others for offset in (0, -1, 1)]
        distinct: dict[tuple[int, ...], LogicTerm] = {}
        for mark in filter(self._is_speakable, dict.fromkeys(ends + moving)):
            column = self._samples.column(mark)
            if None not in column and (column not in distinct or mark.size < distinct[column].size):
                distinct[column] = mark
        return list(distinct.values())

    def _guards(self, targets: list[LogicTerm]) -> list[LogicTerm]:
        """Conditions that split the states into cases: flags, and what says whether a search has succeeded."""
        flags = [each for each in self._scope.changing if each.sort == TRUTH]
        tested = [each for each in atoms_of(*self._tests) if each.op == "=0" and len(variables_in(each)) == 1]
        conditions = [
            each
            for each in dict.fromkeys([*flags, *atoms_of(*targets), *tested])
            if self._is_speakable(each)
            and speaks_of(each, self._scope.changing)
            and not speaks_of(each, self._steppers)
            and not predicates.reads_in(each)
            and set(self._samples.column(each)) == {False, True}
        ]
        return [guard for each in conditions[:_MOST_GUARDS] for guard in (each, negation(each))]

    def _as_they_stand(self, stated: list[LogicTerm], guards: list[LogicTerm]) -> Iterator[LogicTerm]:
        """Parts of the targets, and their opposites, that hold always or under a guard."""
        grid = Grid(self._samples, (), [0] * len(self._samples.states))
        for claim in dict.fromkeys([each for part in stated for each in (part, negation(part))]):
            if self._samples.always(claim):
                yield claim
            else:
                false = ~grid.mask(both(claim, self._extents.in_range(claim)))
                offered = guards if claim.quantified or predicates.reads_in(claim) else _of_flags(guards)
                apart = [guard for guard in offered if set(atoms_of(guard)).isdisjoint(atoms_of(claim))]
                yield from [implies(guard, claim) for guard in apart if not grid.mask(guard) & false]

    def _about_stretches(
        self,
        targets: list[LogicTerm],
        bodies: list[LogicTerm],
        marks: list[LogicTerm],
        guards: list[LogicTerm],
        refuted: Collection[LogicTerm],
    ) -> Iterator[LogicTerm]:
        changing = self._scope.changing
        equations = [each for each in targets + self._known if each.op == "=0" and self._is_speakable(each)]
        tested = predicates.of_tests(self._tests, [each for each in changing if each.sort == WHOLE])
        implied = [
            *predicates.of_copies(changing, self._originals),
            *predicates.with_equals(bodies + tested, equations, changing),
            *predicates.of_other_tables(predicates.of_ranges(self._given), changing),
            *tested,
            *predicates.with_part_of_a_sum(bodies, [mark for mark in marks if speaks_of(mark, changing)][:6]),
        ]
        every = [each for each in dict.fromkeys(bodies + implied) if each.size <= _LARGEST_PREDICATE]
        every = [each for each in every if self._is_speakable(each) and FIRST in variables_in(each)]
        single = [each for each in every if SECOND not in variables_in(each)][:_MOST_PREDICATES]
        pairs = [each for each in every if SECOND in variables_in(each)][:_MOST_PAIR_PREDICATES]
        reaches = self._reaches(marks)
        marks = [mark for mark in marks if self._is_an_index(mark, reaches)][:_MOST_MARKS]
        if single:
            grid = Grid(self._samples, (FIRST,), reaches)
            regions = grid.regions(FIRST, marks)
            for body in single:
                offered = guards if body in bodies else _of_flags(guards)
                yield from self._cover(grid, regions, body, offered, refuted)
        if pairs:
            grid = Grid(self._samples, (FIRST, SECOND), reaches)
            inner_marks = [*self._inner_bounds(targets), shifted(FIRST, 1), shifted(FIRST, -1), *marks]
            regions = grid.crossed(grid.regions(FIRST, marks), grid.regions(SECOND, inner_marks))
            for body in pairs:
                yield from self._cover(grid, regions, body, guards, refuted)

    @cached_property
    def _originals(self) -> list[LogicTerm]:
        """The tables that the loop does not change. Of those that are always equal, the first."""
        found: list[LogicTerm] = []
        for table in [*self._scope.steady, *self._scope.ghosts.values()]:
            column = self._samples.column(table)
            if table.sort.depth == 1 and all(column != self._samples.column(other) for other in found):
                found.append(table)
        return found

    def _inner_bounds(self, targets: list[LogicTerm]) -> list[LogicTerm]:
        outer = [part for part in subterms(targets) if part.op == "all" and not part.loose]
        inner = [predicates.opened(part, FIRST) for part in outer]
        return [bound for each in inner if each.op == "all" for bound in each.args[:2] if self._is_speakable(bound)]

    def _reaches(self, marks: list[LogicTerm]) -> list[int]:
        """For each state, the last index that is looked at: one beyond the longest sequence."""
        columns = [self._samples.column(each) for each in self._sizes or marks]
        return [min(max(_NEAREST_REACH, *values) + 1, _FARTHEST_INDEX) for values in zip(*columns, strict=True)]

    def _is_an_index(self, mark: LogicTerm, reaches: list[int]) -> bool:
        """A variable that holds data, and no place, soon strays far from the sequences."""
        pairs = zip(self._samples.column(mark), reaches, strict=True)
        return not self._sizes or all(
            value >= -2 and (value <= reach + 1 or reach == _FARTHEST_INDEX) for value, reach in pairs
        )

    def _cover(
        self,
        grid: Grid,
        regions: list[Region],
        body: LogicTerm,
        guards: list[LogicTerm],
        refuted: Collection[LogicTerm],
    ) -> Iterator[LogicTerm]:
        """A few claims that together speak of as many as can be of the cells in which the body is true."""
        true = grid.mask(body) & grid.mask(self._extents.in_range(body))
        covered = 0
        for guard in (TRUE, *guards):
            among = grid.mask(guard)
            count = 0
            for region in largest_first(regions, among, true):
                cells = region.cells & among
                if (cells & ~covered).bit_count() < max(_FEWEST_CELLS, _LEAST_SHARE * cells.bit_count()):
                    continue
                claim = implies(guard, _closed(region, body))
                yield claim
                if claim not in refuted:
                    covered |= cells
                    count += 1
                if count == _MOST_REGIONS:
                    break


def _of_flags(guards: list[LogicTerm]) -> list[LogicTerm]:
    return [guard for guard in guards if atoms_of(guard)[-1].op == "variable"]


def _closed(region: Region, body: LogicTerm) -> LogicTerm:
    """That the body holds throughout the region."""
    claim = body
    for index, low, high in reversed(region.stretches):
        claim = over(for_all, index, low, high, claim)
    return claim
