"""Linear facts about the operations that the solver is not told the meaning of.

Each is true for all values that a run can hold, whatever path it takes. A property test holds them to that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from lingua_core.prover.logic import arithmetic as a
from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic import sums
from lingua_core.prover.logic.arithmetic import at_most, minus, plus, scaled, shifted
from lingua_core.prover.logic.formulas import below, between, both, either, element, implies, negation, same
from lingua_core.prover.logic.terms import (
    GRID,
    ONE,
    WHOLE,
    WORD,
    ZERO,
    LogicTerm,
    Number,
    make,
    number,
    position,
    word,
)
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.numbers import ONE as UNIT
from lingua_core.semantics.numbers import TOO_LARGE

LIMIT = TOO_LARGE // UNIT
_LONGEST_SPELT_WORD = 64
_LARGEST_REGROUPED = 40


class Theory(NamedTuple):
    """How much the solver is told."""

    constants: tuple[Number, ...] = ()  # of the program: no rounding crosses one
    nonlinear: bool = False  # products and quotients have their meaning
    exact: bool = False  # every number has 20 places, ties round to even, and the costly lemmas are added
    bounded: bool = False  # every value is within the limits of `overflow`


def in_range(term: LogicTerm) -> LogicTerm:
    return both(below(number(-LIMIT), term), below(term, number(LIMIT)))


def gap(difference: LogicTerm) -> Iterator[LogicTerm]:
    """No number lies between 0 and its neighbours."""
    if 0 < difference.places <= GRID:
        step = number(Fraction(1, 10**difference.places))
        for side in (difference, scaled(difference, -1)):
            yield either(at_most(side, ZERO), at_most(step, side))


def _on_grid(term: LogicTerm, scale: Number = 1) -> LogicTerm:
    return a.is_whole(scaled(term, scale * 10**GRID))


def _rounded(term: LogicTerm, theory: Theory) -> Iterator[LogicTerm]:
    (exact,) = term.args
    error = minus(term, exact)
    half = a.STEP / 2
    yield between(number(-half), error, number(half))
    operands = [inner for part in a.parts_of(exact)[0] for inner in (part.args if part.places > GRID else [part])]
    for landmark in (ZERO, ONE, *[number(each) for each in theory.constants], *operands):
        yield from gap(minus(term, landmark))
    if theory.exact:
        yield _on_grid(term)
        yield implies(same(f.size(error), number(half)), _on_grid(term, Fraction(1, 2)))


def _product(term: LogicTerm, theory: Theory) -> Iterator[LogicTerm]:
    left, right = term.args
    yield same(either(a.is_zero(left), a.is_zero(right)), a.is_zero(term))
    for sign in (1, -1):
        for other in (1, -1):
            yield implies(
                both(below(ZERO, scaled(left, sign)), below(ZERO, scaled(right, other))),
                below(ZERO, scaled(term, sign * other)),
            )
    for factor, rest in dict.fromkeys([(left, right), (right, left)]):
        yield implies(same(factor, ONE), same(term, rest))
        for constant in dict.fromkeys((1, 2, *theory.constants)):
            bound = number(constant)
            times = scaled(rest, constant)
            yield implies(both(at_most(bound, factor), at_most(ZERO, rest)), at_most(times, term))
            yield implies(both(at_most(factor, bound), at_most(ZERO, rest)), at_most(term, times))


def _ratio(term: LogicTerm, theory: Theory) -> Iterator[LogicTerm]:
    top, bottom = term.args
    for constant in dict.fromkeys((0, 1, *theory.constants)):
        excess = shifted(term, -constant)
        over = minus(top, scaled(bottom, constant))
        for sign in (1, -1):
            agree = [
                same(at_most(scaled(excess, way), ZERO), at_most(scaled(over, way * sign), ZERO)) for way in (1, -1)
            ]
            yield implies(below(ZERO, scaled(bottom, sign)), both(*agree))
    yield implies(at_most(ONE, f.size(bottom)), at_most(f.size(term), f.size(top)))
    yield implies(both(below(ZERO, bottom), at_most(bottom, ONE)), at_most(f.size(top), f.size(term)))


def _division(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    top, bottom = term.args
    if bottom.op == "constant":
        return
    quotient = a.div(top, bottom)
    rest = a.mod(top, bottom)
    positive = below(ZERO, bottom)
    yield implies(positive, both(at_most(ZERO, rest), below(rest, bottom)))
    yield implies(below(bottom, ZERO), both(below(bottom, rest), at_most(rest, ZERO)))
    yield either(a.is_zero(bottom), same(top, plus(a.product(bottom, quotient), rest)))
    yield implies(positive, same(at_most(ZERO, top), at_most(ZERO, quotient)))
    yield implies(positive, same(at_most(bottom, top), at_most(ONE, quotient)))


def remainders(one: LogicTerm, other: LogicTerm) -> Iterator[LogicTerm]:
    """Two divisions by one divisor, of which one has the other's dividend and that divisor more."""
    top, bottom = one.args
    other_top, other_bottom = other.args
    for sign in (1, -1):
        is_next = both(same(bottom, other_bottom), same(other_top, plus(top, scaled(bottom, sign))))
        same_rest = same(a.mod(top, bottom), a.mod(other_top, other_bottom))
        next_quotient = same(shifted(a.div(top, bottom), sign), a.div(other_top, other_bottom))
        yield implies(both(is_next, negation(a.is_zero(bottom))), both(same_rest, next_quotient))


