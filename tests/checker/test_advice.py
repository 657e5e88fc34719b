"""Habits from Python, Pascal and C that parse: one error each, which names the Lingua way."""

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from support import problems, program

SETTING = """let n be integer tel; let w, v be word tel; let b be boolean tel; let a be array-of number ee tel;
let l be list-of number ee tel; let r be record-of age as number ee tel;
n := 2; w := 'ab'; v := 'c'; b := true; a := array [1, 2]; l := list [1]; r := record age <= 1 ee;
"""

# What is typed, part of the message, and the text after the fix; None where no fix is certain.
INSTRUCTIONS = [
    ("w := w+v + 'x'", "`glue`", "w := w glue v glue 'x'"),
    ("w := 'n = ' + n", "`glue`", None),
    ("w := 'n = ' glue n + 1", "`text(n)`", "w := 'n = ' glue text(n + 1)"),
    ("b := w < v", "`precedes(v, w)`", "b := precedes(w, v)"),
    ("b := w > v", "`precedes(v, w)`", "b := precedes(v, w)"),
    ("b := w <= v", "`precedes(v, w)`", "b := not precedes(v, w)"),
    ("b := b and(w)>=v", "`precedes(v, w)`", "b := b and not precedes((w), v)"),
    ("w := (w glue v).[n + 1]", "`letter(w, i)`", "w := letter((w glue v), n + 1)"),
    ("w.[1] := 'a'", "`glue`", None),
    ("n := l.[1]", "`element(xs, i)`", "n := element(l, 1)"),
    ("l.[1] := 2", "`pop` and `push`", None),
    ("n := old(n + 1)", "keep the value in a variable", None),
    ("n := sum k from 1 to 2 with k ee + k", "between its `with` and its `ee`", None),
    ("n := sum k from 1 to k with 1 ee", "between its `with` and its `ee`", None),
    ("b := all(a)", "`for-all k from", None),
    ("yoke w := len(value) < 9", "`length`", "yoke w := length(value) < 9"),
    ("yoke n := sqrt(value) < 9", "no square root", None),
    ("a := push 1 on a ee", "`add-to-arr", None),
    ("l := add-to-arr l new 1 ee", "`push", None),
    ("n := pop(l)", "`top` that element", None),
    ("n := abs + 1", "called as `abs(x)`", None),
    ("if-error overflow then skip fi", "`'overflow'`", "if-error 'overflow' then skip fi"),
    ("yoke a := value > 0", "`all-array … ee`", None),
    ("n := a.[0]", "counted from 1", None),
    ("n := a.[-1]", "`length(…)`", None),
    ("n := a.(length)", "`length(x)`", "n := length(a)"),
    ("n := a(n - 1)", "`a.[i]`", "n := a.[n - 1]"),
    ("n := r.[age]", "`r.(name)`", "n := r.(age)"),
    ("n := r.['age']", "`r.(name)`", "n := r.(age)"),
    ("n := len(pop(l))", "`length`", "n := length(pop(l))"),
    ("n := len(list [a.[1]])", "`length`", "n := length(list [a.[1]])"),
    ("n := size(a, n)", "`length(x)`", None),
    ("n := lenght(a)", "`length`", "n := length(a)"),
    ("w := str(n + 1)", "`text`", "w := text(n + 1)"),
    ("n := sqrt(2)", "no square root", None),
    ("n := min(n, 3)", "`if a < b then a else b fi`", None),
    ("n := int(n / 2)", "`floor(x)`", None),
    ("call print (val n)", "no output", None),
    ("call abs (val n)", "without `call`", None),
    ("b := True", "`true`", "b := true"),
    ("l := None", "no null value", None),
    ("b := 1", "`true` and `false`", None),
    ("l := array [1]", "`list [1, 2]`", None),
    ("while n do n := 0 od", "`n <> 0`", None),
    ("n := n / 4", "`div(a, b)`", None),
    ("n := '250'", "quotes make", "n := 250"),
    ("n := n + '-2'", "quotes make", "n := n + -2"),
    ("r.(age) := '7'", "quotes make", "r.(age) := 7"),
    ("r := record age <= '7' ee", "quotes make", "r := record age <= 7 ee"),
    ("b := n = '2'", "quotes make", "b := n = 2"),
    ("b := 'true'", "quotes make", "b := true"),
    ("w := 12", "stands in quotes", "w := '12'"),
    ("n := '12 euro'", "cannot take a word", None),
    ("l := list []", "`pop(list [0])`", "l := pop(list [0])"),
    ("b := l = list []", "`pop(list [0])`", "b := l = pop(list [0])"),
    ("b := length(push w on list [] ee) = 1", "`pop(list [''])`", "b := length(push w on pop(list ['']) ee) = 1"),
    ("yoke r := age > 0", "`record.age`", "yoke r := record.age > 0"),
]
OK = "fun ok (n as number) n > 0 endfun; "
DECLARATIONS = [
    ("let x be int tel", "`integer`", "let x be integer tel"),
    ("let x be float tel", "`number`", "let x be number tel"),
    ("let x be bool tel", "`boolean`", "let x be boolean tel"),
    ("let x be char tel", "`word`", "let x be word tel"),
    ("let x be unsigned tel", "`integer with value >= 0`", None),
    ("let x be number with x >= 0 and x < 9 tel", "`value`", "let x be number with value >= 0 and value < 9 tel"),
    (
        "set t as record-of n as number with n > 0 ee tes",
        "`value`",
        "set t as record-of n as number with value > 0 ee tes",
    ),
    (
        "set t as record-of n as word ee with n = '' tes",
        "`record.n`",
        "set t as record-of n as word ee with record.n = '' tes",
    ),
    ("set t as record-of m as number, n as number with value > m ee tes", "after the record's `ee`", None),
    ("let xs be array-of number with xs > 0 ee tel", "`value`", None),
    (
        "set t as array-of record-of n as word ee ee with all-array n = '' ee tes",
        "`record.n`",
        "set t as array-of record-of n as word ee ee with all-array record.n = '' ee tes",
    ),
    ("let x be number tel; yoke x := x > 0", "`value`", None),
    ("fun f (n as number) if n > 0 then f := n else f := 0 fi return f as number end fun", "`return", None),
    ("fun f () 1 endfun; fun g () f + 1 endfun", "parentheses", "fun f () 1 endfun; fun g () f() + 1 endfun"),
    ("proc p (ref n as number with value > 0) n := 0 end proc", "is a `pre`", None),
    ("fun f (n as number) pre result > 0; n endfun", "belongs in a `post`", None),
    ("proc p (ref n as number) post result > 0; n := 1 end proc", "has no result", None),
    ("fun f (n as number) skip; assert result > 0 return n as number end fun", "only a `post` has", None),
    ("fun f (n as number) post f = n; n endfun", "`result`", "fun f (n as number) post result = n; n endfun"),
    (
        "fun f () post b > 0; let b be number tel; b := 1 return b as number end fun",
        "`result`",
        "fun f () post result > 0; let b be number tel; b := 1 return b as number end fun",
    ),
    ("proc p () post b > 0; let b be number tel; b := 1 end proc", "no name that the body declares", None),
    (
        "proc p (ref a as array-of word ee) post old(a.[1]) = a.[1]; skip end proc",
        "`old(a).[1]`",
        "proc p (ref a as array-of word ee) post old(a).[1] = a.[1]; skip end proc",
    ),
    (
        "proc p (ref a, b as number) post 2 * old(a + b) > a; skip end proc",
        "alone",
        "proc p (ref a, b as number) post 2 * (old(a) + old(b)) > a; skip end proc",
    ),
    (OK + "proc p (val m as number with ok(value + 1)) skip end proc", "`pre ok(m + 1);`", None),
    (OK + "fun f () skip return 1 as number with not ok(value) end fun", "`post not ok(result);`", None),
    (OK + "let x be number with ok(value) tel; x := 1", "`assert ok(x)`", None),
    (OK + "set t as list-of number with ok(value) ee tes", "`assert ok(…)`", None),
    (OK + "let b be boolean tel; b := exists k from 1 to 3 with ok(k + 1) ee", "pass `k` to a function", None),
    ("set t as record-of next as t ee tes", "cannot contain itself", None),
    (
        "let r be record-of xs as list-of record-of w as word ee ee ee tel; r := record xs <= list [] ee",
        "popping its only element",
        "let r be record-of xs as list-of record-of w as word ee ee ee tel;"
        " r := record xs <= pop(list [record w <= '' ee]) ee",
    ),
    ("let rate be number tel; fun f (n as number) n * rate endfun", "pass it as a parameter", None),
]


