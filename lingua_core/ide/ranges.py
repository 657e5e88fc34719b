"""Folding ranges and selection ranges."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lingua_core.ide.context.cursor import Span, has_a_closer, name_at, own_tokens, span_of, token_at
from lingua_core.syntax.constructs import CLOSERS
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Item, Node, Token, path_to
from lingua_core.syntax.tree.items import Conditional, Loop, Multiprocedure, Routine, SpecificationClause

_KEPT_IN_SIGHT = CLOSERS | {"else"}


class FoldingRange(NamedTuple):
    """Lines that an editor can fold into the first. They count from 0."""

    first_line: int
    last_line: int
    is_comment: bool = False


def folding_ranges(parsed: Parse) -> list[FoldingRange]:
    """At most one for each line. A closer that has a line of its own stays in sight."""
    lines = parsed.lines
    found: dict[int, FoldingRange] = {}
    pending = list(parsed.root.children)
    while pending:
        node = pending.pop()
        if node.children and lines.line_of(node.start) < lines.line_of(node.end):
            pending += node.children
            for opener, closer in _stretches(node):
                first = lines.line_of(opener.start)
                last = lines.line_of(closer.start)
                if closer.kind in _KEPT_IN_SIGHT and _opens_line(parsed, closer):
                    last -= 1
                if first < last:
                    found.setdefault(first, FoldingRange(first, last))
    alone = [lines.line_of(token.start) for token in parsed.buffer.trivia if lines.opens_line(token.start)]
    for _, run in groupby(enumerate(alone), key=lambda pair: pair[1] - pair[0]):
        numbers = [line for _, line in run]
        if numbers[0] < numbers[-1]:
            found[numbers[0]] = FoldingRange(numbers[0], numbers[-1], True)
    return sorted(found.values())


def _opens_line(parsed: Parse, token: Token) -> bool:
    return bool(token.source) and parsed.lines.opens_line(token.start)


def _stretches(node: Node) -> Iterator[tuple[Token, Token]]:
    if isinstance(node, Conditional):
        yield from ((node.opener, node.else_keyword), (node.else_keyword, node.last))
    elif isinstance(node, Routine | Multiprocedure):
        yield node.opener, next(word for word in own_tokens(node) if word.kind in ("end", "endfun"))
    elif isinstance(node, Loop):
        yield node.opener, node.last
        yield node.header_end, node.last  # so that a body can be folded under its invariants
    elif isinstance(node, Item | SpecificationClause) or has_a_closer(node):
        yield node.first, node.last


def selection_ranges(parsed: Parse, offset: int) -> list[Span]:
    """Ever wider spans around an offset, up to the whole text."""
    buffer = parsed.buffer
    lines = parsed.lines
    token = name_at(parsed, offset) or token_at(parsed, offset) or buffer.tokens[max(0, buffer.index_at(offset))]
    comments = buffer.comments_between(lines.line_start(offset), offset + 1)
    spans = [span_of(node) for node in (*comments, *reversed(path_to(parsed.root, token)[1:]))]
    return list(dict.fromkeys([*(span for span in spans if span[0] <= offset <= span[1]), (0, len(parsed.text))]))
