import json
import re
import shlex

import pytest

from lingua_core.cli import prove
from lingua_core.cli.main import main
from support import ROOT, program
from support.commands import lingua

TEXT = program("""\
fun first (xs as array-of number ee) xs.[1] endfun;
fun second (w as word, xs as list-of number ee) if w = '$5' then top(xs) else 0 fi endfun;
proc count (val n as integer)
  let i be number tel;
  i := 0;
  while i < n do i := i + 1 od;
  assert i >= n and i >= 0
end proc;
proc outer () fun local (x as number) 1 / x endfun; skip end proc""")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a b.lingua").write_text(TEXT)
    return tmp_path


def test_a_failure_comes_with_a_command_that_shows_it(folder):
    done = lingua("prove", cwd=folder)
    lines = done.out.splitlines()
    assert lines[:2] == ["proved   first  a b.lingua:2", "fails    second  a b.lingua:3"]
    assert (done.returncode, lines[-1]) == (1, "In 1 file: 3 proved, 1 failing, 1 unknown.")
    command = next(line for line in lines if "to see it: " in line).partition("to see it: ")[2]
    assert "error[empty-list]" in lingua(*shlex.split(command)[1:], cwd=folder).err


def test_json(folder):
    entries = json.loads(lingua("prove", "--format", "json", "--only", "second", cwd=folder).out)
    keys = "path name line verdict ends overflow code call".split()
    assert [[entry[key] for key in keys] for entry in entries] == [
        ["a b.lingua", "second", 3, "fails", "proved", "proved", "empty-list", "second('$5', pop(list [0]))"]
    ]


def test_verbose_shows_invariants_and_measures(folder):
    done = lingua("prove", "--verbose", "--only", "count", cwd=folder)
    assert [line.strip() for line in done.out.splitlines()[1:3]] == [
        "line 7: invariant: `i >= 0`",
        "line 7: measure: `n - i`",
    ]
    assert done.returncode == 0


def test_only_strict_fails_on_an_unknown(folder):
    options = ["prove", "--only", "local", "--format", "concise"]
    plain, strict = lingua(*options, cwd=folder), lingua(*options, "--strict", cwd=folder)
    assert (plain.returncode, strict.returncode) == (0, 1)
    assert "warning[proof-unknown]: it is unknown whether the divisor is not zero" in plain.out
    assert "error[proof-unknown]" in strict.out


@pytest.mark.parametrize("form", ["github", "gitlab", "sarif"])
def test_the_formats_for_ci(folder, form):
    done = lingua("prove", "--format", form, "--only", "second", cwd=folder)
    assert done.returncode == 1 and "can-fail" in done.out and "ends in `empty-list`" in done.out


def test_what_keeps_it_from_working(folder):
    missing = lingua("prove", "--only", "third", cwd=folder)
    assert (missing.returncode, missing.err) == (2, "lingua: there is no procedure or function `third`\n")
    broken = lingua("prove", "--format", "json", "-", stdin="begin-program x := end-program")
    assert (broken.returncode, json.loads(broken.out)) == (1, []) and "syntax-error" in broken.err


def test_without_z3_it_says_how_to_get_it(folder, monkeypatch, capsys):
    monkeypatch.setattr("lingua_core.prover.workers.find_spec", lambda _: None)
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    assert prove.missing_z3() and main(["prove", str(folder)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert 'pip install "z3-solver' in line


def test_the_manual_shows_what_the_command_says(tmp_path):
    page = (ROOT / "docs" / "proving.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```(?:lingua|text)\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    average, failure, largest, doubt, invariant = blocks
    for name, text, shown in (("average.lingua", average, failure), ("largest.lingua", largest, doubt)):
        (tmp_path / name).write_text(text)
        assert lingua("prove", name, cwd=tmp_path).out.startswith(shown)
    (tmp_path / "average.lingua").write_text(average.replace("post", "pre length(marks) > 0; post"))
    (tmp_path / "largest.lingua").write_text(largest.replace("decreases", f"{invariant} decreases"))
    assert lingua("prove", cwd=tmp_path).out.endswith("In 2 files: 2 proved.\n")


@pytest.mark.parametrize("form", ["human", "concise", "json", "github", "gitlab", "sarif"])
def test_a_vacuous_proof_shows_in_every_format_and_fails_strict(form):
    text = program("fun f (n as integer) pre n < n; n endfun")
    done = lingua("prove", "--strict", "--format", form, "-", stdin=text)
    assert done.returncode == 1 and "the proof covers no call" in done.out


def test_the_setting_asks_for_proofs_as_written(folder):
    (folder / "lingua.toml").write_text("prove-as-written = true\n")
    (entry,) = json.loads(lingua("prove", "--format", "json", "--only", "count", cwd=folder).out)
    assert [each["kind"] for each in entry["open"]] == ["after-loop", "measure"]


def test_an_overflow_on_huge_arguments_is_noted_only_if_verbose():
    text = program("fun twice (x as number) 2 * x endfun")
    assert "overflow" not in lingua("prove", "-", stdin=text).out
    assert "can overflow" in lingua("prove", "--verbose", "-", stdin=text).out
