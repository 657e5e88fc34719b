"""Diagnostics for clients that ask for them."""

import asyncio
import os
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from lingua_core.files.discovery import SUFFIX
from lingua_ls.closed_files import ClosedFile
from lingua_ls.diagnostics import Problems
from lingua_ls.server import LinguaServer, server
from lingua_ls.uris import key_of, path_of

# A client that cannot be told to ask again would never see a late error of the trial run or the prover.
_GRACE_SECONDS = 0.3


async def _of_open_document(ls: LinguaServer, uri: str) -> Problems | None:
    """A pull survives an edit: the newer text's diagnostics are the ones worth having."""
    while document := ls.document(uri):
        with suppress(JsonRpcContentModified), document.until_changed():
            revision = await ls.diagnostics.of(document)
            if not all(task.done() for task in revision.pending):
                await ls.scheduler.caught_up.wait()
                if not ls.client.refreshes("diagnostics"):
                    has_news = any(found.severity != "hint" for found in revision.found)
                    await asyncio.wait(revision.pending, timeout=_GRACE_SECONDS / (3 if has_news else 1))
                if ls.scheduler.closing:
                    await asyncio.wait(revision.pending)
            return await ls.diagnostics.problems(document)
    return None


@server.feature(types.TEXT_DOCUMENT_DIAGNOSTIC)
async def pull(ls: LinguaServer, params: types.DocumentDiagnosticParams) -> types.RelatedFullDocumentDiagnosticReport:
    uri = params.text_document.uri
    problems = await _of_open_document(ls, uri)
    path = path_of(uri)
    if problems is None and path and path.endswith(SUFFIX) and os.path.isfile(path):
        (problems,) = await ls.closed_files.problems([ClosedFile(uri, path, ls.configuration.of(path))])
    if (problems and problems.found) or key_of(uri) in ls.pulled:
        ls.pulled[key_of(uri)] = uri, ls.pulled.get(key_of(uri), (uri, 0))[1] + 1
    return types.RelatedFullDocumentDiagnosticReport(problems.items(ls.client) if problems else [])


@server.feature(types.WORKSPACE_DIAGNOSTIC)
async def pull_all(ls: LinguaServer, params: types.WorkspaceDiagnosticParams) -> types.WorkspaceDiagnosticReport:
    """VS Code keeps a closed file's problems until this answer replaces them, and forgets its result id on closing.

    So a file that ever had problems is always reported on, and in full after each pull of its own.
    """
    known = {key_of(previous.uri): previous for previous in params.previous_result_ids if previous.value}
    files = [] if ls.closed_files.are_pushed and ls.client.pulls_diagnostics else await ls.closed_files.find()
    closed = await ls.closed_files.problems(files)
    earlier = [*(uri for uri, _ in ls.pulled.values()), *(previous.uri for previous in known.values())]
    reports = {key_of(problems.uri): problems for problems in [*map(Problems, earlier), *closed]}
    entries = {key: _entry(ls, problems, known.get(key)) async for key, problems in ls.scheduler.paced(reports.items())}
    for key, document in list(ls.documents.items()):
        if of_open := await _of_open_document(ls, document.uri):
            entries[key] = _entry(ls, of_open, known.get(key))
    return types.WorkspaceDiagnosticReport([*entries.values()])


def _entry(
    ls: LinguaServer, problems: Problems, previous: types.PreviousResultId | None
) -> types.WorkspaceDocumentDiagnosticReport:
    uri, version, lines, found = problems
    if found:
        ls.pulled.setdefault(key_of(uri), (uri, 0))
    result_id = f"{hash((ls.pulled.get(key_of(uri)), found and lines.text, found)):x}"
    if previous and previous.value == result_id:
        return types.WorkspaceUnchangedDocumentDiagnosticReport(uri, result_id, version)
    return types.WorkspaceFullDocumentDiagnosticReport(uri, problems.items(ls.client), version, result_id=result_id)
