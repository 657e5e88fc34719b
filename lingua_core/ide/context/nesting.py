"""The constructs that are open at a place, from the tokens as typed: recovery may have closed them elsewhere."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass

from lingua_core.syntax.document import Parse
from lingua_core.syntax.recovery.repairs import BLOCK_CLOSERS, CLOSER_OF, CLOSERS
from lingua_core.syntax.tree.base import Token, path_to, start_of
from lingua_core.syntax.tree.items import Block

_OPERATORS = frozenset("+ - * / = <> < <= > >= and or glue := with as be .".split())
_STARTS_A_BLOCK = frozenset({"then", "else", "do", "begin-program", "multiproc"})
_AWAITS_MORE = _OPERATORS | {",", "not", "return", "call", "yoke"}
_PARTS = {"then": "fi", "else": "fi", "do": "od", "return": "end fun"}  # each with its construct's closer


@dataclass
class Level:
    """`stage` is "header", "block" or "result"; or "phrase" in one that holds no items."""

    opener: Token
    closer: str
    stage: str
    part: Token | None = None  # the first token of its latest item, element or attribute
    sibling: Token | None = None  # the latest of those that opens its line
    at_boundary: bool = True  # the next token starts such a part
    has_lines_of_its_own: bool = False  # its `then` or `do` ends a line


class Nesting:
    def __init__(self, parsed: Parse, offset: int) -> None:
        """After the tokens that start before `offset`."""
        self._tokens, self._lines = parsed.buffer.tokens, parsed.lines
        self.open: list[Level] = []
        self.next = bisect_left(self._tokens, offset, hi=len(self._tokens) - 1, key=start_of)
        index = 0
        for start, stop in (*_settled_runs(parsed, offset), (self.next, self.next)):
            for each in range(index, start):
                self._read(each)
            index = stop

    def closed_by(self, index: int) -> list[Level]:
        """The open constructs, innermost first, that a token could close, or go on with as `else` does."""
        kind, following = self._tokens[index].kind, self._kind(index + 1)
        if kind == "end":
            closers = [f"end {word}" for word in ("proc", "fun", "multiproc")]
            closers = [f"end {following}"] if f"end {following}" in closers and self._same_line(index) else closers
        elif kind in CLOSERS or kind in _PARTS:
            closers = ["end fun" if kind == "endfun" else _PARTS.get(kind, kind)]
        else:
            return []
        return [construct for construct in reversed(self.open) if construct.closer in closers]

    def continues(self, index: int) -> bool:
        """Whether a token that opens a line goes on with the item above. One that lacks only its `;` is over."""
        return self._kind(index) in _OPERATORS or self.awaits_more(index)

    def awaits_more(self, index: int) -> bool:
        return self._kind(index - 1) in _AWAITS_MORE

    def _kind(self, index: int) -> str:
        return self._tokens[index].kind if 0 <= index < len(self._tokens) else ""

    def _same_line(self, index: int) -> bool:
        return not self._lines.opens_line(self._tokens[index + 1].start)

    def _read(self, index: int) -> None:
        token, kind = self._tokens[index], self._kind(index)
        if kind in ("proc", "fun", "multiproc") and self._kind(index - 1) == "end" and self._same_line(index - 1):
            return
        if kind == ";":
            while self.open and self.open[-1].closer not in BLOCK_CLOSERS:
                self.open.pop()
        elif closed := self.closed_by(index):
            while self.open[-1] is not closed[0]:
                self.open.pop()
            if kind in _PARTS:
                closed[0].stage = "result" if kind == "return" else "block"
                closed[0].sibling = None
                closed[0].has_lines_of_its_own |= not self._same_line(index)
            else:
                self.open.pop()
        else:
            self._enter(index)
        if self.open:
            inner = self.open[-1]
            ends_header = kind == ")" and inner.stage == "header" and inner.opener.kind in ("proc", "fun")
            inner.stage = "block" if ends_header else inner.stage
            separator = "," if inner.stage == "phrase" else ";"
            inner.at_boundary = ends_header or kind in _STARTS_A_BLOCK or kind == separator or inner.opener is token

    def _enter(self, index: int) -> None:
        token, kind = self._tokens[index], self._kind(index)
        if self.open:
            inner, opens_line = self.open[-1], self._lines.opens_line(token.start)
            if inner.at_boundary or (opens_line and not self.continues(index)):
                inner.part = token
                inner.sibling = token if opens_line else inner.sibling
        if closer := closer_awaited_by(self._tokens, index):
            stage = "block" if kind in _STARTS_A_BLOCK else "header" if closer in BLOCK_CLOSERS else "phrase"
            self.open.append(Level(token, closer, stage))


def closer_awaited_by(tokens: list[Token], index: int) -> str:
    """It is "" unless the token opens a construct."""
    kind = tokens[index].kind
    needs_no_ee = kind in ("array", "list", "record") and tokens[index + 1].kind in ("[", ".")
    return "" if needs_no_ee else CLOSER_OF.get(kind, "")


def _settled_runs(parsed: Parse, offset: int) -> Iterator[tuple[int, int]]:
    """The stretches of tokens that need not be read: in each block around `offset`, the items well before it."""
    lines, index_at = parsed.lines, parsed.buffer.index_at
    before = parsed.tokens[max(0, bisect_left(parsed.tokens, offset, key=start_of) - 1)]
    for block in path_to(parsed.root, before):
        items = block.items if isinstance(block, Block) else []
        for place in range(bisect_left(items, offset, key=start_of) - 1, 0, -1):
            first, start = items[0].start, items[place].start
            is_aligned = lines.opens_line(start) and lines.indentation(start) == lines.indentation(first)
            if is_aligned and items[0].intact and items[place - 1].intact and items[place].opener.source:
                yield index_at(first), index_at(start)
                break
