"""Truth tables over sampled states. Each is one integer, so that thousands of claims can be tried at little cost."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import product
from operator import and_, or_, sub
from typing import Any, NamedTuple

from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.arithmetic import at_most
from lingua_core.prover.logic.evaluation import Evaluator, TooLong, Values
from lingua_core.prover.logic.terms import WHOLE, LogicTerm, variable, variables_in

# The indexes of a claim about a stretch, and of one about pairs, before they are bound.
FIRST = variable("first index", "", WHOLE)
SECOND = variable("second index", "", WHOLE)
_MOST_CROSSING = 3
_STEPS_A_NODE = 1
_STEPS_A_BINDER = 12


class Samples:
    """States at one head, in which terms can be evaluated.

    The states may be those of a scaled-down program. Then `view` scales a term down in the same way.
    """

    def __init__(
        self, states: list[Values], evaluator: Evaluator, budget: Budget, view: Callable[[LogicTerm], LogicTerm]
    ) -> None:
        self.states = states
        self.budget = budget
        self._evaluator = evaluator
        self._view = view
        self._columns: dict[LogicTerm, tuple[Any, ...]] = {}

    def meaning(self, term: LogicTerm) -> Callable[[Values], Any]:
        """Gives None where the term cannot be evaluated."""
        meaning = self._evaluator.meaning(self._view(term))
        steps = term.size * (_STEPS_A_BINDER if term.quantified else _STEPS_A_NODE)

        def evaluate(values: Values) -> Any:
            self.budget.spent += steps
            try:
                return meaning(values)
            except TooLong:
                return None

        self.budget.spend(0)
        return evaluate

    def column(self, term: LogicTerm) -> tuple[Any, ...]:
        """The term's value in each state."""
        if term not in self._columns:
            self._columns[term] = tuple(map(self.meaning(term), self.states))
        return self._columns[term]

    def always(self, claim: LogicTerm) -> bool:
        """Whether it is true in some state, and false in none."""
        is_supported = False
        for value in map(self.meaning(claim), self.states):
            if value is False:
                return False
            is_supported |= value is not None
        return is_supported


class IndexRange(NamedTuple):
    """The values of an index from `low` to `high`."""

    variable: LogicTerm
    low: LogicTerm
    high: LogicTerm


class Region(NamedTuple):
    """A stretch for each index, the outermost first, and the cells of the grid that lie in them."""

    stretches: tuple[IndexRange, ...]
    cells: int


class Grid:
    """A cell for each state and each value of the `indexes`, from 0 to the state's reach. A mask is a set of cells."""

    def __init__(self, samples: Samples, indexes: tuple[LogicTerm, ...], reaches: list[int]) -> None:
        self._samples = samples
        self._indexes = indexes
        self._reaches = reaches
        self._everything = (1 << sum([(reach + 1) ** len(indexes) for reach in reaches])) - 1
        self._masks: dict[LogicTerm, int] = {}

    def mask(self, claim: LogicTerm) -> int:
        """The cells in which it is true."""
        if claim not in self._masks:
            self._masks[claim] = self._new_mask(claim)
        return self._masks[claim]

    def _new_mask(self, claim: LogicTerm) -> int:
        if claim.op == "not":
            return self._everything & ~self.mask(claim.args[0])
        if claim.op in ("and", "or"):
            return reduce(and_ if claim.op == "and" else or_, map(self.mask, claim.args))
        meaning = self._samples.meaning(claim)
        used = set(variables_in(claim))
        rows = [
            _bits(meaning, dict(state), self._indexes, used, reach)
            for state, reach in zip(self._samples.states, self._reaches, strict=True)
        ]
        return int("".join(rows) or "0", 2)

    def regions(self, index: LogicTerm, marks: list[LogicTerm]) -> list[Region]:
        """The stretches between two marks that are ever filled. Of those that are always alike, the simplest."""
        bounds = sorted(
            filter(self._stay_in_order, product(marks, marks)), key=lambda pair: pair[0].size + pair[1].size
        )
        return _distinct(
            Region((IndexRange(index, low, high),), self.mask(at_most(low, index)) & self.mask(at_most(index, high)))
            for low, high in bounds
        )

    def _stay_in_order(self, bounds: tuple[LogicTerm, LogicTerm]) -> bool:
        """A stretch that a loop works on may be empty, but its ends never pass each other by much."""
        if FIRST in variables_in(*bounds):
            return True
        lows, highs = map(self._samples.column, bounds)
        return None not in (*lows, *highs) and max(map(sub, lows, highs)) <= _MOST_CROSSING

    def crossed(self, outer: list[Region], inner: list[Region]) -> list[Region]:
        self._samples.budget.spend(2 * len(outer) * len(inner))
        pairs = sorted(product(outer, inner), key=lambda pair: _size(pair[0]) + _size(pair[1]))
        return _distinct(Region(one.stretches + other.stretches, one.cells & other.cells) for one, other in pairs)


def _size(region: Region) -> int:
    return sum([stretch.low.size + stretch.high.size for stretch in region.stretches])


def _bits(
    meaning: Callable[[Values], Any], values: Values, indexes: tuple[LogicTerm, ...], used: set[LogicTerm], reach: int
) -> str:
    """One state's part of a mask. Along an index that is not `used`, it repeats."""
    if not indexes:
        return "1" if meaning(values) else "0"
    if indexes[0] not in used:
        return _bits(meaning, values, indexes[1:], used, reach) * (reach + 1)
    pieces = []
    for position in range(reach + 1):
        values[indexes[0]] = position
        pieces.append(_bits(meaning, values, indexes[1:], used, reach))
    return "".join(pieces)


def _distinct(regions: Iterable[Region]) -> list[Region]:
    found: dict[int, Region] = {}
    for region in regions:
        if region.cells:
            found.setdefault(region.cells, region)
    return list(found.values())


def largest_first(regions: list[Region], among: int, true: int) -> Iterator[Region]:
    """The regions in which all the cells that are `among` those given are `true`."""
    false = among & ~true
    valid = [region for region in regions if not region.cells & false]
    yield from sorted(valid, key=lambda region: -(region.cells & among).bit_count())
