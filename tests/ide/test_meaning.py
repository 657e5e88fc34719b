"""No edit that the editor offers changes a clean run. LINGUA_SEEDS=2000 makes the search longer."""

import os
import random
import re

import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.rename import CannotRename, rename
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.shapes import attribute_of
from support import diagnostics, outcome, program
from support.generator import generate

SEEDS = int(os.environ.get("LINGUA_SEEDS", "60"))
TRICKY_NAMES = ["integer", "string", "real", "assert", "length", "abs", "mod", "whole", "text", "old", "result", "pre"]


def clean_programs():
    for seed in range(SEEDS):
        text = generate(seed, specifications=True)
        error, state = outcome(text)
        if error is None:
            yield text, state, random.Random(seed)


def test_no_quick_fix_changes_a_clean_run():
    tried = 0
    for text, state, _ in clean_programs():
        analysis = analyse(text)
        for diagnostic in diagnostics(text, trial_steps=0):
            for fix in quick_fixes(analysis, diagnostic):
                error, after = outcome(apply_edits(text, fix.edits))
                gone = {name for name in state.keys() - after.keys() if fix.title.endswith(f"`{name}`")}
                kept = {name: value for name, value in state.items() if name not in gone and name in after}
                assert (error, {name: after[name] for name in kept}) == (None, kept), (fix, text)
                assert all(state[name] == "Ω" for name in state.keys() - after.keys()), (fix, text)
                tried += 1
    assert tried > SEEDS


def test_no_rename_changes_a_clean_run():
    tried = 0
    for text, state, chooser in clean_programs():
        analysis = analyse(text)
        names = [token for token in analysis.parsed.tokens if token.kind == "NAME"]
        attributes = [name for node in analysis.root.walk() if (name := attribute_of(node))] or names
        for group in (names, names, attributes):
            name = chooser.choice(group)
            new = chooser.choice(["fresh", chooser.choice(group).text, chooser.choice(TRICKY_NAMES)])
            try:
                renamed = apply_edits(text, rename(analysis, name.start, new))
            except CannotRename:
                continue
            error, after = outcome(renamed)
            either = re.compile(rf"\b({name.text}|{new})\b")
            assert error is None, (name.start, new, text)
            assert either.sub("?", repr(after)) == either.sub("?", repr(state)), (name.start, new, text)
            tried += 1
    assert tried > SEEDS / 2


def test_mending_arguments_gives_back_the_run():
    """Each argument `x` of a function becomes an expression of the same value, which the fix must take out again."""
    tried = 0
    for text, state, _ in clean_programs():
        calls = [node for node in parse(text).root.walk() if isinstance(node, FunctionCall)]
        names = [name for call in calls if call.callee.text not in BUILT_INS for name in call.arguments.values]
        names = [name for name in names if name.kind == "NAME"]  # in a condition, it may be an expression already
        broken = apply_edits(text, [Edit(name.start, name.end, f"top(list [{name.text}])") for name in names])
        analysis = analyse(broken)
        fixes = quick_fixes(analysis, analysis.parsed.errors[0]) if analysis.parsed.errors else []
        mended = apply_edits(broken, fixes[-1].edits) if fixes else broken
        if fixes and not parse(mended).errors:
            error, after = outcome(mended)
            assert (error, {name: after[name] for name in state}) == (None, state), broken
            tried += 1
    assert tried


@pytest.mark.parametrize(
    ("code", "items", "titles"),
    [
        ("unreachable", "let x be word tel; x := ''; if-error 'empty-list' then x := 'a' fi", []),
        (
            "unused",
            "let x be word tel; let y be word with value <> x tel; if-error 'uninitialized-variable' then skip fi",
            ["Rename"],
        ),
        ("unknown-error-name", "let x be number tel; x := 1; if-error 'overflov' then x := 2 fi", ["Change"]),
        (
            "unknown-error-name",
            "let x be number tel; x := 1 / 0; if-error 'division-by-zer' then x := 2 fi;"
            " if-error 'division-by-zero' then x := 3 fi",
            [],
        ),
        ("yoke-dropped", "set p as number with value > 0 tes; let x be list-of p ee tel; x := list [0]", []),
        ("identifier-not-declared", "x := 1; if-error 'identifier-not-declared' then skip fi", ["Declare"]),
        (
            "identifier-not-declared",
            "let y be number tel; x := 1; if-error 'identifier-not-declared' then y := 1 fi",
            [],
        ),
        ("identifier-not-declared", "fun f () post zz > 0; skip return 1 as number end fun", []),
        ("misplaced-declaration", "let x be number tel; x := 1; let y be number with value > x tel", []),
        ("misplaced-declaration", "let x be word tel; while false do let x be number tel od", []),
    ],
)
def test_a_fix_that_could_change_the_meaning_is_withheld(code, items, titles):
    text = program(items)
    diagnostic = next(found for found in diagnostics(text) if found.code == code)
    assert [fix.title.split()[0] for fix in quick_fixes(analyse(text), diagnostic)] == titles
