"""What may come next at a place in a text, and which constructs are open there."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import Literal

from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.builder import Reusable
from lingua_core.syntax.recovery.nesting import OpenConstruct, open_constructs
from lingua_core.syntax.recovery.recognizer import EMPTY, Recognizer, Stack, expected_kinds, shift
from lingua_core.syntax.tree.base import Page, Token, path_to, start_of
from lingua_core.syntax.tree.shapes import inner_items

Beginning = Literal["program", "item", "data", "transfer", "type"]
_SIGNS_OF: dict[Beginning, str] = {"item": "skip", "data": "push", "transfer": "value", "type": "list-type"}
_REMEMBERED = 4
# An unreserved word is a keyword by what follows it, which is not typed yet. These are tried in its place.
_FUTURES = ("NAME ; END", "from END")


class Prospect:
    """What the parser can tell of a place in a text.

    `before` holds the last four tokens, nearest first; END stands in where the text has too few.
    """

    def __init__(self, stack: Stack, before: list[Token]) -> None:
        self._stack = stack
        self.before = before

    @cached_property
    def kinds(self) -> frozenset[str]:
        """The kinds of token that fit next: keywords, symbols, NAME, NUMBER, WORD, END."""
        return frozenset(expected_kinds(self._stack))

    @cached_property
    def begins(self) -> frozenset[Beginning]:
        """The sorts of phrase that may begin here. After a function's parameters there are two."""
        if self._stack[1] == 0:
            return frozenset({"program"})
        return frozenset(sort for sort, sign in _SIGNS_OF.items() if sign in self.kinds)

    @cached_property
    def open(self) -> list[OpenConstruct]:
        """Innermost first."""
        return open_constructs(self._stack)

    @property
    def condition_word(self) -> str:
        """The `assert`, `pre`, `invariant` or the like in whose condition the place is; or ""."""
        for each in self.open:
            if each.condition_word or each.construct.has_parameters:
                return each.condition_word
        return ""

    def after(self, kind: str) -> Prospect | None:
        """The prospect if a token of this kind came next; None if it does not fit. `before` stays as it is."""
        stack = shift(self._stack, kind)
        return None if stack is None else Prospect(stack, self.before)


def prospect_at(parsed: Parse, offset: int) -> Prospect | None:
    """After the tokens that start before `offset`. They are read as typed: recovery may have guessed otherwise."""
    typed = parsed.buffer.tokens
    mended = parsed.tokens
    stop = bisect_left(typed, offset, key=start_of)
    before = typed[max(0, stop - _REMEMBERED) : stop][::-1] + typed[-1:] * _REMEMBERED
    if stop == 0:
        return Prospect(EMPTY, before)
    previous = before[0]
    # Whole items before the one under the cursor change nothing in what comes next.
    items = inner_items(parsed.root)
    place = bisect_right(items, previous.start, key=lambda item: item.opener.start) - 1
    start = 0
    stack = EMPTY
    ready: Reusable = {}
    if place >= 0:
        start = items[place].start
        stack = shift(EMPTY, "begin-program", mended[0]) or EMPTY
        enclosing = [items[place], *path_to(parsed.root, previous)[3:]]
        ready = {item.opener: item for node in enclosing for item in inner_items(node) if item.intact}
    # Where the typed tokens do not fit, the mended ones are read: first up to this line, then up to the cursor.
    for switch in dict.fromkeys((start, max(start, parsed.lines.line_start(previous.start)), previous.end)):
        tokens = mended[bisect_left(mended, start, key=start_of) : bisect_left(mended, switch, key=start_of)]
        tokens += typed[bisect_left(typed, switch, key=start_of) : stop]
        if reached := _after_all(tokens, stack, ready):
            return Prospect(reached, before)
    return None


def _after_all(tokens: list[Token], stack: Stack, ready: Reusable) -> Stack | None:
    """The stack after the tokens, if they all fit."""
    for future in _FUTURES:
        following = [Token(kind, "", 0, Page(0)) for kind in future.split()]
        # Sizes count the tokens as typed, which an intact item shares with the mended text.
        after, reached = Recognizer([*tokens, *following], ready, [len(tokens)]).advance(stack, 0, len(tokens))
        if reached == len(tokens):
            return after
        if reached != len(tokens) - 1:
            break
    return None
