"""The terms of the prover's logic. Equal terms are one object, and every operation is total.

A sequence is a length beside *tables*, which map each whole number to an element. Where an operation of
Lingua would fail, its term has some value that nothing relies on: `evaluation` says which.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, Literal, NamedTuple
from weakref import WeakValueDictionary
from zlib import crc32

from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS

Number = int | Fraction
Base = Literal["truth", "whole", "number", "word"]
GRID = MAX_FRACTION_DIGITS
OFF_GRID = 99  # as `places`: an exact product or quotient, which no variable could hold


class Sort(NamedTuple):
    base: Base
    depth: int = 0  # of tables

    @property
    def numeric(self) -> bool:
        return not self.depth and self.base in ("whole", "number")


TRUTH = Sort("truth")
WHOLE = Sort("whole")
NUMBER = Sort("number")
WORD = Sort("word")

# The operands of a binder are two bounds and a body. Its `data` is the level of the position that it binds, which is
# always the least above all that are loose in it. So terms that differ only in their bound positions are one object.
BINDERS = ("all", "series")


class LogicTerm:
    """An operation with its operands, a variable or a constant.

    `places` bounds the decimal places of a number. `loose` holds the levels of its unbound positions.
    `order` depends on the structure alone, so that the solver sees the same text in every process.
    """

    __slots__ = ("op", "args", "data", "sort", "places", "loose", "quantified", "order", "size", "__weakref__")

    def __init__(self, op: str, args: tuple[LogicTerm, ...], data: Any, sort: Sort, places: int) -> None:
        self.op = op
        self.args = args
        self.data = data
        self.sort = sort
        self.places = places
        self.loose: frozenset[int] = frozenset([data]) if op == "position" else _CLOSED
        self.size = 1
        self.quantified = op in ("all", "everywhere")
        for arg in args:
            self.size += arg.size
            self.quantified |= arg.quantified
            if arg.loose:
                self.loose |= arg.loose
        if op in BINDERS:
            self.loose -= {data}
        elif op == "everywhere":
            self.loose = _CLOSED
        detail = data.order if isinstance(data, LogicTerm) else data
        self.order: int = crc32(ascii((op, detail, [arg.order for arg in args])).encode())

    def __repr__(self) -> str:
        words = [self.op] if self.data is None else [self.op, str(self.data)]
        return f"({' '.join(words + [repr(arg) for arg in self.args])})"


_CLOSED: frozenset[int] = frozenset()
_known: WeakValueDictionary[tuple[Any, ...], LogicTerm] = WeakValueDictionary()


def make(op: str, args: tuple[LogicTerm, ...], sort: Sort, data: Any = None, places: int = GRID) -> LogicTerm:
    key = (op, args, data, sort)
    term = _known.get(key)
    if term is None:
        term = LogicTerm(op, args, data, sort, 0 if sort.base == "whole" else min(places, OFF_GRID))
        _known[key] = term
    return term


def plain(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def magnitude(value: Number) -> Number:
    return -value if value < 0 else value


def places_of(value: Number) -> int:
    return next((places for places in range(GRID + 1) if 10**places % value.denominator == 0), OFF_GRID)


def number(value: Number) -> LogicTerm:
    return make("constant", (), WHOLE if value.denominator == 1 else NUMBER, plain(value), places_of(value))


def word(text: str) -> LogicTerm:
    return make("constant", (), WORD, text)


TRUE = make("constant", (), TRUTH, True)
FALSE = make("constant", (), TRUTH, False)
ZERO = number(0)
ONE = number(1)


def truth(value: bool) -> LogicTerm:
    return TRUE if value else FALSE


class Name(NamedTuple):
    """What identifies a variable. One without a `label` is the prover's own, and no invariant speaks of it."""

    key: str
    label: str


def variable(key: str, label: str, sort: Sort) -> LogicTerm:
    return make("variable", (), sort, Name(key, label))


def position(level: int) -> LogicTerm:
    """The index over which the quantifier of this level ranges."""
    return make("position", (), WHOLE, level)


def subterms(roots: Iterable[LogicTerm], within: Callable[[LogicTerm], bool] | None = None) -> list[LogicTerm]:
    """Each once, and after its own parts. Only the parts of those that are `within` are visited."""
    found: dict[LogicTerm, None] = {}

    def visit(term: LogicTerm) -> None:
        if within is None or within(term):
            for arg in term.args:
                if arg not in found:
                    visit(arg)
        found[term] = None

    for root in roots:
        if root not in found:
            visit(root)
    return list(found)


def variables_in(*roots: LogicTerm) -> list[LogicTerm]:
    return [term for term in subterms(roots) if term.op == "variable"]


def differences(one: LogicTerm, other: LogicTerm) -> int:
    """In how many operands two terms of one operation differ."""
    return sum(ours is not theirs for ours, theirs in zip(one.args, other.args, strict=True))
