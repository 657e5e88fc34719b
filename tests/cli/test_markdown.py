"""`lingua check notes.md`."""

import re

import pytest

from lingua_core.files.markdown import listings_in
from lingua_core.syntax.tree.lines import LineIndex
from support import ROOT
from support.commands import checked, lingua

WRONG = "begin-program\n  let age be number tel;\n  age := 'old'\nend-program"


def block(margin="", opener="```lingua", closer="```", text=WRONG):
    return "".join(f"{margin}{line}\n" for line in [opener, *text.split("\n"), closer])


def marked_in(notes, entry):
    return notes.splitlines()[entry["line"] - 1][entry["column"] - 1 : entry["end_column"] - 1]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_each_problem_is_reported_at_its_place(tmp_path, line_end):
    parts = [
        "# Żółw, `code` and “quotes”\n",
        block(),
        "1. In a list:\n\n" + block("   "),
        "!!! note\n" + block("    "),
        block("\t"),
        block("> "),
        "- " + block("  ").lstrip(),
        block(opener="~~~~ Lingua title='a'", closer="~~~~~"),
        block(opener="```{.lingua .numberLines}"),
        block(opener="```{code-block} lingua"),
        block(text="# A comment first.\n" + WRONG, closer=""),
    ]
    notes = "\n".join(parts).replace("\n", line_end)
    (tmp_path / "notes.md").write_bytes(notes.encode())
    found = checked("notes.md", cwd=tmp_path)
    assert [marked_in(notes, entry) for entry in found] == ["'old'"] * (len(parts) - 1)
    assert {marked_in(notes, entry["related"][0]) for entry in found} == {"age"}


@pytest.mark.parametrize(
    "notes",
    [
        block(text="age := 'old'"),
        block(opener="```python"),
        block(opener="```lingua-output"),
        block(opener="```"),
        block(opener="````markdown", closer="````", text=block()),
        block(opener="~~~text", closer="~~~", text=block()),
        "<!--\n" + block() + "-->\n",
        "```lingua``` is a span\n" + WRONG,
        "```lingua",
        "> ```lingua\n" + WRONG,
    ],
)
def test_what_is_no_whole_program_is_passed_over(notes):
    assert list(listings_in(LineIndex(notes))) == []


def test_a_message_names_the_line_of_the_notes():
    unclosed = block(text="begin-program\n  while false do\n    skip\nend-program")
    done = lingua("check", "--stdin-filename", "notes.md", stdin="Text.\n" * 20 + unclosed)
    assert set(re.findall(r"line (\d+)", done.out)) <= {"23"}
    assert "23 |   while false do" in done.out


def test_folders_are_searched_as_before_and_other_commands_say_what_it_is(tmp_path):
    (tmp_path / "notes.md").write_text(block())
    (tmp_path / "plain.md").write_text("No programs here.")
    (tmp_path / "program.md").write_text(WRONG)
    assert "no .lingua file was found" in lingua("check", cwd=tmp_path).err
    assert [entry["code"] for entry in checked("program.md", cwd=tmp_path)] == ["no-coherence"]
    done = lingua("check", "plain.md", cwd=tmp_path)
    assert done.returncode == 0 and "nothing was checked" in done.err
    done = lingua("format", "notes.md", cwd=tmp_path)
    assert done.returncode == 2 and "this is Markdown" in done.err


def test_our_manual_has_only_the_mistakes_that_it_shows():
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    found = [entry for entry in checked(*pages, cwd=ROOT) if entry["severity"] == "error"]

    def is_shown(entry):
        """The output below the program has the code, or the heading above it does."""
        lines = (ROOT / entry["path"]).read_text(encoding="utf-8").splitlines()
        heading = next(line for line in reversed(lines[: entry["line"]]) if line.startswith("## "))
        below = "\n".join(lines[entry["line"] :]).partition("\n## ")[0]
        return entry["code"] in heading or f"[{entry['code']}]" in below

    assert len(found) > 20
    assert [entry for entry in found if not is_shown(entry)] == []
