"""What `check` and `prove` found, as every format reads it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Related
from lingua_core.syntax.tree.lines import LineIndex


class CheckedFile(NamedTuple):
    """A file's diagnostics, and the text that they point into."""

    path: str
    lines: LineIndex
    diagnostics: list[Diagnostic]

    def span(self, place: Diagnostic | Related | Edit) -> dict[str, int]:
        line, column = self.lines.position(place.start)
        end_line, end_column = self.lines.position(place.end)
        return {"line": line + 1, "column": column + 1, "end_line": end_line + 1, "end_column": end_column + 1}


class Trouble(NamedTuple):
    """Why some of the work could not be done. `path` is empty if no one file is the cause."""

    path: str
    message: str


def each_problem(files: list[CheckedFile]) -> Iterator[tuple[CheckedFile, Diagnostic]]:
    return ((file, diagnostic) for file in files for diagnostic in file.diagnostics)
