"""Half-typed text says what is still missing, on the line being typed."""

import re

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.document import Document, parse
from support import errors, program
from support.slips import TEXTS

TYPED = """\
begin-program
  set point as record-type across as integer, down as number with value > 0 ee tes;
  let total, count be number tel;
  let xs be array-of number ee tel;
  fun twice (n as number) n * 2 end fun;
  fun next (n as number)
    n := n + 1
  return n as number end fun;
  proc bump (val by-what as number ref sum-so-far as number)
    sum-so-far := sum-so-far + by-what
  end proc;
  xs := array [1, 2.5];
  while count <= length(xs) do
    if xs.[count] > 1 then
      total := total + twice(count)
    else
      xs.[count] := mod(total, 2)
    fi;
    call bump (val total ref count);
    count := count + 1
  od;
  assert total > 0;
  yoke total := value > 0;
  if-error 'overflow' then
    total := 1
  fi
end-program
"""
MISLEADING = re.compile("does not belong|does not start|not part of Lingua|nothing to close|written twice|here, not")


def type_key_by_key(head, typed, tail):
    document = Document(head + tail)
    for size, key in enumerate(typed, len(head)):
        document.edit(size, size, key)
        parsed = document.parse()
        so_far = parsed.text[: size + 1].rstrip()
        found = [(parsed.lines.line_of(error.start), error.message) for error in parsed.errors]
        assert [line for line, _ in found] in ([], [so_far.count("\n")]), (so_far[-30:], found)
        assert not any(MISLEADING.search(message) for _, message in found), (so_far[-30:], found)


def test_typing_a_whole_program():
    type_key_by_key("", TYPED, "")


@pytest.mark.parametrize(("first", "stop"), [(1, 2), (4, 5), (5, 8), (8, 11), (12, 21), (13, 18), (18, 19), (21, 23)])
def test_typing_into_a_correct_program(first, stop):
    lines = TYPED.splitlines(keepends=True)
    head, typed = "".join(lines[:first]), "".join(lines[first:stop]).rstrip()
    type_key_by_key(head + typed[: len(typed) - len(typed.lstrip())], typed.lstrip(), "\n" + "".join(lines[stop:]))


def test_typing_a_program_with_specifications():
    type_key_by_key("", TEXTS["specifications"][0].partition("\n")[2], "")


@pytest.mark.parametrize("start", ["post result = count", "pre 1 <= j", "invariant count", "decreases length"])
def test_typing_a_clause_into_a_correct_program(start):
    head, typed, tail = TEXTS["specifications"][0].partition(start)
    rest_of_line, newline, tail = tail.partition("\n")
    type_key_by_key(head, typed + rest_of_line, newline + tail)


@pytest.mark.parametrize("tail", ["", "\n  x := 2;\n  x := 3\nend-program\n", "\nend-program\n"])
@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("while", "a condition is missing after `while`, and then `do … od`"),
        ("if", "a condition is missing after `if`, and then `then … else … fi`"),
        ("while x <", "an expression is missing after `<`, and then `do … od`"),
        ("while x < 3 do", "an instruction is missing after `do`, and then `od`"),
        ("if x < 3 th", "`th` is unfinished: did you mean `then`?"),
        ("x", "`:=` and a value are missing after `x`"),
        ("whi", "`:=` and a value are missing after `whi`; or did you mean `while`?"),
        ("x :", "`=` is missing after `:`, and then a value"),
        ("x :=", "an expression is missing after `:=`"),
        ("x.", "`[index]` or `(attribute)` is missing after `.`"),
        ("if-", "`if-` is unfinished: did you mean `if-error`?"),
        ("assert", "a condition is missing after `assert`"),
    ],
)
def test_what_is_still_missing(typed, message, tail):
    text = f"begin-program\n  let x be number tel;\n  x := 1;\n  {typed}{tail}"
    assert [error.message for error in errors(text)] == [message]


def test_a_lone_begin_program():
    (error,) = errors("begin-program\n")
    assert error.message == "an instruction is missing after `begin-program`, and then `end-program`"


def test_a_half_typed_line_does_not_close_a_long_loop():
    (error,) = parse(program("while true do\n  x :=\n" + "  x := 1;\n" * 300 + "od")).errors
    assert error.message == "an expression is missing after `:=`"


@pytest.mark.parametrize(
    ("typed", "missing"),
    [
        ("while x < 9 do x := x + 1", "`od`"),
        ("if x > 1 then x := 1", "`else … fi`"),
        ("if x > 1 then x := 1 else skip", "`fi`"),
        ("if-error 'overflow' then skip", "`fi`"),
    ],
)
def test_a_block_on_one_line_lacks_its_closer_rather_than_a_semicolon(typed, missing):
    text = f"begin-program\n  let x be number tel;\n  {typed}\n  x := 2\nend-program\n"
    (error,) = parse(text).errors
    assert error.message.startswith(f"{missing} is missing")
    assert not parse(apply_edits(text, error.fixes[0].edits)).errors
