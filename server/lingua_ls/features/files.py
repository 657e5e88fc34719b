"""Files and folders of the workspace: their changes on disk, and their diagnostics."""

from __future__ import annotations

import zlib
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lsprotocol import types

from lingua_core.files.discovery import SUFFIX
from lingua_core.files.projects import SETTINGS_FILE
from lingua_ls.documents import key_of
from lingua_ls.features.typed import handles_typed
from lingua_ls.handlers import Slow
from lingua_ls.lifecycle import settings_changed
from lingua_ls.pulls import after_the_trial, in_a_thread, of_saved_files
from lingua_ls.scheduling import Superseded

if TYPE_CHECKING:
    from lingua_ls.server import Server


@handles_typed(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, types.DidChangeWorkspaceFoldersParams)
def did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {key_of(folder.uri) for folder in params.event.removed}
    kept = [uri for uri in server.session.folders if key_of(uri) not in removed]
    server.session.folders = kept + [folder.uri for folder in params.event.added]


@handles_typed(types.TEXT_DOCUMENT_DID_SAVE, types.DidSaveTextDocumentParams)
def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    _on_disk(server, params.text_document.uri, exists=True)


@handles_typed(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, types.DidChangeWatchedFilesParams)
def did_change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        _on_disk(server, change.uri, exists=change.type != types.FileChangeType.Deleted)


@handles_typed(types.WORKSPACE_DID_DELETE_FILES, types.DeleteFilesParams)
def did_delete_files(server: Server, params: types.DeleteFilesParams) -> None:
    for file in params.files:
        _on_disk(server, file.uri, exists=False)


def _on_disk(server: Server, uri: str, *, exists: bool) -> None:
    """The URI may be a folder's."""
    key, diagnostics = key_of(uri), server.diagnostics
    if key.endswith(f"/{SETTINGS_FILE}"):
        settings_changed(server)
    elif exists:
        if key in diagnostics.deleted:
            diagnostics.touch(key)
            diagnostics.ask_to_pull()
    else:
        gone = [each for each in server.session.documents if each == key or each.startswith(f"{key}/")]
        for each in gone:
            diagnostics.outdate(each)
        diagnostics.deleted.update(gone)
        if not gone and key.endswith(SUFFIX):
            diagnostics.clear(uri)
        diagnostics.ask_to_pull()


@handles_typed(types.WORKSPACE_DIAGNOSTIC, types.WorkspaceDiagnosticParams)
def pull_all(server: Server, params: types.WorkspaceDiagnosticParams) -> Slow[dict[str, Any]]:
    workspace = server.workspace
    files = yield from in_a_thread(server, workspace.files)
    saved = yield from of_saved_files(
        server, lambda poll: [workspace.diagnostics_of(file, poll) for file in files], files
    )
    reports: dict[str, tuple[str, int | None, list[dict[str, Any]]]] = {
        key_of(previous.uri): (previous.uri, None, []) for previous in params.previous_result_ids if previous.value
    }
    reports |= {key_of(file.uri): (file.uri, None, items) for file, items in zip(files, saved, strict=True)}
    for document in list(server.session.documents.values()):
        with suppress(Superseded):
            yield from after_the_trial(server, document)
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
