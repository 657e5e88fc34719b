"""The declarations of a file as a tree, from its syntax alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, assert_never

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.ide.context.cursor import Span, span_of
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree import items, types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.shapes import declared_names, inner_items

_DEEPEST_RECORD = 10


class OutlineEntry(NamedTuple):
    """One declared name, with those that are declared inside it."""

    name: str
    kind: str  # "variable", "parameter", "type", "attribute", "procedure" or "function"
    detail: str
    span: Span
    name_span: Span
    children: list[OutlineEntry]


def outline(node: Node) -> Iterator[OutlineEntry]:
    """It is lazy, so that a caller can pause between the entries."""
    for item in inner_items(node):
        yield from _named(_entries(item))


def _entries(item: items.AnyItem) -> list[OutlineEntry]:
    if isinstance(item, items.VariableDeclaration | items.TypeDefinition):
        kind = "type" if isinstance(item, items.TypeDefinition) else "variable"
        first, *others = declared_names(item)
        return [
            _entry(first, kind, item.type, item, _attributes(item.type)),
            *[_entry(name, kind, item.type, name, []) for name in others],
        ]
    inside = [entry for inner in inner_items(item) for entry in _entries(inner)]
    if isinstance(item, items.Routine):
        formals = [_entry(name, "parameter", written, name, []) for name, written, _ in item.formals]
        kind = "procedure" if isinstance(item, items.ProcedureDeclaration) else "function"
        return [_entry(item.name, kind, item.parameters, item, _named(formals + inside))]
    return inside


def _named(entries: list[OutlineEntry]) -> list[OutlineEntry]:
    return [entry for entry in entries if entry.name]


def _entry(name: Node, kind: str, detail: Node, whole: Node, children: list[OutlineEntry]) -> OutlineEntry:
    inside = [child for child in children if whole.start <= child.span[0] and child.span[1] <= whole.end]
    return OutlineEntry(name.text, kind, shorten(flat_text(detail), 80), span_of(whole), span_of(name), inside)


def _attributes(written: types.TypeExpression, depth: int = 0) -> list[OutlineEntry]:
    match written:
        case Token():
            return []
        case types.RecordOf():
            fields = written.attributes if depth <= _DEEPEST_RECORD else []
            return _named([_entry(f.attribute, "attribute", f.type, f, _attributes(f.type, depth + 1)) for f in fields])
        case types.RecordExpansion():
            added = _entry(written.attribute, "attribute", written.type, written.attribute, [])
            return _named([*_attributes(written.record, depth), added])
        case types.SequenceOf():
            return _attributes(written.element, depth)
        case types.With() | types.TransferReplacement() | types.EnclosedType():
            return _attributes(written.type, depth)
        case _:
            assert_never(written)


def flattened_outline(entries: Iterable[OutlineEntry], container: str = "") -> Iterator[tuple[OutlineEntry, str]]:
    for entry in entries:
        yield entry, container
        yield from flattened_outline(entry.children, entry.name)


def matches(query: str, name: str) -> bool:
    """Whether the letters of the query stand in the name, in order."""
    letters = iter(name.casefold())
    return all(letter in letters for letter in query.casefold())
