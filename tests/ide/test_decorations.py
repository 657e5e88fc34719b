import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.ide import reference_lenses, run_text
from lingua_core.ide.inlay_hints import inlay_hints
from lingua_core.ide.semantic_tokens import colours
from lingua_core.settings import INLAY_HINTS
from support import program, unwrapped


def coloured(text, start=0, end=None):
    found = colours(analyse(text), start, end or len(text))
    return [(text[start:end], kind, *modifiers) for start, end, kind, modifiers in found]


def test_semantic_tokens():
    text = program(
        "set t as record-type a as real with value > 0 ee tes;"
        "proc p (val n as t ref r as word) r := n.(a) # c\nend proc"
    )
    assert [entry for entry in coloured(text) if entry[1] not in ("keyword", "operator")] == [
        ("t", "type", "declaration"),
        ("a", "property", "declaration"),
        ("real", "type", "defaultLibrary"),
        ("value", "variable", "defaultLibrary", "readonly"),
        ("0", "number"),
        ("p", "function", "declaration"),
        ("n", "parameter", "declaration"),
        ("t", "type"),
        ("r", "parameter", "declaration", "reference"),
        ("word", "type", "defaultLibrary"),
        ("r", "parameter", "modification", "reference"),
        ("n", "parameter"),
        ("a", "property"),
        ("# c", "comment"),
    ]
    assert [entry[0] for entry in coloured(text, text.index(":="), text.index("(a)"))] == [":=", "n"]


@pytest.mark.parametrize(
    ("items", "word", "kinds"),
    [
        ("let n be integer tel", "integer", [("type", "defaultLibrary")]),
        ("set integer as word tes; let n be integer tel", "integer", [("type", "declaration"), ("type",)]),
        ("let n be word with length(value) > 1 tel; x := length(n)", "length", [("function", "defaultLibrary")] * 2),
        ("let abs be number tel; x := abs(1)", "abs", [("variable", "declaration"), ("function", "defaultLibrary")]),
        ("fun abs () 1 endfun; x := abs()", "abs", [("function", "declaration"), ("function",)]),
        ("assert true; assert := 1", "assert", [("keyword",), ("variable",)]),
        ("r.(text) := 1", "text", [("property",)]),
        (
            "let x be list-of t ee tel; call t (); x := t(t)",
            "t",
            [("type",), ("function",), ("function",), ("variable",)],
        ),
        (
            "proc p (val a as number with value < b, b as word) skip end proc",
            "b",
            [("parameter",), ("parameter", "declaration")],
        ),
        ("let sum be word tel", "sum", [("variable", "declaration")]),
    ],
)
def test_a_word_that_is_not_reserved_is_coloured_by_its_place(items, word, kinds):
    assert [entry[1:] for entry in coloured(program(items)) if entry[0] == word] == kinds


@pytest.mark.parametrize(
    "text", ["while x < 1 do # c", program("x := := od 'a fi ) 3 y z tel; ee"), "'a' end-program b"]
)
def test_broken_text_is_coloured_whole(text):
    buffer = analyse(text).parsed.buffer
    words = [token.source for token in buffer.tokens[:-1] + buffer.trivia if token.kind not in "();"]
    assert [entry[0] for entry in coloured(text)] == words


def hinted(items, **switches):
    text = program(items)
    batches = inlay_hints(analyse(text), 0, len(text), INLAY_HINTS | switches)
    return unwrapped(apply_edits(text, [Edit(h.offset, h.offset, f"⟦{h.label}⟧") for batch in batches for h in batch]))


def test_a_distant_closer_says_what_it_closes():
    assert hinted("while false do  # why\n" + "skip;\n" * 10 + "if true then skip else skip fi\nod").endswith(
        " fi\nod⟦while false do⟧"
    )


def test_formal_names_show_where_they_differ():
    assert hinted("proc p (ref a as number val b, c as number) skip end proc; call p (val b, y ref z)").endswith(
        "(val b, ⟦c:⟧y ref ⟦a:⟧z)"
    )


def test_a_changed_body_shows():
    items = "let r be record-type a as word ee tel; r := record a <= '' ee; r := record a <= '', b <= 1 ee"
    assert hinted(items).endswith(
        "r := record a <= '' ee; r⟦: record-type a as word, b as number ee⟧ := record a <= '', b <= 1 ee"
    )
    assert hinted(items, bodies=False) == items


def test_verdicts_show_only_when_asked_for():
    items = "proc p (val n as number ref r as number with value > 0) r := 1; r := n end proc"
    assert hinted(items) == items
    assert "r := 1⟦yoke proved⟧; r := n⟦yoke checked at run time⟧" in hinted(items, verdicts=True)


def test_a_built_in_gets_no_hints_but_a_part_has_its_verdict():
    items = "let xs be array-of integer ee tel; xs := array [1]; xs.[1] := mod(7, 2)"
    assert hinted(items) == items
    assert hinted(items, verdicts=True).endswith("mod(7, 2)⟦yoke proved⟧")


def test_reference_counts():
    text = program("set t as word tes; fun f (a as t) a endfun; let x be t tel")
    assert {text[start:end]: count for (start, end), count in reference_lenses(analyse(text))} == {"t": 2, "f": 0}


def test_run_says_what_omega_means():
    error, output = run_text(program("let x, y be number tel; x := 1; x := 1 / 0"), lambda: None)
    assert error == "division-by-zero"
    assert output[1:] == ["x = 1", "y = Ω", "(Ω: declared, but never given a value)"]
