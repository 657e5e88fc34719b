"""The formats of `lingua check`."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from lingua_core import __version__
from lingua_core.cli.excerpts import render
from lingua_core.cli.terminal import Palette, say
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Related, plural, printable
from lingua_core.syntax.tree.lines import LineIndex


class CheckedFile(NamedTuple):
    path: str
    lines: LineIndex
    diagnostics: list[Diagnostic]

    def span(self, place: Diagnostic | Related | Edit) -> dict[str, int]:
        (line, column), (end_line, end_column) = self.lines.position(place.start), self.lines.position(place.end)
        return {"line": line + 1, "column": column + 1, "end_line": end_line + 1, "end_column": end_column + 1}


def _each(files: list[CheckedFile]) -> Iterator[tuple[CheckedFile, Diagnostic]]:
    return ((file, diagnostic) for file in files for diagnostic in file.diagnostics)


def _summary(files: list[CheckedFile], paint: Palette) -> None:
    counts = Counter(diagnostic.severity for _, diagnostic in _each(files))
    found = [paint(kind, plural(counts[kind], kind)) for kind in ("error", "warning", "hint") if counts[kind]]
    if files:
        say(f"Checked {plural(len(files), 'file')}: {', '.join(found) or paint('good', 'no problems')}.")


def _human(files: list[CheckedFile], paint: Palette) -> None:
    for file, diagnostic in _each(files):
        say(render(diagnostic, file.path, file.lines, paint))
    _summary(files, paint)


def _concise(files: list[CheckedFile], paint: Palette) -> None:
    for file, found in _each(files):
        span = file.span(found)
        label = paint(found.severity, f"{found.severity}[{found.code}]")
        say(f"{printable(file.path)}:{span['line']}:{span['column']}: {label}: {printable(found.message)}")


def _json(files: list[CheckedFile], _: Palette) -> None:
    entries = [
        {
            "path": file.path,
            **file.span(found),
            "severity": found.severity,
            "code": found.code,
            "message": found.message,
        }
        | {"notes": found.notes, "related": [file.span(place) | {"message": place.message} for place in found.related]}
        for file, found in _each(files)
    ]
    print(json.dumps(entries, indent=1))


def _github(files: list[CheckedFile], _: Palette) -> None:
    def data(text: str) -> str:
        return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))

    for file, found in _each(files):
        span = file.span(found)
        properties = {"file": file.path, "line": span["line"], "endLine": span["end_line"]}
        if span["line"] == span["end_line"]:  # GitHub refuses columns on a span of several lines
            properties |= {"col": span["column"], "endColumn": span["end_column"]}
        properties["title"] = f"lingua ({found.code})"
        listed = ",".join(
            f"{key}={data(str(value)).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties.items()
        )
        level = "notice" if found.severity == "hint" else found.severity
        print(f"::{level} {listed}::{data(found.message)}")


def _gitlab(files: list[CheckedFile], _: Palette) -> None:
    from hashlib import sha256

    seen: Counter[str] = Counter()
    entries = []
    for file, found in _each(files):
        span, key = file.span(found), json.dumps([file.path, found.code, found.message])
        seen[key] += 1
        entries.append(
            {
                "description": found.message,
                "check_name": found.code,
                # Without the line, so that an edit above does not make an old problem a new one.
                "fingerprint": sha256(f"{key}{seen[key]}".encode()).hexdigest(),
                "severity": {"error": "major", "warning": "minor", "hint": "info"}[found.severity],
                "location": {"path": file.path, "lines": {"begin": span["line"], "end": span["end_line"]}},
            }
        )
    print(json.dumps(entries, indent=1))


def _sarif(files: list[CheckedFile], _: Palette) -> None:
    from lingua_core.diagnostics.catalogue import catalogue, explanation

    codes = sorted({found.code for _, found in _each(files)})
    rules = [
        {
            "id": code,
            "shortDescription": {"text": catalogue()[code].title},
            "help": {"text": catalogue()[code].reason, "markdown": explanation(code)},
        }
        for code in codes
    ]
    results = [
        {
            "ruleId": found.code,
            "ruleIndex": codes.index(found.code),
            "level": "note" if found.severity == "hint" else found.severity,
            "message": _sarif_message(found.message),
            "locations": [_sarif_location(file, found)],
            "relatedLocations": [
                {"id": number, **_sarif_location(file, place), "message": _sarif_message(place.message)}
                for number, place in enumerate(found.related)
            ],
        }
        for file, found in _each(files)
    ]
    tool = {"driver": {"name": "lingua", "version": __version__, "rules": rules}}
    run = {"tool": tool, "columnKind": "unicodeCodePoints", "results": results}
    print(
        json.dumps(
            {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}, indent=1
        )
    )


def _sarif_message(text: str) -> dict[str, str]:
    """SARIF reads `[…](…)` as a link and `{0}` as a placeholder, even in plain text."""
    escapes = {"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"}
    return {"text": text.translate(str.maketrans(escapes))}


def _sarif_location(file: CheckedFile, place: Diagnostic | Related) -> dict[str, Any]:
    from urllib.parse import quote

    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), file.span(place).values(), strict=True))
    uri = quote(file.path, errors="surrogateescape")
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}


REPORTERS: dict[str, Callable[[list[CheckedFile], Palette], None]] = {
    "human": _human,
    "concise": _concise,
    "json": _json,
    "github": _github,
    "gitlab": _gitlab,
    "sarif": _sarif,
}
