"""Terms evaluated over facts. Data expressions and transfers share this; they differ in what a fault does."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import assert_never

from lingua_core.checker.intervals.deciding import FAILS, Decision
from lingua_core.checker.intervals.estimates import Estimate, Overflow
from lingua_core.checker.intervals.facts import (
    ANY_TRUTH,
    FALSE,
    LONGEST_WORD,
    TRUE,
    UNKNOWN,
    Either,
    Fact,
    RecordFact,
    Truth,
    anything,
    exactly,
    join,
    only_body,
    options_of,
    record_of,
    with_attributes,
)
from lingua_core.checker.intervals.fitting import Fit, fit
from lingua_core.checker.intervals.flow import Flow, JoinPoint
from lingua_core.checker.intervals.views import VIEWS
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, record_body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.errors import WHOLE, AbstractError
from lingua_core.semantics.expressions import WORD_TOO_LONG, literal_value, miscounted
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    MiscountedBuiltIn,
    Old,
    Quantifier,
    Range,
    TransferSubject,
    ValueTerm,
    WholeRecord,
)
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import attribute_named

ANY_ERROR = "*"  # the error of a phrase that could not be followed
SUBJECT_SLOT = "value"  # a keyword, so no variable has this name
_VARIABLES = (Token, TransferSubject)
_LAZY_CONDITIONS = (Connective, Quantifier, Range)
_ADDING_RANGES = ("count", "sum")
_MAY_FAIL = {kind for kind, operation in OPERATIONS.items() if operation.value_errors}
_MAY_OVERFLOW = {kind for kind, operation in OPERATIONS.items() if "overflow" in operation.value_errors}
_ON_NUMBERS = {sign: OPERATIONS[sign].rule(NUMBER, NUMBER) for sign in (*"+-*/", *COMPARISONS)}


class FactEvaluator(ABC):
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

    @abstractmethod
    def call(self, term: Call) -> Fact: ...

    @abstractmethod
    def old(self, term: Old) -> Fact: ...

    @abstractmethod
    def test_range(self, term: Range) -> tuple[Flow, Flow]:
        """Like `test`, for a `for-all` or an `exists`."""

    @abstractmethod
    def add_range(self, term: Range) -> Fact:
        """The result of a `count` or a `sum`."""

    def quantify(self, term: Quantifier) -> tuple[Flow, Flow]:
        raise NotImplementedError("only a transfer has quantifiers")

    def value(self, term: ValueTerm) -> Fact:
        # A third of a check's time is spent here, and `isinstance` is twice as quick as `match`.
        if isinstance(term, Token):
            fact = self.read(term)
        elif isinstance(term, Application):
            fact = self._record(term) if isinstance(term, WholeRecord) else self._apply(term)
        elif isinstance(term, Constant):
            fact = _literal(term.kind, term.text) if len(term.text) <= LONGEST_WORD else self._long_literal(term)
        elif isinstance(term, TransferSubject):
            fact = self.flow.slots[SUBJECT_SLOT].fact
        elif isinstance(term, Call):
            fact = self.call(term)
        elif isinstance(term, Choice):
            fact = self._choice(term)
        elif isinstance(term, Old):
            fact = self.old(term)
        elif isinstance(term, Range) and term.kind in _ADDING_RANGES:
            fact = self.add_range(term)
        elif isinstance(term, _LAZY_CONDITIONS):
            forks = self.flow.forks
            yes, no = self.test(term, "")
            self.flow = yes.merge(no)
            self.flow.forks = forks
            fact = self.facts[term]
        elif isinstance(term, MiscountedBuiltIn):
            fact = self._miscounted(term)
        else:
            assert_never(term)
        self.facts[term] = fact
        return fact

    def _long_literal(self, term: Constant) -> Fact:
        """It is kept out of the cache, which would outlive the text."""
        value = literal_value(term.kind, term.text)
        if isinstance(value, str) and len(value) > MAX_LENGTH:
            self.fail("overflow", WORD_TOO_LONG, term)
            return anything(WORD)
        return exactly(value)

    # Conditions

    def test(self, term: ValueTerm, user: str, only_if_true: bool = False) -> tuple[Flow, Flow]:
        """The flows in which a condition is true and false. They use up `self.flow`.

        With `only_if_true`, the caller needs no more of the second than whether it is live.
        """
        if isinstance(term, Connective):
            return self._connective(term)
        if isinstance(term, Quantifier):
            yes, no = self.quantify(term)
        elif isinstance(term, Application) and term.kind == "not":
            no, yes = self.test(term.subject, _as_written(term))
        elif isinstance(term, Range) and term.kind not in _ADDING_RANGES:
            yes, no = self.test_range(term)
        else:
            truth = self.value(term)
            truth = truth if truth.body is BOOLEAN else self.demand("boolean", truth, term, user)
            return self._split(term, truth, only_if_true)
        self.facts[term] = _truth(yes, no)
        return yes, no

    def _connective(self, term: Connective) -> tuple[Flow, Flow]:
        """A whole chain at once: the flows that leave it early meet one by one, which keeps a long one linear."""
        links = [term]
        is_and = term.kind == "and"
        while isinstance(left := links[-1].left, Connective) and left.kind == term.kind:
            links.append(left)
        yes, no = self.test(links[-1].left, _as_written(links[-1]))
        early = JoinPoint(no if is_and else yes)
        for link in reversed(links):
            self.flow = yes if is_and else no
            yes, no = self.test(link.right, _as_written(link))
            early.add(no if is_and else yes)
            yes, no = (yes, early.flow) if is_and else (early.flow, no)
            self.facts[link] = _truth(yes, no)
        return yes, no

    def _split(self, term: ValueTerm, truth: Fact, only_if_true: bool) -> tuple[Flow, Flow]:
        yes = self.flow
        no = self.flow.copy()
        if isinstance(truth, Truth) and truth.value is not None:
            not_taken = no if truth.value else yes
            not_taken.live = False
        elif yes.live:
            yes.forks = no.forks = yes.forks + 1
            if truth is not UNKNOWN:
                self.narrow(yes, term, TRUE)
                if not only_if_true:
                    self.narrow(no, term, FALSE)
        return yes, no

    def narrow(self, flow: Flow, term: ValueTerm, fact: Fact) -> None:
        """Learn a tighter fact of a term that was just evaluated, and so of the variables in it."""
        if isinstance(term, Application):
            implies = VIEWS[term.kind].implies
            facts = self.facts
            if implies is not None and fact.body is not None and fact.body is facts[term].body:
                operands = term.operands
                known = [facts[operand] for operand in operands]
                left = implies(fact, *known) if term.attribute is None else implies(fact, *known, term.text)
                for place, new in enumerate(left):
                    if new is None:
                        flow.live = False
                    elif new is not known[place]:
                        self.narrow(flow, operands[place], new)
        elif isinstance(term, _VARIABLES):
            name = term.text if isinstance(term, Token) else SUBJECT_SLOT
            slot = flow.slots.get(name)
            if slot is not None and slot.fact.body is not None and slot.fact.body is fact.body:
                flow.narrow(name, slot, fact)

    def _choice(self, term: Choice) -> Fact:
        forks = self.flow.forks
        self.flow, no = self.test(term.condition, "`if`")
        one = self.value(term.yes)
        yes = self.flow
        self.flow = no
        other = self.value(term.no)
        no = self.flow
        if yes.live == no.live:
            fact = join(one, other)
        elif yes.live:
            fact = one
        else:
            fact = other
        self.flow = yes.merge(no)
        self.flow.forks = forks
        return fact

    # Bodies

    def demand(self, kind: str, fact: Fact, term: Node, user: str) -> Fact:
        """The part of a fact whose body is of this kind."""
        if fact.body is not None and fact.body.kind == kind:
            return fact
        if fact is UNKNOWN:
            self.risk(ANY_ERROR)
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

    def _apply(self, term: Application) -> Fact:
        kind = term.kind
        parts = term.operands
        if kind in _ON_NUMBERS:  # half of all operations
            operands = [self.value(parts[0]), self.value(parts[1])]
            if operands[0].body is operands[1].body is NUMBER:
                return self._compute(term, _ON_NUMBERS[kind], operands, ())
        else:
            operands = [self.value(part) for part in parts]
        return self._operate(term, operands)

    def _operate(self, term: Application, operands: list[Fact]) -> Fact:
        rule = OPERATIONS[term.kind].rule
        attribute = () if term.attribute is None else (term.text,)
        bodies = [operand.body for operand in operands]
        is_known = None not in bodies
        if is_known or Either not in map(type, operands):
            # No body depends on the path, which is the usual case, and needs no search.
            try:
                body = rule(*bodies, *attribute)
            except AbstractError:
                pass
            else:
                if is_known:
                    return self._compute(term, body, operands, attribute)
                self.risk(ANY_ERROR)
                if term.kind in _MAY_FAIL:
                    self._test_without_computing(term, [operands])
                return anything(body)
        found = self._judged(fit(rule, operands, *attribute), operands, term)
        if not found.cases:
            return _after_a_wrong_body(term, operands[0])
        if len(found.cases) == 1 and UNKNOWN not in operands:
            return self._compute(term, found.cases[0].body, found.cases[0].operands, attribute)
        return self._over_several_bodies(term, found, known=UNKNOWN not in operands)

    def _compute(self, term: Application, body: Body | None, operands: list[Fact], attribute: tuple[str, ...]) -> Fact:
        estimate, requirement, _ = VIEWS[term.kind]
        if requirement is not None:
            decision = requirement.decide([operands])
            self.undergo(decision, term.operands[requirement.operand])
            if decision.verdict == FAILS:
                return anything(body)
        fact = estimate(body, *operands, *attribute)
        return self.within_limits(fact, term, body) if isinstance(fact, Overflow) else fact

    def within_limits(self, estimate: Estimate, term: Node, body: Body | None) -> Fact:
        """The result of a term, where it does not overflow."""
        if not isinstance(estimate, Overflow):
            return estimate
        if estimate.rest is not None:
            self.risk("overflow", term)
            return estimate.rest
        size = "has more than 40 digits before its point" if body is NUMBER else "is longer than 1,000,000"
        self.fail("overflow", f"the result {size}", term)
        return anything(body)

    def _test_without_computing(self, term: Application, cases: list[list[Fact]]) -> None:
        """A test is never skipped: where an operand is not known, it is left to run time."""
        requirement = VIEWS[term.kind].requirement
        if requirement is not None:
            self.undergo(requirement.decide(cases), term.operands[requirement.operand])
        if term.kind in _MAY_OVERFLOW:
            self.risk("overflow")

    def _over_several_bodies(self, term: Application, found: Fit, known: bool) -> Fact:
        self._test_without_computing(term, [case.operands for case in found.cases])
        if term.kind in _MAY_FAIL or not known:
            return found.joined([anything(case.body) for case in found.cases])
        return found.joined(
            [self._compute(term, case.body, case.operands, attribute_named(term)) for case in found.cases]
        )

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
            so_far = [whole or self._operate(step, [fact, *so_far])]
            self.facts[step] = so_far[0]
        return so_far[0]

    def _miscounted(self, term: MiscountedBuiltIn) -> Fact:
        if term.text in HIDEABLE:  # any other name is a syntax error
            self.wrong_body(AbstractError("wrong-parameter-count", miscounted(term)), term, always=True)
        self.risk(ANY_ERROR)
        live = self.flow.live
        self.flow.live = False  # no run evaluates the operands
        for operand in term.operands:
            self.value(operand)
        self.flow.live = live
        return UNKNOWN


def _after_a_wrong_body(term: Application, subject: Fact) -> Fact:
    """What is sure of an operation that refuses an operand. `'a' + 'b'` was meant to be a word, so that is little."""
    if term.kind in COMPARISONS:
        return ANY_TRUTH
    if term.kind == "change-rec" and isinstance(subject, RecordFact) and term.text in subject.body.attributes:
        return with_attributes(subject, subject.body, [(term.text, None)])
    if term.kind == "change-rec" and all(isinstance(option, RecordFact) for option in options_of(subject)):
        return only_body(subject)  # any of its attributes may have been meant
    if term.kind == "change-arr" and subject.body is not None and subject.body.kind == "array":
        return only_body(subject)
    return UNKNOWN


def _as_written(term: Application | Connective) -> str:
    """`implies` stands for an `or` and a `not`."""
    return "`implies`" if term.site.text == "implies" else f"`{term.kind}`"


def _truth(yes: Flow, no: Flow) -> Fact:
    if yes.live == no.live:
        return ANY_TRUTH
    return TRUE if yes.live else FALSE


@lru_cache(maxsize=4096)
def _literal(kind: str, text: str) -> Fact:
    return exactly(literal_value(kind, text))
