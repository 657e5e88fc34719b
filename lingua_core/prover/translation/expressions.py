"""Data and transfer expressions, and the testing of yokes."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple, Protocol, assert_never

from lingua_core.prover.logic.formulas import both, negation
from lingua_core.prover.logic.terms import FALSE, TRUE, LogicTerm, number, truth, word
from lingua_core.prover.logic.values import Options, Value, only, simple
from lingua_core.prover.translation.builder import BoundYoke, Builder
from lingua_core.prover.translation.operations import MODELS, Occurrence
from lingua_core.prover.translation.ranges import quantifier_value, range_value
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, coherent
from lingua_core.semantics.composites import MAX_LENGTH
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
    Old,
    Quantifier,
    Range,
    TransferSubject,
    ValueTerm,
)
from lingua_core.syntax.tree.terms import attribute_named


class Resolver(Protocol):
    """Translates what a data expression takes from the state."""

    def resolve(self, leaf: Token | Call | Old, environment: Environment) -> Options: ...


class Environment(NamedTuple):
    """What the leaves of an expression mean."""

    resolver: Resolver | None  # None in a transfer, whose names are all `bound`
    bound: dict[str, Value]  # these hide the variables of their names
    subject: Value | None = None
    in_condition: bool = False

    def binding(self, name: str, value: Value) -> Environment:
        return self._replace(bound=self.bound | {name: value})


def evaluate(builder: Builder, term: ValueTerm, environment: Environment) -> Options:
    match term:
        case Token() if term.text in environment.bound:
            return only(environment.bound[term.text])
        case Token() | Call() | Old():
            assert environment.resolver is not None
            return environment.resolver.resolve(term, environment)
        case TransferSubject():
            assert environment.subject is not None
            return only(environment.subject)
        case Constant():
            return only(_constant(builder, term))
        case Application():
            operands = product(*[evaluate(builder, operand, environment) for operand in term.operands])
            options = [(both(*[guard for guard, _ in each]), [value for _, value in each]) for each in operands]
            return builder.cases(options, lambda values: only(_apply(builder, term, values)))
        case Connective():
            return _connective(builder, term, environment)
        case Choice():
            return builder.branch(
                condition(builder, term.condition, environment),
                lambda: evaluate(builder, term.yes, environment),
                lambda: evaluate(builder, term.no, environment),
            )
        case Quantifier():
            subject = evaluate(builder, term.subject, environment)
            return builder.cases(subject, lambda sequence: only(_quantifier(builder, term, sequence, environment)))
        case Range():
            return only(_range(builder, term, environment))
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


def condition(builder: Builder, term: ValueTerm, environment: Environment) -> LogicTerm:
    return with_body(builder, evaluate(builder, term, environment), BOOLEAN, "boolean-expected", term).term


def quantity(builder: Builder, term: ValueTerm, environment: Environment) -> LogicTerm:
    return with_body(builder, evaluate(builder, term, environment), NUMBER, "number-expected", term).term


def written_word(term: ValueTerm) -> str | None:
    """The word, if the term is a literal that a run can evaluate."""
    if isinstance(term, Constant) and term.kind == "WORD" and len(term.text) - len("''") <= MAX_LENGTH:
        return term.text[1:-1]
    return None


def _constant(builder: Builder, term: Constant) -> Value:
    if term.kind == "WORD":
        text = written_word(term)
        if text is None:
            raise builder.failure("overflow", term)
        return simple(WORD, word(text))
    constant = literal_value(term.kind, term.text)
    if isinstance(constant, bool):
        return simple(BOOLEAN, truth(constant))
    assert isinstance(constant, int)
    return simple(NUMBER, number(Fraction(constant, UNIT)))


def _apply(builder: Builder, term: Application, operands: list[Value]) -> Value:
    attribute = attribute_named(term)
    with builder.rules_at(term):
        body = OPERATIONS[term.kind].rule(*[operand.body for operand in operands], *attribute)
    assert body is not None

    def demand(condition: LogicTerm, code: str, culprit: int) -> None:
        builder.demand(condition, code, term if culprit == WHOLE else term.operands[culprit])

    return MODELS[term.kind](Occurrence(body, "".join(attribute), demand, lambda: str(builder.serial())), *operands)


def _connective(builder: Builder, term: Connective, environment: Environment) -> Options:
    left = condition(builder, term.left, environment)

    def right() -> Options:
        return only(simple(BOOLEAN, condition(builder, term.right, environment)))

    if term.kind == "and":
        return builder.branch(left, right, lambda: only(simple(BOOLEAN, FALSE)))
    return builder.branch(negation(left), right, lambda: only(simple(BOOLEAN, TRUE)))


def _quantifier(builder: Builder, term: Quantifier, sequence: Value, environment: Environment) -> Value:
    if sequence.body.kind != term.sort:
        raise builder.failure(f"{term.sort}-expected", term.subject)

    def predicate(element: Value) -> Options:
        return evaluate(builder, term.predicate, environment._replace(subject=element))

    return quantifier_value(builder, term, sequence, predicate)


def _range(builder: Builder, term: Range, environment: Environment) -> Value:
    lows = evaluate(builder, term.low, environment)
    highs = evaluate(builder, term.high, environment)
    low = with_body(builder, lows, NUMBER, "number-expected", term.low)
    high = with_body(builder, highs, NUMBER, "number-expected", term.high)

    def one_round(index: LogicTerm) -> Options:
        inner = environment.binding(term.name.text, simple(NUMBER, index))
        if term.kind == "sum":
            return only(simple(NUMBER, quantity(builder, term.inner, inner)))
        return only(simple(BOOLEAN, condition(builder, term.inner, inner)))

    return range_value(builder, term, low.term, high.term, one_round)


def enforce(
    builder: Builder, yoke: BoundYoke | None, value: Value, place: Node, old: Sequence[tuple[LogicTerm, Body]] = ()
) -> Options:
    """Tests a yoke, and gives nothing. With the `old` bodies of a variable it tests coherence too, as §4.2 orders."""
    with builder.circumstances():
        result: Options = []
        if yoke is not None:
            builder.testing = (place, yoke.term)
            result = evaluate(builder, yoke.term, Environment(None, yoke.captured, value))
        for guard, body in old:
            if not coherent(body, value.body):
                builder.demand(negation(guard), "no-coherence", place)
        if yoke is not None:
            holds = with_body(builder, result, BOOLEAN, "a-yoke-expected", place).term
            builder.demand(holds, "yoke-not-satisfied", place)
    return []
