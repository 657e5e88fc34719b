"""The state of checking one body: its names, its flow, and the errors in flight towards its handlers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from lingua_core.checker.notes import READS, Finding, Notes, Use
from lingua_core.checker.ranges.deciding import AT_RUN_TIME, FAILS, Decider, Decision
from lingua_core.checker.ranges.evaluator import ANY_ERROR, SLOW_OVERFLOW, Evaluator
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, only_body
from lingua_core.checker.ranges.flow import GIVEN, MAYBE_UNSET, READ, SET, UNKNOWN_SLOT, UNSET, UNSURE, Flow, Slot, Yoke
from lingua_core.checker.ranges.yokes import satisfying
from lingua_core.checker.symbols import Parameter, Scope, Symbol
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.state import has_no_value, not_declared, wrong_kind
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.terms import Term, term_of

Related = tuple[tuple[Node, str], ...]
ON_SOME_PATHS = "on some paths, "
GIVEN_UNSET = "given unset"  # reading a reference formal: whether that can fail is judged at each call
_CAUGHT_AS = {SLOW_OVERFLOW: "overflow", GIVEN_UNSET: "uninitialized-variable"}


class Setting(NamedTuple):
    """What all the bodies of one check share. `poll` may raise, to abandon the check."""

    parsed: Parse
    decider: Decider
    poll: Callable[[], None]
    call: Callable[[Context, Node], Fact]
    terms: dict[Node, Node]  # so that each pass over a phrase meets the same terms


class Changes(NamedTuple):
    """The names whose values and yokes an item may replace. A damaged one may replace any."""

    values: set[str]
    yokes: set[str]
    damaged: bool


def declared_here(declared: Symbol | Parameter) -> Related:
    name = declared.name
    return ((name, f"`{name.text}` is declared here"),) if name.text else ()


class Context(Evaluator):
    def __init__(self, setting: Setting, scope: Scope, notes: Notes, nesting: int = 0) -> None:
        super().__init__(Flow({}), notes.facts)
        self.setting = setting
        self.scope = scope
        self.notes = notes
        self.nesting = nesting
        self.awaited: Counter[str] = Counter()  # the words of the handlers ahead; ANY_ERROR for a computed one
        self.in_flight: dict[str, Flow] = {}
        self.has_handlers = False
        self.risks: set[str] = set()
        self.assigned: set[str] = set()
        self.loop_budget: int | None = None
        self.changes: dict[Node, Changes] = {}

    def term(self, node: Node) -> Node:
        terms = self.setting.terms
        if node not in terms:
            terms[node] = term_of(node)
        return terms[node]

    @contextmanager
    def unnoted(self) -> Iterator[None]:
        """For a second look at a phrase, which must not replace what the first one found."""
        notes, self.notes = self.notes, Notes()
        self.facts = self.notes.facts
        try:
            yield
        finally:
            self.notes, self.facts = notes, notes.facts

    # Faults

    def report(self, code: str, message: str, node: Node, severity: str = "error", related: Related = ()) -> None:
        forks = self.flow.forks if self.flow.live else None
        self.notes.findings.append(Finding(code, message, node, severity, related, forks=forks))

    def refuse(self, code: str, message: str, node: Node, related: Related = (), always: bool = True) -> None:
        """A fault of names or bodies: reported in dead code too, and whatever the handlers."""
        self.report(
            code, message if always else ON_SOME_PATHS + message, node, "error" if always else "warning", related
        )
        self.risk(ANY_ERROR)

    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        place = error.place_in(term)
        use = self.notes.uses.get(place)
        self.refuse(error.code, error.message, place, declared_here(use.symbol) if use else (), always)

    def fail(self, code: str, message: str, place: Node, related: Related = ()) -> None:
        self.risk(code)
        if self.awaited[code]:
            self.flow.live = False
        elif self.flow.live:
            # Checking goes on as if nothing had happened, to find the independent faults.
            self.report(code, message, place, related=related)

    def risk(self, code: str) -> None:
        if self.flow.live:
            self.risks.add(code)
            if self.has_handlers:
                code = _CAUGHT_AS.get(code, code)
                if code == ANY_ERROR or self.awaited[code] or self.awaited[ANY_ERROR]:
                    self.send(code, self.flow.copy())

    def send(self, code: str, flow: Flow) -> None:
        self.in_flight[code] = self.in_flight[code].merge(flow) if code in self.in_flight else flow

    # Conditions of a run

    def decide(self, term: Node, operands: list[Fact]) -> tuple[Decision, int] | None:
        condition = self.setting.decider.operation(term.kind, operands)
        if condition is not None:
            self._note(condition[0], term.children[condition[1]])
        return condition

    def _note(self, decision: Decision, place: Node) -> None:
        if self.flow.live:
            self.notes.decisions.setdefault(place, {})[decision.claim] = decision
            if self.awaited[decision.code]:
                self.notes.handled.add(place)

    def impose(self, yoke: Yoke | None, fact: Fact, place: Node, owner: str, sure: bool = True) -> Fact:
        """Test a yoke; returns what is known of a value that passed. Unless `sure`, a run may skip the test."""
        if yoke is None:
            return fact
        decision = self.setting.decider.yoke(yoke, fact, owner)
        if decision.verdict == FAILS and not sure:
            decision = decision._replace(verdict=AT_RUN_TIME)
        self._note(decision, place)
        for code in decision.other_errors:
            self.risk(code)
        if decision.verdict == FAILS:
            self.fail(decision.code, decision.reason(), place, ((decision.part or place, "the yoke asks for this"),))
        elif decision.verdict == AT_RUN_TIME:
            self.risk(decision.code)
        return decision.passing or satisfying(yoke, only_body(fact))

    # Names

    def resolve(self, name: Node, kind: str, access: str = READS) -> Symbol | None:
        symbol = self.scope.find(name.text)
        if symbol is not None:
            slot = self.flow.slots.get(name.text) if symbol.kind == "variable" else None
            self.notes.uses[name] = Use(symbol, access, slot)
            if symbol.kind == kind:
                return symbol
        self.risk(ANY_ERROR)
        if symbol is None and not name.first.flaw:
            self.notes.findings.append(Finding("identifier-not-declared", not_declared(name.text), name, wanted=kind))
        elif symbol is not None and symbol.kind != "unknown":
            self.refuse(f"{kind}-expected", wrong_kind(name.text, symbol.kind, kind), name, declared_here(symbol))
        return None

    def slot(self, name: Node) -> Slot:
        return self.flow.slots.get(name.text, UNKNOWN_SLOT)

    def leaf(self, term: Node) -> Fact:
        if isinstance(term, Term):
            return self.setting.call(self, term.phrase)
        # A third of all terms come here, so the usual case of `resolve` is spelt out.
        symbol, slot = self.scope.variables.get(term.text), self.flow.slots.get(term.text, UNKNOWN_SLOT)
        if symbol is None:
            self.resolve(term, "variable")
            return UNKNOWN
        self.notes.uses[term] = tuple.__new__(Use, (symbol, READS, slot))
        if slot.standing != SET:
            self.need_value(symbol, term, has_no_value(term.text))
        return slot.fact

    def need_value(self, symbol: Symbol, name: Node, message: str, always: bool = True) -> None:
        """The variable is read here: on every path, or, unless `always`, on some."""
        slot, code = self.slot(name), "uninitialized-variable"
        if slot.standing == UNSET and always:
            self.fail(code, message, name, declared_here(symbol))
        elif slot.standing & MAYBE_UNSET:
            self.risk(code if slot.standing & (UNSET | UNSURE) else GIVEN_UNSET)
            if slot.standing & UNSET and not slot.standing & UNSURE and self.flow.live and not self.awaited[code]:
                self.report(code, ON_SOME_PATHS + message, name, "warning", declared_here(symbol))
        standing = slot.standing | (READ if slot.standing & GIVEN else 0)
        if always:
            standing = standing & ~(UNSET | GIVEN) | (SET if standing & UNSET else 0)
        if name.text in self.flow.slots:
            self.flow.slots[name.text] = Slot(slot.fact, slot.yoke, standing)
