"""Transfers and yokes (§3.5), types (§3.6), and the rule by which a variable takes a value (§4.2)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from lingua_core.semantics.bodies import Body, a_body, coherent, first_difference, is_long
from lingua_core.semantics.breaches import explain_breach
from lingua_core.semantics.composites import BODY_OF_CLASS, Composite, body_of, show
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.falsity import why_false
from lingua_core.semantics.memory import OBJECT, Holder
from lingua_core.semantics.meter import charge, unmetered
from lingua_core.semantics.observer import NOBODY, Denotation, Observer
from lingua_core.semantics.quantifiers import TERMS_PER_STEP, denote_quantifier, not_a_yoke, size_of
from lingua_core.semantics.scopes import LexicalScope
from lingua_core.semantics.sequences import Passed, Sequence
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Application, Quantifier, Range, TransferSubject, ValueTerm
from lingua_core.syntax.tree.terms import conjuncts_of

_FREE_KINDS = frozenset("NAME NUMBER value rec whole length abs not and or + - * / < <= > >=".split())
_BYTES_PER_TERM = 600  # of the closures that a term is compiled to


class Transfer(Holder):
    """A transfer expression, with the values that its names had when it was evaluated."""

    __slots__ = (
        "term",
        "scope",
        "apply",
        "is_whole",
        "_is_free",
        "_of_each",
        "_passed_alone",
        "captured",
        "_size",
        "_weight",
    )

    def __init__(self, term: ValueTerm, captured: dict[str, Composite], observer: Observer = NOBODY) -> None:
        self.term = term
        self.captured = captured
        self.scope = transfer_scope(captured, observer)
        # The yoke of `integer` is so common that assignments and calls test it without applying it.
        self.is_whole = _is_of_the_subject(term, "whole")
        self._size = size_of(term)
        self._weight = self._size // TERMS_PER_STEP
        self._is_free = not self._weight and all(node.kind in _FREE_KINDS for node in term.walk())
        # Of a short yoke on all elements: its predicate, and the `passed` of a sequence that has just met that alone.
        self._of_each: Denotation | None = None
        self._passed_alone: Passed | None = None
        if isinstance(term, Quantifier) and term.subject.kind == "value" and _is_short(term) and observer is NOBODY:
            self._of_each = denote(term.predicate, self.scope)
            self._passed_alone = {self._of_each: ()}
            self.apply = denote_quantifier(term, denote(term.subject, self.scope), self._of_each, self.scope)
        else:
            self.apply = denote(term, self.scope)

    def holdings(self) -> tuple[int, Iterable[object]]:
        return OBJECT + _BYTES_PER_TERM * self._size, self.captured.values()

    def follows_from(self, known: Transfer | None) -> bool:
        """Whether a value that meets the known yoke plainly meets this one, and testing that would cost no step."""
        return known is not None and ((known is self and self._is_free) or (known.is_whole and self.is_whole))

    def tests_of(self, attribute: str) -> list[Denotation] | None:
        """The conjuncts that a change of this attribute can make false. None if the whole yoke must be applied."""
        if not self._is_free:
            return None
        return [denote(part, self.scope) for part in conjuncts_of(self.term) if _may_read(part, attribute)]

    def is_kept_by(self, array: Sequence, element: Composite) -> bool:
        """Whether a test of one new element shows that this yoke, which the array meets, will still hold."""
        if self._of_each is None or array.changed or array.passed != self._passed_alone:
            return False
        try:
            return self._of_each(element) is True
        except AbstractError:
            return False

    def enforce(self, value: Any, place: Node, owner: str, old_body: Body | None = None) -> None:
        """Raise at `place` unless the yoke holds. With `old_body`, test coherence too, in the order of §4.2."""
        if self._weight:
            charge(self._weight)
        try:
            truth = self.apply(value)
        except AbstractError as cause:
            cause.__traceback__ = None  # or the new error would keep the value alive through this one
            error = AbstractError(cause.code, yoke_cannot_work(owner, cause.message), place)
            error.yoke = cause.node
            raise error from None
        if old_body is not None and old_body is not (BODY_OF_CLASS[type(value)] or value.body):
            demand_coherence(old_body, body_of(value), place, owner)
        if truth is True:
            return
        if truth is False:
            error = AbstractError("yoke-not-satisfied", lambda: self._breach(value, owner, error), place)
            error.kept = value
        else:
            error = AbstractError("a-yoke-expected", not_a_yoke(a_body(body_of(truth))), place)
        error.yoke = self.term
        raise error

    def _breach(self, value: Composite, owner: str, error: AbstractError) -> str:
        with unmetered():
            reason, part = explain_breach(self.term, value, self)
            if isinstance(part, Range) and part.kind == "for-all" and part in conjuncts_of(self.term):
                reason = why_false(part, self.scope, value)
        error.yoke = part
        return yoke_broken(owner, reason)

    def fails(self, term: ValueTerm, subject: Composite) -> bool:
        return denote(term, self.scope)(subject) is False

    def describe(self, term: ValueTerm, subject: Composite) -> str:
        value = denote(term, self.scope)(subject)
        return show(value) if isinstance(value, int) else f"`{show(value)}`"

    def elements(self, term: ValueTerm, subject: Composite) -> list[tuple[str, Composite]]:
        elements = denote(term, self.scope)(subject).in_order()
        return [(f"element {number}", element) for number, element in enumerate(elements, 1)]


def _is_of_the_subject(term: Node, operation: str) -> bool:
    return term.kind == operation and isinstance(term, Application) and isinstance(term.subject, TransferSubject)


def _may_read(term: Node, attribute: str) -> bool:
    if _is_of_the_subject(term, "rec"):
        return term.text == attribute
    return isinstance(term, TransferSubject) or any(_may_read(part, attribute) for part in term.children)


def _is_short(term: Quantifier) -> bool:
    """Whether testing one element costs no step."""
    return size_of(term.predicate) < TERMS_PER_STEP


def transfer_scope(captured: dict[str, Composite], observer: Observer) -> LexicalScope:
    def leaf(name: Node, _: LexicalScope) -> Denotation:
        constant = captured[name.text]
        return lambda _: constant

    return LexicalScope("transfer", leaf, observer)


class Type(NamedTuple):
    """A body with a yoke (§3.2)."""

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
