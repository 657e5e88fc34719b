"""Calls of procedures and functions (§4.5), and what a call runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.composites import body_of
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.notation import (
    FF,
    STATE_ERROR,
    TRANSPARENT,
    Clause,
    let,
    loads,
    otherwise,
    passes,
    raises,
    ruling,
)
from lingua_core.semantics.numbers import ONE, SMALL_WHOLES
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.parameters import Actual, demand_identical, denote_passing_back, denote_passing_in
from lingua_core.semantics.state import CALLEE, ENTRY, RESULT, Procedure, State, look_up
from lingua_core.semantics.transfers import Transfer
from lingua_core.semantics.types import WrittenType
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import BlockFunction, ProcedureCall, Routine


class CompiledRoutine(NamedTuple):
    """What a call runs on the callee's state. For a function, `run` gives the result."""

    run: Denotation
    keeps_entry: bool  # its conditions may ask what the formals were when the call began


class CallSite(NamedTuple):
    """A call of a "procedure" or a "function", with its arguments."""

    node: FunctionCall | ProcedureCall
    kind: str
    values: Sequence[Actual]
    references: Sequence[Actual] = ()


def count_error(name: str, kind: str, wanted: tuple[int, int], given: tuple[int, int]) -> str:
    if kind == "function":
        return f"`{name}` takes {plural(wanted[0], 'argument')}, but this call gives {given[0]}"
    takes = f"{wanted[0]} `val` and {plural(wanted[1], '`ref` argument')}"
    return f"`{name}` takes {takes}, but this call gives {given[0]} and {given[1]}"


def repeated_references(references: Sequence[Node]) -> list[AbstractError]:
    seen = set()
    found = []
    for name in references:
        if name.text in seen:
            found.append(AbstractError("repeated-reference", f"`{name.text}` stands twice under `ref`", name))
        seen.add(name.text)
    return found


PROCEDURE_CALL = Clause(
    "call",
    "Sin.[call ide (ref apar-r val apar-v)].sta",
    "Runs a procedure's body in a state of its own, and then assigns the reference parameters back.",
    f"{ruling('§4.5')}, and the contract is an addition",
    (
        TRANSPARENT,
        loads("find.ide.sta = ?", "identifier-not-declared"),
        loads("not find.ide.sta : Procedure", "procedure-expected"),
        let("(fpar-v, fpar-r, pres, posts, pro) = find.ide.sta"),
        loads("length.apar-x ≠ length.fpar-x for x = v or r", "wrong-parameter-count"),
        loads("repeats.apar-r", "repeated-reference"),
        let("loc-1 = pass-in.(fpar-v © fpar-r, apar-v © apar-r).sta"),
        passes("is-error.loc-1", "sta ◄ error.loc-1", "pass-in"),
        let("loc-2 = check.[pres].loc-1"),
        passes("is-error.loc-2", "sta ◄ error.loc-2", "pre"),
        let("loc-3 = Spr.[pro].loc-2"),
        passes("is-error.loc-3", "sta ◄ error.loc-3", "Spr"),
        let("loc-4 = check.[posts].loc-3"),
        passes("is-error.loc-4", "sta ◄ error.loc-4", "post"),
        otherwise("pass-back.(fpar-r, apar-r).loc-4.sta"),
    ),
)
FUNCTION_CALL = Clause(
    "function-call",
    "Sde.[ide(apar)].sta",
    "Runs a function in a state of its own, and gives its result. In a condition, `apar` may be any expressions.",
    f"{ruling('§4.4')}, and the contract is an addition",
    (
        STATE_ERROR,
        raises("find.ide.sta = ?", "identifier-not-declared"),
        raises("not find.ide.sta : Function", "function-expected"),
        let("(fpar, pres, posts, pro, dae, tex) = find.ide.sta"),
        raises("length.apar ≠ length.fpar", "wrong-parameter-count"),
        let("loc-1 = pass-in.(fpar, apar).sta"),
        passes("is-error.loc-1", "error.loc-1", "pass-in"),
        let("loc-2 = check.[pres].loc-1"),
        passes("is-error.loc-2", "error.loc-2", "pre"),
        let("loc-3 = Spr.[pro].loc-2"),
        passes("is-error.loc-3", "error.loc-3", "Spr"),
        let("com = export.[return dae as tex].loc-3, or Sde.[dae].loc-3 in the short form"),
        passes("com : Error", "com", "return Sde"),
        let("loc-4 = check.[posts].loc-3[result/com]"),
        passes("is-error.loc-4", "error.loc-4", "post"),
        otherwise("com"),
    ),
)


class _Link(NamedTuple):
    """What a call does for one declaration of its callee."""

    pass_in: Denotation
    run: Denotation
    pass_back: Denotation | None


