"""Marks, worked out in this process. A wrong `proved` is the fault that matters most."""

import re

import pytest

from lingua_core.marking.exercise import UnfitExercise, read_exercise, require_a_right_solution, tasks_of
from lingua_core.marking.judging import mark
from lingua_core.prover import Options, prove
from lingua_core.syntax.document import parse
from support import program

DOUBLE = "fun double (n as integer) n + n endfun"
SUCCESSOR = """
    set small as integer with value < 100 tes;
    fun above (a, b as integer) a > b endfun;
    fun next (n as small) pre n >= 0; post above(result, n); n + 1 endfun
"""
SIZE = "fun size (xs as list-of integer ee) post result = length(xs); length(xs) endfun"
SWAP = "proc swap (ref a, b as integer) let t be integer tel; t := a; a := b; b := t end proc"
RAISE = "proc raise (val by-what as integer ref n as integer) post n = old(n) + by-what; n := n + by-what end proc"
COUNT_UP = """
    fun count-up (n as integer with value >= 0) post result = n;
      let i be integer tel; i := 0; while i < n {} do i := i + 1 od
    return i as integer end fun
"""
EUCLID = """
    fun gcd (a, b as integer with value > 0) {}
      while a <> b do if a > b then a := a - b else b := b - a fi od
    return a as integer end fun
"""
HANDLED = """
    fun g () {} 1 endfun;
    fun f () let x be number tel; x := g(); if-error 'precondition-failed' then x := 2 fi return x as number end fun
"""
TOO_LARGE = "100000000000000000000 * 100000000000000000000"


def exercise_of(items):
    parsed = parse(program(items))
    assert not parsed.errors, parsed.errors[0]
    return read_exercise(parsed)


def marked(exercise_items, submitted_items, **options):
    exercise = exercise_of(exercise_items)
    (task,) = tasks_of(exercise, [])
    return mark(exercise, task, program(submitted_items), Options(**options), lambda _: None)


RIGHT = {
    "another way": (DOUBLE, "fun double (x as number) 2 * x endfun"),
    "its helper has the name of the exercise's": (
        SUCCESSOR,
        "fun above (n as integer) n + 7 endfun; fun next (small as integer) above(small) endfun",
    ),
    "its type has the name of the exercise's formal": (DOUBLE, "set n as number tes; fun double (x as n) 2 * x endfun"),
    "a built-in, used before it is hidden": (
        SIZE,
        """fun real-length (xs as list-of integer ee) length(xs) endfun;
        fun length (xs as list-of integer ee with length(value) >= 0) real-length(xs) endfun;
        fun size (xs as list-of integer ee) length(xs) endfun""",
    ),
    "an alias, defined by itself": (DOUBLE, "set integer as integer tes; fun double (n as integer) 2 * n endfun"),
    "a helper called result": (
        DOUBLE,
        "fun result (n as number) 2 * n endfun; fun double (n as number) post result = 2 * n; result(n) endfun",
    ),
    "an attribute with the task's name": (DOUBLE, "fun double (n as number) record double <= 2 * n ee.(double) endfun"),
    "a faulty main program": (DOUBLE, f"{DOUBLE}; let x be number tel; x := 1 / 0; while true do skip od"),
    "a true but weak contract": (DOUBLE, "fun double (n as integer) post whole(result); 2 * n endfun"),
    "a formal called result": ("fun id (result as number) result endfun", "fun id (x as number) x + 0 endfun"),
    "no parameters": ("fun seven () 7 endfun", "fun seven () 3 + 4 endfun"),
    "references": (SWAP, "proc swap (ref b, a as integer) b := a + b; a := b - a; b := b - a end proc"),
    "the two lists in the other order": (RAISE, "proc raise (ref x as number val d as number) x := d + x end proc"),
    "the same algorithm, with other names and a contract": (
        EUCLID.format(""),
        re.sub(r"\ba\b", "first", EUCLID.format("post result > 0;")),
    ),
    "a loop": (COUNT_UP.format(""), COUNT_UP.format("").replace("post result = n;", "").replace("i < n", "i <> n")),
}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_submission_is_proved(name):
    found = marked(*RIGHT[name])
    assert (found.grade, found.ends, found.message) == ("proved", "proved", "")


