"""Diagnostics for clients that ask for them."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lingua_core.files.discovery import SUFFIX
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_ls.documents import Document, key_of, path_of
from lingua_ls.errors import CANCELLED, ProtocolError
from lingua_ls.handlers import Result, Slow, field, handles
from lingua_ls.scheduling import Job, Superseded
from lingua_ls.workspace import Poll, SavedFile

if TYPE_CHECKING:
    from lingua_ls.server import Server

PULL = "textDocument/diagnostic"
# A client that cannot be told to ask again would never see a late error of the trial run.
_GRACE_SECONDS = 0.3


def in_a_thread(server: Server, work: Callable[[Poll], Result], *, bounded: bool = True) -> Slow[Result]:
    """Work that is not `bounded` is given up soon after the client has left."""
    job = Job(server.inbox, work)
    try:
        while not job.done:
            if server.is_out_of_time and not bounded:
                raise ProtocolError(CANCELLED, "the client is leaving")
            yield 1.0
        return job.result()
    finally:
        job.cancel()


def after_the_trial(server: Server, document: Document) -> Slow[None]:
    verdict, started = server.diagnostics.of(document), time.monotonic()
    has_news = any(found.severity != "hint" for found in verdict.found)
    grace = 0 if server.session.client.refreshes_diagnostics else _GRACE_SECONDS / (3 if has_news else 1)
    while verdict.trial is not None and not verdict.trial.done:
        left = 1.0 if server.inbox.closing else started + grace - time.monotonic()
        if left <= 0:
            break
        yield left


@handles(PULL, is_request=True)
def pull(server: Server, params: Any) -> Slow[dict[str, Any]]:
    uri = field(params, "textDocument.uri", str)
    while (document := server.session.document(uri)) is not None:
        try:
            yield from after_the_trial(server, document)
            return {"kind": "full", "items": server.diagnostics.items(document)}
        except Superseded:
            # A newer text is on its way, and its diagnostics are the ones worth having.
            with suppress(Superseded):
                yield None
    path, items = path_of(uri), []
    if path and path.endswith(SUFFIX) and os.path.isfile(path) and key_of(uri) not in server.diagnostics.closed:
        file = SavedFile(uri, path, server.session.settings(path))
        items = yield from of_saved_files(server, lambda poll: server.workspace.diagnostics_of(file, poll), [file])
    return {"kind": "full", "items": items}


def of_saved_files(server: Server, work: Callable[[Poll], Result], files: list[SavedFile]) -> Slow[Result]:
    return in_a_thread(server, work, bounded=all(file.settings.trial_steps <= DEFAULT_TRIAL_STEPS for file in files))
