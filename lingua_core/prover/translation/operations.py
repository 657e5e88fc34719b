"""The prover's view of each entry of `semantics.operations`: its result as terms, and what it demands."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.prover.logic import arithmetic as a
from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic.lemmas import in_range
from lingua_core.prover.logic.terms import ONE, Term, number, truth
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


class Use(NamedTuple):
    """One use of an operation. `demand` takes a condition, an error and the operand at fault."""

    body: Body
    attribute: str
    demand: Callable[[Term, str, int], None]
    new_key: Callable[[], str]


Model = Callable[..., Value]


def _total(compute: Callable[..., Term]) -> Model:
    return lambda use, *operands: simple(use.body, compute(*[operand.term for operand in operands]))


def _bounded(use: Use, result: Term) -> Value:
    use.demand(in_range(result), "overflow", WHOLE)
    return simple(use.body, result)


def _arithmetic(compute: Callable[..., Term]) -> Model:
    return lambda use, *operands: _bounded(use, compute(*[operand.term for operand in operands]))


def _dividing(model: Model) -> Model:
    def divide(use: Use, left: Value, right: Value) -> Value:
        use.demand(f.negation(a.is_zero(right.term)), "division-by-zero", 1)
        return model(use, left, right)

    return divide


def _fitting(use: Use, length: Term) -> Term:
    use.demand(a.at_most(length, number(MAX_LENGTH)), "overflow", WHOLE)
    return length


def _glue(use: Use, left: Value, right: Value) -> Value:
    _fitting(use, a.plus(f.word_length(left.term), f.word_length(right.term)))
    return simple(WORD, f.glued(left.term, right.term))


def _index(use: Use, index: Value, length: Term) -> Term:
    use.demand(f.both(a.is_whole(index.term), f.between(ONE, index.term, length)), "index-out-of-range", 1)
    return a.floor(index.term)


def _filled(use: Use, sequence: Value) -> Term:
    use.demand(a.at_most(ONE, sequence.length), "empty-list", 0)
    return sequence.length


def _with_element(sequence: Value, index: Term, new: Value, length: Term) -> Value:
    tables = {path: f.changed(table, index, new.parts[path]) for path, table in sequence.under(ELEMENTS).items()}
    return Value(sequence.body, {(LENGTH,): length, **nested(ELEMENTS, tables)})


def _singleton(use: Use, only: Value) -> Value:
    return _with_element(variables_for(use.body, use.new_key(), ""), ONE, only, ONE)


def _appended(use: Use, sequence: Value, new: Value) -> Value:
    length = _fitting(use, a.shifted(sequence.length, 1))
    return _with_element(sequence, length, new, length)


def _maximum(use: Use, numbers: Value) -> Value:
    return numbers.at(f.extreme(numbers.parts[ELEMENTS,], _filled(use, numbers), 1))


def _increasing(use: Use, numbers: Value) -> Value:
    """Said of all pairs and not only of neighbours, since a solver does no induction."""

    def precedes_the_rest(first: Term) -> Term:
        later = f.free_position(first, *numbers.parts.values())
        if numbers.body.kind == "list":
            ordered = f.below(numbers.at(later).term, numbers.at(first).term)
        else:
            ordered = f.below(numbers.at(first).term, numbers.at(later).term)
        return f.for_all(later, a.shifted(first, 1), numbers.length, ordered)

    return simple(use.body, for_each(numbers, precedes_the_rest))


def _element(use: Use, sequence: Value, index: Value) -> Value:
    return sequence.in_order(_index(use, index, sequence.length))


def _without(use: Use, record: Value) -> Value:
    return Value(use.body, {path: term for path, term in record.parts.items() if path[0] != use.attribute})


def _with_attribute(use: Use, record: Value, new: Value) -> Value:
    return Value(use.body, record.parts | nested(use.attribute, new.parts))


def _body_test(body: Body) -> Model:
    return lambda use, value: simple(use.body, truth(value.body is body))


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
    "letter": lambda use, w, i: simple(WORD, f.letter(w.term, _index(use, i, f.word_length(w.term)))),
    "list": _singleton,
    "array": _singleton,
    "push": lambda use, x, xs: _appended(use, xs, x),
    "top": lambda use, xs: xs.at(_filled(use, xs)),
    "pop": lambda use, xs: Value(xs.body, xs.parts | {(LENGTH,): a.shifted(_filled(use, xs), -1)}),
    "arr": lambda use, xs, i: xs.at(_index(use, i, xs.length)),
    "element": _element,
    "permutation": lambda use, xs, ys: simple(use.body, permutation(xs, ys)),
    "add-to-arr": _appended,
    "change-arr": lambda use, xs, i, x: _with_element(xs, _index(use, i, xs.length), x, xs.length),
    "length": lambda use, xs: simple(use.body, f.word_length(xs.term) if xs.body is WORD else xs.length),
    "sum": lambda use, xs: _bounded(use, f.total(xs.parts[ELEMENTS,], xs.length)),
    "max": _maximum,
    "increasing": _increasing,
    "record": lambda use, x: Value(use.body, nested(use.attribute, x.parts)),
    "rec": lambda use, record: record.attribute(use.attribute),
    "add-atr": lambda use, x, record: _with_attribute(use, record, x),
    "remove-atr": _without,
    "change-rec": _with_attribute,
    "=": lambda use, left, right: simple(use.body, equal(left, right)),
    "<>": lambda use, left, right: simple(use.body, f.negation(equal(left, right))),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
