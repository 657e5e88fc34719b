"""Running what a program says about itself: assertions, contracts, invariants and measures."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.applications import refuse
from lingua_core.semantics.composites import Composite, body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote, denote_test
from lingua_core.semantics.falsity import spelt
from lingua_core.semantics.notation import (
    ADDITION,
    FF,
    STATE_ERROR,
    TRANSPARENT,
    Clause,
    Line,
    let,
    loads,
    otherwise,
    passes,
    raises,
)
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.semantics.state import CALLEE, ENTRY, RESULT, State, copy_of, measures_key, new_variable
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Old, ValueTerm
from lingua_core.syntax.tree.items import Assertion, Decreases, Invariant, Postcondition, Precondition, Routine

Claim = Assertion | Precondition | Postcondition | Invariant
# Says why a condition is false in a state, given the values of the names that the state does not hold.
Explain = Callable[[ValueTerm, State, dict[str, BoundName]], str]

_NOUNS: dict[type[Claim], str] = {
    Assertion: "assertion",
    Precondition: "precondition",
    Postcondition: "postcondition",
    Invariant: "invariant",
}


def _claim_lines(noun: str, state: str = "sta") -> tuple[Line, ...]:
    return (
        let(f"com = Sde.[dae].{state}"),
        passes("com : Error", "sta ◄ com"),
        loads("not com : BooComposite", "boolean-expected"),
        loads(f"com = {FF}", f"{noun}-failed"),
        otherwise("sta"),
    )


ASSERTION = Clause(
    "assert",
    "Sin.[assert dae].sta",
    "Demands that a condition holds here.",
    ADDITION,
    (TRANSPARENT, *_claim_lines("assertion")),
)
PRECONDITION = Clause(
    "pre",
    "check.[pre dae].sta",
    "Demands that a condition holds once all parameters have passed.",
    ADDITION,
    _claim_lines("precondition"),
)
POSTCONDITION = Clause(
    "post",
    "check.[post dae].sta",
    "Demands that a condition holds once the body has ended, before anything is assigned back.",
    ADDITION,
    _claim_lines("postcondition", "(heading.sta)"),
)
INVARIANT = Clause(
    "invariant",
    "check.[invariant dae].sta",
    "Demands that a condition holds before each test of a loop, the last one too.",
    ADDITION,
    _claim_lines("invariant"),
)


def denote_claim(claim: Claim, term: ValueTerm, scope: LexicalScope, explain: Explain) -> Denotation:
    noun = _NOUNS[type(claim)]
    holds = denote_test(term, scope, f"`{claim.keyword.text}`")

    def failure(state: State) -> AbstractError:
        # The run may go on before anyone asks for the message, and most never do.
        kept = copy_of(state)
        cells = scope.frozen_cells()

        def message() -> str:
            reason = explain(term, kept, cells)
            return f"the {noun} `{spelt(term)}` does not hold" + (f": {reason}" if reason else "")

        error = AbstractError(f"{noun}-failed", message, claim.condition)
        error.kept = kept
        return error

    def demand(state: State) -> None:
        if not holds(state):
            raise failure(state)

    return demand


def in_heading(routine: Routine, demand: Denotation, result: BoundName) -> Denotation:
    """Makes a postcondition see the heading alone: value formals as they were at entry, and a function's result."""
    formals = routine.formals

    def check(state: State) -> None:
        entry = state[ENTRY]
        heading: State = {CALLEE: state[CALLEE], ENTRY: entry}
        for formal in formals:
            name = formal.name.text
            heading[name] = (
                state[name] if formal.by_reference else new_variable(entry[name], body_of(entry[name]), None)
            )
        outer = result.value  # the condition may call this very function
        result.value = state.get(RESULT)
        try:
            demand(heading)
        finally:
            result.value = outer

    return check


OLD_VALUE = Clause(
    "old",
    "Sde.[old(dae)].sta",
    "In a condition, gives the value that a formal parameter had when the call began.",
    ADDITION,
    (
        STATE_ERROR,
        raises("entry.sta.dae = ?", "parameter-expected"),
        let("((dat, bod), tra) = entry.sta.dae"),
        raises("dat = Ω", "uninitialized-variable"),
        otherwise("(dat, bod)"),
    ),
)


def not_a_parameter(operand: ValueTerm) -> str:
    return f"`old` takes a parameter of the procedure or function around it, and `{spelt(operand)}` is none"


def denote_old(term: Old, scope: LexicalScope) -> Denotation:
    operand = term.operand
    name = operand.text if isinstance(operand, Token) and operand.text not in scope.cells else None

    def old(state: State) -> Composite:
        entry = state.get(ENTRY, {})
        if name not in entry:
            raise AbstractError("parameter-expected", not_a_parameter(operand), operand)
        value: Composite | None = entry[name]
        if value is None:
            raise AbstractError("uninitialized-variable", f"`{name}` had no value when the call began", operand)
        return value

    return old


MEASURES = Clause(
    "decreases",
    "check.[decreases dae-1,…,dae-n].sta",
    "Demands that a loop's measures have fallen since the round before. The first that differs counts.",
    ADDITION,
    (
        let("com-i = Sde.[dae-i].sta for i = 1;n"),
        let("res = the first com-i that is not of the body ('number'), or ?"),
        passes("res : Error", "sta ◄ res"),
        loads("res ≠ ?", "number-expected"),
        loads("not fallen.(com-1,…,com-n).sta", "measure-failed"),
        otherwise("sta, which now remembers (com-1,…,com-n) for this loop"),
    ),
)


def denote_measures(clause: Decreases, terms: list[ValueTerm], scope: LexicalScope) -> Denotation:
    """The last round's measures are kept in the state, so that a debugger can leave the loop and come back."""
    key = measures_key(clause)
    parts = [(term, denote(term, scope)) for term in terms]

    def check(state: State) -> None:
        now = []
        for term, part in parts:
            measure = part(state)
            if type(measure) is not int:
                refuse("number", measure, term, "`decreases`")
            now.append(measure)
        if key in state:
            _demand_fall(clause, terms, state[key], now)
        state[key] = now

    return check


def _demand_fall(clause: Decreases, terms: list[ValueTerm], before: list[int], now: list[int]) -> None:
    for phrase, term, old, new in zip(clause.measures, terms, before, now, strict=True):
        if old == new:
            continue
        if old >= 0 and old - new >= ONE:
            return
        change = f"the measure `{spelt(term)}` went from {show(old)} to {show(new)}"
        rule = "it must fall by at least 1" if old - new < ONE else "it must be at least 0 when a round begins"
        raise AbstractError("measure-failed", f"{change} in one round, but {rule}", phrase)
    values = ", ".join(f"`{spelt(term)}` is still {show(new)}" for term, new in zip(terms, now, strict=True))
    raise AbstractError("measure-failed", f"a round must lower a measure by at least 1, but {values}", clause)
