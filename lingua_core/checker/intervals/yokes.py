"""Yokes applied to facts: whether one holds, what is left where it does, and whether it can work at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from lingua_core.checker.intervals.conditions import why_false
from lingua_core.checker.intervals.deciding import AT_RUN_TIME, FAILS, PROVED, Decision, not_known
from lingua_core.checker.intervals.descriptions import describe
from lingua_core.checker.intervals.evaluator import ANY_ERROR, SUBJECT_SLOT
from lingua_core.checker.intervals.facts import (
    FALSE,
    UNKNOWN,
    Either,
    Fact,
    SequenceFact,
    join_all,
    options_of,
    sequence_fact,
    sequence_of,
)
from lingua_core.checker.intervals.flow import SET, Flow, Slot, Yoke
from lingua_core.checker.intervals.persistent_map import EMPTY
from lingua_core.checker.intervals.rounds import Probe
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.bodies import a_body, coherent
from lingua_core.semantics.breaches import explain_breach
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.quantifiers import not_a_yoke
from lingua_core.semantics.transfers import yoke_broken, yoke_cannot_work
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Application, Connective, Quantifier, Range, TransferSubject, ValueTerm

_AS_YOKE = ""  # as the user of a condition: it is the yoke itself
_ALWAYS_AN_ERROR = (None, False)  # as an outcome: neither true nor false


class ValueOrigin(NamedTuple):
    """Where a value comes from: it satisfied `yoke`, before these attributes were `changed`."""

    yoke: Yoke | None
    changed: tuple[str, ...] = ()
    own: bool = False  # it is the yoke of the very variable that takes the value


NO_ORIGIN = ValueOrigin(None)


class YokeTest(Probe):
    """One transfer applied to one subject."""

    def __init__(self, yoke: Yoke, subject: Fact) -> None:
        super().__init__(Flow(EMPTY.with_entry(SUBJECT_SLOT, Slot(subject, None, SET))))
        for name, fact in yoke.captured:
            self.flow.put(name, Slot(fact, None, SET))
        self._quantified = 0

    def outcome(self, conjuncts: Sequence[ValueTerm], user: str = _AS_YOKE) -> tuple[Fact | None, bool]:
        """What is left of the subject where all the conjuncts are true, and whether one can be false."""
        can_be_false = False
        for conjunct in conjuncts:
            self.flow, no = self.test(conjunct, user, only_if_true=True)
            can_be_false |= no.live
        return self.flow.slots[SUBJECT_SLOT].fact if self.flow.live else None, can_be_false

    def demand(self, kind: str, fact: Fact, term: Node, user: str) -> Fact:
        if user == _AS_YOKE and fact.body is not None and fact.body.kind != kind:
            self.wrong_body(AbstractError("a-yoke-expected", not_a_yoke(a_body(fact.body))), term, always=True)
            return UNKNOWN
        return super().demand(kind, fact, term, user)

    def quantify(self, term: Quantifier) -> tuple[Flow, Flow]:
        """As §3.5: every element is tested, the first error wins, and only then must each result be a truth."""
        source = term.subject
        sequence = self.demand(term.sort, self.value(source), source, f"`{term.kind}`")
        yes = self.flow
        no = yes.copy()
        first_fault = len(self.faults)
        if not isinstance(sequence, SequenceFact):
            self.risk(ANY_ERROR)
            self._try_element(yes, term.predicate, UNKNOWN)
        elif sequence.items is not None:
            self._try_each(term, sequence, yes, no)
        else:
            self._try_summary(term, sequence, yes, no)
        self.faults[first_fault:] = sorted(self.faults[first_fault:], key=lambda fault: fault.code == "a-yoke-expected")
        return yes, no

    def _try_each(self, term: Quantifier, sequence: SequenceFact, yes: Flow, no: Flow) -> None:
        direction = -1 if sequence.body.kind == "list" else 1  # a list is read from its top
        tried = [self._try_element(yes, term.predicate, item) for item in (sequence.items or ())[::direction]]
        passing = tuple([item for item, _ in tried if item is not None])
        no.live &= any(can_be_false for _, can_be_false in tried) and _ALWAYS_AN_ERROR not in tried
        yes.live &= len(passing) == len(tried)
        if yes.live:
            self.narrow(yes, term.subject, sequence_of(sequence.body, passing[::direction]))

    def _try_summary(self, term: Quantifier, sequence: SequenceFact, yes: Flow, no: Flow) -> None:
        pinned = [self._try_element(yes, term.predicate, fact) for fact in sequence.pinned.values()]
        element, can_be_false = self._try_element(yes, term.predicate, sequence.element)
        no.live &= can_be_false and sequence.longest > 0 and _ALWAYS_AN_ERROR not in pinned
        yes.live &= (element is not None or not sequence.shortest) and all(left is not None for left, _ in pinned)
        if yes.live:
            longest = 0 if element is None else sequence.longest
            self.narrow(
                yes,
                term.subject,
                sequence_fact(sequence.body, sequence.shortest, longest, element, None, sequence.pinned),
            )

    def _try_element(self, outer: Flow, predicate: ValueTerm, element: Fact) -> tuple[Fact | None, bool]:
        self.flow = outer.copy()
        self.flow.put(SUBJECT_SLOT, Slot(element, None, SET))
        self._quantified += 1
        outcome = self.outcome([predicate])
        self._quantified -= 1
        return outcome


class Misfit(NamedTuple):
    """A part of a yoke that does not suit the body that it is applied to."""

    error: AbstractError
    term: Node
    curable: bool  # the subject is a record that would fit with other attributes


class YokeInspection(YokeTest):
    """A yoke read where it is written. It goes on after a wrong body that is curable; if `thorough`, after any."""

    def __init__(self, yoke: Yoke, subject: Fact, facts: dict[Node, Fact] | None, *, thorough: bool) -> None:
        super().__init__(yoke, subject)
        if facts is not None:
            self.facts = facts
        self.rounds_left = 0  # the facts that it leaves must cover every round
        self.misfits: list[Misfit] = []
        self.ranges: list[Range] = []
        self._thorough = thorough

    @contextmanager
    def naming(self, term: Range, hidden: Slot | None) -> Iterator[None]:
        self.ranges.append(term)
        self.facts[term.name] = self.read(term.name)
        yield

    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        if self.flow.live and always:
            self.misfits.append(Misfit(error, term, self._is_curable(error, term)))
            self.flow.live = self._thorough or self.misfits[-1].curable

    def _is_curable(self, error: AbstractError, term: Node) -> bool:
        if self._quantified or not isinstance(term, Application):
            return False
        if error.code == "unknown-attribute":
            return isinstance(term.subject, TransferSubject)
        if error.code != "body-mismatch" or not any(isinstance(operand, TransferSubject) for operand in term.operands):
            return False
        left = self.facts[term.left].body
        right = self.facts[term.right].body
        return left is not None and right is not None and coherent(left, right)


class _Witness:
    """What facts say of the parts of a yoke, for `explain_breach`."""

    def __init__(self, yoke: Yoke) -> None:
        self._yoke = yoke
        self._subjects: dict[ValueTerm, Fact] = {}  # the latest that each part was tried on

    def explain(self, term: ValueTerm, subject: Fact) -> tuple[str, ValueTerm]:
        """Why the yoke is false, and its false part. Of a `for-all` it names the round."""
        breach, part = explain_breach(term, subject, self)
        if part.kind != "for-all" or any(isinstance(inner, Quantifier) for inner in part.walk()):
            return breach, part
        return why_false(part, YokeTest(self._yoke, self._subjects[part]).flow.slots, {})

    def _value(self, term: ValueTerm, subject: Fact) -> Fact:
        return YokeTest(self._yoke, subject).value(term)

    def fails(self, term: ValueTerm, subject: Fact) -> bool:
        self._subjects[term] = subject
        return self._value(term, subject) == FALSE

    def describe(self, term: ValueTerm, subject: Fact) -> str:
        return describe(self._value(term, subject))

    def elements(self, term: ValueTerm, subject: Fact) -> list[tuple[str, Fact]]:
        sequence = self._value(term, subject)
        if not isinstance(sequence, SequenceFact):
            return []
        if sequence.items is None:
            pinned = [(f"element {at + 1}" if at >= 0 else "an element", fact) for at, fact in sequence.pinned.items()]
            return [*pinned, ("each element", sequence.element)]
        items = sequence.items[:: -1 if sequence.body.kind == "list" else 1]
        return [(f"element {number}", item) for number, item in enumerate(items, 1)]


def _open_conjuncts(yoke: Yoke, origin: ValueOrigin) -> list[ValueTerm]:
    """Those that the value's origin does not vouch for. So a change of one attribute costs only its own conjuncts."""
    conjuncts = yoke.conjuncts
    earlier = origin.yoke
    if earlier is None:
        return conjuncts.terms
    same = earlier.term is yoke.term and (origin.own or not yoke.captured)
    positions = set() if same else conjuncts.lacking_in(earlier.conjuncts)
    if origin.changed:
        positions |= conjuncts.reading(origin.changed)
    return [conjuncts.terms[position] for position in sorted(positions)]


