"""The Lingua files of the workspace that are not open. Threads read them; what they found is kept by file."""

import os
from collections.abc import Container
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote

from lingua_core.checker.analysis import Source
from lingua_core.checker.report.reporting import diagnose
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.discovery import find_programs
from lingua_core.files.projects import Projects
from lingua_core.files.texts import FileProblem, read_text
from lingua_core.ide.outline import Entry, outline
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.configuration import Configuration
from lingua_ls.diagnostics import Problems, internal_error
from lingua_ls.documents import key_of, path_of
from lingua_ls.scheduling import Poll


class SavedFile(NamedTuple):
    uri: str
    path: str
    settings: Settings


class SavedFiles:
    def __init__(self, configuration: Configuration, open_keys: Container[str]) -> None:
        self.folders: list[str] = []  # as URIs
        self._configuration, self._open_keys = configuration, open_keys
        self._outlines: dict[str, tuple[object, tuple[LineIndex, list[Entry]]]] = {}
        self._problems: dict[str, tuple[object, Problems]] = {}

    def find(self, poll: Poll) -> list[SavedFile]:
        """Each URI continues the client's spelling of its folder."""
        found = {}
        projects = Projects(self._configuration.of_the_editor, lambda path, problem: None)
        for folder in list(self.folders):
            root = path_of(folder)
            for path in find_programs(root, projects, lambda path, problem: None) if root else ():
                poll()
                relative = quote(os.path.relpath(path, root).replace(os.sep, "/"), errors="surrogateescape")
                uri = f"{folder.removesuffix('/')}/{relative}"
                found[path] = SavedFile(uri, path, projects.of_file(path).settings)
        for cache in (self._outlines, self._problems):
            for path in set(cache) - found.keys():
                cache.pop(path, None)
        return [file for file in found.values() if key_of(file.uri) not in self._open_keys]

    def outline_of(self, file: SavedFile, poll: Poll) -> tuple[LineIndex, list[Entry]]:
        poll()
        stamp, known = _stamp(file), self._outlines.get(file.path)
        if known is None or known[0] != stamp:
            parsed = parse("")
            with suppress(FileProblem):
                parsed = parse(read_text(file.path).text)
            known = self._outlines[file.path] = (stamp, (parsed.lines, list(outline(parsed.root))))
        return known[1]

    def problems_of(self, file: SavedFile, poll: Poll) -> Problems:
        stamp, known = _stamp(file), self._problems.get(file.path)
        if known is None or known[0] != stamp:
            known = self._problems[file.path] = (stamp, _check(file, poll))
        return known[1]


def _check(file: SavedFile, poll: Poll) -> Problems:
    try:
        analysis = Source(read_text(file.path).text).analyse(poll)
        found = tuple(diagnose(analysis, file.settings, poll))
        return Problems(file.uri, None, analysis.lines, found) if found else Problems(file.uri)
    except FileProblem as problem:
        return Problems(file.uri, found=(Diagnostic("unreadable-file", f"this file is not checked: {problem}", 0, 0),))
    except Exception as error:
        return Problems(file.uri, found=(internal_error(error),))


def _stamp(file: SavedFile) -> object:
    with suppress(OSError):
        status = os.stat(file.path)
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size, file
    return None
