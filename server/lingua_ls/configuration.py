"""The settings: the editor's, under those of the nearest `lingua.toml`."""

from typing import Any

from lsprotocol import types

from lingua_core.files.projects import Projects
from lingua_core.settings import Settings, read_settings
from lingua_ls.client import Client
from lingua_ls.uris import is_inside

_FOR_THE_EDITOR_ALONE = ("server", "trace")


class Configuration:
    """The settings of every file. The editor has general ones, and may have others for each folder of the workspace."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._options: dict[str, Any] = {}  # of `initialize`
        self._general = Settings()
        self._by_folder: dict[str, Settings] = {}
        self._projects: dict[str | None, Projects] = {}  # by the folder whose settings they start from
        self._complaints: set[tuple[str, str]] = set()

    def of(self, path: str | None) -> Settings:
        return self.projects_for(path).of_file(path).settings

    def projects_for(self, path: str | None) -> Projects:
        """Not every client watches files, so `lingua.toml` is looked at whenever settings are needed."""
        folder = self._folder_of(path)
        if folder in self._projects and self._projects[folder].are_stale():
            self._complaints.clear()
            del self._projects[folder]
        if folder not in self._projects:
            self._projects[folder] = Projects(self.of_the_editor(path), self.complain)
        return self._projects[folder]

    def of_the_editor(self, path: str | None) -> Settings:
        return self._by_folder.get(self._folder_of(path) or "", self._general)

    def all_of_the_editor(self) -> object:
        """A value that changes whenever any of the editor's settings does."""
        return self._general, {folder: own for folder, own in self._by_folder.items() if own != self._general}

    def is_broken_for(self, path: str | None) -> bool:
        problems = []
        Projects(self.of_the_editor(path), lambda _, problem: problems.append(problem)).of_file(path)
        return bool(problems)

    def start(self, options: Any) -> None:
        self._options = _section(options) or {}
        self.fall_back()

    def fall_back(self) -> None:
        """The editor has no settings now, so the initialization options count."""
        self._use(self._options)

    def replace(self, table: Any) -> None:
        """Takes new general settings. Those of the folders go, until `replace_in` brings them anew."""
        if (section := _section(table)) is not None:
            # An option that the settings repeat was a copy of them, and goes when they go.
            self._options = {key: value for key, value in self._options.items() if section.get(key) != value}
            self._use(section)

    def replace_in(self, tables: dict[str, Any]) -> None:
        """Takes the settings of the folders, by path. A folder without any has the general ones."""
        sections = {folder: _section(table) for folder, table in tables.items()}
        self._by_folder = {folder: self._read(section) for folder, section in sections.items() if section}
        self._projects = {}

    def complain(self, place: str, problem: str) -> None:
        """Shows a warning, once."""
        if (place, problem) not in self._complaints:
            self._complaints.add((place, problem))
            self._client.show(types.MessageType.Warning, [f"{place}: {problem}"])

    def _use(self, table: dict[str, Any]) -> None:
        self._general = self._read(table)
        self.replace_in({})

    def _read(self, table: dict[str, Any]) -> Settings:
        ours = {key: value for key, value in table.items() if key not in _FOR_THE_EDITOR_ALONE}
        settings, problems = read_settings(ours, Settings())
        for problem in problems:
            self.complain("the editor's settings for Lingua", problem)
        return settings

    def _folder_of(self, path: str | None) -> str | None:
        """The innermost folder around a path that has settings of its own."""
        if path is None:
            return None
        return max((folder for folder in self._by_folder if is_inside(path, folder)), key=len, default=None)


def _section(table: Any) -> dict[str, Any] | None:
    """Settings come with or without their `lingua` section around them. Lua writes an empty table as a list."""
    if not isinstance(table, dict):
        return None
    section = table.get("lingua", table)
    if section == []:
        return {}
    return section if isinstance(section, dict) else None
