"""The documents that are open, under whichever spelling of their URI the client uses."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from urllib.parse import unquote

from pygls.uris import to_fs_path

from lingua_core.checker.analysis import Analysis, Source
from lingua_core.files.texts import too_large
from lingua_core.limits import MAX_FILE_BYTES
from lingua_core.semantics.meter import never
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.positions import Positions

_LARGE = 60_000  # characters: from here on, work for a text that has already changed is worth dropping


class Unreadable(Exception):
    """The document cannot be analysed. Its text says why."""


def key_of(uri: str) -> str:
    """One spelling for `file:///c%3A/a%20b` and `file:/C:/a b`."""
    if uri[:5].lower() != "file:":
        return uri
    rest = re.sub(r"^//(localhost)?(?=/)", "", unquote(uri[5:], errors="surrogateescape"))
    return "file:" + re.sub(r"^/[A-Z]:", lambda drive: drive[0].lower(), rest)


def path_of(uri: str) -> str | None:
    try:
        path = to_fs_path(uri) if uri[:5].lower() == "file:" else None
    except ValueError:
        return None
    return os.path.abspath(path) if path and "\0" not in path else None


class Document:
    def __init__(self, uri: str, version: int | None, text: str, encoding: str) -> None:
        self.uri = uri
        self.key = key_of(uri)
        self.path = path_of(uri)
        self.version = version
        self.revision = 0  # ours: a client's versions may repeat
        self.in_step = True
        self._encoding = encoding
        self.reset(text)

    def reset(self, text: str) -> None:
        self._source = Source(text) if len(text) <= MAX_FILE_BYTES else None
        self.lines = self._source.document.lines if self._source else LineIndex(text)

    @property
    def is_large(self) -> bool:
        return len(self.lines.text) > _LARGE

    @property
    def positions(self) -> Positions:
        return Positions(self.lines, self._encoding)

    def change(self, span: tuple[int, int] | None, text: str) -> None:
        """Without a span, the whole text is replaced."""
        old = self.lines.text
        start, end = span or (0, len(old))
        self.revision += 1
        self.in_step |= span is None
        if self._source is None or len(old) - (end - start) + len(text) > MAX_FILE_BYTES:
            self.reset(old[:start] + text + old[end:])
        elif span is None:
            self._source.document.replace(text)
        else:
            self._source.document.edit(start, end, text)

    def analyse(self, poll: Callable[[], None] = never) -> Analysis:
        if not self.in_step:
            raise Unreadable("a change to this file could not be read: close the file and open it again")
        if self._source is None:
            raise Unreadable(f"{too_large()}, so it is not checked")
        return self._source.analyse(poll)
