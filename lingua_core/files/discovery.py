"""The Lingua files under a folder, without those that are hidden, git-ignored or excluded."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from lingua_core.files.projects import Projects
from lingua_core.files.texts import FileProblem, read_text, reason_of

if TYPE_CHECKING:
    Rules = tuple[str, Any]  # a folder, and gitignore patterns relative to it

SUFFIX = ".lingua"


def find_programs(root: str, projects: Projects, complain: Callable[[str, str], None]) -> list[str]:
    """Absolute paths, sorted. Links to folders are not followed, so a loop of them does no harm."""
    root = os.path.abspath(root)
    # A folder that was asked for by name is searched even if it is ignored.
    inherited = [rules for rules in _rules_above(root) if not _matches([rules], root, is_folder=True)]
    found, pending = [], [(root, inherited)]
    while pending:
        folder, ignores = pending.pop()
        try:
            entries = list(os.scandir(folder))
        except OSError as error:
            complain(folder, reason_of(error))
            continue
        if any(entry.name == ".gitignore" for entry in entries):
            ignores = [*ignores, *_read_rules(folder, ".gitignore")]
        home, settings = projects.of_folder(folder)
        excludes = [(home or root, _compiled(settings.exclude))] if settings.exclude else []
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if entry.name.startswith(".") or not (is_folder or entry.name.endswith(SUFFIX)):
                continue
            if _matches(ignores, entry.path, is_folder) or _matches(excludes, entry.path, is_folder):
                continue
            if is_folder:
                pending.append((entry.path, ignores))
            elif os.path.isfile(entry.path) or not os.path.exists(entry.path):  # a pipe would block
                found.append(entry.path)
    return sorted(found)


def _rules_above(root: str) -> list[Rules]:
    """The rules of the enclosing repository, outermost first."""
    found: list[Rules] = []
    folder = root
    while not os.path.exists(os.path.join(folder, ".git")):
        folder, child = os.path.dirname(folder), folder
        if folder == child:
            return []
        found[:0] = _read_rules(folder, ".gitignore")
    return _read_rules(folder, os.path.join(".git", "info", "exclude")) + found


def _read_rules(folder: str, name: str) -> list[Rules]:
    try:
        lines = read_text(os.path.join(folder, name)).text.splitlines()
    except FileProblem:
        return []
    patterns = tuple(line for line in lines if line.strip() and not line.startswith("#"))
    return [(folder, _compiled(patterns))] if patterns else []


@lru_cache(maxsize=64)
def _compiled(patterns: tuple[str, ...]) -> Any:
    from pathspec import GitIgnoreSpec

    usable = []
    for pattern in patterns:
        with suppress(Exception):  # git passes over a pattern that it cannot read, too
            GitIgnoreSpec.from_lines([pattern])
            usable.append(pattern)
    return GitIgnoreSpec.from_lines(usable)


def _matches(rules: Iterable[Rules], path: str, is_folder: bool) -> bool:
    """The innermost rule that speaks of the path decides."""
    verdict = False
    for folder, spec in rules:
        relative = os.path.relpath(path, folder).replace(os.sep, "/")
        answer = spec.check_file(relative + "/" * is_folder).include
        verdict = verdict if answer is None else answer
    return verdict
