import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.ide import snippets
from lingua_core.ide.completion import complete
from lingua_core.ide.signature_help import signature_help
from lingua_core.syntax.constructs import CONTRACT_OPENERS
from lingua_core.syntax.document import parse
from support import CORRECT_EXAMPLES, at_cursor, program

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
        ("total := mine.(‸", ["balance", "owner"]),
        ("name := (mine).(ba‸)", ["owner", "balance"]),
        ("total := mine.‸", ["balance", "owner"]),
        ("total := 1 + mine.‸", ["balance", "owner"]),
        ("total := rec mine at ‸", ["balance", "owner"]),
        ("mine.(‸", ["owner", "balance"]),
        ("total := 1;\n  mine.‸", ["owner", "balance"]),
        ("name := array [mine].[1].(‸)", ["owner", "balance"]),
        ("mine := add-atr x of-value 1 to mine ee; total := mine.(‸", ["balance", "x", "owner"]),
        ("yoke mine := record.‸", ["owner", "balance"]),
        ("let r be record-type inner as account with record.‸ > 0 ee tel", ["owner", "balance"]),
        ("mine := record owner <= name, ‸", ["balance"]),
        ("let all be list-of account ee tel; all := list [mine, record ‸", ["owner", "balance"]),
        ("fun f (a as account) abs(a.(‸", ["balance", "owner"]),
        ("proc q (ref a as account)\n    a.(balance) := a.‸", ["balance", "owner"]),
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
        ("mine.(owner) := ‸", ["name"], []),
        ("total := length(‸", ["name"], ["let", "pay"]),
        ("name := letter(name, ‸", ["total", "half"], []),
        ("total := half(‸", ["total"], ["length", "half", "if"]),
        ("assert ‸", ["mine"], ["while"]),
        ("total := rec ‸", ["mine"], []),
        (
            "proc q (val i as number with value < ‸ ref j as number) skip end proc",
            ["i", "j", "value", "length"],
            ["total", "half"],
        ),
        ("fun abs () 1 endfun; total := abs(‸", ["mine"], ["length"]),
        ("mine := record balance <= 1, owner <= ‸", ["name"], []),
        ("name := if true then '' else ‸", ["name"], []),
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


def test_a_named_snippet_is_offered_only_where_it_fits():
    assert {"for", "fun-expression"} <= set(offered("‸", snippets=True))
    assert {"for", "fun-expression"} & set(offered("total := 1; ‸", snippets=True)) == {"for"}
    for named in snippets.NAMED_SNIPPETS:
        frame = "x := {}" if named.allowed_with == "push" else "{}"
        assert parse(program(frame.format(snippets.without_placeholders(named.snippet)))).errors == []


def test_an_expression_is_offered_no_declaration_or_instruction():
    unfit = ("let", "proc", "while", "for")
    for items in ("total := ‸", "total := 1 +\n  ‸", "if ‸", "total := abs(‸", "fun f () skip return ‸"):
        assert [label for label in offered(items, snippets=True) if label.split()[0] in unfit] == []


def test_every_snippet_parses():
    frames = {"program": "{}", "item": "{}", "data": "x := {}", "transfer": "yoke x := {}", "type": "set t as {} tes"}
    for sort, group in snippets.BY_SORT.items():
        for word, snippet in group.items():
            frame = "proc p () {} skip end proc" if word in CONTRACT_OPENERS else frames[sort]
            assert parse(program(frame.format(snippets.without_placeholders(snippet)))).errors == []


@pytest.mark.parametrize(
    ("items", "label", "snippet"),
    [
        ("call p‸", "pay", "pay (ref ${1:into} val ${2:amount}, ${3:note})"),
        ("call p‸ (ref mine)", "pay", ""),
        ("total := h‸", "half", "half(${1:n})"),
        ("total := m‸", "mod", "mod(${1:dividend}, ${2:divisor})"),
        ("total := mine.‸", "balance", "(balance)"),
        ("total := mine.(‸", "balance", ""),
        ("let i be in‸", "integer", ""),
        ("total := 1; as‸", "assert", ""),
    ],
)
def test_what_is_inserted(items, label, snippet):
    assert [each.snippet for each in complete(*at_cursor(PREAMBLE + items)).proposals if each.label == label] == [
        snippet
    ]


@pytest.mark.parametrize(
    ("items", "labels"),
    [("total := mine.‸", ["balance"]), ("name := ‸", ["name"]), ("total := h‸", ["half"]), ("total := 1; ‸", [])],
)
def test_one_proposal_of_the_wanted_body_is_preselected(items, labels):
    assert [each.label for each in complete(*at_cursor(PREAMBLE + items)).proposals if each.preselect] == labels


def test_an_attribute_that_leads_to_the_wanted_body_comes_second():
    items = "let r be record-type a as word, b as array-of number ee, c as number ee tel; total := r.‸"
    assert offered(items) == ["c", "b", "a"]


def test_a_word_can_be_replaced_whole():
    analysis, offset = at_cursor(PREAMBLE + "total := tot‸l + 1")
    found, text = complete(analysis, offset), analysis.parsed.text
    assert (text[found.start : found.end], text[found.start : found.word_end]) == ("tot", "totl")


@pytest.mark.parametrize("path", CORRECT_EXAMPLES, ids=lambda path: path.name)
def test_accepting_the_first_proposal_at_the_end_of_a_line_changes_nothing(path):
    text, checked = path.read_text(encoding="utf-8"), 0
    for token in parse(text).tokens[:-1]:
        if text[token.end] == "\n":
            found = complete(analyse(text[: token.end]), token.end)
            if found.start < found.end and found.proposals:
                first, checked = found.proposals[0], checked + 1
                assert first.preselect and not (first.snippet or first.also)
                assert first.label == token.text
    assert checked > 3


