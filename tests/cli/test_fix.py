"""`lingua check --fix` and `--diff`."""

import json
import subprocess

import pytest

from lingua_core.cli.checking import MANY_FILES
from lingua_core.files.texts import FileProblem, read_text, replace_file
from support import outcome
from support.commands import lingua

SLOPPY = """begin-program
  # żółw
  fun double (n as number) 2 * n endfun;
  let total be number tel;
  total := double(20 + 1)
end-program
"""
ALSO_WRONG = SLOPPY.replace("20 + 1)", "20 + 1);\n  total := 'many'")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a.lingua").write_text(SLOPPY, encoding="utf-8")
    return tmp_path / "a.lingua"


def test_a_plain_check_says_how_many_can_be_fixed_and_changes_nothing(file):
    assert lingua("check", file).out.endswith("Checked 1 file: 1 error. 1 can be fixed with `--fix`.\n")
    assert file.read_text(encoding="utf-8") == SLOPPY


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_fixed_file_keeps_its_form(file, encoding, line_end):
    file.write_text(SLOPPY, encoding=encoding, newline=line_end)
    file.chmod(0o640)
    done = lingua("check", "--fix", file)
    assert (done.returncode, done.err, done.out) == (
        0,
        "Fixed 1 problem in 1 file.\n",
        "Checked 1 file: no problems.\n",
    )
    text = file.read_bytes().decode(encoding)
    assert file.read_bytes() == text.replace(line_end, "\n").replace("\n", line_end).encode(encoding)
    assert "# żółw" in text and outcome(text)[1]["total"] == "42"
    assert file.stat().st_mode & 0o777 == 0o640


def test_the_rest_is_reported_at_its_new_place(file):
    file.write_text(ALSO_WRONG, encoding="utf-8")
    done = lingua("check", "--fix", "--format", "json", file)
    (entry,) = json.loads(done.out)
    assert done.returncode == 1
    assert "'many'" in file.read_text(encoding="utf-8").splitlines()[entry["line"] - 1]


@pytest.mark.parametrize("flags", [["--diff"], ["--fix", "--diff"]])
def test_a_diff_changes_nothing_and_applies(file, flags):
    done = lingua("check", *flags, cwd=file.parent)
    assert (done.returncode, file.read_text(encoding="utf-8")) == (1, SLOPPY)
    subprocess.run(["git", "apply"], input=done.stdout, cwd=file.parent, check=True)
    assert file.read_bytes() == lingua("check", "--fix", "-", stdin=SLOPPY).stdout
    done = lingua("check", *flags, cwd=file.parent)
    assert (done.returncode, done.out) == (0, "")


def test_many_files_are_fixed(tmp_path):
    for number in range(MANY_FILES):
        (tmp_path / f"{number}.lingua").write_text(SLOPPY, encoding="utf-8")
    assert lingua("check", "--fix", cwd=tmp_path).err == f"Fixed {MANY_FILES} problems in {MANY_FILES} files.\n"
    assert lingua("check", cwd=tmp_path).returncode == 0


def test_in_notes_only_the_programs_change(tmp_path):
    indented = "".join(f"  {line}\n" for line in ["```lingua", *SLOPPY.splitlines(), "```"])
    quoted = "".join(f"> {line}\n" for line in ["```lingua", *SLOPPY.splitlines(), "```"])
    (tmp_path / "notes.md").write_text(f"- double(1)\n{indented}\n{quoted}", encoding="utf-8", newline="\r\n")
    assert lingua("check", "notes.md", cwd=tmp_path).out.endswith("2 errors. 1 can be fixed with `--fix`.\n")
    assert lingua("check", "--fix", "notes.md", cwd=tmp_path).out.endswith("1 error.\n")
    notes = (tmp_path / "notes.md").read_bytes().decode()
    assert notes.count("\n") == notes.count("\r\n")
    assert notes.replace("\r", "").startswith("- double(1)\n  ```lingua\n  begin-program\n")
    assert notes.replace("\r", "").endswith(f"  end-program\n  ```\n\n{quoted}")


def test_a_file_that_cannot_be_written_is_reported_as_it_is(file):
    file.chmod(0o444)
    done = lingua("check", "--fix", file)
    assert done.returncode == 2 and "read-only" in done.err and "Fixed" not in done.err
    assert "argument-not-identifier" in done.out


def test_nothing_is_fixed_while_a_setting_is_wrong(file):
    (file.parent / "lingua.toml").write_text("exclud = ['*']")
    assert lingua("check", "--fix", file).returncode == 2
    assert file.read_text(encoding="utf-8") == SLOPPY


def test_an_edit_made_meanwhile_is_not_lost(file):
    old = read_text(str(file))
    file.write_text("# saved again")
    with pytest.raises(FileProblem, match="changed meanwhile"):
        replace_file(str(file), old, "# fixed")
    assert file.read_text() == "# saved again"


def test_the_abbreviation_of_format_still_works(file):
    assert len(json.loads(lingua("check", "--f", "json", file).out)) == 1
