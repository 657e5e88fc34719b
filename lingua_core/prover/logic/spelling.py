"""Terms as conditions of Lingua, in the names that are visible at some line."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from itertools import count
from math import lcm
from typing import NamedTuple

from lingua_core.prover.logic.arithmetic import is_zero, minus, parts_of, scaled, shifted
from lingua_core.prover.logic.formulas import (
    between,
    both,
    for_all,
    implies,
    negation,
    reads_along,
    recounted,
    word_length,
)
from lingua_core.prover.logic.functions import Function
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.sums import as_series
from lingua_core.prover.logic.terms import (
    BINDERS,
    GRID,
    ONE,
    TRUE,
    WORD,
    ZERO,
    Number,
    Term,
    magnitude,
    places_of,
    position,
    subterms,
)
from lingua_core.prover.logic.values import ELEMENTS, LENGTH, Path, Value
from lingua_core.semantics.numbers import show_number
from lingua_core.syntax.tree.forms import OLD

_IMPLIES, _OR, _AND, _NOT, _COMPARISON, _GLUE, _SUM, _PRODUCT, _ATOM = range(9)
_BUILT_INS = ("floor", "whole", "div", "mod", "length", "letter", "text", "precedes")
_COMPARISONS = ("<=0", "=0", "same")
_OPPOSITES = {"<=": ">", ">=": "<", "<": ">=", ">": "<=", "=": "<>"}
_LARGEST = 2_000


def spell(term: Term, names: Names) -> str | None:
    """A text that means the term wherever it is `well_defined`; or None, if these names cannot say it."""
    try:
        return _Speller(names).text(term) if term.size <= _LARGEST else None
    except _Unspeakable:
        return None


def well_defined(term: Term, names: Names) -> Term:
    """Says that evaluating the text of a term meets no bad index, zero divisor or refused argument."""
    return _Speller(names).defined(term) if spell(term, names) is not None else TRUE


class _Unspeakable(Exception):
    pass


class _Spelt(NamedTuple):
    text: str
    precedence: int = _ATOM


class _Selection(NamedTuple):
    """A part of a named value or of a result, with the indexes and lengths that select it."""

    text: str
    value: Value
    indexes: list[tuple[Term, Term]]


class _Speller:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._parts: dict[Term, tuple[str, Path]] = {}
        for text, value in names.values.items():
            for path, part in value.parts.items():
                if part.op != "constant":
                    self._parts.setdefault(part, (text, path))

    def text(self, term: Term, precedence: int = _IMPLIES) -> str:
        spelt = self._spelt(term)
        return f"({spelt.text})" if spelt.precedence < precedence else spelt.text

    def _spelt(self, term: Term) -> _Spelt:
        args = term.args
        if term in self._parts or term.op in ("variable", "apply") or _is_plain_read(term):
            return _Spelt(self._selection(term).text)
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

    def _selection(self, term: Term, beyond: int = 0) -> _Selection:
        """The named part that a term is, or else the value around it that is `beyond` steps of its path further out."""
        indexes: list[Term] = []
        while term.op == "element" and term not in self._parts:
            term, index = term.args
            indexes.append(index)
        if term in self._parts:
            text, path = self._parts[term]
            value = self._names.values[text]
        elif term.op == "apply":
            function, path = term.data
            text = self._call(function, term.args)
            value = function.result(term.args)
        else:
            raise _Unspeakable
        steps = []
        for step in path[: len(path) - beyond]:
            if step == LENGTH:
                text = self._built_in("length", text).text
            elif step != ELEMENTS:
                text = f"{text}.({step})"
                value = value.attribute(step)
            elif not indexes:
                raise _Unspeakable
            else:
                index = indexes.pop()
                steps.append((index, value.length))
                text = self._member(text, value, index)
                value = value.at(index)
        return _Selection(text, value, steps)

    def _member(self, text: str, sequence: Value, index: Term) -> str:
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
        for path, part in value.parts.items():
            if part.op != "constant":
                found = self._selection(part, beyond=len(path))
                if found.value.parts == value.parts and found.value.body.shape is value.body.shape:
                    return found.text
        raise _Unspeakable

    def _call(self, function: Function, operands: tuple[Term, ...]) -> str:
        if self._names.routines.get(function.name) != function.start:
            raise _Unspeakable
        return f"{function.name}({', '.join([self._whole(each) for each in function.layout.values(operands)])})"

    def _sequence_of(self, table: Term, length: Term) -> _Selection | None:
        """The named sequence whose elements are all of this table up to this length."""
        try:
            found = self._selection(table, beyond=1)
        except _Unspeakable:
            return None
        return found if found.value.parts == {(LENGTH,): length, (ELEMENTS,): table} else None

    def _maximum(self, read: Term) -> _Spelt:
        table, index = read.args
        sequence = self._sequence_of(*index.args)
        if sequence is None or index.args[0] is not table or index.data < 0:
            raise _Unspeakable
        return self._built_in("max", sequence.text)

    def _series(self, term: Term) -> _Spelt:
        low, high, body = term.args
        is_of_elements = low is ONE and body.op == "element" and body.args[1] is position(term.data)
        if is_of_elements and (sequence := self._sequence_of(body.args[0], high)) is not None:
            return self._built_in("sum", sequence.text)
        if body.op == "if" and body.args[1:] == (ONE, ZERO):
            return self._range("count", term, body.args[0])
        if body.op == "if" and body.args[1:] == (ZERO, ONE):
            return self._range("count", term, negation(body.args[0]))
        return self._range("sum", term, body)

    def _range(self, keyword: str, binder: Term, body: Term) -> _Spelt:
        low, high, _ = binder.args
        index = position(binder.data)
        if (length := self._list_length(index, body)) is not None:
            low, high, body = recounted(index, low, high, body, _from_top(length, index))
        bounds = f"from {self.text(low)} to {self.text(high)}"
        return _Spelt(f"{keyword} {self._position(binder.data)} {bounds} with {self.text(body)} ee")

    def _list_length(self, index: Term, body: Term) -> Term | None:
        """If the body reads a list at its position, the range is counted from that list's top, as `element` does."""
        for read in reads_along(index, body):
            if read.args[1] is index and read.args[0] in self._parts:
                text, path = self._parts[read.args[0]]
                sequence = self._names.values[text]
                for step in path[: path.index(ELEMENTS)] if ELEMENTS in path else ():
                    sequence = sequence.attribute(step)
                return sequence.length if sequence.body.kind == "list" else None
        return None

    def _negation(self, operand: Term) -> _Spelt:
        if operand.op in _COMPARISONS and operand not in self._parts:
            return self._comparison(operand, negated=True)
        if operand.op == "all":
            return self._range("exists", operand, negation(operand.args[2]))
        return _Spelt(f"not {self.text(operand, _NOT)}", _NOT)

    def _disjunction(self, term: Term) -> _Spelt:
        first, *others = term.args
        rest = " or ".join([self.text(each, _AND) for each in others])
        if first.op == "not" and first.args[0].op not in ("<=0", "all"):
            return _Spelt(f"{self.text(first.args[0], _OR)} implies {rest}", _IMPLIES)
        return _Spelt(f"{self.text(first, _AND)} or {rest}", _OR)

    def _choice(self, term: Term) -> _Spelt:
        condition, yes, no = term.args
        if yes.sort.numeric and no is scaled(yes, -1) and condition.args == (no,) and condition.op == "<=0":
            return self._built_in("abs", self.text(yes))
        return _Spelt(f"if {self.text(condition)} then {self.text(yes)} else {self.text(no)} fi")

    def _product(self, exact: Term) -> _Spelt:
        """A product or quotient, which Lingua rounds."""
        if exact.op == "linear":
            denominator = _denominator(exact)
            return _Spelt(f"{self.text(scaled(exact, denominator), _PRODUCT)} / {denominator}", _PRODUCT)
        if exact.op not in ("product", "ratio"):
            raise _Unspeakable
        sign = "*" if exact.op == "product" else "/"
        return _Spelt(f"{self.text(exact.args[0], _PRODUCT)} {sign} {self.text(exact.args[1], _ATOM)}", _PRODUCT)

    def _fraction(self, term: Term) -> _Spelt:
        denominator = _denominator(term.args[0])
        operands = self.text(scaled(term.args[0], denominator)), str(denominator)
        if term.op == "floor":
            return self._built_in("div", *operands)
        return _Spelt(f"{self._built_in('mod', *operands).text} = 0", _COMPARISON)

    def _sum(self, parts: dict[Term, Number], constant: Number) -> _Spelt:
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

    def _comparison(self, term: Term, *, negated: bool) -> _Spelt:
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

    def _reads_better_first(self, side: Collection[Term], other: Collection[Term], *, is_equation: bool) -> bool:
        if not side or not other:
            return not other
        if is_equation:
            return self._obscurity(side) < self._obscurity(other)
        return _reads_in_a_range(side) and not _reads_in_a_range(other)

    def _obscurity(self, side: Collection[Term]) -> tuple[bool, int, bool, int]:
        """A comparison begins with what it is about: a range's element, or else a lone variable."""
        text = " ".join([self.text(part) for part in side])
        return not _reads_in_a_range(side), len(side), f"{OLD}(" in text, len(text)

    def defined(self, term: Term) -> Term:
        """This follows the order in which `text` writes the parts, since `and`, `or` and `if` are lazy."""
        args = term.args
        if term in self._parts or not args:
            return TRUE
        if term.op in ("and", "or"):
            found = TRUE
            for arg in reversed(args):
                found = both(self.defined(arg), implies(arg if term.op == "and" else negation(arg), found))
            return found
        if term.op == "if":
            condition, yes, no = args
            arms = implies(condition, self.defined(yes)), implies(negation(condition), self.defined(no))
            return both(self.defined(condition), *arms)
        if term.op in BINDERS:
            low, high, body = args
            rounds = for_all(position(term.data), low, high, self.defined(body))
            return both(self.defined(low), self.defined(high), rounds)
        if term.op == "sum":
            return self.defined(as_series(term))
        if term.op == "element" and not _is_plain_read(term):
            return negation(is_zero(args[1].args[1]))
        return both(*[self.defined(arg) for arg in args], self._own_demand(term))

    def _own_demand(self, term: Term) -> Term:
        match term.op:
            case "element":
                root = term
                while root.op == "element" and root not in self._parts:
                    root = root.args[0]
                path = self._parts[root][1] if root in self._parts else root.data[1]
                last = [at for at, step in enumerate(path) if step == ELEMENTS][-1 - term.sort.depth]
                index, length = self._selection(term, beyond=len(path) - last - 1).indexes[-1]
                return between(ONE, index, length)
            case "letter":
                return between(ONE, term.args[1], word_length(term.args[0]))
            case "ratio" | "div" | "mod":
                return negation(is_zero(term.args[1]))
            case "apply":
                function: Function = term.data[0]
                return function.admits_at(term.args)
        return TRUE


def _is_plain_read(term: Term) -> bool:
    return term.op == "element" and term.args[1].op != "extreme"


def _reads_in_a_range(side: Collection[Term]) -> bool:
    return any(part.loose and part.op in ("element", "letter") for part in side)


def _from_top(length: Term, index: Term) -> Term:
    return shifted(minus(length, index), 1)


def _denominator(term: Term) -> int:
    parts, constant = parts_of(term)
    return lcm(constant.denominator, *[factor.denominator for factor in parts.values()])


def _constant(term: Term) -> _Spelt:
    if term.sort.numeric:
        return _Spelt(_numeral(term.data))
    return _Spelt(f"'{term.data}'" if term.sort == WORD else str(term.data).lower())


def _numeral(value: Number) -> str:
    if places_of(value) > GRID or magnitude(value) >= 10**40:
        raise _Unspeakable
    return show_number(int(Fraction(value) * 10**GRID))
