"""The bridge under CPython. The browser tests try the same code in Pyodide."""

import json
import re
from pathlib import Path

import pytest

from lingua_playground.bridge import connect
from lingua_playground.wire import Wire


@pytest.fixture
def ask():
    answer = connect(lambda so_far: None)
    return lambda question, text, **more: json.loads(answer(question, json.dumps({"text": text, **more})))


def program(*lines):
    return "begin-program # 🐍🐍\n" + "".join(f"  {line}\n" for line in lines) + "end-program\n"


def units(text):
    return len(text.encode("utf-16-le")) // 2


def cut(text, span):
    """As JavaScript's `slice` does."""
    return text.encode("utf-16-le")[2 * span["from"] : 2 * span["to"]].decode("utf-16-le")


def edited(text, edits):
    for edit in sorted(edits, key=lambda edit: edit["from"], reverse=True):
        before = {"from": 0, "to": edit["from"]}
        after = {"from": edit["to"], "to": units(text)}
        text = cut(text, before) + edit["insert"] + cut(text, after)
    return text


def test_offsets_convert_both_ways():
    text = "🐍a🐍🐍é\n𝑥"
    wire = Wire(text)
    expected = [units(text[:offset]) for offset in range(len(text) + 1)]
    assert [wire.units(offset) for offset in range(len(text) + 1)] == expected
    assert [wire.offset(each) for each in expected] == list(range(len(text) + 1))


def test_a_problem_and_its_fix_stand_at_their_place(ask):
    text = program("let total be number tel;", "totl := 1")
    problem = next(each for each in ask("review", text)["problems"] if each["severity"] == "error")
    assert (problem["code"], cut(text, problem)) == ("identifier-not-declared", "totl")
    assert edited(text, problem["fixes"][0]["edits"]) == text.replace("totl", "total")


def test_only_the_review_runs_the_program(ask):
    lines = ["let i, x be number tel;", "i := 0;", "x := 0;", "while i < 50 do i := i + 1; x := x + i od;"]
    text = program(*lines, "x := 1 / (x - 1275)")
    assert ask("check", text)["problems"] == []
    review = ask("review", text)
    assert [each["code"] for each in review["problems"]] == ["division-by-zero"]
    assert review["values"][0] == {"at": units(text[: text.index("\n  x := 0")]), "label": "i = 0"}


def test_colours_are_those_that_need_the_checker(ask):
    text = program("set size as integer tes;", "let n be size tel;", "n := abs(1);", "assert n > 0")
    found = {cut(text, each): each["type"] for each in ask("check", text)["colours"]}
    assert found == {"size": "type", "integer": "type", "abs": "function", "assert": "keyword"}


def test_concrete_items_match_the_source(ask):
    text = program("let x be number tel;", "x := -x")
    concrete = ask("concrete", text)
    last = concrete["items"][-1]
    assert (cut(text, last["source"]), cut(concrete["text"], last["concrete"])) == ("x := -x", "x := (0 - x)")


@pytest.mark.parametrize("question", ["concrete", "format"])
def test_a_syntax_error_is_a_refusal(ask, question):
    assert ask(question, program("skip;", "x := := 1")) == {"refusal": "line 3 has a syntax error"}


def test_keys_that_waited_are_indented_together(ask):
    wanted = program(
        "while true do", "  first := 1;", "  if true then", "    skip", "  else", "    odd := 1", "  fi", "od"
    )
    typed = re.sub(r"(?m)^ +", "", wanted)
    keys = [{"key": key, "offset": units(typed[: place + 1]), "columns": 0} for place, key in enumerate(typed)]
    assert edited(typed, ask("indent", typed, keys=keys)) == wanted


@pytest.mark.parametrize(("columns", "margin"), [(0, 2), (1, 2), (2, 2), (4, 4)])
def test_a_new_line_gets_the_deeper_of_its_own_margin_and_the_typed_one(ask, columns, margin):
    opening = "begin-program\n"
    typed = opening + " " * columns + "skip"
    edits = ask("indent", typed, keys=[{"key": "\n", "offset": len(opening), "columns": columns}])
    assert edited(typed, edits) == opening + " " * margin + "skip"


def test_completion_offers_only_what_fits_the_word(ask):
    text = "begin-program # 🐍\n let total, sub-total, other be number tel;\n tot"
    found = ask("complete", text, offset=units(text))
    assert (cut(text, found), [each["label"] for each in found["proposals"]]) == ("tot", ["total", "sub-total"])


def test_hover_is_about_the_phrase_at_the_offset(ask):
    text = program("let x be number tel;", "x := 1")
    assert cut(text, ask("hover", text, offset=units(text[: text.index("x :=")]))) == "x"


