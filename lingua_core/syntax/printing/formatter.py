"""The one style: where each phrase may break, and what it then indents."""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.limits import DEFAULT_WIDTH
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.layout import Mark, Stream, depth_at, flat, lay_out
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.lines import LINE_END, LineIndex
from lingua_core.syntax.tree.shapes import CHAINS, ROUTINES, STRUCTURED, inner_items, without_parentheses

_TIGHT = frozenset(
    """minus selection index_selector attribute_selector function_call parentheses list_top list_pop
    transfer_operation""".split()
)
_BRACKETED = frozenset(
    {"elements", "function_parameters", "procedure_parameters", "function_arguments", "procedure_arguments"}
)
_TABLES = frozenset({"record_literal", "record_type", "array_changes"})
_INNER_KEYWORDS = frozenset({"on", "at", "by", "new", "to", "from", "with", "then", "else"})
# The concrete form of a literal nests one operation in this operand of the next. It is laid out as a list.
_SPINES = {"array_addition": 1, "array_change": 1, "expanded_type": 1, "list_push": 3, "attribute_addition": 5}


def format_edits(parsed: Parse, width: int = DEFAULT_WIDTH) -> list[Edit]:
    """No edits for a text with a syntax error."""
    if parsed.errors:
        return []
    style = _Style(parsed.lines)
    for part in parsed.root.children[:-1]:
        style.phrase(part)
    return lay_out([*style.stream, "closer", parsed.root.last], parsed.buffer, width)


def format_text(parsed: Parse, width: int = DEFAULT_WIDTH) -> str:
    return apply_edits(parsed.text, format_edits(parsed, width))


def within_lines(edits: list[Edit], lines: LineIndex, start: int, end: int) -> list[Edit]:
    """The part of a formatting that lies on the lines of a selection."""
    first = lines.line_start(start)
    last = lines.line_end(lines.line_of(end - 1 if start < end == lines.line_start(end) else end))
    found = []
    for edit in edits:
        if first <= edit.start and edit.end <= last:
            found.append(edit)
        elif edit.start < first <= edit.end <= last and LINE_END.search(edit.text):
            found.append(Edit(first, edit.end, LINE_END.split(edit.text)[-1]))  # only the indentation
    return found


def flat_text(node: Node) -> str:
    """A phrase as it was written, on one line and without its comments."""
    style = _Style(None)
    style.phrase(node)
    return flat(style.stream)


def depth_in(item: Node, token: Token) -> int:
    """The steps, from an item's first line, at which one of its own tokens stands if it opens a line."""
    style = _Style(None, with_blocks=False)
    style.phrase(item)
    return depth_at(style.stream, token)


class _Style:
    def __init__(self, lines: LineIndex | None, *, with_blocks: bool = True) -> None:
        self._with_blocks = with_blocks
        self.stream: Stream = []
        self._lines = lines

    def phrase(self, node: Node) -> None:
        kind, parts = node.kind, node.children
        if isinstance(node, Token):
            self.stream.append(node)
        elif kind == "block" and not self._with_blocks:
            self.stream.append(node.first)
        elif kind in CHAINS:
            self._add("open", "indent")
            self._chain(node)
            self._add("dedent", "close")
        elif kind in _TIGHT or (kind.startswith("current_") and parts[-1].kind != "ee"):
            self._add(*parts)
        elif kind in _BRACKETED:
            self._bracketed(parts)
        elif kind in _TABLES:
            head = 3 if kind == "array_changes" else 1
            self._add("open")
            self._separated(parts[:head], "space")
            self._add("indent", "line")
            self._separated(parts[head:-1], "line")
            self._add("dedent", "line", parts[-1], "close")
        elif kind in ("formals", "actuals", "block"):
            self._separated(parts, "item" if kind == "block" else "line")
        elif kind in ROUTINES or kind in STRUCTURED or kind in ("program", "multiprocedure"):
            self._construct(node)
        elif kind == "yoked":
            self._yoked(*parts)
        elif parts[-1].kind in ("ee", "fi"):
            self._add("open", "indent")
            self._keyword_phrase(node)
            self._add("dedent", "close")
        else:
            self._separated(parts, "space")

    def _add(self, *parts: Node | Mark) -> None:
        for part in parts:
            if isinstance(part, str):
                self.stream.append(part)
            else:
                self.phrase(part)

    def _separated(self, parts: Sequence[Node], separator: Mark) -> None:
        for number, part in enumerate(parts):
            if number and part.kind not in (",", ";"):
                self.stream.append(separator)
            self.phrase(part)

    def _chain(self, node: Node) -> None:
        first, *rest = node.children
        if first.kind == "parentheses" and first.children[1].kind == node.kind != "comparison":
            self._add(first.children[0])
            self._chain(first.children[1])
            self._add(first.children[2])
        else:
            self.phrase(first)
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            self._add("line", sign, "space", operand)

    def _bracketed(self, parts: Sequence[Node]) -> None:
        inside = parts[1:-1]
        if not inside:
            self._add(*parts)
            return
        self._add("open", parts[0], "indent", "soft")
        fills = all(not without_parentheses(part).children or part.kind == "minus" for part in inside)
        for number, part in enumerate(inside):
            if number and inside[number - 1].kind in ("val", "ref") and part.children:
                self._add("space", "open", "indent", part, "dedent", "close")
            elif not number or part.kind == ",":
                self.phrase(part)
            else:
                self._add(*(("open", "line", part, "close") if fills else ("line", part)))
        self._add("dedent", "soft", parts[-1], "close")

    def _yoked(self, base: Node, word: Node, transfer: Node) -> None:
        self._add(base, "open", "indent", "line", word, "space", transfer, "dedent", "close")

    def _keyword_phrase(self, node: Node) -> None:
        parts, spine = node.children, _SPINES.get(node.kind)
        self.phrase(parts[0])
        for number, part in enumerate(parts[1:-1], 1):
            if number == spine and part.kind == node.kind:
                self._add(*(("open", "line", "close") if spine == 1 else ("line",)))
                self._keyword_phrase(part)
            elif part.kind in _INNER_KEYWORDS and self._breaks_before(node, number):
                self._add("line", part)
            else:
                self._add("space", part)
        self._add("open", "line", parts[-1], "close")

    def _breaks_before(self, node: Node, number: int) -> bool:
        spine = _SPINES.get(node.kind)
        if spine == number + 1 and node.children[spine].kind == node.kind:
            return False
        return node.children[number].kind != "by" or node.kind == "replaced_transfer"

    def _construct(self, node: Node) -> None:
        """A phrase that holds items. A short one that was written on one line stays there if it fits."""
        kind, parts = node.kind, node.children
        inner = inner_items(node)
        short = kind == "expression_function" or (
            self._lines is not None
            and kind not in ("program", "multiprocedure", "function")
            and len(inner) == sum(part.kind == "block" for part in parts)
            and not any(inner_items(item) for item in inner)
            and self._lines.line_of(node.start) == self._lines.line_of(node.end)
        )
        before: Mark = "line" if short else "item"
        self._add("open", parts[0])
        for number, part in enumerate(parts[1:], 1):
            previous = parts[number - 1]
            if part.kind == ";":
                self._add(part)
            elif _is_inside(node, number):
                self._add("indent", before, part, "dedent")
            elif previous.kind == ";" or _is_inside(node, number - 1):
                self._add("line" if short else "closer", part)
            else:
                self._add("space", part)
        self._add("close")


def _is_inside(construct: Node, number: int) -> bool:
    if construct.kind == "expression_function":
        return number == 3
    return construct.children[number].kind in ("block", "program", "procedure")
