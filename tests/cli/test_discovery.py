"""Which files a folder gives. For ignore files, git itself is the judge."""

import os
import random
import re
import subprocess

import pytest

from lingua_core.files.discovery import find_programs, is_excluded
from lingua_core.files.projects import Projects
from lingua_core.settings import Settings
from support.commands import lingua

FOLDERS = ["", "a/", "b/", "a/b/", "a/b/a/", "B c/", "ż/", "x.lingua.d/"]
STEMS = ["a", "b", "A1", "ab", "a b", "ż", "#a", "!a", "[a]", "a*", "-"]
PIECES = [
    *r"a b A ab ż * * * ** ? ?? / / / .lingua *.lingua *.lingua **/ /** /**/ [ab] [!a] [^b] [a-c] [c-a] []a]".split(),
    *r"[[:upper:]] [[:digit:][:punct:]] [[:no:]] [a-] [a/b] \[a\] \* \# \! # ! [ \ \a 1 -".split(),
    *(" ", "\\ ", "B c", "\t"),
]


@pytest.fixture
def repository(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    for name in ("XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL", "GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)
    top = tmp_path / "top"
    write(top, {f"{folder}{stem}.lingua": "" for folder in FOLDERS for stem in STEMS})
    git(top, "init")
    return top


def write(top, files):
    for name, text in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_bytes(text.encode())


def git(folder, *arguments):
    command = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout.decode()


def ours(folder):
    return {os.path.relpath(path, folder) for path in find_programs(folder, Projects(Settings(), print), print)}


def gits(folder):
    return set(git(folder, "ls-files", "-zco", "--exclude-standard", "--", "*.lingua").split("\0")[:-1])


@pytest.mark.parametrize(
    "files",
    [
        {".gitignore": "*\n!*/\n!*.lingua"},
        {".gitignore": "*\n!*/\n!b.lingua"},
        {".gitignore": "/*\n!/a\n/a/*\n!/a/b"},
        {".gitignore": "a/\n!a/b.lingua", "a/.gitignore": "!*"},
        {".gitignore": "\ufeffa.lingua\r\nb.lingua  \r\nab.lingua\ra*\n"},
        {".git/info/exclude": "a*\nb*", ".gitignore": "!ab.lingua"},
        {"../.config/git/ignore": "a*", ".git/info/exclude": "!ab.lingua"},
        {"../.gitconfig": "[include]\npath = more", "../more": "[core]\nexcludesFile = ~/mine", "../mine": "b/"},
        {".git/config": "[core]\nignoreCase = true", ".gitignore": "a1.LINGUA"},
    ],
)
def test_each_ignore_file_is_read_as_git_reads_it(repository, files):
    write(repository, files)
    assert ours(repository) == gits(repository)


def test_random_patterns_agree_with_git(repository):
    chooser = random.Random(1)
    sizes = set()

    def pattern():
        middle = "".join(chooser.choices(PIECES, k=chooser.randint(1, 3)))
        negation = "!" if chooser.random() < 0.3 else ""
        whole = negation + middle + chooser.choice(["", "", "/", "*", ".lingua"])
        return re.sub(r"(?<=[^/*])\*+", "*", whole)  # against its own manual, git lets `a**/b` cross folders

    for _ in range(150):
        files = {f"{folder}.gitignore": "\n".join(pattern() for _ in range(4)) for folder in ("", "a/")}
        write(repository, files)
        expected = gits(repository)
        assert ours(repository) == expected, files
        sizes.add(len(expected))
    assert len(sizes) > 20


def test_from_a_subfolder_and_in_a_linked_worktree(repository):
    git(repository, "commit", "--allow-empty", "-m", "start")
    git(repository, "worktree", "add", "../linked")
    write(repository, {".git/info/exclude": "b.lingua", ".gitignore": "*\n!*/\n!a*"})
    write(repository.parent / "linked", {"a.lingua": "", "b.lingua": ""})
    assert ours(repository / "a/b") == gits(repository / "a/b") != set()
    assert ours(repository.parent / "linked") == {"a.lingua"}


def test_a_tracked_file_is_never_ignored(repository):
    write(repository, {".gitignore": "a/\nb.lingua"})
    git(repository, "add", "--force", "a/b/a.lingua", "b.lingua")
    assert {"a/b/a.lingua", "b.lingua"} < ours(repository) == gits(repository)


def test_a_nested_repository_has_rules_of_its_own(repository):
    write(repository, {".gitignore": "ab.lingua"})
    git(repository / "b", "init")
    assert {"ab.lingua", "b/ab.lingua"} & ours(repository) == {"b/ab.lingua"}


def test_without_the_git_command(repository, monkeypatch):
    write(repository, {".gitignore": "*\n!*/\n!b.lingua"})
    expected = gits(repository)
    monkeypatch.setenv("PATH", "")
    assert ours(repository) == expected


def test_git_can_be_left_out(repository):
    write(repository, {".gitignore": "b.lingua"})
    git(repository, "add", "--force", "b.lingua")
    found = find_programs(repository, Projects(Settings(), print), print, use_git=False)
    assert str(repository / "a.lingua") in found and str(repository / "b.lingua") not in found


def test_wildcards_that_no_shell_expanded(tmp_path):
    write(tmp_path, dict.fromkeys(["a.lingua", "[1]/b.lingua", "[1]/c/d.lingua", "?.lingua"], ""))
    assert "Checked 2 files" in lingua("check", "[1]/**/*.lingua", cwd=tmp_path).out
    assert "Checked 1 file" in lingua("check", "?.lingua", cwd=tmp_path).out
    assert lingua("restore", "a*", cwd=tmp_path).returncode == 0
    assert "matches 2 files" in lingua("restore", "*.lingua", cwd=tmp_path).err
    done = lingua("check", "x*.lingua", cwd=tmp_path)
    assert (done.returncode, done.err) == (2, "lingua: no file matches x*.lingua\n")


@pytest.mark.parametrize("pattern", ["drafts", "drafts/", "drafts/*", "**/*.old.lingua"])
def test_an_excluded_folder_is_called_so(tmp_path, pattern):
    write(tmp_path, {"lingua.toml": f'exclude = ["{pattern}"]', "drafts/a/x.old.lingua": "", "good.lingua": ""})
    done = lingua("check", "drafts", cwd=tmp_path)
    assert done.returncode == 2 and "`exclude` in lingua.toml" in done.err and "excluded" in done.err
    done = lingua("check", "drafts", "good.lingua", cwd=tmp_path)
    assert done.returncode == 0 and "excluded" in done.err
    projects = Projects(Settings(), print)
    assert [is_excluded(tmp_path / name, projects) for name in ("drafts/a/x.old.lingua", "good.lingua")] == [1, 0]
