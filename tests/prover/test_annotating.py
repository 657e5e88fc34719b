import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.prover import Options, annotation_edits, can_annotate, prove
from prover.cases import all_cases, excerpt_of, proof_of, without_annotations
from support import program
from support.commands import lingua

CASES = {case.title: case for case in all_cases()}
COUNT_UP = """\
begin-program
  fun f (n as integer with value >= 0)
    post result = n;
    let i, s be integer tel;
    i := 0;
    s := 0;
    {}
  return i as integer end fun
end-program
"""
BODY = "i := i + 1; s := s + 3"
CLAUSES = "\n      invariant i <= n\n      decreases n - i"


def annotated(text, name):
    excerpt = excerpt_of(text, name)
    proof = prove(excerpt, Options(explain=False, overflow=False, annotate=True))
    assert proof.annotation.obstacle == ""
    return apply_edits(text, annotation_edits(excerpt, proof))


@pytest.mark.parametrize(
    ("loop", "expected"),
    [
        (f"while i < n do {BODY} od", f"while i < n{CLAUSES}\n    do {BODY} od"),
        (f"while i < n  # note\n    do {BODY} od", f"while i < n  # note{CLAUSES}\n    do {BODY} od"),
        (
            f"while i < n do  # note\n      {BODY}\n    od",
            f"while i < n{CLAUSES}\n    do  # note\n      {BODY}\n    od",
        ),
        (f"while i < n decreases n - i do {BODY} od", f"while i < n{CLAUSES} do {BODY} od"),
    ],
)
@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
def test_comments_and_layout_are_kept(loop, expected, line_break):
    before, after = (COUNT_UP.format(each).replace("\n", line_break) for each in (loop, expected))
    assert annotated(before, "f") == after


@pytest.mark.parametrize(
    "title", ["first-place/first-place", "reversed-list/reversed-list", "shift-and-keep/shift-and-keep"]
)
def test_the_result_is_proved_as_written_and_needs_no_more(title):
    case = CASES[title]
    text = annotated(without_annotations(case.text), case.name)
    assert proof_of(text, case.name, as_written=True).answer == "proved"
    assert not can_annotate(proof_of(text, case.name))
    assert max(len(line) for line in text.splitlines() if "invariant" in line) <= 100


def test_what_goes_without_saying_is_written_too():
    text = program("""proc f (ref xs as array-of number ee, x as number)
  let i be number tel;
  i := 1;
  while i <= length(xs) do xs.[i] := 0; i := i + 1 od;
  while x > 0 do x := x - 0.25 od
end proc""")
    written = annotated(text, "f")
    assert "whole(i)" in written and "decreases 10 * x" in written
    assert proof_of(written, "f", as_written=True).answer == "proved"


def test_a_callee_gets_no_invariant_that_other_calls_could_break():
    text = program("""fun up (n as integer) let i be integer tel; i := 0; while i < n do i := i + 1 od
        return i as integer end fun;
        proc f (val m as integer with value >= 0) assert up(m) = m end proc""")
    proof = proof_of(text, "f", annotate=True)
    assert (proof.answer, proof.annotation.edits) == ("proved", ())
    assert "`up`" in proof.annotation.obstacle


def test_the_command_prints_the_program_and_says_what_became_of_each_subject(tmp_path):
    caller = "end fun;\n  fun g (n as integer with value >= 0) post result >= n; f(n) endfun;\n  fun h () 1 / 0 endfun"
    before, after = (
        COUNT_UP.format(f"while i < n{clauses}\n    do {BODY} od").replace("end fun", caller)
        for clauses in ("", CLAUSES)
    )
    (tmp_path / "a.lingua").write_text(before)
    done = lingua("prove", "--annotate", "a.lingua", cwd=tmp_path)
    assert (done.returncode, done.out, (tmp_path / "a.lingua").read_text()) == (1, after, before)
    assert [line.split(": ")[2] for line in done.err.splitlines()] == [
        "annotated",
        "proved as it is written",
        "not annotated",
    ]
    assert lingua("prove", "--annotate", "--as-written", "a.lingua", cwd=tmp_path).returncode == 2
