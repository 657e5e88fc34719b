"""The operations on lists and arrays. In their clauses, element 1 of a list is its top."""

from __future__ import annotations

import operator
from collections import Counter
from typing import Any

from lingua_core.semantics import body_rules as rules
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, Body
from lingua_core.semantics.composites import MAX_LENGTH, Composite, Record
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import ELEMENTS_PER_STEP, charge
from lingua_core.semantics.notation import ADDITION, raises
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.operations.entry import (
    FOR_BOTH,
    INDEX_OUT_OF_RANGE,
    OF_DATA,
    OF_TRANSFERS,
    Operation,
    in_range,
    needs_number,
    overflows,
    position_of,
    too_long,
)
from lingua_core.semantics.sequences import Sequence

_A_LIST = raises("sort.com-1 ≠ 'L'", "list-expected")
_AN_ARRAY = raises("sort.com-1 ≠ 'A'", "array-expected")
_A_SEQUENCE = raises("not sort.com-1 : {'L', 'A'}", "list-expected")
_OF_NUMBERS = raises("inner.bod-1 ≠ ('number')", "number-expected")
_EMPTY = raises("dat-1 = ()", "empty-list")
_OF_A_FOLD = f"{OF_TRANSFERS}, and in a data expression an addition"


def _singleton(kind: str) -> Operation:
    return Operation(
        f"makes a one-element {kind}",
        OF_DATA,
        rules.singleton(kind),
        lambda body, element: Sequence(body, [element]),
        f"((dat-1), ('{kind[0].upper()}', bod-1))",
    )


def _append(_: Body, sequence: Sequence, element: Composite) -> Sequence:
    if sequence.length >= MAX_LENGTH:
        raise too_long("a list or array")
    return sequence.with_element(sequence.length, element)


def _filled(sequence: Sequence, word: str) -> Sequence:
    if not sequence.length:
        raise AbstractError("empty-list", f"`{word}` needs an element, but this list is empty", culprit=0)
    return sequence


def _element(_: Body, sequence: Sequence, index: int) -> Any:
    kind = sequence.body.kind
    position = position_of(index, sequence.length, kind)
    return sequence.elements()[-1 - position if kind == "list" else position]


