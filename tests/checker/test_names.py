import pytest

from lingua_core.checker.analysis import analyse
from lingua_core.checker.intervals.descriptions import describe
from lingua_core.ide.context.cursor import name_at
from support import at_cursor, marked, problems, unwrapped
from support.every_field import PLACES, PROGRAM


def test_the_program_with_every_kind_of_node_is_correct():
    assert problems(PROGRAM) == []


@pytest.mark.parametrize("place", PLACES, ids=lambda place: place.field)
def test_no_expression_is_passed_over(place):
    found = problems(place.filled("nowhere"))
    codes = [each.code for each in found if each.start == place.start]
    assert codes in (["identifier-not-declared"], ["parameter-expected"])


@pytest.mark.parametrize(
    "expected",
    [
        "let k be number tel; k := sum ⟦k⟧ from 1 to k with ⟦‸k⟧ * sum k from ⟦k⟧ to 2 with k ee ee + k",
        "let ⟦k⟧ be number tel; ⟦k⟧ := sum k from 1 to ⟦‸k⟧ with k ee",
        "set t as number with exists ⟦‸k⟧ from 1 to 3 with ⟦k⟧ = value and exists k from 1 to ⟦k⟧ with k > 1 ee ee tes",
        "fun f (result as number) pre result > 0; post ⟦‸result⟧ > 0; post ⟦result⟧ < 9; result endfun",
        "proc p (ref ⟦n⟧ as number) pre ⟦n⟧ > 0; post ⟦n⟧ > old(⟦‸n⟧); ⟦n⟧ := ⟦n⟧ + 1 end proc",
    ],
)
def test_the_uses_of_a_name(expected):
    analysis, offset = at_cursor(expected.replace("⟦", "").replace("⟧", ""))
    symbol = analysis.use_of(name_at(analysis.parsed, offset)).symbol
    spans = [(name.start, name.end) for name, _ in analysis.uses_of(symbol)]
    assert unwrapped(marked(analysis.parsed.text, spans)) == expected.replace("‸", "")


@pytest.mark.parametrize(
    ("items", "visible"),
    [
        ("let x be number tel; x := sum k from 1 to 2 with ‸x ee", ["k", "x"]),
        ("let x be number tel; x := sum k from 1 to ‸x with k ee", ["x"]),
        (
            "fun f (n as number) post ‸n > 0; let r be number tel; r := 1 return r as number end fun",
            ["result", "n", "f"],
        ),
        ("fun f (n as number) pre ‸n > 0; n endfun", ["n", "f"]),
    ],
)
def test_what_is_visible(items, visible):
    analysis, offset = at_cursor(items)
    around = analysis.declarations_around(analysis.path_to(name_at(analysis.parsed, offset)), offset)
    assert [symbol.name.text for symbol, hidden in around if not hidden] == visible


def test_a_premise_keeps_its_own_fact():
    analysis = analyse("begin-program assert 1 < 2 implies true end-program")
    premise = analysis.root.items[0].condition.premise
    assert describe(analysis.main.fact_of(premise)) == "true"