def test_a_stopped_run_has_reported_a_moment_that_a_new_worker_finds_again(ask):
    text = program("let n be number tel;", "n := 0;", "while true do n := n + 1 od")
    reports = []

    def stop(so_far):
        reports.append(json.loads(so_far))
        if reports[-1]["step"] > 1_000:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        connect(stop)("run", json.dumps({"text": text, "call": "", "endless": False}))
    last = reports[-1]
    assert values(last) == [{"n": str((last["step"] - 1) // 2)}]
    assert ask("moment", text, call="", step=last["step"]) == last


def values(moment):
    return [{each["name"]: each["value"] for each in frame["variables"]} for frame in moment["frames"]]


def test_a_run_ends_with_its_error(ask):
    end = ask("run", program("let x be number tel;", "x := 0;", "x := 1 / x"), call="", endless=False)
    assert (end["error"]["code"], end["next"]) == ("division-by-zero", None)
    assert values(end) == [{"x": "0"}]


INVERTING = ["fun inverse (n as number) 1 / n endfun;", "fun outer (m as number) inverse(m) endfun;"]


def test_the_variables_of_a_failing_call_come_before_those_of_the_main_program(ask):
    handled = ["x := 1 / x;", "if-error 'division-by-zero' then skip fi;"]
    failing = ["x := outer(x);", "if-error 'overflow' then skip fi"]
    end = ask("run", program(*INVERTING, "let x be number tel;", "x := 0;", *handled, *failing), call="", endless=False)
    assert [frame["routine"] for frame in end["frames"]] == ["inverse", None]
    assert values(end) == [{"n": "0"}, {"x": "0"}]


DOUBLING = program("let x be number tel;", "x := 3;", "x := (x + x) * 2;", "while x < 20 do x := x + 5 od;", "skip")


def explain(ask, text, marked, at=None):
    """`marked` is a stretch of the text with a `|` for the cursor, or two around the selection."""
    before, *selected, _ = marked.split("|")
    start = units(text[: text.index(marked.replace("|", ""))] + before)
    return ask("explain", text, start=start, end=start + units("".join(selected)), depth=1, at=at)


@pytest.mark.parametrize(
    ("marked", "phrase"),
    [
        ("|x + x|", "x + x"),
        ("|x := (x + x) * 2;\n|", "x := (x + x) * 2"),
        ("|x := 3", "x := 3"),
        ("x := 3|;", "x := 3"),
        ("x := 3;|", "x := 3"),
        ("x + x)| * 2", "x + x"),
        ("od|;", "while x < 20 do x := x + 5 od"),
    ],
)
def test_explain_takes_the_selection_or_the_phrase_that_ends_at_the_cursor(ask, marked, phrase):
    assert cut(DOUBLING, explain(ask, DOUBLING, marked)) == phrase


@pytest.mark.parametrize(("at", "value"), [(None, 6), ({"call": "", "step": 2}, 24)])
def test_explain_starts_from_the_state_at_the_slider_or_else_at_the_first_visit(ask, at, value):
    assert explain(ask, DOUBLING, "|x + x|", at)["tree"]["outcome"] == f"({value}, ('number'))"


def test_after_a_failure_a_phrase_of_the_failing_call_is_derived_in_its_state(ask):
    text = program(*INVERTING, "let x be number tel;", "x := 1;", "x := outer(x) - 1;", "x := outer(x)")
    end = ask("run", text, call="", endless=False)
    assert explain(ask, text, "|1 / n|", {"call": "", "step": end["step"]})["tree"]["failed"]


def test_each_subject_is_proved_by_its_index(ask):
    text = program(*INVERTING, "fun same (n as number) n endfun")
    subjects = ask("subjects", text)["subjects"]
    assert [cut(text, each) for each in subjects] == ["inverse", "outer", "same"]
    proofs = [ask("prove", text, index=index) for index in range(3)]
    assert [proof["answer"] for proof in proofs] == ["fails", "fails", "proved"]
    assert cut(text, proofs[1]["problems"][0]) == "n"


def test_the_failing_call_of_a_proof_fails_so_when_it_is_run(ask):
    text = program(*INVERTING)
    end = ask("run", text, **ask("prove", text, index=1)["failure"])
    assert end["error"]["code"] == "division-by-zero"
    assert values(end) == [{"n": "0"}]


def test_a_call_that_never_ends_is_run_only_for_a_while(ask):
    text = program("proc wait (val n as number) while n = 0 do skip od end proc")
    last = ask("run", text, **ask("prove", text, index=0)["failure"])
    assert last["next"]
    assert values(last) == [{"n": "0"}]


def test_only_the_subject_that_has_the_loop_offers_to_write_its_proof_in(ask):
    counting = "proc drain (ref n as integer) while n > 0 do n := n - 1 od end proc;"
    text = program(counting, "let x be integer tel;", "x := 3;", "call drain (ref x)")
    assert [ask("prove", text, index=index)["canAnnotate"] for index in range(2)] == [True, False]
    assert "decreases" in edited(text, ask("annotate", text, index=0)["edits"])


def test_a_kept_proof_is_shown_at_its_new_place(ask):
    ask("prove", program(*INVERTING), index=0)
    moved = program("# a new line", *INVERTING)
    assert cut(moved, ask("prove", moved, index=0)["problems"][0]) == "n"


def test_the_page_asks_only_what_the_bridge_answers(ask):
    protocol = (Path(__file__).parent.parent / "src/python/protocol.ts").read_text(encoding="utf-8")
    questions = re.findall(r"(?m)^  (\w+): \[\s*\{ text: string(.*?) \}", protocol)
    samples = {"number": 0, "string": "", "boolean": False, "SliderPosition": None, "Key[]": []}
    assert len(questions) > 5
    for question, more in questions:
        ask(
            question,
            program("assert true"),
            **{name: samples[kind] for name, kind in re.findall(r"; (\w+): ([\w\[\]]+)", more)},
        )
