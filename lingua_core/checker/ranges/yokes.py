"""Yokes applied to facts: whether one holds, what is left where it does, and whether it can work at all."""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.checker.ranges.deciding import AT_RUN_TIME, FAILS, PROVED, Decision, decide_operation
from lingua_core.checker.ranges.descriptions import describe
from lingua_core.checker.ranges.evaluator import ANY_ERROR, Evaluator
from lingua_core.checker.ranges.facts import FALSE, UNKNOWN, Fact, Series, join_all, options_of, series, series_of
from lingua_core.checker.ranges.flow import SET, Flow, Slot, Yoke
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.bodies import a_body
from lingua_core.semantics.breaches import explain_breach
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import not_a_yoke
from lingua_core.semantics.transfers import yoke_broken, yoke_cannot_work
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node

_AS_YOKE = ""  # as the user of a condition: it is the yoke itself


class Application(Evaluator):
    """One transfer applied to one subject. A path that goes wrong ends, and leaves its error in `faults`."""

    def __init__(self, yoke: Yoke, subject: Fact, facts: dict[Node, Fact] | None = None) -> None:
        slots = {name: Slot(fact, None, SET) for name, fact in (*yoke.captured, ("value", subject))}
        super().__init__(Flow(slots), {} if facts is None else facts)
        self.yoke = yoke
        self.faults: list[AbstractError] = []
        self.misfits: list[tuple[AbstractError, bool]] = []  # wrong bodies, and whether the subject could grow to fit
        self.risks: set[str] = set()
        self._quantified = 0

    def outcome(self, term: Node) -> tuple[Fact | None, bool]:
        """What is left of the subject where the transfer is true, and whether it can be false."""
        yes, no = self.test(term, _AS_YOKE)
        return yes.slots["value"].fact if yes.live else None, no.live

    def leaf(self, term: Node) -> Fact:
        return self.flow.slots[term.text if term.kind == "NAME" else "value"].fact

    def demand(self, kind: str, fact: Fact, term: Node, user: str) -> Fact:
        if user == _AS_YOKE and fact.body is not None and fact.body.kind != kind:
            self.wrong_body(AbstractError("a-yoke-expected", not_a_yoke(a_body(fact.body))), term, always=True)
            return UNKNOWN
        return super().demand(kind, fact, term, user)

    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        self.risk(error.code)
        if self.flow.live and always:
            error.node = error.place_in(term)
            of_subject = error.code == "unknown-attribute" and term.children[0].kind == "value"
            self.misfits.append((error, of_subject and not self._quantified))
            self.faults.append(error)
            self.after_misfit()

    def after_misfit(self) -> None:
        self.flow.live = False

    def fail(self, code: str, message: str, place: Node) -> None:
        if self.flow.live:
            self.faults.append(AbstractError(code, message, place))
            self.risk(code)
            self.flow.live = False

    def risk(self, code: str) -> None:
        if self.flow.live:
            self.risks.add(code)

    def quantify(self, term: Node) -> tuple[Flow, Flow]:
        source, predicate = term.children
        sequence = self.demand(term.kind.removeprefix("all-"), self.value(source), source, f"`{term.kind}`")
        yes, no = self.flow, self.flow.copy()
        if not isinstance(sequence, Series):
            self.risk(ANY_ERROR)
            self._try_element(yes, predicate, UNKNOWN)
        elif sequence.items is not None:
            tried = [self._try_element(yes, predicate, item) for item in sequence.items]
            passing = tuple(item for item, _ in tried if item is not None)
            no.live &= any(false for _, false in tried) and (None, False) not in tried
            yes.live &= len(passing) == len(tried)
            if yes.live:
                self.narrow(yes, source, series_of(sequence.body, passing))
        else:
            element, can_be_false = self._try_element(yes, predicate, sequence.element)
            no.live &= can_be_false and sequence.longest > 0
            pinned = [self._try_element(yes, predicate, fact)[0] for fact in sequence.pinned.values()]
            yes.live &= (element is not None or not sequence.shortest) and None not in pinned
            longest = 0 if element is None else sequence.longest
            if yes.live:
                self.narrow(
                    yes, source, series(sequence.body, sequence.shortest, longest, element, None, sequence.pinned)
                )
        return yes, no

    def _try_element(self, outer: Flow, predicate: Node, element: Fact) -> tuple[Fact | None, bool]:
        self.flow = Flow({**outer.slots, "value": Slot(element, None, SET)}, outer.live)
        self._quantified += 1
        outcome = self.outcome(predicate)
        self._quantified -= 1
        return outcome


