"""Someone who comes from Python, Pascal or C gets one error that names the Lingua way."""

import re
from collections import Counter
from pathlib import Path

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.document import parse
from support import comments, errors, words

DECLARED = """\
begin-program
  proc p (ref k as number val m as number) k := m end proc;
  fun f (m as number) m endfun;
  let x, y, n be number tel; let w be word tel; let a be array-of number ee tel;
  let g be array-of array-of number ee ee tel; let r be record-of u as number ee tel;
  let s be list-of number ee tel;
"""
ASSIGNED = (
    "  x := 1; y := 2; n := 3; a := array [1, 2]; w := 'a'; r := record u <= 1 ee; g := array [a]; s := list [1];\n"
)

# What was typed (⏎ ends a line), part of its message, and what its fix makes of it.
INSTRUCTIONS = [
    ("a[1] := 2", "`a.[1] := …`", "a.[1] := 2"),
    ("g[1][2] = 3", "`g.[1].[2] := …`", "g.[1].[2] := 3"),
    ("r.u := 2", "`r.(u) := …`", "r.(u) := 2"),
    ("x := g[1, 2]", "`g.[1].[2]`", "x := g.[1].[2]"),
    ("x := a[1:2]", "no slices", None),
    ("x := a.[1:2]", "no slices", None),
    ("x := a.[x + 1..n]", "no slices", None),
    ("x := 1..2", "no `..`", None),
    ("x := +1", "no `+` sign", "x := 1"),
    ("pop(s)", "`s := pop(s)`", "s := pop(s)"),
    ("push x on s ee⏎y := 1", "changes no variable", "s := push x on s ee; y := 1"),
    ("while x < 1 do add-to-arr a new 1 ee od", "changes no variable", "while x < 1 do a := add-to-arr a new 1 ee od"),
    ("change-rec r at u by 2 ee", "changes no variable", "r := change-rec r at u by 2 ee"),
    ("push 1 on pop(s) ee", "is a value, not an instruction", None),
    ("pop(s) = pop(s)", "is a value, not an instruction", None),
    ("x + 1 := 2", "`x + 1` cannot be assigned", None),
    ("top(s) := 2", "`top(s)` cannot be assigned", None),
    ("length(a) := 2", "`length(a)` cannot be assigned", None),
    ("f(x) := 2", "`f(x)` cannot be assigned", None),
    ("x := a.1", "`a.[1]`", "x := a.[1]"),
    ("x := a.(1)", "`a.[1]`", "x := a.[1]"),
    ("x := a.n", "`a.[n]`", "x := a.[n]"),
    ("a.n := 1", "`a.[n]`", "a.[n] := 1"),
    ("x := f[x]", "`f(x)`", None),
    ("x := sum a", "`sum(a)`", "x := sum(a)"),
    ("w := glue(w, 'a')", "`w glue 'a'`", None),
    ("w := glue(w, w, w, 'z')", "`w glue w glue w glue 'z'`", None),
    ("a := array 1, x + 1 ee", "in brackets", "a := array [1, x + 1]"),
    ("if x = 1 then skip else skip fi else x := 1", "no `if` awaits", None),
    ("x + 1", "`x + 1` is a value", None),
    ("length(a)", "`length(a)` is a value", None),
    ("p(x, y)", "`call p (ref x val y)`", "call p (ref x val y)"),
    ("call p(&x, y)", "`call p (ref x val y)`", "call p (ref x val y)"),
    ("call p(x)", "`call p (ref … val …)`", None),
    ("call p (val x, ref y)", "no `,`", "call p (val x ref y)"),
    ("f(x)", "use its result", None),
    ("y := call f(x)", "`call` is for procedures", "y := f(x)"),
    ("x := 7 mod 2", "`mod(7, 2)`", "x := mod(7, 2)"),
    ("x := n + x * y % (2 + n) - 1", "`mod(x * y, 2 + n)`", "x := n + mod(x * y, 2 + n) - 1"),
    ("x := -n div 2", "`div(-n, 2)`", "x := div(-n, 2)"),
    ("x := (x + y) // 2", "`div(x + y, 2)`", "x := div(x + y, 2)"),
    ("x := x // halve it⏎", "starts with `#`", "x := x"),
    ("x := 1 // y⏎", "and a comment starts with `#`", None),
    ("x := 1 / x ** 2", "no `**`", "x := 1 / (x * x)"),
    ("x := 2 ^ n", "`while` loop", None),
    ("x -= y + 1", "no `-=`", "x := x - (y + 1)"),
    ("a[1] %= 2", "no `%=`", "a.[1] := mod(a.[1], 2)"),
    ("w += 'a'", "glue", "w := w glue 'a'"),
    ("x++", "`x := x + 1`", "x := x + 1"),
    ("dec(x, y + 1)", "no `dec`", "x := x - (y + 1)"),
    ("x, y = y, x", "one target", None),
    ("x = y = 0", "one target", None),
    ("x = 1⏎y := 1", "`:=`", "x := 1; y := 1"),
    ("g := array [[1, 2], [3, 4]]", "each row needs", "g := array [array [1, 2], array [3, 4]]"),
    ("a := {1, 2}", "`array [1, 2]`", "a := array [1, 2]"),
    ("a := array []", "never empty", None),
    ("a := list []", "`pop(list [0])`", None),
    ("a := [0] * n", "`add-to-arr`", None),
    ("r := {'u': 1}", "`record name <=", None),
    ("x := max(x, y)", "`max(array [x, y])`", "x := max(array [x, y])"),
    ("x := a.size()", "`length(a)`", "x := length(a)"),
    ("a.append(x + 1)", "no methods", "a := add-to-arr a new x + 1 ee"),
    ("x := 1 if x > 1 else 2", "`if condition then a else b fi`", None),
    ("x := x > 1 ? 1 : 2", "`if condition then a else b fi`", None),
    ("if x > 1 & y > 1 then skip else skip fi", "`and`", None),
    ("x := 1e3", "plain digits", "x := 1000"),
    ("x := 2x", "`2 * x`", "x := 2 * x"),
    ("w := 'don't'", "cannot hold", None),
    ('print("x is", x)', "no `print`", None),
    ("x := 0; readln(x); y := 1 / x", "no input", None),
    ("while true do break od", "no `break`", None),
    ("/* it's⏎ long */⏎x := 1", "starts with `#`", "x := 1"),
    ("while x < 3:⏎  x := x + 1  # up⏎y := 1", "`while … do … od`", "while x < 3 do x := x + 1 od; y := 1"),
    ("while (x < 3) {⏎  x := x + 1;⏎}⏎y := 1", "no braces", "while (x < 3) do x := x + 1; od; y := 1"),
    ("while x < 3 do begin x := x + 1 end", "no `begin … end`", "while x < 3 do x := x + 1 od"),
    (
        "if x < 3:⏎  x := 1⏎elif x < 4:⏎  x := 2",
        "`if … then … else … fi`",
        "if x < 3 then x := 1 else if x < 4 then x := 2 else skip fi fi",
    ),
    ("if (x < 3) x := 1; else x := 2", "`if … then … else … fi`", "if (x < 3) then x := 1; else x := 2 fi"),
    ("if (x < 3)⏎  x := 1;⏎  y := 1", "`if … then … else … fi`", None),
    ("for i := n downto 1 do⏎  x := i⏎od", "`i := n; while i >= 1 do …; i := i - 1 od`", None),
    ("for i in range(n):⏎  x := i", "`i := 0; while i < n do …; i := i + 1 od`", None),
    ("for (int i = 1; i <= n; i += 2) { x := i; }", "`i := 1; while i <= n do …; i := i + 2 od`", None),
    ("repeat⏎  x := x + 1⏎until x > 3", "no `repeat`", None),
    ("do { x := x + 1; } while (x < 3)", "no `do … while`", None),
    ("try:⏎  x := 1⏎except E:⏎  x := 2", "`if-error", None),
    ("w := w[x]", "`letter(w, x)`", "w := letter(w, x)"),
    ("r['u'] = 1", "`r.(u) := …`", "r.(u) := 1"),
    ("a(1) := 2", "`a.[1] := …`", "a.[1] := 2"),
    ("set x to 1", "`x := …`", "x := 1"),
    ("x := length a", "`length(a)`", "x := length(a)"),
    ("a := add-to-arr(a, 1)", "`add-to-arr xs new element ee`", None),
    ("call p val x ref y", "parentheses", "call p (val x ref y)"),
    ("call p (x ref y)", "`val` or `ref`", None),
    (
        "if x = 1 then skip elif x = 2 then skip elif x = 3 then skip fi",
        "no `elif`",
        "if x = 1 then skip else if x = 2 then skip else if x = 3 then skip else skip fi fi fi",
    ),
    ("x := 1 2", "", None),
    ("x := y n", "", None),
]
DECLARATIONS = [
    ("let v be number := 0 tel", "declare, then assign", "let v be number tel; let z be word tel; v := 0"),
    ("int v = 0, u", "`let v be integer tel`", "let v be integer tel; let u be integer tel; let z be word tel; v := 0"),
    ("let v be number := x tel", "declare, then assign", None),
    (
        "var⏎  v: real;⏎  s: string",
        "`let v be number tel`",
        "let v be number tel; let s be word tel; let z be word tel",
    ),
    ("let v be number, t, u be word tel", "one type", "let v be number tel; let t, u be word tel; let z be word tel"),
    ("fun h (m as word) m := 'a'; m end fun", "`return m as number`", None),
    ("fun h (m as word) skip; m glue m return m as word end fun", "`m glue m` is a value", None),
    ("int v[10]", "`let v be array-of integer ee tel`", None),
    ("let v be array of word tel", "`array-of word ee`", "let v be array-of word ee tel; let z be word tel"),
    ("let v be array-of number [ tel", "`ee` is expected", None),
    ("struct t { int u; }", "`set t as record-type", None),
    ("fun h (m as word) return m; end fun", "no `return`", "fun h (m as word) m end fun; let z be word tel"),
    ("fun h (m as word) m := 'a'; return m end fun", "`return m as number`", None),
    ("fun h (m as boolean) if m then return 1 else return 2 fi end fun", "returns once", None),
    ("fun h (m as word): word m end fun", "stated at the end", None),
    ("fun h (int m) m end fun", "`(m as integer)`", "fun h (m as integer) m end fun; let z be word tel"),
    ("fun h (m as array-of word ee) m[1] = 'a' end fun", "`m.[1]`", ...),
    ("fun h (m as word) m := 'a' end fun", "`return … as …`", None),
    ("fun h (m as word) m as word end fun", "states no type", None),
    ("fun h (m as word, k) m end fun", "`as` and a type", None),
    ("proc q (m as number) skip end proc", "`val` or `ref`", None),
    ("proc q (ref m as number) m := 1; return m end proc", "`ref` parameters", None),
    ("def h(m, k):⏎  return k⏎skip", "`fun h (m as …, k as …)", None),
    ("procedure q(var m: integer; k: real);⏎begin m := 1 end", "`proc q (val k as number ref m as integer)", None),
]


