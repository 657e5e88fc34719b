"""The linear equations that a set of points satisfies (Karr's affine hull)."""

from __future__ import annotations

import math
from collections.abc import Sequence

from lingua_core.prover.logic.terms import Number

Row = list[int]  # factors, then the constant; the sum is zero


def _reduced(row: Row) -> Row:
    divisor = math.gcd(*row) or 1
    return [factor // divisor for factor in row]


class Hull:
    """The equations that all points so far satisfy, as rows.

    Each row has a leading factor that no other row has. So earlier coordinates are told by later ones.
    """

    def __init__(self, dimensions: int) -> None:
        self.rows: list[Row] = [[int(row == at) for at in range(dimensions + 1)] for row in range(dimensions + 1)]

    def add(self, point: Sequence[Number]) -> bool:
        """Whether the point broke an equation."""
        scale = math.lcm(*[value.denominator for value in point])
        whole = [*[int(value * scale) for value in point], scale]
        excess = [
            sum([factor * value for factor, value in zip(row, whole, strict=True) if factor]) for row in self.rows
        ]
        last = max([index for index, each in enumerate(excess) if each], default=None)
        if last is None:
            return False
        pivot = self.rows.pop(last)
        weight = excess.pop(last)
        self.rows = [
            _reduced([ours * weight - theirs * each for ours, theirs in zip(row, pivot, strict=True)]) if each else row
            for row, each in zip(self.rows, excess, strict=True)
        ]
        return True

    def leading(self) -> list[int]:
        return [next(index for index, factor in enumerate(row) if factor) for row in self.rows]
