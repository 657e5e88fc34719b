"""The patterns of a `.gitignore`, matched as git matches them: by bytes, and against one path at a time.

Libraries for this also match all that lies below a path, so `!*/` would bring back files, and know no `[[:digit:]]`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

_PIECE = re.compile(rb"\*+|\[[!^]?+(?:\[:[a-z]*:\]|\\.|[^\\])(?:\[:[a-z]*:\]|\\.|[^\]\\])*+\]|\\.|.", re.DOTALL)
_MEMBER = re.compile(rb"\[:([a-z]*):\]|(\\.|.)(?:-(\\.|.))?", re.DOTALL)
_TRAILING_SPACES = re.compile(rb"((?:\\.|[^\\])*?) *", re.DOTALL)
_CLASSES = {
    b"alnum": rb"0-9A-Za-z",
    b"alpha": rb"A-Za-z",
    b"blank": rb" \t",
    b"cntrl": rb"\x00-\x1f\x7f",
    b"digit": rb"0-9",
    b"graph": rb"!-~",
    b"lower": rb"a-z",
    b"print": rb" -~",
    b"punct": rb"!-/:-@\[-`{-~",
    b"space": rb" \t\n\r",
    b"upper": rb"A-Z",
    b"xdigit": rb"0-9A-Fa-f",
}


class _Pattern(NamedTuple):
    """One line of an ignore file."""

    names: list[re.Pattern[bytes] | None]  # one for each level; None stands for any number of levels
    folders_only: bool
    excludes: bool


class Patterns:
    """A list of patterns, relative to `folder`."""

    def __init__(self, folder: str, lines: Iterable[bytes], ignore_case: bool = False) -> None:
        self._folder = folder
        self._patterns = [pattern for line in lines if (pattern := _compile(line, ignore_case))]

    def verdict(self, path: str, is_folder: bool) -> bool | None:
        """Whether the last pattern that matches leaves the path out; None if none matches."""
        names = os.fsencode(os.path.relpath(path, self._folder)).split(os.sep.encode())
        for pattern in reversed(self._patterns):
            if (is_folder or not pattern.folders_only) and _fits(pattern.names, names):
                return pattern.excludes
        return None


def _fits(wanted: list[re.Pattern[bytes] | None], names: list[bytes]) -> bool:
    reached = {0}
    for level in wanted:
        if level is None:
            reached = set(range(min(reached), len(names) + 1))
        else:
            reached = {depth + 1 for depth in reached if depth < len(names) and level.fullmatch(names[depth])}
        if not reached:
            return False
    return len(names) in reached


def _compile(line: bytes, ignore_case: bool) -> _Pattern | None:
    """None for a comment, and for a pattern that git cannot read either."""
    trimmed = _TRAILING_SPACES.fullmatch(line)
    if trimmed is None or line.startswith(b"#"):
        return None
    body = trimmed[1].removeprefix(b"!")
    text = body.removesuffix(b"/")
    levels: list[list[bytes]] = [[]] if b"/" in text else [[b"**"], []]
    for piece in _PIECE.findall(text.removeprefix(b"/")):
        if piece in (b"/", rb"\/"):
            levels.append([])
        else:
            levels[-1].append(piece)
    if _is_any_depth(levels[-1]):
        levels.append([b"*"])  # `a/**` is all inside `a`, not `a` itself
    try:
        names = [None if _is_any_depth(level) else _name_pattern(level, ignore_case) for level in levels]
    except KeyError:
        return None
    return _Pattern(names, folders_only=text != body, excludes=not line.startswith(b"!"))


def _is_any_depth(level: list[bytes]) -> bool:
    return len(level) == 1 and level[0].startswith(b"**")


def _name_pattern(pieces: list[bytes], ignore_case: bool) -> re.Pattern[bytes]:
    stretches = [b""]
    for piece in pieces:
        if piece.startswith(b"*"):
            stretches.append(b"")
        else:
            stretches[-1] += _one_byte(piece)
    # Taking the first place of each middle stretch for good keeps many stars from backtracking.
    expression = stretches[0]
    if len(stretches) > 1:
        expression += b"".join(b"(?>.*?%s)" % stretch for stretch in stretches[1:-1]) + b".*" + stretches[-1]
    return re.compile(expression, re.DOTALL | re.IGNORECASE if ignore_case else re.DOTALL)


def _one_byte(piece: bytes) -> bytes:
    if piece in (b"[", b"\\"):
        return b"(?!)"  # left open
    if not piece.startswith(b"["):
        return b"." if piece == b"?" else re.escape(piece[-1:])
    listed = piece[1:-1]
    members = b""
    if listed.startswith((b"!", b"^")):
        listed = listed[1:]
        members = b"^"
    for name, low, high in _MEMBER.findall(listed):
        if not low:
            members += _CLASSES[name]
        else:
            members += b"\\x%02x-\\x%02x" % (low[-1], max(low[-1], high[-1] if high else 0))
    return b"[%s]" % members