def _link(site: CallSite, declaration: Routine, routine: CompiledRoutine, observer: Observer) -> _Link:
    formals = declaration.formals
    reference_count = sum(formal.by_reference for formal in formals)
    wanted = (len(formals) - reference_count, reference_count)
    given = (len(site.values), len(site.references))
    if wanted != given:
        message = count_error(site.node.callee.text, site.kind, wanted, given)
        raise AbstractError("wrong-parameter-count", message, site.node)
    if len({actual.name for actual in site.references}) < reference_count:
        raise repeated_references([actual.place for actual in site.references])[0]
    pass_in = denote_passing_in(formals, [*site.values, *site.references], observer)
    if routine.keeps_entry:
        pass_in = _keeping_entry(pass_in)
    pass_back = None
    if site.references:
        pass_back = denote_passing_back(formals[len(site.values) :], site.references, observer)
        pass_back = observer.passing_back(site.node, pass_back)
    return _Link(observer.passing_in(site.node, pass_in), routine.run, pass_back)


def _keeping_entry(pass_in: Denotation) -> Denotation:
    def run(state: State, callee: Procedure) -> State:
        inner: State = pass_in(state, callee)
        inner[ENTRY] = {name: variable.value for name, variable in inner.items() if name != CALLEE}
        return inner

    return run


def denote_call(
    site: CallSite, meter: Meter, compiled: Callable[[Routine], CompiledRoutine], observer: Observer
) -> Denotation:
    node = site.node
    name = node.callee.text
    calls = meter.calls
    # The name's own binding decides what it means, or else the procedure in whose body the call stands.
    decided_by: object = site
    callee: Any = None
    link: Any = None

    def run(state: State) -> Any:
        nonlocal decided_by, callee, link
        decider = state.get(name) or state.get(CALLEE)
        if decider is not decided_by:
            found: Procedure = look_up(state, node.callee, site.kind)
            if callee is None or found.declaration is not callee.declaration:
                link = _link(site, found.declaration, compiled(found.declaration), observer)
            callee = found
            decided_by = decider
        pass_in, run_body, pass_back = link
        inner = pass_in(state, callee)
        calls.append(inner)
        try:
            meter.fuel -= 1
            if meter.fuel < 0:
                meter.refill()
            if len(calls) > meter.most_calls:
                raise meter.too_deep(node)
            result = run_body(inner)
        except Halt as halt:
            halt.calls.append(node)
            # Python's own record of the way out would only cost memory.
            raise halt.with_traceback(None) from None
        finally:
            calls.pop()
        if pass_back is not None:
            pass_back(state, inner)
        return result

    return observer.call(node, run)


EXPORT = Clause(
    "return",
    "export.[return dae as tex].sta",
    "Gives a function's result, which must be of the type that follows it.",
    ruling("§4.4"),
    (
        let("com-r = Sde.[dae].sta"),
        passes("com-r : Error", "com-r", "Sde"),
        let("typ = Ste.[tex].sta"),
        passes("typ : Error", "typ", "Ste"),
        let("(bod, tra) = typ"),
        raises("body.com-r ≠ bod", "body-mismatch"),
        let("com = tra.com-r"),
        passes("com : Error", "com", "Stre"),
        raises("not com : BooComposite", "a-yoke-expected"),
        raises(f"com = {FF}", "yoke-not-satisfied"),
        otherwise("com-r"),
    ),
)


def denote_typed_result(function: BlockFunction, expression: Denotation, observer: Observer) -> Denotation:
    written = WrittenType(function.result_type, observer)
    place = function.result
    owner = f"the result of `{function.name.text}`"
    enforce = observer.yoke(Transfer.enforce)
    takes_shortcuts = not observer.watches_terms
    # The type is known for the calls of one procedure that end with so many names; a failed declaration leaves fewer.
    fixed_for: object = None
    fixed_size = 0

    def typed_result(state: State) -> Any:
        nonlocal fixed_for, fixed_size
        value = expression(state)
        if state[CALLEE] is not fixed_for or len(state) != fixed_size:
            fixed_for = None
            written.evaluate(state)
            fixed_for = state[CALLEE] if written.is_fixed_in(state) else None
            fixed_size = len(state)
        body, yoke = written.last
        is_number = type(value) is int and body is NUMBER and takes_shortcuts
        if is_number and (yoke is None or (yoke.is_whole and (value in SMALL_WHOLES or not value % ONE))):
            return value
        if body is not body_of(value):
            demand_identical(body, body_of(value), place, owner)
        if yoke is not None:
            enforce(yoke, value, place, owner)
        return value

    return typed_result


def keeping_result(result: Denotation) -> Denotation:
    """Leaves a function's result in its state, where the postconditions find it."""

    def run(state: State) -> Any:
        state[RESULT] = result(state)
        return state[RESULT]

    return run


def under_contract(
    body: Denotation, preconditions: list[Denotation], postconditions: list[Denotation], meter: Meter, cost: int
) -> Denotation:
    def run(state: State) -> Any:
        meter.fuel -= cost
        try:
            for precondition in preconditions:
                precondition(state)
        except AbstractError as error:
            error.refused_at_depth = len(meter.calls)
            raise
        result = body(state)
        for postcondition in postconditions:
            postcondition(state)
        # A debugger that takes the run up at a postcondition has passed over the result.
        return state.get(RESULT, result)

    return run
