"""Quicker closures for the commonest assignments: of a sum, and to one element or attribute.

As in `shortcuts`, each handles only the case in which nothing goes wrong. They rest on one fact: a variable's value
always satisfies its yoke.
"""

from __future__ import annotations

from sys import getrefcount
from typing import Any

from lingua_core.semantics.applications import apply, evaluate_all
from lingua_core.semantics.bodies import NUMBER
from lingua_core.semantics.composites import MAX_LENGTH, Composite, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.instructions import Action, Storing, denote_assignment, denote_storing
from lingua_core.semantics.numbers import ONE, SMALL_WHOLES, TOO_LARGE, TOO_SMALL
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.shortcuts import NO_VARIABLE, as_shifted
from lingua_core.semantics.state import State, Variable, look_up, new_variable
from lingua_core.semantics.transfers import Transfer
from lingua_core.syntax.tree.concrete import Application, ValueTerm
from lingua_core.syntax.tree.items import Assignment, PartAssignment

_PROBE = new_variable(Sequence(NUMBER, []), NUMBER, None)
_HELD_BY_ITS_VARIABLE_ALONE = getrefcount(_PROBE.value)


def quick_assignment(item: Assignment | PartAssignment, term: ValueTerm, scope: LexicalScope) -> Action:
    """What `denote_assignment` means, for an item that stores this term."""
    target = item.target.text
    if not isinstance(term, Application) or scope.observer.watches_terms:
        return denote_assignment(item, denote(term, scope), scope.observer)
    source = scope.variable_named_by(term.left)
    if source == target and term.kind in ("change-arr", "add-to-arr"):
        return _ArrayUpdate(item, term, scope).denotation()
    expression = denote(term, scope)
    general = denote_assignment(item, expression, scope.observer)
    if source == target and term.kind == "change-rec":
        return _to_attribute(target, term.text, expression, denote_storing(item, scope.observer), general)
    shifted = as_shifted(term, scope)
    if shifted.name is not None and not shifted.offset % ONE:
        return _of_shifted_name(target, shifted.name, shifted.offset, general)
    if source == target and term.kind == "+" and (addend := scope.variable_named_by(term.right)) is not None:
        return _adding_name(target, addend, general)
    return general


def _of_shifted_name(target_name: str, source_name: str, offset: int, general: Action) -> Action:
    """Such as `i := n - 1`. Whole numbers add up to a whole number, so the yoke of `integer` need not be tested."""

    def assign(state: State) -> None:
        try:
            target = state[target_name]
            source = state[source_name]
            if type(source.value) is int and target.body is NUMBER:
                value = source.value + offset
                yoke = target.yoke
                holds = yoke is None or (yoke.is_whole and source.yoke is not None and source.yoke.is_whole)
                if holds and TOO_SMALL < value < TOO_LARGE:
                    target.value = value
                    return
        except NO_VARIABLE:
            pass
        general(state)

    return assign


def _adding_name(target_name: str, addend_name: str, general: Action) -> Action:
    """Such as `total := total + n`."""

    def assign(state: State) -> None:
        try:
            target = state[target_name]
            addend = state[addend_name]
            if type(target.value) is int and type(addend.value) is int:
                value = target.value + addend.value
                yoke = target.yoke
                holds = yoke is None or (yoke.is_whole and addend.yoke is not None and addend.yoke.is_whole)
                if holds and TOO_SMALL < value < TOO_LARGE:
                    target.value = value
                    return
        except NO_VARIABLE:
            pass
        general(state)

    return assign


def _to_attribute(name: str, attribute: str, changed: Denotation, store: Storing, general: Action) -> Action:
    """`r.(p) := e`. Of the yoke, only the conjuncts that read this attribute are tested again."""
    last_yoke: Transfer | None = None
    tests: list[Denotation] | None = []

    def assign(state: State) -> None:
        nonlocal last_yoke, tests
        variable = state.get(name)
        if type(variable) is not Variable:
            return general(state)
        record = changed(state)
        if variable.yoke is not last_yoke:
            last_yoke = variable.yoke
            tests = [] if last_yoke is None else last_yoke.tests_of(attribute)
        if tests is None:
            return store(variable, record)
        try:
            for test in tests:
                if test(record) is not True:
                    break
            else:
                variable.value = record
                return None
        except AbstractError:
            pass
        return store(variable, record)

    return assign


class _ArrayUpdate:
    """`xs.[i] := e`, or `xs := add-to-arr xs new e ee`.

    If nothing but its variable refers to an array, nobody can tell a changed array from a new one, so it is changed in
    place, as CPython does for `text += more`. That uses up `credit` like a new version, so steps cost the same.
    """

    def __init__(self, item: Assignment | PartAssignment, term: Application, scope: LexicalScope) -> None:
        self._target = item.target
        self._term = term
        self._parts = [denote(operand, scope) for operand in term.operands]
        self._index_name = scope.variable_named_by(term.right)
        self._store = denote_storing(item, scope.observer)

    def denotation(self) -> Action:
        return self._appending() if self._term.kind == "add-to-arr" else self._changing()

    def _general(self, state: State, *evaluated: Any) -> None:
        """Goes on from the operands that have been evaluated."""
        variable = look_up(state, self._target, "variable")
        operands = evaluate_all(self._parts[len(evaluated) :], state, *evaluated)
        self._store(variable, apply(self._term, *operands))

    def _appending(self) -> Action:
        name = self._target.text
        element_part = self._parts[1]

        def assign(state: State) -> None:
            try:
                variable = state[name]
                element_class = variable.value.body.element_class
            except NO_VARIABLE:  # or one whose value is simple, or Ω
                return self._general(state)
            element = element_part(state)
            if type(element) is element_class and getrefcount(variable.value) == _HELD_BY_ITS_VARIABLE_ALONE:
                array = variable.value
                yoke = variable.yoke
                is_kept = not array.passed if yoke is None else yoke.is_kept_by(array, element)
                if is_kept and array.store and array.credit and array.length < MAX_LENGTH:
                    array.store.append(element)
                    array.length += 1
                    array.credit -= 1
                    return None
            return self._store(variable, apply(self._term, variable.value, element))

        return assign

    def _changing(self) -> Action:
        name = self._target.text
        index_name = self._index_name
        _, index_part, element_part = self._parts

        def assign(state: State) -> None:
            try:
                variable = state[name]
                element_class = variable.value.body.element_class
                index = index_part(state) if index_name is None else state[index_name].value
            except NO_VARIABLE:  # or one whose value is simple, or Ω
                return self._general(state)
            position = SMALL_WHOLES.get(index)
            if position is None:
                if type(index) is not int:
                    return self._general(state) if index is None else self._general(state, variable.value, index)
                position, fraction = divmod(index, ONE)
                if fraction or position < 1:
                    return self._general(state, variable.value, index)
            element = element_part(state)
            if type(element) is element_class and getrefcount(variable.value) == _HELD_BY_ITS_VARIABLE_ALONE:
                array = variable.value
                yoke = variable.yoke
                is_kept = not array.passed if yoke is None else yoke.is_kept_by(array, element)
                if is_kept and array.store and array.credit and position <= array.length:
                    array.store[position - 1] = element
                    array.credit -= 1
                    return None
            return self._with_new_version(variable, index, position, element)

        return assign

    def _with_new_version(self, variable: Any, index: int, position: int, element: Composite) -> None:
        array = variable.value
        if array.body.kind == "array" and body_of(element) is array.body.element and position <= array.length:
            self._store(variable, array.with_element(position - 1, element))
        else:
            self._store(variable, apply(self._term, array, index, element))
