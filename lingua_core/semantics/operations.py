"""The strict operations on composites: one entry each, from which hover, completion and the manual are made.

`syntax/tree/forms.py` says how each is written. The checker and the prover add their own view of each.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from lingua_core.semantics import body_rules as rules
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, SIMPLE_BODIES, WORD, Body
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
    body_errors: tuple[str, ...] = ()  # those that `rule` can raise
    value_errors: tuple[str, ...] = ()  # those that `compute` can raise


def _in_range(number: int) -> int:
    if -TOO_LARGE < number < TOO_LARGE:
        return number
    raise AbstractError("overflow", "the result has more than 40 digits before its point")


def _divisor(dividend: int, divisor: int) -> int:
    if not divisor:
        raise AbstractError("division-by-zero", f"{show_number(dividend)} is divided by zero", culprit=1)
    return divisor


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


def _position(index: int, length: int, noun: str = "array") -> int:
    position, fraction = divmod(index, ONE)
    if fraction or not 0 < position <= length:
        outside = f"is outside this {noun}'s 1…{length}" if length else f"is outside this empty {noun}"
        reason = "is not a whole number" if fraction else outside
        raise AbstractError("index-out-of-range", f"index {show_number(index)} {reason}", culprit=1)
    return position - 1


def _precedes(_: Body, first: str, second: str) -> bool:
    charge(min(len(first), len(second)) >> 14)
    return first < second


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


def _body_test(body: Body) -> Operation:
    return Operation(f"says whether the body is `{body.kind}`", rules.body_test, lambda _, x: body_of(x) is body)


def _singleton(kind: str) -> Operation:
    return Operation(f"makes a one-element {kind}", rules.singleton(kind), lambda body, x: Sequence(body, [x]))


def _uniform(
    name: str, operand: Body, result: Body, meaning: str, compute: Callable[..., Composite], *errors: str
) -> dict[str, Operation]:
    """An operation whose operands all have one simple body."""
    rule = rules.uniform(name, operand, result)
    return {name: Operation(meaning, rule, compute, (f"{operand.kind}-expected",), errors)}


_OVERFLOW, _INDEX, _EMPTY, _ZERO = "overflow", "index-out-of-range", "empty-list", "division-by-zero"
_A_NUMBER, _A_LIST, _AN_ARRAY = "number-expected", "list-expected", "array-expected"
_MISMATCH = "body-mismatch"
_AN_ATTRIBUTE = ("record-expected", "unknown-attribute")

_ON_SIMPLE_BODIES = {
    **_uniform("+", NUMBER, NUMBER, "adds two numbers", lambda _, a, b: _in_range(a + b), _OVERFLOW),
    **_uniform("-", NUMBER, NUMBER, "subtracts one number from another", lambda _, a, b: _in_range(a - b), _OVERFLOW),
    **_uniform(
        "*", NUMBER, NUMBER, "multiplies, rounding to 20 places", lambda _, a, b: _in_range(product(a, b)), _OVERFLOW
    ),
    **_uniform(
        "/",
        NUMBER,
        NUMBER,
        "divides, rounding to 20 places",
        lambda _, a, b: _in_range(quotient(a, _divisor(a, b))),
        _ZERO,
        _OVERFLOW,
    ),
    **_uniform(
        "div",
        NUMBER,
        NUMBER,
        "divides, rounding down to a whole number",
        lambda _, a, b: _in_range(a // _divisor(a, b) * ONE),
        _ZERO,
        _OVERFLOW,
    ),
    **_uniform(
        "mod",
        NUMBER,
        NUMBER,
        "gives the remainder of `div`, which has the sign of the divisor",
        lambda _, a, b: a % _divisor(a, b),
        _ZERO,
    ),
    **_uniform("abs", NUMBER, NUMBER, "gives a number without its sign", lambda _, x: abs(x)),
    **_uniform(
        "floor", NUMBER, NUMBER, "rounds down to a whole number", lambda _, x: _in_range(x - x % ONE), _OVERFLOW
    ),
    **_uniform("<", NUMBER, BOOLEAN, "says whether the left number is smaller", lambda _, a, b: a < b),
    **_uniform("<=", NUMBER, BOOLEAN, "says whether the left number is smaller or equal", lambda _, a, b: a <= b),
    **_uniform(">", NUMBER, BOOLEAN, "says whether the left number is larger", lambda _, a, b: a > b),
    **_uniform(">=", NUMBER, BOOLEAN, "says whether the left number is larger or equal", lambda _, a, b: a >= b),
    **_uniform("whole", NUMBER, BOOLEAN, "says whether a number has no fraction", lambda _, x: not x % ONE),
    **_uniform(
        "small-number", NUMBER, BOOLEAN, "says whether a number's size is under 10,000", lambda _, x: abs(x) < SMALL
    ),
    **_uniform("text", NUMBER, WORD, "writes a number as a word", lambda _, x: show_number(x)),
    **_uniform("glue", WORD, WORD, "joins two words", _glue, _OVERFLOW),
    **_uniform(
        "precedes", WORD, BOOLEAN, "says whether the first word comes before the second, by code points", _precedes
    ),
    **_uniform(
        "not", BOOLEAN, BOOLEAN, "turns `true` into `false`, and `false` into `true`", lambda _, truth: not truth
    ),
    "letter": Operation(
        "gives one character of a word, counting from 1",
        rules.letter,
        lambda _, word, i: word[_position(i, len(word), "word")],
        ("word-expected", _A_NUMBER),
        (_INDEX,),
    ),
}
_ON_SEQUENCES = {
    "list": _singleton("list"),
    "array": _singleton("array"),
    "push": Operation(
        "puts an element on top of a list",
        rules.push,
        lambda _, x, xs: _append(xs, x),
        (_A_LIST, _MISMATCH),
        (_OVERFLOW,),
    ),
    "top": Operation(
        "gives a list's top element", rules.top, lambda _, xs: _filled(xs, "top").elements()[-1], (_A_LIST,), (_EMPTY,)
    ),
    "pop": Operation(
        "gives a list without its top",
        rules.pop,
        lambda _, xs: _filled(xs, "pop").without_last(),
        (_A_LIST,),
        (_EMPTY,),
    ),
    "arr": Operation(
        "selects an element of an array, counting from 1",
        rules.element_at,
        lambda _, xs, i: xs.elements()[_position(i, xs.length)],
        (_AN_ARRAY, _A_NUMBER),
        (_INDEX,),
    ),
    "add-to-arr": Operation(
        "gives an array with one more element at its end",
        rules.add_element,
        lambda _, xs, x: _append(xs, x),
        (_AN_ARRAY, _MISMATCH),
        (_OVERFLOW,),
    ),
    "change-arr": Operation(
        "gives an array with one element replaced",
        rules.change_element,
        lambda _, xs, i, x: xs.with_element(_position(i, xs.length), x),
        (_AN_ARRAY, _A_NUMBER, _MISMATCH),
        (_INDEX,),
    ),
    "length": Operation(
        "counts the elements of a list or an array, or the characters of a word",
        rules.length,
        lambda _, xs: (len(xs) if type(xs) is str else xs.length) * ONE,
        (_A_LIST,),
    ),
    "sum": Operation(
        "adds all the numbers of a list or an array",
        rules.fold("sum", NUMBER),
        lambda _, xs: _in_range(sum(_all(xs))),
        (_A_LIST, _A_NUMBER),
        (_OVERFLOW,),
    ),
    "max": Operation(
        "gives the largest number of a list or an array",
        rules.fold("max", NUMBER),
        lambda _, xs: max(_all(_filled(xs, "max"))),
        (_A_LIST, _A_NUMBER),
        (_EMPTY,),
    ),
    "increasing": Operation(
        "says whether each number of a list or an array is below the next",
        rules.fold("increasing", BOOLEAN),
        _increasing,
        (_A_LIST, _A_NUMBER),
    ),
}
_ON_RECORDS = {
    "record": Operation("makes a record", rules.new_record, lambda body, x, name: Record(body, {name: x})),
    "rec": Operation(
        "selects an attribute of a record",
        rules.attribute_at,
        lambda _, record, name: record.attributes[name],
        _AN_ATTRIBUTE,
    ),
    "add-atr": Operation(
        "gives a record with one more attribute",
        rules.add_attribute,
        lambda body, x, record, name: _with_attribute(body, record, x, name),
        ("record-expected", "attribute-not-free"),
    ),
    "remove-atr": Operation(
        "gives a record without an attribute", rules.remove_attribute, _without_attribute, _AN_ATTRIBUTE
    ),
    "change-rec": Operation(
        "gives a record with the value of an attribute replaced",
        rules.change_attribute,
        _with_attribute,
        (*_AN_ATTRIBUTE, _MISMATCH),
    ),
}
_ON_ANY_BODY = {
    "=": Operation(
        "says whether two values of one body are equal", rules.equality, lambda _, a, b: equal(a, b), (_MISMATCH,)
    ),
    "<>": Operation(
        "says whether two values of one body differ", rules.equality, lambda _, a, b: not equal(a, b), (_MISMATCH,)
    ),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
OPERATIONS: dict[str, Operation] = _ON_SIMPLE_BODIES | _ON_SEQUENCES | _ON_RECORDS | _ON_ANY_BODY
