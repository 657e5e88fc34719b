"""The kind of each token, in the standard names of the protocol. Text that recovery skipped is coloured too."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from heapq import merge
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES, WRITES, Use
from lingua_core.ide.context.cursor import item_around
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree import types
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.contents import held_by
from lingua_core.syntax.tree.expressions import BuiltInCall, FunctionCall
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.items import Block, ProcedureCall, Routine
from lingua_core.syntax.tree.shapes import COMPARISONS, SIMPLE_TYPES, attribute_of, type_of
from lingua_core.syntax.tree.terms import ALIASES

TOKEN_TYPES = (
    "keyword",
    "comment",
    "string",
    "number",
    "operator",
    "variable",
    "parameter",
    "type",
    "function",
    "property",
)
TOKEN_MODIFIERS = ("declaration", "modification", "defaultLibrary", "readonly", "reference")

_Kind = tuple[str, tuple[str, ...]]
_BUILT_IN = ("defaultLibrary",)
_FIXED: dict[str, _Kind] = {
    **dict.fromkeys(KEYWORDS, ("keyword", ())),
    **dict.fromkeys(SIMPLE_TYPES, ("type", _BUILT_IN)),
    **dict.fromkeys((":=", "+", "-", "*", "/", *COMPARISONS), ("operator", ())),
    "COMMENT": ("comment", ()),
    "WORD": ("string", ()),
    "NUMBER": ("number", ()),
    "value": ("variable", (*_BUILT_IN, "readonly")),
}
_ACCESS = {DECLARES: ("declaration",), WRITES: ("modification",)}
_OF_SYMBOL = {"type": "type", "procedure": "function", "function": "function"}


class Colour(NamedTuple):
    """A semantic token: a span, with one of the TOKEN_TYPES and some of the TOKEN_MODIFIERS."""

    start: int
    end: int
    type: str
    modifiers: tuple[str, ...]


def colours(analysis: Analysis, start: int, end: int) -> Iterator[Colour]:
    """Of the tokens that overlap a span, in order. It is lazy, so that a caller can pause between them."""
    parsed = analysis.parsed
    first = parsed.lines.line_start(start)
    typed = _between(parsed.buffer.tokens, first, end)
    comments = _between(parsed.buffer.trivia, first, end)
    if parsed.errors:  # recovery may have read a keyword as a name
        respelt = {(token.start, token.end): token for token in _between(parsed.tokens, first, end)}
        typed = [respelt.get((token.start, token.end), token) for token in typed]
    by_place: dict[Node, _Kind] = {}
    for token in merge(typed, comments, key=start_of) if comments else typed:
        kind = _FIXED.get(token.kind)
        if token.kind == "NAME":
            use = analysis.notes_at(token).uses.get(token)
            if use is None and token not in by_place:
                by_place |= _kinds_by_place(item_around(analysis.path_to(token)))
            kind = _of_use(use) if use else by_place.get(token, ("variable", ()))
        if kind is not None and token.end > start:
            yield Colour(token.start, token.end, *kind)


def _between(tokens: Sequence[Token], start: int, end: int) -> Sequence[Token]:
    return tokens[bisect_left(tokens, start, key=start_of) : bisect_left(tokens, end, key=start_of)]


def _of_use(use: Use) -> _Kind:
    symbol = use.symbol
    modifiers = _ACCESS.get(use.access, ())
    match symbol.role:
        case "val":
            return "parameter", modifiers
        case "ref":
            return "parameter", (*modifiers, "reference")
        case "range":
            return "variable", (*modifiers, "readonly")
        case "result":
            return _FIXED["value"]
    return _OF_SYMBOL.get(symbol.kind, "variable"), modifiers


def _kinds_by_place(item: Node | None) -> dict[Node, _Kind]:
    """What each name of an item is if nothing declares it. The item's blocks are left out."""
    found: dict[Node, _Kind] = {}
    pending = [item] if item else []
    while pending:
        node = pending.pop()
        if isinstance(node, Token):
            found.setdefault(node, ("variable", ()))
        elif not isinstance(node, Block):
            found.update(_names_of(node))
            pending += node.children
    return found


def _names_of(node: Node) -> Iterator[tuple[Node, _Kind]]:
    if attribute := attribute_of(node):
        declares = isinstance(node, types.AttributeType | types.RecordExpansion)
        yield attribute, ("property", ("declaration",) if declares else ())
    if isinstance(node, types.CompoundType | types.AttributeType):
        others = (attribute, node.transfer if isinstance(node, types.With | types.TransferReplacement) else None)
        yield from [_a_type(part) for part in node.children if part not in others]
    elif written := type_of(node):
        yield _a_type(written)
    if isinstance(node, FunctionCall | BuiltInCall):
        yield node.callee, ("function", _BUILT_IN if node.callee.text in HIDEABLE else ())
    elif isinstance(node, ProcedureCall):
        yield node.callee, ("function", ())
    elif isinstance(node, Routine):
        yield node.name, ("function", ())
    for keyword in held_by(node, "keyword"):
        yield keyword, ("keyword", ())


def _a_type(written: Node) -> tuple[Node, _Kind]:
    return written, ("type", _BUILT_IN if written.text in ALIASES else ())
