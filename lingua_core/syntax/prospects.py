"""What may come next at a place in a text, and which constructs are open there."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import Literal

from lingua_core.limits import MAX_PARSER_STACK
from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.builder import Reusable
from lingua_core.syntax.recovery.constructs import Construct, open_constructs
from lingua_core.syntax.recovery.recognizer import EMPTY, Recognizer, Stack
from lingua_core.syntax.tree.base import Token, path_to, start_of
from lingua_core.syntax.tree.shapes import inner_items

Beginning = Literal["program", "item", "data", "transfer", "type"]
_SIGNS_OF: dict[Beginning, str] = {"item": "skip", "data": "push", "transfer": "value", "type": "list-type"}
_REMEMBERED = 4


class Prospect:
    """`before` holds the last four tokens, nearest first; END stands in where the text has too few."""

    def __init__(self, recognizer: Recognizer, stack: Stack, before: list[Token]) -> None:
        self._recognizer = recognizer
        self._stack = stack
        self.before = before

    @cached_property
    def kinds(self) -> frozenset[str]:
        """The kinds of token that fit next: keywords, symbols, NAME, NUMBER, WORD, END."""
        return frozenset(self._recognizer.expected(self._stack))

    @cached_property
    def begins(self) -> frozenset[Beginning]:
        """The sorts of phrase that may begin here. After a function's parameters there are two."""
        if self._stack[1] == 0:
            return frozenset({"program"})
        return frozenset(sort for sort, sign in _SIGNS_OF.items() if sign in self.kinds)

    @cached_property
    def open(self) -> list[Construct]:
        """Innermost first."""
        return open_constructs(self._stack, MAX_PARSER_STACK)

    def after(self, kind: str) -> Prospect | None:
        """The prospect if a token of this kind came next; None if it does not fit. `before` stays as it is."""
        stack = self._recognizer.shift(self._stack, kind)
        return None if stack is None else Prospect(self._recognizer, stack, self.before)


def prospect_at(parsed: Parse, offset: int) -> Prospect | None:
    """After the tokens that start before `offset`. They are read as typed: recovery may have guessed otherwise."""
    typed, mended = parsed.buffer.tokens, parsed.tokens
    stop = bisect_left(typed, offset, key=start_of)
    before = typed[max(0, stop - _REMEMBERED) : stop][::-1]
    # Whole items before the one under the cursor change nothing in what comes next.
    items = inner_items(parsed.root)
    place = bisect_right(items, before[0].start, key=lambda item: item.opener.start) - 1 if before else -1
    start = items[place].start if place >= 0 else 0
    enclosing = [items[place], *path_to(parsed.root, before[0])[3:]] if place >= 0 else []
    ready: Reusable = {item.opener: item for node in enclosing for item in inner_items(node) if item.intact}
    line_start = max(start, parsed.lines.line_start(before[0].start)) if before else 0
    for switch in dict.fromkeys((start, line_start, before[0].end if before else 0)):
        tokens = mended[bisect_left(mended, start, key=start_of) : bisect_left(mended, switch, key=start_of)]
        tokens += typed[bisect_left(typed, switch, key=start_of) : stop]
        # Sizes count the tokens as typed, which an intact item shares with the mended text.
        recognizer = Recognizer([*tokens, typed[-1]], ready, [len(tokens)])
        opened = recognizer.shift(EMPTY, "begin-program", mended[0]) if place >= 0 else EMPTY
        stack, reached = recognizer.advance(opened or EMPTY, 0, len(tokens))
        if reached == len(tokens):
            return Prospect(recognizer, stack, before + typed[-1:] * _REMEMBERED)
    return None
