"""`lingua prove --against`."""

import csv
import io
import json
import os
import re
import shlex

import pytest

from lingua_core.cli.marking_job import Row, row_after
from lingua_core.marking.marks import TaskMark
from lingua_core.workers.protocol import Loss
from support import ROOT, program
from support.commands import lingua

EXAMPLE = ROOT / "examples" / "teaching"
RIGHT = program("fun double (n as integer) 2 * n endfun")
WRONG = program("fun double (n as integer)\n  n * n / n + n\nendfun")
LOOP = program(
    """fun double (n as integer with value >= 0) post result = 2 * n;
      let i be integer tel; i := 0; while i < n do i := i + 1 od
    return i + n as integer end fun"""
)


@pytest.fixture
def course(tmp_path):
    (tmp_path / "exercise.lingua").write_text(program("fun double (n as integer) n + n endfun"))
    (tmp_path / "in").mkdir()
    return tmp_path


def hand_in(course, files):
    for name, text in files.items():
        (course / "in" / name).parent.mkdir(exist_ok=True)
        (course / "in" / name).write_bytes(text if isinstance(text, bytes) else text.encode())


def marking(course, *arguments, **options):
    return lingua("prove", "--against", "exercise.lingua", *arguments, cwd=course, **options)


def verdicts(course, *arguments):
    rows = json.loads(marking(course, "--format", "json", *arguments).out)
    return {row["path"].removeprefix("in/").removesuffix(".lingua"): row["verdict"] for row in rows}


def test_the_example_is_marked_as_the_manual_shows():
    page = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    command, shown = re.search(r"^\$ lingua (.*)\n((?s:.*?))^```", page, re.MULTILINE).groups()
    done = lingua(*shlex.split(command), cwd=EXAMPLE)
    assert (done.returncode, done.out, done.err) == (1, shown, "")
    assert (EXAMPLE / "exercise.lingua").read_text(encoding="utf-8").partition("\n")[2] in page


def test_the_example_that_passes_by_itself_is_caught_with_calls_that_run():
    submission = "submissions/own-contracts.lingua"
    assert lingua("prove", "--strict", submission, cwd=EXAMPLE).returncode == 0
    lowest, distance = json.loads(marking(EXAMPLE, "--format", "json", submission).out)
    assert lingua("run", submission, "--call", lowest["call"], cwd=EXAMPLE).out.startswith(lowest["got"] + "\n")
    assert lingua("run", "exercise.lingua", "--call", lowest["call"], cwd=EXAMPLE).out.startswith(lowest["expected"])
    assert distance["code"] in lingua("run", submission, "--call", distance["call"], cwd=EXAMPLE).err


def test_bad_files_cost_their_own_row_and_nothing_else(course):
    hungry = """fun double (n as integer) let w be word tel; let ws be list-of word ee tel; let i be number tel;
        w := 'ab'; i := 0; while i < 18 do w := w glue w; i := i + 1 od; ws := list [w];
        while true do ws := push w glue 'x' on ws ee od return 0 as number end fun"""
    files = {
        "binary": bytes(range(256)) * 9,
        "deep": program("fun double (n as integer) " + "(" * 100_000),
        "empty": "",
        "hungry": program(hungry),
        "large": "#" * 8_000_001,
        "legacy": "# żółw".encode("cp1250"),
        "right": RIGHT.encode("utf-16"),
    }
    hand_in(course, {f"{name}.lingua": text for name, text in files.items()})
    os.mkfifo(course / "in" / "pipe.lingua")
    (course / "in" / "dangling.lingua").symlink_to("nowhere")
    (course / "in" / "link.lingua").symlink_to("../exercise.lingua")
    done = marking(course, "--format", "json", "in")
    found = {row["path"][3:-7]: row["verdict"] for row in json.loads(done.out)}
    broken = dict.fromkeys(["binary", "dangling", "deep", "large", "legacy", "link", "pipe"], "broken")
    assert found == broken | {"empty": "missing", "hungry": "unknown", "right": "proved"}
    assert (done.returncode, done.err) == (1, "")