def _user(yoke: Yoke) -> str:
    return "`and`" if isinstance(yoke.term, Connective) else _AS_YOKE


def satisfying(yoke: Yoke | None, subject: Fact, origin: ValueOrigin = NO_ORIGIN) -> Fact:
    """What is left of a subject that is known to satisfy a yoke."""
    if yoke is None or yoke.term is None or subject.body is None:
        return subject
    return YokeTest(yoke, subject).outcome(_open_conjuncts(yoke, origin), _user(yoke))[0] or subject


def spell_yoke(yoke: Yoke, width: int = 70) -> str:
    return "…" if yoke.term is None else shorten(colloquial(yoke.term, "transfer"), width)


def errors_of_testing(yoke: Yoke | None, subject: Fact) -> tuple[set[str], bool]:
    """The errors that applying a yoke to a subject may raise, and whether it is sure to raise one."""
    if yoke is None or yoke.term is None or subject.body is None:
        return set(), False
    test = YokeTest(yoke, subject)
    test.value(yoke.term)
    return test.risks - {ANY_ERROR}, not test.flow.live


def decide_yoke(yoke: Yoke, subject: Fact, owner: str, origin: ValueOrigin = NO_ORIGIN) -> Decision:
    claim = f"the yoke of {owner} holds"
    code = "yoke-not-satisfied"
    term = yoke.term
    if term is None:
        return Decision(AT_RUN_TIME, code, claim, lambda: "the yoke is not known here", (code, ANY_ERROR), subject)
    if subject is UNKNOWN:
        return Decision(AT_RUN_TIME, code, claim, not_known, (code, ANY_ERROR), subject)
    conjuncts = _open_conjuncts(yoke, origin)
    options = options_of(subject)
    passing: list[Fact] = []
    errors: set[str] = set()
    false_of = []
    faults = []
    for option in options:
        test = YokeTest(yoke, option)
        left, can_be_false = test.outcome(conjuncts, _user(yoke))
        if left is not None:
            passing.append(left)
        if can_be_false:
            false_of.append(option)
            errors.add(code)
        errors |= test.risks
        faults += test.faults
    if passing or not (false_of or faults):

        def reason() -> str:
            if not conjuncts:
                return f"the value has passed `{spell_yoke(yoke)}` before"
            return f"the value is {describe(subject)}, and the yoke is `{spell_yoke(yoke)}`"

        left = join_all(passing or [subject])
        if isinstance(left, Either) and isinstance(subject, Either):
            left = left._replace(doubtful=subject.doubtful)
        return Decision(AT_RUN_TIME if errors else PROVED, code, claim, reason, errors, left, term)
    if not false_of:
        message = yoke_cannot_work(owner, faults[0].message)
        return Decision(FAILS, faults[0].code, claim, lambda: message, errors, None, faults[0].node)
    breach, part = _Witness(yoke).explain(term, false_of[0])
    return Decision(FAILS, code, claim, lambda: yoke_broken(owner, breach), errors, None, part)