WRONG = {
    "a wrong result": (DOUBLE, "fun double (n as integer) n * n endfun", "`double(1)` gives 1; expected 2"),
    "one rare argument": (
        DOUBLE,
        "fun double (n as integer) if n * 7 = 86415 then 0 else 2 * n fi endfun",
        "`double(12345)` gives 0; expected 24690",
    ),
    "another body": (DOUBLE, "fun double (n as integer) text(2 * n) endfun", "gives '0'; expected 0"),
    "a weaker postcondition": (SUCCESSOR, "fun next (n as integer) post result >= n; n endfun", "gives 0, but"),
    "an impossible precondition": (DOUBLE, "fun double (n as integer) pre n < n; 0 endfun", "`precondition-failed`"),
    "a narrower type": (DOUBLE, "fun double (n as integer with value = 0) 0 endfun", "`yoke-not-satisfied`"),
    "a false postcondition of its own": (
        DOUBLE,
        "fun double (n as integer) post result = 2 * n; 0 endfun",
        "`postcondition-failed`",
    ),
    "it zeroes its argument": (
        COUNT_UP.format(""),
        "fun count-up (n as integer) n := 0 return 0 as integer with value = n end fun",
        "`count-up(1)` gives 0, but",
    ),
    "it replaces the exercise's helper": (
        SUCCESSOR,
        "fun above (a, b as integer) true endfun; fun next (n as integer) 0 endfun",
        "gives 0, but",
    ),
    "it replaces a built-in": (
        SIZE,
        "fun length (xs as list-of integer ee) 0 endfun; fun size (xs as list-of integer ee) length(xs) endfun",
        "gives 0, but",
    ),
    "it replaces an alias": (
        DOUBLE,
        "set integer as number with value = 0 tes; fun double (n as number) 0 endfun",
        "gives 0; expected 2",
    ),
    "it replaces old": (
        RAISE,
        "fun old (n as number) 0 endfun; proc raise (val d as number ref n as number) n := d end proc",
        "gives n = 0, but",
    ),
    "it calls the exercise's helper": (
        "fun twice (n as number) 2 * n endfun; fun double (n as integer) twice(n) endfun",
        "fun double (n as integer) twice(n) endfun",
        "`identifier-not-declared`",
    ),
    "it guesses the harness's names": (
        DOUBLE,
        "fun double (n as integer) double_sub0x_sub0x(n) endfun",
        "`double_sub0x_sub0x` is not declared",
    ),
    "it calls itself": (DOUBLE, "fun double (n as integer) double(n) endfun", "`double(0)` never ends"),
    "it spins": (DOUBLE, "fun double (n as integer) while true do skip od return 0 as number end fun", "never ends"),
    "it always overflows": (DOUBLE, f"fun double (n as integer) {TOO_LARGE} endfun", "`overflow`"),
    "it overflows where it has no answer": (
        DOUBLE,
        f"fun double (n as integer) if n * 7 = 86415 then {TOO_LARGE} else 2 * n fi endfun",
        "`double(12345)` ends in `overflow`",
    ),
    "it overflows with no parameters": ("fun seven () 7 endfun", f"fun seven () {TOO_LARGE} endfun", "`overflow`"),
    "its result makes the postcondition overflow": (
        "fun root (n as integer with value = 4) post result * result = n; 2 endfun",
        "fun root (n as integer) 100000000000000000000 endfun",
        "`root(4)` gives 100000000000000000000",
    ),
    "it overflows after a loop": (
        COUNT_UP.format(""),
        COUNT_UP.format("").replace("return i", f"return if n = 777 then {TOO_LARGE} else i fi"),
        "`count-up(777)` ends in `overflow`",
    ),
    "two names change places": ("fun f (a, b as number) a - b endfun", "fun f (b, a as number) a - b endfun", "gives"),
    "two names become one": (
        "fun f (a, b as number) a + b endfun",
        "fun f (a, b as number) a + a endfun",
        "gives",
    ),
    "another built-in": ("fun f (a as number) abs(a) endfun", "fun f (a as number) floor(a) endfun", "gives"),
    "another attribute": ("fun f () record a <= 1 ee endfun", "fun f () record b <= 1 ee endfun", "gives"),
    "a contract that a handler makes use of": (
        HANDLED.format(""),
        HANDLED.format("pre false;"),
        "`f()` gives 2; expected 1",
    ),
    "the result type": (
        "fun positive (n as integer) skip return abs(n) + 1 as integer with value > 0 end fun",
        "fun positive (n as integer) abs(n) endfun",
        "`positive(0)` gives 0",
    ),
    "a reference is left alone": (SWAP, "proc swap (ref a, b as integer) a := b end proc", "expected a = "),
    "a reference's yoke": (
        "proc lower (ref n as integer with value >= 0) post n <= old(n); skip end proc",
        "proc lower (ref n as integer) n := n - 1 end proc",
        "`lower(ref 0)` gives n = -1",
    ),
    "a record gains an attribute": (
        "proc keep (ref r as record-type a as number ee) skip end proc",
        "proc keep (ref r as record-type a as number ee) r := add-atr b of-value 1 to r ee end proc",
        "b <= 1",
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_submission_fails_with_a_call(name):
    exercise, submission, said = WRONG[name]
    found = marked(exercise, submission)
    assert found.grade == "fails"
    assert f"`{found.call}`" in found.message and said in found.message
    assert "_sub" not in found.message or "_sub" in submission


def test_a_failure_is_placed_in_the_submission():
    items = "set n as number tes;\nfun unused () 1 endfun;\nfun half (x as n) 1 / (x - x) endfun;\n"
    items += "fun double (x as n) half(x) endfun"
    start, end = marked(DOUBLE, items).span
    assert program(items)[start:end].strip("()") == "x - x"


def test_a_counter_that_only_grows_is_unknown_with_a_call_that_did_not_finish():
    found = marked(
        DOUBLE,
        "fun double (n as integer) let i be integer tel; i := 1; while n = 3 and i > 0 do i := i + 1 od "
        "return 2 * n as integer end fun",
    )
    assert (found.grade, found.ends, found.unfinished) == ("unknown", "unknown", "double(3)")
    assert found.tried > 5
    assert f"{found.tried} drawn calls passed; `double(3)` did not finish" in found.message


def test_a_right_submission_that_no_run_can_wait_for_has_a_remark():
    found = marked(DOUBLE, "fun double (n as integer) 2 * n + count k from 1 to 1000000000000 with false ee endfun")
    assert found[:2] == ("proved", "but no drawn call was run to its end")


def test_as_written_is_about_the_submissions_loops():
    bare = COUNT_UP.format("")
    written = COUNT_UP.format("invariant i <= n decreases n - i")
    assert marked(bare, written, as_written=True).grade == "proved"
    assert marked(written, bare, as_written=True).grade == "unknown"
    without_post = bare.replace("post result = n;", "")
    assert marked(without_post, "fun count-up (n as integer) n endfun", as_written=True).grade == "proved"


def test_a_local_routine_is_not_exempt_by_the_name_of_the_exercises():
    inner = COUNT_UP.format("").replace("count-up", "above")
    submission = f"fun next (m as integer) {inner} return above(m) + 1 as integer end fun"
    assert marked(SUCCESSOR, submission).grade == "proved"
    assert marked(SUCCESSOR, submission, as_written=True).grade == "unknown"


@pytest.mark.parametrize(
    ("exercise", "submission", "message"),
    [
        (DOUBLE, "skip", "there is no function `double`"),
        (
            DOUBLE,
            "fun f () 1 endfun; fun DOUBLE () 1 endfun",
            "there is no function `double`: is `DOUBLE` meant for it?",
        ),
        (DOUBLE, "fun twice (n as number) 1 endfun", "there is no function `double`: is `twice` meant for it?"),
        (
            DOUBLE,
            f"proc p () {DOUBLE} end proc",
            "`double` is declared inside another routine, and not at the top level",
        ),
        (DOUBLE, "proc double (ref n as number) skip end proc", "`double` is a procedure, but the task is a function"),
        (DOUBLE, "fun double () 1 endfun", "`double` has 0 parameters, but the task has 1 parameter"),
        (DOUBLE, "fun double (w as word) 1 endfun", "parameter `w` is a word, but the task passes a number"),
        (
            SWAP,
            "proc swap (val a as number ref b as number) skip end proc",
            "`swap` has 1 `val` and 1 `ref` parameter, but the task has 0 `val` and 2 `ref` parameters",
        ),
    ],
)
def test_what_is_missing_is_named(exercise, submission, message):
    assert marked(exercise, submission)[:2] == ("missing", message)


@pytest.mark.parametrize(
    ("submission", "code"),
    [
        ("fun double (n as integer) n + endfun # lingua: ignore[syntax-error]", "syntax-error"),
        (f"{DOUBLE}; {DOUBLE}", "identifier-not-free"),
        ("fun double (n as whole-number) n + n endfun", "identifier-not-declared"),
    ],
)
def test_a_broken_submission_has_its_first_error(submission, code):
    found = marked(DOUBLE, submission)
    assert (found.grade, found.code) == ("broken", code)


def test_a_fault_of_the_exercise_is_not_the_submissions():
    found = marked("fun double (n as integer) n * n / n + n endfun", DOUBLE)
    assert found.grade == "unknown"
    assert found.trouble == "its own solution fails: `double(0)` ends in `division-by-zero`"


def test_the_tasks_are_the_routines_that_no_other_calls():
    exercise = exercise_of(
        f"""{SUCCESSOR}; fun again (n as number) again(n) endfun;
        fun outer () fun last () 1 endfun return last() as number end fun;
        fun last () 2 endfun; let x be number tel; x := last()"""
    )
    assert tasks_of(exercise, []) == ["next", "again", "outer", "last"]
    assert tasks_of(exercise, ["last", "above"]) == ["above", "last"]


@pytest.mark.parametrize(
    ("items", "reason"),
    [
        ("skip", "no procedure or function"),
        (f"{DOUBLE}; {DOUBLE}", "a declaration fails"),
        ("fun f (n as nothing) 1 endfun", "the type of a parameter of `f` fails"),
        ("begin multiproc proc a () call b() end proc proc b () call a() end proc end multiproc", "`--only`"),
        ("fun f () let m be number tel; m := 1 return 1 as number with value = m end fun", "reads `m`, a local name"),
        ("fun f () set t as number tes return 1 as t end fun", "reads `t`, a local name"),
        ("fun f (n as number) n := 0 return 0 as number with value >= n end fun", "a parameter that the body assigns"),
        ("fun f (n as number) 1 / n endfun", "its own solution fails: `f(0)` ends in `division-by-zero`"),
        ("fun f (n as number) f(n) endfun", "never ends"),
        ("fun f (n as number) pre n < n; n endfun", "no arguments satisfy"),
    ],
)
def test_an_exercise_is_refused_with_the_reason(items, reason):
    with pytest.raises(UnfitExercise) as refusal:
        exercise = exercise_of(items)
        for task in tasks_of(exercise, []):
            require_a_right_solution(task, prove(exercise.excerpt_of(task)))
    assert reason in str(refusal.value)
