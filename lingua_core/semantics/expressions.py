"""The denotations of data and transfer expressions: terms compiled to closures.

A data expression is a function of a state, a transfer a function of its subject. They differ only in
their leaves, which the caller compiles.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, assert_never

from lingua_core.diagnostics.diagnostic import plural
from lingua_core.semantics.bodies import NUMBER, a_body, record_body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.composites import Composite, Record, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge
from lingua_core.semantics.numbers import TOO_LARGE, read_number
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
    WholeRecord,
)
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.terms import attribute_named

Denotation = Callable[[Any], Any]
Leaves = Callable[[Token | Call], Denotation]


def literal_value(kind: str, text: str) -> Composite:
    if kind == "NUMBER":
        return read_number(text)
    return text[1:-1] if kind == "WORD" else kind == "true"


def denote(term: ValueTerm, leaves: Leaves) -> Denotation:
    match term:
        case Token() | Call():
            return leaves(term)
        case Constant():
            constant = literal_value(term.kind, term.text)
            return lambda _: constant
        case WholeRecord():
            return _record([(name.text, denote(value, leaves)) for name, value in term.fields])
        case Application():
            return _strict(term, [denote(operand, leaves) for operand in term.operands])
        case Subject():
            return lambda subject: subject
        case Connective():
            return _connective(term, denote(term.left, leaves), denote(term.right, leaves))
        case Choice():
            condition = as_condition(term.condition, denote(term.condition, leaves), "`if`")
            yes, no = denote(term.yes, leaves), denote(term.no, leaves)
            return lambda state: yes(state) if condition(state) else no(state)
        case Quantifier():
            return _quantifier(term, denote(term.subject, leaves), denote(term.predicate, leaves))
        case MiscountedBuiltIn():

            def fail(_: Any) -> None:
                raise AbstractError("wrong-parameter-count", miscounted(term), term)

            return fail
        case _:
            assert_never(term)


def miscounted(term: MiscountedBuiltIn) -> str:
    form = BUILT_INS[term.text]
    wanted = plural(len(form.operands), "argument")
    return f"`{form.signature}` takes {wanted}, but this call gives {len(term.operands)}"


def _record(fields: list[tuple[str, Denotation]]) -> Denotation:
    names, backwards = [name for name, _ in fields], [value for _, value in reversed(fields)]

    def construct(state: Any) -> Record:
        attributes = dict(zip(names, [value(state) for value in backwards][::-1], strict=True))
        return Record(record_body({name: body_of(value) for name, value in attributes.items()}), attributes)

    return construct


def _strict(term: Application, parts: list[Denotation]) -> Denotation:
    apply = _application(term)
    if term.kind in _ON_NUMBERS:
        return _on_numbers(term.kind, parts[0], parts[1], apply)
    if len(parts) == 1:
        (only,) = parts
        return lambda state: apply(only(state))
    if len(parts) == 2:
        left, right = parts
        return lambda state: apply(left(state), right(state))
    first, second, third = parts
    return lambda state: apply(first(state), second(state), third(state))


def _application(term: Application) -> Callable[..., Composite]:
    rule, compute = OPERATIONS[term.kind].rule, OPERATIONS[term.kind].compute
    attribute = attribute_named(term)
    # A place nearly always meets the same bodies, so the rule's last answer is kept.
    seen: list[object] = []
    result = None

    def apply(*operands: Composite) -> Composite:
        nonlocal seen, result
        try:
            bodies: list[object] = [*map(body_of, operands)]
            if bodies != seen:
                result = rule(*bodies, *attribute)
                seen = bodies
            return compute(result, *operands, *attribute)
        except AbstractError as error:
            error.node = error.place_in(term)
            raise

    return apply


_COMPARE: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_ON_NUMBERS = frozenset({"+", "-", "*", "/", "div", "mod", *_COMPARE})


def _on_numbers(sign: str, left: Denotation, right: Denotation, apply: Callable[..., Composite]) -> Denotation:
    """Short cuts for two numbers. Whatever else turns up, a failure too, goes the general way."""
    compare, compute, floor = _COMPARE.get(sign), OPERATIONS[sign].compute, -TOO_LARGE

    def add(state: Any) -> Composite:
        a, b = left(state), right(state)
        if type(a) is int and type(b) is int and floor < (total := a + b) < TOO_LARGE:
            return total
        return apply(a, b)

    def calculate(state: Any) -> Composite:
        a, b = left(state), right(state)
        if type(a) is int and type(b) is int:
            try:
                return compare(a, b) if compare else compute(NUMBER, a, b)
            except AbstractError:
                pass
        return apply(a, b)

    return add if sign == "+" else calculate


def refuse(kind: str, value: Composite, node: Node, user: str) -> None:
    """Raise `kind`-expected at `node`, unless the value is of that kind."""
    try:
        need(kind, body_of(value), 0, user)
    except AbstractError as error:
        error.node = node
        raise


def as_condition(term: Node, denotation: Denotation, user: str) -> Denotation:
    if term.kind in _COMPARE or term.kind in ("and", "or", "not"):
        return denotation

    def test(state: Any) -> Any:
        truth = denotation(state)
        if type(truth) is not bool:
            refuse("boolean", truth, term, user)
        return truth

    return test


def _connective(term: Connective, left: Denotation, right: Denotation) -> Denotation:
    """McCarthy's `and` and `or` (§2.6): the right operand counts only if the left does not decide."""
    left = as_condition(term.left, left, f"`{term.kind}`")
    right = as_condition(term.right, right, f"`{term.kind}`")
    if term.kind == "and":
        return lambda state: left(state) and right(state)
    return lambda state: left(state) or right(state)


def not_a_yoke(result: str) -> str:
    return f"a yoke must give `true` or `false`, but this transfer gives {result}"


def size_of(term: Node) -> int:
    """Without the predicates of quantifiers, which are charged for each element."""
    return 1 + sum([size_of(part) for part in ([term.subject] if isinstance(term, Quantifier) else term.children)])


def _quantifier(term: Quantifier, subject: Denotation, predicate: Denotation) -> Denotation:
    weight, sort, place, user = 1 + size_of(term.predicate) // 16, term.sort, term.subject, f"`{term.kind}`"

    def for_all(value: Any) -> bool:
        sequence = subject(value)
        refuse(sort, sequence, place, user)
        indexes, elements = sequence.untested(predicate), sequence.elements()
        charge(len(indexes) * weight >> 1)
        # Taken out first: the predicate may read another version of this sequence, which shares its store.
        results = [predicate(element) for element in [elements[index] for index in indexes]]
        for result in results:
            if type(result) is not bool:
                raise AbstractError("a-yoke-expected", not_a_yoke(a_body(body_of(result))), term.predicate)
        if False in results:
            return False
        sequence.remember(predicate)
        return True

    return for_all
