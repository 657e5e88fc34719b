"""Whole hovers are kept in hovers.md. After a change, rewrite it with `UPDATE_SNAPSHOTS=1 pytest` and read the diff."""

import os
import re
from collections import Counter
from pathlib import Path

import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.ide import markup
from lingua_core.ide.hover import hover
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.forms import BUILT_INS
from support import CORRECT_EXAMPLES, at_cursor

SNAPSHOTS = Path(__file__).with_name("hovers.md")
PREAMBLE = """\
# Never negative.
set natural as number with value >= 0 tes;
fun twice (n as natural) 2 * n endfun;
proc bump (ref r as natural) r := r + 1 end proc;
# How many there are.
let count be natural tel;
let a be number tel;
let xs be array-of number ee tel;
let p be record-type age as number ee tel;
"""
START = "count := 3; a := twice(count); xs := array [1, 2]; p := record age <= 7 ee;\n"
DECLARATIONS = [
    "‸let x, y be word tel",
    "let ‸x be integer with value > 0 tel",
    "let x be list-of ‸integer ee tel",
    "set t as number ‸with value>0 tes",
    "set t as record-type ‸size as real with value < 9 ee tes",
    "proc q (val i as number with value <= length(‸ys) ref ys as list-of word ee) skip end proc",
]
INSTRUCTIONS = [
    "a := co‸unt",
    "count ‸:= a - 1",
    "xs := ‸array [1, 2]",
    "a := 1 ‸/ a",
    "a := p.(a‸ge)",
    "a := m‸od(count, 2)",
    "a := tw‸ice(count)",
    "xs.[2] ‸:= 5",
    "yoke xs := all-array value >= 0 ee; xs.[a] ‸:= count",
    "‸assert count < 4",
    "call b‸ump (ref count)",
    "‸while a < 9 do a := a + 1 od",
    "a := 1 / a; ‸if-error 'division-by-zero' then skip fi",
    "yoke a := val‸ue < 9",
]


def hovering(items, preamble=PREAMBLE + START):
    analysis, offset = at_cursor(preamble + items)
    found = hover(analysis, offset)
    return analysis.parsed.text[found.start : found.end], found


def test_whole_hovers():
    cases = [(each, PREAMBLE) for each in DECLARATIONS] + [(each, PREAMBLE + START) for each in INSTRUCTIONS]
    text = "\n".join(f"# `{items}`\n\n{hovering(items, above)[1].as_markdown()}\n" for items, above in cases)
    if os.environ.get("UPDATE_SNAPSHOTS"):
        SNAPSHOTS.write_text(text, encoding="utf-8")
    assert text == SNAPSHOTS.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("items", "marked", "parts"),
    [
        ("a := a ‸+ 2 * 3", "a + 2 * 3", ["(a + (2 * 3))", "Adds two numbers.", "overflow"]),
        ("a := 1 ‸- 2 - 3", "1 - 2", ["(1 - 2)", "Value: -1"]),
        ("a := ‸-a", "-a", ["(0 - a)", "Changes the sign"]),
        ("a := ‸2", "2", ["Value: 2", "gives itself"]),
        ("a := xs‸.[2]", "xs.[2]", ["arr xs at 2 ee", "Proved: the index is in range"]),
        ("a := xs.[‸2]", "2", ["Proved: the index is in range"]),
        ("count ‸:= -1", ":=", ["Fails: the yoke of count does not hold"]),
        ("‸call bump (ref a)", "call", ["call bump (ref a val empty-ap)", "InsDen"]),
        ("p.(‸age) := 1", "age", ["age as number", "p := change-rec p at age by 1 ee", "unknown-attribute"]),
        ("xs‸.[3] := 1", ".", ["Fails", "index-out-of-range"]),
        ("a := ‸sum(xs)", "sum(xs)", ["Adds all the numbers"]),
        ("a := ‸abs(1, 2)", "abs(1, 2)", ["abs(x)", "wrong-parameter-count"]),
        ("yoke xs := ‸length(value) < 9", "length(value)", ["length(x)", "TraExpDen"]),
        ("yoke xs := ‸all-array value < 9 ee", "all-array value < 9 ee", ["array-expected"]),
        ("a := 1 + ; a := co‸unt +", "count", ["let count be natural tel"]),
    ],
)
def test_phrases(items, marked, parts):
    text, found = hovering(items)
    assert text == marked
    assert [part for part in parts if part not in found.as_plain_text()] == []


