"""A diagnostic for people: a headline, then the lines of the source with their spans marked."""

from __future__ import annotations

import unicodedata
from itertools import groupby
from typing import NamedTuple

from lingua_core.cli.terminal import Palette
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.syntax.tree.lines import LineIndex

_WIDEST = 110
_CONTEXT = 40


class _Span(NamedTuple):
    """A stretch of the source, to be underlined with `mark`."""

    start: int
    end: int
    mark: str
    label: str


def render(diagnostic: Diagnostic, path: str, lines: LineIndex, paint: Palette) -> str:
    severity = diagnostic.severity
    line, column = lines.position(diagnostic.start)
    spans = [
        _Span(diagnostic.start, diagnostic.end, "^", ""),
        *[_Span(place.start, place.end, "-", place.message) for place in diagnostic.related],
    ]
    spans.sort(key=lambda span: (lines.line_of(span.start), span.mark != "^"))
    margin = " " * len(str(lines.line_of(spans[-1].start) + 1))
    bar = paint("frame", f"{margin} |")
    out = [
        paint(severity, f"{severity}[{diagnostic.code}]") + paint("bold", f": {printable(diagnostic.message)}"),
        f"{margin}{paint('frame', '-->')} {printable(path)}:{line + 1}:{column + 1}",
        bar,
    ]
    previous = None
    for number, on_line in groupby(spans, key=lambda span: lines.line_of(span.start)):
        if previous is not None and number > previous + 1:
            out.append(paint("frame", f"{margin} :"))
        previous = number
        shown = None
        for start, end, mark, label in on_line:
            before, inside, after = _cut(lines, number, start, end)
            if shown != before + inside + after:
                shown = before + inside + after
                out.append(f"{paint('frame', f'{number + 1:>{len(margin)}} |')} {shown}".rstrip())
            underline = f"{mark * max(1, display_width(inside))} {printable(label)}".rstrip()
            out.append(f"{bar} {' ' * display_width(before)}{paint(severity if mark == '^' else 'frame', underline)}")
    remarks = [("note", note) for note in diagnostic.notes] + [("fix", fix.title) for fix in diagnostic.fixes]
    out += [f"{margin} {paint('frame', '=')} {paint('bold', word)}: {printable(text)}" for word, text in remarks]
    return "\n".join(out) + "\n"


def _cut(lines: LineIndex, number: int, start: int, end: int) -> tuple[str, str, str]:
    """The parts of a line before, in and after a span. A very long line is cut to the span's surroundings."""
    line_end = lines.line_end(number)
    end = max(start, min(end, line_end))
    before = lines.text[lines.starts[number] : start]
    inside = lines.text[start:end]
    after = lines.text[end:line_end]
    if len(before) + len(inside) + len(after) > _WIDEST:
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        if len(inside) > _WIDEST - _CONTEXT:
            inside = inside[: _WIDEST - _CONTEXT]
            after = "…"
        elif len(after) > _CONTEXT // 2:
            after = after[: _CONTEXT // 2] + "…"
    return _shown(before), _shown(inside), _shown(after)


def _shown(source: str) -> str:
    return printable(source.replace("\t", "    "))


def display_width(text: str) -> int:
    """How many columns of a terminal it takes."""
    if text.isascii():
        return len(text)
    visible = (character for character in text if unicodedata.category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in visible)
