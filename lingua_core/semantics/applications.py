"""The denotation of a strict operation: its operands from left to right, then its rule, then its computation."""

from __future__ import annotations

from typing import Any

from lingua_core.semantics.bodies import Body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.composites import BODY_OF_CLASS, Composite, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import current_meter
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Application
from lingua_core.syntax.tree.terms import attribute_named

_SELECTIONS = frozenset({"arr", "rec", "top", "element"})


def refuse(kind: str, value: Composite, node: Node, user: str) -> None:
    """Raise `kind`-expected at `node`, unless the value is of that kind."""
    try:
        need(kind, body_of(value), 0, user)
    except AbstractError as error:
        error.node = node
        raise


def apply(term: Application, *operands: Composite) -> Composite:
    """What an operation gives for operands that have been evaluated."""
    operation = OPERATIONS[term.kind]
    attribute = attribute_named(term)
    try:
        body = operation.rule(*map(body_of, operands), *attribute)
        return operation.compute(body, *operands, *attribute)
    except AbstractError as error:
        error.node = error.place_in(term)
        raise


def evaluate_all(parts: list[Denotation], state: Any, *earlier: Composite) -> list[Any]:
    """The values of some operands. While one is evaluated, those before it count as memory of the run."""
    values = list(earlier)
    held = current_meter().held
    held.append(values)
    try:
        for part in parts:
            values.append(part(state))
    finally:
        held.pop()
    return values


def denote_application(term: Application, parts: list[Denotation]) -> Denotation:
    """A place nearly always meets the same bodies, so each closure keeps the last answer of the rule."""
    if _may_pile_up(term):
        return lambda state: apply(term, *evaluate_all(parts, state))
    if len(parts) == 1:
        return _unary(term, *parts)
    if len(parts) == 2:
        return _binary(term, *parts)
    return _ternary(term, *parts)


def _may_pile_up(term: Application) -> bool:
    """Whether an operand may make a large value, which then waits while a later one makes more."""
    *earlier, last = term.operands
    if not earlier or not any(operand.children or operand.kind == "call" for operand in (*earlier[1:], last)):
        return False
    return any(map(_may_make_data, earlier))


def _may_make_data(term: Node) -> bool:
    while isinstance(term, Application) and term.kind in _SELECTIONS:
        term = term.subject
    if term.kind in OPERATIONS and OPERATIONS[term.kind].on_numbers is not None:
        return False
    return bool(term.children) or term.kind == "call"


def _unary(term: Application, only: Denotation) -> Denotation:
    operation = OPERATIONS[term.kind]
    compute = operation.compute
    attribute = attribute_named(term)
    known: Body | None = None
    result: Body | None = None

    def run(state: Any) -> Composite:
        nonlocal known, result
        operand = only(state)
        body = BODY_OF_CLASS[type(operand)] or operand.body
        try:
            if body is not known:
                result = operation.rule(body, *attribute)
                known = body
            return compute(result, operand, attribute[0]) if attribute else compute(result, operand)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise

    return run


def _binary(term: Application, left: Denotation, right: Denotation) -> Denotation:
    operation = OPERATIONS[term.kind]
    compute = operation.compute
    attribute = attribute_named(term)
    known: tuple[Body, ...] = ()
    result: Body | None = None

    def run(state: Any) -> Composite:
        nonlocal known, result
        first = left(state)
        second = right(state)
        bodies = (BODY_OF_CLASS[type(first)] or first.body, BODY_OF_CLASS[type(second)] or second.body)
        try:
            if bodies != known:
                result = operation.rule(*bodies, *attribute)
                known = bodies
            return compute(result, first, second, attribute[0]) if attribute else compute(result, first, second)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise

    return run


def _ternary(term: Application, left: Denotation, middle: Denotation, right: Denotation) -> Denotation:
    operation = OPERATIONS[term.kind]
    known: tuple[Body, ...] = ()
    result: Body | None = None

    def run(state: Any) -> Composite:
        nonlocal known, result
        first = left(state)
        second = middle(state)
        third = right(state)
        bodies = (body_of(first), body_of(second), body_of(third))
        try:
            if bodies != known:
                result = operation.rule(*bodies)
                known = bodies
            return operation.compute(result, first, second, third)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise

    return run
