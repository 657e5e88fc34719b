"""Candidates about a sum, a count, a product or a function's result that a loop works out bit by bit."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from lingua_core.prover.guessing.grid import FIRST, Samples
from lingua_core.prover.guessing.vocabularies import speaks_of
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.logic import arithmetic
from lingua_core.prover.logic.formulas import rebuilt, same, substitution
from lingua_core.prover.logic.terms import WHOLE, LogicTerm, subterms, variables_in

_COMPUTED = ("series", "sum", "apply", "product")
_MOST_TOTALS = 6
_MOST_PARTS = 150
_LARGEST_VARIED = 60


def equations(
    targets: list[LogicTerm], scope: HeadVariables, marks: list[LogicTerm], samples: Samples
) -> Iterator[LogicTerm]:
    """A variable holds the part that is done; or it and the part that is left make up the total."""
    unquantified = [each for each in targets if not each.quantified]
    totals = [
        part for part in subterms(unquantified) if part.op in _COMPUTED and not part.loose and not part.sort.depth
    ]
    holders = [each for each in scope.changing if not each.sort.depth]
    for total in totals[::-1][:_MOST_TOTALS]:
        is_fixed = not speaks_of(total, [*scope.changing, FIRST])
        for part in islice(dict.fromkeys(_parts(total, scope, marks)), _MOST_PARTS):
            if not speaks_of(part, scope.changing) or speaks_of(part, [FIRST]):
                continue
            found = [same(holder, part) for holder in holders if _are_comparable(holder, part) and holder is not part]
            if is_fixed and _are_comparable(part, total):
                found.append(same(part, total))
            if is_fixed and part.sort.numeric:
                for holder in [each for each in holders if each.sort.numeric]:
                    found.append(same(arithmetic.plus(holder, part), total))
                    found.append(same(arithmetic.product(holder, part), total))
            yield from filter(samples.always, found)


def _are_comparable(one: LogicTerm, other: LogicTerm) -> bool:
    return one.sort == other.sort or (one.sort.numeric and other.sort.numeric)


def _parts(total: LogicTerm, scope: HeadVariables, marks: list[LogicTerm]) -> Iterator[LogicTerm]:
    """The total, with a bound or some arguments replaced by what the loop changes."""
    moving = [mark for mark in marks if speaks_of(mark, scope.changing)]
    if total.op == "series":
        low, high, body = total.args
        for mark in moving:
            yield rebuilt(total, [low, mark, body])
            yield rebuilt(total, [mark, high, body])
        return
    numbers = [each for each in scope.changing if each.sort.numeric]
    others = [each for each in scope.changing if not each.sort.numeric]

    def substitutes(argument: LogicTerm, offered: list[LogicTerm]) -> list[LogicTerm]:
        if argument.sort.numeric:
            return [argument, *[each for each in offered if each.sort == WHOLE or argument.sort != WHOLE]]
        return [argument, *[each for each in others if each.sort == argument.sort]]

    for at, argument in enumerate(total.args):
        for other in substitutes(argument, numbers + moving):
            yield rebuilt(total, [*total.args[:at], other, *total.args[at + 1 :]])
    for arguments in product(*[substitutes(argument, numbers) for argument in total.args]):
        yield rebuilt(total, list(arguments))


def with_bounds_replaced(
    targets: list[LogicTerm], scope: HeadVariables, marks: list[LogicTerm], samples: Samples
) -> Iterator[LogicTerm]:
    """The classic first guess: what must hold at the end, with a bound replaced by the loop's counter."""
    moving = [mark for mark in marks if speaks_of(mark, scope.changing)]
    for target in targets:
        is_computed = any(part.op in _COMPUTED for part in subterms([target]))
        if is_computed and not target.quantified and target.size <= _LARGEST_VARIED:
            bounds = [each for each in variables_in(target) if each.sort == WHOLE and each not in scope.changing]
            varied = [substitution({bound: mark})(target) for bound, mark in product(bounds, moving)]
            yield from filter(samples.always, varied)
