"""What each term means: its value, given those of its variables. Every lemma must be true in this meaning."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from lingua_core.prover.logic.arithmetic import round_to_grid
from lingua_core.prover.logic.terms import GRID, Sort, Term, plain, position
from lingua_core.semantics.numbers import show_number

Values = dict[Term, Any]  # a table is a dict, and what it lacks is blank
Meaning = Callable[[Values], Any]
_LONGEST_RANGE = 2_000
_BLANKS = {"truth": False, "whole": 0, "number": 0, "word": ""}


class TooLong(Exception):
    """A quantifier or a sum ranges over more positions than are worth visiting."""


def blank(sort: Sort) -> Any:
    return {} if sort.depth else _BLANKS[sort.base]


def _span(low: int, high: int) -> range:
    if high - low > _LONGEST_RANGE:
        raise TooLong
    return range(low, high + 1)


_STRICT: dict[str, Callable[..., Any]] = {
    "product": lambda left, right: plain(left * right),
    "ratio": lambda left, right: plain(Fraction(left) / right) if right else 0,
    "rounded": round_to_grid,
    "floor": math.floor,
    "whole": lambda value: value.denominator == 1,
    "div": lambda left, right: left // right if right else 0,
    "mod": lambda left, right: plain(left % right) if right else 0,
    "<=0": lambda value: value <= 0,
    "=0": lambda value: value == 0,
    "not": lambda value: not value,
    "same": lambda left, right: left == right,
    "changed": lambda table, index, value: {**table, index: value},
    "sum": lambda table, length: plain(sum([table.get(index, 0) for index in _span(1, length)])),
    "length": len,
    "glue": lambda left, right: left + right,
    "letter": lambda text, index: text[index - 1] if 0 < index <= len(text) else "",
    "text": lambda value: show_number(int(value * 10**GRID)),
    "precedes": lambda left, right: left < right,
}


class Evaluator:
    """Compiles each term once."""

    def __init__(self) -> None:
        self._meanings: dict[Term, Meaning] = {}

    def meaning(self, term: Term) -> Meaning:
        found = self._meanings.get(term)
        if found is None:
            found = self._meanings[term] = _compile(term, [self.meaning(arg) for arg in term.args])
        return found


def _compile(term: Term, parts: list[Meaning]) -> Meaning:
    data, missing = term.data, blank(term.sort)
    match term.op:
        case "constant":
            return lambda _: data
        case "variable" | "position":
            return lambda values: values.get(term, missing)
        case "linear":
            return _linear(data[0], list(zip(parts, data[1:], strict=True)))
        case "and" | "or":
            return _junction(parts, any_will_do=term.op == "or")
        case "if":
            return lambda values: parts[1 if parts[0](values) else 2](values)
        case "element":
            return lambda values: parts[0](values).get(parts[1](values), missing)
        case "extreme":
            return _extreme(*parts, sign=data)
        case "all":
            return _for_all(position(data), *parts)
    compute = _STRICT[term.op]
    if len(parts) == 1:
        (only,) = parts
        return lambda values: compute(only(values))
    return lambda values: compute(*[part(values) for part in parts])


def _linear(constant: Any, summands: list[tuple[Meaning, Any]]) -> Meaning:
    def add(values: Values) -> Any:
        result = constant
        for part, factor in summands:
            result += factor * part(values)
        return result if type(result) is int else plain(result)

    return add


def _junction(parts: list[Meaning], *, any_will_do: bool) -> Meaning:
    def decide(values: Values) -> bool:
        for part in parts:
            if bool(part(values)) is any_will_do:
                break
        else:
            return not any_will_do
        return any_will_do

    return decide


def _extreme(table: Meaning, length: Meaning, *, sign: int) -> Meaning:
    def find(values: Values) -> Any:
        elements = table(values)
        return max(_span(1, length(values)), key=lambda index: sign * elements.get(index, 0), default=1)

    return find


def _for_all(index: Term, low: Meaning, high: Meaning, body: Meaning) -> Meaning:
    def holds(values: Values) -> bool:
        span, outer = _span(low(values), high(values)), values.get(index)
        try:
            for at in span:
                values[index] = at
                if not body(values):
                    return False
            return True
        finally:
            values[index] = outer
            if outer is None:
                del values[index]

    return holds
