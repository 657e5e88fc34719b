import random

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.rewriting import Rewriter, restore_with_matches, rewrite
from lingua_core.syntax.tree.base import path_to
from lingua_core.syntax.tree.contents import held_by
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.shapes import all_items, sort_at, type_of
from support import CORRECT_EXAMPLES, comments, outcome, program, words
from support.generator import generate


def restored(text):
    return rewrite(parse(text))


DATA = [
    ("a + b * c - d", "((a + (b * c)) - d)"),
    ("((a))", "a"),
    ("not p or q and a ≤ b", "((not p) or (q and (a <= b)))"),
    ("-4 * -(4) * -x", "((-4 * -4) * (0 - x))"),
    ("a glue b glue (c glue d) = e", "(a glue b glue (c glue d) = e)"),
    ("(a glue b) + c", "((a glue b) + c)"),
    ("array [a, b, c]", "add-to-arr add-to-arr array a ee new b ee new c ee"),
    ("add-to-arr r new [a, b] ee", "add-to-arr add-to-arr r new a ee new b ee"),
    ("change-arr r by i <= a, j <= b ee", "change-arr change-arr r at i by a ee at j by b ee"),
    ("list [a, b]", "push a on list b ee ee"),
    ("record p <= a, q <= b ee", "add-atr q of-value b to record p of-value a ee ee"),
    ("r.[i].(p)", "rec arr r at i ee at p ee"),
    ("set-record p of-value f() ee", "record p of-value f(empty-ap) ee"),
    ("mod(a + 1, length(list [b])) * max(r.[1])", "(mod((a + 1), length(list b ee)) * max(arr r at 1 ee))"),
    ("length() + abs(empty-ap) + div(-a)", "((length() + abs(empty-ap)) + div((0 - a)))"),
]
TYPES = [
    ("integer with value > 0", "replace-transfer-in number by (whole(value) and (value > 0)) ee"),
    ("array-of integer ee", "replace-transfer-in array-type number ee by all-array whole(value) ee ee"),
    (
        "record-of p as word with length(value) < 3 ee",
        "replace-transfer-in record-type p as word ee by (length(record.p) < 3) ee",
    ),
    ("list-of array-of string ee ee", "list-type array-type word ee ee"),
    ("set-type real ee", "replace-transfer-in number by true ee"),
    ("type number with small-number ee", "replace-transfer-in number by small-number(value) ee"),
    ("t with array.[1] = get-from-record p ee", "replace-transfer-in t by (array[1] = record.p) ee"),
    (
        "list-of number with value > 0 ee with top < 9",
        "replace-transfer-in list-type number ee by (all-list (value > 0) ee and (top < 9)) ee",
    ),
    (
        "record-of p as t with record.q < array[1], r as array-of t with number ee ee",
        "replace-transfer-in expand-record-type record-type p as t ee at r by array-type t ee ee"
        " by ((record.p.(q) < record.p.[1]) and all-of-array record.r with number ee) ee",
    ),
    (
        "expand-record record-of p as t with top ee at q by word ee",
        "expand-record-type replace-transfer-in record-type p as t ee by top(record.p) ee at q by word ee",
    ),
]
ITEMS = [
    ("x.[i].(p) := -d", "x := change-arr x at i by change-rec arr x at i ee at p by (0 - d) ee ee"),
    ("assert x > 0", "assert (x > 0)"),
    (
        "fun f () assert x > 0 return x as t end fun; skip",
        "fun f (empty-fp) begin-program assert (x > 0) end-program return x as t end fun; skip",
    ),
    ("fun length () 1 endfun; x := length()", "fun length (empty-fp) 1 endfun; x := length(empty-ap)"),
    ("let string, y be string tel", "let string be word tel; let y be string tel; skip"),
    (
        "let integer, y be integer tel",
        "let integer be replace-transfer-in number by whole(value) ee tel; let y be integer tel; skip",
    ),
    ("let a, b be t tel", "let a be t tel; let b be t tel; skip"),
    ("call p (val a); skip;", "call p (ref empty-ap val a); skip"),
    (
        "proc p (ref a, b as t c as t) skip end proc; skip",
        "proc p (val empty-fp ref a as t, b as t, c as t) begin-program skip end-program end proc; skip",
    ),
    (
        "fun f () skip return 1 as t endfun; fun g () 1 end fun; skip",
        "fun f (empty-fp) begin-program skip end-program return 1 as t end fun; fun g (empty-fp) 1 endfun; skip",
    ),
    (
        "let a be real tel; set real as word tes; let b be real tel; skip",
        "let a be number tel; set real as word tes; let b be real tel; skip",
    ),
    (
        "let real be word tel; fun f (n as real) n endfun; skip",
        "let real be word tel; fun f (n as number) n endfun; skip",
    ),
]


@pytest.mark.parametrize(
    ("colloquial", "concrete"),
    [
        *((f"x := {one}", f"x := {other}") for one, other in DATA),
        *((f"set s as {one} tes; skip", f"set s as {other} tes; skip") for one, other in TYPES),
        *ITEMS,
    ],
)
def test_each_colloquialism(colloquial, concrete):
    assert words(restored(program(colloquial))) == words(program(concrete))


