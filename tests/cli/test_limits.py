"""Large and deep programs. A cost that is not linear would outlast the command's timeout, or its memory."""

import json
import resource

import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.ide.hover import hover
from support import program, words
from support.commands import checked, lingua

PARTS = 20_000
DEPTH = 1_000
NUMBER = "let x be number tel;\n"
ONES = ", ".join(["1"] * PARTS)
LARGE = {
    "array": (
        f"let a be array-of number with value > 0 ee tel; {NUMBER}a := array [{ONES}]; x := a.[{PARTS}]",
        1,
    ),
    "list": (f"{NUMBER}x := top(list [{ONES}])", 1),
    "sum": (f"{NUMBER}x := {' + '.join(['1'] * PARTS)}", PARTS),
    "conjunction": (f"{NUMBER}x := 1; if {' and '.join(['x > 0'] * PARTS)} then x := 2 else skip fi", 2),
    "program": (NUMBER + "x := 0;\n" + "x := x + 1;\n" * PARTS, PARTS),
    "variables": (
        "".join(f"let v{n} be number tel;" for n in range(PARTS // 4))
        + NUMBER
        + "x := 0;"
        + "if x > -1 then x := x + 1 else skip fi;\n" * (PARTS // 4),
        PARTS // 4,
    ),
    "parentheses": (f"{NUMBER}x := {'(1 + ' * DEPTH}1{')' * DEPTH}", DEPTH + 1),
    "conditionals": (f"{NUMBER}{'if true then ' * DEPTH}x := 1{' else skip fi' * DEPTH}", 1),
    "loops": (f"{NUMBER}x := 0; {'while x < 1 do ' * DEPTH}x := x + 1{' od' * DEPTH}", 1),
    "procedures": (f"{''.join(f'proc p{n} () ' for n in range(200))}skip{' end proc' * 200}; {NUMBER}x := 1", 1),
    "types": (f"let a be {'list-of ' * DEPTH}number with value > 0{' ee' * DEPTH} tel; {NUMBER}x := 1", 1),
}


def within_two_gigabytes(*arguments, stdin):
    return lingua(
        *arguments, "-", stdin=stdin, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    )


@pytest.mark.parametrize("name", LARGE)
def test_below_the_limits_everything_works(name):
    items, expected = LARGE[name]
    text = program(items)
    assert within_two_gigabytes("check", stdin=text).returncode == 0
    assert json.loads(within_two_gigabytes("run", "--format", "json", stdin=text).out)["variables"]["x"] == expected
    assert within_two_gigabytes("restore", stdin=text).out.rstrip().endswith("end-program")
    assert words(within_two_gigabytes("format", stdin=text).out) == words(text)
    analysis = analyse(text)
    assert all(
        len(hover(analysis, token.start).as_markdown()) < 2000
        for token in analysis.parsed.tokens[:-1][:: len(analysis.parsed.tokens) // 5]
    )


@pytest.mark.parametrize("command", ["check", "run", "restore", "format"])
@pytest.mark.parametrize("head", ["x := ", "x := * "])
def test_past_the_nesting_limit_comes_a_clear_refusal(command, head):
    done = within_two_gigabytes(command, stdin=program(head + "(" * 100_000))
    assert done.returncode != 0 and "nested more than 1,000 deep" in done.out + done.err
    assert max(map(len, done.out.split("\n") + done.err.split("\n"))) < 200 or command == "format"


def test_a_thousand_open_constructs_get_one_error():
    assert len(checked("-", stdin=program("  if true then\n" * DEPTH))) == 1


def test_a_file_past_the_size_limit():
    done = within_two_gigabytes("check", stdin="#" * 8_000_001)
    assert (done.returncode, done.err) == (2, "lingua: <stdin>: the file is larger than the limit of 8 MB\n")


def test_the_number_of_problems_shown_is_bounded():
    found = checked("-", stdin=program("x := 1;\n" * 600))
    assert len(found) == 501 and found[-1]["message"].startswith("100 more problems are not shown")


def test_types_and_values_that_double_do_not_hang_the_checker():
    types = "".join(
        f"set t{n + 1} as record-type a as t{n}, b as t{n} ee tes; let v{n + 1} be t{n + 1} tel;" for n in range(200)
    )
    values = "".join(f"v{n + 1} := record a <= v{n}, b <= v{n} ee;" for n in range(200))
    text = program(f"set t0 as number tes; let v0 be t0 tel; {types} v0 := 1; {values}\nv0 := v200")
    (entry,) = checked("-", stdin=text)
    assert entry["code"] == "no-coherence" and len(entry["message"]) < 400
    assert lingua("run", "--format", "json", "-", stdin=text).returncode == 3
    (entry,) = checked("-", stdin=program("let w be word tel; w := 'ab';\n" + "w := w glue w;\n" * 30))
    assert (entry["code"], entry["line"]) == ("overflow", 21)
