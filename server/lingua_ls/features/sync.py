"""Documents opening, changing and closing, and files and folders changing on disk."""

from lsprotocol import types

from lingua_core.files.projects import SETTINGS_FILE
from lingua_ls.diagnostics import Problems
from lingua_ls.documents import OpenDocument
from lingua_ls.features.settings import ask_for_settings, settings_changed
from lingua_ls.pygls_fixes import NO_VERSION
from lingua_ls.server import LinguaServer, server
from lingua_ls.uris import key_of

_EVERYTHING = types.FileOperationRegistrationOptions(
    [types.FileOperationFilter(types.FileOperationPattern("**"), "file")]
)


def _version(version: int) -> int | None:
    return None if version == NO_VERSION else version


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(ls: LinguaServer, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _close(ls, item.uri)
    document = OpenDocument(item.uri, _version(item.version), item.text, ls.client.encoding, ls.scheduler)
    ls.documents[document.key] = document
    ls.closed_files.hand_over(document)
    ls.diagnostics.outdate(document)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(ls: LinguaServer, params: types.DidChangeTextDocumentParams) -> None:
    if document := ls.document(params.text_document.uri):
        document.version = _version(params.text_document.version)
        ls.diagnostics.outdate(document)
        for change in params.content_changes:
            document.change(change)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(ls: LinguaServer, params: types.DidCloseTextDocumentParams) -> None:
    if document := _close(ls, params.text_document.uri):
        if not ls.client.pulls_diagnostics:
            Problems(document.uri).publish(ls.client)
        ls.closed_files.push_soon()


def _close(ls: LinguaServer, uri: str) -> OpenDocument | None:
    """Drops all that is kept for a document."""
    if document := ls.documents.pop(key_of(uri), None):
        document.outdate()
        ls.diagnostics.close(document)
        ls.proofs.forget(document)
        ls.scheduler.collector.sweep_in_the_next_pause()
    return document


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(ls: LinguaServer, params: types.DidSaveTextDocumentParams) -> None:
    _changed_on_disk(ls, [params.text_document.uri])


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_files(ls: LinguaServer, params: types.DidChangeWatchedFilesParams) -> None:
    _changed_on_disk(ls, [change.uri for change in params.changes])


@server.feature(types.WORKSPACE_DID_DELETE_FILES, _EVERYTHING)
def did_delete_files(ls: LinguaServer, params: types.DeleteFilesParams) -> None:
    _changed_on_disk(ls, [file.uri for file in params.files])


@server.feature(types.WORKSPACE_DID_RENAME_FILES, _EVERYTHING)
def did_rename_files(ls: LinguaServer, params: types.RenameFilesParams) -> None:
    _changed_on_disk(ls, [uri for file in params.files for uri in (file.old_uri, file.new_uri)])


def _changed_on_disk(ls: LinguaServer, uris: list[str]) -> None:
    """Files or folders were written or removed. An open document keeps its diagnostics: its text is the editor's."""
    keys = {key_of(uri) for uri in uris}
    if any(key.endswith(f"/{SETTINGS_FILE}") for key in keys):
        settings_changed(ls)
        return
    ls.closed_files.push_soon()
    if keys - ls.documents.keys():
        ls.diagnostics.ask_to_pull()


@server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def did_change_folders(ls: LinguaServer, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {key_of(folder.uri) for folder in params.event.removed}
    kept = [uri for uri in ls.closed_files.folders if key_of(uri) not in removed]
    ls.closed_files.folders = kept + [folder.uri for folder in params.event.added]
    ask_for_settings(ls, empty_means_removed=False)
    ls.closed_files.push_soon()
    ls.diagnostics.ask_to_pull()
