"""The constructs that are open at an offset, from the tokens as typed: recovery may have closed them elsewhere."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from lingua_core.syntax.constructs import INFIX_OPERATORS
from lingua_core.syntax.document import Parse
from lingua_core.syntax.recovery.nesting import Nesting
from lingua_core.syntax.tree.base import path_to, start_of
from lingua_core.syntax.tree.items import Block

_NEVER_FIRST = INFIX_OPERATORS | {":=", ".", "with", "as", "be"}


class TypedNesting(Nesting):
    """The nesting after the tokens that start before an offset. `next` is the index of the first one after them."""

    def __init__(self, parsed: Parse, offset: int) -> None:
        tokens = parsed.buffer.tokens
        super().__init__(tokens)
        self._parsed = parsed
        self.next = bisect_left(tokens, offset, hi=len(tokens) - 1, key=start_of)
        unread = 0
        for start, stop in (*_settled_runs(parsed, offset), (self.next, self.next)):
            for index in range(unread, start):
                self.read(index)
            unread = stop

    def continues(self, index: int) -> bool:
        """Whether the next token goes on with the item above. One that lacks only its `;` is over."""
        return self.kind_of_next(index) in _NEVER_FIRST or self.awaits_more()

    def starts_part(self, index: int) -> bool:
        opens_line = self._parsed.lines.opens_line(self._parsed.buffer.tokens[index].start)
        return super().starts_part(index) or (opens_line and not self.continues(index))


def _settled_runs(parsed: Parse, offset: int) -> Iterator[tuple[int, int]]:
    """The stretches of tokens that need not be read: in each block around `offset`, the items well before it."""
    lines = parsed.lines
    before = parsed.tokens[max(0, bisect_left(parsed.tokens, offset, key=start_of) - 1)]
    for block in path_to(parsed.root, before):
        items = block.items if isinstance(block, Block) else []
        for place in range(bisect_left(items, offset, key=start_of) - 1, 0, -1):
            first = items[0].start
            start = items[place].start
            is_aligned = lines.opens_line(start) and lines.indentation(start) == lines.indentation(first)
            if is_aligned and items[0].intact and items[place - 1].intact and items[place].opener.source:
                yield parsed.buffer.index_at(first), parsed.buffer.index_at(start)
                break
