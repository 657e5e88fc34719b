"""What the server offers to a client."""

from __future__ import annotations

from typing import Any

from lingua_core.ide.semantic_tokens import MODIFIERS, TYPES
from lingua_ls.client import Client

RUN, LIST_REFERENCES, APPLY_EDIT = COMMANDS = ("lingua.runProgram", "lingua.listReferences", "lingua.applyEdit")
QUICK_FIX, REWRITE = ACTION_KINDS = ("quickfix", "refactor.rewrite")
_INCREMENTAL = 2
_SIMPLY_OFFERED = """hover definition typeDefinition references documentHighlight documentSymbol workspaceSymbol
    callHierarchy foldingRange selectionRange inlayHint documentFormatting documentRangeFormatting"""


def capabilities_for(client: Client) -> dict[str, Any]:
    literal_actions = client.get("textDocument.codeAction.codeActionLiteralSupport") is not None
    offered = {f"{name}Provider": True for name in _SIMPLY_OFFERED.split()} | {
        "positionEncoding": client.encoding,
        "textDocumentSync": {"openClose": True, "change": _INCREMENTAL, "save": True},
        "completionProvider": {"triggerCharacters": [".", "(", "'"]},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","], "retriggerCharacters": [" "]},
        "renameProvider": {"prepareProvider": True} if client.can("textDocument.rename.prepareSupport") else True,
        "codeActionProvider": {"codeActionKinds": ACTION_KINDS, "resolveProvider": True} if literal_actions else True,
        "codeLensProvider": {},
        "executeCommandProvider": {"commands": COMMANDS},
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
