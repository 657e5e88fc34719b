import re

import pytest

from lingua_core.diagnostics.diagnostic import apply_edits
from lingua_core.ide.rename import CannotRename, rename
from support import at_cursor, outcome, unwrapped

MAKER = "fun make (n as number) if n > 0 then record a <= 1, b <= 2 ee else make(n) fi endfun; "


@pytest.mark.parametrize(
    ("items", "new", "reason"),
    [
        ("let ‸x be number tel", "while", "is a keyword"),
        ("let ‸x be number tel", "x-1", "is no name"),
        ("‸let x be number tel", "y", "is a keyword"),
        ("let x be ‸string tel", "y", "built in"),
        ("let x be ‸integer tel", "y", "built in"),
        ("x := ‸length('')", "y", "built in"),
        ("‸assert true", "y", "a keyword here"),
        ("x := ‸length", "y", "not declared"),
        ("let ‸x, y be number tel", "y", "declared already"),
        ("set ‸t as word tes; proc p (val n as number) skip end proc", "n", "declared already"),
        ("set ‸t as number tes; let w be string tel", "string", "hide the built-in `string`"),
        ("let ‸x be number tel; let n be integer tel", "integer", "hide the built-in `integer`"),
        ("fun ‸f (w as word) 7 endfun; let w be word tel; w := text(length(w))", "length", "hide the built-in"),
        ("proc ‸p () skip end proc; let n be number tel; n := abs(-1)", "abs", "hide the built-in"),
        ("let ‸x, y be string tel", "string", "hide the built-in `string`"),
        ("let ‸x be number tel; y := 1", "y", "already stands for something else"),
        ("let b, ‸_x be number tel; b := b-_x", "x", "reads differently"),
        ("let r be record-type ‸a as word ee tel; r := record a <= '', b <= 1 ee", "b", "an attribute `b`"),
        (MAKER + "let r be record-type ‸a as number ee tel; let n be number tel; n := 1; r := make(n)", "b", "`b`"),
        (
            "let r be record-type ‸a as word ee tel; r := record b <= '' ee; if-error 'no-coherence' then skip fi",
            "b",
            "an attribute `b`",
        ),
    ],
)
def test_a_rename_is_refused_with_its_reason(items, new, reason):
    with pytest.raises(CannotRename, match=reason):
        rename(*at_cursor(items), new)


@pytest.mark.parametrize(
    ("text", "new"),
    [
        ("let ⟦‸n⟧ be number tel; ⟦n⟧ := length('ab')", "length"),
        ("let ⟦‸n⟧ be number tel; ⟦n⟧ := 1; assert ⟦n⟧ > 0", "assert"),
        ("fun g () abs(-2) endfun; fun ⟦‸abs⟧ () 1 endfun; let n be number tel; n := g() + ⟦abs⟧()", "one"),
        ("let n be integer tel; set ⟦‸integer⟧ as word tes; let w be ⟦integer⟧ tel; w := ''", "name"),
        ("fun f (i as number with value < ⟦n⟧, ⟦‸n⟧ as number with ⟦n⟧ > 0) ⟦n⟧ - i endfun", "limit"),
        ("let r be record-type ⟦‸a⟧ as word ee tel; let s be record-type a as number, b as word ee tel", "b"),
        (
            MAKER.replace(" a ", " ⟦a⟧ ") + "let r be record-type ⟦‸a⟧ as number ee tel; let n be number tel;"
            " n := 1; r := make(n)",
            "c",
        ),
    ],
)
def test_a_rename_reaches_exactly_its_mentions(text, new):
    analysis, offset = at_cursor(re.sub("[⟦⟧]", "", text))
    renamed = apply_edits(analysis.parsed.text, rename(analysis, offset, new))
    assert unwrapped(renamed) == re.sub("⟦.*?⟧", new, text)
    assert outcome(renamed)[0] is None
