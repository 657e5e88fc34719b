"""Transfers and yokes (§3.5), types (§3.6), and the rule by which a variable takes a value (§4.2)."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.semantics.bodies import Body, a_body, coherent, first_difference, is_long
from lingua_core.semantics.breaches import explain_breach
from lingua_core.semantics.composites import Composite, body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import Denotation, denote, not_a_yoke, size_of
from lingua_core.semantics.meter import charge
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm


class Transfer:
    """A transfer expression, with the values that its names had when it was evaluated."""

    __slots__ = ("term", "apply", "_captured", "_weight")

    def __init__(self, term: ValueTerm, captured: dict[str, Composite]) -> None:
        self.term = term
        self._captured = captured
        self._weight = size_of(term) // 16
        self.apply = denote(term, self._leaf)

    def _leaf(self, name: Node) -> Denotation:
        constant = self._captured[name.text]
        return lambda _: constant

    def enforce(self, value: Composite, place: Node, owner: str, old_body: Body | None = None) -> None:
        """Raise at `place` unless the yoke holds. With `old_body`, test coherence too, in the order of §4.2."""
        if self._weight:
            charge(self._weight)
        try:
            truth = self.apply(value)
        except AbstractError as cause:
            error = AbstractError(cause.code, yoke_cannot_work(owner, cause.message), place)
            error.yoke = cause.node
            raise error from None
        if old_body is not None and old_body is not body_of(value):
            demand_coherence(old_body, body_of(value), place, owner)
        if truth is True:
            return
        if truth is False:
            error = AbstractError("yoke-not-satisfied", lambda: self._breach(value, owner), place)
        else:
            error = AbstractError("a-yoke-expected", not_a_yoke(a_body(body_of(truth))), place)
        error.yoke = self.term
        raise error

    def _breach(self, value: Composite, owner: str) -> str:
        return yoke_broken(owner, explain_breach(self.term, value, self)[0])

    def fails(self, term: ValueTerm, subject: Composite) -> bool:
        return denote(term, self._leaf)(subject) is False

    def describe(self, term: ValueTerm, subject: Composite) -> str:
        value = denote(term, self._leaf)(subject)
        return show(value) if isinstance(value, int) else f"`{show(value)}`"

    def elements(self, term: ValueTerm, subject: Composite) -> list[tuple[str, Composite]]:
        elements = denote(term, self._leaf)(subject).in_order()
        return [(f"element {number}", element) for number, element in enumerate(elements, 1)]


class Type(NamedTuple):
    body: Body
    yoke: Transfer | None = None  # None is TT, the yoke that always holds


def yoke_broken(owner: str, reason: str) -> str:
    return f"the yoke of {owner} does not hold: {reason}"


def yoke_cannot_work(owner: str, reason: str) -> str:
    return f"the yoke of {owner} cannot be tested on this value: {reason}"


def demand_coherence(old: Body, new: Body, place: Node | None, owner: str) -> None:
    if coherent(old, new):
        return
    detail = first_difference(old, new, coherence=True)
    if not detail:
        message = f"{owner} holds {a_body(old)}, so it cannot take {a_body(new)}"
    elif is_long(old) or is_long(new):
        message = f"{owner} cannot take this {new.kind}: {detail}"
    else:
        message = f"{owner} holds {a_body(old)}, so it cannot take {a_body(new)} ({detail})"
    raise AbstractError("no-coherence", message, place)
