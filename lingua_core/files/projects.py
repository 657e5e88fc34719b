"""Finding the `lingua.toml` that governs a file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from lingua_core.files.texts import FileProblem, read_text
from lingua_core.settings import Settings, read_settings
from lingua_core.syntax.tree.lines import LINE_END

SETTINGS_FILE = "lingua.toml"
_ODD_SPACE = re.compile(r"""("(?:[^"\\\n]|\\.)*+"|'[^'\n]*')|[^\S\n]""")


class Project(NamedTuple):
    """The settings that govern a folder."""

    folder: str | None  # where its settings file is, if it has one
    settings: Settings


class Projects:
    """The project of each folder, read once.

    A settings file overrides `defaults`, key by key. `complain` hears of each wrong key, once, with the file.
    """

    def __init__(self, defaults: Settings, complain: Callable[[str, str], None]) -> None:
        self._fallback = Project(None, defaults)
        self._complain = complain
        self._by_folder: dict[str, Project] = {}
        self._stamps: dict[str, object] = {}

    def of_file(self, path: str | None) -> Project:
        return self._fallback if path is None else self.of_folder(os.path.dirname(os.path.abspath(path)))

    def of_folder(self, folder: str) -> Project:
        if folder not in self._by_folder:
            path = os.path.join(folder, SETTINGS_FILE)
            parent = os.path.dirname(folder)
            self._stamps[path] = _stamp(path)
            if os.path.isfile(path):
                self._by_folder[folder] = Project(folder, self._read(path))
            else:
                self._by_folder[folder] = self._fallback if parent == folder else self.of_folder(parent)
        return self._by_folder[folder]

    def are_stale(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())

    def _read(self, path: str) -> Settings:
        import tomllib

        try:
            # TOML itself knows neither CR line ends nor no-break spaces.
            table = tomllib.loads(_ODD_SPACE.sub(_plain_space, LINE_END.sub("\n", read_text(path).text)))
        except (FileProblem, ValueError, RecursionError) as error:
            self._complain(path, str(error) if isinstance(error, FileProblem) else f"this is not valid TOML: {error}")
            return self._fallback.settings
        settings, problems = read_settings(table, self._fallback.settings)
        for problem in problems:
            self._complain(path, problem)
        return settings


def _plain_space(match: re.Match[str]) -> str:
    return match[1] or " "  # a string stays as it is


def _stamp(path: str) -> object:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
