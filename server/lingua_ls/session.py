"""What the features share: the client, the open documents, the settings."""

from __future__ import annotations

from typing import Any

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.files.projects import Projects
from lingua_core.settings import Settings, read_settings
from lingua_ls.client import Client
from lingua_ls.connection import Connection
from lingua_ls.documents import Document, key_of
from lingua_ls.scheduling import Inbox, Superseded, spare_new_objects

ERROR, WARNING, INFORMATION = 1, 2, 3
_FOR_THE_EDITOR_ALONE = ("server", "trace")


class Session:
    def __init__(self, connection: Connection, inbox: Inbox) -> None:
        self.connection = connection
        self.inbox = inbox
        self.client = Client({})
        self.documents: dict[str, Document] = {}
        self.folders: list[str] = []  # as URIs
        self.editor_settings = Settings()
        self._complaints: set[str] = set()
        self._projects = Projects(self.editor_settings, self._complain)

    def document(self, uri: str) -> Document | None:
        return self.documents.get(key_of(uri))

    def analyse(self, document: Document) -> Analysis:
        """Raises `Superseded` if the document is large and a change to it is waiting."""

        def poll() -> None:
            if self.inbox.holds_change_of(document.key):
                raise Superseded

        if not document.is_large:
            return document.analyse()
        poll()
        analysis = document.analyse(poll)
        spare_new_objects()
        return analysis

    def settings(self, path: str | None) -> Settings:
        """Not every client watches files, so `lingua.toml` is looked at whenever settings are needed."""
        if self._projects.are_stale():
            self._complaints.clear()
            self._projects = Projects(self.editor_settings, self._complain)
        return self._projects.of_file(path).settings

    def configure(self, table: Any) -> None:
        """Take the editor's settings, with or without their `lingua` section around them."""
        table = table.get("lingua", table) if isinstance(table, dict) else None
        if isinstance(table, dict):
            own = {key: value for key, value in table.items() if key not in _FOR_THE_EDITOR_ALONE}
            self.editor_settings, problems = read_settings(own, Settings())
            for problem in problems:
                self._complain("the editor's settings for Lingua", problem)
            self._projects = Projects(self.editor_settings, self._complain)

    def _complain(self, place: str, problem: str) -> None:
        if (message := f"{place}: {problem}") not in self._complaints:
            self._complaints.add(message)
            self.show(WARNING, [message])

    def show(self, kind: int, lines: list[str]) -> None:
        # VS Code makes a link of `[…](…)` in a notification.
        message = "\n".join(map(printable, lines)).replace("](", "] (")
        self.connection.notify("window/showMessage", {"type": kind, "message": message})

    def ask_to_refresh(self, capability: str, method: str) -> None:
        if self.client.can(f"workspace.{capability}.refreshSupport"):
            self.connection.send_request(method)
