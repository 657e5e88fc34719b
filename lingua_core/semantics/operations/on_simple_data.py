"""The operations on numbers, words and truth values, and those that take any body."""

from __future__ import annotations

import operator
from collections.abc import Callable

from lingua_core.semantics import body_rules as rules
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, SIMPLE_BODIES, WORD, Body, in_paper_notation
from lingua_core.semantics.composites import MAX_LENGTH, Composite, body_of, equal
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.memory import word_size
from lingua_core.semantics.meter import LETTERS_PER_STEP, charge
from lingua_core.semantics.notation import ADDITION, raises
from lingua_core.semantics.numbers import ONE, SMALL, product, quotient, show_number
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

_TWO_NUMBERS = raises("bod-i ≠ ('number')", "number-expected", each=FOR_BOTH)
_TWO_WORDS = raises("bod-i ≠ ('word')", "word-expected", each=FOR_BOTH)
_BY_ZERO = raises("dat-2 = 0", "division-by-zero")
_BEYOND_THE_GRAMMAR = "A ruling: the paper's grammar (§5.1.1) lacks this operator"


def _arithmetic(sign: str, meaning: str, source: str, datum: str, calculate: Callable[[int, int], int]) -> Operation:
    return Operation(
        meaning,
        source,
        rules.uniform(sign, NUMBER, NUMBER),
        lambda _, left, right: in_range(calculate(left, right)),
        f"({datum}, ('number'))",
        (_TWO_NUMBERS,),
        (overflows(datum),),
        calculate,
    )


def _division(sign: str, meaning: str, source: str, datum: str, divide: Callable[[int, int], int]) -> Operation:
    def compute(_: Body, dividend: int, divisor: int) -> int:
        if not divisor:
            raise AbstractError("division-by-zero", f"{show_number(dividend)} is divided by zero", culprit=1)
        return in_range(divide(dividend, divisor))

    entry = _arithmetic(sign, meaning, source, datum, divide)
    return entry._replace(compute=compute, value_guards=(_BY_ZERO, *entry.value_guards))


def _comparison(sign: str, relation: str, source: str, compare: Callable[[int, int], bool]) -> Operation:
    symbol = sign.replace("<=", "≤").replace(">=", "≥")
    return Operation(
        f"says whether the left number is {relation}",
        source,
        rules.uniform(sign, NUMBER, BOOLEAN),
        lambda _, left, right: compare(left, right),
        f"(dat-1 {symbol} dat-2, ('Boolean'))",
        (_TWO_NUMBERS,),
        on_numbers=compare,
    )


def _of_a_number(
    name: str, meaning: str, source: str, datum: str, body: Body, compute: Callable[[Body, int], Composite]
) -> Operation:
    result = f"({datum}, {in_paper_notation(body)})"
    return Operation(meaning, source, rules.uniform(name, NUMBER, body), compute, result, (needs_number(1),))