class Inspection(Application):
    """A yoke read where it is written: it goes on after a wrong body, to find the next one too."""

    def after_misfit(self) -> None:
        return


class _Witness:
    def __init__(self, yoke: Yoke) -> None:
        self._yoke = yoke

    def _value(self, term: Node, subject: Fact) -> Fact:
        return Application(self._yoke, subject).value(term)

    def fails(self, term: Node, subject: Fact) -> bool:
        return self._value(term, subject) == FALSE

    def describe(self, term: Node, subject: Fact) -> str:
        return describe(self._value(term, subject))

    def elements(self, term: Node, subject: Fact) -> list[tuple[str, Fact]]:
        sequence = self._value(term, subject)
        if not isinstance(sequence, Series):
            return []
        if sequence.items is None:
            pinned = [(f"element {at + 1}" if at >= 0 else "an element", fact) for at, fact in sequence.pinned.items()]
            return [*pinned, ("each element", sequence.element)]
        items = sequence.items[:: -1 if sequence.body.kind == "list" else 1]
        return [(f"element {number}", item) for number, item in enumerate(items, 1)]


def satisfying(yoke: Yoke | None, subject: Fact) -> Fact:
    """What is left of a subject that is known to satisfy a yoke."""
    if yoke is None or yoke.term is None or subject.body is None:
        return subject
    return Application(yoke, subject).outcome(yoke.term)[0] or subject


def spell_yoke(yoke: Yoke, width: int = 70) -> str:
    return "…" if yoke.term is None else shorten(colloquial(yoke.term, "transfer"), width)


class RangeDecider:
    """Decides by constants and ranges alone."""

    def operation(self, kind: str, operands: Sequence[Fact]) -> tuple[Decision, int] | None:
        return decide_operation(kind, operands)

    def yoke(self, yoke: Yoke, subject: Fact, owner: str) -> Decision:
        claim, code, term = f"the yoke of {owner} holds", "yoke-not-satisfied", yoke.term
        if term is None or subject is UNKNOWN:
            unknown = "the yoke depends on the path" if term is None else "the value is not known"
            return Decision(AT_RUN_TIME, code, claim, lambda: unknown, subject, None, [ANY_ERROR])
        applications = [Application(yoke, option) for option in options_of(subject)]
        outcomes = [application.outcome(term) for application in applications]
        passing = [fact for fact, _ in outcomes if fact is not None]
        false_of = [option for option, (_, false) in zip(options_of(subject), outcomes, strict=True) if false]
        risks = {code for application in applications for code in application.risks}
        faults = [fault for application in applications for fault in application.faults]
        if passing or not (false_of or faults):

            def reason() -> str:
                return f"the value is {describe(subject)}, and the yoke is `{spell_yoke(yoke)}`"

            verdict = AT_RUN_TIME if risks or false_of else PROVED
            return Decision(verdict, code, claim, reason, join_all(passing or [subject]), term, risks)
        if not false_of:
            message = yoke_cannot_work(owner, faults[0].message)
            return Decision(FAILS, faults[0].code, claim, lambda: message, None, faults[0].node, risks)
        breach, part = explain_breach(term, false_of[0], _Witness(yoke))
        return Decision(FAILS, code, claim, lambda: yoke_broken(owner, breach), None, part, risks)
