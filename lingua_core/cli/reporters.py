"""The formats of `lingua check`."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence

from lingua_core.cli.excerpts import render
from lingua_core.cli.results import CheckedFile, Trouble, each_problem
from lingua_core.cli.terminal import Palette, say
from lingua_core.diagnostics.diagnostic import plural, printable


def _summary(files: list[CheckedFile], paint: Palette, fixable: int) -> None:
    counts = Counter(diagnostic.severity for _, diagnostic in each_problem(files))
    found = [paint(kind, plural(counts[kind], kind)) for kind in ("error", "warning", "hint") if counts[kind]]
    advice = f" {fixable:,} can be fixed with `--fix`." if fixable else ""
    if files:
        say(f"Checked {plural(len(files), 'file')}: {', '.join(found) or paint('good', 'no problems')}.{advice}")


def _human(files: list[CheckedFile], paint: Palette, fixable: int) -> None:
    for file, diagnostic in each_problem(files):
        say(render(diagnostic, file.path, file.lines, paint))
    _summary(files, paint, fixable)


def _concise(files: list[CheckedFile], paint: Palette) -> None:
    for file, found in each_problem(files):
        span = file.span(found)
        label = paint(found.severity, f"{found.severity}[{found.code}]")
        say(f"{printable(file.path)}:{span['line']}:{span['column']}: {label}: {printable(found.message)}")


def _json(files: list[CheckedFile]) -> None:
    entries = [
        {
            "path": file.path,
            **file.span(found),
            "severity": found.severity,
            "code": found.code,
            "message": found.message,
            "notes": found.notes,
            "related": [file.span(place) | {"message": place.message} for place in found.related],
        }
        for file, found in each_problem(files)
    ]
    print(json.dumps(entries, indent=1))


def report(form: str, files: list[CheckedFile], paint: Palette, troubles: Sequence[Trouble], fixable: int = 0) -> None:
    if form == "human":
        _human(files, paint, fixable)
    elif form == "concise":
        _concise(files, paint)
    elif form == "json":
        _json(files)
    else:
        from lingua_core.cli import ci_formats  # it reads the catalogue, which a plain check does without

        if form == "sarif":
            ci_formats.sarif(files, troubles)
        elif form == "github":
            ci_formats.github(files)
        else:
            ci_formats.gitlab(files)
