import pytest

from lingua_core.debugger.live import live_values, record
from lingua_core.syntax.document import parse
from support import program


def labels(items, steps=10_000):
    parsed = parse(program(items))
    found = live_values(parsed, steps)
    assert all(each.offset == parsed.lines.line_end(parsed.lines.line_of(each.offset)) for each in found)
    return {parsed.lines.line_of(each.offset) + 1: each.label for each in found}


def test_one_value_or_the_first_few_and_the_last():
    items = """let i, j be number tel;
    i := 0; j := 1;  # both
    while i < 10 do
      i := i +
        1;
      if i > 8 then j := i else skip fi
    od;
    if false then j := 0 else skip fi"""
    assert labels(items) == {3: "i = 0; j = 1", 6: "i = 1, 2, 3, … 10 (10 times)", 7: "j = 9, 10 (2 times)"}


def test_a_part_shows_what_was_stored_in_it():
    items = """let xs be array-of number ee tel; let r be record-of a as array-of number ee ee tel; let i be number tel;
    xs := array [2, 5]; r := record a <= xs ee;
    xs.[xs.[1] - 1] := 7;
    r.(a).[2] := 5; i := 1;
    while i <= 2 do xs.[i] := 0; i := i + 1 od"""
    assert labels(items) == {
        3: "xs = array [2, 5]; r = record a <= array [2, 5] ee",
        4: "xs.[1] = 7",
        5: "r.(a).[2] = 5; i = 1",
        6: "xs.[i] = 0, 0 (2 times); i = 2, 3 (2 times)",
    }


def test_a_run_that_fails_or_is_cut_short_shows_what_it_stored():
    failing = "let x be number with value < 5 tel;\nx := 1;\nx := 7"
    assert labels(failing) == {3: "x = 1"}
    assert record(parse(program(failing)).root, 100).error.code == "yoke-not-satisfied"
    assert labels("let x be number tel;\nwhile true do x := 1 od", 102) == {3: "x = 1, 1, 1, … 1 (50 times so far)"}
    assert labels("let x be number tel; x := ") == {}


def test_labels_are_short_and_printable():
    items = "let w be word tel;\nw := '\x1b';\nwhile length(w) < 5000 do w := 'abcdefghijklmnopqrstuvwxyz' glue w od"
    found = labels(items)
    assert found[3] == r"w = '\x1b'" and len(found[4]) < 100 and found[4].endswith("(193 times)")


def test_a_poll_cancels():
    def poll():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        live_values(parse(program("skip")), 100, poll)
