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
}


class Site(NamedTuple):
    """One use of an operation. `demand` takes a condition, an error and the operand at fault."""

    body: Body
    attribute: str
    demand: Callable[[Term, str, int], None]
    new_key: Callable[[], str]


Model = Callable[..., Value]


def _total(compute: Callable[..., Term]) -> Model:
    return lambda site, *operands: simple(site.body, compute(*[operand.term for operand in operands]))


def _bounded(site: Site, result: Term) -> Value:
    site.demand(in_range(result), "overflow", WHOLE)
    return simple(site.body, result)


def _arithmetic(compute: Callable[..., Term]) -> Model:
    return lambda site, *operands: _bounded(site, compute(*[operand.term for operand in operands]))


def _dividing(model: Model) -> Model:
    def divide(site: Site, left: Value, right: Value) -> Value:
        site.demand(f.negation(a.is_zero(right.term)), "division-by-zero", 1)
        return model(site, left, right)

    return divide


def _fitting(site: Site, length: Term) -> Term:
    site.demand(a.at_most(length, number(MAX_LENGTH)), "overflow", WHOLE)
    return length


def _glue(site: Site, left: Value, right: Value) -> Value:
    _fitting(site, a.plus(f.word_length(left.term), f.word_length(right.term)))
    return simple(WORD, f.glued(left.term, right.term))


def _index(site: Site, index: Value, length: Term) -> Term:
    site.demand(f.both(a.is_whole(index.term), f.between(ONE, index.term, length)), "index-out-of-range", 1)
    return a.floor(index.term)


def _filled(site: Site, sequence: Value) -> Term:
    site.demand(a.at_most(ONE, sequence.length), "empty-list", 0)
    return sequence.length


def _with_element(sequence: Value, index: Term, new: Value, length: Term) -> Value:
    tables = {path: f.changed(table, index, new.parts[path]) for path, table in sequence.under(ELEMENTS).items()}
    return Value(sequence.body, {(LENGTH,): length, **nested(ELEMENTS, tables)})


def _singleton(site: Site, only: Value) -> Value:
    return _with_element(variables_for(site.body, site.new_key(), ""), ONE, only, ONE)


def _appended(site: Site, sequence: Value, new: Value) -> Value:
    length = _fitting(site, a.shifted(sequence.length, 1))
    return _with_element(sequence, length, new, length)


def _maximum(site: Site, numbers: Value) -> Value:
    return numbers.at(f.extreme(numbers.parts[ELEMENTS,], _filled(site, numbers), 1))


def _increasing(site: Site, numbers: Value) -> Value:
    """Said of all pairs and not only of neighbours, since a solver does no induction."""

    def precedes_the_rest(first: Term) -> Term:
        later = f.free_position(first, *numbers.parts.values())
        pair = [numbers.at(first).term, numbers.at(later).term][:: -1 if numbers.body.kind == "list" else 1]
        return f.for_all(later, a.shifted(first, 1), numbers.length, f.below(*pair))

    return simple(site.body, for_each(numbers, precedes_the_rest))


def _without(site: Site, record: Value) -> Value:
    return Value(site.body, {path: term for path, term in record.parts.items() if path[0] != site.attribute})


def _with_attribute(site: Site, record: Value, new: Value) -> Value:
    return Value(site.body, record.parts | nested(site.attribute, new.parts))


def _body_test(body: Body) -> Model:
    return lambda site, value: simple(site.body, truth(value.body is body))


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
    "letter": lambda site, w, i: simple(WORD, f.letter(w.term, _index(site, i, f.word_length(w.term)))),
    "list": _singleton,
    "array": _singleton,
    "push": lambda site, x, xs: _appended(site, xs, x),
    "top": lambda site, xs: xs.at(_filled(site, xs)),
    "pop": lambda site, xs: Value(xs.body, xs.parts | {(LENGTH,): a.shifted(_filled(site, xs), -1)}),
    "arr": lambda site, xs, i: xs.at(_index(site, i, xs.length)),
    "add-to-arr": _appended,
    "change-arr": lambda site, xs, i, x: _with_element(xs, _index(site, i, xs.length), x, xs.length),
    "length": lambda site, xs: simple(site.body, f.word_length(xs.term) if xs.body is WORD else xs.length),
    "sum": lambda site, xs: _bounded(site, f.total(xs.parts[ELEMENTS,], xs.length)),
    "max": _maximum,
    "increasing": _increasing,
    "record": lambda site, x: Value(site.body, nested(site.attribute, x.parts)),
    "rec": lambda site, record: record.attribute(site.attribute),
    "add-atr": lambda site, x, record: _with_attribute(site, record, x),
    "remove-atr": _without,
    "change-rec": _with_attribute,
    "=": lambda site, left, right: simple(site.body, equal(left, right)),
    "<>": lambda site, left, right: simple(site.body, f.negation(equal(left, right))),
    **{f"is-{kind}": _body_test(body) for kind, body in SIMPLE_BODIES.items()},
}
