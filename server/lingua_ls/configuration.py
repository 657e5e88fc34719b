"""The settings: the editor's, under those of the nearest `lingua.toml`."""

from typing import Any

from lsprotocol import types

from lingua_core.files.projects import Projects
from lingua_core.settings import Settings, read_settings
from lingua_ls.client import Client

_FOR_THE_EDITOR_ALONE = ("server", "trace")


class Configuration:
    def __init__(self, client: Client) -> None:
        self.of_the_editor = Settings()
        self._client = client
        self._at_start: dict[str, Any] = {}
        self._complaints: set[tuple[str, str]] = set()
        self._projects = Projects(self.of_the_editor, self.complain)

    @property
    def projects(self) -> Projects:
        """Not every client watches files, so `lingua.toml` is looked at whenever settings are needed."""
        if self._projects.are_stale():
            self._complaints.clear()
            self._projects = Projects(self.of_the_editor, self.complain)
        return self._projects

    def of(self, path: str | None) -> Settings:
        return self.projects.of_file(path).settings

    def is_broken_for(self, path: str | None) -> bool:
        problems = []
        Projects(self.of_the_editor, lambda _, problem: problems.append(problem)).of_file(path)
        return bool(problems)

    def start(self, options: Any) -> None:
        self._at_start = _section(options) or {}
        self.fall_back()

    def fall_back(self) -> None:
        """The editor has no settings now, so the initialization options count."""
        self._use(self._at_start)

    def replace(self, table: Any) -> None:
        if (section := _section(table)) is not None:
            # An option that the settings repeat was a copy of them, and goes when they go.
            self._at_start = {key: value for key, value in self._at_start.items() if section.get(key) != value}
            self._use(section)

    def _use(self, table: dict[str, Any]) -> None:
        own = {key: value for key, value in table.items() if key not in _FOR_THE_EDITOR_ALONE}
        self.of_the_editor, problems = read_settings(own, Settings())
        self._projects = Projects(self.of_the_editor, self.complain)
        for problem in problems:
            self.complain("the editor's settings for Lingua", problem)

    def complain(self, place: str, problem: str) -> None:
        if (place, problem) not in self._complaints:
            self._complaints.add((place, problem))
            self._client.show(types.MessageType.Warning, [f"{place}: {problem}"])


def _section(table: Any) -> dict[str, Any] | None:
    """Settings come with or without their `lingua` section around them. Lua writes an empty table as a list."""
    table = table.get("lingua", table) if isinstance(table, dict) else None
    return {} if table == [] else table if isinstance(table, dict) else None
