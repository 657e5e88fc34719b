"""The git repository around a folder, and what it ignores. The `git` command is used if it is there."""

from __future__ import annotations

import codecs
import os
import sys
from functools import cached_property

from lingua_core.files.patterns import Patterns
from lingua_core.limits import MAX_FILE_BYTES

_GIT_SECONDS = 10
_GIT_FILE = "git.exe" if sys.platform == "win32" else "git"
_GIT_TRUTHS = ("", "true", "yes", "on", "1")
# A repository's own configuration could otherwise name a command, to watch its files or to fetch a missing object.
_GIT_PRECAUTIONS = ("-c", "core.fsmonitor=", "-c", "protocol.allow=never")


def top_of(folder: str) -> str | None:
    """The top of the repository that holds an absolute folder, if one does."""
    while not os.path.exists(os.path.join(folder, ".git")):
        parent = os.path.dirname(folder)
        if parent == folder:
            return None
        folder = parent
    return folder


def _installed_git(top: str) -> str | None:
    """The full path of `git`, unless it came with the user's files: from the repository, or the current folder.

    `shutil.which` would not do: it follows relative entries of PATH, and on Windows first tries the current folder.
    """
    inside = os.path.join(_real(top), "")
    for folder in os.get_exec_path():
        if not os.path.isabs(folder) or _is_current(folder) or os.path.join(_real(folder), "").startswith(inside):
            continue
        path = os.path.join(folder, _GIT_FILE)
        if os.path.isfile(path) and os.access(path, os.X_OK):
            return path
    return None


def _real(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))


def _is_current(folder: str) -> bool:
    try:
        return os.path.samefile(folder, os.curdir)
    except OSError:
        return False


class Repository:
    """A git repository. Without `use_git`, or without git, its configuration and tracked files are unknown."""

    def __init__(self, top: str, use_git: bool = True) -> None:
        self.top = top
        self._git_path = _installed_git(top) if use_git else None
        self._settings: dict[str, str] = {}
        for entry in self._git("config", "-z", "--get-regexp", r"^core\.(excludesfile|ignorecase)$"):
            key, _, value = entry.partition("\n")
            self._settings[key] = value
        self.ignore_case = self._settings.get("core.ignorecase", "no").lower() in _GIT_TRUTHS

    def own_patterns(self) -> list[Patterns]:
        """The patterns of the user's own ignore file, then those of this clone."""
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
        if pointer := _lines_of(os.path.join(folder, "commondir")):
            folder = os.path.join(folder, os.fsdecode(pointer[0]))
        return folder

    def _git(self, *arguments: str) -> list[str]:
        """The entries that git prints, each ended by a NUL."""
        if self._git_path is None:
            return []
        import subprocess

        try:
            done = subprocess.run(
                [self._git_path, "-C", self.top, *_GIT_PRECAUTIONS, *arguments],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_GIT_SECONDS,
                cwd=os.path.dirname(self._git_path),  # Windows looks for libraries in the current folder
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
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
