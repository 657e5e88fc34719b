import pytest

from lingua_core.syntax.phrases import parse_phrase
from lingua_core.syntax.printing.bare import restore_phrase
from support.commands import lingua


@pytest.mark.parametrize(
    ("phrase", "sort", "concrete"),
    [
        ("a+b*c", "data", "(a + (b * c))"),
        ("table.[i+1].(name)", "data", "rec arr table at (i + 1) ee at name ee"),
        ("1+value < 9", "transfer", "((1 + value) < 9)"),
        ("array.[i]", "transfer", "array[i]"),
        ("string", "type", "word"),
        ("set-type list-of real ee ee", "type", "replace-transfer-in list-type number ee by true ee"),
        ("let a, b be real tel", "item", "let a be number tel;\nlet b be number tel"),
        ("# why\nx.[1] := 2; assert x > 0;", "item", "# why\nx := change-arr x at 1 by 2 ee;\nassert (x > 0)"),
        ("proc p(ref a, b as real)", "heading", "proc p (val empty-fp ref a as number, b as number)"),
        ("begin-program x := -y end-program", "program", "begin-program\n  x := (0 - y)\nend-program"),
    ],
)
def test_a_bare_phrase_is_restored(phrase, sort, concrete):
    parsed = parse_phrase(phrase)
    assert (parsed.sort, restore_phrase(parsed, 100)) == (sort, f"{concrete}\n")


@pytest.mark.parametrize(
    ("phrase", "marked", "message"),
    [
        ("x +", "+", "an expression is missing after `+`"),
        ("a[1] := 2", "[1]", "a part is assigned as `a.[1] := …`"),
        ("array-of", "array-of", "a type is missing after `array-of`, and then `ee`"),
        ("value >", ">", "an expression is missing after `>`"),
        ("1; skip", ";", "one phrase is expected, so nothing may follow it"),
        ("proc p () x := 1;", ";", "`end proc` is missing: the `proc` on line 1 is still open"),
    ],
)
def test_an_error_speaks_only_of_the_phrase(phrase, marked, message):
    (error,) = parse_phrase(phrase).parsed.errors
    assert (phrase[error.start : error.end], error.message) == (marked, message)


def test_the_command():
    assert lingua("restore", "-e", "-x*2").out == "((0 - x) * 2)\n"
    broken = lingua("restore", "-e", "7 % 2")
    assert (broken.returncode, broken.out) == (1, "")
    assert "`mod(7, 2)`\n --> <phrase>:1:3" in broken.err
    assert lingua("restore", "-e", " ").returncode == 2
