"""Edits that add and remove whole items, and keep the `;` between them right."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from lingua_core.diagnostics.diagnostic import Edit, edited_part
from lingua_core.ide.context.cursor import item_around
from lingua_core.semantics.bodies import Body, as_type
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Block, Declaration
from lingua_core.syntax.tree.lines import LINE_END
from lingua_core.syntax.tree.shapes import inner_items


def gap_before(parsed: Parse, item: Node) -> str:
    lines = parsed.lines
    return lines.newline + lines.indentation(item.start) if lines.opens_line(item.start) else " "


def insert_before(parsed: Parse, item: Node, text: str) -> Edit:
    return Edit(item.start, item.start, f"{text};{gap_before(parsed, item)}")


def insert_after(parsed: Parse, item: Node, text: str) -> Edit:
    return Edit(item.end, item.end, f";{gap_before(parsed, item)}{text}")


def add_declarations(parsed: Parse, owner: Node, texts: list[str]) -> Edit:
    """At the end of the preamble of a body or of the file."""
    items = inner_items(owner)
    size = next((place for place, item in enumerate(items) if not isinstance(item, Declaration)), len(items))
    following = items[min(size, len(items) - 1)]
    text = f";{gap_before(parsed, following)}".join(texts)
    if not size:
        return insert_before(parsed, following, text)
    last = items[size - 1]
    line_end = parsed.lines.line_end(parsed.lines.line_of(last.end))
    separator = parsed.buffer.tokens[parsed.buffer.index_at(last.last.start) + 1]
    if following.start > line_end and separator.kind == ";" and separator.end <= line_end:
        return Edit(line_end, line_end, f"{gap_before(parsed, following)}{text};")  # a comment keeps its line
    return insert_after(parsed, last, text)


def remove(parsed: Parse, node: Node, parent: Node) -> list[Edit]:
    """An item of a block, or a name of a `let`, with its separator."""
    if isinstance(parent, Block) and len(parent.items) == 1:
        return [Edit(node.start, node.end, "skip")]
    tokens = parsed.buffer.tokens
    index_at = parsed.buffer.index_at
    neighbours = tokens[index_at(node.last.start) + 1], tokens[index_at(node.start) - 1]
    separator: Node = next((each for each in neighbours if each.kind in (";", ",") and each in parent.children), node)
    start = min(node.start, separator.start)
    end = max(node.end, separator.end)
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


def merged(edits: list[Edit]) -> tuple[Edit, ...]:
    """Edits that touch become one: editors differ on the order of two insertions at one place."""
    found: list[Edit] = []
    for edit in sorted(edits, key=lambda each: (each.start, each.end)):
        if found and found[-1].end == edit.start:
            found[-1] = Edit(found[-1].start, edit.end, found[-1].text + edit.text)
        else:
            found.append(edit)
    return tuple(found)


def laid_out(parsed: Parse, item: Node, edits: Sequence[Edit], width: int) -> list[Edit]:
    """Edits inside an item, as one that also formats the item."""
    indentation = parsed.lines.indentation(item.start)
    wrapped = parse(f"begin-program\n{edited_part(parsed.text, item.start, item.end, edits)}\nend-program\n")
    if wrapped.errors:
        return list(edits)
    lines = LINE_END.split(format_text(wrapped, width - len(indentation) + 2))[1:-2]
    text = parsed.lines.newline.join(indentation + line[2:] if line else "" for line in lines)
    return [Edit(item.start, item.end, text.lstrip())]


def within_width(parsed: Parse, path: list[Node], edits: tuple[Edit, ...], width: int) -> tuple[Edit, ...]:
    """Edits at the end of a path. If they would make their line too long, the item around them is formatted."""
    item = item_around(path)
    line = parsed.lines.line_text(parsed.lines.line_of(edits[0].start))
    growth = sum(len(edit.text) - (edit.end - edit.start) for edit in edits)
    if item is None or len(line) + growth <= width:
        return edits
    return tuple(laid_out(parsed, item, edits, width - len(";")))


def fresh_names(parsed: Parse) -> Callable[[str], str]:
    """Gives names that the text does not have, each once: the stem itself, or the stem with a number."""
    taken = {token.text for token in parsed.buffer.tokens}
    numbers: dict[str, Iterator[int]] = defaultdict(lambda: count(2))

    def fresh(stem: str) -> str:
        name = stem
        while name in taken:
            name = f"{stem}{next(numbers[stem])}"
        taken.add(name)
        return name

    return fresh


def spelt(body: Body | None) -> str | None:
    """A body as a type expression, if there is one of a sensible length."""
    text = as_type(body, 2_000) if body else "…"
    return None if "…" in text or "(" in text else text
