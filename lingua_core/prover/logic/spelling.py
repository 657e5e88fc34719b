"""Terms as conditions of Lingua, in the names that are visible at some line."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from itertools import count
from math import lcm
from typing import NamedTuple

from lingua_core.prover.logic.arithmetic import minus, parts_of, scaled, shifted
from lingua_core.prover.logic.formulas import (
    negation,
    reads_along,
    recounted,
)
from lingua_core.prover.logic.functions import Function
from lingua_core.prover.logic.names import NamedPart, Names
from lingua_core.prover.logic.sums import as_series
from lingua_core.prover.logic.terms import (
    GRID,
    ONE,
    WORD,
    ZERO,
    LogicTerm,
    Number,
    magnitude,
    places_of,
    position,
    subterms,
)
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Value
from lingua_core.semantics.numbers import show_number
from lingua_core.syntax.tree.forms import OLD

_IMPLIES, _OR, _AND, _NOT, _COMPARISON, _GLUE, _SUM, _PRODUCT, _ATOM = range(9)
_BUILT_INS = ("floor", "whole", "div", "mod", "length", "letter", "text", "precedes")
_COMPARISONS = ("<=0", "=0", "same")
_OPPOSITES = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "=": "<>"}
_LARGEST = 2_000


def spell(term: LogicTerm, names: Names) -> str | None:
    """A text that means the term wherever it is `well_defined`; or None, if these names cannot say it."""
    try:
        return _Speller(names).text(term) if term.size <= _LARGEST else None
    except _Unspeakable:
        return None


class _Unspeakable(Exception):
    """Lingua has no way to say it with these names."""


class _Spelt(NamedTuple):
    text: str
    precedence: int = _ATOM


class _Speller:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._parts = names.parts

    def text(self, term: LogicTerm, precedence: int = _IMPLIES) -> str:
        spelt = self._spelt(term)
        return f"({spelt.text})" if spelt.precedence < precedence else spelt.text

    def _spelt(self, term: LogicTerm) -> _Spelt:
        args = term.args
        if term.sort.depth:
            raise _Unspeakable
        if term in self._parts or term.op in ("variable", "apply") or _is_plain_read(term):
            return _Spelt(self._selected(self._names.selection(term)))
        match term.op:
            case "constant":
                return _constant(term)
            case "position":
                return _Spelt(self._position(term.data))
            case "linear" if term.places <= GRID:
                return self._sum(*parts_of(term))
            case "<=0" | "=0" | "same":
                return self._comparison(term, negated=False)
            case "not":
                return self._negation(args[0])
            case "and":
                return _Spelt(" and ".join([self.text(arg, _NOT) for arg in args]), _AND)
            case "or":
                return self._disjunction(term)
            case "product" if term.places <= GRID:
                return self._product(term)
            case "rounded":
                return self._product(args[0])
            case "glue":
                return _Spelt(f"{self.text(args[0], _GLUE)} glue {self.text(args[1], _SUM)}", _GLUE)
            case "if":
                return self._choice(term)
            case "all":
                return self._range("for-all", term, args[2])
            case "series":
                return self._series(term)
            case "sum":
                return self._spelt(as_series(term))
            case "element":
                return self._maximum(term)
            case "permutation":
                return self._built_in("permutation", *[self._whole(each) for each in term.data.values(args)])
            case "floor" | "whole" if args[0].op == "linear" and _denominator(args[0]) > 1:
                return self._fraction(term)
            case op if op in _BUILT_INS:
                return self._built_in(op, *[self.text(arg) for arg in args])
        raise _Unspeakable

    def _built_in(self, name: str, *operands: str) -> _Spelt:
        if name in self._names.routines:
            raise _Unspeakable
        return _Spelt(f"{name}({', '.join(operands)})")

    def _position(self, level: int) -> str:
        taken = {text.removeprefix(f"{OLD}(").removesuffix(")") for text in self._names.values}
        taken.update(self._names.routines)
        free = []
        for suffix in count():
            free += [name for letter in "kjmpq" if (name := f"{letter}{suffix or ''}") not in taken]
            if level < len(free):
                break
        return free[level]

    def _selected(self, selection: NamedPart | None) -> str:
        if selection is None:
            raise _Unspeakable
        root = selection.root
        text = root if isinstance(root, str) else self._call(root.data[0], root.args)
        for outer, name, index in selection.steps:
            if index is not None:
                text = self._member(text, outer, index)
            elif name == LENGTH:
                text = self._built_in("length", text).text
            else:
                text = f"{text}.({name})"
        return text

    def _member(self, text: str, sequence: Value, index: LogicTerm) -> str:
        if sequence.body.kind == "array":
            return f"{text}.[{self.text(index)}]"
        if index is sequence.length:
            return f"top({text})"
        return self._built_in("element", text, self.text(_from_top(sequence.length, index))).text

    def _whole(self, value: Value) -> str:
        if () in value.parts:
            return self.text(value.term)
        for text, named in self._names.values.items():
            if named.parts == value.parts and named.body.shape is value.body.shape:
                return text
        table = value.parts.get((ELEMENTS,))
        if value.body.kind == "array" and table is not None and table.op == "changed":
            earlier, index, new = table.args
            array = self._whole(Value(value.body, value.parts | {(ELEMENTS,): earlier}))
            return f"change-arr {array} at {self.text(index)} by {self.text(new)} ee"
        for path, part in value.parts.items():
            found = self._names.selection(part, beyond=len(path))
            if found and found.value.parts == value.parts and found.value.body.shape is value.body.shape:
                return self._selected(found)
        raise _Unspeakable

    def _call(self, function: Function, operands: tuple[LogicTerm, ...]) -> str:
        if self._names.routines.get(function.name) != function.start:
            raise _Unspeakable
        return f"{function.name}({', '.join([self._whole(each) for each in function.layout.values(operands)])})"

    def _sequence_of(self, table: LogicTerm, length: LogicTerm) -> NamedPart | None:
        """The named sequence whose elements are all of this table up to this length."""
        found = self._names.selection(table)
        return found if found and found.value.parts == {(LENGTH,): length, (ELEMENTS,): table} else None

    def _maximum(self, read: LogicTerm) -> _Spelt:
        table, index = read.args
        sequence = self._sequence_of(*index.args)
        if sequence is None or index.args[0] is not table or index.data < 0:
            raise _Unspeakable
        return self._built_in("max", self._selected(sequence))

    def _series(self, term: LogicTerm) -> _Spelt:
        low, high, body = term.args
        is_of_elements = low is ONE and body.op == "element" and body.args[1] is position(term.data)
        if is_of_elements and (sequence := self._sequence_of(body.args[0], high)) is not None:
            return self._built_in("sum", self._selected(sequence))
        if body.op == "if" and body.args[1:] == (ONE, ZERO):
            return self._range("count", term, body.args[0])
        if body.op == "if" and body.args[1:] == (ZERO, ONE):
            return self._range("count", term, negation(body.args[0]))
        return self._range("sum", term, body)

    def _range(self, keyword: str, binder: LogicTerm, body: LogicTerm) -> _Spelt:
        low, high, _ = binder.args
        index = position(binder.data)
        if (length := self._list_length(index, body)) is not None:
            low, high, body = recounted(index, low, high, body, _from_top(length, index))
        bounds = f"from {self.text(low)} to {self.text(high)}"
        return _Spelt(f"{keyword} {self._position(binder.data)} {bounds} with {self.text(body)} ee")

    def _list_length(self, index: LogicTerm, body: LogicTerm) -> LogicTerm | None:
        """If the body reads a list at its position, the range is counted from that list's top, as `element` does."""
        for read in reads_along(index, body):
            found = self._names.selection(read.args[0])
            if found and read.op == "element" and read.args[1] is index and not read.args[0].loose:
                return found.value.length if found.value.body.kind == "list" else None
        return None

    def _negation(self, operand: LogicTerm) -> _Spelt:
        if operand.op in _COMPARISONS and operand not in self._parts:
            return self._comparison(operand, negated=True)
        if operand.op == "all":
            return self._range("exists", operand, negation(operand.args[2]))
        return _Spelt(f"not {self.text(operand, _NOT)}", _NOT)

    def _disjunction(self, term: LogicTerm) -> _Spelt:
        first, *others = term.args
        rest = " or ".join([self.text(each, _AND) for each in others])
        if first.op == "not" and first.args[0].op not in ("<=0", "all"):
            return _Spelt(f"{self.text(first.args[0], _OR)} implies {rest}", _IMPLIES)
        return _Spelt(f"{self.text(first, _AND)} or {rest}", _OR)

    def _choice(self, term: LogicTerm) -> _Spelt:
        condition, yes, no = term.args
        if yes.sort.numeric and no is scaled(yes, -1) and condition.args == (no,) and condition.op == "<=0":
            return self._built_in("abs", self.text(yes))
        return _Spelt(f"if {self.text(condition)} then {self.text(yes)} else {self.text(no)} fi")

    def _product(self, exact: LogicTerm) -> _Spelt:
        """A product or quotient, which Lingua rounds."""
        if exact.op == "linear":
            denominator = _denominator(exact)
            return _Spelt(f"{self.text(scaled(exact, denominator), _PRODUCT)} / {denominator}", _PRODUCT)
        if exact.op not in ("product", "ratio"):
            raise _Unspeakable
        sign = "*" if exact.op == "product" else "/"
        return _Spelt(f"{self.text(exact.args[0], _PRODUCT)} {sign} {self.text(exact.args[1], _ATOM)}", _PRODUCT)

    def _fraction(self, term: LogicTerm) -> _Spelt:
        denominator = _denominator(term.args[0])
        operands = self.text(scaled(term.args[0], denominator)), str(denominator)
        if term.op == "floor":
            return self._built_in("div", *operands)
        return _Spelt(f"{self._built_in('mod', *operands).text} = 0", _COMPARISON)

    def _sum(self, parts: dict[LogicTerm, Number], constant: Number) -> _Spelt:
        added = []
        subtracted = []
        for part, factor in parts.items():
            size = magnitude(factor)
            text = self.text(part, _PRODUCT)
            if size.numerator != 1:
                # What is rounded must be worked out first.
                is_rounded = any(each.op == "rounded" for each in subterms([part]))
                text = f"{_numeral(size)} * {self.text(part, _ATOM) if is_rounded else text}"
            elif size != 1:
                text = f"{text} / {size.denominator}"
            if factor > 0:
                added.append(text)
            else:
                subtracted.append(text)
        added.sort()
        subtracted.sort()
        if constant > 0 or not (parts or constant):
            added.append(_numeral(constant))
        elif constant < 0:
            subtracted.append(_numeral(-constant))
        if not added:
            added = [f"-{subtracted.pop(0)}"]
        return _Spelt(" - ".join([" + ".join(added), *subtracted]), _SUM)

    def _comparison(self, term: LogicTerm, *, negated: bool) -> _Spelt:
        if term.op == "same":
            one, other = sorted(term.args, key=lambda arg: (arg.op == "constant", self._obscurity([arg])))
            sign = "<>" if negated else "="
            return _Spelt(f"{self.text(one, _GLUE)} {sign} {self.text(other, _GLUE)}", _COMPARISON)
        (difference,) = term.args
        if difference.places > GRID:
            difference = scaled(difference, _denominator(difference))
        parts, constant = parts_of(difference)
        left = {part: factor for part, factor in parts.items() if factor > 0}
        right = {part: -factor for part, factor in parts.items() if factor < 0}
        sign = term.op.removesuffix("0")
        if self._reads_better_first(right, left, is_equation=sign == "="):
            left, right = right, left
            constant = -constant
            sign = sign.replace("<", ">")
        if right and not difference.places and (sign, constant) in (("<=", 1), (">=", -1)):
            sign = sign.removesuffix("=")
            constant = 0
        if negated:
            sign = _OPPOSITES[sign]
        return _Spelt(f"{self._sum(left, 0).text} {sign} {self._sum(right, -constant).text}", _COMPARISON)

    def _reads_better_first(
        self, side: Collection[LogicTerm], other: Collection[LogicTerm], *, is_equation: bool
    ) -> bool:
        if not side or not other:
            return not other
        if is_equation:
            return self._obscurity(side) < self._obscurity(other)
        return _reads_in_a_range(side) and not _reads_in_a_range(other)

    def _obscurity(self, side: Collection[LogicTerm]) -> tuple[bool, int, bool, int]:
        """A comparison begins with what it is about: a range's element, or else a lone variable."""
        text = " ".join([self.text(part) for part in side])
        return not _reads_in_a_range(side), len(side), f"{OLD}(" in text, len(text)


def _is_plain_read(term: LogicTerm) -> bool:
    return term.op == "element" and term.args[1].op != "extreme"


def _reads_in_a_range(side: Collection[LogicTerm]) -> bool:
    return any(part.loose and part.op in ("element", "letter") for part in side)


def _from_top(length: LogicTerm, index: LogicTerm) -> LogicTerm:
    return shifted(minus(length, index), 1)


def _denominator(term: LogicTerm) -> int:
    parts, constant = parts_of(term)
    return lcm(constant.denominator, *[factor.denominator for factor in parts.values()])


def _constant(term: LogicTerm) -> _Spelt:
    if term.sort.numeric:
        return _Spelt(_numeral(term.data))
    return _Spelt(f"'{term.data}'" if term.sort == WORD else str(term.data).lower())


def _numeral(value: Number) -> str:
    if places_of(value) > GRID or magnitude(value) >= 10**40:
        raise _Unspeakable
    return show_number(int(Fraction(value) * 10**GRID))
