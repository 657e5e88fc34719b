"""The plain data in which every layer reports a problem. Offsets count code points."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    """Replace the text from `start` to `end`."""

    start: int
    end: int
    text: str


class Fix(NamedTuple):
    """A way to mend a problem. It is `certain` if nothing else can have been meant: `check --fix` applies those."""

    title: str
    edits: tuple[Edit, ...]
    certain: bool = False


class Related(NamedTuple):
    """Another place that explains a diagnostic, such as a declaration."""

    start: int
    end: int
    message: str


class Diagnostic(NamedTuple):
    """A problem at a place in a text."""

    code: str
    message: str
    start: int
    end: int
    severity: str = "error"
    notes: tuple[str, ...] = ()
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()


def asked_for(code: str) -> str:
    """The label of the part of a yoke or a `pre` that a value breaks."""
    return "the `pre` asks for this" if code == "precondition-failed" else "the yoke asks for this"


def replacement(text: str, start: int, end: int, new: str) -> Edit:
    """An edit whose new text does not run into the name or number on either side of it."""
    if _joins(text[start - 1 : start]) and _joins(new[:1]):
        new = f" {new}"
    if _joins(new[-1:]) and _joins(text[end : end + 1]):
        new = f"{new} "
    return Edit(start, end, new)


def _joins(character: str) -> bool:
    return character.isalnum() or character in ("_", "-")


def apply_edits(text: str, edits: tuple[Edit, ...] | list[Edit]) -> str:
    pieces = []
    position = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[position:start], new]
        position = end
    return "".join(pieces) + text[position:]


def edited_part(text: str, start: int, end: int, edits: Iterable[Edit]) -> str:
    """A part of a text, after edits that lie inside it."""
    return apply_edits(text[start:end], [Edit(edit.start - start, edit.end - start, edit.text) for edit in edits])


def shorten(text: str, width: int = 60) -> str:
    """Cut the middle out of a long text: both ends of a phrase say more than its start."""
    if len(text) <= width:
        return text
    tail = width // 3
    return f"{text[: width - tail - 3].rstrip()} … {text[-tail:].lstrip()}"


def plural(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


_UNPRINTABLE = "[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def printable(text: str) -> str:
    """One line of text in which control characters, and those that reorder text, are spelt out."""
    if text.isprintable():  # so most commands never compile the pattern, which takes 2 ms
        return text
    return re.sub(_UNPRINTABLE, lambda match: match[0].encode("unicode_escape").decode(), text)
