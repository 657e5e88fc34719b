import re

import pytest

from lingua_core import ide
from lingua_core.checker.analysis import analyse
from support import at_cursor, marked, program, unwrapped


def check(finder, expected):
    """`expected` has the cursor, and brackets around what is to be found."""
    analysis, offset = at_cursor(re.sub("[⟦⟧]", "", expected))
    assert unwrapped(marked(analysis.parsed.text, finder(analysis, offset))) == expected.replace("‸", "")


@pytest.mark.parametrize(
    "text",
    [
        "let ⟦x⟧ be number tel; fun f (x as number) x endfun; ⟦x⟧ := 1; ⟦x‸⟧ := f(⟦x⟧) +",
        "set ⟦t⟧ as word tes; proc p (val a as ⟦‸t⟧) let b be list-of ⟦t⟧ ee tel end proc",
        "begin multiproc proc a () call ⟦b⟧ () end proc proc ⟦‸b⟧ () call a () end proc end multiproc; call ⟦b⟧ ()",
        "let r be record-type ⟦a⟧ as number with value > 0 ee with record.⟦a⟧ < 9 tel;"
        " let other be record-type a as word, b as word ee tel; r := record ⟦a⟧ <= 1 ee;"
        " r := add-atr c of-value r.(⟦‸a⟧) to r ee; r := change-rec r at ⟦a⟧ by 2 ee;"
        " other := record a <= '', b <= '' ee",
        "proc p (val i as integer with value <= length(⟦‸xs⟧) ref ⟦xs⟧ as array-of word ee) ⟦xs⟧.[i] := '' end proc",
        "let rs be array-of record-type ⟦a⟧ as word ee ee tel; rs := array [record ⟦a⟧ <= '' ee]; rs.[1].(⟦‸a⟧) := ''",
        "let ⟦‸length⟧ be number tel; ⟦length⟧ := length(text(⟦length⟧)); assert ⟦length⟧ > 0",
    ],
)
def test_references(text):
    check(ide.mentions_at, text)


def test_definitions():
    check(ide.definitions, "proc p (val ⟦n⟧ as number) n := ‸n end proc")
    check(ide.definitions, "let r be record-type ⟦a⟧ as word ee tel; r := record ‸a <= '' ee")
    check(ide.definitions, "let r be record-type a as word ee tel; r := record a <= '', ⟦b⟧ <= 1 ee; x := r.(‸b)")
    check(ide.type_definitions, "set ⟦t⟧ as word tes; let xs be list-of t ee tel; ‸xs := list ['']")
    check(ide.type_definitions, "let n be ⟦number⟧ tel; ‸n := 1")


def test_highlights_pair_keywords_and_tell_reads_from_writes():
    check(ide.highlights, "⟦if⟧ true ⟦then⟧ if true then skip else skip fi ⟦else⟧ skip ⟦‸fi⟧")
    check(ide.highlights, "⟦‸proc⟧ p () skip ⟦end⟧ ⟦proc⟧")
    found = ide.highlights(
        *at_cursor("proc p (ref r as number) skip end proc; let ‸x be number tel; x := x; call p (ref x)")
    )
    assert [mention.access for mention in found] == ["declares", "writes", "reads", "writes"]


CALLS = "fun a () 1 endfun;\nfun ‸b () a() + a() endfun;\nproc c () let x be number tel; x := b() end proc;\nx := b()"


def test_call_hierarchy():
    analysis, offset = at_cursor(CALLS)

    def named(calls):
        return {routine.name: len(spans) for routine, spans in calls}

    assert ide.call_item(analysis, offset).name == "b"
    assert named(ide.callers(analysis, offset)) == {"c": 1, "main program": 1}
    assert named(ide.callees(analysis, offset)) == {"a": 2}
    assert named(ide.callees(analysis, 0)) == {"b": 1}


def test_the_outline_of_a_broken_file():
    root = analyse(
        program("  set t as record-type a as word ee tes;\n  proc p (val n as t)\n    let x, y be;\n  let z be t tel")
    ).root
    assert [(entry.name, entry.kind, container) for entry, container in ide.flattened_outline(ide.outline(root))] == [
        ("t", "type", ""),
        ("a", "attribute", "t"),
        ("p", "procedure", ""),
        ("n", "parameter", "p"),
        ("x", "variable", "p"),
        ("y", "variable", "p"),
        ("z", "variable", ""),
    ]


def test_folds():
    text = program("# a\n# b\nif true then\n  skip\nelse\n  x := array [\n    1\n  ]\nfi")
    assert [tuple(fold) for fold in ide.folding_ranges(analyse(text).parsed)] == [
        *((0, 9, False), (1, 2, True), (3, 4, False), (5, 8, False), (6, 7, False))
    ]


def test_selections_widen_to_the_whole_text():
    analysis, offset = at_cursor("x := (a + ‸b) * 2")
    spans = [analysis.parsed.text[start:end] for start, end in ide.selection_ranges(analysis.parsed, offset)]
    assert spans[:5] == ["b", "a + b", "(a + b)", "(a + b) * 2", "x := (a + b) * 2"]
    assert spans[-1] == analysis.parsed.text
