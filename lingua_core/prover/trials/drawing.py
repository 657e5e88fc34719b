"""Arguments drawn by chance, from a fixed seed: small ones, those near the program's constants, and huge ones."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Literal

from lingua_core.prover.logic.terms import Number
from lingua_core.prover.trials.data import Datum, within_limits
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.numbers import ONE, TOO_LARGE

Style = Literal["small", "edges", "huge"]
_LONGEST = 200
_FRACTIONS = (ONE // 2, ONE // 10, ONE // 4, ONE // 100, 1, ONE - 1)


class Drawing:
    """A source of data. It uses `random()` alone, the one method whose sequence Python keeps in every version."""

    def __init__(self, constants: Sequence[Number], words: Sequence[str]) -> None:
        self._random = Random(1).random
        self._constants = [0, ONE, *[int(each * ONE) for each in constants]]
        self._words = ["", "a", "b", "ab", "aba", "hello", *words]
        self._letters = list(dict.fromkeys("".join(words)[:40] + "ab"))

    def below(self, count: int) -> int:
        return int(self._random() * count)

    def one_of(self, options: Sequence[Datum]) -> Datum:
        return options[self.below(len(options))]

    def fresh(self, body: Body, style: Style, depth: int = 0) -> Datum:
        if body.kind == "record":
            return {name: self.fresh(inner, style, depth) for name, inner in body.attributes.items()}
        if body.kind in ("list", "array"):
            return self._sequence(body, style, depth)
        if body.kind == "word":
            spelt = "".join([self.one_of(self._letters) for _ in range(self.below(6))])
            return self.one_of([self.one_of(self._words), spelt])
        return self._number(style) if body.kind == "number" else bool(self.below(2))

    def _sequence(self, body: Body, style: Style, depth: int) -> list[Datum]:
        length = self.below(max(2, 7 - 3 * depth))
        if style == "edges" and not depth and not self.below(4):
            length = min(abs(self.one_of(self._constants)) // ONE + self.below(2), _LONGEST)
        if body.kind == "array":
            length = max(length, 1)
        manner = self.one_of(["alike", "rising", "ordered", "any", "any"])
        if manner == "alike":
            return [self.fresh(body.element, style, depth + 1)] * length
        elements = [self.fresh(body.element, style, depth + 1) for _ in range(length)]
        if body.element.kind != "number" or manner == "any":
            return elements
        is_falling = manner == "ordered" and not self.below(2)
        return sorted({abs(each) for each in elements}, reverse=is_falling)

    def _number(self, style: Style) -> int:
        if style == "huge" and self.below(4):
            size: int = self.one_of([TOO_LARGE - ONE, TOO_LARGE - ONE, 10**21 * ONE, 1, 100 * ONE, 1_000 * ONE])
            return size if self.below(4) else -size
        if style == "small" and self.below(8):
            return int(self.one_of([self.below(13), self.below(7), self.below(5) + 1, self.below(9) - 4])) * ONE
        near: int = self.one_of(self._constants) + self.one_of([0, 0, ONE, -ONE, self.below(20) * ONE])
        if not self.below(4):
            near += self.one_of(_FRACTIONS) * self.one_of([1, -1])
        return within_limits(near if self.below(8) else -near)

    def varied(self, body: Body, datum: Datum, style: Style) -> Datum:
        """A small change to what satisfies a yoke often satisfies it too."""
        if body.kind == "record" and datum:
            name = self.one_of(list(datum))
            return datum | {name: self.varied(body.attributes[name], datum[name], style)}
        if body.kind in ("list", "array") and datum:
            index = self.below(len(datum))
            manner = self.one_of(["drop", "insert", "insert", "replace"])
            new = self.varied(body.element, datum[index], style)
            if manner == "drop" and len(datum) > 1:
                return datum[:index] + datum[index + 1 :]
            before = datum[:index] if manner == "replace" else datum[: index + 1]
            return [*before, new, *datum[index + 1 :]]
        if body.kind == "number" and style != "huge" and self.below(3):
            changed = datum + self.one_of([1, 1, 2, 3, 5, -1, -2]) * ONE
            return changed if abs(changed) < TOO_LARGE else datum
        return self.fresh(body, style, depth=1)