@pytest.mark.parametrize(
    ("items", "active"),
    [
        ("call pay (‸", "into as account"),
        ("call pay (val total, ‸", "note as word"),
        ("call pay (val ‸total, name ref mine)", "amount as number"),
        ("call pay (val total, name ref ‸)", "into as account"),
        ("call pay (ref mine, ‸)", "into as account"),
        ("total := 1 + half(‸", "n as number"),
        ("total := half(total, total, ‸", "n as number"),
        ("total := mod(abs(1), ‸", "divisor"),
        ("total := mod(if true then 1 else 2 fi, ‸", "divisor"),
        ("total := mod(length(array [1, ‸", "x"),
        ("total := mod(record a <= 1, ‸", "dividend"),
        ("total := top(‸", "stack"),
        ("fun abs (own as word) 1 endfun; total := abs(‸", "own as word"),
        ("fun abs (own as word) 1 endfun; yoke total := abs(‸) > 1", "x"),
        ("fun f () 1 endfun; total := f(‸", None),
    ],
)
def test_signature_help_follows_val_and_ref(items, active):
    found = signature_help(*at_cursor(PREAMBLE + items))
    assert (None if found.active is None else found.label[slice(*found.parameters[found.active])]) == active


def test_a_signature_is_written_as_declared():
    found = signature_help(*at_cursor(PREAMBLE + "call pay (‸)"))
    assert (found.label, found.comment) == ("pay (ref into as account val amount as number, note as word)", "Pays in.")
    assert signature_help(*at_cursor(PREAMBLE + "total := half(total)‸")) is None


@pytest.mark.parametrize(
    ("items", "comment"),
    [
        ("call pay (ref mine, ‸)", "Too many arguments: pay takes 1 ref argument. Pays in."),
        ("total := abs(1, ‸", "Too many arguments: abs takes 1 argument. Gives a number without its sign."),
    ],
)
def test_a_surplus_argument_is_named(items, comment):
    assert signature_help(*at_cursor(PREAMBLE + items)).comment == comment


FUNCTION = "fun f (xs as array-of number ee, ok as boolean)\n    "
BODY = "\n    let local be number tel;\n    local := 1\n  return local as number end fun"


@pytest.mark.parametrize(
    ("items", "present", "absent"),
    [
        (FUNCTION + "‸" + BODY, ["pre", "post"], ["invariant"]),
        (FUNCTION + "pre ok\n    po‸" + BODY, ["post"], []),
        (FUNCTION + "post ok;\n    ‸" + BODY, ["post"], ["pre"]),
        (FUNCTION + "skip; ‸", [], ["pre", "post"]),
        (FUNCTION + "pre ‸" + BODY, ["ok", "xs", "for-all", "exists", "permutation"], ["result", "local", "let"]),
        (FUNCTION + "post ‸" + BODY, ["result", "old"], ["local", "total"]),
        (FUNCTION + "post ok and res‸;" + BODY, ["result"], ["local"]),
        (FUNCTION + "post half(‸" + BODY, ["length", "result"], []),
        (FUNCTION + "pre (‸" + BODY, ["not", "ok"], []),
        (FUNCTION + "while ok invariant ‸", ["old", "ok"], ["result"]),
        (FUNCTION + "ok := ‸", ["element"], ["old", "result"]),
        ("proc q (ref n as number) post ‸", ["n", "old"], ["result"]),
        ("assert ‸", ["count"], ["old"]),
        ("assert true ‸", ["implies"], ["invariant"]),
        ("while true\n    ‸", ["do", "invariant", "decreases"], ["od"]),
        ("while true decreases total ‸", ["do"], ["invariant", "decreases"]),
        ("assert exists k from 1 to ‸", ["total"], ["k"]),
        ("assert exists k from 1 to 2 with for-all j from k to 2 with ‸", ["j", "k"], []),
        ("assert exists k from 1 to 2 with true ee and ‸", ["total"], ["k"]),
        ("yoke total := exists k from 1 to 2 with ‸", ["k", "value"], ["half"]),
        ("assert for-‸", ["for-all"], []),
    ],
)
def test_in_a_specification(items, present, absent):
    labels = set(offered(items))
    assert set(present) <= labels
    assert not set(absent) & labels


@pytest.mark.parametrize(
    ("items", "first"),
    [
        (FUNCTION + "pre ‸" + BODY, ["ok"]),
        (FUNCTION + "pre true implies ‸" + BODY, ["ok"]),
        (FUNCTION + "while ok ‸", ["do", "decreases", "invariant"]),
        ("while true decreases ‸", ["total"]),
        ("total := count k from ‸", ["total"]),
        ("total := count k ‸", ["from"]),
    ],
)
def test_the_likeliest_come_first_in_a_specification(items, first):
    assert offered(items)[: len(first)] == first


def test_old_takes_only_parameters():
    assert sorted(offered(FUNCTION + "post old(‸" + BODY)) == ["ok", "xs"]


def test_the_signature_of_old_is_shown_only_in_a_condition():
    assert signature_help(*at_cursor(FUNCTION + "post old(‸" + BODY)).label == "old(formal)"
    assert signature_help(*at_cursor(FUNCTION + "ok := old(‸")) is None


def test_a_signature_shows_the_contract_and_counts_past_a_range():
    declared = "fun f (a, b as number) pre a < b; post result > 0; b - a endfun;"
    signature = signature_help(*at_cursor(f"{declared} assert f(sum k from 1 to 2 with mod(k, 2) ee, ‸"))
    assert signature.active == 1
    assert signature.comment == "pre a < b; post result > 0;"
