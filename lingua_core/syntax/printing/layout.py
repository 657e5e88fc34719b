"""A line breaker after Oppen: a group stays on its line if it fits, and otherwise takes all its breaks.

It only decides the white space between tokens and comments, so it can lose neither. A line that an
`ignore` comment silences is neither broken nor joined to another, so that the comment covers the same code.
"""

from __future__ import annotations

from bisect import bisect_left
from typing import Literal

from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.syntax.ignores import silenced_lines
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.tree.base import Token, start_of
from lingua_core.syntax.tree.lines import LINE_END

# "line" and "soft" are a space and nothing unless their group breaks; "item" and "closer" always break.
Mark = Literal["space", "line", "soft", "item", "closer", "open", "close", "indent", "dedent"]
Stream = list[Token | Mark]

STEP = 2
_TOO_WIDE = 1 << 30
_BREAKS = ("line", "soft", "item", "closer")


def flat(stream: Stream) -> str:
    """The stream on one line."""
    pieces = []
    for part in stream:
        if isinstance(part, Token):
            pieces.append(part.source)
        elif part in ("space", "line", "item", "closer"):
            pieces.append(" ")
    return "".join(pieces)


def lay_out(stream: Stream, buffer: TokenBuffer, width: int) -> list[Edit]:
    """The edits of white space that give the text this layout. The stream ends with the END token."""
    comments = _comments_by_token(buffer)
    if silenced := _silenced_runs(buffer):
        stream = _unbroken(stream, {token for run in silenced for token in buffer.tokens[run.start + 1 : run.stop]})
        for run in silenced:
            for token in buffer.tokens[run.start], buffer.tokens[run.stop]:
                comments.setdefault(token, [])
    widths = _group_widths(stream, comments)
    printer = _Printer(buffer, width)
    broken = [True]
    for index, part in enumerate(stream):
        if isinstance(part, Token):
            printer.token(part, comments.get(part))
        elif part == "open":
            broken.append(broken[-1] and printer.next_column() + widths[index] > width)
        elif part == "close":
            broken.pop()
        elif part in ("indent", "dedent"):
            printer.depth += 1 if part == "indent" else -1
        elif part in ("item", "closer") or (part != "space" and broken[-1]):
            printer.pending = part
            printer.pending_depth = printer.depth
        elif part != "soft" and not printer.pending:
            printer.pending = "space"
    return printer.edits


def depth_at(stream: Stream, token: Token) -> int:
    """The steps of indentation that a token of the stream gets if it opens a line."""
    depth = 0
    at_break: int | None = 0  # the depth at a break directly before the token
    for part in stream:
        if part is token:
            break
        if isinstance(part, Token):
            at_break = None
        elif part in _BREAKS:
            at_break = depth
        elif part == "indent":
            depth += 1
        elif part == "dedent":
            depth -= 1
    return depth + 1 if at_break is None else at_break


def _silenced_runs(buffer: TokenBuffer) -> list[range]:
    """The indexes of the tokens on each silenced line."""
    lines = buffer.lines
    tokens = buffer.tokens
    spans = [(lines.starts[line], lines.line_end(line)) for line in silenced_lines(buffer)]
    runs = [range(*(bisect_left(tokens, offset, key=start_of) for offset in span)) for span in spans]
    return [run for run in runs if run]


def _unbroken(stream: Stream, joined: set[Token]) -> Stream:
    """The stream without its places to break before the `joined` tokens."""
    kept: Stream = []
    following = None
    for part in reversed(stream):
        if isinstance(part, Token):
            following = part
        if part not in _BREAKS or following not in joined:
            kept.append(part)
        elif part != "soft":
            kept.append("space")
    return kept[::-1]


def _comments_by_token(buffer: TokenBuffer) -> dict[Token, list[Token]]:
    """Each of these tokens opens a line."""
    found: dict[Token, list[Token]] = {}
    for comment in buffer.trivia:
        found.setdefault(buffer.tokens[buffer.index_at(comment.start) + 1], []).append(comment)
    return found


def _group_widths(stream: Stream, comments: dict[Token, list[Token]]) -> dict[int, int]:
    """The width of each group on one line, with what follows it up to the next place to break."""
    columns = [0]
    breaks = []
    spans = []
    opened = []
    unstarted: list[int] = []
    excused: dict[int, int] = {}
    for index, part in enumerate(stream):
        size = 0
        if isinstance(part, Token):
            size = len(part.source)
            if part in comments:
                # A comment breaks the groups around it, but not those that start after it.
                size += _TOO_WIDE
                breaks.append(index)
                excused.update(dict.fromkeys(unstarted, _TOO_WIDE))
            unstarted.clear()
        elif part == "open":
            opened.append(index)
            unstarted.append(index)
        elif part == "close":
            spans.append((opened.pop(), index))
        elif part in _BREAKS:
            breaks.append(index)
            size = {"line": 1, "soft": 0}.get(part, _TOO_WIDE)
        elif part == "space":
            size = 1
        columns.append(columns[-1] + size)
    breaks.append(len(stream))
    return {
        start: columns[breaks[bisect_left(breaks, end)]] - columns[start] - excused.get(start, 0)
        for start, end in spans
    }


class _Printer:
    """Writes tokens one by one, and gathers the edits of the white space before each."""

    def __init__(self, buffer: TokenBuffer, width: int) -> None:
        self.edits: list[Edit] = []
        self.depth = self.pending_depth = 0
        self.pending = ""
        self._lines = buffer.lines
        self._deepest = max(width // 2, 20)
        self._column = 0
        self._position = self._origin = int(buffer.lines.text.startswith("\ufeff"))

    def next_column(self) -> int:
        if self.pending in _BREAKS:
            return self._indentation(0)
        return self._column + 1 if self.pending == "space" else self._column

    def token(self, token: Token, comments: list[Token] | None) -> None:
        between_items = self.pending in ("item", "closer") or self._position == self._origin
        extra = 0 if self.pending in _BREAKS or between_items else 1
        for comment in comments or ():
            if self._lines.opens_line(comment.start) or self._position == self._origin:
                inside = self.pending == "closer" and token.kind != "END"
                self._new_line(comment.start, extra + 1 if inside else extra, keep_blank=True)
            else:
                self._gap(comment.start, "  ")
            self._position = comment.start + len(comment.source.rstrip())
        if comments is not None or self.pending in _BREAKS:
            keep_blank = self.pending != "closer" and (between_items or bool(comments))
            self._new_line(token.start, extra, keep_blank=keep_blank)
        else:
            self._gap(token.start, " " if self.pending else "")
        self._column += len(token.source)
        self._position = token.end
        self.pending = ""

    def _indentation(self, extra: int) -> int:
        depth = self.pending_depth if self.pending in _BREAKS else self.depth
        return min(STEP * (depth + extra), self._deepest)

    def _new_line(self, offset: int, extra: int, *, keep_blank: bool) -> None:
        old = LINE_END.findall(self._lines.text, self._position, offset) or [self._lines.newline]
        ends = old[: 2 if keep_blank else 1]
        if ends == ["\r", "\n"]:
            ends = ["\r", "\r"]  # side by side they would be one line end
        self._gap(offset, "" if self._position == self._origin else "".join(ends) + " " * self._indentation(extra))
        self._column = self._indentation(extra)

    def _gap(self, offset: int, space: str) -> None:
        if self._lines.text[self._position : offset] != space:
            self.edits.append(Edit(self._position, offset, space))
        self._column += len(space)
