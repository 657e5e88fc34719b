"""The core's data in the shapes of src/python/protocol.ts. The core counts code points, and the page UTF-16 units."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, printable
from lingua_core.syntax.document import Parse

Json = dict[str, object]
_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")


def message(text: str) -> list[Json]:
    return [{"code": is_code, "text": printable(run)} for is_code, run in ide.markup.runs(text) if run]


def refusal(parsed: Parse) -> Json:
    """Why a text with a syntax error gets no answer."""
    first = parsed.errors[0]
    fault = "is nested too deeply" if first.code == "limit-exceeded" else "has a syntax error"
    return {"refusal": f"line {parsed.lines.line_of(first.start) + 1} {fault}"}


class Wire:
    """A converter of places in one text, and of the data that has such places."""

    def __init__(self, text: str) -> None:
        self._length = len(text)
        self._wide = [match.start() for match in _TWO_UNITS.finditer(text)]
        self._wide_in_units = [offset + before for before, offset in enumerate(self._wide)]

    def units(self, offset: int) -> int:
        return min(offset, self._length) + bisect_left(self._wide, offset)

    def offset(self, units: int) -> int:
        return units - bisect_left(self._wide_in_units, units)

    def span(self, start: int, end: int) -> Json:
        return {"from": self.units(start), "to": self.units(end)}

    def edit(self, edit: Edit) -> Json:
        return {**self.span(edit.start, edit.end), "insert": edit.text}

    def problem(self, found: Diagnostic, fixes: Sequence[Fix] = ()) -> Json:
        return {
            **self.span(found.start, found.end),
            "severity": found.severity,
            "code": found.code,
            "message": message(found.message),
            "notes": [message(note) for note in found.notes],
            "related": [
                {**self.span(each.start, each.end), "message": message(each.message)} for each in found.related
            ],
            "fixes": [{"title": message(fix.title), "edits": [self.edit(each) for each in fix.edits]} for fix in fixes],
        }
