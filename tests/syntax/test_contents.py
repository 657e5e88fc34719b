"""The fields of each node cover all that it holds, and the printers pass over none of them."""

import pytest

from lingua_core.syntax.document import parse
from lingua_core.syntax.phrases import parse_phrase
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.printing.rewriting import rewrite
from lingua_core.syntax.tree.base import PHRASE_CLASSES, Token
from lingua_core.syntax.tree.contents import assigned_names, expressions_of, fields_of, free_names, held_by
from lingua_core.syntax.tree.terms import condition_term_of
from support import program
from support.every_field import NOT_IN_A_CORRECT_PROGRAM, PLACES, PROGRAM, all_expression_fields
from support.generator import generate

each_place = pytest.mark.parametrize("place", PLACES, ids=lambda place: place.field)


def test_the_sample_has_every_kind_of_node_and_every_field():
    parsed = parse(PROGRAM)
    assert parsed.errors == []
    wanted = {its_class for kind, its_class in PHRASE_CLASSES.items() if kind not in NOT_IN_A_CORRECT_PROGRAM}
    assert wanted - {type(node) for node in parsed.root.walk()} == set()
    assert all_expression_fields() - {place.field for place in PLACES} == set()


@pytest.mark.parametrize("text", [PROGRAM, *(generate(seed) for seed in range(5))], ids=lambda _: "")
def test_each_child_that_means_something_is_in_a_field_with_a_role(text):
    for node in parse(text).root.walk():
        roles = {field.role for field in fields_of(type(node)).values()} - {"other"}
        covered = {token for held in held_by(node, *roles) for token in held.tokens()}
        for child in node.children:
            meaningful = [token for token in child.tokens() if token.kind in ("NAME", "NUMBER", "WORD")]
            assert covered.issuperset(meaningful), f"no field of {type(node).__name__} holds its {child.kind}"


def telltale(place):
    """A phrase for the place, as it is typed, as it is formatted, and as it is restored."""
    if place.sort == "type":
        return "list-of  real ee", "list-of real ee", "list-type number ee"
    return "abs(7+8*9)", "abs(7 + 8 * 9)", "abs((7 + (8 * 9)))"


def with_telltale(place):
    typed, formatted, restored = telltale(place)
    parsed = parse(place.filled(typed))
    if [error.code for error in parsed.errors] == ["argument-not-identifier"]:
        pytest.skip("only a name may stand here")
    assert parsed.errors == []
    return parsed, formatted, restored


@each_place
def test_the_formatter_passes_over_no_expression(place):
    parsed, formatted, _ = with_telltale(place)
    assert formatted in format_text(parsed, 200)


@each_place
def test_restore_passes_over_no_expression(place):
    parsed, _, restored = with_telltale(place)
    assert restored in rewrite(parsed, width=1000)


def item(text):
    return parse(program(text)).root.items[0]


def texts(tokens):
    return " ".join(token.text for token in tokens)


@pytest.mark.parametrize(
    ("text", "free"),
    [
        ("f(a) + r.(b) + length(c)", "a r c"),
        ("sum k from k to n with k + m ee + k", "k n m k"),
        ("for-all i from 1 to 2 with exists j from i to 3 with i < j implies p ee and j ee", "p j"),
    ],
)
def test_a_phrase_and_its_term_have_the_same_free_names(text, free):
    [phrase] = parse_phrase(text, "data").parts
    assert texts(free_names(phrase)) == free
    assert texts(free_names(condition_term_of(phrase, lambda name: False))) == free


@pytest.mark.parametrize(
    ("text", "assigned"),
    [("x.[i] := y", "x"), ("call p (val a ref b, c)", "b c"), ("yoke x := true", ""), ("while a do x := 1 od", "")],
)
def test_the_names_that_an_item_assigns(text, assigned):
    assert texts(assigned_names(item(text))) == assigned


@pytest.mark.parametrize(
    ("text", "held"),
    [
        ("while a invariant b decreases c, d do x := e od", "a:data b:condition c:condition d:condition"),
        ("fun f (n as t) pre a; post b; skip return c as u end fun", "t:type a:condition b:condition c:data u:type"),
        ("x.[i] := v", "i:data v:data"),
    ],
)
def test_the_expressions_of_an_item(text, held):
    found = expressions_of(item(text))
    assert all(isinstance(each.phrase, Token) for each in found)
    assert " ".join(f"{each.phrase.text}:{'condition' if each.is_condition else each.sort}" for each in found) == held
