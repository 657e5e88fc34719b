"""Terms evaluated over facts. Data expressions and transfers share this; they differ in what a fault does."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import lru_cache
from itertools import product

from lingua_core.checker.ranges.comparing import NEGATED, given, positions
from lingua_core.checker.ranges.deciding import AT_RUN_TIME, CONDITIONAL_OPERATIONS, FAILS, Decision, decide_operation
from lingua_core.checker.ranges.estimates import SMALL_NUMBERS, Overflow, estimate
from lingua_core.checker.ranges.facts import (
    ANY_TRUTH,
    LAST,
    UNKNOWN,
    Fact,
    Fields,
    Number,
    Series,
    Truth,
    all_take_part,
    anything,
    exactly,
    fields,
    join,
    join_all,
    numbers,
    options_of,
    with_element,
)
from lingua_core.checker.ranges.flow import Flow, Slot
from lingua_core.semantics.bodies import NUMBER, Body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.breaches import MIRRORED
from lingua_core.semantics.errors import WHOLE, AbstractError
from lingua_core.semantics.expressions import LITERALS, literal_value
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import QUANTIFIERS, attribute_named

ANY_ERROR = "*"
SLOW_OVERFLOW = "slow overflow"  # by small steps: more than 10^30 of them, which no run lives to take
_SMALL_STEP = 10**9 * ONE
_BRANCHING = frozenset({"and", "or", "not", *QUANTIFIERS})
_ON_NUMBERS = {sign: OPERATIONS[sign].rule(NUMBER, NUMBER) for sign in (*"+-*/", *COMPARISONS)}
_NARROWABLE = frozenset({"NAME", "value", "rec", "arr", "top", "+", "-"})


class Evaluator(ABC):
    def __init__(self, flow: Flow, facts: dict[Node, Fact]) -> None:
        self.flow = flow
        self.facts = facts

    @abstractmethod
    def leaf(self, term: Node) -> Fact:
        """A name, `value`, or a call."""

    @abstractmethod
    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        """`error.place_in(term)` has a body that does not fit: always, or on some paths."""

    @abstractmethod
    def fail(self, code: str, message: str, place: Node) -> None:
        """A value is wrong in every run that gets here."""

    @abstractmethod
    def risk(self, code: str) -> None:
        """A run may raise this error here."""

    def decide(self, term: Node, operands: list[Fact]) -> tuple[Decision, int] | None:
        return decide_operation(term.kind, operands)

    def quantify(self, term: Node) -> tuple[Flow, Flow]:
        raise NotImplementedError("only a transfer has quantifiers")

    def value(self, term: Node) -> Fact:
        kind = term.kind
        if not term.children:
            fact = _literal(kind, term.text) if kind in LITERALS else self.leaf(term)
        elif kind in _BRANCHING:
            forks = self.flow.forks
            yes, no = self.test(term, "")
            self.flow = yes.merge(no)
            self.flow.forks = forks
            return self.facts[term]
        elif kind in _ON_NUMBERS:
            operands = [self.value(term.children[0]), self.value(term.children[1])]
            plain = operands[0].body is operands[1].body is NUMBER
            fact = self._compute(term, _ON_NUMBERS[kind], operands, ()) if plain else self._operate(term, operands)
        elif kind == "if":
            fact = self._conditional(*term.children)
        else:
            fact = self._operate(term, [self.value(part) for part in term.children])
        self.facts[term] = fact
        return fact

    def test(self, term: Node, user: str) -> tuple[Flow, Flow]:
        """The flows in which a condition is true and false. They use up `self.flow`."""
        kind = term.kind
        if kind not in _BRANCHING:
            return self.split(term, self.demand("boolean", self.value(term), term, user))
        if kind in QUANTIFIERS:
            yes, no = self.quantify(term)
        elif kind == "not":
            no, yes = self.test(term.children[0], "`not`")
        elif kind == "and":
            self.flow, early = self.test(term.children[0], "`and`")
            yes, no = self.test(term.children[1], "`and`")
            no = no.merge(early)
        else:
            early, self.flow = self.test(term.children[0], "`or`")
            yes, no = self.test(term.children[1], "`or`")
            yes = yes.merge(early)
        self.facts[term] = ANY_TRUTH if yes.live == no.live else Truth(yes.live)
        return yes, no

    def demand(self, kind: str, fact: Fact, term: Node, user: str) -> Fact:
        """The part of a fact whose body is of this kind."""
        if fact.body is not None and fact.body.kind == kind:
            return fact
        fitting, first_error = [], None
        for option in options_of(fact):
            try:
                need(kind, option.body, WHOLE, user)
                fitting.append(option)
            except AbstractError as error:
                first_error = first_error or error
        if first_error is not None:
            self.wrong_body(first_error, term, always=not fitting)
        elif fact is UNKNOWN:
            self.risk(ANY_ERROR)
        return join_all(fitting) if fitting else UNKNOWN

    def split(self, term: Node, truth: Fact) -> tuple[Flow, Flow]:
        yes, no = self.flow, self.flow.copy()
        if isinstance(truth, Truth) and truth.value is not None:
            (no if truth.value else yes).live = False
        elif yes.live:
            yes.forks = no.forks = yes.forks + 1
            if truth is not UNKNOWN:
                self._assume(yes, term, True)
                self._assume(no, term, False)
        return yes, no

    def _assume(self, flow: Flow, term: Node, truth: bool) -> None:
        if term.kind in COMPARISONS:
            left, right = term.children
            sign = term.kind if truth else NEGATED[term.kind]
            if left.kind in _NARROWABLE:
                self._constrain(flow, left, sign, self.facts[right])
            if right.kind in _NARROWABLE:
                self._constrain(flow, right, MIRRORED[sign], self.facts[left])
        elif term.kind != "small-number":
            self._constrain(flow, term, "=", Truth(truth))
        elif truth:
            self._constrain(flow, term.children[0], "=", SMALL_NUMBERS)

    def _constrain(self, flow: Flow, term: Node, sign: str, bound: Fact) -> None:
        """Learn that `term sign bound` holds in `flow`."""
        fact = given(self.facts[term], sign, bound)
        if fact is None:
            flow.live = False
        elif fact is self.facts[term]:
            return
        elif term.kind in ("+", "-") and isinstance(fact, Number):
            left, right = (self.facts[part] for part in term.children)
            if isinstance(left, Number) and isinstance(right, Number) and right.high - right.low < _SMALL_STEP:
                shift = (-right.high, -right.low) if term.kind == "+" else (right.low, right.high)
                self._constrain(flow, term.children[0], "=", numbers(fact.low + shift[0], fact.high + shift[1]) or left)
        else:
            self.narrow(flow, term, fact)

    def narrow(self, flow: Flow, term: Node, fact: Fact) -> None:
        """Store a tighter fact for a variable, or for an attribute or element of one."""
        if term.kind == "rec":
            record = self.facts[term.children[0]]
            if isinstance(record, Fields) and fact.body is not None and term.text in record.body.attributes:
                self.narrow(flow, term.children[0], fields(record.body, {**record.known, term.text: fact}))
        elif term.kind in ("arr", "top"):
            sequence, index = self.facts[term.children[0]], self.facts[term.children[-1]]
            if isinstance(sequence, Series) and sequence.longest and fact.body is not None:
                places = positions(index, sequence.longest) if isinstance(index, Number) else ()
                for place in [LAST] if term.kind == "top" else places if len(places) == 1 else ():
                    self.narrow(flow, term.children[0], with_element(sequence, place, fact))
        elif term.kind in ("NAME", "value"):
            name = term.text if term.kind == "NAME" else "value"
            slot = flow.slots.get(name)
            if slot is not None and slot.fact.body is not None and slot.fact.body is fact.body:
                flow.slots[name] = Slot(fact, slot.yoke, slot.standing)

    def _conditional(self, condition: Node, first: Node, second: Node) -> Fact:
        forks = self.flow.forks
        self.flow, no = self.test(condition, "`if`")
        one, yes = self.value(first), self.flow
        self.flow = no
        other, no = self.value(second), self.flow
        fact = join(one, other) if yes.live == no.live else one if yes.live else other
        self.flow = yes.merge(no)
        self.flow.forks = forks
        return fact

    def _operate(self, term: Node, operands: list[Fact]) -> Fact:
        rule, attribute = OPERATIONS[term.kind].rule, attribute_named(term)
        bodies = [operand.body for operand in operands]
        cases = [operands]
        if None in bodies:
            cases = [list(case) for case in product(*map(options_of, operands))]
            if UNKNOWN in operands:
                self.risk(ANY_ERROR)
        fitting, first_error = [], None
        for case in cases:
            try:
                fitting.append((rule(*[operand.body for operand in case], *attribute), case))
            except AbstractError as error:
                first_error = first_error or error
        if first_error is not None and all_take_part(operands, [case for _, case in fitting]):
            self.risk(ANY_ERROR)
        elif first_error is not None:
            self.wrong_body(first_error, term, always=not fitting)
        if len(fitting) == 1:
            return self._compute(term, *fitting[0], attribute)
        if not fitting:
            # `'a' + 'b'` was meant to be a word, so its result is not held against what follows.
            return ANY_TRUTH if term.kind in COMPARISONS else UNKNOWN
        return self._over_several_bodies(term, fitting, attribute)

    def _over_several_bodies(
        self, term: Node, cases: list[tuple[Body | None, list[Fact]]], attribute: tuple[str, ...]
    ) -> Fact:
        errors = OPERATIONS[term.kind].errors.split()
        for code in errors:
            self.risk(code)
        return join_all(
            [anything(body) if errors else estimate(term.kind, body, case, attribute) for body, case in cases]
        )

    def _compute(self, term: Node, body: Body | None, operands: list[Fact], attribute: tuple[str, ...]) -> Fact:
        if term.kind in CONDITIONAL_OPERATIONS and (condition := self.decide(term, operands)) is not None:
            decision, culprit = condition
            if decision.verdict == FAILS:
                self.fail(decision.code, decision.reason(), term.children[culprit])
                return anything(body)
            if decision.verdict == AT_RUN_TIME:
                self.risk(decision.code)
        try:
            return estimate(term.kind, body, operands, attribute)
        except Overflow as overflow:
            if overflow.rest is None:
                size = "has more than 40 digits before its point" if body is NUMBER else "is longer than 1,000,000"
                self.fail("overflow", f"the result {size}", term)
                return anything(body)
            slow = term.kind in ("+", "-") and any(map(_is_small_step, operands))
            self.risk(SLOW_OVERFLOW if slow else "overflow")
            return overflow.rest


@lru_cache(maxsize=4096)
def _literal(kind: str, text: str) -> Fact:
    return exactly(literal_value(kind, text))


def _is_small_step(fact: Fact) -> bool:
    return isinstance(fact, Number) and max(-fact.low, fact.high) <= _SMALL_STEP
