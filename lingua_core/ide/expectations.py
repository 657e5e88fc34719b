"""What the parser awaits at the cursor. It reads the text as typed: recovery may have guessed otherwise."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.syntax.recovery.recognizer import EMPTY, Recognizer, Stack, open_tokens
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.shapes import inner_items


class Expectation(NamedTuple):
    recognizer: Recognizer
    stack: Stack
    before: list[Token]  # the last few tokens, nearest first; END stands in where the text has too few
    path: list[Node]  # down to the innermost open procedure or function

    def previous(self, distance: int = 0) -> str:
        return self.before[distance].kind


def expectation_at(analysis: Analysis, offset: int) -> Expectation | None:
    """After the tokens that start before `offset`."""
    parsed, root = analysis.parsed, analysis.root
    typed, mended = parsed.buffer.tokens, parsed.tokens
    stop = bisect_left(typed, offset, key=start_of)
    before = typed[max(0, stop - 4) : stop][::-1]
    # Whole items before the one under the cursor change nothing in what comes next.
    items = inner_items(root)
    place = bisect_right(items, before[0].start, key=lambda item: item.opener.start) - 1 if before else -1
    start = items[place].start if place >= 0 else 0
    enclosing = [items[place], *analysis.path_to(before[0])[3:]] if place >= 0 else []
    ready = {item.opener: item for node in enclosing for item in inner_items(node) if item.intact}
    line_start = max(start, parsed.lines.line_start(before[0].start)) if before else 0
    for switch in dict.fromkeys((start, line_start, before[0].end if before else 0)):
        tokens = mended[bisect_left(mended, start, key=start_of) : bisect_left(mended, switch, key=start_of)]
        tokens += typed[bisect_left(typed, switch, key=start_of) : stop]
        # Sizes count the tokens as typed, which an intact item shares with the mended text.
        recognizer = Recognizer([*tokens, typed[-1]], ready, [len(tokens)])
        opened = recognizer.shift(EMPTY, "begin-program") if place >= 0 else EMPTY
        stack, reached = recognizer.advance(opened or EMPTY, 0, len(tokens))
        if reached == len(tokens):
            return Expectation(recognizer, stack, before + typed[-1:] * 4, _open_routine(analysis, stack))
    return None


def _open_routine(analysis: Analysis, stack: Stack) -> list[Node]:
    tokens, closed = open_tokens(stack), False
    for token, earlier in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind == "endfun" or (token.kind in ("proc", "fun") and earlier and earlier.kind == "end"):
            closed = True
        elif token.kind in ("proc", "fun"):
            if not closed:
                return analysis.path_to(token)
            closed = False
    return [analysis.root]
