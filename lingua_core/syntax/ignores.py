"""`# lingua: ignore[code]` comments, and the lines that they silence."""

from __future__ import annotations

import re

from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.tree.base import Token

_IGNORE = re.compile(r"#\s*lingua:\s*ignore\[([^\]]*)\]")


def ignored_codes(comment: Token) -> list[str]:
    match = _IGNORE.search(comment.text)
    return [code.strip() for code in match[1].split(",")] if match else []


def silenced_lines(buffer: TokenBuffer) -> dict[int, list[Token]]:
    """The comments that speak of each line: one on the line itself, and those alone on their lines above it."""
    found: dict[int, list[Token]] = {}
    lines = buffer.lines
    if "lingua:" in lines.text:
        for comment in buffer.trivia:
            if ignored_codes(comment):
                alone = lines.opens_line(comment.start)
                place = buffer.tokens[buffer.index_at(comment.start) + 1] if alone else comment
                found.setdefault(lines.line_of(place.start), []).append(comment)
    return found
