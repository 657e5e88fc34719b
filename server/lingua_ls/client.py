"""What the client can do. It is read from the raw message, so that a value from a newer protocol does no harm."""

from __future__ import annotations

from typing import Any

ENCODINGS = ("utf-8", "utf-16", "utf-32")


class Client:
    def __init__(self, capabilities: object) -> None:
        self._capabilities = capabilities
        self.encoding: str = next((e for e in self.listed("general.positionEncodings") if e in ENCODINGS), "utf-16")
        self.pulls_diagnostics = self.get("textDocument.diagnostic") is not None
        self.refreshes_diagnostics = self.can("workspace.diagnostics.refreshSupport")
        sections = ("textDocument.publishDiagnostics", "textDocument.diagnostic")
        self.shows_related = any(self.can(f"{section}.relatedInformation") for section in sections)
        self.shows_tags = any(1 in self.listed(f"{section}.tagSupport.valueSet") for section in sections)

    def get(self, path: str) -> Any:
        found = self._capabilities
        for key in path.split("."):
            found = found.get(key) if isinstance(found, dict) else None
        return found

    def can(self, path: str) -> bool:
        return self.get(path) is True

    def listed(self, path: str) -> list[Any]:
        found = self.get(path)
        return found if isinstance(found, list) else []

    def prefers_markdown(self, path: str) -> bool:
        return next((kind for kind in self.listed(path) if kind in ("markdown", "plaintext")), "") == "markdown"
