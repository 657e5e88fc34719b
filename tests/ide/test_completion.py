import pytest

from lingua_core.ide import snippets
from lingua_core.ide.completion import complete
from lingua_core.ide.signature_help import signature_help
from lingua_core.syntax.document import parse
from support import at_cursor, program

PREAMBLE = """\
  set account as record-type owner as word, balance as number ee tes;
  fun half (n as number) n / 2 endfun;
  # Pays in.
  proc pay (ref into as account val amount as number, note as word) skip end proc;
  let mine be account tel; let total be number tel; let name be word tel;
  """


def offered(items, snippets=False):
    proposals = complete(*at_cursor(PREAMBLE + items)).proposals
    return [proposal.label for proposal in proposals if snippets or proposal.kind != "snippet"]


@pytest.mark.parametrize(
    ("items", "labels"),
    [
        ("total := mine.(‸", ["owner", "balance"]),
        ("total := (mine).(ba‸)", ["owner", "balance"]),
        ("total := mine.‸", ["owner", "balance"]),
        ("total := rec mine at ‸", ["owner", "balance"]),
        ("total := array [mine].[1].(‸)", ["owner", "balance"]),
        ("mine := add-atr x of-value 1 to mine ee; total := mine.(‸", ["owner", "balance", "x"]),
        ("yoke mine := record.‸", ["owner", "balance"]),
        ("let r be record-type inner as account with record.‸ > 0 ee tel", ["owner", "balance"]),
        ("mine := record owner <= name, ‸", ["balance"]),
        ("call ‸", ["pay"]),
        ("call pay (‸", ["ref", "val"]),
        ("call pay (val total, ‸", ["name", "mine", "total"]),
        ("if true then skip ‸", ["else"]),
        ("if true then skip else skip ‸", ["fi"]),
        ("proc q () skip ‸", ["end proc"]),
        ("let ‸", []),
        ("name := 'a‸'", []),
        ("# a comment ‸", []),
    ],
)
def test_exactly_these(items, labels):
    assert offered(items) == labels


@pytest.mark.parametrize(
    ("items", "first", "absent"),
    [
        ("name := ‸", ["name"], ["pay", "account", "while", "value"]),
        ("total := 1 + ‸", ["total", "half"], ["pay"]),
        ("mine := ‸", ["record owner <= '', balance <= 0 ee", "mine"], []),
        ("let x be ‸", ["account"], ["total", "half"]),
        ("while total < 1 do total := 1 ‸", ["od"], ["fi", "total"]),
        ("total := 1; ‸", ["end-program", "mine"], ["let", "proc", "half"]),
        ("proc q (val n as word)\n    n := ‸", ["n", "half"], ["total", "name"]),
        ("proc q (val n as word) skip end proc;\n  total := ‸", ["total"], ["n"]),
        ("if-error ‸", ["'a-yoke-expected'"], []),
        ("if-error 'div‸", ["'a-yoke-expected'"], ["name"]),
        ("total := * 2;\n  name := ‸", ["name"], []),
    ],
)
def test_the_likeliest_come_first(items, first, absent):
    labels = offered(items)
    assert labels[: len(first)] == first
    assert not set(absent) & set(labels)


def test_a_hyphenated_word_is_replaced_whole():
    analysis, offset = at_cursor(PREAMBLE + "if-‸")
    found = complete(analysis, offset)
    assert analysis.parsed.text[found.start : found.end] == "if-"
    assert "if-error" in [proposal.label for proposal in found.proposals]


def test_the_next_item_brings_its_semicolon():
    proposals = complete(*at_cursor(PREAMBLE + "total := 1\n  wh‸")).proposals
    assert [proposal.also.text for proposal in proposals if proposal.label == "while"] == [";"]


def test_constructs_are_offered_whole():
    assert "while false do skip od" in offered("‸", snippets=True)


def test_every_snippet_parses():
    frames = {
        "begin-program": "{}",
        "list-of": "set t as {} tes",
        "array-of": "set t as {} tes",
        "record-type": "set t as {} tes",
    }
    groups = [
        (snippets.ITEM_SNIPPETS, "{}"),
        (snippets.PHRASE_SNIPPETS, "x := {}"),
        (snippets.TRANSFER_SNIPPETS, "yoke x := {}"),
    ]
    for group, frame in groups:
        for word, snippet in group.items():
            assert parse(program(frames.get(word, frame).format(snippets.without_placeholders(snippet)))).errors == []


@pytest.mark.parametrize(
    ("items", "active"),
    [
        ("call pay (‸", "into as account"),
        ("call pay (val total, ‸", "note as word"),
        ("call pay (val ‸total, name ref mine)", "amount as number"),
        ("call pay (val total, name ref ‸)", "into as account"),
        ("call pay (ref mine, ‸)", "into as account"),
        ("total := 1 + half(‸", "n as number"),
    ],
)
def test_signature_help_follows_val_and_ref(items, active):
    found = signature_help(*at_cursor(PREAMBLE + items))
    assert (None if found.active is None else found.label[slice(*found.parameters[found.active])]) == active


def test_a_signature_is_written_as_declared():
    found = signature_help(*at_cursor(PREAMBLE + "call pay (‸)"))
    assert (found.label, found.comment) == ("pay (ref into as account val amount as number, note as word)", "Pays in.")
    assert signature_help(*at_cursor(PREAMBLE + "total := half(total)‸")) is None
