"""Starting up, and changes of settings."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pygls.uris import from_fs_path

from lingua_core import __version__
from lingua_core.files.projects import SETTINGS_FILE
from lingua_core.settings import KEYS, kebab
from lingua_ls.capabilities import capabilities_for
from lingua_ls.client import Client
from lingua_ls.errors import INVALID_PARAMS, ProtocolError
from lingua_ls.handlers import handles
from lingua_ls.watchdog import end_with

if TYPE_CHECKING:
    from lingua_ls.server import Server


@handles("initialize", is_request=True)
def initialize(server: Server, params: Any) -> dict[str, Any]:
    if not isinstance(params, dict):
        raise ProtocolError(INVALID_PARAMS, "the parameters of `initialize` must be an object")
    session = server.session
    session.client = Client(params.get("capabilities"))
    listed = params.get("workspaceFolders")
    folders = [folder.get("uri") for folder in listed if isinstance(folder, dict)] if isinstance(listed, list) else []
    root = params.get("rootUri") or (isinstance(params.get("rootPath"), str) and from_fs_path(params["rootPath"]))
    session.folders = [uri for uri in folders or [root] if isinstance(uri, str)]
    session.configure(params.get("initializationOptions"))
    end_with(params.get("processId"))
    return {
        "capabilities": capabilities_for(session.client),
        "serverInfo": {"name": "lingua-ls", "version": __version__},
    }


@handles("initialized", is_request=False)
def initialized(server: Server, _: Any) -> None:
    client = server.session.client
    wanted: list[tuple[str, object]] = []
    if client.can("workspace.didChangeWatchedFiles.dynamicRegistration"):
        watchers = [{"globPattern": pattern} for pattern in ("**/*.lingua", f"**/{SETTINGS_FILE}")]
        wanted.append(("workspace/didChangeWatchedFiles", {"watchers": watchers}))
    if client.can("workspace.didChangeConfiguration.dynamicRegistration"):
        wanted.append(("workspace/didChangeConfiguration", {"section": "lingua"}))
    if wanted:
        registrations = [{"id": method, "method": method, "registerOptions": options} for method, options in wanted]
        server.connection.send_request("client/registerCapability", {"registrations": registrations})
    _ask_for_settings(server)


def _ask_for_settings(server: Server) -> None:
    def take(answer: Any) -> None:
        if isinstance(answer, list) and answer and answer[0]:
            _configure(server, answer[0])

    if server.session.client.can("workspace.configuration"):
        server.connection.send_request("workspace/configuration", {"items": [{"section": "lingua"}]}, take)


def _configure(server: Server, table: Any) -> None:
    before = server.session.editor_settings
    server.session.configure(table)
    if server.session.editor_settings != before:
        settings_changed(server)


def settings_changed(server: Server) -> None:
    server.diagnostics.outdate_all()
    server.session.ask_to_refresh("inlayHint", "workspace/inlayHint/refresh")


@handles("workspace/didChangeConfiguration", is_request=False)
def did_change_configuration(server: Server, params: Any) -> None:
    """Some clients send all their settings, some only ours, and some nothing, so that the server asks."""
    table = params.get("settings") if isinstance(params, dict) else None
    has_section = isinstance(table, dict) and "lingua" in table
    if has_section or (isinstance(table, dict) and (not table or any(kebab(key) in KEYS for key in table))):
        _configure(server, table)
    if not has_section:
        _ask_for_settings(server)
