"""The git repository around a folder, and what it ignores. The `git` command is used if it is there."""

from __future__ import annotations

import codecs
import os
from functools import cached_property

from lingua_core.files.patterns import Patterns
from lingua_core.limits import MAX_FILE_BYTES

_PATIENCE = 10  # seconds


def top_of(folder: str) -> str | None:
    while not os.path.exists(os.path.join(folder, ".git")):
        folder, child = os.path.dirname(folder), folder
        if folder == child:
            return None
    return folder


class Repository:
    def __init__(self, top: str) -> None:
        self.top = top
        entries = self._git("config", "-z", "--get-regexp", r"^core\.(excludesfile|ignorecase)$")
        self._settings = {key: value for key, _, value in (entry.partition("\n") for entry in entries)}
        self.ignore_case = self._settings.get("core.ignorecase", "no").lower() in ("", "true", "yes", "on", "1")

    def own_patterns(self) -> list[Patterns]:
        """The user's, then those of this clone."""
        home = os.environ.get("XDG_CONFIG_HOME") or "~/.config"
        users = os.path.expanduser(self._settings.get("core.excludesfile", os.path.join(home, "git", "ignore")))
        paths = [os.path.join(self.top, users), os.path.join(self._common_folder(), "info", "exclude")]
        return [Patterns(self.top, _lines_of(path), self.ignore_case) for path in paths]

    @cached_property
    def tracked(self) -> set[str]:
        """The tracked programs, which no pattern hides, and the folders that lead to them."""
        found = set()
        for name in self._git("ls-files", "-z", "--", "*.lingua"):
            path = os.path.normpath(os.path.join(self.top, name))
            while path not in found and path != self.top:
                found.add(path)
                path = os.path.dirname(path)
        return found

    def _common_folder(self) -> str:
        """In a linked worktree or a submodule, `.git` is a file that says where the folder is."""
        folder = os.path.join(self.top, ".git")
        if pointer := _lines_of(folder):
            folder = os.path.join(self.top, os.fsdecode(pointer[0].removeprefix(b"gitdir: ")))
        return os.path.join(folder, *map(os.fsdecode, _lines_of(os.path.join(folder, "commondir"))[:1]))

    def _git(self, *arguments: str) -> list[str]:
        import subprocess

        # A repository's own `core.fsmonitor` would be a command of its choosing.
        command = ["git", "-C", self.top, "-c", "core.fsmonitor=", *arguments]
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_PATIENCE)
        except (OSError, subprocess.TimeoutExpired):
            return []
        return os.fsdecode(done.stdout).split("\0")[:-1]


def gitignore_of(folder: str, repository: Repository | None) -> list[Patterns]:
    path = os.path.join(folder, ".gitignore")
    lines = [] if os.path.islink(path) else _lines_of(path)  # git follows no link here
    return [Patterns(folder, lines, repository is not None and repository.ignore_case)] if lines else []


def _lines_of(path: str) -> list[bytes]:
    if not os.path.isfile(path):
        return []
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES)
    except OSError:
        return []
    return [line.removesuffix(b"\r") for line in data.removeprefix(codecs.BOM_UTF8).split(b"\n")]
