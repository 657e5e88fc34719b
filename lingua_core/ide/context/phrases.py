"""Which phrase a user means by a cursor or a selection."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.ide.context.cursor import Span, tokens_at
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node, Token, path_to, start_of
from lingua_core.syntax.tree.expressions import Chain, Selection, Selector
from lingua_core.syntax.tree.items import AnyItem, Block, SpecificationClause

_WIDEST_EXCERPT = 30


class ChosenPhrase(NamedTuple):
    """The span of a phrase, and the start of its text on one line."""

    span: Span
    excerpt: str


def phrase_at(parsed: Parse, start: int, end: int) -> ChosenPhrase | None:
    """A selection means itself, without blanks, comments and a last `;`.

    A cursor at either end of a phrase means the largest such phrase, up to an item. Elsewhere it means the phrase
    that its token belongs to.
    """
    span = _selected(parsed, start, end) if start < end else None
    span = span or _at_the_cursor(parsed, start)
    if span is None:
        return None
    text = parsed.text[span[0] : min(span[1], span[0] + 10 * _WIDEST_EXCERPT)]
    return ChosenPhrase(span, printable(shorten(" ".join(text.split()), _WIDEST_EXCERPT)))


def _selected(parsed: Parse, start: int, end: int) -> Span | None:
    first = max(0, bisect_left(parsed.tokens, start, key=start_of) - 1)
    stop = bisect_left(parsed.tokens, end, key=start_of)
    tokens = [token for token in parsed.tokens[first:stop] if token.end > start and token.source and token.kind != ";"]
    return (tokens[0].start, tokens[-1].end) if tokens else None


def _at_the_cursor(parsed: Parse, offset: int) -> Span | None:
    tokens = [token for token in tokens_at(parsed, offset) if token.kind != ";"]
    if not tokens:
        token = _before_a_separator(parsed, offset)
        return None if token is None else _largest_ending_with(path_to(parsed.root, token))
    token = tokens[0]
    path = path_to(parsed.root, token)
    if offset == token.start and path[-2].first is token:
        return _largest_starting_with(path)
    if offset == token.end:
        return _largest_ending_with(path)
    return _operation_of(path)


def _before_a_separator(parsed: Parse, offset: int) -> Token | None:
    """The token before the `;` that touches the cursor."""
    for separator in tokens_at(parsed, offset):
        index = bisect_left(parsed.tokens, separator.start, key=start_of)
        if index and parsed.tokens[index - 1].source:
            return parsed.tokens[index - 1]
    return None


def _largest_starting_with(path: list[Node]) -> Span:
    if isinstance(path[-2], Selector):
        return _operation_of(path)
    phrases = [node for node in _up_to_an_item(path) if node.first is path[-1]]
    return phrases[-1].start, phrases[-1].end


def _largest_ending_with(path: list[Node]) -> Span:
    phrases = [node for node in _up_to_an_item(path) if node.last is path[-1]]
    return phrases[-1].start, phrases[-1].end


def _up_to_an_item(path: list[Node]) -> list[Node]:
    """From the token outwards."""
    found = []
    for node in reversed(path[1:]):
        if isinstance(node, Block):
            break
        found.append(node)
        if isinstance(node, AnyItem | SpecificationClause):
            break
    return found


def _operation_of(path: list[Node]) -> Span:
    """Of a sign, its two operands; of a selector, all up to its end; of anything else, the token itself."""
    token = path[-1]
    parent = path[-2]
    if isinstance(parent, Chain) and token in parent.signs:
        return parent.start, parent.operands[parent.signs.index(token) + 1].end
    if isinstance(parent, Selector) and isinstance(path[-3], Selection) and token.kind in (".", "[", "]", "(", ")"):
        return path[-3].start, parent.end
    return token.start, token.end
