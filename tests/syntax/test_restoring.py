import pytest

from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.rewriting import restore_with_matches, rewrite
from lingua_core.syntax.tree.shapes import all_items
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
]
TYPES = [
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
