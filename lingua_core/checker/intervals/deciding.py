"""Verdicts, and the requirements that operations put on the values of their operands."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple

from lingua_core.checker.intervals.comparing import positions
from lingua_core.checker.intervals.descriptions import describe, what_is_known
from lingua_core.checker.intervals.facts import Fact, Number, SequenceFact, Word, least_length
from lingua_core.semantics.numbers import ONE
from lingua_core.syntax.tree.base import Node

PROVED = "proved"
FAILS = "fails"
AT_RUN_TIME = "checked at run time"
Reason = Callable[[], str]  # worded only if somebody asks


class Decision(NamedTuple):
    """The verdict on one test of a value."""

    verdict: str
    code: str  # the abstract error if the test fails
    claim: str  # what is tested, in words
    reason: Reason
    errors: Collection[str]  # all that the test may raise: none if it is proved
    passing: Fact | None = None  # of a yoke: what is left of its subject where it holds
    part: Node | None = None  # of a yoke or a `pre`: the part that decides
    handled: bool = False  # a handler ahead catches its errors


class Requirement(NamedTuple):
    """What an operation asks of the value of one operand, at the position `operand`. `judge` takes all of them."""

    code: str
    claim: str
    operand: int
    judge: Callable[..., tuple[str, Reason]]

    def decide(self, cases: list[list[Fact]]) -> Decision:
        """The operands may differ in body from case to case. Only what is known of all of them settles it."""
        verdict, reason = self._judged(cases[0])
        for operands in cases[1:]:
            if self._judged(operands)[0] != verdict:
                return Decision(AT_RUN_TIME, self.code, self.claim, lambda: "it depends on the path", (self.code,))
        return Decision(verdict, self.code, self.claim, reason, () if verdict == PROVED else (self.code,))

    def _judged(self, operands: list[Fact]) -> tuple[str, Reason]:
        for operand in operands[: self.operand + 1]:
            if operand.body is None:
                return AT_RUN_TIME, not_known
        return self.judge(*operands)


def not_known() -> str:
    return "the value is not known"


def _divisor(_: Fact, divisor: Number) -> tuple[str, Reason]:
    if divisor.low == divisor.high == 0:
        return FAILS, lambda: "this divisor is always zero"
    return PROVED if divisor.nonzero else AT_RUN_TIME, lambda: f"the divisor is {describe(divisor)}"


def _index(whole: SequenceFact | Word, index: Number, *_: Fact) -> tuple[str, Reason]:
    if index.whole and index.low >= ONE and index.high <= whole.shortest * ONE:
        verdict = PROVED
    elif positions(index, whole.longest):
        verdict = AT_RUN_TIME
    else:
        verdict = FAILS
    return verdict, lambda: f"the index is {describe(index)}, {_about_an_index(whole, index, verdict)}"


def _about_an_index(whole: SequenceFact | Word, index: Number, verdict: str) -> str:
    noun = whole.body.kind
    fails = verdict == FAILS
    if fails and index.high < ONE:
        said = f"but {'letters' if noun == 'word' else 'elements'} are counted from 1"
        return f"{said}, and the last has the index `length(…)`" if index.high < 0 else said
    if not index.whole and index.low == index.high:
        return "which is not a whole number"
    if whole.shortest == whole.longest:
        return f"{'but' if fails else 'and'} the {noun}'s length is {whole.longest}"
    if verdict == PROVED and whole.shortest == 1 and noun == "array":
        return "and no array is empty"
    if fails and index.low > whole.longest * ONE:
        return f"but the {noun}'s length is at most {whole.longest}"
    if fails:
        return "which selects nothing"
    length = f"at least {whole.shortest}" if whole.shortest > least_length(whole.body) else "not known"
    return f"and the {noun}'s length is {length}"


def not_empty(word: str) -> Requirement:
    def judge(sequence: SequenceFact) -> tuple[str, Reason]:
        if not sequence.longest:
            return FAILS, lambda: f"`{word}` needs an element, but this list is empty"
        if sequence.body.kind == "array":
            return PROVED, lambda: "no array is empty"
        verdict = PROVED if sequence.shortest else AT_RUN_TIME
        return verdict, lambda: f"it is {what_is_known(sequence) or 'of unknown length'}"

    return Requirement("empty-list", "there is an element" if word == "max" else "the list is not empty", 0, judge)


NOT_ZERO = Requirement("division-by-zero", "the divisor is not zero", 1, _divisor)
IN_RANGE = Requirement("index-out-of-range", "the index is in range", 1, _index)
