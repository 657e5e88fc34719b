"""The state of checking one body: its names, its flow, and what becomes of its faults and tests."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from lingua_core.checker.intervals.deciding import AT_RUN_TIME, FAILS, PROVED, Decision
from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, all_doubtful, join, only_body
from lingua_core.checker.intervals.flow import READ, SET, UNKNOWN_SLOT, UNSET, Flow, Slot, Yoke
from lingua_core.checker.intervals.persistent_map import EMPTY, PersistentMap
from lingua_core.checker.intervals.rounds import RangeEvaluator
from lingua_core.checker.intervals.yokes import NO_ORIGIN, ValueOrigin, decide_yoke, satisfying
from lingua_core.checker.notes import DECLARES, READS, Finding, Notes, Use
from lingua_core.checker.rules.error_flow import COMPUTED, ErrorFlow, Likelihood
from lingua_core.checker.symbols import Parameter, Symbol, SymbolTable, range_symbol
from lingua_core.diagnostics.diagnostic import asked_for
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.state import has_no_value, not_declared, wrong_kind
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Call, Old, Range, ValueTerm
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.terms import condition_term_of, term_of

Related = tuple[tuple[Node, str], ...]
ON_SOME_PATHS = "on some paths, "
NO_VALUE = "uninitialized-variable"
_TESTED_BY_OPERATIONS = ("division-by-zero", "index-out-of-range", "empty-list")


class CheckSession(NamedTuple):
    """What the bodies of one unit, or of the main program, share. `poll` may raise, to abandon the check."""

    parsed: Parse
    poll: Callable[[], None]
    call: Callable[[BodyContext, Call], Fact]
    terms: dict[Node, Any]  # so that each pass over a phrase meets the same terms
    called: set[Symbol]  # those whose summary was relied on


class Changes(NamedTuple):
    """The names whose values and yokes an item may replace. A damaged one may replace any."""

    values: set[str]
    yokes: set[str]
    damaged: bool
    has_handler: bool


class Guard(NamedTuple):
    """A condition around the place that is being checked, with `BodyContext.stores` as it was then."""

    condition: Expression
    truth: bool
    stores: int


def declared_here(declared: Symbol | Parameter) -> Related:
    name = declared.name
    return ((name, f"`{name.text}` is declared here"),) if name.text else ()


def either_of(codes: list[str]) -> str:
    return " or ".join(f"`{code}`" for code in codes)


class BodyContext(RangeEvaluator):
    """The check of one body. It evaluates data expressions, and turns their faults into findings."""

    def __init__(self, check: CheckSession, scope: SymbolTable, notes: Notes, nesting: int = 0) -> None:
        super().__init__(Flow(EMPTY), notes.facts)
        self.check = check
        self.scope = scope
        self.notes = notes
        self.nesting = nesting  # 0 in the main program
        self.error_flow = ErrorFlow()
        self.at_entry: PersistentMap[Slot] | None = (
            None  # the formals as the body began; None while its `pre` is checked
        )
        self.stores = 0
        self.last_store: dict[str, int] = {}  # of each variable that is assigned
        # For `loops`
        self.loop_budget: int | None = None
        self.changes: dict[Node, Changes] = {}
        # For `dead_code`
        self.guards: list[Guard] = []
        self.tested: set[str] = set()  # the errors that other values could bring about
        self.other_bodies: dict[str, Fact] = {}  # what records would hold, if dead code were reached

    def term(self, node: Expression) -> ValueTerm:
        term: ValueTerm | None = self.check.terms.get(node)
        if term is None:
            term = self.check.terms[node] = term_of(node, self.scope.is_routine)
        return term

    def condition(self, node: Expression) -> ValueTerm:
        """Like `term`, for the expression of a specification."""
        if node not in self.check.terms:
            self.check.terms[node] = condition_term_of(node, self.scope.is_routine)
        return self.term(node)

    def is_damaged(self, item: Node) -> bool:
        return item in self.check.parsed.damaged

    @contextmanager
    def unnoted(self) -> Iterator[None]:
        """For a second look at a phrase, which must not replace what the first one found."""
        notes = self.notes
        self.notes = Notes()
        self.facts = self.notes.facts
        try:
            yield
        finally:
            self.notes = notes
            self.facts = notes.facts

    # Faults

    def report(
        self,
        code: str,
        message: str,
        node: Node,
        severity: str = "error",
        related: Related = (),
        term: Node | None = None,
    ) -> None:
        forks = self.flow.forks if self.flow.live else None
        self.notes.findings.append(Finding(code, message, node, severity, related, "", forks, term))

    def add_note(self, place: Node, note: str) -> None:
        """To the latest finding, if that is about this place."""
        findings = self.notes.findings
        if findings and findings[-1].node is place:
            findings[-1] = findings[-1]._replace(notes=(*findings[-1].notes, note))

    def refuse(
        self, code: str, message: str, node: Node, related: Related = (), always: bool = True, term: Node | None = None
    ) -> None:
        """A fault of names or bodies: reported in dead code too, and whatever the handlers."""
        if always:
            self.report(code, message, node, "error", related, term)
        elif not self.flow.doubtful:
            self.report(code, ON_SOME_PATHS + message, node, "warning", related)
        self.risk(ANY_ERROR)

    def wrong_body(self, error: AbstractError, term: Node, always: bool) -> None:
        place = error.place_in(term)
        use = self.notes.uses.get(place)
        self.refuse(error.code, error.message, place, declared_here(use.symbol) if use else (), always, term)

    def fail(self, code: str, message: str, place: Node, related: Related = ()) -> None:
        if self.flow.live and code in self.error_flow.awaited:
            self.error_flow.note(code, None, self.flow, Likelihood.CERTAIN)
            self.flow.live = False
        elif self.flow.live:
            # Checking goes on as if nothing had happened, to find the independent faults.
            self.error_flow.note(code, None, self.flow, Likelihood.REMOTE)
            self.report(code, message, place, related=related)

    def risk(self, code: str, place: Node | None = None) -> None:
        if self.flow.live:
            self.error_flow.note(code, place, self.flow)

    # Tests of values

    def undergo(self, decision: Decision, place: Node) -> None:
        self.tested.add(decision.code)
        if not self.flow.live:
            self._note(Decision(PROVED, decision.code, decision.claim, _not_reached, ()), place)
            return
        awaited = self.error_flow.awaited
        errors = decision.errors
        if awaited and errors:
            # Overflow has no verdict, so it needs no handler of its own.
            uncaught = [code for code in errors if code not in awaited and (code != "overflow" or len(errors) == 1)]
            decision = decision._replace(handled=not uncaught)
        self._note(decision, place)
        for code in errors:
            if decision.verdict != FAILS or code != decision.code:
                self.risk(code)
        if decision.verdict == FAILS:
            code = next((code for code in (decision.code, *errors) if code in awaited), decision.code)
            if code != decision.code:
                self.risk(decision.code)
            related = ((decision.part, asked_for(decision.code)),) if decision.part else ()
            self.fail(code, decision.reason(), place, related)
            others = sorted(set(errors) - {code, ANY_ERROR, "overflow"})
            if others and self.flow.live:
                self.add_note(place, f"a run may meet {either_of(others)} here first")

    def _note(self, decision: Decision, place: Node) -> None:
        """Assigning to a part evaluates an index twice: a proof at the second time undoes nothing."""
        decisions = self.notes.decisions.setdefault(place, {})
        if decision.claim not in decisions or decisions[decision.claim].verdict == PROVED:
            decisions[decision.claim] = decision

    def impose(
        self, yoke: Yoke | None, fact: Fact, place: Node, owner: str, origin: ValueOrigin = NO_ORIGIN, sure: bool = True
    ) -> Fact:
        """Test a yoke; returns what is known of a value that passed. Unless `sure`, a run may skip the test."""
        if yoke is None:
            return fact
        decision = decide_yoke(yoke, fact, owner, origin)
        self.undergo(decision if sure or decision.verdict != FAILS else decision._replace(verdict=AT_RUN_TIME), place)
        return decision.passing or satisfying(yoke, only_body(fact))

    # Names

    def resolve(self, name: Token, kind: str, access: str = READS) -> Symbol | None:
        symbol = self.scope.find(name.text)
        if symbol is not None and symbol.kind != kind:
            symbol = self.scope.find_other(name.text) or symbol  # a range's name, or `result`, hides only a variable
        if symbol is not None:
            slot = self.flow.slots.get(name.text) if symbol.kind == "variable" else None
            self.notes.uses[name] = Use(symbol, access, slot)
            if symbol.kind == kind:
                return symbol
        self.risk(ANY_ERROR)
        if symbol is None and not name.flaw:
            self.notes.findings.append(Finding("identifier-not-declared", not_declared(name.text), name, wanted=kind))
        elif symbol is not None and symbol.kind != "unknown":
            self.refuse(f"{kind}-expected", wrong_kind(name.text, symbol.kind, kind), name, declared_here(symbol))
        return None

    def slot(self, name: Node) -> Slot:
        slot: Slot = self.flow.slots.get(name.text, UNKNOWN_SLOT)
        if self.flow.live or name.text not in self.other_bodies:
            return slot
        return Slot(all_doubtful(join(slot.fact, self.other_bodies[name.text])), slot.yoke, slot.initialization)

    def call(self, term: Call) -> Fact:
        return self.check.call(self, term)

    @contextmanager
    def naming(self, term: Range, hidden: Slot | None) -> Iterator[None]:
        name = term.name
        variables = self.scope.variables
        hidden_symbol = variables.get(name.text)
        symbol = variables[name.text] = range_symbol(term)
        self.notes.uses[name] = Use(symbol, DECLARES, self.flow.slots[name.text])
        self.error_flow.hidden.append((name.text, hidden))
        yield
        self.error_flow.hidden.pop()
        if hidden_symbol is None:
            del variables[name.text]
        else:
            variables[name.text] = hidden_symbol

    def fail_in_the_first_round(self, fault: AbstractError) -> None:
        # A wrong body has been reported already, and an error that a handler awaits is none.
        if fault.code in _TESTED_BY_OPERATIONS and fault.code not in self.error_flow.awaited and fault.node:
            self.notes.findings.append(Finding(fault.code, fault.message, fault.node))

    def old(self, term: Old) -> Fact:
        name = term.operand
        symbol = self.scope.find(name.text) if isinstance(name, Token) else None
        if symbol is None or not symbol.is_parameter:
            return self._old_of_no_parameter(term, symbol)
        now = self.slot(name)
        then = now if self.at_entry is None else self.at_entry.get(name.text, UNKNOWN_SLOT)
        self.notes.uses[name] = Use(symbol, READS, then)
        self.facts[name] = then.fact
        if self.flow.live and then.initialization.given and now.initialization != READ:
            self._rely_on_the_caller(name.text)
            self.flow.put(name.text, Slot(now.fact, now.yoke, READ))
        return then.fact

    def _old_of_no_parameter(self, term: Old, symbol: Symbol | None) -> Fact:
        operand = term.operand
        if not self.nesting:
            message = "`old` takes a parameter, and the main program has none"
        elif isinstance(operand, Token):
            message = f"`old` takes a parameter of this procedure or function, and `{operand.text}` is none"
        else:
            message = "`old` takes the name of a parameter alone"
        if not (isinstance(operand, Token) and operand.flaw) and not (symbol and symbol.kind == "unknown"):
            self.report("parameter-expected", message, operand, term=term)
        self.risk(ANY_ERROR)
        if isinstance(operand, Token) and (symbol is None or symbol.kind != "variable"):
            if symbol is not None:
                self.notes.uses[operand] = Use(symbol, READS)
            return UNKNOWN
        flow = self.flow
        self.flow = Flow(flow.slots, live=False)  # no run evaluates the operand
        fact = self.value(operand)
        self.flow = flow
        return only_body(fact)

    def read(self, name: Token) -> Fact:
        # A third of all terms come here, so the usual case of `resolve` is spelt out.
        symbol = self.scope.variables.get(name.text)
        if symbol is None:
            self.resolve(name, "variable")
            return UNKNOWN
        slot = self.flow.slots.get(name.text, UNKNOWN_SLOT) if self.flow.live else self.slot(name)
        self.notes.uses[name] = tuple.__new__(Use, (symbol, READS, slot))
        if slot.initialization is not SET and slot.initialization.may_lack_value:
            self.need_value(symbol, name, has_no_value(name.text))
            self.flow.put(name.text, Slot(slot.fact, slot.yoke, slot.initialization.after_read()))
        return slot.fact

    def need_value(self, symbol: Symbol, name: Token, message: str, always: bool = True) -> None:
        """The variable is read here: by every run, or, unless `always`, by some."""
        initialization = self.slot(name).initialization
        flow = self.flow
        awaited = self.error_flow.awaited
        if not flow.live:
            return
        if initialization == UNSET and always:
            self.fail(NO_VALUE, message, name, declared_here(symbol))
        elif initialization.unset or initialization.unsure:
            self.error_flow.note(
                NO_VALUE, None, flow, Likelihood.JUST_BEFORE if initialization.unset else Likelihood.REMOTE
            )
            if initialization.unset and not flow.doubtful and NO_VALUE not in awaited:
                self.report(NO_VALUE, ON_SOME_PATHS + message, name, "warning", declared_here(symbol))
        if initialization.given:
            self._rely_on_the_caller(name.text)

    def _rely_on_the_caller(self, formal: str) -> None:
        """What was passed for a reference formal is read here. Whether it is Ω is judged at each call."""
        error_flow = self.error_flow
        error_flow.send(NO_VALUE, self.flow, Likelihood.REMOTE)
        if COMPUTED in error_flow.awaited:
            error_flow.escaping.add(NO_VALUE)
        elif NO_VALUE not in error_flow.awaited:
            error_flow.read_unguarded.add(formal)


def _not_reached() -> str:
    return "no run gets here"
