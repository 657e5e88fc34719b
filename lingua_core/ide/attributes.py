"""Which mentions of an attribute are the same attribute.

Records are typed by their structure, so two mentions belong together when their records have one body,
or bodies that turn into each other by assignment, `add-atr`, `remove-atr` or `expand-record-type`.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Notes
from lingua_core.checker.ranges.facts import UNKNOWN, options_of
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.terms import Term

_READERS = ("rec", "change-rec", "remove-atr")
_LITERALS = ("record_literal", "record_type")


class Attribute(NamedTuple):
    mentions: dict[Node, str]  # each name, in the order of the text, with the kind of its term
    neighbours: set[str]  # the other attributes of the same records


def _bodies(notes: Notes, term: Node) -> list[Body]:
    known = notes.types.get(term)
    bodies = [known.body] if known else [option.body for option in options_of(notes.facts.get(term, UNKNOWN))]
    return [body for body in bodies if body is not None and body.kind == "record"]


def bodies_with(notes: Notes, term: Term) -> list[Body]:
    """The bodies of the record whose attribute a term names."""
    if term.kind in _READERS:
        return _bodies(notes, term.children[0])
    return _bodies(notes, notes.terms[term.phrase] if term.phrase.kind in _LITERALS else term)


def attribute_at(analysis: Analysis, name: Node) -> Attribute | None:
    shapes_of: dict[Node, set[Body]] = defaultdict(set)
    kinds: dict[Node, str] = {}
    links: dict[Body, set[Body]] = defaultdict(set)
    names_used: dict[Body, set[str]] = defaultdict(set)
    for notes in analysis.all_notes():
        groups = [set(pair) for pair in notes.related_bodies]
        for term in (*notes.facts, *notes.types):
            if isinstance(term, Term) and term.attribute is not None:
                shapes = {body.shape for body in bodies_with(notes, term)}
                for shape in shapes:
                    names_used[shape].add(term.text)
                if term.text == name.text:
                    shapes_of[term.attribute] |= shapes
                    kinds[term.attribute] = term.kind  # a type comes after the facts of its lifted yoke
                groups.append(shapes | {body.shape for other in _same_record(term) for body in _bodies(notes, other)})
        for group in groups:
            for shape in group:
                links[shape] |= group
    if name not in shapes_of:
        return None
    # A mention on a record of unknown body could belong to any of them.
    certain = all(shapes_of.values())
    family = _connected(shapes_of[name] if certain else set().union(*shapes_of.values()), links)
    mentions = sorted(
        (node for node, shapes in shapes_of.items() if not shapes or shapes & family), key=lambda n: n.start
    )
    neighbours = {other for shape in family for other in (*shape.attributes, *names_used[shape])} - {name.text}
    return Attribute({node: kinds[node] for node in mentions}, neighbours)


def _same_record(term: Term) -> list[Node]:
    """The terms that give the record before and after an operation that changes its attributes."""
    if term.phrase.kind in _LITERALS or term.kind not in ("add-atr", "remove-atr", "expand-record-type"):
        return []
    return [term, term.children[term.kind == "add-atr"]]


def _connected(shapes: set[Body], links: dict[Body, set[Body]]) -> set[Body]:
    found, pending = set(shapes), list(shapes)
    while pending:
        fresh = links[pending.pop()] - found
        found |= fresh
        pending += fresh
    return found
