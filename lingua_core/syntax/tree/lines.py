"""Offsets to lines and columns and back. Only LF, CRLF and CR end a line."""

from __future__ import annotations

import re
from bisect import bisect_right

LINE_END = re.compile(r"\r\n?|\n")


class LineIndex:
    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = [0, *(match.end() for match in LINE_END.finditer(text))]

    def edit(self, start: int, end: int, replacement: str) -> None:
        # Rescan from the line before to the line after: an edit can split or join a CRLF.
        first = max(0, self.line_of(start) - 1)
        last = self.line_of(end) + 1
        growth = len(replacement) - (end - start)
        self.text = text = self.text[:start] + replacement + self.text[end:]
        stop = self.starts[last] + growth if last < len(self.starts) else len(text)
        rescanned = [match.end() for match in LINE_END.finditer(text, self.starts[first], stop)]
        self.starts[first + 1 :] = rescanned + [offset + growth for offset in self.starts[last + 1 :]]

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def position(self, offset: int) -> tuple[int, int]:
        """Line and column, from 0, in code points."""
        line = bisect_right(self.starts, offset) - 1
        return line, offset - self.starts[line]

    def line_start(self, offset: int) -> int:
        return self.starts[self.line_of(offset)]

    def line_end(self, line: int) -> int:
        """The offset just before the line's terminator."""
        if line + 1 >= len(self.starts):
            return len(self.text)
        end = self.starts[line + 1] - 1
        return end - 1 if end > self.starts[line] and self.text[end - 1 : end + 1] == "\r\n" else end

    def line_text(self, line: int) -> str:
        return self.text[self.starts[line] : self.line_end(line)]

    def indentation(self, offset: int) -> str:
        """The white space that opens the line of `offset`."""
        match = _INDENTATION.match(self.text, self.line_start(offset))
        return match[0] if match else ""

    def opens_line(self, offset: int) -> bool:
        return self.line_start(offset) + len(self.indentation(offset)) >= offset

    @property
    def newline(self) -> str:
        """The terminator of the first line, which new lines copy."""
        return self.text[self.line_end(0) : self.starts[1]] if len(self.starts) > 1 else "\n"


_INDENTATION = re.compile(r"[^\S\r\n]*")
