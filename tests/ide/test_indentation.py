import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.ide.indentation import TRIGGERS, indentation, may_move, on_type
from lingua_core.syntax.document import Document, parse
from lingua_core.syntax.printing.formatter import format_text
from support import CORRECT_EXAMPLES
from support.generator import generate
from support.slips import TEXTS

BEGINNER = """\
begin-program
  # Sums.
  set person as record-type
    name as word,
    age as number
  ee tes;
  fun sign (n as number)
    if n < 0 then
      -1
    else
      1
    fi
  endfun;
  begin multiproc
    proc ping (
      val n as number
      ref ending as number
    )
      ending := n;
      ending := 1
    end proc
    proc pong () skip end proc
  end multiproc;
  fun twice (returned as number)
    let eel be number tel;
    returned := returned * 2
  return returned as number end fun;
  let first, odd, ending, elsewhere, done be number tel;
  let xs be array-of number ee tel;
  xs := array [
    1, 2,
    3
  ];
  while first < 3
    and odd > 0 do
    first := 1;
    odd := first
      + 1;
    done := 1;
    if odd > 1 then
      first := 2;
      elsewhere := 3
    else
      # Nothing.
      odd := 1
    fi;
    if-error 'overflow' then
      fi-rst := 1
    fi
  od;
  ending := 1
end-program"""


def typed(keys, after="", copies_margin=True, hears=lambda key: True):
    """An editor that knows no more of indentation than to copy that of the line above."""
    document, cursor = Document(after), 0
    for key in keys:
        text = key + (document.lines.indentation(cursor) if key == "\n" and copies_margin else "")
        document.edit(cursor, cursor, text)
        cursor += len(text)
        edits = on_type(document.parse(), cursor, key) if key in TRIGGERS and hears(key) else []
        assert key == "\n" or not edits or may_move(document.lines.line_text(document.lines.line_of(cursor)))
        for start, end, margin in reversed(edits):
            document.edit(start, end, margin)
            cursor += len(margin) - (end - start)
    return document.lines.text


def unindented(text):
    return "\n".join(line.lstrip() for line in text.split("\n"))


def trimmed(text):
    return "\n".join(line.rstrip() for line in text.split("\n"))


@pytest.mark.parametrize("copies_margin", [True, False])
def test_a_program_typed_key_by_key_comes_out_indented(copies_margin):
    assert typed(unindented(BEGINNER), copies_margin=copies_margin) == BEGINNER


def test_specifications_typed_key_by_key_come_out_indented():
    (text,) = TEXTS["specifications"]
    assert trimmed(typed(unindented(text))) == text


def test_typing_above_a_closer_that_is_there_already():
    keys = unindented(BEGINNER).removesuffix("\nend-program")
    assert typed(keys, after="\nend-program") == BEGINNER


def test_enter_alone_mends_the_line_that_it_leaves():
    assert typed(unindented(BEGINNER) + "\n", hears="\n".__eq__) == BEGINNER + "\n"


def test_a_line_that_missed_its_enter_is_mended_by_later_keys():
    keys = "begin-program\n  while true do\nx := 1;\nod"
    assert typed(keys, hears="\n".__ne__) == "begin-program\n  while true do\n    x := 1;\n  od"


@pytest.mark.parametrize(
    ("above", "line", "columns"),
    [
        ("  while a do\n    x := 1;", "od", 2),
        ("  while a do\n    x := 1;", "odd", 4),
        ("  while a do\n    x := 1;", "fi", 4),
        ("  if a then\n    while a do", "fi", 6),
        ("  if a then\n    while a do", "fi;", 2),
        ("  x := 1", "", 2),
        ("  x :=", "", 4),
        ("  x := (1 +;", "", 2),
        ("  x := 'do' # then", "", 2),
        ("  proc p ()\n    while a do", "end proc", 2),
        ("  proc p () skip end proc;", "", 2),
        ("    while a do\n        x := 1;", "", 8),
        ("x := 1;", "", 0),
        ("  x := 1;", "end", 2),
        ("  while a", "", 4),
        ("  while a\n    invariant a", "decreases x", 4),
        ("  while a\n    invariant a and", "", 6),
        ("  while a\n    invariant a", "do", 2),
        ("  while a\n    invariant a\n  do", "", 4),
        ("  proc p ()\n    pre a;", "", 4),
        ("  proc p ()\n    post a", "implies b;", 6),
        ("  proc p ()\n    pre a;", "implies := 1", 4),
        ("  assert exists k from 1 to n with", "", 4),
        ("  x := count", "", 2),
    ],
)
def test_half_typed_lines(above, line, columns):
    text = f"begin-program\n{above}\n{line}"
    assert indentation(parse(text), text.count("\n")) == columns


def test_tabs_stay_tabs():
    text = "begin-program\n\twhile true do\n"
    assert apply_edits(text, on_type(parse(text), len(text), "\n")) == text + "\t\t"


def test_a_key_in_the_middle_of_a_line_moves_nothing():
    text = "begin-program\n  x := 1;\n       first := 2 + 3;\nend-program"
    assert on_type(parse(text), text.index("+"), " ") == []


def disagreements(text):
    parsed = parse(text)
    lines = [(number, line) for number, line in enumerate(text.splitlines()) if line.strip()]
    return [line for number, line in lines if indentation(parsed, number) != len(line) - len(line.lstrip())]


@pytest.mark.parametrize("path", CORRECT_EXAMPLES, ids=lambda path: path.name)
def test_an_example_comes_out_as_the_formatter_has_it(path):
    text = format_text(parse(path.read_text(encoding="utf-8")))
    assert trimmed(typed(unindented(text))) == text


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_the_formatter(seed):
    assert disagreements(format_text(parse(generate(seed, specifications=True)), 100 if seed % 2 else 50)) == []
