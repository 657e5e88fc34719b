import gc
import random
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.constructs import CLOSERS
from lingua_core.syntax.document import Document, parse
from lingua_core.syntax.parsing.table import SPELLINGS
from support import diagnostics, errors, program, words
from support.generator import generate
from support.slips import OTHER_WORDS, TEXTS, assert_in_bounds, measure

PREAMBLE = "  let x be number tel; let w be word tel; let a be array-of number ee tel;\n  x := 1; a := array [1];\n  "

# The slip, part of its message, and what its first fix makes of it.
SLIPS = [
    ("x = 2", "assignment is written `:=`", "x := 2"),
    ("if x == 1 then skip else skip fi", "writes `=`, not `==`", "if x = 1 then skip else skip fi"),
    ("if x != 1 then skip else skip fi", "writes `<>`, not `!=`", "if x <> 1 then skip else skip fi"),
    ("if x := 1 then skip else skip fi", "comparison is written `=`", "if x = 1 then skip else skip fi"),
    ('w := "text"', "single quotes", "w := 'text'"),
    ("w := ‘text’", "typographic quotes", "w := 'text'"),
    ("w := “text”", "typographic quotes", "w := 'text'"),
    ("w := 'text", "not closed", "w := 'text'"),
    ("x := x – 1", "typographic dash", "x := x - 1"),
    ("x := 3,5", "takes a point", "x := 3.5"),
    ("x := \u200b1", "U+200B zero width space", "x := 1"),
    ("x := 1 // one\n", "starts with `#`", "x := 1"),
    ("x := a[1]", "with a dot", "x := a.[1]"),
    ("x += 1", "has no `+=`", "x := x + 1"),
    ("x := [1].[1]", "follow `array` or `list`", "x := array [1].[1]"),
    ("if x < 1 then skip else skip end if", "write `fi` here, not `end if`", "if x < 1 then skip else skip fi"),
    ("while x < 1 do x := 1 done", "write `od` here", "while x < 1 do x := 1 od"),
    ("WHILE x < 1 do x := 1 od", "lower case", "while x < 1 do x := 1 od"),
    ("whlie x < 1 do x := 1 od", "did you mean `while`", "while x < 1 do x := 1 od"),
    ("if 0 < x < 3 then skip else skip fi", "do not chain", "if 0 < x and x < 3 then skip else skip fi"),
    (
        "if x < 1 then skip\n  elif x < 2 then skip\n  else skip\n  fi",
        "has no `elif`",
        "if x < 1 then skip else if x < 2 then skip else skip fi fi",
    ),
    ("x := 2\n  x := 3", "`;` is missing", "x := 2; x := 3"),
    ("x := (x + 1", "the `(` on line 4 is still open", "x := (x + 1)"),
    ("x := 2 ee", "nothing to close", "x := 2"),
    ("x := 2 $", "`$` is not part of Lingua", "x := 2"),
    ("if x < 1 then x := 2 fi", "has no `else`", "if x < 1 then x := 2 else skip fi"),
    ("x := x +", "an expression is missing after `+`", None),
    ("for x := 1 to 3 do skip od", "has no `for`", None),
    ("print(x)", "has no `print`", None),
    ("x := " + "9" * 41, "at most 40 digits", None),
]


@pytest.mark.parametrize(("slip", "message", "mended"), SLIPS)
def test_a_slip_gets_one_hint_and_what_follows_is_checked(slip, message, mended):
    text = program(f"{PREAMBLE}{slip};\n  w := 1")
    first, second = errors(text)
    assert message in first.message
    assert second.code == "no-coherence"
    if mended is None:
        assert not first.fixes
    else:
        assert words(apply_edits(text, first.fixes[0].edits)) == words(program(f"{PREAMBLE}{mended}; w := 1"))


def test_a_missing_closer_names_its_opener_and_goes_where_the_indentation_ends():
    text = program("  let x be number tel;\n  if true then\n    x := 1\n  else\n    x := 2;\n  x := 3")
    (error,) = errors(text)
    assert error.message == "`fi` is missing: the `if` on line 3 is still open"
    assert [text[place.start : place.end] for place in error.related] == ["if"]
    assert "    x := 2\n  fi;\n  x := 3" in apply_edits(text, error.fixes[0].edits)


def test_a_closer_too_many_is_found_by_the_indentation():
    text = program("  while true do\n    while true do\n      skip\n    od od;\n    skip\n  od")
    (error,) = parse(text).errors
    assert (error.start, error.message) == (text.index("od;"), "`od` is written twice")


@pytest.mark.parametrize("closer", ["and fun", ""])
def test_the_papers_misprints_are_mended_to_end_fun(closer):
    text = program(f"  fun f (n as number) skip return n as number {closer};\n  skip")
    (error,) = errors(text)
    assert "as number end fun" in " ".join(apply_edits(text, error.fixes[0].edits).split())


def test_a_text_without_its_frame_gets_one_error():
    (error,) = errors("let x be number tel;\nx := 1\n")
    assert "`begin-program` is missing" in error.message
    assert parse(apply_edits("let x be number tel;\nx := 1\n", error.fixes[0].edits)).errors == []


@pytest.mark.parametrize("declaration", ["let total", "let total be", "let total be array-of", "let total = 0"])
def test_a_half_typed_declaration_declares_its_name(declaration):
    assert [error.code for error in errors(program(f"  {declaration};\n  total := 1"))] == ["syntax-error"]


