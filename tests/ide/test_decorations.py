from lingua_core.checker.analysis import analyse
from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.ide.code_lenses import reference_counts
from lingua_core.ide.inlay_hints import inlay_hints
from lingua_core.ide.semantic_tokens import semantic_tokens
from lingua_core.settings import INLAY_HINTS
from support import program, unwrapped


def test_semantic_tokens():
    text = program(
        "set t as record-type a as real with value > 0 ee tes;"
        "proc p (val n as t ref r as word) r := n.(a) # c\nend proc"
    )
    found = [
        (token.text, kind, *modifiers) for token, (kind, modifiers) in semantic_tokens(analyse(text), 0, len(text))
    ]
    assert [entry for entry in found if entry[1] not in ("keyword", "operator")] == [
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
    assert [token.text for token, _ in semantic_tokens(analyse(text), text.index(":="), text.index("(a)"))] == [
        ":=",
        "n",
    ]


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


def test_reference_counts():
    counts = reference_counts(analyse(program("set t as word tes; fun f (a as t) a endfun; let x be t tel")))
    assert {name.text: count for name, count in counts.items()} == {"t": 2, "f": 0}
