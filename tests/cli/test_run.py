import json
import signal
import subprocess
from decimal import Decimal

import pytest

from support import ROOT, program
from support.commands import LINGUA, lingua

PAYROLL = (ROOT / "examples/payroll.lingua").read_text(encoding="utf-8")
ROUTINES = program("""
fun twice (n as integer) 2 * n endfun;
fun abs (n as number) 'mine' endfun;
proc take (val i as number ref xs as array-of number ee) xs.[1] := xs.[i] end proc;
proc clear (ref xs as array-of number ee val i as integer with value <= length(xs)) xs.[i] := 0 end proc;
proc halve (val n as number ref half as integer with value <= n) assert n > 0; half := div(n, 2) end proc""")
FAILING = program(
    "fun f (n as number) 1 / n endfun;\nlet x, y be number tel;\nx := 1 / 3 - 0.33333333333333333333;\ny := f(x)"
)


def test_an_error_is_shown_with_its_values_and_calls():
    done = lingua("run", "-", stdin=FAILING)
    assert (done.returncode, done.out) == (1, "x = 0\ny = Ω\n")
    assert done.err.startswith("(Ω: declared, but never given a value)\n")
    assert "error[division-by-zero]: 1 is divided by zero\n --> <stdin>:2:25" in done.err
    assert "---- in this call of `f`" in done.err


def test_json_is_exact():
    text = program(
        "let r be record-type a as list-of number ee ee tel; let w be word tel; r := record a <= list [2 / 3, 1] ee"
    )
    assert json.loads(lingua("run", "--format", "json", "-", stdin=text).out, parse_float=Decimal) == {
        "error": None,
        "line": None,
        "variables": {"r": {"a": [Decimal("0.66666666666666666667"), 1]}, "w": None},
    }
    for text, expected in ((FAILING, ("division-by-zero", 2)), (program("x = 1"), ("syntax-error", 2))):
        done = lingua("run", "--format", "json", "-", stdin=text)
        assert (done.returncode, *list(json.loads(done.out).values())[:2]) == (1, *expected)


@pytest.mark.parametrize(
    ("text", "call", "status", "shown"),
    [
        (PAYROLL, "tax(2000 + 2000)", 0, "680\nbody: number"),
        (ROUTINES, "take(2, array [2, 1])", 0, "xs = array [1, 1]\n"),
        (ROUTINES, "call take (ref array [2, 1] val 2)", 0, "xs = array [1, 1]\n"),
        (ROUTINES, "halve(val 7 ref result)", 0, "half = 3\n"),
        (ROUTINES, "halve(0, result)", 1, "assertion-failed"),
        (ROUTINES, "clear(array [5, 6], mod(5, 3))", 0, "xs = array [5, 0]\n"),
        (ROUTINES, "clear(array [5, 6], 3)", 1, "not <= length(xs), which is 2\n --> --call:1:21"),
        (ROUTINES, "twice(twice(length('abc')) + 1)", 0, "14\n"),
        (ROUTINES, "twice(twice(0.5))", 1, "`whole(value)` is false: the value is 0.5\n --> --call:1:13"),
        (ROUTINES, "floor(twice(1) / 3)", 0, "0\n"),
        (ROUTINES, "abs(1 - 2)", 0, "'mine'\n"),
        (ROUTINES, "take(val 1 + ref xs)", 1, "an expression is missing after `+`\n --> --call:1:1"),
        (PAYROLL, "tax(-1)", 1, "the value is -1, not >= 0\n --> --call:1:5"),
        (PAYROLL, "tax(1, 2)", 1, "wrong-parameter-count"),
        (PAYROLL, "taxes(1)", 1, "`taxes` is not declared"),
        (PAYROLL, "tax", 1, "write a call"),
        (ROUTINES, "take(3, array [2, 1])", 1, "index 3 is outside this array's 1…2"),
    ],
)
def test_one_call(text, call, status, shown):
    done = lingua("run", "-", "--call", call, stdin=text)
    assert done.returncode == status and shown in done.out + done.err


@pytest.mark.parametrize(
    ("expression", "status", "shown"),
    [
        ("array [1, 2]", 0, "array [1, 2]\nbody: array-type number ee, or ('A', ('number'))\n"),
        ("-2*3", 0, "-6\n"),
        ("1 + 'a'", 1, "1 | 1 + 'a'\n  |     ^^^"),
        ("1 +", 1, "an expression is missing"),
        ("", 1, "an expression is missing"),
        ("1; x := 2", 1, "write one expression"),
        ("mod(-7, 2) + sum(array [1, 2]);", 0, "4\n"),
        ("all-list number ee", 1, "this is a yoke"),
        ("value > 0", 1, "this is a yoke"),
        ("array-of number ee", 1, "this is a type"),
        ("integer", 1, "this is a type"),
        ("x.[1] := 2", 1, "this is an instruction"),
        ("let x be number tel", 1, "this is a declaration"),
        ("all-list number", 1, "syntax-error"),
    ],
)
def test_eval(expression, status, shown):
    done = lingua("eval", expression)
    assert done.returncode == status and shown in done.out + done.err
    assert "`_`" not in done.err and "-program" not in done.err


def test_limits_end_a_run_with_status_3():
    done = lingua("run", "-", stdin=program("fun f () f() endfun; let x be number tel; x := f()"))
    assert done.returncode == 3 and "is the recursion endless?" in done.err and len(done.err) < 1000
    done = lingua("run", "--max-steps", "50", "-", stdin=program("while true do skip od"))
    assert done.returncode == 3 and "more than 50 steps" in done.err


INTERRUPTING = """
import os, signal, sys
from lingua_core.cli.main import run_and_exit
from lingua_core.semantics.meter import Meter
refill = Meter.refill
def press_ctrl_c(meter):
    if meter.steps > 1000:
        os.kill(os.getpid(), signal.SIGINT)
    refill(meter)
Meter.refill = press_ctrl_c
run_and_exit()
"""


def test_ctrl_c_says_where_the_run_was():
    text = program("let x be number tel;\nx := 1;\nwhile true do skip od")
    done = subprocess.run([LINGUA[0], "-c", INTERRUPTING, "run", "-"], input=text, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (128 + signal.SIGINT, "x = 1\n")
    assert "the run was interrupted here\n --> <stdin>:4:" in done.stderr


def test_restore():
    assert lingua("restore", "-", stdin=program("x := 1 + 2")).out == program("  x := (1 + 2)")
    done = lingua("restore", "-", stdin=program("x := 1 +"))
    assert (done.returncode, done.out) == (1, "") and "an expression is missing" in done.err