@pytest.mark.parametrize("typed", ["proc sum-up (val n as number) n := 1 end proc;", "if true then skip else skip fi;"])
def test_typing_a_construct_at_the_top_never_blames_the_rest(typed):
    head, rest = "begin-program\n  let x be number tel;\n  ", "\n  x := 1;\n  x := x + 1\nend-program\n"
    for size in range(len(typed) + 1):
        found = errors(head + typed[:size] + rest)
        assert len(found) <= 1 and all(error.start < len(head) + size + 4 for error in found), (typed[:size], found)


def test_recovery_leaves_nothing_for_the_cycle_collector():
    text = program("x = a[1];\nwhile\np(x);\nint y = 0")
    parse(text)
    gc.collect()
    gc.disable()
    try:
        parse(text)
        gc.set_debug(gc.DEBUG_SAVEALL)
        gc.collect()
        # The test runner's own threads make garbage too.
        assert [each for each in gc.garbage if type(each).__module__.startswith("lingua_core.syntax")] == []
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
        gc.enable()


def test_a_keyword_used_as_a_name_is_reported_once():
    (error,) = errors(program("let sum be number tel; sum := 0; sum := sum + 1"))
    assert error.code == "reserved-word"


@pytest.mark.parametrize("source", TEXTS)
def test_one_slip_gives_one_error_near_it(source):
    tally, misses = measure(TEXTS[source], 300)
    assert tally["broken"] > 250
    assert len(misses) <= 3, misses


def test_one_slip_in_a_generated_program_mostly_gives_one_error_near_it():
    generated = [text for seed in range(30) if not errors(text := generate(seed, 0, specifications=True))]
    tally, _ = measure(generated, 150)
    assert tally["broken"] > 100
    assert tally["single"] / tally["broken"] >= 0.9
    assert tally["near"] / tally["broken"] >= 0.85


@pytest.mark.parametrize("source", TEXTS)
def test_each_forgotten_closer_is_called_missing(source):
    for text in TEXTS[source]:
        for closer, following in pairwise(parse(text).tokens):
            if closer.kind in CLOSERS:
                end = following.end if closer.kind == "end" else closer.end
                (error,) = parse(text[: closer.start] + text[end:]).errors
                assert "is still open" in error.message, text[: closer.end][-80:]


@pytest.mark.parametrize(
    "result", ["n as number", "\n    n as number", "record a <= n ee as record-of\n a as number ee"]
)
@pytest.mark.parametrize(
    ("body", "missing"),
    [
        ("while n < 9 do n := n + 1", "`od`"),
        ("if n < 9 then skip else skip;", "`fi`"),
        ("if n < 9 then\n      skip", "`else … fi`"),
        ("if-error 'overflow' then skip", "`fi`"),
    ],
)
def test_a_block_left_open_before_return(body, missing, result):
    text = program(f"  fun f (n as number)\n    {body}\n  return {result} end fun")
    (error,) = parse(text).errors
    assert error.message.startswith(f"{missing} is missing")
    assert not parse(apply_edits(text, error.fixes[0].edits)).errors


@pytest.mark.parametrize(
    ("slip", "is_certain"),
    [
        ("x = 2", True),
        ("assert x == 2", True),
        ("w := ‘text’", True),
        ("x := 2\n  x := 3", True),
        ("while x < 1 do x := 1 done", True),
        ("assert x > 0 ==> x > 1", True),
        ("assert x => 1", False),
        ("assert !(x > 1)", False),
        ("w := 'text", False),
        ("x := (x + 1", False),
        ("x := 2 ee", False),
    ],
)
def test_a_fix_is_certain_only_if_it_neither_guesses_nor_deletes(slip, is_certain):
    (error,) = parse(program(PREAMBLE + slip)).errors
    assert error.fixes[0].certain == is_certain


@pytest.mark.parametrize("margin", ["", "  "])
def test_a_text_that_is_wrapped_is_indented(margin):
    text = f"{margin}while true do\n{margin}  skip\n\n{margin}od\n"
    (error,) = parse(text).errors
    assert apply_edits(text, error.fixes[0].edits) == program("  while true do\n    skip\n\n  od")


@given(st.lists(st.sampled_from([*SPELLINGS, *OTHER_WORDS]), max_size=40) | st.lists(st.text()))
def test_any_text_gives_a_tree_and_diagnostics_inside_it(parts):
    text = "begin-program " * (len(parts) % 2) + " ".join(parts)
    assert parse(text).root.kind == "file"
    assert_in_bounds(diagnostics(text), len(text))


@pytest.mark.parametrize("seed", range(12))
def test_an_edited_text_in_foreign_habits_gets_the_errors_of_a_fresh_one(seed):
    chooser = random.Random(seed)
    habits = chooser.choice(sorted(Path(__file__).with_name("habits").glob("*.txt"))).read_text(encoding="utf-8")
    document = Document(chooser.choice(habits.split("=== ")[1:]).partition("\n")[2])
    for _ in range(12):
        token = chooser.choice(document.parse().buffer.tokens)
        new = chooser.choice(["", f" {chooser.choice([*SPELLINGS, *OTHER_WORDS])} "])
        document.edit(token.start, chooser.choice([token.start, token.end]), new)
        edited = document.parse()
        assert edited.errors == parse(edited.text).errors
        assert_in_bounds(edited.errors, len(edited.text))
