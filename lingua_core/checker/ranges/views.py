"""The checker's view of each operation of `semantics.operations`: one entry for each."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.ranges import estimates, implications
from lingua_core.checker.ranges.comparing import holds
from lingua_core.checker.ranges.deciding import IN_RANGE, NOT_ZERO, Condition, not_empty
from lingua_core.checker.ranges.facts import Truth, record_of, series_of, with_attributes
from lingua_core.syntax.tree.shapes import COMPARISONS, SIMPLE_TYPES

_TRUTHS = {truth: Truth(truth) for truth in (True, False, None)}


class View(NamedTuple):
    """An operation that names an attribute gets that name after its operands."""

    estimate: Callable[..., estimates.Estimate]  # the range of the result
    condition: Condition | None = None  # what the operands' values must satisfy
    implies: Callable[..., implications.Left] | None = None  # what a tighter result says of the operands


def _comparison(sign: str) -> View:
    return View(lambda _, left, right: _TRUTHS[holds(sign, left, right)], None, implications.comparison(sign))


def _body_test(kind: str) -> View:
    return View(lambda _, fact: _TRUTHS[fact.body.kind == kind])


VIEWS: dict[str, View] = {
    "+": View(estimates.add, None, implications.add),
    "-": View(estimates.subtract, None, implications.subtract),
    "*": View(estimates.multiply),
    "/": View(estimates.divide, NOT_ZERO),
    "div": View(estimates.whole_quotient, NOT_ZERO),
    "mod": View(estimates.remainder, NOT_ZERO, implications.remainder),
    "abs": View(estimates.size, None, implications.size),
    "floor": View(estimates.floor),
    "whole": View(estimates.is_whole, None, implications.is_whole),
    "small-number": View(estimates.is_small, None, implications.is_small),
    **{sign: _comparison(sign) for sign in COMPARISONS},
    "not": View(lambda _, x: _TRUTHS[None if x.value is None else not x.value], None, implications.negation),
    "glue": View(estimates.glue),
    "letter": View(estimates.letter, IN_RANGE),
    "text": View(estimates.text),
    "precedes": View(estimates.precedes),
    "length": View(estimates.length, None, implications.length),
    "list": View(lambda body, only: series_of(body, (only,))),
    "push": View(lambda body, new, rest: estimates.append(body, rest, new)),
    "top": View(estimates.top, not_empty("top"), implications.top),
    "pop": View(estimates.pop, not_empty("pop")),
    "array": View(lambda body, only: series_of(body, (only,))),
    "arr": View(estimates.select, IN_RANGE, implications.select),
    "element": View(estimates.element, IN_RANGE, implications.element),
    "permutation": View(estimates.permutation, None, implications.permutation),
    "add-to-arr": View(estimates.append),
    "change-arr": View(estimates.change, IN_RANGE),
    "sum": View(estimates.total),
    "max": View(estimates.largest, not_empty("max")),
    "increasing": View(estimates.increasing),
    "record": View(lambda body, value, name: record_of(body, [(name, value)])),
    "rec": View(lambda _, record, name: record.at(name), None, implications.attribute),
    "add-atr": View(lambda body, value, record, name: with_attributes(record, body, [(name, value)])),
    "remove-atr": View(lambda body, record, name: with_attributes(record, body, [(name, None)])),
    "change-rec": View(lambda body, record, value, name: with_attributes(record, body, [(name, value)])),
    **{f"is-{kind}": _body_test(kind) for kind in SIMPLE_TYPES},
}
