"""What an entry of the table of operations holds, and the tests that several entries share."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.semantics.body_rules import Rule
from lingua_core.semantics.composites import MAX_LENGTH, Composite
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.notation import Line, raises, ruling
from lingua_core.semantics.numbers import ONE, TOO_LARGE, TOO_SMALL, show_number

OF_DATA = ruling("§5.1.1")
OF_TRANSFERS = ruling("§5.1.2")
FOR_BOTH = "for i = 1,2"


class Operation(NamedTuple):
    """An operation whose operands are all evaluated first: its code, and the lines of its clause.

    In the lines, operand i is `com-i`, which is `(dat-i, bod-i)`, and the attribute is `ide`.
    """

    meaning: str
    source: str
    rule: Rule
    compute: Callable[..., Composite]  # of the body that `rule` gave, the operands, and the attribute if there is one
    result: str
    body_guards: tuple[Line, ...] = ()  # for the errors of `rule`
    value_guards: tuple[Line, ...] = ()  # for the errors of `compute`
    on_numbers: Callable[[int, int], int] | None = None  # what `compute` gives for two numbers, unless it fails

    @property
    def body_errors(self) -> tuple[str, ...]:
        return tuple(line.code for line in self.body_guards)

    @property
    def value_errors(self) -> tuple[str, ...]:
        return tuple(line.code for line in self.value_guards)


def needs_number(position: int) -> Line:
    return raises(f"bod-{position} ≠ ('number')", "number-expected")


def overflows(datum: str) -> Line:
    return raises(f"oversized.({datum})", "overflow")


INDEX_OUT_OF_RANGE = raises("not dat-2 : {1,…,length.dat-1}", "index-out-of-range")


def in_range(number: int) -> int:
    if TOO_SMALL < number < TOO_LARGE:
        return number
    raise AbstractError("overflow", "the result has more than 40 digits before its point")


def too_long(noun: str) -> AbstractError:
    return AbstractError("overflow", f"the result is {noun} longer than {MAX_LENGTH:,}")


def position_of(index: int, length: int, noun: str = "array") -> int:
    """From an index of the language to one of Python."""
    position, fraction = divmod(index, ONE)
    if not fraction and 0 < position <= length:
        return position - 1
    if fraction:
        reason = "is not a whole number"
    elif length:
        reason = f"is outside this {noun}'s 1…{length}"
    else:
        reason = f"is outside this empty {noun}"
    raise AbstractError("index-out-of-range", f"index {show_number(index)} {reason}", culprit=1)
