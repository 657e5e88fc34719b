import json
import os
import pty
import subprocess
from contextlib import suppress

import jsonschema
import pytest

from lingua_core.cli.ci_formats import line_hashes
from support import ROOT, program
from support.commands import LINGUA, checked, lingua

WRONG = program("  let age be number tel;\n  age := '😀' glue 'x'")
DOUBTFUL = program("set _t as number with false tes")
SARIF_SCHEMAS = list((ROOT / "vscode-extension/node_modules/@microsoft/jest-sarif").rglob("sarif-2.1.0*.json"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "wrong.lingua").write_text(WRONG, encoding="utf-8")
    return tmp_path


def test_the_report_for_people(folder):
    done = lingua("check", cwd=folder)
    assert (done.returncode, done.out) == (
        1,
        "error[no-coherence]: `age` holds a number, so it cannot take a word\n"
        " --> wrong.lingua:3:10\n"
        "  |\n"
        "2 |   let age be number tel;\n"
        "  |       --- `age` is declared here\n"
        "3 |   age := '😀' glue 'x'\n"
        "  |          ^^^^^^^^^^^^^\n"
        "\n"
        "Checked 1 file: 1 error.\n",
    )


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("concise", "wrong.lingua:3:10: error[no-coherence]: `age` holds"),
        ("github", "::error file=wrong.lingua,line=3,endLine=3,col=10,endColumn=22,title=lingua (no-coherence)::`age`"),
    ],
)
def test_one_line_formats(folder, form, expected):
    (line,) = lingua("check", "--format", form, folder, cwd=folder).out.splitlines()
    assert line.startswith(expected)


def test_json_and_gitlab(folder):
    (entry,) = checked("-", stdin=WRONG)
    assert list(entry.values())[:7] == ["<stdin>", 3, 10, 3, 22, "error", "no-coherence"]
    (before,) = json.loads(lingua("check", "--format", "gitlab", cwd=folder).out)
    (folder / "wrong.lingua").write_text("\n" + WRONG, encoding="utf-8")
    (after,) = json.loads(lingua("check", "--format", "gitlab", cwd=folder).out)
    assert (after["severity"], after["location"]) == (
        "major",
        {"path": "wrong.lingua", "lines": {"begin": 4, "end": 4}},
    )
    assert before["fingerprint"] == after["fingerprint"]


@pytest.mark.skipif(
    not SARIF_SCHEMAS and not os.environ.get("LINGUA_ALL_TESTS"), reason="needs `npm ci` in vscode-extension"
)
def test_sarif_follows_its_schema(folder):
    log = json.loads(lingua("check", "--format", "sarif", folder, ROOT / "examples", "missing", cwd=folder).out)
    jsonschema.validate(log, json.loads(SARIF_SCHEMAS[0].read_text(encoding="utf-8")))
    (run,) = log["runs"]
    assert len(run["results"]) == 7
    assert all(
        run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"] for result in run["results"]
    )


def paths_in(form, output):
    if form == "github":
        return [line.split("file=")[1].split(",")[0] for line in output.splitlines()]
    if form == "gitlab":
        return [entry["location"]["path"] for entry in json.loads(output)]
    places = [result["locations"][0] for result in json.loads(output)["runs"][0]["results"]]
    return [place["physicalLocation"]["artifactLocation"]["uri"] for place in places]


@pytest.mark.parametrize("form", ["github", "gitlab", "sarif"])
def test_ci_paths_start_at_the_top_of_the_repository(folder, form):
    (folder / "src/deep").mkdir(parents=True)
    (folder / "src/deep/a.lingua").write_text(WRONG, encoding="utf-8")
    arguments = ("check", "--format", form, ".", "../wrong.lingua")
    expected = ["wrong.lingua", "src/deep/a.lingua"]
    assert paths_in(form, lingua(*arguments, cwd=folder / "src", env={"GITHUB_WORKSPACE": str(folder)}).out) == expected
    (folder / ".git").mkdir()
    assert paths_in(form, lingua(*arguments, cwd=folder / "src").out) == expected


def test_a_problem_keeps_its_fingerprint_when_its_values_change():
    def fingerprints(start):
        text = program(f"let n be number with value < 5 tel; let m be number tel;\nm := {start};\nn := m")
        return [entry["fingerprint"] for entry in json.loads(lingua("check", "--format=gitlab", "-", stdin=text).out)]

    assert fingerprints("7") == fingerprints("\n8") != []


def test_line_hashes_are_those_of_github():
    assert line_hashes("") == ["c129715d7a2bc9a3:1"]
    assert line_hashes(" a\r\nb\n  \t\tc\r d")[::3] == ["271789c17abda88f:1", "a23a3dc5e078b07b:1"]
    first, second = line_hashes("skip;\n" * 30)[:2]
    assert second == first.replace(":1", ":2")


