"""Markdown in which a user's text stays text.

Neovim shows a backslash escape as it is written. So a word that Markdown would act on goes into a code span instead.
A *message* is a line of text whose code stands in backticks.
"""

from __future__ import annotations

import re
from itertools import groupby

from lingua_core.diagnostics.diagnostic import printable

Run = tuple[bool, str]  # whether it is code, and its text

# A word in quotes may hold backticks of its own.
_CODE_SPAN = re.compile(r"`((?:'[^']*'|[^`'])++)`")
_ACTIVE = re.compile(r"[\\`*\[\]<~&$@]|(?<![^\W_])_|_(?![^\W_])|\w:\S|www\.", re.IGNORECASE)
_SIGNS = frozenset({"<", "<=", "<>", "*", "&"})  # idle between spaces
_OPENS_A_BLOCK = re.compile(r"[#>|]|[-+*=:]+$|\d+[.)]$")


def runs(message: str) -> list[Run]:
    return [(bool(number % 2), printable(part)) for number, part in enumerate(_CODE_SPAN.split(message)) if part]


def code_block(text: str) -> str:
    fence = _fence(text, 3)
    return f"{fence}lingua\n{printable(text)}\n{fence}"


def escaped(text: str) -> str:
    return _written([(False, printable(text))])


def prose(message: str) -> str:
    return _written(runs(message))


def plain(message: str) -> str:
    return _CODE_SPAN.sub(r"\1", message)


def _fence(text: str, shortest: int) -> str:
    return "`" * max(shortest, 1 + max(map(len, re.findall("`+", text)), default=0))


def _code_span(text: str) -> str:
    fence = _fence(text, 1)
    padding = " " if "`" in text else ""
    return f"{fence}{padding}{text}{padding}{fence}"


def _written(pieces: list[Run]) -> str:
    safe: list[Run] = []
    for is_code, text in pieces:
        words = [text] if is_code else re.findall(r" +|[^ ]+", text if safe else text.lstrip())
        for place, word in enumerate(words):
            is_idle = word in _SIGNS and 0 < place < len(words) - 1
            acts = (_ACTIVE.search(word) and not is_idle) or (not safe and _OPENS_A_BLOCK.match(word))
            safe.append((is_code or bool(acts), word))
    # Two code spans side by side would read as one with a longer fence.
    joined = [(is_code, "".join(text for _, text in group)) for is_code, group in groupby(safe, lambda run: run[0])]
    return "".join(_code_span(text) if is_code else text for is_code, text in joined)
