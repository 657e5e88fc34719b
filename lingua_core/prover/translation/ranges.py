"""Ranges and quantifiers. Each is translated twice: as a term for its value, and as a `Scan` for what may go wrong."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.ir.statements import Scan
from lingua_core.prover.logic.arithmetic import floor, scaled
from lingua_core.prover.logic.formulas import both, choice, either, exists, for_all, implies, negation, over, series
from lingua_core.prover.logic.lemmas import in_range
from lingua_core.prover.logic.terms import FALSE, ONE, TRUE, WHOLE, ZERO, LogicTerm
from lingua_core.prover.logic.values import Options, Unsupported, Value, simple
from lingua_core.prover.translation.builder import Builder, Description
from lingua_core.semantics.bodies import BOOLEAN, NUMBER
from lingua_core.syntax.tree.concrete import Quantifier, Range

Round = Callable[[LogicTerm], Options]  # translates the inner expression for one position
_DEEPEST = 6  # each level renames the positions of all those inside it


def range_value(builder: Builder, term: Range, first: LogicTerm, last: LogicTerm, one_round: Round) -> Value:
    """`one_round` gives a number for a `sum`, and otherwise a truth value."""
    builder.ranges_written += 1
    low = scaled(floor(scaled(first, -1)), -1)
    high = floor(last)
    index = builder.temporary(WHOLE, term.name.text)
    inner = _described(builder, one_round, index)
    blank = ZERO if term.kind == "sum" else FALSE
    outcome = inner.options[0][1].term if inner.options else blank

    def everywhere(claim: LogicTerm) -> LogicTerm:
        return over(for_all, index, low, high, claim)

    undecided = TRUE
    if term.kind == "for-all":
        undecided = outcome
    elif term.kind == "exists":
        undecided = negation(outcome)
    _scan(builder, Scan(index, low, high, both(inner.passed, undecided), []), one_round)
    # If no round has decided, then all were run. Which ones were run otherwise is not worth telling.
    builder.assume(implies(everywhere(undecided), everywhere(inner.passed)), free=True)
    if term.kind == "for-all":
        return simple(BOOLEAN, everywhere(outcome))
    if term.kind == "exists":
        return simple(BOOLEAN, over(exists, index, low, high, outcome))
    if term.kind == "count":
        return simple(NUMBER, over(series, index, low, high, choice(outcome, ONE, ZERO)))
    total = over(series, index, low, high, outcome)
    builder.demand(in_range(total), "overflow", term)
    return simple(NUMBER, total)


def quantifier_value(
    builder: Builder, term: Quantifier, sequence: Value, predicate: Callable[[Value], Options]
) -> Value:
    """Every element is evaluated, and only then must each result be a truth value (§3.5)."""
    index = builder.temporary(WHOLE)

    def one_round(at: LogicTerm) -> Options:
        return predicate(sequence.in_order(at))

    def everywhere(claim: LogicTerm) -> LogicTerm:
        return over(for_all, index, ONE, sequence.length, claim)

    inner = _described(builder, one_round, index)
    _scan(builder, Scan(index, ONE, sequence.length, inner.passed, []), one_round)
    builder.assume(everywhere(inner.passed), free=True)
    is_boolean, holds = _truth_of(inner)
    if is_boolean is not TRUE:
        builder.demand(everywhere(is_boolean), "a-yoke-expected", term)
    return simple(BOOLEAN, everywhere(holds))


def _described(builder: Builder, one_round: Round, index: LogicTerm) -> Description:
    def deeper() -> Options:
        builder.range_depth += 1
        try:
            if builder.range_depth > _DEEPEST:
                raise Unsupported(f"ranges or quantifiers are nested more than {_DEEPEST} deep")
            return one_round(index)
        finally:
            builder.range_depth -= 1

    return builder.describe(deeper)


def _truth_of(inner: Description) -> tuple[LogicTerm, LogicTerm]:
    """When an expression gives a truth value, and which."""
    truths = [(guard, value.term) for guard, value in inner.options if value.body is BOOLEAN]
    if not inner.options:
        return TRUE, TRUE
    return either(*[guard for guard, _ in truths]), both(*[truth for _, truth in truths])


def _scan(builder: Builder, heading: Scan, one_round: Round) -> None:
    if not builder.describing:
        body, _ = builder.aside(lambda: one_round(heading.index))
        if body:
            builder.emit(Scan(heading.index, heading.low, heading.high, heading.goes_on, body))
