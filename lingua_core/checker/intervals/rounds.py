"""`for-all`, `exists`, `count` and `sum` over facts: all rounds at once, or one by one where they are few and known."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from lingua_core.checker.intervals.descriptions import constant_of
from lingua_core.checker.intervals.estimates import bounded
from lingua_core.checker.intervals.evaluator import ANY_ERROR, SUBJECT_SLOT, FactEvaluator
from lingua_core.checker.intervals.facts import (
    ANY_NUMBER,
    FALSE,
    TRUE,
    UNKNOWN,
    Fact,
    Number,
    SequenceFact,
    exactly,
    numbers,
    sequence_fact,
    sequence_of,
)
from lingua_core.checker.intervals.flow import SET, UNKNOWN_SLOT, Flow, Slot
from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.numbers import ONE
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, Call, Old, Quantifier, Range, TransferSubject

_MOST_UNROLLED = 32  # rounds for one probe, those of nested ranges included
_LARGEST_UNROLLED = 100  # terms in a range


class Rounds(NamedTuple):
    """The rounds of a range. Its first whole number is one of `starts`, and its last one of `ends`."""

    starts: range
    ends: range

    @property
    def fewest(self) -> int:
        return max(0, self.ends[0] - self.starts[-1] + 1)

    @property
    def most(self) -> int:
        return max(0, self.ends[-1] - self.starts[0] + 1)

    @property
    def number(self) -> Number:
        """What the name stands for, in any round."""
        return numbers(self.starts[0] * ONE, self.ends[-1] * ONE, whole=True) or ANY_NUMBER

    @property
    def first_number(self) -> Number:
        return numbers(self.starts[0] * ONE, self.starts[-1] * ONE, whole=True) or ANY_NUMBER

    def can_be_unrolled(self, term: Range, limit: int = _MOST_UNROLLED) -> bool:
        """Whether these rounds of a range are known, and little work."""
        return self.fewest == self.most <= limit and _is_small(term)

    def each(self) -> list[Fact]:
        """The number of each round, if they can be unrolled."""
        return [exactly((self.starts[0] + offset) * ONE) for offset in range(self.most)]


class _Round(NamedTuple):
    """What the last part gives: the flows in which it is true and false, and what it adds to a `count` or `sum`."""

    yes: Flow
    no: Flow
    share: Number


class RangeEvaluator(FactEvaluator):
    """An evaluator that knows ranges. It passes over the last part once, with a name that covers every round."""

    def rounds_of(self, term: Range) -> Rounds:
        low = self.value(term.low)
        high = self.value(term.high)
        user = f"a bound of `{term.kind}`"
        first = _as_number(self.demand("number", low, term.low, user))
        last = _as_number(self.demand("number", high, term.high, user))
        starts = range(_ceiling(first.low), _ceiling(first.high) + 1)
        return Rounds(starts, range(last.low // ONE, last.high // ONE + 1))

    def test_range(self, term: Range) -> tuple[Flow, Flow]:
        rounds = self.rounds_of(term)
        entry = self.flow.copy()
        yes, no = self._test_all(term, rounds)
        self._try_the_first_round(term, rounds, entry)
        exact = self._by_unrolling(term, rounds, entry)
        if exact == TRUE:
            no.live = False
        elif exact == FALSE:
            yes.live = False
        return yes, no

    def add_range(self, term: Range) -> Fact:
        rounds = self.rounds_of(term)
        entry = self.flow.copy()
        total = self._add_all(term, rounds)
        self._try_the_first_round(term, rounds, entry)
        return self._by_unrolling(term, rounds, entry) or total

    @contextmanager
    def naming(self, term: Range, hidden: Slot | None) -> Iterator[None]:
        """Surrounds each pass over the last part, once its name is in the flow. `hidden` is the variable it hides."""
        yield

    def fail_in_the_first_round(self, fault: AbstractError) -> None:
        """Every run that gets to the place of this fault does so in a range's first round, and fails there."""

    def one_round(self, term: Range, number: Fact) -> _Round:
        """It uses up `self.flow`."""
        name = term.name.text
        hidden = self.flow.slots.get(name)
        self.flow.put(name, Slot(number, None, SET))
        user = f"`{term.kind}`"
        with self.naming(term, hidden):
            if term.kind == "sum":
                share = _as_number(self.demand("number", self.value(term.inner), term.inner, user))
                yes = self.flow
                no = Flow(yes.slots, live=False)
            else:
                yes, no = self.test(term.inner, user)
                share = numbers(0 if no.live else ONE, ONE if yes.live else 0, whole=True) or ANY_NUMBER
        yes.put(name, hidden)
        no.put(name, hidden)
        return _Round(yes, no, share)

    def _any_round(self, term: Range, rounds: Rounds) -> tuple[_Round, Flow]:
        """One round that stands for all, and the flow in which there is none."""
        without_a_round = self.flow.copy()
        if rounds.fewest > 0:
            without_a_round.live = False
        elif rounds.most == 0:
            self.flow.live = False
        else:
            self.flow.forks += 1
        return self.one_round(term, rounds.number), without_a_round

    def _test_all(self, term: Range, rounds: Rounds) -> tuple[Flow, Flow]:
        (yes, no, _), without_a_round = self._any_round(term, rounds)
        if term.kind == "exists":
            return yes, without_a_round.merge(no)
        yes = without_a_round.merge(yes)
        if yes.live and rounds.starts == range(1, 2):
            self._narrow_each_element(yes, term)
        return yes, no

    def _add_all(self, term: Range, rounds: Rounds) -> Fact:
        forks = self.flow.forks
        (yes, no, share), without_a_round = self._any_round(term, rounds)
        self.flow = without_a_round.merge(yes.merge(no))
        self.flow.forks = forks
        totals = [count * part for count in (rounds.fewest, rounds.most) for part in (share.low, share.high)]
        if term.kind == "count":  # no run lives to count that far
            return numbers(max(0, min(totals)), max(totals), whole=True) or ANY_NUMBER
        return self.within_limits(bounded(min(totals), max(totals), share.whole), term, NUMBER)

    def _try_the_first_round(self, term: Range, rounds: Rounds, entry: Flow) -> None:
        """It finds the slip of counting from 0, which the bounds of all rounds together would hide."""
        if not entry.live or rounds.most < 2 or not _is_small(term):
            return
        probe = Probe(entry.copy(), self.facts)
        yes, no, _ = probe.one_round(term, rounds.first_number)
        if not yes.live and not no.live and len(probe.faults) == 1:
            self.fail_in_the_first_round(probe.faults[0])

    def _by_unrolling(self, term: Range, rounds: Rounds, entry: Flow) -> Fact | None:
        """The result of a range that was just evaluated, if going round by round shows it to be a constant."""
        if not entry.live or not rounds.can_be_unrolled(term):
            return None
        probe = Probe(entry, self.facts)
        result = probe.value(term)
        return result if probe.flow.live and constant_of(result) is not None else None

    def _narrow_each_element(self, flow: Flow, term: Range) -> None:
        """`for-all k from 1 to length(xs) with xs.[k] > 0 ee` says of each element what it says of an only one."""
        variable = _swept_by(term)
        if variable is None:
            return
        name = _slot_name(variable)
        sequence = flow.slots.get(name, UNKNOWN_SLOT).fact
        if not isinstance(sequence, SequenceFact) or sequence.items is not None:
            return
        probe = Probe(flow.copy(), self.facts)
        probe.flow.put(name, Slot(sequence_of(sequence.body, (sequence.element,)), None, SET))
        holds = probe.one_round(term, exactly(ONE)).yes
        left = holds.slots[name].fact
        if holds.live and isinstance(left, SequenceFact):
            narrowed = sequence_fact(
                sequence.body, sequence.shortest, sequence.longest, left.summary, None, sequence.pinned
            )
            self.narrow(flow, variable, narrowed)