def follow(head, typed, tail, message, mended):
    text = f"{head}  {typed.replace('⏎', chr(10) + '  ')};\n{tail}  w := 1\nend-program\n"
    error, independent = errors(text)
    assert message in error.message
    assert independent.code == "no-coherence"
    assert len(error.fixes) == (mended is not None)
    return apply_edits(text, error.fixes[0].edits) if mended else None


@pytest.mark.parametrize(("typed", "message", "mended"), INSTRUCTIONS)
def test_an_instruction(typed, message, mended):
    if fixed := follow(DECLARED + ASSIGNED, typed, "", message, mended):
        assert words(fixed) == words(f"{DECLARED}{ASSIGNED}{mended}; w := 1 end-program")


@pytest.mark.parametrize(("typed", "message", "mended"), DECLARATIONS)
def test_a_declaration(typed, message, mended):
    if fixed := follow(DECLARED, typed, f"  let z be word tel;\n{ASSIGNED}", message, mended):
        assert not parse(fixed).errors
        assert mended is ... or words(fixed) == words(f"{DECLARED}{mended}; {ASSIGNED} w := 1 end-program")


def test_each_keyword_in_a_list_of_names_is_called_reserved():
    found = errors("begin-program let sum, max be number tel end-program")
    assert [error.code for error in found] == ["reserved-word", "reserved-word"]


