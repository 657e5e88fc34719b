"""Where a missing closer belongs. The parser notices the lack late; the indentation shows the place."""

from __future__ import annotations

from collections.abc import Iterator

from lingua_core.syntax.recovery.repairs import BLOCK_CLOSERS, CLOSER_OF, INVENTED
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

_CONTINUATIONS = frozenset({"then", "else", "do", "return", "begin-program", "as", ")", ";", "ee", "]", "and", "or"})
_ENDS = frozenset({"fi", "od", "end", "endfun", "end-program"})


def dedents(tokens: list[Token], first: int, stop: int, closer: str, lines: LineIndex) -> Iterator[tuple[int, Token]]:
    """The line starts at which a construct that awaits `closer` seems to be over, each with its opener."""
    opened: list[tuple[Token, int]] = []
    line_end, indentation = -1, 0
    for index in range(first, stop + 1):
        token = tokens[index]
        if token.flaw != INVENTED and token.start > line_end:
            line_end = lines.line_end(lines.line_of(token.start))
            indentation = len(lines.indentation(token.start).expandtabs(4))
            if opened and CLOSER_OF[opened[-1][0].kind] == closer:
                opener, its_indentation = opened[-1]
                belongs = token.kind in _CONTINUATIONS or token.kind in _ENDS
                # At the margin, equal indentation says nothing: the text may have none at all.
                if (
                    indentation < its_indentation
                    or (0 < indentation == its_indentation and not belongs)
                    or (indentation == its_indentation and token.kind in ("proc", "fun", "begin"))
                ):
                    yield index, opener
        if token.kind in _ENDS:
            if opened:
                opened.pop()
        elif CLOSER_OF.get(token.kind) in BLOCK_CLOSERS and (index == 0 or tokens[index - 1].kind != "end"):
            opened.append((token, indentation))
