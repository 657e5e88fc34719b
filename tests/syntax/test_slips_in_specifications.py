"""Someone who writes a specification as elsewhere, or in the wrong place, gets one error that shows our way."""

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.document import parse
from support import errors, program, words

# What was typed (⏎ ends a line), part of its message, and what its fix makes of it.
ROUTINES = [
    ("fun f (n as number)⏎  requires n > 0⏎  n⏎endfun", "`pre …;`", "fun f (n as number) pre n > 0; n endfun"),
    ("fun f (n as number) ensures (n > 0); n endfun", "`post …;`", "fun f (n as number) post (n > 0); n endfun"),
    ("fun f (n as number) @requires n > 0 n endfun", "`pre …;`", "fun f (n as number) pre n > 0; n endfun"),
    ("fun f (n as number) pre: n > 0; n endfun", "not `pre:`", "fun f (n as number) pre n > 0; n endfun"),
    ("fun f (n as number)⏎  pre n > 0⏎  n * 2⏎endfun", "each `pre`", "fun f (n as number) pre n > 0; n * 2 endfun"),
    ("fun f (n as number)⏎  pre n > 0⏎  -n⏎endfun", "each `pre`", "fun f (n as number) pre n > 0; -n endfun"),
    ("fun f (n as number)⏎  pre (n > 0)⏎  n⏎endfun", "each `pre`", "fun f (n as number) pre (n > 0); n endfun"),
    ("proc q ()⏎  pre true⏎  post true;⏎  skip⏎end proc", "each `pre`", "proc q () pre true; post true; skip end proc"),
    ("proc q () post true skip end proc", "each `post`", "proc q () post true; skip end proc"),
    ("proc q () post true; pre false; skip end proc", "first `post`", "proc q () pre false; post true; skip end proc"),
    (
        "proc q ()⏎  pre true;⏎  skip;⏎  post true;⏎  pre 1 > 0⏎end proc",
        "directly after the parameters",
        "proc q () pre true; pre 1 > 0; post true; skip; end proc",
    ),
    ("requires true;⏎proc q () skip end proc", "not `requires`, and it stands", "proc q () pre true; skip end proc"),
    (
        "fun f () skip return 1 as number post true; end fun",
        "directly after the parameters",
        "fun f () post true; skip return 1 as number end fun",
    ),
    ("fun f () 1 end fun⏎post true", "directly after the parameters", None),
    ("fun f (n as number)⏎  decreases n⏎  n⏎endfun", "recursion needs no", "fun f (n as number) n endfun"),
    ("proc q ()⏎  modifies heap⏎  skip⏎end proc", "no `modifies`", "proc q () skip end proc"),
    ("fun f () post \\result > 0; 1 endfun", "writes `result`", "fun f () post result > 0; 1 endfun"),
    ("fun f () post return > 0; 1 endfun", "`result`", "fun f () post result > 0; 1 endfun"),
    ("fun f (n as number) post old n > 0; n endfun", "`old(n)`", "fun f (n as number) post old(n) > 0; n endfun"),
    ("//@ requires true;⏎fun f () 1 endfun", "code, not a comment", None),
    ("method m(n: int) returns (r: int)⏎  ensures r > 0⏎{⏎  r := n;⏎}", "`fun m (n as integer)", None),
    ("proc q ()⏎  pre⏎  skip⏎end proc", "a condition is missing after `pre`", None),
]
LOOPS = [
    ("while p invariant p; do skip od", "heading has no `;`", "while p invariant p do skip od"),
    ("while p;⏎  invariant p;⏎  decreases i;⏎do skip od", "no `;`", "while p invariant p decreases i do skip od"),
    ("while p do⏎  invariant p;⏎  variant i⏎  skip⏎od", "and `do`", "while p invariant p decreases i do skip od"),
    ("invariant p⏎while p do skip od", "and `do`", "while p invariant p do skip od"),
    ("while p do invariant p od", "and `do`", "while p invariant p do skip od"),
    ("while p decreases i invariant p do skip od", "before `decreases`", "while p invariant p decreases i do skip od"),
    ("while p decreases i decreases 1 do skip od", "commas separate", "while p decreases i, 1 do skip od"),
    ("while p loop invariant p; do skip od", "`invariant …`", "while p invariant p do skip od"),
    ("while p invarient p do skip od", "did you mean `invariant`", "while p invariant p do skip od"),
    ("while (p)⏎  invariant p⏎{⏎  skip⏎}", "no braces", "while (p) invariant p do skip od"),
    ("post p", "here, write `assert`", "assert p"),
    ("assume p", "`pre`", None),
]
CONDITIONS = [
    *((f"i > 0 {arrow} p", "`implies`", "i > 0 implies p") for arrow in ("==>", "->", "-->", "⇒", "→")),
    ("p => i > 0", "`implies`", "p implies i > 0"),
    ("p==>p", "`implies`", "p implies p"),
    ("p <==> i > 0", "compare the two conditions", None),
    ("p ∧ p", "`and`", "p and p"),
    ("¬p", "`not`", "not p"),
    ("|xs| > 0", "`length(xs)`", "length(xs) > 0"),
    ("i in xs", "`exists k from", None),
    *(
        (foreign, "for-all", "for-all k from 1 to i with k > 0 ee")
        for foreign in (
            "forall k from 1 to i with k > 0 ee",
            "for all k from 1 to i with k > 0 ee",
            "forall k :: 1 <= k <= i ==> k > 0",
            "forall k: int | 0 < k < i + 1 :: k > 0",
            "∀k ∈ 1..i: k > 0",
            "all(k > 0 for k in range(1, i + 1))",
            "for-all k in 1..i with k > 0 ee",
            "for-all k from 1 to i: k > 0",
        )
    ),
    ("(\\forall int k; 0 <= k && k < i; p)", "from 0 to i - 1", "(for-all k from 0 to i - 1 with p ee)"),
    ("exists k :: 1 <= k <= |xs| && p", "exists k from", "exists k from 1 to length(xs) with p ee"),
    ("exists k :: 1 <= k <= i ==> p", "`exists k from … to", None),
    ("forall k :: 1 <= k <= i && p ==> p", "`for-all k from … to", None),
    ("any(x > 0 for x in xs)", "`exists k from … to", None),
    ("sum(k for k in range(3)) > 0", "`sum k from 0 to 2", "sum k from 0 to 2 with k ee > 0"),
    ("count k 1 to i with p ee > 0", "`count k from 1 to i", "count k from 1 to i with p ee > 0"),
    ("for-all k from 1 to i with p", "the `for-all` on line", "for-all k from 1 to i with p ee"),
]
DECLARED = "let i be integer tel; let p be boolean tel; let xs be array-of integer ee tel;⏎"
ASSIGNED = "xs := array [1]; i := length(xs); p := i > 0;⏎"


