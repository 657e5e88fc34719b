import pytest

from lingua_core.semantics.composites import show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.syntax.document import parse
from support import CORRECT_EXAMPLES, outcome, program


def value_of(expression):
    try:
        return show(Interpreter().evaluate(parse(program(f"x := {expression}")).root.items[0].value), 200)
    except AbstractError as error:
        return error.code


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("0.1 + 0.7", "0.8"),
        ("1 / 7", "0.14285714285714285714"),
        ("0.00000000000000000003 / 2", "0.00000000000000000002"),
        ("-0.00000000000000000001 * 0.5", "0"),
        ("1 / -0.5", "-2"),
        ("9999999999999999999999999999999999999999 + 1", "overflow"),
        ("false and 1 / 0 > 1", "false"),
        ("true or 7", "true"),
        ("1 / 0 > 1 or true", "division-by-zero"),
        ("true and 7", "boolean-expected"),
        ("'a' + 1 / 0", "division-by-zero"),
        ("true = 1", "body-mismatch"),
        ("if true then 'one' else 1 fi", "'one'"),
        ("pop(list [1]) = pop(list ['a'])", "body-mismatch"),
        ("list [1, 2] = push 1 on list 2 ee ee", "true"),
        ("list [1 / 0, top(pop(list [1]))]", "division-by-zero"),
        ("record p <= 1 / 0, q <= top(pop(list [1])) ee", "empty-list"),
        ("array [1, 'a', 1 / 0]", "body-mismatch"),
        (f"array [{'1, ' * 30}'a', 1 / 0]", "body-mismatch"),
        (f"list [{'1, ' * 30}1 / 0, 'a', 2]", "division-by-zero"),
        (f"array [1, 2, {'0, ' * 30}3].[2] + top(pop(list [10, 20, {'0, ' * 30}30]))", "22"),
        ("change-arr array [1] at 2 by 'a' ee", "body-mismatch"),
        ("change-arr array [1, 2] by 2 <= 5, 1 <= 6 ee", "array [6, 5]"),
        ("array [record p <= 1, q <= 2 ee, record q <= 3, p <= 4 ee].[2].(p)", "4"),
        ("remove-atr p from record p <= 1 ee ee", "remove-atr a from record a <= 0 ee ee"),
    ],
)
def test_expressions(expression, expected):
    assert value_of(expression) == expected


@pytest.mark.parametrize(
    ("yoke", "value", "error"),
    [
        ("increasing", "list [1, 2, 3]", None),
        ("increasing", "array [1, 1]", "yoke-not-satisfied"),
        ("sum(value) = 0", "pop(list [5])", None),
        ("sum(value) = 0", "pop(list ['a'])", "number-expected"),
        ("max(value) = 0", "pop(list [5])", "empty-list"),
        ("all-array 1 / value > 5 ee", "array [1, 0]", "division-by-zero"),
        ("all-list value ee", "list [1]", "a-yoke-expected"),
        ("all-list value ee", "pop(list [1])", None),
        ("small-number", "-10000", "yoke-not-satisfied"),
        ("word or value > 0", "1", None),
        ("value + 1", "1", "a-yoke-expected"),
    ],
)
def test_yokes(yoke, value, error):
    body = {"pop(list ['a'])": "list-of word ee"}.get(value) or next(
        (f"{kind}-of number ee" for kind in ("list", "array") if kind in value), "number"
    )
    assert outcome(program(f"let x be {body} with {yoke} tel; x := {value}"))[0] == error


