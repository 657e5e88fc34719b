"""The indentation that a row of typed keys calls for."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.syntax.document import Document
from lingua_core.syntax.tree.lines import LineIndex


class Key(NamedTuple):
    """A typed key, and where it left the cursor. After Enter, the user typed a margin of `columns` themselves."""

    key: str
    offset: int
    columns: int


def indent(document: Document, keys: list[Key]) -> list[Edit]:
    """Applies the keys to the document, one after another. The edits are those of the text as it was before."""
    before = document.lines
    keys = [each for each in keys if each.key in ide.TRIGGERS]
    positions = [before.position(each.offset) for each in keys]
    touched = {line for typed_on, _ in positions for line in (max(0, typed_on - 1), typed_on)}
    old = {line: Edit(before.starts[line], _end_of_margin(before, line), _margin(before, line)) for line in touched}
    for key, (line, column) in zip(keys, positions, strict=True):
        _press(document, key, line, column - len(old[line].text))
    margins = {line: _margin(document.lines, line) for line in sorted(touched)}
    return [old[line]._replace(text=margin) for line, margin in margins.items() if margin != old[line].text]


def _press(document: Document, key: Key, line: int, after_margin: int) -> None:
    lines = document.lines
    if key.key != "\n" and not ide.may_move(lines.line_text(line)):
        return
    offset = max(lines.starts[line], _end_of_margin(lines, line) + after_margin)
    for edit in sorted(ide.on_type(document.parse(), offset, key.key), reverse=True):
        document.edit(*edit)
    lines = document.lines
    if len(_margin(lines, line)) < key.columns:
        document.edit(lines.starts[line], _end_of_margin(lines, line), " " * key.columns)


def _margin(lines: LineIndex, line: int) -> str:
    return lines.indentation(lines.starts[line])


def _end_of_margin(lines: LineIndex, line: int) -> int:
    return lines.starts[line] + len(_margin(lines, line))