def framed(head, items):
    return program(f"  {head}{items};⏎assert 1".replace("⏎", "\n  "))


def follow(head, typed, message, mended):
    text = framed(head, typed)
    error, independent = errors(text)
    assert message in error.message
    assert independent.code == "boolean-expected"
    if mended is None:
        assert not error.fixes
    else:
        fixed = apply_edits(text, error.fixes[0].edits)
        assert not parse(fixed).errors
        assert [each for each in words(fixed) if each != ";"] == [
            each for each in words(framed(head, mended)) if each != ";"
        ]


@pytest.mark.parametrize(("typed", "message", "mended"), ROUTINES)
def test_a_contract(typed, message, mended):
    follow("", typed, message, mended)


@pytest.mark.parametrize(("typed", "message", "mended"), LOOPS)
def test_the_annotations_of_a_loop(typed, message, mended):
    follow(DECLARED + ASSIGNED, typed, message, mended)


@pytest.mark.parametrize(("typed", "message", "mended"), CONDITIONS)
def test_a_condition(typed, message, mended):
    follow(DECLARED + ASSIGNED, f"assert {typed}", message, mended and f"assert {mended}")


def test_moved_annotations_get_lines_of_their_own():
    text = program("  while true do\n    invariant true;\n    skip\n  od")
    (error,) = parse(text).errors
    assert apply_edits(text, error.fixes[0].edits) == program("  while true\n    invariant true\n  do\n    skip\n  od")


@pytest.mark.parametrize("name", ["post", "invariant", "measure", "requires"])
def test_a_variable_with_the_name_of_a_clause_is_not_taken_for_one(name):
    (error,) = parse(program(f"let {name} be number tel; {name} 1")).errors
    assert error.message == f"`:=` is missing after `{name}`"
