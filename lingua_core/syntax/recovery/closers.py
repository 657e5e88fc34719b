"""Whether a closer is missing, where it belongs, and which one is too many.

The parser notices these late; the indentation shows the place.
"""

from __future__ import annotations

from collections.abc import Iterator

from lingua_core.syntax.constructs import CLOSERS, CONSTRUCTS, INFIX_OPERATORS, MIDDLES, OUTDENTED, WORDS_AFTER_END
from lingua_core.syntax.recovery.nesting import Nesting
from lingua_core.syntax.recovery.recognizer import Recognizer, Stack, shortest_ending
from lingua_core.syntax.recovery.repairs import INVENTED
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

# A line that starts with one of these may stand under an opener and still belong to its construct.
_CONTINUATIONS = OUTDENTED | MIDDLES | INFIX_OPERATORS | {"begin-program", ";"}
_MOST_MISSING = 12  # tokens
_FURTHEST_BACK = 1_000


def reach_with_closers(recognizer: Recognizer, stack: Stack, error: int, goal: int) -> int:
    """How far towards `goal` the text parses if nothing but closers is missing before the token at `error`."""
    reach = error
    ending = shortest_ending(stack, _MOST_MISSING)
    for kind, previous in zip(ending, ["", *ending], strict=False):
        is_empty_branch = kind == "else" or (previous, kind) == ("else", "skip")
        closed = recognizer.shift(stack, kind)
        if closed is None or not (kind in CLOSERS or kind in WORDS_AFTER_END or is_empty_branch):
            break
        stack = closed
        if not is_empty_branch:
            for start in filter(None, (stack, recognizer.shift(stack, ";"))):
                reach = max(reach, recognizer.advance(start, error, goal)[1])
    return reach


def margin_width(token: Token, lines: LineIndex) -> int:
    """The indentation of a token's line, in columns."""
    return len(lines.indentation(token.start).expandtabs(4))


def dedents(tokens: list[Token], first: int, stop: int, closer: str, lines: LineIndex) -> Iterator[tuple[int, Token]]:
    """The line starts at which a construct that awaits `closer` seems to be over, each with its opener."""
    nesting = Nesting(tokens)
    line_end = -1
    for index in range(first, stop + 1):
        token = tokens[index]
        if token.flaw != INVENTED and token.start > line_end:
            line_end = lines.line_end(lines.line_of(token.start))
            block = next((each for each in reversed(nesting.open) if each.construct.holds_block), None)
            if block and block.construct.closer == closer and _is_outside(token, block.opener, lines):
                yield index, block.opener
        nesting.read(index)


def surplus_closers(tokens: list[Token], stop: int, lines: LineIndex) -> list[int]:
    """The earlier closers like that at `stop` which stand deeper than the block that they close, nearest first."""
    nesting = Nesting(tokens)
    found = []
    for index in range(max(0, stop - _FURTHEST_BACK), stop):
        token = tokens[index]
        block = nesting.resumed_by(index) if token.kind == tokens[stop].kind and not token.flaw else None
        if block and margin_width(token, lines) > margin_width(block.opener, lines):
            found.append(index)
        nesting.read(index)
    return found[::-1]


def _is_outside(token: Token, opener: Token, lines: LineIndex) -> bool:
    margin = margin_width(token, lines)
    if margin != margin_width(opener, lines):
        return margin < margin_width(opener, lines)
    if margin > 0:
        return token.text not in _CONTINUATIONS
    # At the margin, equal indentation says little: the text may have none at all.
    return token.kind == "begin" or (token.kind in CONSTRUCTS and CONSTRUCTS[token.kind].has_parameters)
