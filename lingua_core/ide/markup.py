"""Markdown in which a user's text stays text."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import printable

# Messages mark code with backticks; a word in quotes may hold backticks of its own.
_CODE_SPAN = re.compile(r"`((?:'[^']*'|[^`'])++)`")
_ACTIVE = re.compile(r"[\\`*_\[\]<>#|~&$!]|(?<=\w):(?=\S)|(?<=www)\.|@|^[-+=]|(?<=^\d)[.)]")


def _fence(text: str, shortest: int) -> str:
    return "`" * max(shortest, 1 + max(map(len, re.findall("`+", text)), default=0))


def code_block(text: str) -> str:
    fence = _fence(text, 3)
    return f"{fence}lingua\n{printable(text)}\n{fence}"


def code_span(text: str) -> str:
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return f"{fence}{padding}{printable(text)}{padding}{fence}"


def escaped(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", printable(text))


def runs(message: str) -> list[tuple[bool, str]]:
    """The pieces of a message, each with whether it is code."""
    return [(bool(number % 2), printable(part)) for number, part in enumerate(_CODE_SPAN.split(message)) if part]


def prose(message: str) -> str:
    parts = _CODE_SPAN.split(message)
    return "".join(code_span(part) if number % 2 else escaped(part) for number, part in enumerate(parts))


def plain(message: str) -> str:
    return _CODE_SPAN.sub(r"\1", message)
