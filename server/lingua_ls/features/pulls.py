"""Diagnostics for clients that ask for them."""

from __future__ import annotations

import os
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from lingua_core.files.discovery import SUFFIX
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_ls.documents import Document, key_of, path_of
from lingua_ls.handlers import Result, Slow, handles
from lingua_ls.scheduling import Job, Superseded
from lingua_ls.workspace import Poll, SavedFile

if TYPE_CHECKING:
    from lingua_ls.server import Server

# A client that cannot be told to ask again would never see a late error of the trial run.
_GRACE_SECONDS = 0.3


def in_a_thread(server: Server, work: Callable[[Poll], Result], *, bounded: bool = True) -> Slow[Result]:
    """Work that is not `bounded` is given up soon after the client has left."""
    job = Job(server.inbox, work)
    try:
        while not job.done:
            if server.is_out_of_time and not bounded:
                raise JsonRpcRequestCancelled("the client is leaving")
            yield 1.0
        return job.result()
    finally:
        job.cancel()


def _after_the_trial(server: Server, document: Document) -> Slow[None]:
    verdict, started = server.diagnostics.of(document), time.monotonic()
    has_news = any(found.severity != "hint" for found in verdict.found)
    grace = 0 if server.session.client.refreshes_diagnostics else _GRACE_SECONDS / (3 if has_news else 1)
    while verdict.trial is not None and not verdict.trial.done:
        left = 1.0 if server.inbox.closing else started + grace - time.monotonic()
        if left <= 0:
            break
        yield left


@handles(types.TEXT_DOCUMENT_DIAGNOSTIC, types.DocumentDiagnosticParams)
def pull(server: Server, params: types.DocumentDiagnosticParams) -> Slow[dict[str, Any]]:
    uri = params.text_document.uri
    while (document := server.session.document(uri)) is not None:
        try:
            yield from _after_the_trial(server, document)
            return {"kind": "full", "items": server.diagnostics.items(document)}
        except Superseded:
            # A newer text is on its way, and its diagnostics are the ones worth having.
            with suppress(Superseded):
                yield None
    path, items = path_of(uri), []
    if path and path.endswith(SUFFIX) and os.path.isfile(path) and key_of(uri) not in server.diagnostics.closed:
        file = SavedFile(uri, path, server.session.settings(Document(uri, None, "", "utf-16")))
        items = yield from _saved(server, lambda poll: server.workspace.diagnostics_of(file, poll), [file])
    return {"kind": "full", "items": items}


def _saved(server: Server, work: Callable[[Poll], Result], files: list[SavedFile]) -> Slow[Result]:
    return in_a_thread(server, work, bounded=all(file.settings.trial_steps <= DEFAULT_TRIAL_STEPS for file in files))


@handles(types.WORKSPACE_DIAGNOSTIC, types.WorkspaceDiagnosticParams)
def pull_all(server: Server, params: types.WorkspaceDiagnosticParams) -> Slow[dict[str, Any]]:
    workspace = server.workspace
    files = yield from in_a_thread(server, workspace.files)
    saved = yield from _saved(server, lambda poll: [workspace.diagnostics_of(file, poll) for file in files], files)
    reports: dict[str, tuple[str, int | None, list[dict[str, Any]]]] = {
        key_of(previous.uri): (previous.uri, None, []) for previous in params.previous_result_ids if previous.value
    }
    reports |= {key_of(file.uri): (file.uri, None, items) for file, items in zip(files, saved, strict=True)}
    for document in list(server.session.documents.values()):
        with suppress(Superseded):
            yield from _after_the_trial(server, document)
    for document in server.session.documents.values():
        reports.pop(document.key, None)
        with suppress(Superseded):
            reports[document.key] = (document.uri, document.version, server.diagnostics.items(document))
    known = {key_of(previous.uri): previous.value for previous in params.previous_result_ids}
    entries = []
    for key, (uri, version, items) in reports.items():
        result_id = f"{len(items)}-{zlib.crc32(server.connection.to_json(items).encode())}"
        body = {"kind": "unchanged"} if known.get(key) == result_id else {"kind": "full", "items": items}
        entries.append({"uri": uri, "version": version, "resultId": result_id, **body})
    return {"items": entries}
