"""Built-ins, `integer`, `assert`, assigning to a part, and formals in yokes."""

from itertools import product

import pytest

from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, record_body, sequence_body
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.forms import FORMS
from support import outcome, program

LARGEST = "9" * 40
TINY = "0." + "0" * 19 + "1"


def result(items, name="x"):
    code, variables = outcome(program(items))
    return code or variables[name]


@pytest.mark.parametrize(
    ("body", "expression", "expected"),
    [
        ("number", "length('ż😀') + length(pop(list [1])) + length(array [1, 2, 3])", "5"),
        ("number", "length(7)", "list-expected"),
        ("number", "length(1 / 0, 2)", "wrong-parameter-count"),
        ("number", "mod('a', 1 / 0)", "division-by-zero"),
        ("number", "abs(-2.5) + floor(-2.5)", "-0.5"),
        ("number", f"floor(-{LARGEST}.5)", "overflow"),
        ("number", "div(-7, 2)", "-4"),
        ("number", f"div(3 - {TINY}, 3)", "0"),
        ("number", f"div({LARGEST}, 0.5)", "overflow"),
        ("number", f"mod({LARGEST}, {TINY})", "0"),
        ("number", "mod(7, -2)", "-1"),
        ("number", "mod(-7.5, 2)", "0.5"),
        ("number", "mod(1, 0)", "division-by-zero"),
        ("number", "sum(array [1, 2]) * max(list [4, 5])", "15"),
        ("number", "max(pop(list [1]))", "empty-list"),
        ("boolean", "whole(2.0) and not whole(-0.5) and increasing(list [1, 2])", "true"),
        ("boolean", "precedes('Z', 'a') and precedes('', 'a') and not precedes('a', 'a')", "true"),
        ("boolean", "precedes('a', 1)", "word-expected"),
        ("word", "letter('a😀b', 2) glue text(-1.50) glue text(100)", "'😀-1.5100'"),
        ("word", "letter('', 1)", "index-out-of-range"),
        ("word", "letter('ab', 1.5)", "index-out-of-range"),
        ("word", "letter(1, 'a')", "word-expected"),
    ],
)
def test_built_ins(body, expression, expected):
    assert result(f"let x be {body} tel; x := {expression}") == expected


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("let x, abs be number tel; abs := -2; x := abs(abs * 2)", "4"),
        ("fun abs (n as number) 7 endfun; let x be number tel; x := -1; x := abs(x)", "7"),
        ("fun f (n as number) abs(n - 1) endfun; fun abs () 7 endfun; let x be number tel; x := -1; x := f(x)", "2"),
        ("proc abs () skip end proc; let x be number tel; x := 1; x := abs(x)", "function-expected"),
        ("fun abs (n as number) 7 endfun; let x be number with abs(value) = 1 tel; x := -1", "-1"),
        ("let x be integer with value > 0 tel; x := 1.5", "yoke-not-satisfied"),
        ("let x be array-of record-of p as integer ee ee tel; x := array [record p <= 0.5 ee]", "yoke-not-satisfied"),
        ("set integer as number tes; let x be integer tel; x := 1.5", "1.5"),
        ("let integer, x be integer tel", "type-expected"),
        ("let x be number tel; x := 1; assert x = 1; assert (x > 0); assert -x < 0", "1"),
        ("let x be number tel; assert 1", "boolean-expected"),
        ("let x be number tel; assert false; if-error 'assertion-failed' then x := 2 fi", "2"),
        ("let x be array-of number ee tel; x := array [1, 2]; x.[x.[1] + 1] := 5", "array [1, 5]"),
        ("let x be array-of number ee tel; x.[1] := 5", "uninitialized-variable"),
        ("let x be array-of number ee tel; x := array [1]; x.[2] := 1 / 0", "division-by-zero"),
        ("let x be array-of integer ee tel; x := array [1]; x.[1] := 0.5", "yoke-not-satisfied"),
        (
            "let x be array-of record-of p as word ee ee tel; x := array [record p <= 'a' ee]; x.[1].(p) := 'b'",
            "array [record p <= 'b' ee]",
        ),
        (
            "let x be array-of array-of word ee ee tel; x := array [array ['a']]; x.[2].[1] := text(1 / 0)",
            "index-out-of-range",
        ),
    ],
)
def test_programs(items, expected):
    assert result(items) == expected


@pytest.mark.parametrize(
    ("formals", "body", "expected"),
    [
        ("val a as number with value < b ref b as number", "b := 0", "0"),
        ("val a as number with value > b ref b as number", "skip", "yoke-not-satisfied"),
        ("val a as number with value > b ref b as word", "skip", "body-mismatch"),
        ("val a as number ref b as number with value >= b", "b := b + 1; b := b - 1", "2"),
        ("val a as number ref b as number with value > a", "a := 9; b := 3", "3"),
        ("val a as number ref b as number with value > a", "b := 1", "yoke-not-satisfied"),
        ("val a as number with value < x ref b as number", "skip", "identifier-not-declared"),
        ("val integer as number ref b as integer with value > integer", "b := 2.5", "yoke-not-satisfied"),
    ],
)
def test_a_formals_yoke_reads_the_formals_once_and_last(formals, body, expected):
    call = "let w, x be number tel; w := 1; x := 2; call p (val w ref x)"
    assert result(f"proc p ({formals}) {body} end proc; {call}") == expected


def test_a_failed_assertion_shows_its_values():
    parsed = parse(program("let a, b be number tel; a := 1; b := 2; assert a + 1 > b"))
    with pytest.raises(AbstractError) as caught:
        Interpreter().run_file(parsed.root)
    assert caught.value.message == "the assertion `a + 1 > b` does not hold: a is 1, b is 2"


def test_work_on_the_parts_of_a_long_array_takes_steps_in_line_with_its_length():
    def steps(size):
        items = f"""let xs be array-of integer ee tel; let w be word tel; let i be integer tel;
        xs := array [0]; w := 'a';
        while length(xs) < {size} do xs := add-to-arr xs new 0 ee; w := w glue 'a' od;
        i := 1; while i <= length(xs) do xs.[i] := length(letter(w, i)); i := i + 1 od"""
        interpreter = Interpreter(Meter())
        interpreter.run_file(parse(program(items)).root)
        return interpreter.meter.steps

    assert steps(5_000) < 11 * steps(500)


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_entry_lists_the_errors_that_its_rule_raises(name):
    simple = [BOOLEAN, NUMBER, WORD]
    bodies = [*simple, record_body({"p": NUMBER}), record_body({"q": NUMBER})]
    bodies += [sequence_body(kind, element) for kind in ("list", "array") for element in (NUMBER, WORD)]
    unary = name in ("not", "small-number") or name.startswith("is-")
    count = len(FORMS[name].operands) if name in FORMS else 1 if unary else 2
    attribute = ["p"] if name in FORMS and FORMS[name].attribute_place else []
    raised = set()
    for operands in product(bodies, repeat=count):
        try:
            OPERATIONS[name].rule(*operands, *attribute)
        except AbstractError as error:
            raised.add(error.code)
    assert raised == set(OPERATIONS[name].body_errors)
