"""Terms evaluated over facts. Data expressions and transfers share this; they differ in what a fault does."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import assert_never

from lingua_core.checker.ranges.deciding import FAILS, Decision
from lingua_core.checker.ranges.estimates import Overflow
from lingua_core.checker.ranges.facts import (
    ANY_TRUTH,
    FALSE,
    TRUE,
    UNKNOWN,
    Fact,
    Truth,
    anything,
    exactly,
    join,
    record_of,
)
from lingua_core.checker.ranges.fitting import Fit, fit
from lingua_core.checker.ranges.flow import Flow, Meeting, Slot
from lingua_core.checker.ranges.views import VIEWS
from lingua_core.semantics.bodies import NUMBER, Body, record_body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.errors import WHOLE, AbstractError
from lingua_core.semantics.expressions import literal_value, miscounted
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    MiscountedBuiltIn,
    Quantifier,
    Subject,
    ValueTerm,
    WholeRecord,
)
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import attribute_named

ANY_ERROR = "*"  # the error of a phrase that could not be followed
SUBJECT_SLOT = "value"  # a keyword, so no variable has this name
_ON_NUMBERS = {sign: OPERATIONS[sign].rule(NUMBER, NUMBER) for sign in (*"+-*/", *COMPARISONS)}


class Evaluator(ABC):
    def __init__(self, flow: Flow, facts: dict[Node, Fact]) -> None:
        self.flow = flow
        self.facts = facts

    @abstractmethod
    def read(self, name: Token) -> Fact: ...

    @abstractmethod
    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        """`error.place_in(term)` has a body that does not fit: always, or on some paths."""

    @abstractmethod
    def fail(self, code: str, message: str, place: Node) -> None:
        """A value is wrong in every run that gets here."""

    @abstractmethod
    def risk(self, code: str, place: Node | None = None) -> None:
        """A run may raise this error here."""

    def undergo(self, decision: Decision, place: Node) -> None:
        """Every test of a value comes through here, with its verdict."""
        if decision.verdict == FAILS:
            self.fail(decision.code, decision.reason(), place)
        else:
            for code in decision.errors:
                self.risk(code)

    def call(self, term: Call) -> Fact:
        raise NotImplementedError("only a data expression has calls")

    def quantify(self, term: Quantifier) -> tuple[Flow, Flow]:
        raise NotImplementedError("only a transfer has quantifiers")

    def value(self, term: ValueTerm) -> Fact:
        match term:
            case Token():
                fact = self.read(term)
            case Application():
                if isinstance(term, WholeRecord):
                    fact = self._record(term)
                else:
                    fact = self._apply(term, [self.value(operand) for operand in term.operands])
            case Constant():
                fact = _literal(term.kind, term.text)
            case Subject():
                fact = self.flow.slots[SUBJECT_SLOT].fact
            case Connective() | Quantifier():
                forks = self.flow.forks
                yes, no = self.test(term, "")
                self.flow = yes.merge(no)
                self.flow.forks = forks
                return self.facts[term]
            case Choice():
                fact = self._choice(term)
            case Call():
                fact = self.call(term)
            case MiscountedBuiltIn():
                fact = self._miscounted(term)
            case _:
                assert_never(term)
        self.facts[term] = fact
        return fact

    # Conditions

    def test(self, term: ValueTerm, user: str) -> tuple[Flow, Flow]:
        """The flows in which a condition is true and false. They use up `self.flow`."""
        if isinstance(term, Connective):
            return self._connective(term)
        if isinstance(term, Quantifier):
            yes, no = self.quantify(term)
        elif isinstance(term, Application) and term.kind == "not":
            no, yes = self.test(term.subject, "`not`")
        else:
            return self._split(term, self.demand("boolean", self.value(term), term, user))
        self.facts[term] = _truth(yes, no)
        return yes, no

    def _connective(self, term: Connective) -> tuple[Flow, Flow]:
        """A whole chain at once: the flows that leave it early meet one by one, which keeps a long one linear."""
        links, user, is_and = [term], f"`{term.kind}`", term.kind == "and"
        while isinstance(left := links[-1].left, Connective) and left.kind == term.kind:
            links.append(left)
        yes, no = self.test(links[-1].left, user)
        early = Meeting(no if is_and else yes)
        for link in reversed(links):
            self.flow = yes if is_and else no
            yes, no = self.test(link.right, user)
            early.add(no if is_and else yes)
            yes, no = (yes, early.flow) if is_and else (early.flow, no)
            self.facts[link] = _truth(yes, no)
        return yes, no

    def _split(self, term: ValueTerm, truth: Fact) -> tuple[Flow, Flow]:
        yes, no = self.flow, self.flow.copy()
        if isinstance(truth, Truth) and truth.value is not None:
            (no if truth.value else yes).live = False
        elif yes.live:
            yes.forks = no.forks = yes.forks + 1
            if truth is not UNKNOWN:
                self.narrow(yes, term, TRUE)
                self.narrow(no, term, FALSE)
        return yes, no

    def narrow(self, flow: Flow, term: ValueTerm, fact: Fact) -> None:
        """Learn a tighter fact of a term that was just evaluated, and so of the variables in it."""
        if isinstance(term, Application):
            implies = VIEWS[term.kind].implies
            if implies is not None and fact.body is not None and fact.body is self.facts[term].body:
                operands = term.operands
                known = [self.facts[operand] for operand in operands]
                for operand, old, new in zip(operands, known, implies(fact, *known, *attribute_named(term))):  # noqa: B905
                    if new is None:
                        flow.live = False
                    elif new is not old:
                        self.narrow(flow, operand, new)
        elif isinstance(term, Token | Subject):
            name = term.text if isinstance(term, Token) else SUBJECT_SLOT
            slot = flow.slots.get(name)
            if slot is not None and slot.fact.body is not None and slot.fact.body is fact.body:
                flow.put(name, Slot(fact, slot.yoke, slot.standing))

    def _choice(self, term: Choice) -> Fact:
        forks = self.flow.forks
        self.flow, no = self.test(term.condition, "`if`")
        one, yes = self.value(term.yes), self.flow
        self.flow = no
        other, no = self.value(term.no), self.flow
        fact = join(one, other) if yes.live == no.live else one if yes.live else other
        self.flow = yes.merge(no)
        self.flow.forks = forks
        return fact

    # Bodies

    def demand(self, kind: str, fact: Fact, term: Node, user: str) -> Fact:
        """The part of a fact whose body is of this kind."""
        if fact.body is not None and fact.body.kind == kind:
            return fact
        found = self._judged(fit(lambda body: need(kind, body, WHOLE, user), [fact]), [fact], term)
        return found.joined([case.operands[0] for case in found.cases])

    def _judged(self, found: Fit, operands: list[Fact], term: Node) -> Fit:
        if found.error is not None and found.at_fault:
            self.wrong_body(found.error, term, always=not found.cases)
        elif found.error is not None or UNKNOWN in operands:
            self.risk(ANY_ERROR)
        return found

    # Operations

    def _apply(self, term: Application, operands: list[Fact]) -> Fact:
        kind = term.kind
        view, attribute = VIEWS[kind], attribute_named(term)
        if kind in _ON_NUMBERS and operands[0].body is operands[1].body is NUMBER:  # half of all operations
            if view.condition is not None and not self._passes(term, [operands]):
                return anything(NUMBER)
            return self._estimate(term, _ON_NUMBERS[kind], operands, attribute)
        found = self._judged(fit(OPERATIONS[kind].rule, operands, *attribute), operands, term)
        if not found.cases:
            # `'a' + 'b'` was meant to be a word, so its result is not held against what follows.
            return ANY_TRUTH if kind in COMPARISONS else UNKNOWN
        if view.condition is not None and not self._passes(term, [case.operands for case in found.cases]):
            return found.joined([anything(case.body) for case in found.cases])
        if len(found.cases) == 1 and UNKNOWN not in operands:
            return self._estimate(term, found.cases[0].body, found.cases[0].operands, attribute)
        errors = OPERATIONS[kind].value_errors
        if "overflow" in errors:
            self.risk("overflow")
        if errors or UNKNOWN in operands:
            return found.joined([anything(case.body) for case in found.cases])
        return found.joined([view.estimate(case.body, *case.operands, *attribute) for case in found.cases])

    def _passes(self, term: Application, cases: list[list[Fact]]) -> bool:
        condition = VIEWS[term.kind].condition
        assert condition is not None
        decision = condition.decide(cases)
        self.undergo(decision, term.operands[condition.operand])
        return decision.verdict != FAILS

    def _estimate(self, term: Application, body: Body | None, operands: list[Fact], attribute: tuple[str, ...]) -> Fact:
        try:
            return VIEWS[term.kind].estimate(body, *operands, *attribute)
        except Overflow as overflow:
            if overflow.rest is None:
                size = "has more than 40 digits before its point" if body is NUMBER else "is longer than 1,000,000"
                self.fail("overflow", f"the result {size}", term)
                return anything(body)
            self.risk("overflow", term)
            return overflow.rest

    def _record(self, term: WholeRecord) -> Fact:
        """In one step, as a record for each attribute on the way would take quadratic time."""
        facts = [self.value(value) for _, value in reversed(term.fields)][::-1]
        steps: list[Application] = [term]
        while len(steps) < len(facts) and isinstance(inner := steps[-1].right, Application):
            steps.append(inner)
        bodies = {name.text: fact.body for (name, _), fact in zip(term.fields, facts, strict=True) if fact.body}
        whole = record_of(record_body(bodies), zip(bodies, facts, strict=True)) if len(bodies) == len(facts) else None
        so_far: list[Fact] = []
        for step, fact in zip(reversed(steps), facts, strict=True):
            so_far = [whole or self._apply(step, [fact, *so_far])]
            self.facts[step] = so_far[0]
        return so_far[0]

    def _miscounted(self, term: MiscountedBuiltIn) -> Fact:
        if term.text in BUILT_INS:  # any other name is a syntax error
            self.wrong_body(AbstractError("wrong-parameter-count", miscounted(term)), term, always=True)
        self.risk(ANY_ERROR)
        live, self.flow.live = self.flow.live, False  # no run evaluates the operands
        for operand in term.operands:
            self.value(operand)
        self.flow.live = live
        return UNKNOWN


def _truth(yes: Flow, no: Flow) -> Fact:
    return ANY_TRUTH if yes.live == no.live else TRUE if yes.live else FALSE


@lru_cache(maxsize=4096)
def _literal(kind: str, text: str) -> Fact:
    return exactly(literal_value(kind, text))