def test_a_for_loop_has_no_follow_up():
    text = f"{DECLARED}{ASSIGNED}  for i := 1 to n do\n    if i > 1 then x := i fi\n  od\nend-program"
    assert [error.code for error in errors(text)] == ["syntax-error", "missing-else"]


@pytest.mark.parametrize("pasted", ["let x be number tel", "proc p (ref a as number)\n  a := 1\nend proc;\n"])
def test_pasted_declarations_are_wrapped(pasted):
    (error,) = errors(pasted)
    assert words(apply_edits(pasted, error.fixes[0].edits)) == ["begin-program", *words(pasted), "end-program"]


# Model-written first-course programs, in the habits of each language.
PROGRAMS = {
    f"{path.stem}: {case.partition(chr(10))[0]}": case.partition("\n")[2]
    for path in sorted(Path(__file__).with_name("habits").glob("*.txt"))
    for case in path.read_text(encoding="utf-8").split("=== ")[1:]
}
SHOWS_NO_WAY = re.compile("does not belong|does not start|not part of Lingua|nothing to close|is expected here|twice")
REPLACED = set(
    """var const int unsigned double bool char real string array list of begin end program main void return 0 elif
    pass inc dec div mod append size struct 2 5""".split()
)


def meaningful(text):
    return {word.lower().strip("'\"") for word in words(text) if word[-1].isalnum() or word[-1] in "'\""}


@pytest.mark.parametrize("name", PROGRAMS)
def test_following_the_messages_loses_nothing_and_meets_no_riddle(name):
    text = PROGRAMS[name]
    assert parse(text).errors
    for _ in range(40):
        found = parse(text).errors
        assert not [error.message for error in found if SHOWS_NO_WAY.search(error.message)], text
        fix = next((error.fixes[0] for error in found if error.fixes), None)
        if fix is None:
            return
        fixed = apply_edits(text, fix.edits)
        assert meaningful(text) - REPLACED <= set(re.findall(r"[\w-]+", fixed.lower())) | meaningful(fixed)
        assert Counter(each for each in comments(text) if each[0] == "#") <= Counter(comments(fixed))
        text = fixed
    pytest.fail("the fixes do not come to an end")
