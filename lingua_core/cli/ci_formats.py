"""The formats that CI services read. They place a problem by its path from the top of the repository."""

from __future__ import annotations

import json
import os
import re
import struct
from collections import Counter
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from typing import Any
from urllib.parse import quote

from lingua_core import __version__
from lingua_core.cli.results import CheckedFile, Trouble, each_problem
from lingua_core.diagnostics.catalogue import catalogue, explanation
from lingua_core.diagnostics.diagnostic import Diagnostic, Related, printable, shorten
from lingua_core.files.repositories import top_of
from lingua_core.syntax.tree.lines import LINE_END

_SARIF_LEVELS = {"error": "error", "warning": "warning", "hint": "note", "off": "none"}
_LONGEST_DESCRIPTION = 1_024  # GitHub's limit
_HASHED_UNITS = 100


@cache
def _in_repository(path: str) -> str:
    """The path from the top of the repository. A service that has no git names that top in its environment."""
    if path == "<stdin>":
        return path
    folder, name = os.path.split(os.path.abspath(path))
    folder = os.path.realpath(folder)
    for top in (top_of(os.getcwd()), top_of(folder), os.getenv("GITHUB_WORKSPACE"), os.getenv("CI_PROJECT_DIR")):
        if top and os.path.join(folder, "").startswith(os.path.join(os.path.realpath(top), "")):
            return os.path.relpath(os.path.join(folder, name), os.path.realpath(top)).replace(os.sep, "/")
    return path


def github(files: list[CheckedFile]) -> None:
    def data(text: str) -> str:
        return printable(text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A"))

    for file, found in each_problem(files):
        span = file.span(found)
        properties = {"file": _in_repository(file.path), "line": span["line"], "endLine": span["end_line"]}
        if span["line"] == span["end_line"]:  # GitHub refuses columns on a span of several lines
            properties |= {"col": span["column"], "endColumn": span["end_column"]}
        properties["title"] = f"lingua ({found.code})"
        listed = ",".join(
            f"{key}={data(str(value)).replace(':', '%3A').replace(',', '%2C')}" for key, value in properties.items()
        )
        level = "notice" if found.severity == "hint" else found.severity
        print(f"::{level} {listed}::{data(found.message)}")


def gitlab(files: list[CheckedFile]) -> None:
    seen: Counter[str] = Counter()
    entries = []
    for file, found in each_problem(files):
        span = file.span(found)
        path = _in_repository(file.path)
        # Edits elsewhere change the line's number and the values in the message, yet it stays the same problem.
        key = json.dumps([path, found.code, "".join(file.lines.line_text(span["line"] - 1).split())])
        seen[key] += 1
        entries.append(
            {
                "description": found.message,
                "check_name": found.code,
                "fingerprint": sha256(f"{key}{seen[key]}".encode()).hexdigest(),
                "severity": {"error": "major", "warning": "minor", "hint": "info"}[found.severity],
                "location": {"path": path, "lines": {"begin": span["line"], "end": span["end_line"]}},
            }
        )
    print(json.dumps(entries, indent=1))


def sarif(files: list[CheckedFile], troubles: Sequence[Trouble]) -> None:
    codes = sorted({found.code for _, found in each_problem(files)})
    hashes = {file.path: line_hashes(file.lines.text) for file in files if file.diagnostics}
    results = [
        {
            "ruleId": found.code,
            "ruleIndex": codes.index(found.code),
            "level": _SARIF_LEVELS[found.severity],
            "message": _sarif_message(found.message),
            "locations": [_sarif_location(file, found)],
            "relatedLocations": [
                {"id": number, **_sarif_location(file, place), "message": _sarif_message(place.message)}
                for number, place in enumerate(found.related)
            ],
            "partialFingerprints": {"primaryLocationLineHash": hashes[file.path][file.lines.line_of(found.start)]},
        }
        for file, found in each_problem(files)
    ]
    notifications = [
        {"level": "error", "message": _sarif_message(message), "locations": [_sarif_file(path)] if path else []}
        for path, message in troubles
    ]
    run = {
        "tool": {"driver": {"name": "lingua", "version": __version__, "rules": [_sarif_rule(code) for code in codes]}},
        "invocations": [{"executionSuccessful": not troubles, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    print(json.dumps(log, indent=1))


def line_hashes(text: str) -> list[str]:
    """GitHub's own fingerprint of each line, so that an alert stays one alert however the report is uploaded.

    It reads the next 100 UTF-16 units but spaces and tabs as digits in base 37, and numbers the lines that tie.
    """
    lines = [re.sub("[ \t]", "", line + "\n").encode("utf-16-le", "surrogatepass") for line in LINE_END.split(text)]
    data = b"".join(lines)[:-2] + b"\xff\xff" + bytes(2 * _HASHED_UNITS)  # the end of the file counts as 65,535
    weights = [pow(37, power, 2**64) for power in reversed(range(_HASHED_UNITS))]
    seen: Counter[int] = Counter()
    found = []
    start = 0
    for line in lines:
        number = sum(map(int.__mul__, struct.unpack_from(f"<{_HASHED_UNITS}H", data, start), weights)) % 2**64
        seen[number] += 1
        found.append(f"{number:x}:{seen[number]}")
        start += len(line)
    return found


def _sarif_rule(code: str) -> dict[str, Any]:
    entry = catalogue()[code]
    return {
        "id": code,
        "shortDescription": {"text": entry.title},
        "fullDescription": {"text": shorten(" ".join(entry.reason.split()), _LONGEST_DESCRIPTION)},
        "defaultConfiguration": {"level": _SARIF_LEVELS[entry.severity]},
        "help": {"text": entry.reason, "markdown": explanation(code)},
    }


def _sarif_message(text: str) -> dict[str, str]:
    """SARIF reads `[…](…)` as a link and `{0}` as a placeholder, even in plain text."""
    escapes = {"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"}
    return {"text": text.translate(str.maketrans(escapes))}


def _sarif_file(path: str, **more: object) -> dict[str, Any]:
    uri = quote(_in_repository(path), errors="surrogateescape")
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, **more}}


def _sarif_location(file: CheckedFile, place: Diagnostic | Related) -> dict[str, Any]:
    region = dict(zip(("startLine", "startColumn", "endLine", "endColumn"), file.span(place).values(), strict=True))
    return _sarif_file(file.path, region=region)
