"""The strict operations on composites: for each, its rule of bodies, its result, and what can go wrong."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from lingua_core.semantics import body_rules as rules
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, SIMPLE_BODIES, Body
from lingua_core.semantics.composites import MAX_LENGTH, Composite, Record, body_of, equal
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge
from lingua_core.semantics.numbers import ONE, SMALL, TOO_LARGE, product, quotient, show_number
from lingua_core.semantics.sequences import Sequence


class Operation(NamedTuple):
    """`compute` takes the body that `rule` gave, the operands, and the attribute if there is one."""

    meaning: str
    rule: rules.Rule
    compute: Callable[..., Composite]
    errors: str = ""  # those that depend on values, not on bodies


def _in_range(number: int) -> int:
    if -TOO_LARGE < number < TOO_LARGE:
        return number
    raise AbstractError("overflow", "the result has more than 40 digits before its point")


def _divide(_: Body, left: int, right: int) -> int:
    if not right:
        raise AbstractError("division-by-zero", f"{show_number(left)} is divided by zero", culprit=1)
    return _in_range(quotient(left, right))


def _check_length(length: int, noun: str) -> None:
    if length > MAX_LENGTH:
        raise AbstractError("overflow", f"the result is {noun} longer than {MAX_LENGTH:,}")


def _glue(_: Body, left: str, right: str) -> str:
    _check_length(len(left) + len(right), "a word")
    charge(len(left) + len(right) >> 14)
    return left + right


def _append(sequence: Sequence, element: Composite) -> Sequence:
    if sequence.length >= MAX_LENGTH:
        _check_length(sequence.length + 1, "a list or array")
    return sequence.with_element(sequence.length, element)


def _filled(sequence: Sequence, word: str) -> Sequence:
    if not sequence.length:
        raise AbstractError("empty-list", f"`{word}` needs an element, but this list is empty", culprit=0)
    return sequence


def _position(array: Sequence, index: int) -> int:
    position, fraction = divmod(index, ONE)
    if fraction or not 0 < position <= array.length:
        reason = "is not a whole number" if fraction else f"is outside this array's 1…{array.length}"
        raise AbstractError("index-out-of-range", f"index {show_number(index)} {reason}", culprit=1)
    return position - 1


def _all(sequence: Sequence) -> list[Any]:
    charge(sequence.length >> 5)
    return sequence.elements()


def _increasing(_: Body, sequence: Sequence) -> bool:
    numbers, suspects = sequence.elements(), sequence.untested(_increasing)
    charge(len(suspects) >> 2)
    ordered = operator.gt if sequence.body.kind == "list" else operator.lt
    for index in suspects:
        if index and not ordered(numbers[index - 1], numbers[index]):
            return False
        if index + 1 < len(numbers) and not ordered(numbers[index], numbers[index + 1]):
            return False
    sequence.remember(_increasing)
    return True


def _with_attribute(body: Body, record: Record, value: Composite, name: str) -> Record:
    charge(len(record.attributes) >> 3)
    return Record(body, {**record.attributes, name: value})


def _without_attribute(body: Body, record: Record, _: str) -> Record:
    charge(len(record.attributes) >> 3)
    return Record(body, {name: record.attributes[name] for name in body.attributes})


def _ordering(sign: str) -> Operation:
    compare = ORDERINGS[sign]
    return Operation("compares two numbers", rules.ORDERINGS[sign], lambda _, left, right: compare(left, right))


def _body_test(body: Body) -> Operation:
    return Operation(f"says whether the body is `{body.kind}`", rules.body_test, lambda _, x: body_of(x) is body)


def _singleton(kind: str) -> Operation:
    return Operation(f"makes a one-element {kind}", rules.singleton(kind), lambda body, x: Sequence(body, [x]))


ORDERINGS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OVERFLOW, _INDEX, _EMPTY = "overflow", "index-out-of-range", "empty-list"

OPERATIONS: dict[str, Operation] = {
    "+": Operation("adds", rules.ARITHMETIC["+"], lambda _, a, b: _in_range(a + b), _OVERFLOW),
    "-": Operation("subtracts", rules.ARITHMETIC["-"], lambda _, a, b: _in_range(a - b), _OVERFLOW),
    "*": Operation("multiplies", rules.ARITHMETIC["*"], lambda _, a, b: _in_range(product(a, b)), _OVERFLOW),
    "/": Operation("divides, to 20 places", rules.ARITHMETIC["/"], _divide, "division-by-zero overflow"),
    **{sign: _ordering(sign) for sign in ORDERINGS},
    "=": Operation("compares two values of one body", rules.equality, lambda _, a, b: equal(a, b)),
    "<>": Operation("compares two values of one body", rules.equality, lambda _, a, b: not equal(a, b)),
    "glue": Operation("joins two words", rules.GLUE, _glue, _OVERFLOW),
    "not": Operation("negates", rules.uniform("not", BOOLEAN, BOOLEAN), lambda _, truth: not truth),
    "list": _singleton("list"),
    "array": _singleton("array"),
    "push": Operation("puts an element on top of a list", rules.push, lambda _, x, xs: _append(xs, x), _OVERFLOW),
    "top": Operation("gives a list's top element", rules.top, lambda _, xs: _filled(xs, "top").elements()[-1], _EMPTY),
    "pop": Operation(
        "gives a list without its top", rules.pop, lambda _, xs: _filled(xs, "pop").without_last(), _EMPTY
    ),
    "arr": Operation(
        "selects an element, counting from 1",
        rules.element_at,
        lambda _, xs, i: xs.elements()[_position(xs, i)],
        _INDEX,
    ),
    "add-to-arr": Operation("adds a last element", rules.add_element, lambda _, xs, x: _append(xs, x), _OVERFLOW),
    "change-arr": Operation(
        "replaces an element", rules.change_element, lambda _, xs, i, x: xs.with_element(_position(xs, i), x), _INDEX
    ),
    "record": Operation("makes a record", rules.new_record, lambda body, x, name: Record(body, {name: x})),
    "rec": Operation("selects an attribute", rules.attribute_at, lambda _, record, name: record.attributes[name]),
    "add-atr": Operation(
        "adds an attribute", rules.add_attribute, lambda body, x, record, name: _with_attribute(body, record, x, name)
    ),
    "remove-atr": Operation("removes an attribute", rules.remove_attribute, _without_attribute),
    "change-rec": Operation("replaces an attribute's value", rules.change_attribute, _with_attribute),
    "sum": Operation("adds all elements", rules.fold("sum", NUMBER), lambda _, xs: _in_range(sum(_all(xs))), _OVERFLOW),
    "max": Operation(
        "gives the largest element", rules.fold("max", NUMBER), lambda _, xs: max(_all(_filled(xs, "max"))), _EMPTY
    ),
    "increasing": Operation(
        "says whether each element is below the next", rules.fold("increasing", BOOLEAN), _increasing
    ),
    "small-number": Operation(
        "says whether the size is under 10,000",
        rules.uniform("small-number", NUMBER, BOOLEAN),
        lambda _, n: abs(n) < SMALL,
    ),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