class Probe(RangeEvaluator):
    """An evaluation that reports nothing. A path that goes wrong ends, and leaves its error in `faults`.

    It follows no call and no `old`: their facts are those that are `known`. It unrolls a range where it can.
    """

    def __init__(self, flow: Flow, known: Mapping[Node, Fact] | None = None) -> None:
        self.flow = flow
        self.facts = {}
        self.faults: list[AbstractError] = []
        self.risks: set[str] = set()
        self._known = known or {}
        self.rounds_left = _MOST_UNROLLED

    def read(self, name: Token) -> Fact:
        slot: Slot = self.flow.slots.get(name.text, UNKNOWN_SLOT)
        return slot.fact

    def call(self, term: Call) -> Fact:
        self.risk(ANY_ERROR)
        return self._known.get(term, UNKNOWN)

    def old(self, term: Old) -> Fact:
        return self._known.get(term, UNKNOWN)

    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        if always:
            self.fail(error.code, error.message, error.place_in(term))
        else:
            self.risk(error.code)

    def fail(self, code: str, message: str, place: Node) -> None:
        if self.flow.live:
            self.faults.append(AbstractError(code, message, place))
            self.risk(code)
            self.flow.live = False

    def risk(self, code: str, place: Node | None = None) -> None:
        if self.flow.live:
            self.risks.add(code)

    def _unrolls(self, term: Range, rounds: Rounds) -> bool:
        if not rounds.most or not rounds.can_be_unrolled(term, self.rounds_left):
            return False
        self.rounds_left -= rounds.most
        return True

    def test_range(self, term: Range) -> tuple[Flow, Flow]:
        rounds = self.rounds_of(term)
        if not self._unrolls(term, rounds):
            return self._test_all(term, rounds)
        stopped = Flow(self.flow.slots, live=False)
        for number in rounds.each():
            yes, no, _ = self.one_round(term, number)
            self.flow = yes if term.kind == "for-all" else no
            stopped = stopped.merge(no if term.kind == "for-all" else yes)
        return (self.flow, stopped) if term.kind == "for-all" else (stopped, self.flow)

    def add_range(self, term: Range) -> Fact:
        rounds = self.rounds_of(term)
        if not self._unrolls(term, rounds):
            return self._add_all(term, rounds)
        shares = []
        for number in rounds.each():
            yes, no, share = self.one_round(term, number)
            self.flow = yes.merge(no)
            shares.append(share)
        low = sum(share.low for share in shares)
        high = sum(share.high for share in shares)
        return self.within_limits(bounded(low, high, all(share.whole for share in shares)), term, NUMBER)


