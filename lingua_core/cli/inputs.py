"""The files that a command was given. One that cannot be used is reported, and the others go on."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable

from lingua_core.cli.excerpts import render
from lingua_core.cli.results import Trouble
from lingua_core.cli.terminal import Palette, complain, say, shown_path
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.discovery import SUFFIX, find_programs, has_wildcards, matches_of
from lingua_core.files.markdown import is_markdown
from lingua_core.files.projects import SETTINGS_FILE, Projects
from lingua_core.files.texts import FileProblem, Text, read_text
from lingua_core.settings import Settings
from lingua_core.syntax.tree.lines import LineIndex

STDIN = "-"


def read_input(path: str, encoding: str | None) -> Text:
    return read_text(0 if path == STDIN else path, encoding, ", or name its encoding, as in `--encoding cp1250`")


def name_of(path: str) -> str:
    return "<stdin>" if path == STDIN else shown_path(path)


class Inputs:
    """A command's files and their settings, and the `troubles` that it has met."""

    def __init__(self, arguments: Namespace) -> None:
        self.troubles: list[Trouble] = []
        self.has_wrong_settings = False
        self._arguments = arguments
        self._stdin_path: str = getattr(arguments, "stdin_filename", None) or STDIN
        self._projects = Projects(Settings(), self._complain_of_setting)

    @property
    def failed(self) -> bool:
        return bool(self.troubles)

    def name(self, path: str) -> str:
        return name_of(self._stdin_path if path == STDIN else path)

    def complain(self, path: str, message: str) -> None:
        self.troubles.append(Trouble(self.name(path) if path else "", message))
        complain(*self.troubles[-1])

    def _complain_of_setting(self, path: str, message: str) -> None:
        self.has_wrong_settings = True
        self.complain(path, message)

    def paths(self, search: Callable[[str], list[str]] | None = None) -> list[str]:
        """The absolute paths of the files. One that is named is always taken; a folder is given to `search`."""
        search = search or self._search
        given = self._expanded(self._arguments.paths or ["." if self._stdin_path == STDIN else STDIN])
        found = []
        for path in given:
            if path == STDIN:
                found.append(path)
            elif os.path.isdir(path):
                found += search(path)
            else:
                found.append(os.path.abspath(path))
        if given and not found:
            self.complain("", f"no {SUFFIX} file was found in {', '.join(given)}")
        return sorted(set(found), key=self.name)

    def _expanded(self, given: list[str]) -> list[str]:
        paths = []
        for path in given:
            matches = matches_of(path) if has_wildcards(path) else [path]
            if not matches:
                self.complain("", f"no file matches {path}")
            paths += matches
        return paths

    def _search(self, folder: str) -> list[str]:
        excluded: list[str] = []
        found = find_programs(folder, self._projects, self.complain, excluded)
        if excluded and not found:
            home = self._projects.of_file(excluded[0]).folder or folder
            what = "this folder" if excluded == [os.path.abspath(folder)] else name_of(excluded[0])
            where = name_of(os.path.join(home, SETTINGS_FILE))
            complain(folder, f"{what} is excluded by `exclude` in {where}; a file that is named is always taken")
        return found

    def settings(self, path: str) -> Settings:
        return self._projects.of_file(self._stdin_path if path == STDIN else path).settings

    def read(self, path: str) -> Text | None:
        """A program's text, or None after a complaint."""
        try:
            text = read_input(path, self._arguments.encoding)
        except FileProblem as problem:
            self.complain(path, str(problem))
            return None
        if is_markdown(self.name(path), text.text):
            self.complain(path, "this is Markdown, whose `lingua` blocks only `lingua check` reads")
            return None
        return text

    def show(self, diagnostics: list[Diagnostic], name: str, lines: LineIndex) -> None:
        """Prints diagnostics on the standard error, where they do not mix with a command's result."""
        for diagnostic in diagnostics:
            say(render(diagnostic, name, lines, Palette(sys.stderr, self._arguments.color)), sys.stderr)
