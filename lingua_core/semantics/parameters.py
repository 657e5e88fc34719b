"""Passing the parameters of a call in, and the references back (§4.5)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from lingua_core.semantics.bodies import Body
from lingua_core.semantics.body_rules import need_identical
from lingua_core.semantics.composites import body_of
from lingua_core.semantics.errors import WHOLE, AbstractError
from lingua_core.semantics.notation import FF, TT, Clause, let, loads, otherwise, passes, ruling
from lingua_core.semantics.observer import NOBODY, Denotation, Observer
from lingua_core.semantics.state import CALLEE, FormalType, Procedure, State, Variable, demand_free, new_variable
from lingua_core.semantics.transfers import Transfer, demand_coherence
from lingua_core.semantics.types import denote_type, term_in
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.items import Formal
from lingua_core.syntax.tree.terms import yokes_in
from lingua_core.syntax.tree.types import TypeExpression


class Actual(NamedTuple):
    """An argument, which `evaluate` gives in the caller's state. It has a `name` if it is a variable of that state."""

    place: Node
    name: Any
    evaluate: Denotation


def demand_identical(expected: Body, found: Body, place: Node | None, owner: str) -> None:
    try:
        need_identical(expected, found, WHOLE, f"{owner} must be")
    except AbstractError as error:
        error.node = place
        raise


def formal_type(callee: Procedure, written: TypeExpression, observer: Observer = NOBODY) -> FormalType:
    heading: State = {CALLEE: callee}
    term = term_in(heading, written)
    postponed = tuple(yoke for yoke in yokes_in(term) if any(map(callee.has_formal, free_names(yoke))))
    declared = denote_type(term, observer, postponed)(heading)
    if not postponed:
        return FormalType(declared.body, declared.yoke)
    # The term was made in the heading, so a formal named `integer` does not change what it means.
    late = denote_type(term, observer)
    return FormalType(declared.body, None, lambda inner: late(inner).yoke)


PASS_IN = Clause(
    "pass-in",
    "pass-in.(ide as tex, dae).sta",
    "Binds each formal `ide` in turn to its actual `dae`, in a new state `loc`. The first error ends it. "
    "A yoke that names formals counts as TT at first; it is evaluated in `loc`, and tested, when all have passed.",
    f"{ruling('§4.5')}, and yokes that name formals are an addition",
    (
        let("com-a = Sde.[dae].sta, but a variable under ref may hold Ω"),
        passes("com-a : Error", "sta ◄ com-a", "Sde"),
        let("typ = Ste.[tex].(the callee's types and procedures)"),
        passes("typ : Error", "sta ◄ typ", "Ste"),
        loads("find.ide.loc ≠ ?", "identifier-not-free"),
        let("((dat, bod-a), (bod, tra)) = (com-a, typ)"),
        loads("bod-a ≠ bod", "body-mismatch"),
        let(f"com = tra.com-a, or {TT} if dat = Ω"),
        passes("com : Error", "sta ◄ com", "Stre"),
        loads("not com : BooComposite", "a-yoke-expected"),
        loads(f"com = {FF}", "yoke-not-satisfied"),
        otherwise("loc[ide/(com-a, tra)]"),
    ),
)


def denote_passing_in(formals: list[Formal], actuals: Sequence[Actual], observer: Observer) -> Denotation:
    enforce = observer.yoke(Transfer.enforce)
    takes_shortcuts = not observer.watches_terms
    plan = [
        (position, formal.name.text, actual.name, actual)
        for position, (formal, actual) in enumerate(zip(formals, actuals, strict=True))
    ]

    def pass_in(state: State, callee: Procedure) -> State:
        inner: State = {CALLEE: callee}
        types = callee.formal_types
        has_late_yokes = False
        for position, name, actual_name, actual in plan:
            variable = state.get(actual_name)
            if type(variable) is not Variable or variable.value is None or not takes_shortcuts:
                variable = _given(state, actual, formals[position])
            if position == len(types):
                # No variable is in sight, so a formal that passed once passes at every call.
                declared = formal_type(callee, formals[position].type, observer)
                demand_free(inner, formals[position].name)
                types.append(declared)
            body, yoke, late_yoke = types[position]
            if body is not variable.body:
                demand_identical(body, variable.body, actual.place, f"parameter `{name}`")
            if late_yoke is not None:
                has_late_yokes = True
            elif yoke is not None and variable.value is not None and not yoke.follows_from(variable.yoke):
                enforce(yoke, variable.value, actual.place, f"parameter `{name}`")
            inner[name] = new_variable(variable.value, variable.body, yoke)
        if has_late_yokes:
            impose_late_yokes(inner, types)
        return inner

    def impose_late_yokes(inner: State, types: list[FormalType]) -> None:
        for (_, name, _, actual), declared in zip(plan, types, strict=True):
            if declared.late_yoke is not None:
                variable = inner[name]
                variable.yoke = declared.late_yoke(inner)
                if variable.yoke is not None and variable.value is not None:
                    enforce(variable.yoke, variable.value, actual.place, f"parameter `{name}`")

    return _remembering(pass_in, formals, actuals) if takes_shortcuts else pass_in


