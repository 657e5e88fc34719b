"""Which mentions of an attribute are the same attribute.

Records are typed by their structure, so two mentions belong together when their records have one body,
or bodies that turn into each other by assignment, `add-atr`, `remove-atr` or `expand-record-type`.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, options_of
from lingua_core.checker.notes import DECLARES, READS, WRITES, Notes
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree import expressions, types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, ExpandedType, Term
from lingua_core.syntax.tree.items import PartAssignment
from lingua_core.syntax.tree.shapes import attribute_of

_FAULTS_OF_RECORDS = ("no-coherence", "body-mismatch", "unknown-attribute", "attribute-not-free")


class Attribute(NamedTuple):
    """One attribute, with all its mentions."""

    mentions: dict[Token, str]  # in the order of the text, each with its access
    shapes: set[Body]  # of the records that have it


def attribute_at(analysis: Analysis, name: Token) -> Attribute | None:
    paths = _mentions_of(analysis, name.text)
    if name not in paths:
        return None
    shapes_of = {each: {body.shape for body in bodies_at(analysis, path)} for each, path in paths.items()}
    everything = set().union(*shapes_of.values())
    # A mention on a record of unknown body could belong to any of them.
    own = shapes_of[name] if all(shapes_of.values()) else everything
    family = own if own == everything else _connected(own, _links(analysis, list(shapes_of.values())))
    chosen = [each for each, shapes in shapes_of.items() if not shapes or shapes & family]
    return Attribute({each: _access(paths[each]) for each in chosen}, family)


def mentions_to_rename(analysis: Analysis, name: Token, new: str) -> list[Token] | None:
    """None if the new name could meet one that stands there already.

    Where the checker has lost track of a body, any two records may meet. Then only one renaming surely keeps the
    meaning: that of every attribute of this name, to a name that none has.
    """
    taken = _mentions_of(analysis, new) if new != name.text else {}
    attribute = attribute_at(analysis, name)
    if attribute is None or not _all_bodies_are_known(analysis):
        return None if taken else list(_mentions_of(analysis, name.text))
    family = _connected(attribute.shapes, _links(analysis, [])) if taken else set()
    for path in taken.values():
        bodies = bodies_at(analysis, path)
        if not bodies or any(body.shape in family for body in bodies):
            return None
    return list(attribute.mentions)


def bodies_at(analysis: Analysis, path: list[Node]) -> list[Body]:
    """The bodies of the record whose attribute is named at the end of a path."""
    notes = analysis.notes_at(path[-1])
    parent = path[-2]
    if isinstance(parent, types.AttributeType | types.RecordExpansion):
        known = notes.type_of(path[-3] if isinstance(parent, types.AttributeType) else parent)
        return [known.body] if known and known.body and known.body.kind == "record" else []
    if isinstance(parent, expressions.AttributeValue) and isinstance(literal := path[-3], expressions.RecordLiteral):
        return _records(notes.fact_of(literal))
    term = notes.terms.get(parent.dot if isinstance(parent, expressions.AttributeSelector) else parent)
    if not isinstance(term, Application):
        return []
    return _records(notes.facts.get(term if term.kind in ("record", "add-atr") else term.subject, UNKNOWN))


def _records(fact: Fact) -> list[Body]:
    return [option.body for option in options_of(fact) if option.body is not None and option.body.kind == "record"]


def _mentions_of(analysis: Analysis, text: str) -> dict[Token, list[Node]]:
    paths = {token: analysis.path_to(token) for token in analysis.parsed.tokens if token.text == text}
    return {token: path for token, path in paths.items() if attribute_of(path[-2]) is token}


def _access(path: list[Node]) -> str:
    match path[-2]:
        case types.AttributeType() | types.RecordExpansion():
            return DECLARES
        case expressions.AttributeSelector():
            return WRITES if isinstance(path[-3], PartAssignment) else READS
        case expressions.CurrentAttribute() | expressions.KeywordForm(operation="rec"):
            return READS
        case _:
            return WRITES


def _links(analysis: Analysis, groups: list[set[Body]]) -> dict[Body, set[Body]]:
    for notes in analysis.all_notes():
        groups += [set(pair) for pair in notes.related_bodies]
        groups += [group for term in (*notes.facts, *notes.types) if len(group := _before_and_after(notes, term)) > 1]
    links: dict[Body, set[Body]] = defaultdict(set)
    for group in groups:
        first = next(iter(group), None)
        for shape in group:
            links[shape].add(first or shape)
            links[first or shape].add(shape)
    return links


def _before_and_after(notes: Notes, term: Node) -> set[Body]:
    """The shapes of a record around an operation that makes it from another. A literal has only its last."""
    if not isinstance(term, Term) or term.attribute is None:
        return set()
    if isinstance(term, ExpandedType) and isinstance(term.phrase, types.RecordExpansion):
        known = [notes.types.get(each) for each in (term, term.record)]
        return {each.body.shape for each in known if each and each.body}
    if isinstance(term, Application) and isinstance(term.phrase, expressions.KeywordForm) and term.kind != "rec":
        record = term.right if term.kind == "add-atr" else term.subject
        facts = [notes.facts.get(each, UNKNOWN) for each in ((term,) if term.kind == "record" else (term, record))]
        return {body.shape for fact in facts for body in _records(fact)}
    return set()


def _connected(shapes: set[Body], links: dict[Body, set[Body]]) -> set[Body]:
    found = set(shapes)
    pending = list(shapes)
    while pending:
        fresh = links[pending.pop()] - found
        found |= fresh
        pending += fresh
    return found


def _all_bodies_are_known(analysis: Analysis) -> bool:
    """Whether each expression has one body, so that the checker saw every two records that meet, and they fit."""
    return not analysis.parsed.errors and all(
        all(fact.body is not None for fact in notes.facts.values())
        and all(known.body is not None for known in notes.types.values())
        and not any(finding.code in _FAULTS_OF_RECORDS for finding in notes.findings)
        for notes in analysis.all_notes()
    )
