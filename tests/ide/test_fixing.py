import random

import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.ide.fixing import count_fixable, fix_text
from lingua_core.settings import Settings
from support import CORRECT_EXAMPLES, comments, diagnostics, errors, outcome, program
from support.generator import generate
from support.slips import slip

TWICE = "fun twice (n as number) 2 * n endfun;\n"


def test_fixes_are_applied_until_none_is_left():
    text = program(
        TWICE + "let x be int tel;\nlet w be str tel;\n"
        "x := twice(twice(1) + 1);  # six\n"
        "if x > 5 then w := 'big' + '!' fi;\n"
        "let n be number tel;\n"
        "n := twice(len(w))"
    )
    fixed = fix_text(text, Settings())
    error, state = outcome(fixed.text)
    assert (error, state["x"], state["w"], state["n"]) == (None, "6", "'big!'", "8")
    assert errors(fixed.text) == []
    assert comments(fixed.text) == ["# six"]
    assert fixed.count == 9


@pytest.mark.parametrize(
    "items",
    [
        "let total be number tel; totl := 1",
        "x := 1",
        "let price be number tel; price := '250'",
        "let w be word tel; w := '1' + '2'",
        "let x, spare be number tel; x := 1; if false then x := 2 else skip fi",
        "let x be number tel; x := 1; while x < 3 do x := x + 1",
        "let x be int tel  # lingua: ignore[identifier-not-declared]",
    ],
)
def test_nothing_is_guessed_or_deleted(items):
    text = program(items)
    assert fix_text(text, Settings()).text == text
    assert count_fixable(analyse(text), diagnostics(text)) == 0


def test_the_count_is_of_the_problems_that_go():
    text = program(TWICE + "let x be float tel; let y be number tel;\ny := twice(1) + twice(2);\ny := nowhere")
    assert count_fixable(analyse(text), diagnostics(text)) == 3
    assert [found.code for found in errors(fix_text(text, Settings()).text)] == ["identifier-not-declared"]


def test_a_syntax_error_with_a_certain_fix_hides_no_other_from_the_count():
    text = program(TWICE + "let xs be list-of word ee tel; let y be number tel;\nxs := [];\ny := twice(1)")
    assert count_fixable(analyse(text), diagnostics(text)) == fix_text(text, Settings()).count == 2


def test_line_ends_are_kept():
    text = program(TWICE + "let x be number tel;\nx := twice(1)").replace("\n", "\r\n")
    fixed = fix_text(text, Settings()).text
    assert fixed.count("\n") == fixed.count("\r\n") == text.count("\n") + 2


@pytest.mark.parametrize("seed", range(60))
def test_fixing_comes_to_rest_and_keeps_the_comments(seed):
    chooser = random.Random(seed)
    text = generate(seed, 0.03) if seed % 2 else chooser.choice(CORRECT_EXAMPLES).read_text(encoding="utf-8")
    text = slip(text, chooser)[0]
    fixed = fix_text(text, Settings()).text
    assert fix_text(fixed, Settings()).text == fixed
    assert comments(fixed) == comments(text)
    assert len(analyse(fixed).parsed.errors) <= len(analyse(text).parsed.errors)
