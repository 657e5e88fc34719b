"""Data and transfer expressions, and the testing of yokes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from typing import assert_never

from lingua_core.prover.ir.statements import Choose
from lingua_core.prover.logic.formulas import both, either, for_all, free_position, negation
from lingua_core.prover.logic.terms import FALSE, ONE, TRUE, TRUTH, Term, number, truth, variable, word
from lingua_core.prover.logic.values import Options, Value, simple
from lingua_core.prover.translation.builder import Builder, Yoke
from lingua_core.prover.translation.operations import MODELS, Site
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, coherent
from lingua_core.semantics.errors import WHOLE
from lingua_core.semantics.expressions import literal_value
from lingua_core.semantics.numbers import ONE as UNIT
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    Application,
    Call,
    Choice,
    Connective,
    Constant,
    MiscountedBuiltIn,
    Quantifier,
    Subject,
    ValueTerm,
)
from lingua_core.syntax.tree.terms import attribute_named

Leaves = Callable[[Token | Call | Subject], Options]


def only(value: Value) -> Options:
    return [(TRUE, value)]


def evaluate(builder: Builder, term: ValueTerm, leaves: Leaves) -> Options:
    match term:
        case Token() | Call() | Subject():
            return leaves(term)
        case Constant():
            constant = literal_value(term.kind, term.text)
            if isinstance(constant, bool):
                return only(simple(BOOLEAN, truth(constant)))
            if isinstance(constant, int):
                return only(simple(NUMBER, number(Fraction(constant, UNIT))))
            return only(simple(WORD, word(str(constant))))
        case Application():
            operands = product(*[evaluate(builder, operand, leaves) for operand in term.operands])
            options = [(both(*[guard for guard, _ in each]), [value for _, value in each]) for each in operands]
            return builder.cases(options, lambda values: only(_apply(builder, term, values)))
        case Connective():
            left = condition(builder, term.left, leaves)
            going_on, decided = (left, FALSE) if term.kind == "and" else (negation(left), TRUE)
            return builder.branch(
                going_on,
                lambda: only(simple(BOOLEAN, condition(builder, term.right, leaves))),
                lambda: only(simple(BOOLEAN, decided)),
            )
        case Choice():
            return builder.branch(
                condition(builder, term.condition, leaves),
                lambda: evaluate(builder, term.yes, leaves),
                lambda: evaluate(builder, term.no, leaves),
            )
        case Quantifier():
            subject = evaluate(builder, term.subject, leaves)
            return builder.cases(subject, lambda sequence: only(_quantify(builder, term, sequence, leaves)))
        case MiscountedBuiltIn():
            raise builder.failure("wrong-parameter-count", term)
        case _:
            assert_never(term)


def with_body(builder: Builder, options: Options, body: Body, code: str, node: Node) -> Value:
    """The option that has this body. Each other one is the error `code`."""
    for guard, value in options:
        if value.body.shape is body.shape:
            if len(options) > 1:
                builder.demand(guard, code, node)
            return value
    raise builder.failure(code, node)


def condition(builder: Builder, term: ValueTerm, leaves: Leaves) -> Term:
    return with_body(builder, evaluate(builder, term, leaves), BOOLEAN, "boolean-expected", term).term


def _apply(builder: Builder, term: Application, operands: list[Value]) -> Value:
    attribute = attribute_named(term)
    with builder.rules_at(term):
        body = OPERATIONS[term.kind].rule(*[operand.body for operand in operands], *attribute)
    assert body is not None

    def demand(condition: Term, code: str, culprit: int) -> None:
        builder.demand(condition, code, term if culprit == WHOLE else term.operands[culprit])

    return MODELS[term.kind](Site(body, "".join(attribute), demand, lambda: str(builder.serial())), *operands)


def _quantify(builder: Builder, term: Quantifier, sequence: Value, leaves: Leaves) -> Value:
    if sequence.body.kind != term.sort:
        raise builder.failure(f"{term.sort}-expected", term.subject)
    index = free_position(*sequence.parts.values())

    def everywhere(claim: Term) -> Term:
        return for_all(index, ONE, sequence.length, claim)

    def inner(leaf: Token | Call | Subject) -> Options:
        return only(sequence.at(index)) if isinstance(leaf, Subject) else leaves(leaf)

    def predicate() -> Term:
        return with_body(builder, evaluate(builder, term.predicate, inner), BOOLEAN, "a-yoke-expected", term).term

    failures, holds = builder.failures(predicate)
    failures = [(failure, demand) for failure, demand in failures if failure is not FALSE]
    if builder.catchers and len({demand.code for _, demand in failures}) > 1:
        # Which error comes first depends on the order of the elements. Any of them may, as far as a handler knows.
        for failure, demand in failures:
            builder.emit(Choose(chosen := variable(f"{builder.serial()} chosen", "", TRUTH)))
            builder.check(either(chosen, everywhere(negation(failure))), demand)
    for failure, demand in failures:
        builder.check(everywhere(negation(failure)), demand)
    return simple(BOOLEAN, everywhere(holds or TRUE))


def enforce(
    builder: Builder, yoke: Yoke | None, value: Value, place: Node, old: Sequence[tuple[Term, Body]] = ()
) -> None:
    """With the `old` bodies of a variable, coherence is tested too, in the order of §4.2."""
    builder.testing = (place, yoke.term) if yoke else None

    def leaves(leaf: Token | Call | Subject) -> Options:
        assert yoke is not None
        return only(value if isinstance(leaf, Subject) else yoke.captured[leaf.text])

    try:
        result = evaluate(builder, yoke.term, leaves) if yoke else []
        for guard, body in old:
            if not coherent(body, value.body):
                builder.demand(negation(guard), "no-coherence", place)
        if yoke:
            builder.demand(
                with_body(builder, result, BOOLEAN, "a-yoke-expected", place).term, "yoke-not-satisfied", place
            )
    finally:
        builder.testing = None
