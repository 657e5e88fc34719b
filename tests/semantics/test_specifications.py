import pytest

from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.syntax.document import parse
from support import outcome, program

HUGE = "9" * 40
SET_UP = "let n, m be number tel; let b be boolean tel; let xs be array-of number ee tel; xs := array [2, 7, 4]; n := 3"


def run(declarations, items):
    return outcome(program(f"{declarations} {SET_UP}; {items}"))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("sum k from -2.5 to -0.5 with k ee", "-3"),
        ("sum n from n to n + 1 with n ee * n", "21"),
        (f"sum k from 1 to 3 with if k < 3 then {HUGE} else -{HUGE} fi ee", HUGE),
        (f"sum k from 1 to 2 with {HUGE} ee", "overflow"),
        ("count k from 1 to 3 with exists j from 1 to k - 1 with xs.[j] < xs.[k] ee ee", "2"),
        ("sum k from 1 to 2 with triangle(k) + k ee", "7"),
        ("sum triangle from 2 to 2 with triangle(triangle) ee", "3"),
        ("count k from 'a' to 1 / 0 with true ee", "division-by-zero"),
        ("element(list [5, 6, 7], 3) + element(xs, 1)", "9"),
        ("element(pop(list [5]), 1)", "index-out-of-range"),
        ("element('abc', 1)", "list-expected"),
    ],
)
def test_ranges_and_element(expression, expected):
    triangle = """fun triangle (top-row as number)
        sum k from top-row to top-row with if k = 0 then 0 else sum j from k - 1 to k - 1 with triangle(j) ee fi + k ee
    endfun;"""
    code, state = run(triangle, f"m := {expression}")
    assert (code or state["m"]) == expected


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("list [record p <= 1, q <= 2 ee]", "array [record q <= 2, p <= 1 ee]", "true"),
        ("list [record p <= 1, q <= 2 ee]", "array [record q <= 1, p <= 2 ee]", "false"),
        ("list [list [1, 2], list [3]]", "list [list [3], list [1, 2]]", "true"),
        ("list [list [1, 2], list [3]]", "list [list [3], list [2, 1]]", "false"),
        ("xs", "change-arr xs by 1 <= 7, 2 <= 2 ee", "true"),
        ("pop(list [1])", "pop(list ['a'])", "body-mismatch"),
        ("xs", "'a'", "list-expected"),
    ],
)
def test_permutation(one, other, expected):
    code, state = run("", f"b := permutation({one}, {other})")
    assert (code or state["b"]) == expected


def test_a_quantifier_under_a_range_tests_every_element_in_each_round():
    assert run("", "yoke xs := for-all k from 1 to 2 with all-array value > k ee ee")[0] == "yoke-not-satisfied"


@pytest.mark.parametrize(
    ("declarations", "items", "error"),
    [
        ("proc p (val k as number) post k = 3; k := 0 end proc;", "call p (val n)", None),
        ("proc p (ref k as number) post k = old(k) + 1; k := k + 1 end proc;", "call p (ref n)", None),
        ("proc p (ref k as number) k := 1; assert old(k) = 1 end proc;", "call p (ref m)", "uninitialized-variable"),
        (
            "proc p (val k as number) assert exists k from 3 to 3 with old(k) = 3 ee end proc;",
            "call p (val n)",
            "parameter-expected",
        ),
        ("proc p () post k = 1; let k be number tel; k := 1 end proc;", "call p ()", "identifier-not-declared"),
        (
            "proc p () pre 1 / 0 > 0; if-error 'division-by-zero' then skip fi end proc;",
            "call p ()",
            "division-by-zero",
        ),
        ("fun f (result as number) post result = 4; result + 1 endfun;", "m := f(n)", None),
        ("fun f (k as number) post k = 0 or f(k - 1) + 1 = result; k endfun;", "m := f(n)", None),
        ("fun f (k as number) post false; skip return k as word end fun;", "m := f(n)", "body-mismatch"),
        ("fun f (j as word, k as number) true endfun;", "assert f(1, 1 / 0)", "body-mismatch"),
        ("fun old (k as number) k + 1 endfun;", "assert old(n + 1) = 5", None),
        ("", "while n > -2 decreases n do n := n - 1 od", None),
        ("", "while n > -3 decreases n do n := n - 1 od", "measure-failed"),
        ("", "m := 0; while m < 2 do n := 3; while n > 0 decreases n do n := n - 1 od; m := m + 1 od", None),
        (
            "",
            "m := 0; while m < 2 do while true decreases n do n := n / 0 od;"
            " if-error 'division-by-zero' then m := m + 1 fi od",
            None,
        ),
    ],
)
def test_contracts_and_measures(declarations, items, error):
    assert run(declarations, items)[0] == error


def failure(declarations, items):
    """The message is asked for only after the run has been released."""
    interpreter = Interpreter()
    with pytest.raises(AbstractError) as caught:
        interpreter.run_file(parse(program(f"{declarations} {SET_UP}; {items}")).root)
    interpreter.release()
    return caught.value.message.partition(": ")[2] or caught.value.message


@pytest.mark.parametrize(
    ("declarations", "items", "reason"),
    [
        ("", "assert n > 0 and n < 2 and 1 / 0 > 0", "`n < 2` is false, where n is 3"),
        ("", "assert n = 3 implies n + 1 = 5", "`n + 1 = 5` is false, where n is 3"),
        ("", "assert n = 4 or n = 3 and n = 2 or false and m = 1", "n is 3"),
        (
            "",
            "assert for-all i from 1 to 3 with for-all j from i to 3 with xs.[i] <= xs.[j] ee ee",
            "`xs.[i] <= xs.[j]` is false for i = 2 and j = 3,"
            " where `xs.[i]` is 7, `xs.[j]` is 4, xs is array [2, 7, 4]",
        ),
        (
            "fun one () 1 endfun; fun f (k as number) post result = old(k) + one(); k endfun;",
            "m := f(n)",
            "`old(k) + one()` is 4, result is 3, old(k) is 3",
        ),
        (
            "",
            "while n > 0 decreases 1, n do n := n - 0.5 od",
            "the measure `n` went from 3 to 2.5 in one round, but it must fall by at least 1",
        ),
        ("", "while true decreases n do skip od", "a round must lower a measure by at least 1, but `n` is still 3"),
        (
            "",
            "yoke xs := for-all k from 2 to 3 with array[k - 1] < array[k] ee",
            "`array[k - 1] < array[k]` is false for k = 3, where `array[k - 1]` is 7, `array[k]` is 4",
        ),
    ],
)
def test_a_failure_names_its_false_part_and_the_values(declarations, items, reason):
    assert failure(declarations, items) == reason


def test_without_specifications_only_assertions_are_run():
    text = program("""proc p (ref k as number) pre false; post false; k := 2; assert old(k) = k end proc;
        let n be number tel; n := 0; while n < 1 invariant false decreases 'a' do n := 1 od; call p (ref n)""")
    with pytest.raises(AbstractError) as caught:
        Interpreter(specifications=False).run_file(parse(text).root)
    assert caught.value.code == "assertion-failed"


def test_each_round_of_a_range_is_a_step():
    interpreter = Interpreter(Meter())
    interpreter.run_file(parse(program("assert for-all k from 1 to 500 with true ee")).root)
    assert interpreter.meter.steps == 501
