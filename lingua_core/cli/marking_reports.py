"""The formats of `lingua prove --against`."""

from __future__ import annotations

import csv
import io
import json
import re
import shutil
import sys
import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from lingua_core.cli.console import is_terminal
from lingua_core.cli.excerpts import display_width
from lingua_core.cli.marking_job import Row
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile, Trouble
from lingua_core.cli.terminal import Palette, say
from lingua_core.diagnostics.diagnostic import Diagnostic, plural, printable, shorten
from lingua_core.marking.marks import Grade
from lingua_core.syntax.tree.lines import LineIndex

_STYLES: dict[Grade, str] = {
    "proved": "good",
    "fails": "error",
    "missing": "error",
    "broken": "error",
    "unknown": "warning",
}
_CODES: dict[Grade, str] = {
    "fails": "task-fails",
    "missing": "task-missing",
    "broken": "submission-broken",
    "unknown": "proof-unknown",
}
_HEADINGS = ("submission", "task", "mark")
_WIDEST_COLUMN = 48  # one long name should not push every row to the right
_NARROWEST_MESSAGE = 50
_LONGEST_MESSAGE = 1_000
_CSV_COLUMNS = ("path", "name", "verdict", "ends", "tried", "line", "call", "expected", "got", "message")
# A spreadsheet takes such a cell for a formula. Where decimals have commas, it also starts a cell after `;`.
_FORMULA = re.compile(r"""(^|[;\t])(?=[\s"]*[=+@＝＋＠－-])""")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class MarkedTask(NamedTuple):
    """A row, with the submission and the task that it is about."""

    path: str
    task: str
    row: Row

    @property
    def message(self) -> str:
        return shorten(self.row.mark.message, _LONGEST_MESSAGE)


class Table:
    """The report for people. It knows the widths of its columns beforehand, so each row is printed as it comes."""

    def __init__(self, rows: list[tuple[str, str]], paint: Palette) -> None:
        self._paint = paint
        self._has_headings = False
        paths = [_HEADINGS[0], *[path for path, _ in rows]]
        tasks = [_HEADINGS[1], *[task for _, task in rows]]
        self._widths = [_column_width(paths), _column_width(tasks), _column_width(list(_STYLES))]

    def show(self, marked: MarkedTask) -> None:
        if not self._has_headings:
            self._has_headings = True
            say(self._paint("bold", "  ".join(self._cells(*_HEADINGS)).rstrip()))
        mark = marked.row.mark
        path, task, grade = self._cells(marked.path, marked.task, mark.grade)
        if not mark.message:
            say(f"{path}  {task}  {self._paint(_STYLES[mark.grade], mark.grade)}")
        else:
            message = marked.message if marked.row.line is None else f"line {marked.row.line}: {marked.message}"
            say(f"{path}  {task}  {self._paint(_STYLES[mark.grade], grade)}{self._laid_out(printable(message))}")
        sys.stdout.flush()

    def _cells(self, *texts: str) -> list[str]:
        shown = [printable(text) for text in texts]
        return [text + " " * (width - display_width(text)) for text, width in zip(shown, self._widths, strict=True)]

    def _laid_out(self, message: str) -> str:
        """A pipe gets it on the same line. A terminal wraps it in the last column, or below if that is too narrow."""
        if not is_terminal(sys.stdout):
            return f"  {message}"
        columns = max(shutil.get_terminal_size().columns - 1, _NARROWEST_MESSAGE)
        margin = sum(self._widths) + 2 * len(self._widths)
        if columns - margin < _NARROWEST_MESSAGE:
            return "".join(f"\n    {line}" for line in textwrap.wrap(message, columns - 4, break_on_hyphens=False))
        return "  " + f"\n{' ' * margin}".join(textwrap.wrap(message, columns - margin, break_on_hyphens=False))


def _column_width(texts: list[str]) -> int:
    return min(_WIDEST_COLUMN, max(display_width(printable(text)) for text in texts))


def needs_texts(form: str) -> bool:
    """Whether a format shows diagnostics, which point into the submissions' texts."""
    return form not in ("human", "json", "csv")


def report_marks(arguments: Namespace, marked: list[MarkedTask], troubles: Sequence[Trouble]) -> None:
    """All of the report but the rows of the table."""
    paint = Palette(sys.stdout, arguments.color)
    if arguments.format == "human":
        _summary(marked, paint)
    elif arguments.format == "json":
        print(json.dumps([_fields_of(each) for each in marked], indent=1))
    elif arguments.format == "csv":
        _csv(marked)
    else:
        by_path = groupby(marked, key=lambda each: each.path)
        files = [_checked_file(path, list(rows), arguments.strict) for path, rows in by_path]
        report(arguments.format, files, paint, troubles)


def _summary(marked: list[MarkedTask], paint: Palette) -> None:
    if not marked:
        return
    counts = Counter(each.row.mark.grade for each in marked)
    parts = [
        paint(style, f"{counts[grade]:,} {'failing' if grade == 'fails' else grade}")
        for grade, style in _STYLES.items()
        if counts[grade]
    ]
    submissions = plural(len({each.path for each in marked}), "submission")
    tasks = plural(len({each.task for each in marked}), "task")
    say(f"Marked {submissions} on {tasks}: {', '.join(parts)}.")


def _fields_of(marked: MarkedTask) -> dict[str, Any]:
    mark = marked.row.mark
    fields = {"path": marked.path, "name": marked.task, "verdict": mark.grade, "ends": mark.ends, "tried": mark.tried}
    optional = {
        "line": marked.row.line,
        "column": marked.row.column,
        "message": marked.message,
        "code": mark.code,
        "call": mark.call,
        "expected": mark.expected,
        "got": mark.got,
        "unfinished": mark.unfinished,
    }
    return fields | {key: value for key, value in optional.items() if value}


def _csv(marked: list[MarkedTask]) -> None:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(_CSV_COLUMNS)
    for each in marked:
        fields = _fields_of(each)
        writer.writerow([_as_text(str(fields.get(column, ""))) for column in _CSV_COLUMNS])
    say(output.getvalue().removesuffix("\n"))


def _as_text(cell: str) -> str:
    """An apostrophe makes a spreadsheet show what follows, and not compute it."""
    return cell if _NUMBER.fullmatch(cell) else _FORMULA.sub(r"\1'", printable(cell))


def _checked_file(path: str, rows: list[MarkedTask], strict: bool) -> CheckedFile:
    diagnostics = []
    for each in rows:
        mark = each.row.mark
        if mark.grade != "proved":
            message = each.message if mark.grade == "broken" else f"task `{each.task}`: {each.message}"
            severity = "warning" if mark.grade == "unknown" and not strict else "error"
            diagnostics.append(Diagnostic(_CODES[mark.grade], message, *(mark.span or (0, 0)), severity))
    text = next((each.row.text for each in rows if each.row.text), "")
    return CheckedFile(path, LineIndex(text), list(dict.fromkeys(diagnostics)))
