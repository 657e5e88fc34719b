"""Documents opening, changing and closing, and files and folders changing on disk."""

from lsprotocol import types

from lingua_core.files.discovery import SUFFIX
from lingua_core.files.projects import SETTINGS_FILE
from lingua_ls.diagnostics import Problems
from lingua_ls.documents import Document, key_of
from lingua_ls.features.settings import settings_changed
from lingua_ls.mends import NO_VERSION
from lingua_ls.server import LinguaServer, server

_EVERYTHING = types.FileOperationRegistrationOptions(
    [types.FileOperationFilter(types.FileOperationPattern("**"), "file")]
)


def _version(version: int) -> int | None:
    return None if version == NO_VERSION else version


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(ls: LinguaServer, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _close(ls, item.uri)
    document = Document(item.uri, _version(item.version), item.text, ls.client.encoding, ls.scheduler)
    ls.documents[document.key] = document
    ls.diagnostics.outdate(document)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(ls: LinguaServer, params: types.DidChangeTextDocumentParams) -> None:
    if document := ls.document(params.text_document.uri):
        document.version = _version(params.text_document.version)
        ls.diagnostics.deleted.discard(document.key)
        ls.diagnostics.outdate(document)
        for change in params.content_changes:
            document.change(change)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(ls: LinguaServer, params: types.DidCloseTextDocumentParams) -> None:
    if document := _close(ls, params.text_document.uri):
        ls.diagnostics.publish(Problems(document.uri))


def _close(ls: LinguaServer, uri: str) -> Document | None:
    if document := ls.documents.pop(key_of(uri), None):
        document.outdate()
        ls.diagnostics.close(document)
    return document


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(ls: LinguaServer, params: types.DidSaveTextDocumentParams) -> None:
    _on_disk(ls, params.text_document.uri, exists=True)


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_files(ls: LinguaServer, params: types.DidChangeWatchedFilesParams) -> None:
    for change in params.changes:
        _on_disk(ls, change.uri, exists=change.type != types.FileChangeType.Deleted)


@server.feature(types.WORKSPACE_DID_DELETE_FILES, _EVERYTHING)
def did_delete_files(ls: LinguaServer, params: types.DeleteFilesParams) -> None:
    for file in params.files:
        _on_disk(ls, file.uri, exists=False)


@server.feature(types.WORKSPACE_DID_RENAME_FILES, _EVERYTHING)
def did_rename_files(ls: LinguaServer, params: types.RenameFilesParams) -> None:
    for file in params.files:
        _on_disk(ls, file.old_uri, exists=False)
        _on_disk(ls, file.new_uri, exists=True)


def _on_disk(ls: LinguaServer, uri: str, *, exists: bool) -> None:
    """The URI may be a folder's."""
    key, deleted = key_of(uri), ls.diagnostics.deleted
    if key.endswith(f"/{SETTINGS_FILE}"):
        settings_changed(ls)
        return
    inside = [each for each in ls.documents if each == key or each.startswith(f"{key}/")]
    affected = {each for each in inside if exists == (each in deleted)}
    deleted ^= affected
    for each in affected:
        ls.diagnostics.outdate(ls.documents[each])
    if not exists and not inside and key.endswith(SUFFIX):
        ls.diagnostics.publish(Problems(uri))
    if affected or not exists:
        ls.diagnostics.ask_to_pull()


@server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def did_change_folders(ls: LinguaServer, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {key_of(folder.uri) for folder in params.event.removed}
    kept = [uri for uri in ls.saved_files.folders if key_of(uri) not in removed]
    ls.saved_files.folders = kept + [folder.uri for folder in params.event.added]
