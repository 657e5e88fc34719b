"""Offsets in code points to the protocol's positions, and back."""

from lsprotocol import types

from lingua_core.ide import LineIndex

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """The conversion for one state of a text, in the encoding that the client chose."""

    def __init__(self, lines: LineIndex, encoding: str) -> None:
        self._lines = lines
        self._codec, self._unit = _CODECS[encoding]
        self._plain = encoding == "utf-32" or lines.text.isascii()
        self._last = (-1, 0, 0)  # line, offset, column: on a very long line the next one is counted from here

    def width(self, text: str) -> int:
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        lines = self._lines
        line = position.line
        character = position.character
        if line >= len(lines.starts):
            return len(lines.text)
        start = lines.starts[line]
        end = lines.line_end(line)
        offset = min(start + character, end)
        while not self._plain and (excess := self.width(lines.text[start:offset]) - character) > 0:
            offset -= (excess + 3) // 4
        return offset

    def span(self, its_range: types.Range) -> tuple[int, int]:
        start = self.offset(its_range.start)
        end = self.offset(its_range.end)
        return min(start, end), max(start, end)

    def line_and_column(self, offset: int) -> tuple[int, int]:
        line, column = self._lines.position(offset)
        if self._plain:
            return line, column
        _, known, column = self._last if self._last[0] == line else (line, offset - column, 0)
        text = self._lines.text
        column += self.width(text[known:offset]) - self.width(text[offset:known])
        self._last = (line, offset, column)
        return line, column

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.line_and_column(offset))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))
