import contextlib
import gc
import random

import pytest

from lingua_core.checker.analysis import Source, analyse
from lingua_core.checker.report.reporting import diagnose
from lingua_core.ide.code_lenses import reference_lenses
from lingua_core.settings import Settings
from lingua_core.syntax.tree.base import Node
from support import CORRECT_EXAMPLES, program, words
from support.generator import generate

SETTINGS = Settings(trial_steps=300, strict=True)


def everything(analysis):
    tree = [(node.kind, node.start, node.end) for node in analysis.root.walk()]
    counts = sorted(reference_lenses(analysis))
    return tree, analysis.lines.starts, diagnose(analysis, SETTINGS), counts


def random_edit(text, chooser):
    start = chooser.randrange(len(text) + 1)
    roll = chooser.random()
    if roll < 0.3:  # a whole line, moved or dropped
        line = chooser.choice(text.splitlines(keepends=True) or [""])
        start = text.find(chooser.choice(text.splitlines(keepends=True) or [""]))
        return (start, start, line) if roll < 0.2 else (text.find(line), text.find(line) + len(line), "")
    if roll < 0.5 and (digit := text.find(chooser.choice("0123459"), start)) >= 0:
        return digit, digit + 1, chooser.choice("0123459")
    new = chooser.choice(["", "", " ", "\n", "\r", "\r\n", "#", "'", "😀", f" {chooser.choice(words(text) or 'x')} "])
    return start, min(len(text), start + chooser.choice([0, 0, 1, 5, 40])), new


@pytest.mark.parametrize("seed", range(25))
def test_after_any_edits_the_result_is_that_of_a_fresh_analysis(seed):
    chooser = random.Random(seed)
    text = (
        generate(seed, 0, specifications=True)
        if seed % 3
        else chooser.choice(CORRECT_EXAMPLES).read_text(encoding="utf-8")
    )
    source = Source(text)
    undo = []
    for _ in range(25):
        undoing = undo and chooser.random() < 0.45
        start, end, new = undo.pop() if undoing else random_edit(text, chooser)
        if not undoing:
            undo.append((start, start + len(new), text[start:end]))
        text = text[:start] + new + text[end:]
        source.document.replace(text) if chooser.random() < 0.2 else source.document.edit(start, end, new)
        if chooser.random() < 0.8:
            assert everything(source.analyse()) == everything(analyse(text))


LINES = [
    "let {0} be {1} tel;",
    "let {0} be number tel;",
    "set {0} as {1} tes;",
    "set {0} as number with value > 1 tes;",
    "set {0} as number with value > {1} tes;",
    "fun {0} (n as {1}) 1 / n endfun;",
    "fun {0} (n as number) 1 / {1}(n) endfun;",
    "fun {0} (n as number) 2 endfun;",
    "proc {0} (ref n as number) call {1} (ref n) end proc;",
    "fun {0} (n as number) pre {1}(n) > 0; post result = {1}(n); n endfun;",
    "fun {0} (n as number) pre n > 0; n endfun;",
    "fun {0} () let z be number tel; z := 0 return {1}(z) as number end fun;",
    "set {0} as list-of {1} ee tes;",
    "if true then",
    "skip else skip fi;",
]


class Abandoned(Exception):
    pass


@pytest.mark.parametrize("seed", range(30))
def test_kept_units_follow_what_names_mean_even_past_abandoned_checks(seed):
    chooser = random.Random(seed)
    lines = ["begin-program\n", "skip end-program\n"]
    source = Source("".join(lines))

    def poll():
        if chooser.random() < 0.04:
            raise Abandoned

    for _ in range(40):
        place = chooser.randrange(1, len(lines))
        start = len("".join(lines[:place]))
        if place < len(lines) - 1 and chooser.random() < len(lines) / 14:
            source.document.edit(start, start + len(lines.pop(place)), "")
        else:
            names = chooser.choices(["a", "b", "c", "integer", "abs", "old"], k=2)
            lines.insert(place, chooser.choice(LINES).format(*names) + "\n")
            source.document.edit(start, start, lines[place])
        with contextlib.suppress(Abandoned):
            assert everything(source.analyse(poll)) == everything(analyse("".join(lines)))


UNITS = program(
    "set t as number tes;\nfun f (n as t) n endfun;\nfun g (n as number) f(n) endfun;\nfun h () 1 endfun;\nskip"
)


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        ("n endfun", "(n) endfun", ["t", "g", "h"]),
        ("n endfun", "'a' endfun", ["t", "h"]),
        ("number tes", "word tes", ["h"]),
        ("number tes", "real tes", ["f", "g", "h"]),
        ("number tes", "integer tes", ["h"]),
    ],
)
def test_an_edit_is_checked_only_as_far_as_it_reaches(old, new, kept):
    source = Source(UNITS)
    before = [unit.notes for unit in source.analyse().units]
    source.document.replace(UNITS.replace(old, new, 1))
    assert [name for unit in source.analyse().units if unit.notes in before for name in unit.symbols] == kept


def test_mending_a_type_brings_back_the_checks_of_its_users():
    source = Source(UNITS)
    before = [unit.notes for unit in source.analyse().units]
    for text in (UNITS.replace("number tes", "numbr tes"), UNITS):
        source.document.replace(text)
        analysis = source.analyse()
    assert [name for unit in analysis.units if unit.notes in before for name in unit.symbols] == ["f", "g", "h"]


def test_an_edit_and_a_trial_run_leave_no_cycle_that_holds_the_old_tree():
    source = Source(CORRECT_EXAMPLES[0].read_text(encoding="utf-8"))
    diagnose(source.analyse(), Settings())
    gc.collect()
    source.document.edit(0, 0, " ")
    diagnose(source.analyse(), Settings())
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        gc.collect()
        assert [each for each in gc.garbage if isinstance(each, Node)] == []
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
