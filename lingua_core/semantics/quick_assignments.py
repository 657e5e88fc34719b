"""Quicker closures for the commonest assignments: of a sum, and to one element of an array.

As in `shortcuts`, each handles only the case in which nothing goes wrong. They rest on one fact: a variable's value
always satisfies its yoke.
"""

from __future__ import annotations

from sys import getrefcount
from typing import Any

from lingua_core.semantics.applications import apply, evaluate_all
from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.composites import BODY_OF_CLASS, MAX_LENGTH
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.instructions import Action, denote_assignment, denote_storing
from lingua_core.semantics.numbers import ONE, TOO_LARGE, TOO_SMALL
from lingua_core.semantics.scopes import Scope
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.shortcuts import NO_VARIABLE, SMALL_INDEXES, as_shifted
from lingua_core.semantics.state import State, Variable, look_up
from lingua_core.syntax.tree.concrete import Application, ValueTerm
from lingua_core.syntax.tree.items import Assignment, PartAssignment

_PROBE = Variable(Sequence(NUMBER, []), NUMBER, None)
_HELD_BY_ITS_VARIABLE_ALONE = getrefcount(_PROBE.value)


def quick_assignment(item: Assignment | PartAssignment, term: ValueTerm, scope: Scope) -> Action:
    """What `denote_assignment` means, for an item that stores this term."""
    if isinstance(term, Application) and not scope.observer.watches_terms:
        if term.kind in ("change-arr", "add-to-arr") and scope.variable_named_by(term.left) == item.target.text:
            return _to_own_element(item, term, scope)
        source, offset = as_shifted(term, scope)
        if source is not None:
            return _of_shifted_name(item.target.text, source, offset, _general(item, term, scope))
    return _general(item, term, scope)


def _general(item: Assignment | PartAssignment, term: ValueTerm, scope: Scope) -> Action:
    return denote_assignment(item, denote(term, scope), scope.observer)


def _of_shifted_name(target_name: str, source_name: str, offset: int, general: Action) -> Action:
    """Such as `i := i + 1`, where both have the type `integer`, or the target has no yoke."""
    if offset % ONE:
        return general

    def assign(state: State) -> None:
        try:
            target = state[target_name]
            source = state[source_name]
            value = source.value
            yoke = target.yoke
            if type(value) is int and target.body is NUMBER:
                value += offset
                if TOO_SMALL < value < TOO_LARGE and (
                    yoke is None or (yoke.is_whole and ((source.yoke and source.yoke.is_whole) or not value % ONE))
                ):
                    target.value = value
                    return
        except NO_VARIABLE:
            pass
        general(state)

    return assign


def _to_own_element(item: Assignment | PartAssignment, term: Application, scope: Scope) -> Action:
    """`xs.[i] := e`, or `xs := add-to-arr xs new e ee`.

    If nothing else refers to the array, nobody can tell a changed array from a new one, so it is changed in place.
    CPython does the same for `text += more`.
    """
    name = item.target.text
    parts = [denote(operand, scope) for operand in term.operands]
    appends = term.kind == "add-to-arr"
    index_name = None if appends else scope.variable_named_by(term.right)
    element_part = parts[-1]
    store = denote_storing(item, scope.observer)

    def general(state: State, *evaluated: Any) -> None:
        variable = look_up(state, item.target, "variable")
        store(variable, apply(term, *evaluate_all(parts[len(evaluated) :], state, *evaluated)))

    def assign(state: State) -> None:
        try:
            variable = state[name]
            index: Any = index_name and state[index_name].value
            if type(variable.value) is not Sequence or variable.body.kind != "array":
                return general(state)
        except NO_VARIABLE:
            return general(state)
        if appends:
            position = variable.value.length
            is_in_range = position < MAX_LENGTH
        elif position := SMALL_INDEXES.get(index, 0):
            is_in_range = position <= variable.value.length
            position -= 1
        else:
            if type(index) is not int:
                index = parts[1](state)
                if type(index) is not int:
                    return general(state, variable.value, index)
            position, fraction = divmod(index, ONE)
            is_in_range = not fraction and 0 < position <= variable.value.length
            position -= 1
        element = element_part(state)
        if not is_in_range or (BODY_OF_CLASS[type(element)] or element.body) is not variable.body.element:
            return (
                general(state, variable.value, element) if appends else general(state, variable.value, index, element)
            )
        is_alone = getrefcount(variable.value) == _HELD_BY_ITS_VARIABLE_ALONE
        array = variable.value
        yoke = variable.yoke
        if yoke is None:
            is_alone = is_alone and not array.passed
        elif is_alone:
            try:
                is_alone = array.passed == yoke.passed_alone and not array.changed and yoke.of_each(element) is True
            except AbstractError:
                is_alone = False
        if not is_alone or array.store is None or not array.credit:
            return store(variable, array.with_element(position, element))
        array.credit -= 1
        if appends:
            array.store.append(element)
            array.length += 1
        else:
            array.store[position] = element
        return None

    return assign