@pytest.mark.parametrize(
    ("items", "parts"),
    [
        ("‸set t as word tes", ["TypDefDen"]),
        ("set t as word tes‸; skip", ["PreDen"]),
        ("‸begin-program skip end-program", ["ProDen"]),
        ("set t as ‸list-of boolean ee tes", ["TypExpDen", "('L', ('Boolean'))", "list-type boolean ee"]),
        ("set t as str‸ing tes", ["TypExpDen", "syntax: word\n"]),
        ("proc p (‸val n as word) skip end proc", ["ForPar", "ref empty-fp"]),
        ("set integer as word tes; let x be ‸integer tel", ["set integer as word tes", "that set bound"]),
        ("fun abs () 1 endfun; let x be number tel; x := ‸abs()", ["fun abs ()", "FunPro"]),
        ("let assert be number tel; ‸assert := 1", ["let assert be number tel"]),
    ],
)
def test_declarations_and_types(items, parts):
    text = hovering(items, "")[1].as_plain_text()
    assert [part for part in parts if part not in text] == []


@pytest.mark.parametrize("name", BUILT_INS)
def test_a_built_in_is_described_by_its_entry(name):
    entry = OPERATIONS[name]
    operands = ", ".join("a" * len(BUILT_INS[name].operands))
    text = hovering(f"a := ‸{name}({operands})")[1].as_plain_text()
    parts = [BUILT_INS[name].signature, markup.plain(entry.meaning)[1:], *entry.body_errors, *entry.value_errors]
    assert [part for part in parts if part not in text] == []


@pytest.mark.parametrize("path", CORRECT_EXAMPLES, ids=lambda path: path.name)
def test_every_token_teaches_and_says_nothing_twice(path):
    analysis = analyse(path.read_text(encoding="utf-8"))
    for token in analysis.parsed.tokens[:-1]:
        found = hover(analysis, token.start)
        sentence, *errors = [line.text for line in found.lesson]
        assert sentence.endswith(".") and " = " in found.as_markdown().splitlines()[0]
        assert set(re.findall("`(.*?)`", "".join(errors))) <= set(ABSTRACT_ERRORS)
        assert "\\" not in found.as_markdown()
        phrases = Counter(text for line in found.lines() for is_code, text in line.runs if is_code and len(text) > 30)
        assert [text for text, count in phrases.items() if count > 1] == []


def test_the_provers_verdict_comes_before_the_lesson():
    _, found = hovering("a := xs‸.[count - 1]")
    lines = found.with_verdicts(["Prover: `i < 3`"]).as_plain_text().splitlines()
    assert (
        lines.index("In the concrete syntax: arr xs at (count - 1) ee")
        < lines.index("Prover: i < 3")
        == lines.index("") - 1
    )


def test_the_provers_verdicts_neither_repeat_the_checkers_nor_contradict_each_other():
    _, found = hovering("count ‸:= 2")
    assert found.with_verdicts(["Proved: the yoke holds."]) == found
    _, found = hovering("a := 1 ‸/ a")
    assert "run time" in found.as_plain_text()
    assert "run time" not in found.with_verdicts(["Proved: the divisor is not zero."]).as_plain_text()
    assert "Proved" not in found.with_verdicts(["Fails: it does.", "Proved: the yoke holds."]).as_plain_text()


def test_a_hover_as_data_for_a_web_page():
    assert hovering("a := co‸unt")[1].as_data()[1:3] == [
        {"kind": "code", "runs": [{"code": True, "text": "let count be natural tel"}]},
        {"kind": "comment", "runs": [{"code": False, "text": "How many there are."}]},
    ]


@pytest.mark.parametrize("items", ["a := 1 ‸+ twice(a + 1)", "‸call bump (ref xs.[1])", "a ‸:= 1 + twice(2)"])
def test_a_phrase_with_a_syntax_error_has_no_concrete_form(items):
    assert hovering(items)[1].concrete_form == ""


def test_a_very_long_form_is_shortened():
    assert len(hovering(f"xs := ‸array [{', '.join(['1'] * 500)}]")[1].as_markdown()) < 1_000


def test_a_users_text_stays_text():
    items = "# [click](command:x) <b>bold</b> ```\nlet w be word tel; w := '`` [a](b) `'; w := ‸w"
    markdown = hovering(items, "")[1].as_markdown()
    assert "`[click](command:x)` `<b>bold</b>` ```` ``` ````" in markdown
    assert "Value: ``` '`` [a](b) `' ```" in markdown


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("0 <= i < n, and a * b > my_total!", "0 <= i < n, and a * b > my_total!"),
        ("see http://x.test or www.x.test", "see `http://x.test` or `www.x.test`"),
        ("*very* _big_ ~~no~~ &amp; a\\b $(bug)", "`*very*` `_big_` `~~no~~` `&amp;` `a\\b` `$(bug)`"),
        ("# title", "`#` title"),
        ("> quote", "`>` quote"),
        ("    12. item", "`12.` item"),
        ("---", "`---`"),
        ("* item", "`*` item"),
    ],
)
def test_what_markdown_would_act_on_goes_into_a_code_span(text, markdown):
    assert markup.escaped(text) == markdown


def test_code_spans_that_touch_are_joined():
    assert markup.prose("`a`[b] and `c`") == "`a[b]` and `c`"
