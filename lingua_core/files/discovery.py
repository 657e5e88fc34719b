"""The Lingua files under a folder, without those that are hidden, git-ignored or excluded."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from lingua_core.files.patterns import Patterns
from lingua_core.files.projects import Projects
from lingua_core.files.repositories import Repository, gitignore_of, top_of
from lingua_core.files.texts import reason_of

SUFFIX = ".lingua"
_NAME_SURROGATE = 0x20000000  # the bit of a reparse tag that says: this stands for another path


class _Folder(NamedTuple):
    """A folder that is still to be searched, with what it inherits from those above."""

    path: str
    repository: Repository | None
    ignores: list[Patterns]
    is_ignored: bool  # so only its tracked files count


def find_programs(
    root: str,
    projects: Projects,
    complain: Callable[[str, str], None],
    excluded: list[str] | None = None,
    use_git: bool = True,
) -> list[str]:
    """The absolute paths of the programs, sorted. `excluded` gains what the setting `exclude` leaves out.

    Links and junctions to folders are not followed, so a loop of them does no harm. Without `use_git` no process is
    started, and the ignore files alone decide.
    """
    root = os.path.abspath(root)
    if excluded is None:
        excluded = []
    if is_excluded(root, projects, is_folder=True):
        excluded.append(root)
        return []
    top = top_of(root)
    repository = None if top is None else Repository(top, use_git)
    found = []
    pending = [_Folder(root, repository, _inherited(root, repository), is_ignored=False)]
    while pending:
        folder = pending.pop()
        try:
            entries = list(os.scandir(folder.path))
        except OSError as error:
            complain(folder.path, reason_of(error))
            continue
        repository = folder.repository
        ignores = folder.ignores
        if folder.path != root and any(entry.name == ".git" for entry in entries):
            repository = Repository(folder.path, use_git)
            ignores = repository.own_patterns()
        ignores = [*ignores, *gitignore_of(folder.path, repository)]
        home, settings = projects.of_folder(folder.path)
        exclusions = _exclusions(home or root, settings.exclude)
        for entry in entries:
            is_folder = _is_real_folder(entry)
            if entry.name.startswith(".") or not (is_folder or entry.name.endswith(SUFFIX)):
                continue
            is_ignored = folder.is_ignored or _is_ignored(ignores, entry.path, is_folder)
            if is_ignored and (repository is None or entry.path not in repository.tracked):
                continue
            if settings.exclude and exclusions.verdict(entry.path, is_folder):
                excluded.append(entry.path)
            elif is_folder:
                pending.append(_Folder(entry.path, repository, ignores, is_ignored))
            elif _may_be_file(entry.path):
                found.append(entry.path)
    return sorted(found)


def every_program_under(root: str, complain: Callable[[str, str], None]) -> list[str]:
    """Like `find_programs`, for a folder of other people's files: no settings or ignore file in it hides one."""
    found = []
    pending = [os.path.abspath(root)]
    while pending:
        folder = pending.pop()
        try:
            entries = [entry for entry in os.scandir(folder) if not entry.name.startswith(".")]
        except OSError as error:
            complain(folder, reason_of(error))
            continue
        for entry in entries:
            if _is_real_folder(entry):
                pending.append(entry.path)
            elif entry.name.lower().endswith(SUFFIX):
                found.append(entry.path)
    return sorted(found)


def has_wildcards(path: str) -> bool:
    """Whether it is a pattern that no shell has expanded, as none does on Windows."""
    return ("*" in path or "?" in path) and not os.path.lexists(path)


def matches_of(pattern: str) -> list[str]:
    """The paths that fit `*`, `?` and `**`. A bracket stands for itself, as it does on Windows."""
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"), recursive=True))


def identity_of(path: str) -> str:
    """A key that is the same for each name of a file, through symbolic links and whatever its case on Windows."""
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):  # no file can have this name
        return os.path.normcase(path)


def is_excluded(path: str, projects: Projects, root: str | None = None, is_folder: bool = False) -> bool:
    """Whether the setting `exclude` leaves out a path, or a folder above it in its project.

    Patterns that come from an editor, and so from no file, are relative to `root`.
    """
    path = os.path.abspath(path)
    home, settings = projects.of_folder(path) if is_folder else projects.of_file(path)
    home = home or root
    if home is None or not path.startswith(os.path.join(home, "")):
        return False
    patterns = _exclusions(home, settings.exclude)
    while path != home:
        if patterns.verdict(path, is_folder):
            return True
        path = os.path.dirname(path)
        is_folder = True
    return False


def _is_real_folder(entry: os.DirEntry[str]) -> bool:
    if not entry.is_dir(follow_symlinks=False):
        return False
    if sys.platform == "win32":
        status = entry.stat(follow_symlinks=False)
        if status.st_file_attributes & stat.FILE_ATTRIBUTE_REPARSE_POINT:
            # OneDrive's folders are reparse points too, and real. Wine gives its links no tag.
            return status.st_reparse_tag != 0 and not status.st_reparse_tag & _NAME_SURROGATE
    return True


def _may_be_file(path: str) -> bool:
    """A broken link counts, so that it is reported. A pipe does not, as reading it would block."""
    return os.path.isfile(path) or not os.path.exists(path)


def _inherited(root: str, repository: Repository | None) -> list[Patterns]:
    """The patterns from above, weakest first. A folder that was asked for by name is searched even if it is ignored."""
    if repository is None:
        return []
    folders = [root]
    while folders[-1] != repository.top:
        folders.append(os.path.dirname(folders[-1]))
    ignores = repository.own_patterns()
    for parent, child in pairwise(reversed(folders)):
        ignores += gitignore_of(parent, repository)
        if _is_ignored(ignores, child, is_folder=True):
            ignores = [patterns for patterns in ignores if not patterns.verdict(child, is_folder=True)]
    return ignores


@lru_cache(maxsize=64)
def _exclusions(folder: str, patterns: tuple[str, ...]) -> Patterns:
    return Patterns(folder, [pattern.encode(errors="replace") for pattern in patterns])


def _is_ignored(ignores: list[Patterns], path: str, is_folder: bool) -> bool:
    """The innermost list that speaks of the path decides."""
    for patterns in reversed(ignores):
        verdict = patterns.verdict(path, is_folder)
        if verdict is not None:
            return verdict
    return False