@pytest.mark.parametrize(
    ("items", "error", "variables"),
    [
        ("let x be number with value > 0 tel; x := 'a'", "number-expected", {"x": "Ω"}),
        (
            "let a, b be array-of number ee tel; a := array [5, 1]; b := change-arr a at 2 by 9 ee;"
            "yoke b := all-array value <= a.[1] ee",
            "yoke-not-satisfied",
            {},
        ),
        ("let x be number with 1 tel; x := 'a'", "no-coherence", {"x": "Ω"}),
        ("let x, n be number tel; n := 5; yoke x := value < n; n := 0; x := 4", None, {"x": "4"}),
        ("let x be number tel; x := 1 / 0; x := 1; if-error 'division-by-zero' then x := 2 fi", None, {"x": "2"}),
        ("let x be number tel; x := 1 / 0; if-error 3 then skip fi", "word-expected", {}),
        ("let x be number tel; x := 1; if-error 1 / 0 then x := 2 fi", None, {"x": "1"}),
        ("let x be t tel; if-error 'identifier-not-declared' then x := 1 fi", "identifier-not-declared", {}),
        (
            "let i be number tel; i := 0; while i < 3 do i := i / 0; if-error 'division-by-zero' then i := i + 1 fi od",
            None,
            {"i": "3"},
        ),
        (
            "proc p (ref a as number) a := 1; a := a / 0 end proc; let x be number tel; x := 7; call p (ref x)",
            "division-by-zero",
            {"x": "7"},
        ),
        ("proc p (ref a as number) skip end proc; let x be number tel; call p (ref x)", None, {"x": "Ω"}),
        ("proc p (val a as number) skip end proc; let x be number tel; call p (val x)", "uninitialized-variable", {}),
        (
            "set t as word tes; proc p (val t as number) skip end proc; let x be number tel; x := 1; call p (val x)",
            "identifier-not-free",
            {},
        ),
        (
            "proc p (val t as number) skip end proc; set t as word tes; let x be number tel; x := 1; call p (val x)",
            None,
            {},
        ),
        (
            "fun f () let n be number tel; n := 3 return 2 as number with value < n end fun;"
            "let x be number tel; x := f()",
            None,
            {"x": "2"},
        ),
        (
            "fun down (n as number) let m be number tel; m := n - 1"
            " return if n = 0 then 0 else 1 + down(m) fi as number end fun;"
            "let x be number tel; x := 10000; x := down(x)",
            None,
            {"x": "10000"},
        ),
    ],
)
def test_programs(items, error, variables):
    code, state = outcome(program(items))
    assert (code, {name: state[name] for name in variables}) == (error, variables)


EXPECTED = {
    "binary-search": {"place": "5"},
    "primes": {"primes": "array [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]", "common": "6"},
    "brackets": {"nested": "true", "crossed": "false"},
    "library": {"notice": "'Zofia has Solaris, and owes too much'", "fines": "list [4.5, 12]"},
    "parity": {"year-is-odd": "true"},
    "payroll": {"take-home": "7094", "second-raise": "'refused'"},
    "sorting": {"sorted": "array [149, 158, 165, 172, 180, 191]"},
    "square-root": {"root": "1.4142135623730950488"},
}


@pytest.mark.parametrize("path", CORRECT_EXAMPLES, ids=lambda path: path.name)
def test_the_examples_compute_what_they_say(path):
    code, state = outcome(path.read_text(encoding="utf-8"))
    assert code is None and EXPECTED[path.stem].items() <= state.items()


def steps_of(items, budget=None):
    interpreter = Interpreter(Meter(budget))
    interpreter.run_file(parse(program(items)).root)
    return interpreter.meter.steps


def test_the_budget_is_exact():
    assert steps_of("skip; skip; skip", 3) == 3
    with pytest.raises(Stopped, match="more than 2 steps"):
        steps_of("skip; skip; skip", 2)


FILL = "let a be array-of number ee with {} tel; let i be number tel; i := 1; a := array [1]; while i < {} do {} od"


@pytest.mark.parametrize("yoke", ["all-array value > 0 ee", "increasing"])
def test_a_yoke_on_all_elements_costs_only_what_changed(yoke):
    body = "i := i + 1; a := add-to-arr a new i ee; a := change-arr a at i by a.[i] + 0.5 ee"
    assert steps_of(FILL.format(yoke, 2000, body)) < 6 * 2000


def test_a_step_on_a_huge_value_counts_for_more():
    body = "i := i + 1; a := add-to-arr a new i ee"
    assert steps_of(FILL.format("sum(value) > 0", 2000, body)) > 10 * steps_of(FILL.format("true", 2000, body))
