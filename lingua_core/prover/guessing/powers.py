"""Candidates that say of a variable which is doubled or halved that it is a power of two, and likewise for ten."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Assign, Statement, walk
from lingua_core.prover.logic.arithmetic import at_most, div, is_zero, mod, parts_of
from lingua_core.prover.logic.formulas import both, either, same
from lingua_core.prover.logic.functions import Function
from lingua_core.prover.logic.terms import ONE, TRUE, WHOLE, LogicTerm, number, variable
from lingua_core.prover.logic.values import simple
from lingua_core.semantics.bodies import BOOLEAN, NUMBER


def powers(scope: HeadVariables, body: list[Statement]) -> Iterator[LogicTerm]:
    """That a variable which the body scales is a power of the factor, or such a power times another variable."""
    bases = [ONE, *[each for each in (*scope.steady, *scope.changing) if each.sort == WHOLE]]
    for statement in walk(body):
        for target, value in statement.values.items() if isinstance(statement, Assign) else ():
            factor = _factor(target, value)
            if factor > 1 and target.sort == WHOLE and target in scope.changing:
                yield from [_is_scaled(factor).result([target, base]).term for base in bases if base is not target]


def _factor(target: LogicTerm, value: LogicTerm) -> int:
    """The whole number by which an assignment multiplies or divides its target, or else 1."""
    parts, constant = parts_of(value.args[0] if value.op == "floor" else value)
    if constant or list(parts) != [target]:
        return 1
    ratio = parts[target]
    return ratio.numerator * ratio.denominator if 1 in (ratio.numerator, ratio.denominator) else 1


@cache
def _is_scaled(factor: int) -> Function:
    """Whether dividing a number by the factor, again and again, leads to a base. No program declares this function."""
    value = variable(f"scaled by {factor}", "", WHOLE)
    base = variable(f"base of {factor}", "", WHOLE)
    function = Function("", -factor, [simple(NUMBER, value), simple(NUMBER, base)], BOOLEAN, is_whole=False)
    divisor = number(factor)
    smaller = function.result([div(value, divisor), base]).term
    function.value = simple(
        BOOLEAN, either(same(value, base), both(at_most(ONE, value), is_zero(mod(value, divisor)), smaller))
    )
    function.descends = TRUE  # it recurs only for a positive number, and then on a smaller one
    return function
