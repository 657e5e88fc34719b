import random
from collections import Counter

import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.refactorings import rewrite_phrase
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.rewriting import rewrite
from support import CORRECT_EXAMPLES, at_cursor, comments, diagnostics, outcome, program, unwrapped, words
from support.generator import generate
from support.slips import slip

F = "fun f (n as number) n endfun;\n"
POSITIVE = "set positive as number with value > 0 tes;\n"

# The code, the program, the title of the fix, and the result.
FIXES = [
    ("missing-else", "if true then\n  skip\nfi", "Add", "if true then\n  skip\nelse\n  skip\nfi"),
    ("missing-else", "if 'overflow' then skip fi", "Write", "if-error 'overflow' then skip fi"),
    ("identifier-not-declared", "xs := list ['a']", "Declare", "let xs be list-type word ee tel;\nxs := list ['a']"),
    (
        "identifier-not-declared",
        "let a be word tel;  # mine\na := a glue b",
        "Declare",
        "let a be word tel;  # mine\nlet b be word tel;\na := a glue b",
    ),
    ("identifier-not-declared", "let total be word tel; totl := ''", "Change", "let total be word tel; total := ''"),
    (
        "identifier-not-declared",
        "let a, b be number tel; a := 2 * a-b",
        "Write",
        "let a, b be number tel; a := 2 * (a - b)",
    ),
    (
        "misplaced-declaration",
        "let x be number tel;\nx := 1;\nlet y be word tel;\ny := ''",
        "Move",
        "let x be number tel;\nlet y be word tel;\nx := 1;\ny := ''",
    ),
    (
        "misplaced-declaration",
        "while false do let y be word tel od",
        "Move",
        "let y be word tel;\nwhile false do skip od",
    ),
    (
        "argument-not-identifier",
        F + "let x be number tel;\nx := f(1 + 2)",
        "Put",
        F + "let x be number tel;\nlet n2 be number tel;\nn2 := 1 + 2;\nx := f(n2)",
    ),
    (
        "argument-not-identifier",
        F + "while f(1) > 1 do skip od",
        "Put",
        F + "let n2 be number tel;\nn2 := 1;\nwhile f(n2) > 1 do skip; n2 := 1 od",
    ),
    (
        "argument-not-identifier",
        F + "fun g (k as number) f(k - 1) endfun",
        "Put",
        F + "fun g (k as number) let n2 be number tel; n2 := k - 1 return f(n2) as number endfun",
    ),
    (
        "yoke-dropped",
        POSITIVE + "let x be list-of positive ee tel",
        "Write",
        POSITIVE + "let x be list-of number with value > 0 ee tel",
    ),
    (
        "yoke-dropped",
        POSITIVE + "let x be positive with value < 9 tel",
        "Write",
        POSITIVE + "let x be number with value > 0 and value < 9 tel",
    ),
    (
        "yoke-dropped",
        POSITIVE + "let x be positive with value > 9 implies value > 99 tel",
        "Write",
        POSITIVE + "let x be set-type number with value > 0 ee with value > 9 implies value > 99 tel",
    ),
    ("unused", "let a, b be word tel;\nb := ''", "Remove", "let b be word tel;\nb := ''"),
    ("unused", F + "assert true", "Remove", "assert true"),
    ("unused", "proc _p (val n as word) skip end proc", "Rename", "proc _p (val _n as word) skip end proc"),
    ("reserved-word", "let sum be word tel; sum := ''", "Rename", "let my-sum be word tel; my-sum := ''"),
]


@pytest.mark.parametrize(("code", "before", "title", "after"), FIXES)
def test_fixes(code, before, title, after):
    text = program(before)
    diagnostic = next(found for found in diagnostics(text) if found.code == code)
    (fix,) = [fix for fix in quick_fixes(analyse(text), diagnostic) if fix.title.startswith(title)]
    assert unwrapped(apply_edits(text, fix.edits)) == after


