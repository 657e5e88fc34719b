"""The manual's examples run. A `console` block runs against the `lingua` block above it, saved as shop.lingua."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from lingua_core.semantics.operations import OPERATIONS
from lingua_core.settings import KEYS, Settings, read_settings
from lingua_core.syntax.constructs import ROLES
from lingua_core.syntax.tree.forms import FORMS
from support import ROOT, problems
from support.commands import lingua

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SESSION = r"^\$ lingua (.*)\n((?:(?!\$ ).*\n)*)"


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("name", ["tutorial", "commands"])
def test_the_sessions_shown_are_real(name, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    sessions = 0
    for language, text in blocks(ROOT / "docs" / f"{name}.md"):
        if language == "lingua":
            (tmp_path / "shop.lingua").write_text(text, encoding="utf-8")
        for command, shown in re.findall(SESSION, text, re.MULTILINE):
            done = lingua(*shlex.split(command), cwd=tmp_path)
            assert done.out + done.err == shown, command
            sessions += 1
    assert sessions >= 3


def test_the_tutorial_shows_the_annotations_that_are_found(tmp_path):
    found = blocks(ROOT / "docs" / "tutorial.md")
    (text,) = [text for language, text in found if language == "lingua" and "fun dearest" in text]
    (shown,) = [text for language, text in found if language == "text"]
    (tmp_path / "shop.lingua").write_text(text, encoding="utf-8")
    assert shown in lingua("prove", "--annotate", tmp_path / "shop.lingua").out


def test_the_readme_shows_real_output_with_gaps():
    text = "".join(text for language, text in blocks(ROOT / "README.md") if language == "console")
    sessions = re.findall(SESSION, text, re.MULTILINE)
    for command, shown in sessions:
        pattern = ".*".join(map(re.escape, shown.split("…\n")))
        assert re.fullmatch(pattern, lingua(*shlex.split(command), cwd=ROOT).out, re.DOTALL), command
    assert len(sessions) == 4


def test_the_language_page_has_correct_examples_and_every_keyword():
    page = ROOT / "docs" / "language.md"
    assert [problems(text) for language, text in blocks(page) if language == "lingua"] == [[], []]
    assert ROLES.keys() - set(re.findall(r"[a-z]+(?:-[a-z]+)*", page.read_text(encoding="utf-8"))) == set()


def operation_row(name):
    entry = OPERATIONS[name]
    return f"| `{FORMS[name].signature}` | {entry.meaning} | {', '.join(f'`{code}`' for code in entry.value_errors)} |"


@pytest.mark.parametrize("name", FORMS)
def test_the_language_page_has_the_entry_of_each_operation(name):
    assert operation_row(name) in (ROOT / "docs" / "language.md").read_text(encoding="utf-8")


def test_the_settings_page_has_every_key():
    (table,) = [tomllib.loads(text) for language, text in blocks(ROOT / "docs" / "settings.md") if language == "toml"]
    assert sorted(table) == sorted(KEYS) and read_settings(table, Settings())[1] == []


@pytest.mark.parametrize(("example", "status"), [("mistakes", 1), ("payroll", 0)])
def test_the_script_fails_a_build_on_an_error(example, status):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "examples/lint_over_lsp.py", f"examples/{example}.lingua"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert (done.returncode, len(done.stdout.splitlines()), done.stderr) == (status, 6 * status, "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
