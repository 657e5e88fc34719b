"""One entry for each diagnostic code. It serves `lingua explain`, the manual, SARIF and the settings."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple


class CatalogueEntry(NamedTuple):
    """What the manual says of one code."""

    title: str
    reason: str
    failing: str = ""  # the items of a program that gets the diagnostic
    mended: str = ""
    severity: str = "error"  # "off": it is looked for only if the `severity` setting gives it another


@cache
def catalogue() -> dict[str, CatalogueEntry]:
    text = Path(__file__).with_name("catalogue.toml").read_text(encoding="utf-8")
    return {code: CatalogueEntry(**fields) for code, fields in tomllib.loads(text).items()}


def as_program(items: str) -> str:
    return "begin-program\n" + "".join(f"  {line}\n" for line in items.splitlines()) + "end-program\n"


def explanation(code: str) -> str:
    """In Markdown, which also reads well in a terminal."""
    entry = catalogue()[code]
    severity = "off by default" if entry.severity == "off" else entry.severity
    parts = [f"## {code}", f"{entry.title} ({severity}).", entry.reason.strip()]
    if entry.failing:
        parts += [f"```lingua\n{as_program(entry.failing)}```", "Mended:", f"```lingua\n{as_program(entry.mended)}```"]
    return "\n\n".join(parts) + "\n"


def manual_page() -> str:
    head = (
        "# Diagnostics\n\n"
        "`lingua explain CODE` prints one of these entries, and `lingua explain --all` this page.\n"
        "A code that is an abstract error is also the word that `if-error` catches.\n"
    )
    return "\n".join([head, *map(explanation, catalogue())])
