"""What each term means: its value, given those of its variables. Every lemma must be true in this meaning."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from functools import partial
from hashlib import sha256
from typing import Any

from lingua_core.prover.logic.arithmetic import round_to_grid
from lingua_core.prover.logic.formulas import OF_VALUES
from lingua_core.prover.logic.functions import Function
from lingua_core.prover.logic.terms import GRID, LogicTerm, Number, Sort, plain, position
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Layout, Path, Value
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.numbers import show_number

Values = dict[LogicTerm, Any]  # a table is a dict, and what it lacks is blank
Meaning = Callable[[Values], Any]
Parts = dict[Path, Any]
_LONGEST_RANGE = 2_000
_LONGEST_TABLE = 500
_LONGEST_WORD = 5_000
_DEEPEST = 30
_MOST_UNFOLDINGS = 200
_LARGEST = 10**100
_BLANKS = {"truth": False, "whole": 0, "number": 0, "word": ""}


class TooLong(Exception):
    """The value is not worth working out: it or a range is too long, or a call is too deep or needs a run."""


def blank(sort: Sort) -> Any:
    return {} if sort.depth else _BLANKS[sort.base]


def _span(low: int, high: int) -> range:
    if high - low > _LONGEST_RANGE:
        raise TooLong
    return range(low, high + 1)


# A slice has no checks of overflow, so nothing else keeps these three from filling the memory.


def _product(left: Number, right: Number) -> Number:
    if not -_LARGEST < left < _LARGEST or not -_LARGEST < right < _LARGEST:
        raise TooLong
    return plain(left * right)


def _glued(left: str, right: str) -> str:
    if len(left) + len(right) > _LONGEST_WORD:
        raise TooLong
    return left + right


def _changed(table: dict[int, Any], index: int, value: Any) -> dict[int, Any]:
    if len(table) > _LONGEST_TABLE:
        raise TooLong
    return {**table, index: value}


_STRICT: dict[str, Callable[..., Any]] = {
    "product": _product,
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
    "changed": _changed,
    "sum": lambda table, length: plain(sum([table.get(index, 0) for index in _span(1, length)])),
    "length": len,
    "glue": _glued,
    "letter": lambda text, index: text[index - 1] if 0 < index <= len(text) else "",
    "text": lambda value: show_number(int(value * 10**GRID)),
    "precedes": lambda left, right: left < right,
}


class Evaluator:
    """Compiles each term to a function of the variables' values, once."""

    def __init__(self) -> None:
        self._meanings: dict[LogicTerm, Meaning] = {}
        self._results: dict[Hashable, Parts] = {}  # of calls, by the function and its arguments
        self._returned: set[Hashable] = set()  # the calls that a run really made
        self._depth = 0
        self._unfoldings = 0

    def meaning(self, term: LogicTerm) -> Meaning:
        if term not in self._meanings:
            self._meanings[term] = self._compile(term)
        return self._meanings[term]

    def note_result(self, call: LogicTerm, result: Value, values: Values) -> None:
        """Tells it what a call, given as its `returns`, has just given."""
        key = _call_key(call.data, [self.meaning(operand)(values) for operand in call.args])
        self._results[key] = {path: self.meaning(part)(values) for path, part in result.parts.items()}
        self._returned.add(key)

    def _compile(self, term: LogicTerm) -> Meaning:
        parts = [self.meaning(arg) for arg in term.args]
        data = term.data
        missing = blank(term.sort)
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
                condition, yes, no = parts
                return lambda values: yes(values) if condition(values) else no(values)
            case "element":
                return lambda values: parts[0](values).get(parts[1](values), missing)
            case "extreme":
                return _extreme(*parts, sign=data)
            case "all":
                return _for_all(position(data), *parts)
            case "series":
                return lambda values: plain(sum(self._body_values(term, values).values()))
            case "counterexample" | "least-at":
                return lambda values: _position_of(min, self._body_values(data, values))
            case "greatest-at":
                return lambda values: _position_of(max, self._body_values(data, values))
        compute = partial(self._of_values, term) if term.op in OF_VALUES else _STRICT[term.op]
        if len(parts) == 1:
            (only,) = parts
            return lambda values: compute(only(values))
        return lambda values: compute(*[part(values) for part in parts])

    def _body_values(self, binder: LogicTerm, values: Values) -> dict[int, Any]:
        low, high, body = [self.meaning(arg) for arg in binder.args]
        index = position(binder.data)
        inner = dict(values)
        found = {}
        for at in _span(low(values), high(values)):
            inner[index] = at
            found[at] = body(inner)
        return found

    def _of_values(self, term: LogicTerm, *operands: Any) -> Any:
        if term.op == "apply":
            function, path = term.data
            return self._result(function, operands)[path]
        if term.op == "returns":
            if _call_key(term.data, operands) not in self._returned:
                raise TooLong
            return True
        data = _frozen_operands(term.data, operands)
        if term.op == "permutation":
            return Counter(data[0]) == Counter(data[1])
        # A digest stands in for weights that are truly independent.
        return int.from_bytes(sha256(ascii(data).encode()).digest())

    def _result(self, function: Function, operands: Sequence[Any]) -> Parts:
        key = _call_key(function, operands)
        if key not in self._results:
            self._unfoldings = self._unfoldings + 1 if self._depth else 0
            if function.value is None or self._depth > _DEEPEST or self._unfoldings > _MOST_UNFOLDINGS:
                raise TooLong
            inner = dict(zip(function.variables, operands, strict=True))
            self._depth += 1
            try:
                if not self.meaning(function.descends)(inner):
                    raise TooLong
                result = {path: self.meaning(part)(inner) for path, part in function.value.parts.items()}
            finally:
                self._depth -= 1
            if any(isinstance(part, int | Fraction) and not -_LARGEST < part < _LARGEST for part in result.values()):
                raise TooLong
            self._results[key] = result
        return self._results[key]


def _call_key(function: Function, operands: Sequence[Any]) -> Hashable:
    return function, _frozen_operands(function.layout, operands)


def _frozen_operands(layout: Layout, operands: Sequence[Any]) -> tuple[Any, ...]:
    return tuple([_frozen(body, parts) for body, parts in zip(layout.bodies, layout.split(operands), strict=True)])


def _frozen(body: Body, parts: Parts) -> Any:
    """A value as nested tuples, without what its tables hold past their ends."""

    def under(step: str) -> Parts:
        return {path[1:]: part for path, part in parts.items() if path[0] == step}

    if body.kind == "record":
        return tuple([_frozen(inner, under(name)) for name, inner in body.attributes.items()])
    if body.kind not in ("list", "array"):
        return parts.get((), _BLANKS["truth" if body.kind == "boolean" else body.kind])
    tables = under(ELEMENTS)
    members = []
    for index in _span(1, parts.get((LENGTH,), 0)):
        members.append(_frozen(body.element, {path: table[index] for path, table in tables.items() if index in table}))
    return tuple(members)


def _position_of(best: Callable[..., int], found: dict[int, Any]) -> int:
    return best(found, key=found.__getitem__, default=0)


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


def _for_all(index: LogicTerm, low: Meaning, high: Meaning, body: Meaning) -> Meaning:
    def holds(values: Values) -> bool:
        span = _span(low(values), high(values))
        outer = values.get(index)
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
