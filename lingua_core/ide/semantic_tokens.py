"""The kind of each token, in the standard names of the protocol."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from heapq import merge
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES, WRITES, Notes
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.shapes import SIMPLE_TYPES
from lingua_core.syntax.tree.terms import Term

TYPES = ("keyword", "comment", "string", "number", "operator", "variable", "parameter", "type", "function", "property")
MODIFIERS = ("declaration", "modification", "defaultLibrary", "readonly", "reference")

Kind = tuple[str, tuple[str, ...]]
_BUILT_IN_TYPE: Kind = ("type", ("defaultLibrary",))
_FIXED: dict[str, Kind] = {
    **dict.fromkeys(KEYWORDS, ("keyword", ())),
    **dict.fromkeys((":=", "+", "-", "*", "/", "=", "<>", "<", "<=", ">", ">="), ("operator", ())),
    "COMMENT": ("comment", ()),
    "WORD": ("string", ()),
    "NUMBER": ("number", ()),
    "value": ("variable", ("defaultLibrary", "readonly")),
}
_ACCESS = {DECLARES: ("declaration",), WRITES: ("modification",)}


class Colour(NamedTuple):
    start: int
    end: int
    type: str
    modifiers: tuple[str, ...]


def colours(analysis: Analysis, start: int, end: int) -> Iterator[Colour]:
    return (Colour(token.start, token.end, *kind) for token, kind in semantic_tokens(analysis, start, end))


def semantic_tokens(analysis: Analysis, start: int, end: int) -> Iterator[tuple[Token, Kind]]:
    """Those that overlap a span, in order. It is lazy, so that a caller can pause between them."""
    parsed = analysis.parsed
    first = parsed.lines.line_start(start)
    groups = [
        group[bisect_left(group, first, key=start_of) : bisect_left(group, end, key=start_of)]
        for group in (parsed.tokens, parsed.buffer.trivia)
    ]
    attributes: dict[Notes, dict[Node, Kind]] = {}
    for token in merge(*groups, key=start_of) if groups[1] else groups[0]:
        kind = _FIXED.get(token.kind)
        if token.kind == "NAME" or token.kind in SIMPLE_TYPES:
            notes = analysis.notes_at(token)
            if notes not in attributes:
                attributes[notes] = _attributes(notes)
            kind = _of_name(notes, token) or attributes[notes].get(token) or kind
        if kind is not None and token.source and token.end > start:
            yield token, kind


def _of_name(notes: Notes, token: Token) -> Kind | None:
    use = notes.uses.get(token)
    if use is None:
        return _BUILT_IN_TYPE if token in notes.types and notes.types[token].body else None
    symbol, modifiers = use.symbol, _ACCESS.get(use.access, ())
    if symbol.role:
        return "parameter", modifiers + (("reference",) if symbol.role == "ref" else ())
    return {"type": "type", "procedure": "function", "function": "function"}.get(symbol.kind, "variable"), modifiers


def _attributes(notes: Notes) -> dict[Node, Kind]:
    return {
        term.attribute: ("property", ("declaration",) if term in notes.types else ())
        for term in (*notes.facts, *notes.types)
        if isinstance(term, Term) and term.attribute is not None
    }