ON_NUMBERS = {
    "+": _arithmetic("+", "adds two numbers", OF_DATA, "dat-1 + dat-2", operator.add),
    "-": _arithmetic("-", "subtracts one number from another", _BEYOND_THE_GRAMMAR, "dat-1 - dat-2", operator.sub),
    "*": _arithmetic("*", "multiplies, rounding to 20 places", _BEYOND_THE_GRAMMAR, "round.(dat-1 × dat-2)", product),
    "/": _division(
        "/", "divides, rounding to 20 places", "§3.4; the rounding is a ruling", "round.(dat-1 / dat-2)", quotient
    ),
    "div": _division(
        "div",
        "divides, rounding down to a whole number",
        ADDITION,
        "floor.(dat-1 / dat-2)",
        lambda dividend, divisor: dividend // divisor * ONE,
    ),
    "mod": _division(
        "mod",
        "gives the remainder of `div`, which has the sign of the divisor",
        ADDITION,
        "dat-1 - dat-2 × floor.(dat-1 / dat-2)",
        operator.mod,
    )._replace(value_guards=(_BY_ZERO,)),  # it is smaller than the divisor, so it cannot overflow
    "abs": _of_a_number("abs", "gives a number without its sign", ADDITION, "|dat-1|", NUMBER, lambda _, x: abs(x)),
    "floor": _of_a_number(
        "floor", "rounds down to a whole number", ADDITION, "floor.dat-1", NUMBER, lambda _, x: in_range(x - x % ONE)
    )._replace(value_guards=(overflows("floor.dat-1"),)),
    "<": _comparison("<", "smaller", OF_DATA, operator.lt),
    "<=": _comparison("<=", "smaller or equal", _BEYOND_THE_GRAMMAR, operator.le),
    ">": _comparison(">", "larger", _BEYOND_THE_GRAMMAR, operator.gt),
    ">=": _comparison(">=", "larger or equal", _BEYOND_THE_GRAMMAR, operator.ge),
    "whole": _of_a_number(
        "whole",
        "says whether a number has no fraction",
        ADDITION,
        "floor.dat-1 = dat-1",
        BOOLEAN,
        lambda _, x: not x % ONE,
    ),
    "small-number": _of_a_number(
        "small-number",
        "says whether a number's size is under 10,000",
        OF_TRANSFERS,
        "|dat-1| < 10000",
        BOOLEAN,
        lambda _, x: abs(x) < SMALL,
    ),
    "text": _of_a_number(
        "text", "writes a number as a word", ADDITION, "digits.dat-1", WORD, lambda _, x: show_number(x)
    ),
}


def _glue(_: Body, left: str, right: str) -> str:
    length = len(left) + len(right)
    if length > MAX_LENGTH:
        raise too_long("a word")
    word = left + right
    charge(length // LETTERS_PER_STEP, word_size(word))
    return word


def _precedes(_: Body, first: str, second: str) -> bool:
    charge(min(len(first), len(second)) // LETTERS_PER_STEP)
    return first < second


ON_WORDS = {
    "glue": Operation(
        "joins two words",
        OF_DATA,
        rules.uniform("glue", WORD, WORD),
        _glue,
        "(dat-1 © dat-2, ('word'))",
        (_TWO_WORDS,),
        (overflows("dat-1 © dat-2"),),
    ),
    "precedes": Operation(
        "says whether the first word comes before the second, by code points",
        ADDITION,
        rules.uniform("precedes", WORD, BOOLEAN),
        _precedes,
        "(dat-1 before dat-2, ('Boolean'))",
        (_TWO_WORDS,),
    ),
    "letter": Operation(
        "gives one character of a word, counting from 1",
        ADDITION,
        rules.letter,
        lambda _, word, index: word[position_of(index, len(word), "word")],
        "(dat-1.dat-2, ('word'))",
        (raises("bod-1 ≠ ('word')", "word-expected"), needs_number(2)),
        (INDEX_OUT_OF_RANGE,),
    ),
}


def _body_test(body: Body) -> Operation:
    return Operation(
        f"says whether the body is `{body.kind}`",
        "§3.5; the clause is a ruling",
        rules.body_test,
        lambda _, x: body_of(x) is body,
        f"(bod-1 = {in_paper_notation(body)}, ('Boolean'))",
    )


_UNLIKE = raises("bod-1 ≠ bod-2", "body-mismatch")

ON_ANY_BODY = {
    "not": Operation(
        "turns `true` into `false`, and `false` into `true`",
        "§2.6",
        rules.uniform("not", BOOLEAN, BOOLEAN),
        lambda _, truth: not truth,
        "(not dat-1, ('Boolean'))",
        (raises("bod-1 ≠ ('Boolean')", "boolean-expected"),),
    ),
    "=": Operation(
        "says whether two values of one body are equal",
        f"{OF_TRANSFERS}, as is its use in a data expression",
        rules.equality,
        lambda _, left, right: equal(left, right),
        "(dat-1 = dat-2, ('Boolean'))",
        (_UNLIKE,),
        on_numbers=operator.eq,
    ),
    "<>": Operation(
        "says whether two values of one body differ",
        _BEYOND_THE_GRAMMAR,
        rules.equality,
        lambda _, left, right: not equal(left, right),
        "(dat-1 ≠ dat-2, ('Boolean'))",
        (_UNLIKE,),
        on_numbers=operator.ne,
    ),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
