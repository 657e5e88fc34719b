"""Starting up, and changes of settings and folders."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.uris import from_fs_path

from lingua_core import __version__
from lingua_core.files.projects import SETTINGS_FILE
from lingua_core.ide.semantic_tokens import MODIFIERS, TYPES
from lingua_core.settings import KEYS, kebab
from lingua_ls.client import Client
from lingua_ls.documents import key_of
from lingua_ls.features.actions import ACTION_KINDS
from lingua_ls.features.commands import COMMANDS
from lingua_ls.handlers import handles
from lingua_ls.watchdog import end_with

if TYPE_CHECKING:
    from lingua_ls.server import Server

_SIMPLY_OFFERED = """hover definition typeDefinition references documentHighlight documentSymbol workspaceSymbol
    callHierarchy foldingRange selectionRange inlayHint documentFormatting documentRangeFormatting"""


def _capabilities(client: Client) -> dict[str, Any]:
    """Plain JSON: teaching the converter all these types would add a fifth of a second to the start."""
    literal_actions = client.get("textDocument.codeAction.codeActionLiteralSupport") is not None
    offered = {f"{name}Provider": True for name in _SIMPLY_OFFERED.split()} | {
        "positionEncoding": client.encoding,
        "textDocumentSync": {"openClose": True, "change": types.TextDocumentSyncKind.Incremental.value, "save": True},
        "completionProvider": {"triggerCharacters": [".", "(", "'"]},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","], "retriggerCharacters": [" "]},
        "renameProvider": {"prepareProvider": True} if client.can("textDocument.rename.prepareSupport") else True,
        "codeActionProvider": {"codeActionKinds": ACTION_KINDS, "resolveProvider": True} if literal_actions else True,
        "codeLensProvider": {},
        "executeCommandProvider": {"commands": list(COMMANDS)},
        "semanticTokensProvider": {
            "legend": {"tokenTypes": TYPES, "tokenModifiers": MODIFIERS},
            "full": True,
            "range": True,
        },
        "workspace": {
            "workspaceFolders": {"supported": True, "changeNotifications": True},
            "fileOperations": {"didDelete": {"filters": [{"scheme": "file", "pattern": {"glob": "**"}}]}},
        },
    }
    if client.pulls_diagnostics:
        offered["diagnosticProvider"] = {"interFileDependencies": False, "workspaceDiagnostics": True}
    return offered


@handles(types.INITIALIZE)
def initialize(server: Server, params: Any) -> dict[str, Any]:
    if not isinstance(params, dict):
        raise JsonRpcInvalidParams("the parameters of `initialize` must be an object")
    session = server.session
    session.client = Client(params.get("capabilities"))
    listed = params.get("workspaceFolders")
    folders = [folder.get("uri") for folder in listed if isinstance(folder, dict)] if isinstance(listed, list) else []
    root = params.get("rootUri") or (isinstance(params.get("rootPath"), str) and from_fs_path(params["rootPath"]))
    session.folders = [uri for uri in folders or [root] if isinstance(uri, str)]
    session.configure(params.get("initializationOptions"))
    end_with(params.get("processId"))
    return {"capabilities": _capabilities(session.client), "serverInfo": {"name": "lingua-ls", "version": __version__}}


@handles(types.INITIALIZED)
def initialized(server: Server, _: Any) -> None:
    client, wanted = server.session.client, []
    if client.can("workspace.didChangeWatchedFiles.dynamicRegistration"):
        watchers = [{"globPattern": pattern} for pattern in ("**/*.lingua", f"**/{SETTINGS_FILE}")]
        wanted.append(types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, {"watchers": watchers}))
    if client.can("workspace.didChangeConfiguration.dynamicRegistration"):
        wanted.append(types.Registration("settings", types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"section": "lingua"}))
    if wanted:
        server.connection.send_request(types.CLIENT_REGISTER_CAPABILITY, types.RegistrationParams(wanted))
    _ask_for_settings(server)


def _ask_for_settings(server: Server) -> None:
    def take(answer: Any) -> None:
        if isinstance(answer, list) and answer and answer[0]:
            _configure(server, answer[0])

    if server.session.client.can("workspace.configuration"):
        params = types.ConfigurationParams([types.ConfigurationItem(section="lingua")])
        server.connection.send_request(types.WORKSPACE_CONFIGURATION, params, take)


def _configure(server: Server, table: Any) -> None:
    before = server.session.editor_settings
    server.session.configure(table)
    if server.session.editor_settings != before:
        settings_changed(server)


def settings_changed(server: Server) -> None:
    server.diagnostics.outdate_all()
    server.session.ask_to_refresh("inlayHint", types.WORKSPACE_INLAY_HINT_REFRESH)


@handles(types.WORKSPACE_DID_CHANGE_CONFIGURATION, types.DidChangeConfigurationParams)
def did_change_configuration(server: Server, params: types.DidChangeConfigurationParams) -> None:
    """Some clients send all their settings, some only ours, and some nothing, so that the server asks."""
    table = params.settings
    has_section = isinstance(table, dict) and "lingua" in table
    if has_section or (isinstance(table, dict) and (not table or any(kebab(key) in KEYS for key in table))):
        _configure(server, table)
    if not has_section:
        _ask_for_settings(server)


@handles(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, types.DidChangeWorkspaceFoldersParams)
def did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {key_of(folder.uri) for folder in params.event.removed}
    kept = [uri for uri in server.session.folders if key_of(uri) not in removed]
    server.session.folders = kept + [folder.uri for folder in params.event.added]
