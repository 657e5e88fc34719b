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
            try:
                self._parse = _parse(self._buffer, {item.opener: item for item in self._intact})
            except TooDeep as refusal:
                token, end = refusal.token, self._buffer.tokens[-1:]
                message = f"this is nested more than {MAX_NESTING:,} deep, so the file is not checked"
                error = Diagnostic("limit-exceeded", message, token.start, token.end)
                self._parse = Parse(File("file", end), [error], self._buffer, end)
            self._intact = _outermost_intact(inner_items(self._parse.root))
        return self._parse


def parse(text: str) -> Parse:
    return Document(text).parse()


def _parse(buffer: TokenBuffer, reusable: Reusable) -> Parse:
    built = build(buffer.tokens, reusable, [len(buffer.tokens)])
    if built is not None and not (built[1] or buffer.flawed or offences_of_hidden_built_ins(built[0])):
        return Parse(built[0], [], buffer, buffer.tokens)
    # Most files have no syntax error, and a command should not pay for loading what it does not use.
    from lingua_core.syntax.recovery import messages, slips
    from lingua_core.syntax.recovery.search import Recovery

    tokens, lines, repairs = buffer.tokens, buffer.lines, []
    if built is None:
        recovery = Recovery(tokens, reusable, lines)
        recovery.run()
        tokens, repairs = recovery.tokens, recovery.repairs
        built = build(tokens, reusable, recovery.repaired)
        assert built is not None, "recovery ends only when the tokens fit"
    root, offences = built
    offences += offences_of_hidden_built_ins(root)
    doubtful = {token for repair in repairs for token in slips.doubtful_tokens(repair, lines)}
    flawed = (slips.item_around(root, token) for token in buffer.flawed if token.kind not in ("COMMENT", "INVISIBLE"))
    damaged = frozenset([*slips.mended_items_with(doubtful, root), *filter(None, flawed)])
    errors = [messages.describe_flaw(token) for token in buffer.flawed]
    for repair in slips.slips_among(repairs, buffer.tokens, lines):
        if not (repair.removed and repair.removed[0].flaw):
            first = buffer.tokens[slips.first_on_line(buffer.tokens, lines, slips.place_of(repair).start)]
            errors.append(messages.describe_repair(repair, lines, first))
    for offence in offences:
        ends = offence.node.first, offence.cause.first
        if not any(token.flaw or (damaged and slips.item_around(root, token) in damaged) for token in ends):
            errors.append(messages.describe_offence(offence, lines))
    errors.sort(key=lambda error: error.start)
    return Parse(root, errors, buffer, tokens, damaged, tuple(token for step in repairs for token in step.removed))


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
