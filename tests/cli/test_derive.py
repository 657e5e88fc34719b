import json
import os
import re
import shlex
import shutil
import subprocess

import pytest

from support import ROOT, program
from support.commands import lingua

AFTER = ("--after", "let x be number with value > 0 tel; let y be number tel; y := 1")
LOOP = program("let i be number tel;\ni := 0;\nwhile i < 3\n  invariant i < 9\ndo\n  i := i + 1\nod")


def derived(*arguments, **options):
    done = lingua("derive", "--format", "json", *arguments, **options)
    return done.returncode, json.loads(done.out)


def test_the_json_has_the_evaluated_nodes_and_the_line_that_decided():
    status, root = derived("x := (y + 2) / (y - 1)", *AFTER)
    (division,) = root["parts"]
    assert (status, root["function"], root["phrase"]) == (1, "Sin", "x := ((y + 2) / (y - 1))")
    assert (division["error"], division["reason"]) == ("division-by-zero", "dat-2 = 0 ➜ 'division-by-zero'")
    assert [(part["function"], part["result"], part["error"]) for part in division["parts"]] == [
        ("Sde", "3", None),
        ("Sde", "0", None),
    ]


@pytest.mark.parametrize(
    ("arguments", "function", "result"),
    [
        (["-2*3"], "Sde", "-6"),
        (["y", *AFTER], "Sde", "1"),
        (["integer"], "Ste", "(('number'), Stre.[whole(value)])"),
        (["set t as word tes"], "Std", "sta[t/(('word'), TT)]"),
        (["12", "--on", "'a'"], "Stre", "12"),
        (["record.p + y < 3", "--on", "record p <= y ee", *AFTER], "Stre", "true"),
    ],
)
def test_each_sort_of_phrase(arguments, function, result):
    status, root = derived(*arguments)
    assert (status, root["function"], root["result"]) == (0, function, result)


def test_an_item_of_a_file_at_a_visit():
    assert derived("--file", "-", "--line", 7, "--visit", 3, stdin=LOOP)[1]["parts"][0]["result"] == "3"
    assert derived("--file", "-", "--line", 5, stdin=LOOP)[1]["phrase"] == "invariant (i < 9)"
    done = lingua("derive", "--file", "-", "--line", 7, "--visit", 4, stdin=LOOP)
    assert done.returncode == 2 and "gets here only 3 times" in done.err


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "give a phrase"),
        (["1", "--line", 2], 2, "go with --file"),
        (["--file", "-", "--line", 99], 2, "no declaration or instruction stands on line 99"),
        (["1 +"], 1, "<phrase>:1:"),
        ([""], 1, "write a phrase"),
        (["1", "--after", "let x tel"], 1, "--after:1:"),
        (["1", "--after", "x := 1"], 1, "`x` is not declared"),
        (["skip", "--on", "1"], 1, "`--on` gives the subject of a transfer"),
        (["1", "--after", "while true do skip od", "--max-steps", 50], 3, "more than 50 steps"),
        (["value > 1"], 0, "give its subject"),
    ],
)
def test_bad_input_is_named(arguments, status, message):
    done = lingua("derive", *arguments, stdin=LOOP)
    assert done.returncode == status and message in done.err


def test_eval_takes_a_state_and_a_subject():
    assert lingua("eval", "value + y", "--on", "y + 1", *AFTER).out.splitlines()[0] == "3"
    done = lingua("eval", "f(1 - 1)", "--after", "fun f (k as number) 1 / k endfun")
    assert done.returncode == 1 and "--after:1:25" in done.err


@pytest.mark.parametrize(
    ("name", "text"), [(":=", "'no-coherence'"), ("all-list", "§3.5"), ("Composite", "(dat, bod)")]
)
def test_explain_takes_a_keyword_an_operator_and_a_domain(name, text):
    assert text in lingua("explain", name).out


@pytest.mark.skipif(not shutil.which("pdflatex") and not os.environ.get("LINGUA_ALL_TESTS"), reason="needs pdflatex")
def test_the_latex_compiles_whatever_the_program_says(tmp_path):
    after = "fun zażółć_1 (k as word) post result <> ''; k glue 'ą 你' endfun; let w be word tel"
    phrase = r"w := '\end{document} $&#^_~%<>|!`'; while length(w) <= 30 do w := zażółć_1(w) od; assert 1 / 0 > 1; skip"
    (tmp_path / "slide.tex").write_text(
        lingua("derive", phrase, "--after", after, "--depth", 2, "--format", "latex").out, "ascii"
    )
    command = ["pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", "slide.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Missing character" not in (tmp_path / "slide.log").read_text("latin-1")


def test_the_manual_shows_a_real_derivation():
    page = (ROOT / "docs" / "debugging.md").read_text(encoding="utf-8")
    ((command, shown),) = re.findall(r"^\$ lingua (derive .*)\n((?:(?!```).*\n)*)", page, re.MULTILINE)
    assert lingua(*shlex.split(command)).out == shown


def test_endless_recursion_is_cut():
    done = lingua("derive", "f(y)", "--after", f"fun f (k as number) 1 + f(k) endfun; {AFTER[1]}")
    assert done.returncode == 3 and "cut: calls are nested more than" in done.out