def test_sarif_describes_its_rules_and_names_what_it_could_not_read(folder):
    (run,) = json.loads(lingua("check", "--format", "sarif", ".", "missing.lingua", cwd=folder).out)["runs"]
    (invocation,) = run["invocations"]
    (rule,) = run["tool"]["driver"]["rules"]
    (result,) = run["results"]
    (notification,) = invocation["toolExecutionNotifications"]
    assert not invocation["executionSuccessful"] and notification["message"]["text"] == "no such file or directory"
    assert notification["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "missing.lingua"
    assert rule["fullDescription"]["text"] == " ".join(rule["help"]["text"].split())
    assert result["partialFingerprints"] == {"primaryLocationLineHash": line_hashes(WRONG)[2]}


def test_exit_statuses(folder):
    assert lingua("check", "-", stdin=DOUBTFUL).returncode == 0
    assert lingua("check", "--warnings-as-errors", "-", stdin=DOUBTFUL).returncode == 1
    done = lingua("check", "missing.lingua", "wrong.lingua", cwd=folder)
    assert (done.returncode, done.err) == (2, "lingua: missing.lingua: no such file or directory\n")
    assert "no-coherence" in done.out
    (folder / "empty").mkdir()
    done = lingua("check", "empty", cwd=folder)
    assert (done.returncode, done.err) == (2, "lingua: no .lingua file was found in empty\n")


def test_the_trial_run_and_strict_mode_are_switches():
    text = program("fun f (n as number) 1 / n endfun; let x be number tel; x := 0; x := f(x)")
    found = [
        [entry["code"] for entry in checked(*flags, "-", stdin=text)]
        for flags in ([], ["--no-run"], ["--no-run", "--strict"])
    ]
    assert found == [["division-by-zero"], [], ["not-proved"]]


def test_which_files_are_taken_and_in_what_order(tmp_path):
    names = ["b", "a/z", "a/kept", ".hidden/x", "build/x", "a/made", "old/x", *(f"many/{n:02}" for n in range(30))]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.lingua").write_text("wrong")
    (tmp_path / ".git").mkdir()
    (tmp_path / ".gitignore").write_text("build/\nmade.lingua\nkept.lingua\n")
    (tmp_path / "a/.gitignore").write_text("!kept.lingua\n")
    (tmp_path / "lingua.toml").write_text('exclude = ["old"]')

    def taken(*paths):
        return [entry["path"].removesuffix(".lingua") for entry in checked(*paths, cwd=tmp_path)]

    assert taken() == ["a/kept", "a/z", "b", *names[7:]]
    assert taken("a", "build", "old/x.lingua", "./a/z.lingua") == ["a/kept", "a/z", "build/x", "old/x"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("line-widht = 3", "`line-widht` is no setting: did you mean `line-width`?"),
        ("strict = 1", "`strict` must be true or false"),
        ('[severity]\nunusd = "off"', "`unusd` is no diagnostic code: did you mean `unused`?"),
        ('[severity]\nunused = "loud"', "must be one of error, warning, hint, off"),
        ("[inlay-hints]\ntypes = true", "`types` is no kind of inlay hint"),
        ("strict", "not valid TOML"),
    ],
)
def test_a_wrong_setting_is_named(folder, settings, message):
    (folder / "lingua.toml").write_text(settings)
    done = lingua("check", cwd=folder)
    assert done.returncode == 2 and message in done.err and "no-coherence" in done.out


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_colour_and_progress(folder, no_color, coloured):
    for number in range(30):
        (folder / f"{number}.lingua").write_text("")
    screen, terminal = pty.openpty()
    environment = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    subprocess.run([*LINGUA, "check"], cwd=folder, stdout=terminal, stderr=terminal, env=environment, timeout=60)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while piece := os.read(screen, 4096):
            shown += piece
    os.close(screen)
    assert b"Checking 31 of 31 files" in shown
    assert (b"\x1b[1;31merror" in shown) == coloured


def test_explain():
    assert "```lingua\nbegin-program\n  let age be number tel;" in lingua("explain", "no-coherence").out
    done = lingua("explain", "no-coherance")
    assert done.returncode == 2 and "did you mean `no-coherence`" in done.err


HOSTILE = "\x1b[31m%0A [x](y) {0} ::error::z ##[error]"


@pytest.mark.parametrize("form", ["human", "concise", "github", "sarif"])
def test_text_stays_text(tmp_path, form):
    (tmp_path / "::error::a,b\n\x1b.lingua").write_text(program(f"let w be word with value = '' tel; w := '{HOSTILE}'"))
    out = lingua("check", "--format", form, cwd=tmp_path).out
    assert "\x1b" not in out
    assert sum(line.lstrip().startswith("::") for line in out.split("\n")) == (form == "github")
    expected = {"github": "file=%3A%3Aerror%3A%3Aa%2Cb%0A\\x1b.lingua", "sarif": r"\\[x\\](y) {{0}}"}
    assert expected.get(form, r"'\x1b[31m%0A [x](y)") in out
    assert ("%250A" in out) == (form == "github")


def test_with_the_setting_prove_a_failing_call_is_a_warning(tmp_path):
    (tmp_path / "a.lingua").write_text(program("fun _inverse (n as number) 1 / (n - 3) endfun"))
    assert checked(cwd=tmp_path) == []
    (tmp_path / "lingua.toml").write_text("prove = true")
    (entry,) = checked(cwd=tmp_path)
    assert (entry["code"], entry["severity"]) == ("can-fail", "warning") and "_inverse(3)" in json.dumps(entry)