def test_no_file_of_a_student_hides_a_submission_or_changes_a_mark(course):
    (course / "exercise.lingua").write_text(LOOP)
    settings = "exclude = ['*']\nprove-as-written = true\nnonsense = 1"
    hand_in(course, {"a/lingua.toml": settings, "a/.gitignore": "*", "a/x.lingua": LOOP, "lingua.toml": "["})
    hand_in(course, {"b.lingua": WRONG.replace("+ n", "+ n # lingua: ignore[division-by-zero, task-fails]")})
    assert verdicts(course, "in") == {"a/x": "proved", "b": "fails"}
    hand_in(course, {"a/exercise.lingua": LOOP})
    done = marking(course / "in" / "a")
    assert done.returncode == 0 and "lingua.toml: not used" in done.err and "exercise.lingua" not in done.out


def test_the_exercises_settings_count_and_strict_fails_an_unknown(course):
    (course / "exercise.lingua").write_text(LOOP)
    (course / "lingua.toml").write_text("prove-as-written = true")
    hand_in(course, {"a.lingua": LOOP})
    assert verdicts(course, "in") == {"a": "unknown"}
    assert [marking(course, "in", *flags).returncode for flags in ([], ["--strict"])] == [0, 1]


def test_in_a_gradebook_a_students_text_stays_text(course):
    names = ['=1+1,"x".lingua', "@a;-b\nc.lingua"]
    for name in names:
        (course / name).write_text(WRONG)
    rows = list(csv.DictReader(io.StringIO(marking(course, "--format", "csv").out)))
    assert [row["path"] for row in rows] == ['\'=1+1,"x".lingua', "'@a;'-b\\nc.lingua"]
    assert [(row["verdict"], row["line"], row["call"]) for row in rows] == [("fails", "3", "double(0)")] * 2


def test_the_ci_formats_point_into_the_submission(course):
    hand_in(course, {"a.lingua": WRONG, "b.lingua": RIGHT, "c.lingua": "", "d.lingua": b"\xff"})
    assert [
        line.partition("::")[2].partition("::")[0]
        for line in marking(course, "--format", "github", "in").out.splitlines()
    ] == [
        "error file=in/a.lingua,line=3,endLine=3,col=11,endColumn=12,title=lingua (task-fails)",
        "error file=in/c.lingua,line=1,endLine=1,col=1,endColumn=1,title=lingua (task-missing)",
        "error file=in/d.lingua,line=1,endLine=1,col=1,endColumn=1,title=lingua (submission-broken)",
    ]
    assert len(json.loads(marking(course, "--format", "sarif", "in").out)["runs"][0]["results"]) == 3
    assert len(json.loads(marking(course, "--format", "gitlab", "in").out)) == 3


def test_the_standard_input_may_be_the_submission(course):
    assert marking(course, "-", stdin=RIGHT).out.endswith("Marked 1 submission on 1 task: 1 proved.\n")


@pytest.mark.parametrize(
    ("exercise", "arguments", "said"),
    [
        (WRONG, ["in"], "its own solution fails: `double(0)` ends in `division-by-zero`"),
        ("begin-program", ["in"], "it has a syntax error"),
        (RIGHT, ["in", "--only", "triple"], "no procedure or function `triple`"),
        (RIGHT, ["in", "--annotate"], "give one of them"),
        (RIGHT, ["typo"], "typo: no such file"),
    ],
)
def test_what_keeps_it_from_marking_is_status_2(course, exercise, arguments, said):
    (course / "exercise.lingua").write_text(exercise)
    hand_in(course, {"a.lingua": RIGHT})
    done = marking(course, *arguments)
    assert (done.returncode, done.out) == (2, "")
    assert said in done.err


def test_a_job_that_is_lost_is_never_proved_and_keeps_a_failure():
    late = Loss("limit", "it ran out of time")
    assert row_after(late).mark.grade == "broken"
    assert row_after(late._replace(progress=Row(TaskMark("fails")))).mark.grade == "fails"
    row = row_after(late._replace(progress=Row(TaskMark("proved", tried=3))))
    assert row.mark[:2] == ("unknown", "the prover stopped: it ran out of time; 3 drawn calls passed")
    assert not row.breakdown
    assert row_after(Loss("crash", "it died")).breakdown == "the prover stopped: it died"
