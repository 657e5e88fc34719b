"""The editor at the other end: what it can do, and how to tell it things."""

from functools import cached_property
from typing import Any, TypeVar

from lsprotocol import types
from pygls.capabilities import get_capability  # type: ignore[attr-defined]
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from lingua_core.diagnostics.diagnostic import printable

Value = TypeVar("Value", str, bool, list[Any])

REQUEST_FAILED = types.LSPErrorCodes.RequestFailed.value
_REFRESHES = {
    "diagnostics": types.WORKSPACE_DIAGNOSTIC_REFRESH,
    "inlay_hint": types.WORKSPACE_INLAY_HINT_REFRESH,
    "code_lens": types.WORKSPACE_CODE_LENS_REFRESH,
}


class Client:
    """The capabilities that the editor has declared, and the messages that depend on them."""

    def __init__(self, ls: LanguageServer) -> None:
        self.ls = ls

    def can(self, path: str) -> Any:
        """The capability at a path such as `text_document.hover`, or None."""
        return get_capability(self.ls.client_capabilities, path)

    def prefers_markdown(self, path: str) -> bool:
        return types.MarkupKind.Markdown in (self.can(path) or ())[:1]

    def says(self, key: str, default: Value) -> Value:
        """What the client has under `experimental.lingua`, if that is of the default's type."""
        found = self.can("experimental")
        for part in ("lingua", key):
            found = found.get(part) if isinstance(found, dict) else None
        return found if isinstance(found, type(default)) else default

    def implements(self, command: str) -> bool:
        return command in self.says("commands", [])

    @property
    def pulls_diagnostics(self) -> bool:
        return self.can("text_document.diagnostic") is not None

    @cached_property
    def encoding(self) -> str:
        return types.PositionEncodingKind(self.ls.workspace.position_encoding).value

    def show(self, kind: types.MessageType, lines: list[str]) -> None:
        # VS Code makes a link of `[…](…)` in a notification.
        message = "\n".join(map(printable, lines)).replace("](", "] (")
        self.ls.window_show_message(types.ShowMessageParams(kind, message))

    def apply_edit(self, edit: types.WorkspaceEdit) -> None:
        if not self.can("workspace.apply_edit"):
            raise JsonRpcException("this editor does not take edits from the server", REQUEST_FAILED)
        self.ls.workspace_apply_edit(types.ApplyWorkspaceEditParams(edit))

    def refreshes(self, feature: str) -> bool:
        return bool(self.can(f"workspace.{feature}.refresh_support"))

    def refresh(self, feature: str) -> None:
        """Have it ask again, if it can be told to."""
        if self.refreshes(feature):
            self.ls.protocol.send_request(_REFRESHES[feature])
