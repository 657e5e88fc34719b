"""Edits that add and remove whole items, and keep the `;` between them right."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import DECLARATIONS, inner_items


def _gap(parsed: Parse, item: Node) -> str:
    lines = parsed.lines
    return lines.newline + lines.indentation(item.start) if lines.opens_line(item.start) else " "


def insert_before(parsed: Parse, item: Node, text: str) -> Edit:
    return Edit(item.start, item.start, f"{text};{_gap(parsed, item)}")


def insert_after(parsed: Parse, item: Node, text: str) -> Edit:
    return Edit(item.end, item.end, f";{_gap(parsed, item)}{text}")


def add_declaration(parsed: Parse, owner: Node, text: str) -> Edit:
    """At the end of the preamble of a body or of the file."""
    items = inner_items(owner)
    count = next((place for place, item in enumerate(items) if item.kind not in DECLARATIONS), len(items))
    if not count:
        return insert_before(parsed, items[0], text)
    line_end = parsed.lines.line_end(parsed.lines.line_of(items[count - 1].end))
    if count < len(items) and items[count].start > line_end and ";" in parsed.text[items[count - 1].end : line_end]:
        return Edit(line_end, line_end, f"{_gap(parsed, items[count])}{text};")  # a comment keeps its line
    return insert_after(parsed, items[count - 1], text)


def remove(parsed: Parse, node: Node, parent: Node) -> list[Edit]:
    """An item of a block, or a name of a `let`, with its separator."""
    parts = parent.children
    place = parts.index(node)
    if parent.kind == "block" and len(parts) <= 2:
        return [Edit(node.start, node.end, "skip")]
    neighbours = [part for part in (*parts[place + 1 : place + 2], parts[place - 1]) if part.kind in (";", ",")]
    separator = neighbours[0] if neighbours else node
    start, end = min(node.start, separator.start), max(node.end, separator.end)
    between = (node.end, separator.start) if separator.start > node.start else (separator.end, node.start)
    if parsed.buffer.comments_between(*between):
        return [_with_its_space(parsed, node.start, node.end), Edit(separator.start, separator.end, "")]
    return [_with_its_space(parsed, start, end) if start == node.start else Edit(start, end, "")]


def _with_its_space(parsed: Parse, start: int, end: int) -> Edit:
    lines = parsed.lines
    line = lines.line_of(end)
    rest = parsed.text[end : lines.line_end(line)]
    if lines.opens_line(start) and not rest.strip() and line + 1 < len(lines.starts):
        return Edit(lines.line_start(start), lines.starts[line + 1], "")
    return Edit(start, end + len(rest) - len(rest.lstrip()), "")
