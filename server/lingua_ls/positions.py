"""Offsets in code points to the protocol's positions, and back."""

from __future__ import annotations

from lingua_core.syntax.tree.lines import LineIndex

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """For one state of a text."""

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self._lines = lines
        self._codec, self._unit = _CODECS[encoding]
        self._plain = encoding == "utf-32" or lines.text.isascii()
        self._last = (-1, 0, 0)  # line, offset, column: on a very long line the next one is counted from here

    def width(self, text: str) -> int:
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, line: int, character: int) -> int:
        """A position past the end of its line, or of the text, means that end."""
        lines = self._lines
        if line >= len(lines.starts):
            return len(lines.text)
        start, end = lines.starts[line], lines.line_end(line)
        offset = min(start + character, end)
        while not self._plain and (excess := self.width(lines.text[start:offset]) - character) > 0:
            offset -= (excess + 3) // 4
        return offset

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line, column = self._lines.position(offset)
        if self._plain:
            return line, column
        _, known, column = self._last if self._last[0] == line else (line, offset - column, 0)
        text = self._lines.text
        column += self.width(text[known:offset]) - self.width(text[offset:known])
        self._last = (line, offset, column)
        return line, column

    def plain_range(self, start: int, end: int) -> dict[str, dict[str, int]]:
        """As JSON holds it. Typed objects cost five times as much, which counts where there are hundreds."""
        (line, column), (end_line, end_column) = self.line_and_column(start), self.line_and_column(end)
        return {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}
