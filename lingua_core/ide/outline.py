"""The declarations of a file as a tree, from its syntax alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.ide.cursor import Span, span_of
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.shapes import DECLARATIONS, ROUTINES, declared_names, formals_of, inner_items

_DEEPEST_RECORD = 10


class Entry(NamedTuple):
    name: str
    kind: str  # "variable", "parameter", "type", "attribute", "procedure" or "function"
    detail: str
    span: Span
    name_span: Span
    children: list[Entry]


def outline(node: Node) -> Iterator[Entry]:
    """It is lazy, so that a caller can pause between the entries."""
    for item in inner_items(node):
        yield from _entries([item])


def _entries(items: list[Item]) -> list[Entry]:
    found = []
    for item in items:
        if item.kind in ROUTINES:
            formals = [_entry(f.name, "parameter", f.type, f.name, _attributes(f.type)) for f in formals_of(item)]
            kind = "procedure" if item.kind == "procedure" else "function"
            found.append(
                _entry(item.children[1], kind, item.children[2], item, _named(formals) + _entries(inner_items(item)))
            )
        elif item.kind in DECLARATIONS and item.kind != "multiprocedure":
            kind, written = "type" if item.kind == "type_definition" else "variable", item.children[-2]
            names = declared_names(item)
            found.append(_entry(names[0], kind, written, item, _attributes(written)))
            found += [_entry(name, kind, written, name, []) for name in names[1:]]
        else:
            found += _entries(inner_items(item))
    return _named(found)


def _named(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.name]


def _entry(name: Node, kind: str, detail: Node, whole: Node, children: list[Entry]) -> Entry:
    inside = [child for child in children if whole.start <= child.span[0] and child.span[1] <= whole.end]
    return Entry(name.text, kind, shorten(flat_text(detail), 80), span_of(whole), span_of(name), inside)


def _attributes(written: Node, depth: int = 0) -> list[Entry]:
    parts = written.children
    if written.kind == "attribute_type":
        inside = _attributes(parts[2], depth + 1) if depth < _DEEPEST_RECORD else []
        return [_entry(parts[0], "attribute", parts[2], written, inside)]
    if written.kind == "expanded_type":
        return _named([*_attributes(parts[1], depth), _entry(parts[3], "attribute", parts[5], parts[3], [])])
    inner = parts[:1] if written.kind == "yoked" else parts[1:2] if written.kind == "replaced_transfer" else parts
    return _named([entry for part in inner for entry in _attributes(part, depth)])


def flattened(entries: Iterable[Entry], container: str = "") -> Iterator[tuple[Entry, str]]:
    for entry in entries:
        yield entry, container
        yield from flattened(entry.children, entry.name)


def matches(query: str, name: str) -> bool:
    """Whether the letters of the query stand in the name, in order."""
    letters = iter(name.casefold())
    return all(letter in letters for letter in query.casefold())