@pytest.mark.parametrize(
    "item",
    [
        "x.[i + 1].(p) := -d",
        "x.[1] := change-arr x at 2 by 0 ee",
        "x := change-arr y at 1 by 0 ee",
        "let x be integer with value > 0 tel; let y be list-type array-type integer ee ee tel; skip",
        "set integer as word tes; let x be number with whole(value) tel; skip",
        "fun f () assert x > 0 return x as t end fun; skip",
        "fun f () begin-program assert -x > 0 end-program return x as t end fun; skip",
        "fun f () begin-program assert (x + 1) * 2 > 0 end-program return x as t end fun; skip",
    ],
)
def test_folding_undoes_restoring(item):
    assert words(rewrite(parse(restored(program(item))), concrete=False)) == words(program(item))


@pytest.mark.parametrize(
    "item",
    [
        "let x be replace-transfer-in integer by true ee tel",
        "let x be expand-record-type record-type p as word ee at q by integer ee tel",
        "fun f () assert 0 - x > 0 return x as t end fun",
    ],
)
def test_what_would_mean_more_or_less_is_not_folded(item):
    assert words(rewrite(parse(program(item)), concrete=False)) == words(program(item))


def test_one_phrase_is_not_restored_where_that_would_make_assert_a_name():
    functions = [f"fun f () pre x > 1; assert x > 0{end} return x as t end fun" for end in ("", ";")]
    parsed = parse(program("; ".join(functions)))
    first, second = (function.body.items[0] for function in parsed.root.items)
    assert Rewriter(parsed).edits(first) == Rewriter(parsed).replace(first.condition, "(x > 0)") == []
    assert [edit.text for edit in Rewriter(parsed).edits(second)] == ["(x > 0)"]


def test_no_comment_is_lost():
    text = program("# one\nlet a, # two\n b be number tel; # three\na := array [1, # four\n 2].[1]; # five")
    assert comments(restored(text)) == ["# one", "# two", "# three", "# four", "# five"]


def test_the_result_is_laid_out():
    assert restored(
        "begin-program proc p() let x,y be real tel end proc;while not true do skip;skip od end-program"
    ) == (
        "begin-program\n"
        "  proc p (val empty-fp ref empty-fp)\n"
        "    begin-program\n"
        "      let x be number tel;\n"
        "      let y be number tel;\n"
        "      skip\n"
        "    end-program\n"
        "  end proc;\n"
        "  while (not true) do\n"
        "    skip;\n"
        "    skip\n"
        "  od\n"
        "end-program\n"
    )


@pytest.mark.parametrize("source", [*range(60), *CORRECT_EXAMPLES], ids=str)
def test_restoring_and_folding_keep_the_meaning_and_restoring_twice_changes_nothing(source):
    text = generate(source) if isinstance(source, int) else source.read_text(encoding="utf-8")
    concrete = restored(text)
    folded = rewrite(parse(concrete), concrete=False)
    assert outcome(text) == outcome(concrete) == outcome(folded) == outcome(rewrite(parse(text), concrete=False))
    assert restored(concrete) == concrete
    assert comments(text) == comments(concrete) == comments(folded)


@pytest.mark.parametrize("seed", range(15))
def test_each_item_is_matched_with_its_concrete_form(seed):
    parsed = parse(generate(seed))
    text, matches = restore_with_matches(parsed)
    assert text == rewrite(parsed)
    assert [match[:2] for match in matches] == [(item.start, item.end) for item in all_items(parsed.root)]
    for source_start, source_end, start, end in matches:
        alone = words(restored(program(f"{parsed.text[source_start:source_end]}; skip")))
        assert words(text[start:end]) == alone[1:-3]


def phrases_rewritten_one_by_one(text, concrete):
    parsed = parse(text)
    rewriter = Rewriter(parsed, concrete=concrete)
    for parent in parsed.root.walk():
        for node in held_by(parent, "data", "condition", "transfer", "operand", "type"):
            path = path_to(parsed.root, node.first)
            path = path[: path.index(node) + 1]
            sort = sort_at(path)
            is_whole = node is type_of(parent) if sort == "type" else isinstance(node, Expression)
            if is_whole and (edits := rewriter.phrase_edits(node, sort, path[-2])):
                yield apply_edits(text, edits)


def random_operators(chooser, depth):
    if not depth:
        return chooser.choice(["x", "0", "4", "(-4)", "xs.[1]"])
    left = random_operators(chooser, chooser.randrange(depth))
    right = random_operators(chooser, depth - 1)
    sign = chooser.choice("implies or and < glue + - - *".split())
    shapes = [f"{left} {sign} {right}", f"-{right}", f"not {right}", f"change-arr xs by {right} <= {left} ee"]
    text = chooser.choices([*shapes, f"{right}.[1]"], [5, 2, 1, 0.5, 0.5])[0]
    return f"({text})" if chooser.random() < 0.5 else text


@pytest.mark.parametrize("seed", range(4))
def test_rewriting_one_phrase_keeps_the_concrete_form_of_the_whole(seed):
    chooser = random.Random(seed)
    texts = [program(f"y := {random_operators(chooser, 4)}") for _ in range(60)]
    texts += [program(f"let {name}, y be {name} tel") for name in ("integer", "string")]
    texts.append(program("let integer, y be replace-transfer-in number by whole(value) ee tel"))
    changed = 0
    for text in texts:
        if parse(text).errors:
            continue
        concrete = words(restored(text))
        for rewritten in (*phrases_rewritten_one_by_one(text, True), *phrases_rewritten_one_by_one(text, False)):
            assert words(restored(rewritten)) == concrete, (text, rewritten)
            changed += 1
    assert changed > 100
