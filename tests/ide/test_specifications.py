"""Contracts, a loop's heading and ranges, in each feature that reads names or keywords."""

import pytest

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import apply_edits
from support import program

TEXT = program("""\
fun least (xs as array-of integer ee)
  pre length(xs) < 50;
  post for-all k from 1 to length(xs) with result <= xs.[k] ee;
  let i, count be integer tel;
  i := 2;
  count := xs.[1];
  while i <= length(xs)
    invariant i >= 2
    decreases length(xs) - i
  do
    if xs.[i] < count then count := xs.[i] else skip fi;
    i := i + 1
  od
return count as integer end fun;
proc double (ref n as integer)
  post n > 0 implies n > old(n);
  n := 2 * n
end proc;
let k be integer tel;
let ys be array-of integer ee tel;
ys := array [4, 2];
k := least(ys);
k := count k from 1 to k with k > 1 ee""")
ANALYSIS = ide.Source(TEXT).analyse()


def at(marked):
    return TEXT.index(marked.replace("‸", "")) + max(0, marked.find("‸"))


@pytest.mark.parametrize(
    ("marked", "parts"),
    [
        ("pre ", ["pre (length(xs) < 50)", "once all parameters have passed", "precondition-failed"]),
        ("post n", ["Checked at run time: the post holds", "as at entry"]),
        ("invariant", ["Proved: the invariant holds", "before each test"]),
        ("decreases", ["the measure falls", "measure-failed"]),
        ("for-all", ["arr xs at k ee", "always holds"]),
        ("count k", ["Counts how often"]),
        ("xs.[‸k]", ["for-all k from 1 to length(xs)", "Value: from 1 to 49"]),
        ("result", ["result as integer", "the value that the function gives"]),
        ("old", ["when the call began"]),
        ("implies", ["((not (n > 0)) or (n > old(n)))", "if the left does"]),
        ("least(ys)", ["Precondition: length(xs) < 50", "Proved: the pre of least holds"]),
    ],
)
def test_hover(marked, parts):
    text = ide.hover(ANALYSIS, at(marked)).as_plain_text()
    assert [part for part in parts if part not in text] == []


def test_a_range_binds_its_name_in_its_last_part_only():
    assert apply_edits(TEXT, ide.rename(ANALYSIS, at("count ‸k"), "j")).endswith(
        "k := count j from 1 to k with j > 1 ee\nend-program\n"
    )
    renamed = apply_edits(TEXT, ide.rename(ANALYSIS, at("let ‸k"), "m"))
    assert "m := count k from 1 to m with k > 1 ee" in renamed and "xs.[k]" in renamed


def test_a_variable_is_renamed_apart_from_the_keyword_that_it_is_spelt_like():
    renamed = apply_edits(TEXT, ide.rename(ANALYSIS, at("count be"), "best"))
    assert renamed.count("count") == 1 and "count k from" in renamed


@pytest.mark.parametrize(
    ("marked", "name", "reason"),
    [
        ("result", "r", "built in"),
        ("old", "was", "built in"),
        ("implies", "so", "a keyword here"),
        ("count k", "tally", "a keyword here"),
        ("xs as", "result", "change the meaning"),
        ("xs as", "k", "change the meaning"),
        ("least", "old", "hide the built-in"),
    ],
)
def test_a_rename_that_would_capture_a_name_is_refused(marked, name, reason):
    with pytest.raises(ide.CannotRename, match=reason):
        ide.rename(ANALYSIS, at(marked), name)


def test_colours_go_by_place():
    colours = {colour.start: colour[2:] for colour in ide.colours(ANALYSIS, 0, len(TEXT))}
    for keyword in ("pre ", "post n", "invariant", "decreases", "for-all", "implies", "count k"):
        assert colours[at(keyword)] == ("keyword", ())
    assert colours[at("count be")] == ("variable", ("declaration",))
    assert colours[at("old")] == ("function", ("defaultLibrary",))
    assert colours[at("result")] == ("variable", ("defaultLibrary", "readonly"))
    assert colours[at("xs.[‸k]")] == ("variable", ("readonly",))


def test_each_verdict_is_hinted_once():
    wanted = {"closers": False, "parameter-names": False, "bodies": False, "verdicts": True}
    hints = [hint for batch in ide.inlay_hints(ANALYSIS, 0, len(TEXT), wanted) for hint in batch]
    assert [hint.label for hint in hints if hint.offset == at("least(ys)‸")] == ["yoke proved", "pre proved"]
    assert [hint.label for hint in hints if hint.offset == at("i >= 2‸")] == ["invariant proved"]


def test_a_loop_is_highlighted_with_its_heading_and_its_body_folds_alone():
    words = [TEXT[start:end] for start, end, _ in ide.highlights(ANALYSIS, at("decreases"))]
    assert words == ["while", "invariant", "decreases", "do", "od"]
    assert {(7, 12), (10, 12)} <= {fold[:2] for fold in ide.folding_ranges(ANALYSIS.parsed)}
