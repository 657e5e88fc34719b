import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.ide.quick_fixes import distinct_fixes, quick_fixes
from support import outcome, problems, program, unwrapped

PREAMBLE = """\
fun f (n as number) n endfun;
fun size (xs as array-of number ee) length(xs) endfun;
proc inc (ref n as number) n := n + 1 end proc;
proc swap (ref p, q as number) let t be number tel; t := p; p := q; q := t end proc;
let i, y be number tel; let a be array-of number ee with sum(value) < 100 tel;
"""
START = "a := array [10, 80]; i := 3; y := 0;\n"


def mended(items):
    """After the last fix of the first error, which is the widest; None if there is none."""
    analysis = analyse(program(items))
    fixes = quick_fixes(analysis, analysis.parsed.errors[0])
    return apply_edits(analysis.parsed.text, fixes[-1].edits) if fixes else None


@pytest.mark.parametrize(
    ("items", "variable", "value"),
    [
        ("y := if i <= 2 then size(change-arr a at i by 0 ee) else 7 fi", "y", "7"),
        ("if i > 2 or f(a.[i]) > 0 then y := 1 else skip fi", "y", "1"),
        ("if i < 3 and y = 0 and f(1 / y) > 0 then skip else y := 1 fi", "y", "1"),
        ("y := if f(i - 3) = 0 then f(f(i + 1) * 2) else f(1 / y) fi", "y", "8"),
        ("i := 1; while i <= 2 and f(a.[i]) > 0 do y := y + f(a.[i]); i := f(i + 1) od", "y", "90"),
        ("while f(i - 1) > 0 do while f(y + i) < 5 do y := y + 1 od; i := i - 1 od", "y", "3"),
        ("call inc (ref a.[1])", "a", "array [11, 80]"),
        ("call swap (ref a.[1], a.[i - 1])", "a", "array [80, 10]"),
        ("call swap (ref a.[1], y)", "a", "array [0, 80]"),
        ("if i < 3 implies f(a.[i]) > 0 then y := 1 else skip fi", "y", "1"),
        ("y := sum k from 1 to f(i - 1) with k * f(2) ee", "y", "6"),
        ("while f(i - 1) > 0 invariant f(i + 1) > 0 decreases f(i + 1) do i := i - 1 od", "i", "1"),
        ("call inc (ref (y))", "y", "1"),
        ("a.[f(i - 1)] := f(5); assert f(2 + 2) = 4", "a", "array [10, 5]"),
        ("y := f(1 / y) + 1; if-error 'division-by-zero' then y := 9 fi", "y", "9"),
    ],
)
def test_the_mended_program_does_what_was_meant(items, variable, value):
    error, state = outcome(mended(PREAMBLE + START + items))
    assert (error, state[variable]) == (None, value)


@pytest.mark.parametrize(
    "items",
    [
        "call inc (ref y + 1)",
        "y := len(a.[1])",
        "y := sum k from 1 to 2 with f(k + 1) ee",
        "y := sum k from 1 to 0 with f(1 / y) ee",
        "while f(a.[i]) > 0 invariant i < 3 do skip od; if-error 'invariant-failed' then skip fi",
        "i := 1; call swap (ref i, a.[i])",
        "y := 1 / y + f(a.[i]); if-error 'division-by-zero' then skip fi",
        "y := record p <= f(a.[i]), q <= 1 / y ee.(p); if-error 'division-by-zero' then skip fi",
        "y := 1 / y; if-error text(f(1)) then skip fi",
        "call swap (ref a.[1], y); if-error 'yoke-not-satisfied' then skip fi",
    ],
)
def test_no_fix_where_the_meaning_could_change(items):
    assert mended(PREAMBLE + START + items) is None


def test_a_recursive_function_keeps_its_guard():
    text = mended("fun fib (n as number)\n  if n < 2 then n else fib(n - 1) + fib(n - 2) fi\nendfun")
    assert unwrapped(text) == (
        "fun fib (n as number)\n"
        "  let n2 be number tel;\n"
        "  let n3 be number tel;\n"
        "  n2 := 0;\n"
        "  n3 := 0;\n"
        "  if n < 2 then skip else n2 := n - 1; n3 := n - 2 fi\n"
        "  return if n < 2 then n else fib(n2) + fib(n3) fi as number\n"
        "endfun"
    )


def test_a_function_keeps_its_contract():
    contract = "pre n >= 0; post result = if n = 0 then 0 else down(n - 1) fi;"
    text = mended(f"fun down (n as integer) {contract} if n = 0 then 0 else down(n - 1) fi endfun")
    assert contract in text
    assert problems(text) == []


def test_one_action_mends_the_whole_file():
    items = "fun gcd (a, b as number) if b = 0 then a else gcd(b, mod(a, b)) fi endfun;\nlet x, y be number tel;\n"
    items += "x := gcd(12, 18);\ny := gcd(x * 5, 20)"
    analysis = analyse(program(items))
    assert [fix.title for fix in quick_fixes(analysis, analysis.parsed.errors[1])] == [
        "Put the 2 arguments into new variables",
        "Put all 5 such arguments of the file into new variables",
    ]
    state = outcome(mended(items))[1]
    assert (state["x"], state["y"]) == ("6", "10")


@pytest.mark.parametrize(
    "items",
    [
        "fun gcd (a, b as number) if a = b then a else if a < b then gcd(a, b - a) else gcd(a - b, b) fi fi endfun",
        "fun last (xs as list-of word ee, n as number) if length(xs) <= n then top(xs) else last(pop(xs), n) fi endfun",
    ],
)
def test_the_fix_brings_no_warning(items):
    assert problems(mended(items)) == []


def test_nested_arguments_share_one_action():
    analysis = analyse(program(PREAMBLE + START + "y := f(f(f(1)))"))
    fixes = distinct_fixes(analysis, analysis.parsed.errors, 100)
    assert [(fix.title, len(mends)) for fix, mends in fixes.items()] == [("Put the 3 arguments into new variables", 3)]
