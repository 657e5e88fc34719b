"""Quicker closures for the commonest terms. They save Python's calls, which are most of the cost of a run.

Each handles only the case in which nothing goes wrong. Whatever else turns up goes the general way, so no error is
worded here. Derivations take no short cut, and a property holds their outcomes against those of plain runs.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from lingua_core.semantics.applications import apply, evaluate_all
from lingua_core.semantics.composites import BODY_OF_CLASS, Record
from lingua_core.semantics.meter import ELEMENTS_PER_STEP
from lingua_core.semantics.numbers import ONE, SMALL_WHOLES, TOO_LARGE, TOO_SMALL, read_number
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.syntax.tree.concrete import Application, TransferSubject, ValueTerm
from lingua_core.syntax.tree.shapes import COMPARISONS

# What reading a name from a state raises, if it is no variable there.
NO_VARIABLE = (KeyError, AttributeError)


class Shifted(NamedTuple):
    """A term such as `i`, `i + 1` or `i - 1`. Any other term has no `name`."""

    name: str | None = None
    offset: int = 0


def as_shifted(term: ValueTerm, scope: LexicalScope) -> Shifted:
    if isinstance(term, Application) and term.kind in ("+", "-") and term.right.kind == "NUMBER":
        literal = read_number(term.right.text)
        return Shifted(scope.variable_named_by(term.left), literal if term.kind == "+" else -literal)
    return Shifted(scope.variable_named_by(term))


def shortcut(term: Application, parts: list[Denotation], general: Denotation, scope: LexicalScope) -> Denotation:
    """A closure that means what `general` does. `parts` are the denotations of the operands."""
    name = scope.variable_named_by(term.left)
    calculate = OPERATIONS[term.kind].on_numbers
    if calculate is not None:
        other_name = scope.variable_named_by(term.right)
        if name is not None and other_name is not None:
            return _on_two_names(term, name, other_name, calculate, general)
        if name is not None and term.right.kind == "NUMBER":
            return _on_name_and_literal(term, name, calculate, general)
        return _on_numbers(term, parts, calculate)
    if name is not None and term.kind == "arr":
        return _element_of_name(term, name, as_shifted(term.right, scope), parts[1], general)
    if name is not None and term.kind == "change-rec":
        return _change_attribute(term, name, parts[1], general)
    if term.kind == "rec":
        return _attribute(term, name, parts[0])
    if term.kind == "whole":
        return _whole(term, parts[0])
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
        except (*NO_VARIABLE, ZeroDivisionError):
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
        except (*NO_VARIABLE, ZeroDivisionError):
            pass
        return general(state)

    return run


def _on_numbers(term: Application, parts: list[Denotation], calculate: Callable[[int, int], int]) -> Denotation:
    left_part, right_part = parts
    compares = term.kind in COMPARISONS
    literal = read_number(term.right.text) if term.right.kind == "NUMBER" else None

    def run(state: Any) -> Any:
        left = left_part(state)
        if type(left) is not int:
            return apply(term, *evaluate_all([right_part], state, left))
        right = right_part(state) if literal is None else literal
        if type(right) is int:
            try:
                result = calculate(left, right)
                if compares or TOO_SMALL < result < TOO_LARGE:
                    return result
            except ZeroDivisionError:
                pass
        return apply(term, left, right)

    return run


def _element_of_name(
    term: Application, name: str, shifted: Shifted, index_part: Denotation, general: Denotation
) -> Denotation:
    distance, fraction = divmod(shifted.offset, ONE)
    index_name = None if fraction else shifted.name

    def run(state: Any) -> Any:
        try:
            array = state[name].value
            if array.body.kind != "array":
                return general(state)
            position = index_name and SMALL_WHOLES.get(state[index_name].value)
        except NO_VARIABLE:  # or one whose value is simple, or Ω
            return general(state)
        if position and 0 < (position := position + distance) <= array.length:
            return (array.store or array.elements())[position - 1]
        index = index_part(state)
        if type(index) is int:
            position, fraction = divmod(index, ONE)
            if not fraction and 0 < position <= array.length:
                return array.elements()[position - 1]
        return apply(term, array, index)

    return run


def _whole(term: Application, part: Denotation) -> Denotation:
    is_of_subject = isinstance(term.subject, TransferSubject)

    def run(state: Any) -> Any:
        number = state if is_of_subject else part(state)
        if number in SMALL_WHOLES:
            return True
        return not number % ONE if type(number) is int else apply(term, number)

    return run


def _attribute(term: Application, name: str | None, record_part: Denotation) -> Denotation:
    attribute = term.text
    is_of_subject = isinstance(term.subject, TransferSubject)

    def of_name(state: Any) -> Any:
        try:
            return state[name].value.attributes[attribute]
        except NO_VARIABLE:  # or no record, or one without the attribute
            return apply(term, record_part(state))

    def of_any(state: Any) -> Any:
        record = state if is_of_subject else record_part(state)
        if type(record) is Record and attribute in record.attributes:
            return record.attributes[attribute]
        return apply(term, record)

    return of_any if name is None else of_name


def _change_attribute(term: Application, name: str, value_part: Denotation, general: Denotation) -> Denotation:
    attribute = term.text

    def run(state: Any) -> Any:
        try:
            record = state[name].value
        except NO_VARIABLE:
            return general(state)
        if type(record) is not Record or len(record.attributes) >= ELEMENTS_PER_STEP:
            return general(state)
        value = value_part(state)
        if (BODY_OF_CLASS[type(value)] or value.body) is not record.body.attributes.get(attribute):
            return apply(term, record, value)
        attributes = record.attributes.copy()
        attributes[attribute] = value
        return Record(record.body, attributes)

    return run
