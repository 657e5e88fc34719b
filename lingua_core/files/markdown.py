"""The programs in a Markdown text: its fenced `lingua` blocks that start with `begin-program`.

A fence counts however deep it is indented. A CommonMark library would miss those in MkDocs' notes and tabs.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.syntax.tree.lines import LineIndex

_SUFFIXES = (".md", ".markdown", ".mdx", ".qmd", ".rmd")
_OPENER = re.compile(r"(?P<margin>(?:[\s>]|[-+*:]\s|\d+[.)]\s)*+)(?P<fence>```++(?=[^`]*$)|~~~++)(?P<info>.*)")
# `lingua`, `lingua title="…"`, Pandoc's `{.lingua}`, and MyST's `{code-block} lingua`.
_LINGUA = re.compile(r"\s*(?:\{code(?:-block)?\}\s*|\{\s*\.?)?lingua(?![\w-])", re.IGNORECASE)
_PROGRAM_START = re.compile(r"(?:\s|#[^\r\n]*+)*+begin-program(?![\w-])")
_DEEPEST_CLOSER = 3  # columns further in than its opener


class Listing(NamedTuple):
    """A program that stands in a file from `start` to `end`.

    Its `text` opens with an empty line for each line above it, so that a message names the right line.
    """

    text: str
    start: int
    end: int
    padding: int = 0  # the length of those empty lines
    is_quoted: bool = False  # its lines start with `>`, which are spaces in the text

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """The diagnostic, with offsets in the file."""
        shift = self.start - self.padding
        if shift == 0:
            return diagnostic

        def moved(offset: int) -> int:
            return max(self.start, offset + shift)

        return diagnostic._replace(
            start=moved(diagnostic.start),
            end=moved(diagnostic.end),
            related=tuple(each._replace(start=moved(each.start), end=moved(each.end)) for each in diagnostic.related),
            fixes=tuple(fix._replace(edits=()) for fix in diagnostic.fixes),  # a report shows only their titles
        )


def is_markdown(name: str, text: str) -> bool:
    """A file that is a program stays one, whatever its name."""
    return name.lower().endswith(_SUFFIXES) and not _PROGRAM_START.match(text)


def listings_in(lines: LineIndex) -> Iterator[Listing]:
    number = 0
    while number < len(lines.starts):
        line = lines.line_text(number)
        if line.lstrip().startswith("<!--"):
            while "-->" not in lines.line_text(number) and number + 1 < len(lines.starts):
                number += 1
            number += 1
        elif opener := _OPENER.match(line):
            first = number + 1
            quotes = re.compile(r"(?:\s*>){%d}" % opener["margin"].count(">"))  # noqa: UP031
            stop, number = _extent(lines, first, opener, quotes)
            if _LINGUA.match(opener["info"]) and first < stop:
                listing = _listing(lines, first, stop, quotes)
                if _PROGRAM_START.match(listing.text):
                    yield listing
        else:
            number += 1


def _extent(lines: LineIndex, first: int, opener: re.Match[str], quotes: re.Pattern[str]) -> tuple[int, int]:
    """The line at which a block's contents stop, and the line from which to read on."""
    fence = opener["fence"]
    deepest = len(opener["margin"].expandtabs(4)) + _DEEPEST_CLOSER
    for number in range(first, len(lines.starts)):
        line = lines.line_text(number)
        margin = quotes.match(line)
        if margin is None:  # the quotation has ended, and the block with it
            return number, number
        rest = line[margin.end() :].strip()
        if rest.startswith(fence) and not rest.strip(fence[0]) and line.expandtabs(4).index(fence) <= deepest:
            return number, number + 1
    return len(lines.starts), len(lines.starts)


def _listing(lines: LineIndex, first: int, stop: int, quotes: re.Pattern[str]) -> Listing:
    start = lines.starts[first]
    end = lines.line_end(stop - 1)
    bounds = [*lines.starts[first:stop], end]
    text = "".join(_unquoted(lines.text[low:high], quotes) for low, high in pairwise(bounds))
    above = lines.newline * first
    return Listing(above + text, start, end, len(above), is_quoted=text != lines.text[start:end])


def _unquoted(line: str, quotes: re.Pattern[str]) -> str:
    return quotes.sub(lambda margin: margin[0].replace(">", " "), line, count=1)
