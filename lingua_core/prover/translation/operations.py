"""The prover's view of each entry of `semantics.operations`: its result as terms, and what it demands."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.logic import arithmetic as a
from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic.lemmas import in_range
from lingua_core.prover.logic.terms import ONE, LogicTerm, number, truth
from lingua_core.prover.logic.values import (
    ELEMENTS,
    LENGTH,
    Value,
    equal,
    for_each,
    nested,
    permutation,
    simple,
    variables_for,
)
from lingua_core.semantics.bodies import SIMPLE_BODIES, WORD, Body
from lingua_core.semantics.composites import MAX_LENGTH
from lingua_core.semantics.errors import WHOLE
from lingua_core.semantics.numbers import ONE as UNIT
from lingua_core.semantics.numbers import SMALL

CLAIMS = {
    "division-by-zero": "the divisor is not zero",
    "index-out-of-range": "the index is in range",
    "empty-list": "the list is not empty",
    "overflow": "the result is not too large",
    "yoke-not-satisfied": "the yoke holds",
    "assertion-failed": "the assertion holds",
    "uninitialized-variable": "the variable has a value",
    "precondition-failed": "the precondition holds",
    "postcondition-failed": "the postcondition holds",
    "invariant-failed": "the invariant holds",
    "measure-failed": "the measure falls",
}


class Occurrence(NamedTuple):
    """One use of an operation. `demand` takes a condition, an error and the operand at fault."""

    body: Body
    attribute: str
    demand: Callable[[LogicTerm, str, int], None]
    new_key: Callable[[], str]


Model = Callable[..., Value]


def _total(compute: Callable[..., LogicTerm]) -> Model:
    return lambda occurrence, *operands: simple(occurrence.body, compute(*[operand.term for operand in operands]))


def _bounded(occurrence: Occurrence, result: LogicTerm) -> Value:
    occurrence.demand(in_range(result), "overflow", WHOLE)
    return simple(occurrence.body, result)


def _arithmetic(compute: Callable[..., LogicTerm]) -> Model:
    return lambda occurrence, *operands: _bounded(occurrence, compute(*[operand.term for operand in operands]))


def _dividing(model: Model) -> Model:
    def divide(occurrence: Occurrence, left: Value, right: Value) -> Value:
        occurrence.demand(f.negation(a.is_zero(right.term)), "division-by-zero", 1)
        return model(occurrence, left, right)

    return divide


def _fitting(occurrence: Occurrence, length: LogicTerm) -> LogicTerm:
    occurrence.demand(a.at_most(length, number(MAX_LENGTH)), "overflow", WHOLE)
    return length


def _glue(occurrence: Occurrence, left: Value, right: Value) -> Value:
    _fitting(occurrence, a.plus(f.word_length(left.term), f.word_length(right.term)))
    return simple(WORD, f.glued(left.term, right.term))


def _index(occurrence: Occurrence, index: Value, length: LogicTerm) -> LogicTerm:
    occurrence.demand(f.both(a.is_whole(index.term), f.between(ONE, index.term, length)), "index-out-of-range", 1)
    return a.floor(index.term)


def _filled(occurrence: Occurrence, sequence: Value) -> LogicTerm:
    occurrence.demand(a.at_most(ONE, sequence.length), "empty-list", 0)
    return sequence.length


def _with_element(sequence: Value, index: LogicTerm, new: Value, length: LogicTerm) -> Value:
    tables = {path: f.changed(table, index, new.parts[path]) for path, table in sequence.under(ELEMENTS).items()}
    return Value(sequence.body, {(LENGTH,): length, **nested(ELEMENTS, tables)})


def _singleton(occurrence: Occurrence, only: Value) -> Value:
    return _with_element(variables_for(occurrence.body, occurrence.new_key(), ""), ONE, only, ONE)


def _appended(occurrence: Occurrence, sequence: Value, new: Value) -> Value:
    length = _fitting(occurrence, a.shifted(sequence.length, 1))
    return _with_element(sequence, length, new, length)


def _maximum(occurrence: Occurrence, numbers: Value) -> Value:
    return numbers.at(f.extreme(numbers.parts[ELEMENTS,], _filled(occurrence, numbers), 1))


def _increasing(occurrence: Occurrence, numbers: Value) -> Value:
    """Said of all pairs and not only of neighbours, since a solver does no induction."""

    def precedes_the_rest(first: LogicTerm) -> LogicTerm:
        later = f.free_position(first, *numbers.parts.values())
        if numbers.body.kind == "list":
            ordered = f.below(numbers.at(later).term, numbers.at(first).term)
        else:
            ordered = f.below(numbers.at(first).term, numbers.at(later).term)
        return f.for_all(later, a.shifted(first, 1), numbers.length, ordered)

    return simple(occurrence.body, for_each(numbers, precedes_the_rest))


def _element(occurrence: Occurrence, sequence: Value, index: Value) -> Value:
    return sequence.in_order(_index(occurrence, index, sequence.length))


def _without(occurrence: Occurrence, record: Value) -> Value:
    return Value(
        occurrence.body, {path: term for path, term in record.parts.items() if path[0] != occurrence.attribute}
    )


def _with_attribute(occurrence: Occurrence, record: Value, new: Value) -> Value:
    return Value(occurrence.body, record.parts | nested(occurrence.attribute, new.parts))


def _body_test(body: Body) -> Model:
    return lambda occurrence, value: simple(occurrence.body, truth(value.body is body))


MODELS: dict[str, Model] = {
    "+": _arithmetic(a.plus),
    "-": _arithmetic(a.minus),
    "*": _arithmetic(lambda left, right: a.rounded(a.product(left, right))),
    "/": _dividing(_arithmetic(lambda left, right: a.rounded(a.ratio(left, right)))),
    "div": _dividing(_arithmetic(a.div)),
    "mod": _dividing(_total(a.mod)),
    "abs": _total(f.size),
    "floor": _arithmetic(a.floor),
    "<": _total(f.below),
    "<=": _total(a.at_most),
    ">": _total(lambda left, right: f.below(right, left)),
    ">=": _total(lambda left, right: a.at_most(right, left)),
    "whole": _total(a.is_whole),
    "small-number": _total(lambda x: f.both(f.below(number(-SMALL // UNIT), x), f.below(x, number(SMALL // UNIT)))),
    "text": _total(f.numeral),
    "glue": _glue,
    "precedes": _total(f.precedes),
    "not": _total(f.negation),
    "letter": lambda occurrence, w, i: simple(WORD, f.letter(w.term, _index(occurrence, i, f.word_length(w.term)))),
    "list": _singleton,
    "array": _singleton,
    "push": lambda occurrence, x, xs: _appended(occurrence, xs, x),
    "top": lambda occurrence, xs: xs.at(_filled(occurrence, xs)),
    "pop": lambda occurrence, xs: Value(xs.body, xs.parts | {(LENGTH,): a.shifted(_filled(occurrence, xs), -1)}),
    "arr": lambda occurrence, xs, i: xs.at(_index(occurrence, i, xs.length)),
    "element": _element,
    "permutation": lambda occurrence, xs, ys: simple(occurrence.body, permutation(xs, ys)),
    "add-to-arr": _appended,
    "change-arr": lambda occurrence, xs, i, x: _with_element(xs, _index(occurrence, i, xs.length), x, xs.length),
    "length": lambda occurrence, xs: simple(occurrence.body, f.word_length(xs.term) if xs.body is WORD else xs.length),
    "sum": lambda occurrence, xs: _bounded(occurrence, f.total(xs.parts[ELEMENTS,], xs.length)),
    "max": _maximum,
    "increasing": _increasing,
    "record": lambda occurrence, x: Value(occurrence.body, nested(occurrence.attribute, x.parts)),
    "rec": lambda occurrence, record: record.attribute(occurrence.attribute),
    "add-atr": lambda occurrence, x, record: _with_attribute(occurrence, record, x),
    "remove-atr": _without,
    "change-rec": _with_attribute,
    "=": lambda occurrence, left, right: simple(occurrence.body, equal(left, right)),
    "<>": lambda occurrence, left, right: simple(occurrence.body, f.negation(equal(left, right))),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
