"""The features that print a whole file anew: formatting, rewriting, and the concrete view."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.analysis import Source
from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide.context.cursor import Span
from lingua_core.ide.semantic_tokens import Colour, colours
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.printing.formatter import format_edits, within_lines
from lingua_core.syntax.printing.rewriting import restore_with_matches, rewrite
from lingua_core.syntax.tree.lines import LineIndex


class ConcreteView(NamedTuple):
    """A restored program. `items` pairs the span of each item in the source with its span here, outer before inner."""

    source_lines: LineIndex
    lines: LineIndex
    items: list[tuple[Span, Span]]
    colours: list[Colour]


def formatting_edits(parsed: Parse, width: int, span: Span | None = None) -> list[Edit]:
    """Those for the lines that a span touches, or else for the whole file."""
    edits = format_edits(parsed, width)
    return edits if span is None else within_lines(edits, parsed.lines, *span)


def rewrite_file(parsed: Parse, *, concrete: bool, width: int) -> list[Edit]:
    """Expands a file to the concrete syntax, or folds it back. No edit is made for the layout alone."""
    text = rewrite(parsed, concrete=concrete, width=width)
    if text.split() == parsed.text.split():
        return []
    return [Edit(0, len(parsed.text), text)]


def concrete_text(text: str, width: int) -> str:
    """It parses a tree of its own, so that typing can go on."""
    return rewrite(parse(text), width=width)


def concrete_view(text: str, width: int, poll: Callable[[], None]) -> ConcreteView:
    """It parses a tree of its own, so that typing can go on."""
    parsed = parse(text)
    poll()
    restored, matches = restore_with_matches(parsed, width)
    analysis = Source(restored).analyse(poll)
    items = [((match[0], match[1]), (match[2], match[3])) for match in matches]
    return ConcreteView(parsed.lines, analysis.lines, items, list(colours(analysis, 0, len(restored))))