def test_a_long_yoke_is_written_out_in_short_lines():
    attributes = ", ".join(f"part{number} as number with value >= {number}" for number in range(8))
    text = program(f"set item as record-of {attributes} ee tes;\nlet xs be list-of item ee tel")
    (dropped,) = [found for found in diagnostics(text) if found.code == "yoke-dropped"]
    (fix,) = quick_fixes(analyse(text), dropped, width=80)
    mended = apply_edits(text, fix.edits)
    assert max(len(line) for line in mended.splitlines()[2:]) <= 80
    assert "yoke-dropped" not in [found.code for found in diagnostics(mended)]


@pytest.mark.parametrize("seed", range(150))
def test_each_fix_removes_its_diagnostic_and_adds_no_syntax_error(seed):
    chooser = random.Random(seed)
    text = (
        generate(seed, 0.03, specifications=True)
        if seed % 2
        else chooser.choice(CORRECT_EXAMPLES).read_text(encoding="utf-8")
    )
    text = slip(text, chooser)[0] if seed % 4 != 1 else text
    analysis = analyse(text)
    found = diagnostics(text, trial_steps=0)
    for diagnostic in found:
        for fix in quick_fixes(analysis, diagnostic):
            mended = apply_edits(text, fix.edits)
            left = Counter(each[:2] for each in diagnostics(mended, trial_steps=0))
            assert left[diagnostic[:2]] < Counter(each[:2] for each in found)[diagnostic[:2]], fix
            assert len(parse(mended).errors) <= len(analysis.parsed.errors) - (diagnostic in analysis.parsed.errors), (
                fix
            )


@pytest.mark.parametrize(
    ("concrete", "before", "after"),
    [
        (True, "x := 1 + ‸array [1, 2].[1]", "x := 1 + add-to-arr array 1 ee new 2 ee.[1]"),
        (True, "x := a ‸+ 2 * 3; y := 1 + 1", "x := (a + (2 * 3)); y := 1 + 1"),
        (True, "‸let a, b be real tel", "let a be number tel;\nlet b be number tel"),
        (True, "x := ‸list [1, # one\n2]", "x := # one\n  push 1 on list 2 ee ee"),
        (True, "x := a-‸(b)", "x := a- b"),
        (True, "x := ‸(a + b)", "x := (a + b)"),
        (False, "x := ‸add-to-arr array 1 ee new 2 ee", "x := array [1, 2]"),
        (False, "x := 2 * ‸(a + (b * c))", "x := 2 * (a + b * c)"),
        (False, "x := ‸rec arr r at (0 - i) ee at p ee", "x := r.[-i].(p)"),
        (False, "let x be ‸replace-transfer-in number by (value > 0) ee tel", "let x be number with value > 0 tel"),
        (True, "‸a.[i].(p) := 1", "a := change-arr a at i by change-rec arr a at i ee at p by 1 ee ee"),
        (False, "‸a := change-arr a at i by 1 ee", "a.[i] := 1"),
        (True, "let n be ‸integer tel", "let n be replace-transfer-in number by whole(value) ee tel"),
        (False, "let n be ‸replace-transfer-in number by whole(value) ee tel", "let n be integer tel"),
        (True, "assert mod(a ‸+ 1, 2) = 0", "assert mod((a + 1), 2) = 0"),
        (False, "‸call p (ref empty-ap val a)", "call p (val a)"),
    ],
)
def test_expanding_and_folding_a_phrase(concrete, before, after):
    analysis, offset = at_cursor(before)
    edits = rewrite_phrase(analysis, offset, offset, concrete=concrete, width=100)
    assert unwrapped(apply_edits(analysis.parsed.text, edits)) == after


def concrete_form(text):
    return words(rewrite(parse(text)))


@pytest.mark.parametrize("seed", range(40))
def test_rewriting_a_phrase_keeps_the_meaning_and_the_comments(seed):
    text = generate(seed, specifications=True)
    chooser = random.Random(seed)
    expected = outcome(text), comments(text), concrete_form(text)
    for _ in range(12):
        start = chooser.randrange(len(text))
        end = start + chooser.choice([0, 0, 6])
        text = apply_edits(text, rewrite_phrase(analyse(text), start, end, concrete=chooser.random() < 0.6, width=80))
        assert (outcome(text), comments(text), concrete_form(text)) == expected
