"""The syntax of contracts, loop annotations, ranges and `implies`."""

import pytest

from lingua_core.syntax.document import Document, parse
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.printing.rewriting import rewrite
from lingua_core.syntax.tree.contents import held_by
from support import program, unwrapped, words


def keywords_in(parsed):
    assert parsed.errors == []
    found = [token for node in parsed.root.walk() for token in held_by(node, "keyword")]
    return " ".join(token.text for token in sorted(found, key=lambda token: token.start))


@pytest.mark.parametrize(
    ("items", "keywords"),
    [
        ("proc p () pre pre; post post; pre := post end proc", "pre post"),
        ("proc p () pre.[1] := 1; post := 2 end proc", ""),
        ("fun f () pre (x); post -x < 0; post - 1 endfun", "pre post"),
        ("fun f () pre (x) endfun; fun g () pre implies post endfun", "implies"),
        ("fun f () pre x; assert (x); skip return 1 as number end fun", "pre assert"),
        ("while invariant invariant invariant decreases decreases, invariant do skip od", "invariant decreases"),
        ("while x invariant (y) invariant -y < 0 do invariant := 1 od", "invariant invariant"),
        ("count := count count from count to count with exists ee", "count"),
        ("x := remove-atr count from for-all ee", ""),
        ("implies := implies implies implies", "implies"),
        ("proc p (val a as number with value > 0 implies as number) skip end proc", ""),
        ("proc p (val a as number with value > 0 implies, b as number) skip end proc", ""),
        ("set t as record-of a as word with true invariant as word decreases as word ee tes", ""),
    ],
)
def test_a_word_is_a_keyword_only_where_no_older_program_had_a_name(items, keywords):
    assert keywords_in(parse(program(items))) == keywords


@pytest.mark.parametrize(
    ("items", "offences"),
    [
        ("proc p () pre f(1); post f(g(2)); assert f(3) end proc", 0),
        ("while f(1) invariant f(2) decreases f(3), f(4) do x := f(5) od", 2),
        ("x := f(1); assert f(2)", 1),
        ("fun f () pre f(1); f(2) endfun", 1),
        ("fun abs (n as number) n endfun; assert abs(1) > 0; x := abs(2)", 1),
        ("x := old(x + 1)", 1),
    ],
)
def test_a_function_takes_any_expressions_only_in_a_condition(items, offences):
    assert [error.code for error in parse(program(items)).errors] == ["argument-not-identifier"] * offences


def test_an_offence_before_a_condition_outlives_an_edit_elsewhere():
    document = Document(program("while f(1) invariant f(2) do skip od;\nskip"))
    assert len(document.parse().errors) == 1
    document.replace(document.lines.text.replace("\nskip", "\nskip; skip"))
    assert len(document.parse().errors) == 1


@pytest.mark.parametrize(
    ("colloquial", "concrete"),
    [
        ("x := a or b implies c implies d", "x := ((not (a or b)) or ((not c) or d))"),
        ("x := (a implies b) implies c", "x := ((not ((not a) or b)) or c)"),
        ("x := (a implies b) and c", "x := (((not a) or b) and c)"),
        ("x := sum k from n - 1 to 3 with xs.[k] ee", "x := sum k from (n - 1) to 3 with arr xs at k ee ee"),
        ("assert f(n - 1, old(n))", "assert f((n - 1), old(n))"),
        ("yoke x := value > 0 implies whole(value)", "yoke x := ((not (value > 0)) or whole(value))"),
        (
            "while a invariant i < n decreases n - i, -j do skip od",
            "while a invariant (i < n) decreases (n - i), (0 - j) do skip od",
        ),
        (
            "proc p () pre a < b; post not c; skip end proc",
            "proc p (val empty-fp ref empty-fp) pre (a < b); post (not c); begin-program skip end-program end proc",
        ),
    ],
)
def test_restoring_and_folding_back(colloquial, concrete):
    colloquial = program(f"{colloquial}; skip")
    concrete = program(f"{concrete}; skip")
    assert words(rewrite(parse(colloquial))) == words(concrete)
    assert words(rewrite(parse(concrete), concrete=False)) == words(colloquial)


def test_a_colloquial_disjunction_is_not_folded_into_an_implication():
    text = program("x := not a or b")
    assert words(rewrite(parse(text), concrete=False)) == words(text)


def test_each_clause_has_a_line_of_its_own():
    text = (
        "proc p () pre a; post b; while c invariant for-all k from 1 to n with xs.[k] > 0 ee decreases i,j do skip od"
        " end proc; fun f () post result; a implies b endfun"
    )
    assert unwrapped(format_text(parse(program(text)), 44)).splitlines() == [
        "  proc p ()",
        "    pre a;",
        "    post b;",
        "    while c",
        "      invariant for-all k from 1 to n",
        "        with xs.[k] > 0 ee",
        "      decreases i, j",
        "    do",
        "      skip",
        "    od",
        "  end proc;",
        "  fun f ()",
        "    post result;",
        "    a implies b",
        "  endfun",
    ]
