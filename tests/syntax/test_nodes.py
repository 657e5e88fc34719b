"""The typed nodes, and the places where the parser has to look at names."""

import ast
from typing import get_args

import pytest

from lingua_core.syntax.document import Document, parse
from lingua_core.syntax.parsing.table import RULES
from lingua_core.syntax.tree.base import PHRASE_CLASSES, Token
from lingua_core.syntax.tree.items import AnyNode, Assertion
from support import ROOT, program


def test_each_kind_of_phrase_has_a_class_that_walkers_must_handle():
    assert {kind for _, _, kind in RULES if kind} == set(PHRASE_CLASSES)
    assert set(get_args(AnyNode)) == {Token, *PHRASE_CLASSES.values()}


def test_only_syntax_counts_children():
    counting = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in [*ROOT.glob("lingua_core/**/*.py"), *ROOT.glob("server/**/*.py")]
        if "syntax" not in path.relative_to(ROOT).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Attribute) and node.value.attr == "children"
    ]
    assert counting == []


def assertions_in(parsed):
    assert parsed.errors == []
    return sum(isinstance(node, Assertion) for node in parsed.root.walk())


@pytest.mark.parametrize(
    ("items", "count"),
    [
        ("assert (x); assert -x < 0; assert assert", 3),
        ("assert := 1; assert.[1] := assert (x); call assert (val assert)", 0),
        ("proc p () assert (x) end proc", 1),
        ("fun f () assert (x) endfun; fun g () assert -1 endfun; fun h () assert endfun", 0),
        ("fun f () assert.[1] + 1 endfun; fun g () assert and x endfun", 0),
        ("fun f () assert x return 1 as number end fun", 1),
        ("fun f () assert := 1 return 1 as number end fun", 0),
        ("fun f () if c then assert (x) else assert - 1 fi end fun", 0),
        ("fun f () if c then assert (x) else assert -x < 0 fi return 1 as number end fun", 2),
        ("x := if c then assert (x) else assert fi", 0),
        ("set t as record-type a as assert b as number ee tes", 0),
    ],
)
def test_assert_is_a_keyword_only_where_no_older_program_had_a_name(items, count):
    assert assertions_in(parse(program(items))) == count


def test_an_assertion_is_read_anew_when_its_surroundings_change():
    document = Document(program("proc f ()\nassert (x)\nend proc"))
    assert assertions_in(document.parse()) == 1
    for old, new in (("proc f", "fun f"), ("end proc", "end fun")):
        document.replace(document.lines.text.replace(old, new))
    assert assertions_in(document.parse()) == 0


@pytest.mark.parametrize(
    ("items", "codes"),
    [
        ("let abs be number tel; x := abs(1 + 1)", []),
        ("fun abs (n as number) n endfun; x := abs(1 + 1)", ["argument-not-identifier"]),
        ("fun abs (n as number) abs(n + 1) endfun", ["argument-not-identifier"]),
        ("fun f () abs(1) endfun; fun abs (n as number) n endfun", []),
        ("proc p () fun abs () 1 endfun; x := abs(1) end proc; x := abs(2)", ["argument-not-identifier"]),
        (
            "begin multiproc proc p () x := mod(1, y) end proc proc mod () skip end proc end multiproc",
            ["argument-not-identifier"],
        ),
        ("fun abs () 1 endfun; yoke x := abs(value + 1) > 0", []),
        ("fun f () 1 endfun; yoke x := f(value) > 0", ["syntax-error"]),
    ],
)
def test_only_a_visible_routine_hides_a_built_in(items, codes):
    assert [error.code for error in parse(program(items)).errors] == codes