def _sum(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    yield same(term, sums.as_series(term))


def _series(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    return sums.series_lemmas(term)


def _permutation(term: LogicTerm, theory: Theory) -> Iterator[LogicTerm]:
    return sums.permutation_lemmas(term, thorough=theory.exact)


def _extreme(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    table, length = term.args
    index = f.free_position(term)
    beaten = at_most(scaled(minus(element(table, index), element(table, term)), term.data), ZERO)
    yield implies(at_most(ONE, length), between(ONE, term, length))
    yield f.for_all(index, ONE, length, beaten)


def _glue(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    left, right = term.args
    yield same(make("length", (term,), WHOLE), f.word_length(term))
    if left.op == "glue" and term.size <= _LARGEST_REGROUPED:
        yield same(term, f.glued(left.args[0], f.glued(left.args[1], right)))
    yield implies(same(left, word("")), same(term, right))
    yield implies(same(right, word("")), same(term, left))


def _letter(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    text, index = term.args
    inside = between(ONE, index, f.word_length(text))
    yield same(make("length", (term,), WHOLE), f.word_length(term))
    yield implies(both(inside, same(f.word_length(text), ONE)), same(term, text))


def _text(term: LogicTerm, _: Theory) -> Iterator[LogicTerm]:
    (value,) = term.args
    yield at_most(ONE, f.word_length(term))
    yield implies(in_range(value), at_most(f.word_length(term), number(len(str(TOO_LARGE)) + 1)))
    if not value.places:
        for digits in (1, 2, 3, 4):
            short = at_most(f.word_length(term), number(digits))
            yield same(short, between(number(1 - 10 ** (digits - 1)), value, number(10**digits - 1)))


def regrouped(outer: LogicTerm, inner: LogicTerm) -> LogicTerm:
    """`glue` is associative, also where an operand is only equal to another `glue`."""
    left, right = outer.args
    return implies(same(left, inner), same(outer, f.glued(inner.args[0], f.glued(inner.args[1], right))))


def same_letters(equation: LogicTerm) -> LogicTerm:
    """Words with the same letters are the same."""
    one, other = equation.args
    index = position(0)
    letters = f.for_all(index, ONE, f.word_length(one), same(f.letter(one, index), f.letter(other, index)))
    return implies(both(same(f.word_length(one), f.word_length(other)), letters), equation)


def letters_of(literal: LogicTerm) -> Iterator[LogicTerm]:
    for index, character in enumerate(literal.data[:_LONGEST_SPELT_WORD], 1):
        yield same(make("letter", (literal, number(index)), WORD), word(character))


_LEMMAS: dict[str, Callable[[LogicTerm, Theory], Iterator[LogicTerm]]] = {
    "rounded": _rounded,
    "product": _product,
    "ratio": _ratio,
    "div": _division,
    "mod": _division,
    "sum": _sum,
    "series": _series,
    "permutation": _permutation,
    "extreme": _extreme,
    "glue": _glue,
    "letter": _letter,
    "text": _text,
}


def lemmas_of(term: LogicTerm, theory: Theory) -> list[LogicTerm]:
    if term.op == "letter" and term.loose:
        return []  # these would only set off one another
    found = list(_LEMMAS[term.op](term, theory)) if term.op in _LEMMAS else []
    stored = _is_stored(term)
    if term.sort == WORD and term.op == "constant":
        found.append(same(make("length", (term,), WHOLE), f.word_length(term)))
    elif term.sort == WORD and term.op != "if":
        length = f.word_length(term)
        empty = word("")
        found += [at_most(ZERO, length), same(a.is_zero(length), same(term, empty)), negation(f.precedes(term, empty))]
        if stored and theory.bounded:
            found.append(at_most(length, number(MAX_LENGTH)))
    elif stored and term.sort.numeric:
        if theory.bounded:
            found.append(in_range(term))
        if theory.exact:
            found.append(_on_grid(term))
    return found


def _is_stored(term: LogicTerm) -> bool:
    """Whether it is a variable or an element of one, and so within the limits of the language."""
    while term.op == "element":
        term = term.args[0]
    return term.op == "variable"