def _is_small(term: Range) -> bool:
    first_terms = list(islice(term.walk(), _LARGEST_UNROLLED + 1))
    return len(first_terms) <= _LARGEST_UNROLLED


def _as_number(fact: Fact) -> Number:
    return fact if isinstance(fact, Number) else ANY_NUMBER


def _ceiling(number: int) -> int:
    return -(-number // ONE)


def _slot_name(term: Node) -> str:
    """The name in a flow of a variable, or of a transfer's subject; "" for any other term."""
    if isinstance(term, TransferSubject):
        return SUBJECT_SLOT
    return term.text if isinstance(term, Token) else ""


def _swept_by(term: Range) -> Token | TransferSubject | None:
    """The `xs` of a range up to `length(xs)`, if its last part has `xs` and `k` only as `xs.[k]`."""
    high = term.high
    if (
        not isinstance(high, Application)
        or high.kind != "length"
        or not isinstance(high.subject, Token | TransferSubject)
    ):
        return None
    pair = [_slot_name(high.subject), term.name.text]
    if pair[0] == pair[1]:
        return None
    pending: list[Node] = [term.inner]
    while pending:
        part = pending.pop()
        if isinstance(part, Range | Quantifier) or _slot_name(part) in pair:
            return None
        is_the_element = part.kind in ("arr", "element") and [_slot_name(each) for each in part.children] == pair
        if not is_the_element:
            pending += part.children
    return high.subject