def _all(sequence: Sequence) -> list[Any]:
    charge(sequence.length // 32)
    return sequence.elements()


def _increasing(_: Body, sequence: Sequence) -> bool:
    numbers = sequence.elements()
    suspects = sequence.untested(_increasing)
    charge(len(suspects) // 4)
    ordered = operator.gt if sequence.body.kind == "list" else operator.lt
    for index in suspects:
        if index and not ordered(numbers[index - 1], numbers[index]):
            return False
        if index + 1 < len(numbers) and not ordered(numbers[index], numbers[index + 1]):
            return False
    sequence.remember(_increasing)
    return True


class _Keys:
    """Gives equal composites of one body equal keys, which can be hashed. A shared part is read once."""

    def __init__(self) -> None:
        self._by_identity: dict[int, int] = {}
        self._by_contents: dict[tuple[object, ...], int] = {}

    def of_elements(self, sequence: Sequence) -> list[object]:
        charge(1 + sequence.length // ELEMENTS_PER_STEP)
        return [self._of(element) for element in sequence.elements().copy()]

    def _of(self, composite: Composite) -> object:
        if not isinstance(composite, Sequence | Record):
            return composite
        if id(composite) not in self._by_identity:
            if isinstance(composite, Sequence):
                contents = self.of_elements(composite)
            else:
                charge(1 + len(composite.attributes) // ELEMENTS_PER_STEP)
                contents = [self._of(composite.attributes[name]) for name in composite.body.shape.attributes]
            self._by_identity[id(composite)] = self._by_contents.setdefault(tuple(contents), len(self._by_contents))
        return self._by_identity[id(composite)]


def _permutation(_: Body, one: Sequence, other: Sequence) -> bool:
    if one.length != other.length:
        return False
    keys = _Keys()
    return Counter(keys.of_elements(one)) == Counter(keys.of_elements(other))


ON_SEQUENCES = {
    "list": _singleton("list"),
    "array": _singleton("array"),
    "push": Operation(
        "puts an element on top of a list",
        OF_DATA,
        rules.push,
        lambda body, element, stack: _append(body, stack, element),
        "((dat-1) © dat-2, bod-2)",
        (raises("sort.com-2 ≠ 'L'", "list-expected"), raises("bod-1 ≠ inner.bod-2", "body-mismatch")),
        (overflows("(dat-1) © dat-2"),),
    ),
    "top": Operation(
        "gives a list's top element",
        OF_DATA,
        rules.top,
        lambda _, stack: _filled(stack, "top").elements()[-1],
        "(dat-1.1, inner.bod-1)",
        (_A_LIST,),
        (_EMPTY,),
    ),
    "pop": Operation(
        "gives a list without its top",
        OF_DATA,
        rules.pop,
        lambda _, stack: _filled(stack, "pop").without_last(),
        "(rest.dat-1, bod-1)",
        (_A_LIST,),
        (_EMPTY,),
    ),
    "arr": Operation(
        "selects an element of an array, counting from 1",
        OF_DATA,
        rules.element_at,
        lambda _, xs, index: xs.elements()[position_of(index, xs.length)],
        "(dat-1.dat-2, inner.bod-1)",
        (_AN_ARRAY, needs_number(2)),
        (INDEX_OUT_OF_RANGE,),
    ),
    "add-to-arr": Operation(
        "gives an array with one more element at its end",
        OF_DATA,
        rules.add_element,
        _append,
        "(dat-1 © (dat-2), bod-1)",
        (_AN_ARRAY, raises("bod-2 ≠ inner.bod-1", "body-mismatch")),
        (overflows("dat-1 © (dat-2)"),),
    ),
    "change-arr": Operation(
        "gives an array with one element replaced",
        OF_DATA,
        rules.change_element,
        lambda _, xs, index, element: xs.with_element(position_of(index, xs.length), element),
        "(dat-1[dat-2/dat-3], bod-1)",
        (_AN_ARRAY, needs_number(2), raises("bod-3 ≠ inner.bod-1", "body-mismatch")),
        (INDEX_OUT_OF_RANGE,),
    ),
    "length": Operation(
        "counts the elements of a list or an array, or the characters of a word",
        ADDITION,
        rules.length,
        lambda _, xs: (len(xs) if type(xs) is str else xs.length) * ONE,
        "(length.dat-1, ('number'))",
        (raises("not sort.com-1 : {'L', 'A', 'word'}", "list-expected"),),
    ),
    "element": Operation(
        "selects an element of an array, or of a list from its top, counting from 1",
        ADDITION,
        rules.element_of,
        _element,
        "(dat-1.dat-2, inner.bod-1)",
        (_A_SEQUENCE, needs_number(2)),
        (INDEX_OUT_OF_RANGE,),
    ),
    "permutation": Operation(
        "says whether two lists or arrays hold the same elements, each as often",
        ADDITION,
        rules.permutation,
        _permutation,
        "(bag.dat-1 = bag.dat-2, ('Boolean'))",
        (
            raises("not sort.com-i : {'L', 'A'}", "list-expected", each=FOR_BOTH),
            raises("inner.bod-1 ≠ inner.bod-2", "body-mismatch"),
        ),
    ),
    "sum": Operation(
        "adds all the numbers of a list or an array",
        _OF_A_FOLD,
        rules.fold("sum", NUMBER),
        lambda _, xs: in_range(sum(_all(xs))),
        "(total.dat-1, ('number'))",
        (_A_SEQUENCE, _OF_NUMBERS),
        (overflows("total.dat-1"),),
    ),
    "max": Operation(
        "gives the largest number of a list or an array",
        _OF_A_FOLD,
        rules.fold("max", NUMBER),
        lambda _, xs: max(_all(_filled(xs, "max"))),
        "(largest.dat-1, ('number'))",
        (_A_SEQUENCE, _OF_NUMBERS),
        (_EMPTY,),
    ),
    "increasing": Operation(
        "says whether each number of a list or an array is below the next",
        _OF_A_FOLD,
        rules.fold("increasing", BOOLEAN),
        _increasing,
        "((∀ i = 2;length.dat-1) dat-1.(i-1) < dat-1.i, ('Boolean'))",
        (_A_SEQUENCE, _OF_NUMBERS),
    ),
}
