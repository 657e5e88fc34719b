"""The denotations of instructions (§4.2), given those of their parts. Calls and handlers have files of their own."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.composites import BODY_OF_CLASS
from lingua_core.semantics.notation import (
    FF,
    TRANSPARENT,
    TT,
    Clause,
    let,
    loads,
    otherwise,
    passes,
    ruling,
    tested,
)
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.state import State, Variable, look_up
from lingua_core.semantics.transfers import Transfer, demand_coherence
from lingua_core.semantics.types import denote_transfer
from lingua_core.syntax.tree.items import Assignment, PartAssignment, YokeReplacement
from lingua_core.syntax.tree.terms import transfer_term_of

Action = Callable[[State], None]
Storing = Callable[[Variable, Any], None]

_A_VARIABLE = (
    loads("find.ide.sta = ?", "identifier-not-declared"),
    loads("not find.ide.sta : Value", "variable-expected"),
)
A_TEST = (passes("com : Error", "sta ◄ com", "Sde"), loads("not com : BooComposite", "boolean-expected"))

ASSIGNMENT = Clause(
    ":=",
    "Sin.[ide := dae].sta",
    "Stores a composite in a variable, if the variable's yoke holds of it and the two bodies are coherent.",
    "§4.2; `variable-expected` is a ruling",
    (
        TRANSPARENT,
        *_A_VARIABLE,
        passes("Sde.[dae].sta : Error", "sta ◄ Sde.[dae].sta", "Sde"),
        let("((dat-f, bod-f), tra) = find.ide.sta"),
        let("(dat-n, bod-n) = Sde.[dae].sta"),
        let("com = tra.(dat-n, bod-n)"),
        passes("com : Error", "sta ◄ com", "Stre"),
        loads("not bod-n coherent bod-f", "no-coherence"),
        loads("not com : BooComposite", "a-yoke-expected"),
        loads(f"com = {FF}", "yoke-not-satisfied"),
        otherwise("sta[ide/((dat-n, bod-n), tra)]"),
    ),
)


def denote_storing(item: Assignment | PartAssignment, observer: Observer) -> Storing:
    """What an assignment does once its expression has been evaluated."""
    owner = f"`{item.target.text}`"
    place = item.value
    enforce = observer.yoke(Transfer.enforce)

    def store(variable: Variable, value: Any) -> None:
        body = BODY_OF_CLASS[type(value)] or value.body
        if variable.yoke is not None:
            enforce(variable.yoke, value, place, owner, variable.body)
        elif body is not variable.body:
            demand_coherence(variable.body, body, place, owner)
        variable.value = value
        variable.body = body

    return store


def denote_assignment(item: Assignment | PartAssignment, expression: Denotation, observer: Observer) -> Action:
    name = item.target.text
    store = denote_storing(item, observer)
    takes_shortcuts = not observer.watches_terms

    def assign(state: State) -> None:
        variable = state.get(name)
        if type(variable) is not Variable:
            variable = look_up(state, item.target, "variable")
        value = expression(state)
        if type(value) is int and variable.body is NUMBER and takes_shortcuts:
            yoke = variable.yoke
            if yoke is None or (yoke.is_whole and not value % ONE):
                variable.value = value
                return
        store(variable, value)

    return assign


YOKE_REPLACEMENT = Clause(
    "yoke",
    "Sin.[yoke ide := tre].sta",
    "Gives a variable another yoke, which must hold of the value that it has.",
    ruling("§4.2"),
    (
        TRANSPARENT,
        *_A_VARIABLE,
        let("((dat, bod), tra-f) = find.ide.sta"),
        let("tra = Stre.[tre].sta"),
        passes("tra : Error", "sta ◄ tra", 1),
        let(f"com = tra.(dat, bod), or {TT} if dat = Ω"),
        passes("com : Error", "sta ◄ com", 2),
        loads("not com : BooComposite", "a-yoke-expected"),
        loads(f"com = {FF}", "yoke-not-satisfied"),
        otherwise("sta[ide/((dat, bod), tra)]"),
    ),
)


def denote_yoke_replacement(item: YokeReplacement, observer: Observer) -> Action:
    transfer = denote_transfer(transfer_term_of(item.transfer), observer)
    enforce = observer.yoke(Transfer.enforce)

    def replace(state: State) -> None:
        variable = look_up(state, item.target, "variable")
        yoke = transfer(state)
        if variable.value is not None:
            enforce(yoke, variable.value, item.transfer, f"`{item.target.text}`")
        variable.yoke = yoke

    return replace


SKIP = Clause("skip", "Sin.[skip].sta", "Does nothing.", "§4.2", (otherwise("sta"),))


def skip(_: State) -> None:
    pass


CONDITIONAL = Clause(
    "if",
    "Sin.[if dae then ins-1 else ins-2 fi].sta",
    "Runs one of two instructions.",
    ruling("§4.2"),
    (
        TRANSPARENT,
        let("com = Sde.[dae].sta"),
        *A_TEST,
        tested(f"com = {TT}", "Sin.[ins-1].sta", True),
        otherwise("Sin.[ins-2].sta"),
    ),
)


def denote_conditional(condition: Denotation, yes: Action, no: Action) -> Action:
    return lambda state: yes(state) if condition(state) else no(state)
