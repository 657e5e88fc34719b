"""A text that is edited and parsed again and again. Items that an edit does not touch keep their nodes."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.limits import MAX_NESTING, allow_deep_recursion
from lingua_core.syntax.parsing.builder import Reusable, TooDeep, build
from lingua_core.syntax.parsing.offences import offences_of_hidden_built_ins
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.tree.base import Item, Node, Token
from lingua_core.syntax.tree.items import AnyItem, File
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.shapes import inner_items


class Parse(NamedTuple):
    """A tree and its syntax errors. It is valid until its document is edited."""

    root: File
    errors: list[Diagnostic]
    buffer: TokenBuffer
    tokens: list[Token]  # those of the tree: the buffer's, after recovery
    damaged: frozenset[Item] = frozenset()  # items whose own tokens, outside their blocks, had to be guessed at
    skipped: tuple[Token, ...] = ()

    @property
    def lines(self) -> LineIndex:
        return self.buffer.lines

    @property
    def text(self) -> str:
        return self.buffer.lines.text

    def source_of(self, node: Node) -> str:
        return self.text[node.start : node.end]


class Document:
    def __init__(self, text: str) -> None:
        allow_deep_recursion()
        self._buffer = TokenBuffer(text)
        self._intact: list[AnyItem] = []  # disjoint, and in the order of the text
        self._parse: Parse | None = None

    @property
    def lines(self) -> LineIndex:
        return self._buffer.lines

    def edit(self, start: int, end: int, replacement: str) -> None:
        self._intact = _untouched(self._intact, *self._buffer.widen(start, end))
        self._buffer.edit(start, end, replacement)
        self._parse = None

    def replace(self, text: str) -> None:
        """Take a whole new text as the one edit that leads to it."""
        old = self.lines.text
        head = _shared_start(old, text)
        tail = _shared_start(old[head:][::-1], text[head:][::-1])
        self.edit(head, len(old) - tail, text[head : len(text) - tail])

    def parse(self) -> Parse:
        if self._parse is None:
            reusable: Reusable = {item.opener: item for item in self._intact}
            self._parse = parse_tokens(self._buffer, self._buffer.tokens, reusable)
            self._intact = _outermost_intact(inner_items(self._parse.root))
        return self._parse


def parse(text: str) -> Parse:
    return Document(text).parse()


def parse_tokens(buffer: TokenBuffer, tokens: list[Token], reusable: Reusable) -> Parse:
    """`tokens` are the buffer's, perhaps with more around them."""
    try:
        return _parse(buffer, tokens, reusable)
    except TooDeep as refusal:
        token = refusal.token
        end = buffer.tokens[-1:]
        message = f"this is nested more than {MAX_NESTING:,} deep, so the file is not checked"
        return Parse(File("file", end), [Diagnostic("limit-exceeded", message, token.start, token.end)], buffer, end)


def _parse(buffer: TokenBuffer, tokens: list[Token], reusable: Reusable) -> Parse:
    built = build(tokens, reusable, [len(tokens)])
    if built is not None and not (built[1] or buffer.flawed or offences_of_hidden_built_ins(built[0])):
        return Parse(built[0], [], buffer, tokens)
    # Most files have no syntax error, and a command should not pay for loading what it does not use.
    from lingua_core.syntax.recovery.mending import mend

    root, errors, tokens, damaged, skipped = mend(buffer, tokens, reusable, built)
    return Parse(root, errors, buffer, tokens, damaged, skipped)


def _outermost_intact(items: list[AnyItem]) -> list[AnyItem]:
    found = []
    for item in items:
        if item.intact:
            found.append(item)
        else:
            found += _outermost_intact(inner_items(item))
    return found


def _untouched(items: list[AnyItem], low: int, high: int) -> list[AnyItem]:
    """Items that overlap the text from `low` to `high` give way to the items inside them that do not."""
    first = bisect_left(items, low, key=lambda item: item.end)
    stop = bisect_right(items, high, key=lambda item: item.opener.start)
    inner = [part for item in items[first:stop] for part in _untouched(inner_items(item), low, high)]
    return items[:first] + inner + items[stop:]


def _shared_start(one: str, other: str) -> int:
    return bisect_left(range(min(len(one), len(other))), True, key=lambda size: one[: size + 1] != other[: size + 1])
