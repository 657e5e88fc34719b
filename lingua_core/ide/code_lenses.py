"""Code lenses: where Run is offered, and how often each type, procedure and function is used."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES
from lingua_core.ide.context.cursor import Span, span_of
from lingua_core.syntax.tree.base import Node


def run_lens(analysis: Analysis) -> Span | None:
    first = analysis.root.first
    return None if first.kind == "END" else span_of(first)


def reference_lenses(analysis: Analysis) -> list[tuple[Span, int]]:
    """The name in each declaration of a type, procedure or function, with the count of its uses."""
    counts: dict[Node, int] = {}
    for notes in analysis.all_notes():
        for name, use in notes.uses.items():
            if use.symbol.kind == "variable" or not name.text:
                continue
            if use.access == DECLARES:
                counts.setdefault(name, 0)
            else:
                declared = analysis.current(use.symbol).name
                counts[declared] = counts.get(declared, 0) + 1
    return [(span_of(name), count) for name, count in counts.items()]
