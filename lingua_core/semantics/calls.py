"""Calls of procedures and functions (§4.5): passing parameters in, and references back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.body_rules import need_identical
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.errors import WHOLE, AbstractError, Halt
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.state import CALLEE, FormalType, Procedure, State, Variable, demand_free, look_up, read
from lingua_core.semantics.transfers import Transfer, Type, demand_coherence
from lingua_core.semantics.types import denote_transfer, denote_type, term_in
from lingua_core.syntax.tree.base import Node, OddToken, Token
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import Formal, ProcedureCall, Routine
from lingua_core.syntax.tree.terms import names_in, yokes_in
from lingua_core.syntax.tree.types import TypeExpression


class CompiledRoutine(NamedTuple):
    """`run` gives a function's result."""

    formals: list[Formal]
    counts: tuple[int, int]
    run: Callable[[State], Any]


def count_error(name: str, kind: str, wanted: tuple[int, int], given: tuple[int, int]) -> str:
    if kind == "function":
        return f"`{name}` takes {plural(wanted[0], 'argument')}, but this call gives {given[0]}"
    takes = f"{wanted[0]} `val` and {plural(wanted[1], '`ref` argument')}"
    return f"`{name}` takes {takes}, but this call gives {given[0]} and {given[1]}"


def repeated_references(references: Sequence[Node]) -> list[AbstractError]:
    seen, found = set(), []
    for name in references:
        if name.text in seen:
            found.append(AbstractError("repeated-reference", f"`{name.text}` stands twice under `ref`", name))
        seen.add(name.text)
    return found


def demand_identical(expected: Body, found: Body, place: Node | None, owner: str) -> None:
    try:
        need_identical(expected, found, WHOLE, f"{owner} must be")
    except AbstractError as error:
        error.node = place
        raise


def conform(value: Composite, declared: Type, place: Node, owner: str) -> None:
    if declared.body is not body_of(value):
        demand_identical(declared.body, body_of(value), place, owner)
    if declared.yoke is not None:
        declared.yoke.enforce(value, place, owner)


def stand_in(argument: Node, name: str) -> Token:
    """A name that covers the text of an expression, whose value the caller binds to it."""
    first = argument.first
    return OddToken("NAME", name, first.offset, first.page, " " * (argument.end - argument.start), "")


def denote_call(
    call: FunctionCall | ProcedureCall,
    kind: str,
    values: Sequence[Node],
    references: Sequence[Node],
    meter: Meter,
    compiled: Callable[[Routine], CompiledRoutine],
) -> Callable[[State], Any]:
    name, actuals, counts = call.callee, [*values, *references], (len(values), len(references))
    repeats = bool(repeated_references(references))

    def run(state: State) -> Any:
        callee: Procedure = look_up(state, name, kind)
        formals, wanted, run_body = compiled(callee.declaration)
        if wanted != counts:
            raise AbstractError("wrong-parameter-count", count_error(name.text, kind, wanted, counts), call)
        if repeats:
            raise repeated_references(references)[0]
        inner = _pass_in(state, callee, formals, actuals)
        meter.fuel -= 1
        meter.depth += 1
        try:
            if meter.fuel < 0:
                meter.refill()
            if meter.depth > meter.max_depth:
                raise meter.too_deep(call)
            result = run_body(inner)
        except Halt as halt:
            halt.calls.append(call)
            # Python's own record of the way out would only cost memory.
            raise halt.with_traceback(None) from None
        finally:
            meter.depth -= 1
        if references:
            _pass_back(state, inner, formals[len(values) :], references)
        return result

    return run


def _pass_in(state: State, callee: Procedure, formals: list[Formal], actuals: Sequence[Node]) -> State:
    inner: State = {CALLEE: callee}
    types, late = callee.formal_types, False
    for position, actual in enumerate(actuals):
        name, written, by_reference = formals[position]
        variable = state.get(actual.text)
        if type(variable) is not Variable or (variable.value is None and not by_reference):
            read(state, actual)
        assert variable is not None
        if position == len(types):
            # No variable is in sight, so a formal that passed once passes at every call.
            declared = formal_type(callee, written)
            demand_free(inner, name)
            types.append(declared)
        body, yoke, late_yoke = types[position]
        if late_yoke is not None:
            late = True
        if body is not variable.body:
            demand_identical(body, variable.body, actual, f"parameter `{name.text}`")
        if yoke is not None and variable.value is not None:
            yoke.enforce(variable.value, actual, f"parameter `{name.text}`")
        inner[name.text] = Variable(variable.value, variable.body, yoke)
    if late:
        _impose_late_yokes(inner, formals, types, actuals)
    return inner


def formal_type(callee: Procedure, written: TypeExpression) -> FormalType:
    header: State = {CALLEE: callee}
    term = term_in(header, written)
    postponed = [yoke for yoke in yokes_in(term) if any(map(callee.has_formal, names_in(yoke)))]
    if not postponed:
        return FormalType(*denote_type(term)(header))

    def unless_postponed(yoke: ValueTerm) -> Callable[[State], Transfer | None]:
        return (lambda _: None) if yoke in postponed else denote_transfer(yoke)

    # The term was made in the header, so a formal named `integer` does not change what it means.
    body, late = denote_type(term, unless_postponed)(header).body, denote_type(term)
    return FormalType(body, None, lambda inner: late(inner).yoke)


def _impose_late_yokes(inner: State, formals: list[Formal], types: list[FormalType], actuals: Sequence[Node]) -> None:
    for formal, declared, actual in zip(formals, types, actuals, strict=True):
        if declared.late_yoke is not None:
            variable = inner[formal.name.text]
            variable.yoke = declared.late_yoke(inner)
            if variable.yoke is not None and variable.value is not None:
                variable.yoke.enforce(variable.value, actual, f"parameter `{formal.name.text}`")


def _pass_back(state: State, inner: State, formals: list[Formal], actuals: Sequence[Node]) -> None:
    stores = []
    for formal, actual in zip(formals, actuals, strict=True):
        source, target = inner[formal.name.text], state[actual.text]
        if source.value is not None:
            if target.yoke is not None:
                target.yoke.enforce(source.value, actual, f"`{actual.text}`", target.body)
            elif target.body is not source.body:
                demand_coherence(target.body, source.body, actual, f"`{actual.text}`")
            stores.append((target, source))
    for target, source in stores:
        target.value, target.body = source.value, source.body
