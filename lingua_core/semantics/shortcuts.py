"""Quicker closures for the commonest terms. They save Python's calls, which are most of the cost of a run.

Each handles only the case in which nothing goes wrong. Whatever else turns up goes the general way, so no error is
worded here. Derivations take no short cut, and a property holds their outcomes against those of plain runs.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lingua_core.semantics.applications import apply, evaluate_all
from lingua_core.semantics.composites import BODY_OF_CLASS, Record
from lingua_core.semantics.numbers import ONE, TOO_LARGE, TOO_SMALL, read_number
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.scopes import Scope
from lingua_core.semantics.sequences import Sequence
from lingua_core.syntax.tree.concrete import Application
from lingua_core.syntax.tree.shapes import COMPARISONS

# What reading a name from a state raises, if it is no variable there.
_NO_VARIABLE = (KeyError, AttributeError)


def shortcut(term: Application, parts: list[Denotation], general: Denotation, scope: Scope) -> Denotation:
    """A closure that means what `general` does. `parts` are the denotations of the operands."""
    name = scope.variable_named_by(term.left)
    calculate = OPERATIONS[term.kind].on_numbers
    if calculate is not None:
        other_name = scope.variable_named_by(term.right)
        if name is not None and other_name is not None:
            return _on_two_names(term, name, other_name, calculate, general)
        if name is not None and term.right.kind == "NUMBER":
            return _on_name_and_literal(term, name, calculate, general)
        return _on_numbers(term, parts[0], parts[1], calculate)
    if name is not None and term.kind == "arr":
        return _element_of_name(term, name, parts[1], general)
    if name is not None and term.kind == "change-arr":
        return _change_in_name(term, name, parts[1], parts[2], general)
    if term.kind == "rec":
        return _attribute(term, parts[0])
    return general


def _on_two_names(
    term: Application, left_name: str, right_name: str, calculate: Callable[[int, int], int], general: Denotation
) -> Denotation:
    compares = term.kind in COMPARISONS

    def run(state: Any) -> Any:
        try:
            left = state[left_name].value
            right = state[right_name].value
            if type(left) is int and type(right) is int:
                result = calculate(left, right)
                if compares or TOO_SMALL < result < TOO_LARGE:
                    return result
        except (*_NO_VARIABLE, ZeroDivisionError):
            pass
        return general(state)

    return run


def _on_name_and_literal(
    term: Application, name: str, calculate: Callable[[int, int], int], general: Denotation
) -> Denotation:
    compares = term.kind in COMPARISONS
    right = read_number(term.right.text)

    def run(state: Any) -> Any:
        try:
            left = state[name].value
            if type(left) is int:
                result = calculate(left, right)
                if compares or TOO_SMALL < result < TOO_LARGE:
                    return result
        except (*_NO_VARIABLE, ZeroDivisionError):
            pass
        return general(state)

    return run


def _on_numbers(
    term: Application, left_part: Denotation, right_part: Denotation, calculate: Callable[[int, int], int]
) -> Denotation:
    compares = term.kind in COMPARISONS

    def run(state: Any) -> Any:
        left = left_part(state)
        if type(left) is not int:
            return apply(term, *evaluate_all([right_part], state, left))
        right = right_part(state)
        if type(right) is int:
            try:
                result = calculate(left, right)
                if compares or TOO_SMALL < result < TOO_LARGE:
                    return result
            except ZeroDivisionError:
                pass
        return apply(term, left, right)

    return run


def _element_of_name(term: Application, name: str, index_part: Denotation, general: Denotation) -> Denotation:
    def run(state: Any) -> Any:
        try:
            array = state[name].value
        except _NO_VARIABLE:
            array = None
        if type(array) is not Sequence or array.body.kind != "array":
            return general(state)
        index = index_part(state)
        if type(index) is int:
            position, fraction = divmod(index, ONE)
            if not fraction and 0 < position <= array.length:
                return (array.store or array.elements())[position - 1]
        return apply(term, array, index)

    return run


def _change_in_name(
    term: Application, name: str, index_part: Denotation, element_part: Denotation, general: Denotation
) -> Denotation:
    def run(state: Any) -> Any:
        try:
            array = state[name].value
        except _NO_VARIABLE:
            array = None
        if type(array) is not Sequence or array.body.kind != "array":
            return general(state)
        index = index_part(state)
        if type(index) is not int:
            return apply(term, *evaluate_all([element_part], state, array, index))
        element = element_part(state)
        if (BODY_OF_CLASS[type(element)] or element.body) is array.body.element:
            position, fraction = divmod(index, ONE)
            if not fraction and 0 < position <= array.length:
                return array.with_element(position - 1, element)
        return apply(term, array, index, element)

    return run


def _attribute(term: Application, record_part: Denotation) -> Denotation:
    attribute = term.text

    def run(state: Any) -> Any:
        record = record_part(state)
        if type(record) is Record and attribute in record.attributes:
            return record.attributes[attribute]
        return apply(term, record)

    return run
