"""Documents opening, changing and closing, and files changing on disk."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lingua_core.files.discovery import SUFFIX
from lingua_core.files.projects import SETTINGS_FILE
from lingua_ls.documents import Document, key_of
from lingua_ls.features.lifecycle import settings_changed
from lingua_ls.handlers import handles

if TYPE_CHECKING:
    from lingua_ls.server import Server


def _touched(server: Server, key: str) -> None:
    server.diagnostics.deleted.discard(key)
    server.diagnostics.closed.discard(key)
    server.diagnostics.outdate(key)


@handles(types.TEXT_DOCUMENT_DID_OPEN, types.DidOpenTextDocumentParams)
def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    document = Document(item.uri, item.version, item.text, server.session.client.encoding)
    server.session.documents[document.key] = document
    _touched(server, document.key)


@handles(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(server: Server, params: Any) -> None:
    try:
        document = server.session.document(params["textDocument"]["uri"])
    except (TypeError, KeyError):
        raise JsonRpcInvalidParams("the change names no document") from None
    if document is None:
        return
    _touched(server, document.key)
    try:
        version = params["textDocument"].get("version")
        document.version = version if type(version) is int else None
        for change in params["contentChanges"]:
            its_range = change.get("range")
            document.change(its_range and server.connection.typed(its_range, types.Range), "" + change["text"])
    except Exception:
        # From here on our text is not the editor's, and whatever we said of it could be false.
        document.in_step = False
        raise


@handles(types.TEXT_DOCUMENT_DID_SAVE, types.DidSaveTextDocumentParams)
def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    _on_disk(server, params.text_document.uri, exists=True)


@handles(types.TEXT_DOCUMENT_DID_CLOSE, types.DidCloseTextDocumentParams)
def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    document = server.session.documents.pop(key_of(params.text_document.uri), None)
    if document is not None:
        server.diagnostics.forget(document.key)
        server.diagnostics.closed.add(document.key)
        server.diagnostics.clear(document.uri)


@handles(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, types.DidChangeWatchedFilesParams)
def did_change_files(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        _on_disk(server, change.uri, exists=change.type != types.FileChangeType.Deleted)


@handles(types.WORKSPACE_DID_DELETE_FILES, types.DeleteFilesParams)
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
            _touched(server, key)
            diagnostics.ask_to_pull()
    else:
        gone = [each for each in server.session.documents if each == key or each.startswith(f"{key}/")]
        for each in gone:
            diagnostics.outdate(each)
        diagnostics.deleted.update(gone)
        if not gone and key.endswith(SUFFIX):
            diagnostics.clear(uri)
        diagnostics.ask_to_pull()
