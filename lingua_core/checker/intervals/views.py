"""The checker's view of each operation of `semantics.operations`: one entry for each."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.intervals import estimates, narrowing
from lingua_core.checker.intervals.comparing import holds
from lingua_core.checker.intervals.deciding import IN_RANGE, NOT_ZERO, Requirement, not_empty
from lingua_core.checker.intervals.facts import Truth, record_of, sequence_of, with_attributes
from lingua_core.syntax.tree.shapes import COMPARISONS, SIMPLE_TYPES

_TRUTHS = {truth: Truth(truth) for truth in (True, False, None)}


class OperationView(NamedTuple):
    """An operation over facts. One that names an attribute gets that name after its operands."""

    estimate: Callable[..., estimates.Estimate]  # the fact of the result
    requirement: Requirement | None = None  # what the operands' values must satisfy
    implies: Callable[..., narrowing.Narrowed] | None = None  # what a tighter result says of the operands


def _comparison(sign: str) -> OperationView:
    return OperationView(lambda _, left, right: _TRUTHS[holds(sign, left, right)], None, narrowing.comparison(sign))


def _body_test(kind: str) -> OperationView:
    return OperationView(lambda _, fact: _TRUTHS[fact.body.kind == kind])


VIEWS: dict[str, OperationView] = {
    "+": OperationView(estimates.add, None, narrowing.add),
    "-": OperationView(estimates.subtract, None, narrowing.subtract),
    "*": OperationView(estimates.multiply),
    "/": OperationView(estimates.divide, NOT_ZERO),
    "div": OperationView(estimates.whole_quotient, NOT_ZERO),
    "mod": OperationView(estimates.remainder, NOT_ZERO, narrowing.remainder),
    "abs": OperationView(estimates.size, None, narrowing.size),
    "floor": OperationView(estimates.floor),
    "whole": OperationView(estimates.is_whole, None, narrowing.is_whole),
    "small-number": OperationView(estimates.is_small, None, narrowing.is_small),
    **{sign: _comparison(sign) for sign in COMPARISONS},
    "not": OperationView(lambda _, x: _TRUTHS[None if x.value is None else not x.value], None, narrowing.negation),
    "glue": OperationView(estimates.glue),
    "letter": OperationView(estimates.letter, IN_RANGE),
    "text": OperationView(estimates.text),
    "precedes": OperationView(estimates.precedes),
    "length": OperationView(estimates.length, None, narrowing.length),
    "list": OperationView(lambda body, only: sequence_of(body, (only,))),
    "push": OperationView(lambda body, new, rest: estimates.append(body, rest, new)),
    "top": OperationView(estimates.top, not_empty("top"), narrowing.top),
    "pop": OperationView(estimates.pop, not_empty("pop")),
    "array": OperationView(lambda body, only: sequence_of(body, (only,))),
    "arr": OperationView(estimates.select, IN_RANGE, narrowing.select),
    "element": OperationView(estimates.element, IN_RANGE, narrowing.element),
    "permutation": OperationView(estimates.permutation, None, narrowing.permutation),
    "add-to-arr": OperationView(estimates.append),
    "change-arr": OperationView(estimates.change, IN_RANGE),
    "sum": OperationView(estimates.total),
    "max": OperationView(estimates.largest, not_empty("max")),
    "increasing": OperationView(estimates.increasing),
    "record": OperationView(lambda body, value, name: record_of(body, [(name, value)])),
    "rec": OperationView(lambda _, record, name: record.at(name), None, narrowing.attribute),
    "add-atr": OperationView(lambda body, value, record, name: with_attributes(record, body, [(name, value)])),
    "remove-atr": OperationView(lambda body, record, name: with_attributes(record, body, [(name, None)])),
    "change-rec": OperationView(lambda body, record, value, name: with_attributes(record, body, [(name, value)])),
    **{f"is-{kind}": _body_test(kind) for kind in SIMPLE_TYPES},
}
