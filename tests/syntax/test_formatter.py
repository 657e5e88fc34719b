import random

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.formatter import depth_in, format_edits, format_text, within_lines
from lingua_core.syntax.printing.layout import STEP
from lingua_core.syntax.recovery.slips import item_around
from support import CORRECT_EXAMPLES, comments, outcome, program, words
from support.generator import generate


def formatted(text, width=100):
    return format_text(parse(text), width)


STYLED = """\
# A heading.

begin-program
  set point as record-type
    across as number,  # from the left
    down as number
  ee tes;

  proc move (
    val distance as number with value > 0
    ref where as point
  )
    # Only across.
    where := change-rec where
      at across by where.(across) + distance ee
    # Nothing else.
  end proc;
  if a < b then x := -1 else x := f(a, b) fi;
  total := first-part * 1000
    + second-part * 100
    + third-part.[1];
  squares := array [
    1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121,
    144
  ]
end-program
"""


def test_the_style():
    messy = """# A heading.\n\n\n\nbegin-program set point as record-type across as number , # from the left
    down as number ee tes;\n\n proc move(val distance as number with value>0 ref where as point)
    # Only across.
    where:=change-rec where at across by where . (across)+distance ee
    # Nothing else.
    end proc ;if a<b then x:=- 1 else x:=f (a,b) fi;total:=first-part*1000+second-part*100+third-part.[ 1 ];
    squares:=array[1,4,9,16,25,36,49,64,81,100,121,144]end-program"""
    assert formatted(messy, 48) == STYLED


@pytest.mark.parametrize("path", CORRECT_EXAMPLES, ids=lambda path: path.name)
def test_the_examples_are_formatted(path):
    assert format_edits(parse(path.read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_line_ends_and_the_mark_are_kept(end):
    assert formatted(f"\ufeffbegin-program{end}skip; skip end-program") == (
        f"\ufeffbegin-program{end}  skip;{end}  skip{end}end-program{end}"
    )


def test_text_that_does_not_parse_is_left():
    assert formatted("begin-program   x :=   end-program") == "begin-program   x :=   end-program"


def test_a_range_changes_only_its_lines():
    text = "begin-program\nx:=1;\ny:=2;\nz:=3\nend-program\n"
    parsed = parse(text)
    edits = within_lines(format_edits(parsed), parsed.lines, text.index("y"), text.index("z"))
    assert apply_edits(text, edits) == "begin-program\nx:=1;\n  y := 2;\nz:=3\nend-program\n"


@pytest.mark.parametrize("seed", range(80))
def test_formatting_is_idempotent_and_keeps_tokens_comments_and_meaning(seed):
    chooser = random.Random(seed)
    gaps = [" "] * 30 + ["\n", "\n\n\n", "\t ", " # here\n", "\n# above\n\n", "\r\n"]
    text = "".join(word + chooser.choice(gaps) for word in words(generate(seed)))
    width = chooser.choice([30, 60, 100])
    once = formatted(text, width)
    assert formatted(once, width) == once
    assert (words(once), comments(once), outcome(once)) == (words(text), comments(text), outcome(text))


def test_the_depth_of_a_token_is_where_the_formatter_puts_it():
    parsed = parse(STYLED)
    for token in parsed.tokens[1:-2]:
        if parsed.lines.opens_line(token.start):
            item = item_around(parsed.root, token)
            outer, own = (len(parsed.lines.indentation(node.start)) for node in (item, token))
            assert STEP * depth_in(item, token) == own - outer


@pytest.mark.parametrize(
    ("written", "laid_out"),
    [
        ("x:=1/0;y:=1 # lingua: ignore[a]", "  x := 1 / 0; y := 1  # lingua: ignore[a]"),
        (
            "# lingua: ignore[a]\nx:=1/0;y:=1;\nx:=2;y:=2",
            "  # lingua: ignore[a]\n  x := 1 / 0; y := 1;\n  x := 2;\n  y := 2",
        ),
        ("x:=1/0\n+2/0 # lingua: ignore[a]", "  x := 1 / 0\n    + 2 / 0  # lingua: ignore[a]"),
        ("# lingua: ignore[a]\nx:=1/0\n+2/0", "  # lingua: ignore[a]\n  x := 1 / 0\n    + 2 / 0"),
        (f"x := 1{' + 1' * 30} # lingua: ignore[a]", f"  x := 1{' + 1' * 30}  # lingua: ignore[a]"),
    ],
)
def test_a_silenced_line_is_neither_broken_nor_joined(written, laid_out):
    assert formatted(program(written)) == program(laid_out)
