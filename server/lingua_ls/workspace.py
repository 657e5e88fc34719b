"""The Lingua files of the workspace that are not open. Threads read them; what they found is kept by file."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote

from lingua_core.checker.analysis import Source
from lingua_core.checker.report.reporting import diagnose
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.discovery import find_programs
from lingua_core.files.projects import Projects
from lingua_core.files.texts import FileProblem, read_text
from lingua_core.ide.outline import Entry, outline
from lingua_core.semantics.errors import Stopped
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.diagnostics import internal_error, to_protocol
from lingua_ls.documents import key_of, path_of
from lingua_ls.positions import Positions
from lingua_ls.session import Session

Poll = Callable[[], None]


class SavedFile(NamedTuple):
    uri: str
    path: str
    settings: Settings


class Workspace:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._outlines: dict[str, tuple[object, tuple[LineIndex, list[Entry]]]] = {}
        self._diagnostics: dict[str, tuple[object, list[dict[str, Any]]]] = {}

    def files(self, poll: Poll) -> list[SavedFile]:
        """Each URI continues the client's spelling of its folder."""
        found = {}
        projects = Projects(self._session.editor_settings, lambda path, problem: None)
        for folder in list(self._session.folders):
            root = path_of(folder)
            for path in find_programs(root, projects, lambda path, problem: None) if root else ():
                poll()
                relative = quote(os.path.relpath(path, root).replace(os.sep, "/"), errors="surrogateescape")
                uri = f"{folder.removesuffix('/')}/{relative}"
                found[path] = SavedFile(uri, path, projects.of_file(path).settings)
        for cache in (self._outlines, self._diagnostics):
            for path in set(cache) - found.keys():
                cache.pop(path, None)
        return [file for file in found.values() if key_of(file.uri) not in self._session.documents]

    def outline_of(self, file: SavedFile, poll: Poll) -> tuple[LineIndex, list[Entry]]:
        poll()
        stamp, known = _stamp(file), self._outlines.get(file.path)
        if known is None or known[0] != stamp:
            parsed = parse("")
            with suppress(FileProblem):
                parsed = parse(read_text(file.path).text)
            known = self._outlines[file.path] = (stamp, (parsed.lines, list(outline(parsed.root))))
        return known[1]

    def diagnostics_of(self, file: SavedFile, poll: Poll) -> list[dict[str, Any]]:
        stamp, known = _stamp(file), self._diagnostics.get(file.path)
        if known is None or known[0] != stamp:
            lines, found = _check(file, poll)
            poll()  # a cancelled trial run has left its result incomplete
            client = self._session.client
            positions = Positions(lines, client.encoding)
            known = self._diagnostics[file.path] = (stamp, [to_protocol(d, file.uri, positions, client) for d in found])
        return known[1]


def _check(file: SavedFile, poll: Poll) -> tuple[LineIndex, list[Diagnostic]]:
    try:
        analysis = Source(read_text(file.path).text).analyse(poll)
        return analysis.lines, diagnose(analysis, file.settings, poll)
    except FileProblem as problem:
        return LineIndex(""), [Diagnostic("unreadable-file", f"this file is not checked: {problem}", 0, 0)]
    except Stopped:
        raise
    except Exception as error:
        return LineIndex(""), [internal_error(error)]


def _stamp(file: SavedFile) -> object:
    with suppress(OSError):
        status = os.stat(file.path)
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, file
    return None
