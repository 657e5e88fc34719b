"""The Lingua files of the workspace that are not open: finding them, reading them, and pushing their diagnostics."""

import asyncio
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.discovery import find_programs, identity_of
from lingua_core.files.projects import Projects
from lingua_core.files.texts import FileProblem, read_text
from lingua_core.ide import LineIndex, Source, diagnose, parse
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.settings import Settings
from lingua_ls.client import Client
from lingua_ls.configuration import Configuration
from lingua_ls.diagnostics import Problems
from lingua_ls.documents import OpenDocument
from lingua_ls.revisions import internal_error
from lingua_ls.scheduling import Poll, Result, Scheduler
from lingua_ls.uris import key_of, path_of, uri_under

_PAUSE = 0.1  # seconds before a scan: events come in bursts, and an editor first opens its documents


class ClosedFile(NamedTuple):
    """A file on disk, with the settings that govern it."""

    uri: str
    path: str
    settings: Settings


class ClosedFiles:
    """The workspace's files that no document stands for. Threads read them, and the results are kept by file."""

    def __init__(
        self, client: Client, configuration: Configuration, documents: Mapping[str, OpenDocument], scheduler: Scheduler
    ) -> None:
        self.folders: list[str] = []  # as URIs
        self._client = client
        self._configuration = configuration
        self._documents = documents
        self._scheduler = scheduler
        self._kept: dict[str, tuple[object, dict[object, Any]]] = {}  # by path: a stamp, and each reader's result
        self._pushed: dict[str, Problems] = {}  # what the client shows, by `key_of`
        self._scan: asyncio.Task[None] | None = None

    @property
    def are_pushed(self) -> bool:
        return not self._client.pulls_diagnostics or self._client.says("pushClosedFiles", False)

    async def find(self) -> list[ClosedFile]:
        """Each file once, under however many paths it can be reached; and none that is open under any of them."""
        roots = {root: folder for folder in self.folders if (root := path_of(folder))}
        defaults = {root: self._configuration.of_the_editor(os.path.join(root, "")) for root in roots}
        use_git = self._client.says("trusted", True)

        def search(poll: Poll) -> dict[str, ClosedFile]:
            found: dict[str, ClosedFile] = {}
            for root in sorted(roots, key=len, reverse=True):  # of nested folders, the inner has the settings
                projects = Projects(defaults[root], _ignore)
                for path in find_programs(root, projects, _ignore, use_git=use_git):
                    poll()
                    uri = uri_under(roots[root], os.path.relpath(path, root))
                    found.setdefault(identity_of(path), ClosedFile(uri, path, projects.of_file(path).settings))
            return found

        found = await self._scheduler.in_thread(search)
        for document in self._documents.values():
            if document.path is not None:
                found.pop(identity_of(document.path), None)
        files = [file for file in found.values() if key_of(file.uri) not in self._documents]
        self._kept = {file.path: self._kept[file.path] for file in files if file.path in self._kept}
        return files

    def read(self, reader: Callable[[ClosedFile, Poll], Result], file: ClosedFile, poll: Poll) -> Result:
        """What a reader makes of a file. It is asked again only if the file or its settings have changed."""
        poll()
        stamp = _stamp(file)
        kept_stamp, results = self._kept.get(file.path, (None, {}))
        if kept_stamp != stamp:
            results = {}
        if reader not in results:
            results[reader] = reader(file, poll)
        self._kept[file.path] = stamp, results
        result: Result = results[reader]
        return result

    async def problems(self, files: list[ClosedFile]) -> list[Problems]:
        is_bounded = all(file.settings.trial_steps <= DEFAULT_TRIAL_STEPS for file in files)
        return await self._scheduler.in_thread(
            lambda poll: [self.read(_problems_of, file, poll) for file in files], bounded=is_bounded
        )

    def push_soon(self) -> None:
        """Files or settings may have changed. A client that does not pull is sent what is new."""
        if self._scan is not None:
            self._scan.cancel()
        if self.are_pushed and (self.folders or self._pushed):
            self._scan = self._scheduler.spawn(self._push(), dispensable=True)

    def hand_over(self, document: OpenDocument) -> None:
        """A file was opened, so from now on its diagnostics are those of the document."""
        pushed = self._pushed.pop(document.key, None)
        if pushed is not None and (self._client.pulls_diagnostics or pushed.uri != document.uri):
            Problems(pushed.uri).publish(self._client)  # nothing else would replace them
        self.push_soon()

    async def _push(self) -> None:
        await asyncio.sleep(_PAUSE)
        files = {key_of(file.uri): file for file in await self.find()}
        for key in self._pushed.keys() - files.keys():
            Problems(self._pushed.pop(key).uri).publish(self._client)
        for key, file in files.items():
            (problems,) = await self.problems([file])
            shown = self._pushed.pop(key, None)
            if problems.found:
                self._pushed[key] = problems
            if problems is not shown and (problems.found or shown):
                problems.publish(self._client)


def outline_of(file: ClosedFile, _: Poll) -> tuple[str, LineIndex, list[ide.OutlineEntry]]:
    parsed = parse("")
    with suppress(FileProblem):
        parsed = parse(read_text(file.path).text)
    return file.uri, parsed.lines, list(ide.outline(parsed.root))


def _problems_of(file: ClosedFile, poll: Poll) -> Problems:
    try:
        analysis = Source(read_text(file.path).text).analyse(poll)
        found = tuple(diagnose(analysis, file.settings, poll))
        return Problems(file.uri, None, analysis.lines, found) if found else Problems(file.uri)
    except FileProblem as problem:
        return Problems(file.uri, found=(Diagnostic("unreadable-file", f"this file is not checked: {problem}", 0, 0),))
    except Exception as error:
        return Problems(file.uri, found=(internal_error(error),))


def _stamp(file: ClosedFile) -> object:
    """A value that changes when the file or its settings do."""
    try:
        status = os.stat(file.path)
    except OSError:
        return file
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, file


def _ignore(path: str, problem: str) -> None:
    """A settings file is complained of when a document needs it, not in a scan."""
