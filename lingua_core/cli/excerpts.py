"""A diagnostic for people: a headline, then the lines of the source with their spans marked."""

from __future__ import annotations

import unicodedata
from itertools import groupby

from lingua_core.cli.terminal import Palette
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.syntax.tree.lines import LineIndex

_WIDEST = 110
_CONTEXT = 40


def render(diagnostic: Diagnostic, path: str, lines: LineIndex, paint: Palette) -> str:
    severity = diagnostic.severity
    line, column = lines.position(diagnostic.start)
    spans = [
        (diagnostic.start, diagnostic.end, "^", ""),
        *((*place[:2], "-", place[2]) for place in diagnostic.related),
    ]
    spans.sort(key=lambda span: (lines.line_of(span[0]), span[2] != "^"))
    margin = " " * len(str(lines.line_of(spans[-1][0]) + 1))
    bar = paint("frame", f"{margin} |")
    out = [
        paint(severity, f"{severity}[{diagnostic.code}]") + paint("bold", f": {printable(diagnostic.message)}"),
        f"{margin}{paint('frame', '-->')} {printable(path)}:{line + 1}:{column + 1}",
        bar,
    ]
    previous = None
    for number, on_line in groupby(spans, key=lambda span: lines.line_of(span[0])):
        if previous is not None and number > previous + 1:
            out.append(paint("frame", f"{margin} :"))
        previous, shown = number, None
        for start, end, mark, label in on_line:
            before, inside, after = _cut(lines, number, start, end)
            if shown != before + inside + after:
                shown = before + inside + after
                out.append(f"{paint('frame', f'{number + 1:>{len(margin)}} |')} {shown}".rstrip())
            underline = f"{mark * max(1, _width(inside))} {printable(label)}".rstrip()
            out.append(f"{bar} {' ' * _width(before)}{paint(severity if mark == '^' else 'frame', underline)}")
    remarks = [("note", note) for note in diagnostic.notes] + [("fix", fix.title) for fix in diagnostic.fixes]
    out += [f"{margin} {paint('frame', '=')} {paint('bold', word)}: {printable(text)}" for word, text in remarks]
    return "\n".join(out) + "\n"


def _cut(lines: LineIndex, number: int, start: int, end: int) -> tuple[str, str, str]:
    """The parts of a line before, in and after a span. A very long line is cut to the span's surroundings."""
    first, last, text = lines.starts[number], lines.line_end(number), lines.text
    end = max(start, min(end, last))
    parts = [text[first:start], text[start:end], text[end:last]] if last - first <= _WIDEST else []
    if not parts:
        stop = min(end, start + _WIDEST - _CONTEXT)
        before = "…" * (start - _CONTEXT > first) + text[max(first, start - _CONTEXT) : start]
        after = text[end : min(last, end + _CONTEXT // 2)] + "…" * (end + _CONTEXT // 2 < last)
        parts = [before, text[start:stop], after if stop == end else "…"]
    before, inside, after = (printable(part.replace("\t", "    ")) for part in parts)
    return before, inside, after


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (character for character in text if unicodedata.category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in visible)
