"""A yoke as the conjuncts that `and` joins: which attributes each one reads, and whether another yoke has it too."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from lingua_core.semantics.expressions import literal_value
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, Constant, Quantifier, TransferSubject, ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.terms import conjuncts_of

SUBJECT = "value"
_WHOLE = ""  # as an attribute: the conjunct reads the subject as a whole


class Conjuncts:
    def __init__(self, yoke: ValueTerm | None) -> None:
        self.terms = [] if yoke is None else conjuncts_of(yoke)

    @cached_property
    def _readers(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for position, term in enumerate(self.terms):
            for name in _attributes_read(term):
                found[name].append(position)
        return found

    @cached_property
    def spelt(self) -> list[frozenset[str] | None]:
        """The `statements` of each conjunct; None if it names a variable, whose value is no part of its text."""
        return [None if free_names(term) else frozenset(statements(term)) for term in self.terms]

    def reading(self, attributes: Iterable[str]) -> set[int]:
        """The positions of the conjuncts whose truth may change when these attributes do."""
        return {position for name in (_WHOLE, *attributes) for position in self._readers.get(name, ())}

    def lacking_in(self, other: Conjuncts) -> set[int]:
        """The positions of the conjuncts that the other yoke does not state."""
        stated = frozenset[str]().union(*filter(None, other.spelt))
        return {position for position, spelt in enumerate(self.spelt) if spelt is None or not spelt <= stated}


def _attributes_read(term: Node) -> set[str]:
    found = set()
    pending = [term]
    while pending:
        term = pending.pop()
        if isinstance(term, TransferSubject):
            found.add(_WHOLE)
        elif isinstance(term, Application) and term.attribute is not None and isinstance(term.subject, TransferSubject):
            found.add(term.text)
        else:
            pending += [term.subject] if isinstance(term, Quantifier) else term.children
    return found


def part_of(subject: str, attribute: str | None) -> str:
    """How `statements` speaks of an attribute, or with None of each element."""
    return f"each({subject})" if attribute is None else f"rec {attribute}({subject})"


def statements(term: ValueTerm, subject: str = SUBJECT) -> list[str]:
    """What a yoke says of `subject`, spelt alike however it is laid out, grouped by `and`, or lifted."""
    found = []
    for conjunct in conjuncts_of(term):
        if isinstance(conjunct, Quantifier):
            source = _spelt(conjunct.subject, subject)
            found += [f"{conjunct.kind} {source}", *statements(conjunct.predicate, part_of(source, None))]
        else:
            found.append(_spelt(conjunct, subject))
    return found


def _spelt(term: Node, subject: str) -> str:
    if isinstance(term, TransferSubject):
        return subject
    if isinstance(term, Token):
        return f"name {term.text}"
    if isinstance(term, Constant):
        return repr(literal_value(term.kind, term.text))
    if isinstance(term, Quantifier):
        return f"{term.kind}({_spelt(term.subject, subject)}, {_spelt(term.predicate, SUBJECT)})"
    return f"{term.kind} {term.text}({', '.join([_spelt(operand, subject) for operand in term.children])})"
