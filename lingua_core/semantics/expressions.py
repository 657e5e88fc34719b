"""The denotations of data and transfer expressions: terms compiled to closures.

A data expression is a function of a state, a transfer a function of its subject. They differ only in
their leaves, which the caller compiles.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lingua_core.semantics.bodies import NUMBER, a_body
from lingua_core.semantics.body_rules import need
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge
from lingua_core.semantics.numbers import TOO_LARGE, read_number
from lingua_core.semantics.operations import OPERATIONS, ORDERINGS
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.terms import QUANTIFIERS, attribute_named

Denotation = Callable[[Any], Any]
Leaves = Callable[[Node], Denotation]

LITERALS = frozenset({"NUMBER", "WORD", "true", "false"})


def literal_value(kind: str, text: str) -> Composite:
    if kind == "NUMBER":
        return read_number(text)
    return text[1:-1] if kind == "WORD" else kind == "true"


def denote(term: Node, leaves: Leaves) -> Denotation:
    kind = term.kind
    if kind in LITERALS:
        constant = literal_value(kind, term.text)
        return lambda _: constant
    if not term.children:
        return leaves(term)
    parts = [denote(part, leaves) for part in term.children]
    if kind in ("and", "or"):
        return _connective(term, *parts)
    if kind == "if":
        condition, yes, no = as_condition(term.children[0], parts[0], "`if`"), parts[1], parts[2]
        return lambda state: yes(state) if condition(state) else no(state)
    if kind in QUANTIFIERS:
        return _quantifier(term, *parts)
    apply = _application(term)
    if kind in _ON_NUMBERS:
        return _on_numbers(kind, parts[0], parts[1], apply)
    if len(parts) == 1:
        (only,) = parts
        return lambda state: apply(only(state))
    if len(parts) == 2:
        left, right = parts
        return lambda state: apply(left(state), right(state))
    first, second, third = parts
    return lambda state: apply(first(state), second(state), third(state))


def _application(term: Node) -> Callable[..., Composite]:
    _, rule, compute, _ = OPERATIONS[term.kind]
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


_ON_NUMBERS = frozenset({"+", "-", "*", "/", "=", "<>", *ORDERINGS})
_COMPARE = {**ORDERINGS, "=": int.__eq__, "<>": int.__ne__}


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


def _connective(term: Node, left: Denotation, right: Denotation) -> Denotation:
    """McCarthy's `and` and `or` (§2.6): the right operand counts only if the left does not decide."""
    left = as_condition(term.children[0], left, f"`{term.kind}`")
    right = as_condition(term.children[1], right, f"`{term.kind}`")
    if term.kind == "and":
        return lambda state: left(state) and right(state)
    return lambda state: left(state) or right(state)


def not_a_yoke(result: str) -> str:
    return f"a yoke must give `true` or `false`, but this transfer gives {result}"


def size_of(term: Node) -> int:
    """Without the predicates of quantifiers, which are charged for each element."""
    return 1 + sum([size_of(part) for part in term.children[: 1 if term.kind in QUANTIFIERS else None]])


def _quantifier(term: Node, subject: Denotation, predicate: Denotation) -> Denotation:
    weight = 1 + size_of(term.children[1]) // 16

    def for_all(value: Any) -> bool:
        sequence = subject(value)
        refuse(term.kind.removeprefix("all-"), sequence, term.children[0], f"`{term.kind}`")
        indexes, elements = sequence.untested(predicate), sequence.elements()
        charge(len(indexes) * weight >> 1)
        # Taken out first: the predicate may read another version of this sequence, which shares its store.
        results = [predicate(element) for element in [elements[index] for index in indexes]]
        for result in results:
            if type(result) is not bool:
                raise AbstractError("a-yoke-expected", not_a_yoke(a_body(body_of(result))), term.children[1])
        if False in results:
            return False
        sequence.remember(predicate)
        return True

    return for_all
