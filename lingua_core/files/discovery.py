"""The Lingua files under a folder, without those that are hidden, git-ignored or excluded."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import lru_cache

from lingua_core.files.patterns import Patterns
from lingua_core.files.projects import Projects
from lingua_core.files.repositories import Repository, gitignore_of, top_of
from lingua_core.files.texts import reason_of

SUFFIX = ".lingua"


def find_programs(
    root: str, projects: Projects, complain: Callable[[str, str], None], excluded: list[str] | None = None
) -> list[str]:
    """Absolute paths, sorted. `excluded` gains what the setting `exclude` leaves out.

    Links to folders are not followed, so a loop of them does no harm.
    """
    root = os.path.abspath(root)
    excluded = [] if excluded is None else excluded
    if is_excluded(root, projects, is_folder=True):
        excluded.append(root)
        return []
    top = top_of(root)
    repository = None if top is None else Repository(top)
    found, pending = [], [(root, repository, _inherited(root, repository), False)]
    while pending:
        folder, repository, ignores, in_ignored_folder = pending.pop()
        try:
            entries = list(os.scandir(folder))
        except OSError as error:
            complain(folder, reason_of(error))
            continue
        if folder != root and any(entry.name == ".git" for entry in entries):
            repository = Repository(folder)
            ignores = repository.own_patterns()
        ignores = [*ignores, *gitignore_of(folder, repository)]
        home, settings = projects.of_folder(folder)
        excludes = _exclusions(home or root, settings.exclude)
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if entry.name.startswith(".") or not (is_folder or entry.name.endswith(SUFFIX)):
                continue
            ignored = in_ignored_folder or _is_ignored(ignores, entry.path, is_folder)
            if ignored and (repository is None or entry.path not in repository.tracked):
                continue
            if settings.exclude and excludes.verdict(entry.path, is_folder):
                excluded.append(entry.path)
            elif is_folder:
                pending.append((entry.path, repository, ignores, ignored))
            elif os.path.isfile(entry.path) or not os.path.exists(entry.path):  # a pipe would block
                found.append(entry.path)
    return sorted(found)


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
        path, is_folder = os.path.dirname(path), True
    return False


def _inherited(root: str, repository: Repository | None) -> list[Patterns]:
    """The patterns from above, weakest first. A folder that was asked for by name is searched even if it is ignored."""
    if repository is None:
        return []
    folders = [root]
    while folders[-1] != repository.top:
        folders.append(os.path.dirname(folders[-1]))
    ignores = repository.own_patterns()
    for parent, child in zip(folders[:0:-1], folders[-2::-1], strict=True):
        ignores += gitignore_of(parent, repository)
        if _is_ignored(ignores, child, is_folder=True):
            ignores = [patterns for patterns in ignores if not patterns.verdict(child, is_folder=True)]
    return ignores


@lru_cache(maxsize=64)
def _exclusions(folder: str, patterns: tuple[str, ...]) -> Patterns:
    return Patterns(folder, [pattern.encode(errors="replace") for pattern in patterns])


def _is_ignored(ignores: list[Patterns], path: str, is_folder: bool) -> bool:
    """The innermost list that speaks of the path decides."""
    verdicts = (patterns.verdict(path, is_folder) for patterns in reversed(ignores))
    return next((verdict for verdict in verdicts if verdict is not None), False)
