import pytest

from lingua_core.syntax.document import parse
from lingua_core.syntax.prospects import prospect_at


def after(typed):
    text = f"begin-program skip; {typed}"
    return prospect_at(parse(text), len(text))


@pytest.mark.parametrize(
    ("typed", "begins", "constructs"),
    [
        ("", {"item"}, ""),
        ("proc p (val a as number, b as ", {"type"}, "( proc"),
        ("proc p () x := f(a, ", {"data"}, "( proc"),
        ("while x do if a then call p (val a ", set(), "( if while"),
        ("x := list [1] ", set(), ""),
        ("let a be number with ", {"transfer"}, "let"),
        ("fun f () ", {"item", "data"}, "fun"),
        ("assert exists k from 1 to count + ", {"data"}, "exists"),
        ("x := count k ", set(), ""),
        ("fun f () pre ", {"data"}, "fun"),
        ("while x invariant ", {"data"}, "while"),
        ("fun f () 1 end fun ", set(), ""),
    ],
)
def test_what_may_begin_and_what_is_open(typed, begins, constructs):
    prospect = after(typed)
    named = [each.kind for each in prospect.open]
    assert (prospect.begins, named) == (begins, [*constructs.split(), "begin-program"])


def test_looking_one_token_further():
    prospect = after("while x do x := 1 ")
    assert {"od", ";", "+"} <= prospect.kinds and "fi" not in prospect.kinds
    assert prospect.after("fi") is None
    assert prospect.after(";").begins == {"item"}