@pytest.mark.parametrize(
    ("before", "typed", "advice", "mended"),
    [(SETTING, *row) for row in INSTRUCTIONS] + [("", *row) for row in DECLARATIONS],
    ids=[row[0] for row in INSTRUCTIONS + DECLARATIONS],
)
def test_a_habit_gets_one_error_that_names_the_way(before, typed, advice, mended):
    text = program(before + typed)
    (found,) = problems(text)
    assert found.severity == "error" and advice in " ".join([found.message, *found.notes])
    assert [apply_edits(text, fix.edits) for fix in found.fixes] == ([program(before + mended)] if mended else [])
    assert not mended or problems(program(before + mended)) == []


def test_no_fix_writes_a_built_in_that_a_function_hides():
    (found,) = problems(program("fun text (n as number) n endfun; let w be word tel; w := 'a' glue 1"))
    assert found.code == "word-expected" and found.fixes == ()


def test_a_note_names_the_error_that_a_run_meets_first():
    (found,) = problems(program("let w be word with length(value) < 9 tel; w := true"))
    assert found.code == "no-coherence"
    assert found.notes == ("a run raises `list-expected` here, as it applies the yoke first (§4.2)",)


def test_the_part_of_a_literal_that_has_the_wrong_body_is_marked():
    text = program(
        "let r be record-of a as word, b as list-of word ee ee tel; r := record a <= '', b <= list [true] ee"
    )
    (found,) = problems(text)
    assert [text[each.start : each.end] for each in found.related] == ["r", "true"]
