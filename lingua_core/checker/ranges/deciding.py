"""The one place that says whether a condition of a run holds. A solver could stand behind `Decider`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from lingua_core.checker.ranges.comparing import positions
from lingua_core.checker.ranges.descriptions import describe, what_is_known
from lingua_core.checker.ranges.facts import Fact, Number, Series
from lingua_core.semantics.numbers import ONE
from lingua_core.syntax.tree.base import Node

if TYPE_CHECKING:
    from lingua_core.checker.ranges.flow import Yoke

PROVED, FAILS, AT_RUN_TIME = "proved", "fails", "checked at run time"


class Decision(NamedTuple):
    verdict: str
    code: str  # the abstract error if the condition does not hold
    claim: str  # the condition, in words
    reason: Callable[[], str]  # worded only if somebody asks
    passing: Fact | None = None  # of a yoke: what is left of its subject where it holds
    part: Node | None = None  # of a yoke: the part that decides
    other_errors: Collection[str] = ()  # of a yoke: what testing it may raise


class Decider(Protocol):
    def operation(self, kind: str, operands: Sequence[Fact]) -> tuple[Decision, int] | None:
        """The condition that an operation puts on values, if any, and the operand that it is about."""

    def yoke(self, yoke: Yoke, subject: Fact, owner: str) -> Decision: ...


CONDITIONAL_OPERATIONS = frozenset({"/", "arr", "change-arr", "top", "pop", "max"})


def decide_operation(kind: str, operands: Sequence[Fact]) -> tuple[Decision, int] | None:
    first, last = operands[0], operands[min(1, len(operands) - 1)]
    if kind == "/":
        return (_divisor(last), 1) if isinstance(last, Number) else None
    if not isinstance(first, Series):
        return None
    return (
        (_index(first, last), 1) if isinstance(last, Number) else (_filled(first, kind), 0) if first is last else None
    )


def _divisor(divisor: Number) -> Decision:
    verdict = PROVED if divisor.nonzero else FAILS if divisor.low == divisor.high else AT_RUN_TIME

    def reason() -> str:
        return "this divisor is always zero" if verdict == FAILS else f"the divisor is {describe(divisor)}"

    return Decision(verdict, "division-by-zero", "the divisor is not zero", reason)


def _index(array: Series, index: Number) -> Decision:
    safe = index.whole and index.low >= ONE and index.high <= array.shortest * ONE
    verdict = PROVED if safe else AT_RUN_TIME if positions(index, array.longest) else FAILS

    def reason() -> str:
        said = f"the index is {describe(index)}"
        if verdict == FAILS and index.high < ONE:
            return f"{said}, but elements are counted from 1"
        if not index.whole and index.low == index.high:
            return f"{said}, which is not a whole number"
        if array.shortest == array.longest:
            return f"{said}, {'but' if verdict == FAILS else 'and'} the array's length is {array.longest}"
        if verdict == PROVED and array.shortest == 1:
            return f"{said}, and no array is empty"
        if verdict == FAILS:
            return f"{said}, but the array's length is at most {array.longest}"
        length = f"at least {array.shortest}" if array.shortest > 1 else "not known"
        return f"{said}, and the array's length is {length}"

    return Decision(verdict, "index-out-of-range", "the index is in range", reason)


def _filled(sequence: Series, word: str) -> Decision:
    verdict = PROVED if sequence.shortest else AT_RUN_TIME if sequence.longest else FAILS

    def reason() -> str:
        return (
            f"`{word}` needs an element, but this list is empty"
            if verdict == FAILS
            else f"it is {what_is_known(sequence) or 'of unknown length'}"
        )

    return Decision(verdict, "empty-list", f"the {sequence.body.kind} is not empty", reason)