def _remembering(pass_in: Denotation, formals: list[Formal], actuals: Sequence[Actual]) -> Denotation:
    """A short cut: if variables passed without a test of their values, then variables of the same types pass again."""
    last_callee: Procedure | None = None
    # For each parameter: the names of the formal and of the actual, their body, and their yokes. None if tested.
    passed: list[tuple[str, str, Body, Transfer | None, Transfer | None]] | None = None

    def run(state: State, callee: Procedure) -> Any:
        if callee is not last_callee:
            return pass_and_remember(state, callee)
        if passed is None:
            return pass_in(state, callee)
        inner: State = {CALLEE: callee}
        for name, actual_name, body, yoke, actual_yoke in passed:
            actual = state.get(actual_name)
            if type(actual) is not Variable or actual.value is None:
                return pass_in(state, callee)
            if actual.body is not body or actual.yoke is not actual_yoke:
                return pass_in(state, callee)
            inner[name] = formal = Variable()
            formal.value = actual.value
            formal.body = body
            formal.yoke = yoke
        return inner

    def pass_and_remember(state: State, callee: Procedure) -> Any:
        nonlocal last_callee, passed
        inner = pass_in(state, callee)
        last_callee = callee
        passed = []
        for formal, actual, declared in zip(formals, actuals, callee.formal_types, strict=True):
            variable = state.get(actual.name)
            if type(variable) is not Variable or not _passes_untested(variable, declared):
                passed = None
                break
            passed.append((formal.name.text, actual.name, variable.body, declared.yoke, variable.yoke))
        return inner

    return run


def _passes_untested(variable: Variable, declared: FormalType) -> bool:
    return declared.late_yoke is None and (declared.yoke is None or declared.yoke.follows_from(variable.yoke))


def _given(state: State, actual: Actual, formal: Formal) -> Variable:
    """What an argument stands for. Under `ref`, a variable need not have a value."""
    variable = state.get(actual.name)
    if type(variable) is Variable and formal.by_reference and variable.value is None:
        return variable
    value = actual.evaluate(state)
    return new_variable(value, body_of(value), None)


PASS_BACK = Clause(
    "pass-back",
    "pass-back.(ide-f, ide-a).loc.sta",
    "Assigns each reference formal `ide-f` that has a value in `loc` to its actual `ide-a`. All are stored, or none.",
    ruling("§4.5"),
    (
        let("((dat-n, bod-n), tra-f) = find.ide-f.loc"),
        let("((dat-f, bod-f), tra) = find.ide-a.sta"),
        let("com = tra.(dat-n, bod-n)"),
        passes("com : Error", "sta ◄ com", "Stre"),
        loads("not bod-n coherent bod-f", "no-coherence"),
        loads("not com : BooComposite", "a-yoke-expected"),
        loads(f"com = {FF}", "yoke-not-satisfied"),
        otherwise("sta[ide-a/((dat-n, bod-n), tra)]"),
    ),
)


def denote_passing_back(formals: list[Formal], actuals: Sequence[Actual], observer: Observer) -> Denotation:
    enforce = observer.yoke(Transfer.enforce)
    takes_shortcuts = not observer.watches_terms
    plan = [
        (formal.name.text, actual.name, actual.place, f"`{actual.name}`")
        for formal, actual in zip(formals, actuals, strict=True)
    ]

    def pass_back(state: State, inner: State) -> None:
        stores = []
        for name, actual_name, place, owner in plan:
            source = inner[name]
            target = state[actual_name]
            if source.value is None:
                continue
            yoke = target.yoke
            if yoke is not None and not (takes_shortcuts and yoke.follows_from(source.yoke)):
                enforce(yoke, source.value, place, owner, target.body)
            elif target.body is not source.body:
                demand_coherence(target.body, source.body, place, owner)
            stores.append((target, source))
        for target, source in stores:
            target.value = source.value
            target.body = source.body

    return pass_back
