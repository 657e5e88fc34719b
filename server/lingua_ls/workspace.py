"""The Lingua files of the workspace that are not open. Threads read them; what they found is kept by file."""

import os
from collections.abc import Callable, Container
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote

from lingua_core import ide
from lingua_core.checker.analysis import Source
from lingua_core.checker.report.reporting import diagnose
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.discovery import find_programs
from lingua_core.files.projects import Projects
from lingua_core.files.texts import FileProblem, read_text
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.configuration import Configuration
from lingua_ls.diagnostics import Problems
from lingua_ls.documents import key_of, path_of
from lingua_ls.findings import internal_error
from lingua_ls.scheduling import Poll, Result


class SavedFile(NamedTuple):
    uri: str
    path: str
    settings: Settings


class SavedFiles:
    def __init__(self, configuration: Configuration, open_keys: Container[str]) -> None:
        self.folders: list[str] = []  # as URIs
        self._configuration, self._open_keys = configuration, open_keys
        self._kept: dict[str, tuple[object, dict[object, Any]]] = {}  # by path: a stamp, and each reader's result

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
        for path in set(self._kept) - found.keys():
            self._kept.pop(path, None)
        return [file for file in found.values() if key_of(file.uri) not in self._open_keys]

    def read(self, reader: Callable[[SavedFile, Poll], Result], file: SavedFile, poll: Poll) -> Result:
        poll()
        stamp, kept = _stamp(file), self._kept.get(file.path)
        if kept is None or kept[0] != stamp:
            kept = self._kept[file.path] = stamp, {}
        result: Result = kept[1].get(reader) or kept[1].setdefault(reader, reader(file, poll))
        return result


def outline_of(file: SavedFile, _: Poll) -> tuple[str, LineIndex, list[ide.OutlineEntry]]:
    parsed = parse("")
    with suppress(FileProblem):
        parsed = parse(read_text(file.path).text)
    return file.uri, parsed.lines, list(ide.outline(parsed.root))


def problems_of(file: SavedFile, poll: Poll) -> Problems:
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
