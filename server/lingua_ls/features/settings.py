"""Starting up, and changes of settings."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from lsprotocol import types

from lingua_core.files.projects import SETTINGS_FILE
from lingua_core.settings import KEYS, kebab
from lingua_ls.server import LinguaServer, server
from lingua_ls.uris import path_of
from lingua_ls.watchdog import end_with

_FILES = types.DidChangeWatchedFilesRegistrationOptions(
    [types.FileSystemWatcher(pattern) for pattern in ("**/*.lingua", f"**/{SETTINGS_FILE}")]
)
_SECTION = types.DidChangeConfigurationRegistrationOptions("lingua")
_REGISTRATIONS = {
    "did_change_watched_files": (types.WORKSPACE_DID_CHANGE_WATCHED_FILES, _FILES),
    "did_change_configuration": (types.WORKSPACE_DID_CHANGE_CONFIGURATION, _SECTION),
}


@server.feature(types.INITIALIZE)
def initialize(ls: LinguaServer, params: types.InitializeParams) -> None:
    folders = [folder.uri for folder in params.workspace_folders or ()]
    ls.closed_files.folders = [*filter(None, folders or [ls.workspace.root_uri])]
    ls.configuration.start(params.initialization_options)
    end_with(params.process_id)


@server.feature(types.INITIALIZED)
def initialized(ls: LinguaServer, _: types.InitializedParams) -> None:
    wanted = [
        types.Registration(method, method, options)
        for name, (method, options) in _REGISTRATIONS.items()
        if ls.client.can(f"workspace.{name}.dynamic_registration")
    ]
    if wanted:
        ls.client_register_capability(types.RegistrationParams(wanted))
    ask_for_settings(ls, empty_means_removed=False)
    ls.closed_files.push_soon()


@server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
def did_change_configuration(ls: LinguaServer, params: types.DidChangeConfigurationParams) -> None:
    """Some clients send all their settings, some only ours, and some nothing, so that the server asks."""
    table = params.settings if isinstance(params.settings, dict) else {}
    has_ours = "lingua" in table or any(kebab(key) in KEYS for key in table)
    with _noticing_changes(ls):
        if has_ours:
            ls.configuration.replace(table)
        elif params.settings == {} and not ls.client.can("workspace.configuration"):
            ls.configuration.fall_back()
    if "lingua" not in table:
        ask_for_settings(ls, empty_means_removed=not has_ours)


def ask_for_settings(ls: LinguaServer, *, empty_means_removed: bool) -> None:
    """Asks for the general settings, and for those of each folder."""
    folders = {path: uri for uri in ls.closed_files.folders if (path := path_of(uri))}

    def take(answer: Future[Any]) -> None:
        if answer.cancelled() or answer.exception() or not answer.result():
            return
        general, *of_folders = answer.result()
        with _noticing_changes(ls):
            if general:
                ls.configuration.replace(general)
            elif empty_means_removed:
                ls.configuration.fall_back()
            ls.configuration.replace_in(dict(zip(folders, of_folders, strict=False)))

    if ls.client.can("workspace.configuration"):
        items = [types.ConfigurationItem(scope, "lingua") for scope in (None, *folders.values())]
        ls.workspace_configuration(types.ConfigurationParams(items)).add_done_callback(take)


@contextmanager
def _noticing_changes(ls: LinguaServer) -> Iterator[None]:
    before = ls.configuration.all_of_the_editor()
    yield
    if ls.configuration.all_of_the_editor() != before:
        settings_changed(ls)


def settings_changed(ls: LinguaServer) -> None:
    for document in ls.documents.values():
        document.stop_background_work()
        ls.diagnostics.outdate(document)
    ls.diagnostics.ask_to_pull()
    ls.closed_files.push_soon()
    ls.client.refresh("inlay_hint")
    ls.client.refresh("code_lens")
