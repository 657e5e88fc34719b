"""Functions of the program as symbols of the logic, so that equal arguments give equal results.

The term `returns` says that a call really ends with a result, and `apply` is then a part of that result. What is
known of a function is only ever claimed of such calls, or of calls whose recursion plainly goes downhill. So a
function that never ends, or whose `post` is false, proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from lingua_core.prover.logic.arithmetic import at_most, linear, minus, parts_of, scaled, shifted
from lingua_core.prover.logic.formulas import (
    TermRewriter,
    both,
    either,
    implies,
    same,
    substitution,
    with_loose_values,
    word_length,
)
from lingua_core.prover.logic.terms import (
    FALSE,
    TRUE,
    TRUTH,
    WHOLE,
    WORD,
    LogicTerm,
    differences,
    make,
    number,
    subterms,
)
from lingua_core.prover.logic.values import Layout, Value, equal, variables_for
from lingua_core.semantics.bodies import Body

_FLOOR = number(-1_000_000)  # any bound below which a measure may not fall will do
_MOST_PAIRS = 24
_LARGEST_CHANGE = 60


class Function:
    """A function that has loops, handlers or recursion. Any other is written out where it is called.

    The terms speak of the `parameters`. The translation fills them in.
    """

    def __init__(self, name: str, start: int, parameters: list[Value], result: Body, *, is_whole: bool) -> None:
        self.name = name
        self.start = start  # of its declaration
        self.parameters = parameters
        self.layout = Layout(*[each.body for each in parameters])
        self.admits: LogicTerm = TRUE  # the yokes of the formals, and `pre`
        self.promise: LogicTerm = TRUE  # holds whenever a call returns
        self.value: Value | None = None  # what the body computes, if it has no loop and no handler
        self.descends: LogicTerm = FALSE  # where this holds, the result is the `value` even if no run made the call
        self._result = variables_for(result, "", "")
        self._is_whole = is_whole

    def __repr__(self) -> str:
        return f"function-{self.start}"

    @property
    def variables(self) -> list[LogicTerm]:
        return [part for each in self.parameters for part in each.flat]

    def returns(self, operands: Sequence[LogicTerm]) -> LogicTerm:
        return make("returns", tuple(operands), TRUTH, self)

    def result(self, operands: Sequence[LogicTerm]) -> Value:
        parts = {}
        for path, like in self._result.parts.items():
            sort = WHOLE if self._is_whole else like.sort
            parts[path] = make("apply", tuple(operands), sort, (self, path))
        return Value(self._result.body, parts)

    def at(self, operands: Sequence[LogicTerm]) -> TermRewriter:
        """Puts arguments, which must have no loose positions, in place of the parameters."""
        return substitution(dict(zip(self.variables, operands, strict=True)))

    def admits_at(self, operands: Sequence[LogicTerm]) -> LogicTerm:
        """The same for `admits`, but the arguments may have loose positions."""
        return with_loose_values(self.admits, dict(zip(self.variables, operands, strict=True)))


def call_of(term: LogicTerm) -> LogicTerm:
    """The `returns` that belongs to an `apply`."""
    function: Function = term.data[0]
    return function.returns(term.args)


def unfolding(call: LogicTerm) -> Iterator[LogicTerm]:
    """What is known of one call, given as its `returns`."""
    function: Function = call.data
    for operand, parameter in zip(call.args, function.variables, strict=True):
        if operand.sort.numeric and operand.places > parameter.places:
            return  # a guess may ask of arguments that no run can pass
    here = function.at(call.args)
    yield implies(call, here(function.promise))
    if function.value is not None:
        equation = equal(function.result(call.args), function.value.mapped(here))
        yield implies(either(call, here(function.descends)), equation)


def among_calls(calls: list[LogicTerm]) -> Iterator[LogicTerm]:
    """Two sequences are equal even if their tables differ past the end, and then so are the results."""
    pairs = [(one, other) for one, other in combinations(calls, 2) if one.data is other.data]
    pairs = [(one, other) for one, other in pairs if _tables(one) != _tables(other)]
    pairs.sort(key=lambda pair: differences(*pair))
    for one, other in pairs[:_MOST_PAIRS]:
        function: Function = one.data
        arguments = zip(function.layout.values(one.args), function.layout.values(other.args), strict=True)
        alike = both(*[equal(*pair) for pair in arguments])
        yield implies(alike, both(same(one, other), equal(function.result(one.args), function.result(other.args))))


def _tables(call: LogicTerm) -> list[LogicTerm]:
    return [operand for operand in call.args if operand.sort.depth]


def descent(function: Function, course: LogicTerm) -> LogicTerm:
    """Says that a measure falls in each call that the function makes of itself.

    `course` says which calls the body makes under which conditions, each as its `returns`. Where the measure falls,
    the body defines a value by well-founded recursion, whichever measure it is. A poor choice only loses proofs.
    """
    calls = [term for term in subterms([course]) if term.op == "returns" and term.data is function]
    measure = _likely_measure(function, calls, course)

    def falls(term: LogicTerm) -> LogicTerm | None:
        if term not in calls:
            return None
        later = function.at(term.args)(measure)
        return both(at_most(_FLOOR, measure), at_most(later, shifted(measure, -1)))

    return FALSE if any(call.loose for call in calls) else TermRewriter(falls)(course)


def _likely_measure(function: Function, calls: list[LogicTerm], course: LogicTerm) -> LogicTerm:
    """A size that each call lowers by a constant, or else one that each divides, or else all that change together."""
    sizes = [word_length(each) if each.sort == WORD else each for each in function.variables]
    sizes = [each for each in sizes if each.sort.numeric]
    passings = [function.at(call.args) for call in calls if not call.loose]

    def is_lowered(measure: LogicTerm) -> bool:
        return all(_may_be_a_fall(minus(passed(measure), measure)) for passed in passings)

    def is_divided(measure: LogicTerm) -> bool:
        return all(_has_a_division(passed(measure)) for passed in passings)

    compared = [term.args[0] for term in subterms([course]) if term.op in ("<=0", "=0")]
    compared = [each for each in compared if all(part in sizes for part in parts_of(each)[0])]
    distances = [scaled(each, sign) for each in compared for sign in (1, -1)]
    changing = [each for each in sizes if any(passed(each) is not each for passed in passings)]
    total = linear([(each, 1) for each in changing])
    # An index that rises is bounded only by its distance from another parameter.
    candidates = [each for each in [*sizes, total, *distances] if is_lowered(each)]
    candidates += [each for each in changing if is_divided(each)]
    return candidates[0] if candidates else total


def _may_be_a_fall(change: LogicTerm) -> bool:
    """The argument may have been set by an `if` whose other branch makes no call."""
    parts, _ = parts_of(change)
    for part in parts:
        if part.op == "if":
            arms = part.args[1:] if change.size <= _LARGEST_CHANGE else ()
            return any(_may_be_a_fall(substitution({part: arm})(change)) for arm in arms)
    return change.op == "constant" and change.data <= -1


def _has_a_division(argument: LogicTerm) -> bool:
    return any(part.op in ("mod", "div", "floor") for part in subterms([argument]))
