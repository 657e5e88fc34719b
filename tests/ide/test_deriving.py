import pytest

from lingua_core import ide
from lingua_core.debugger.slider import Slider
from support import CORRECT_EXAMPLES, program
from support.every_field import PROGRAM

START = "let x, y be number tel; let xs be array-of number ee tel; y := 3; xs := array [5, 6];\n"


def derived(marked):
    """`‸` is the cursor; two of them enclose a selection."""
    before, *rest = program(START + marked).split("‸")
    parsed = ide.parse("".join([before, *rest]))
    start = len(before)
    end = start + len(rest[0]) if len(rest) == 2 else start
    return parsed, ide.derive(parsed, start, end)


@pytest.mark.parametrize(
    ("marked", "phrase"),
    [
        ("‸x := y + 2; skip", "x := y + 2"),
        ("x ‸:= y + 2; skip", "x := y + 2"),
        ("x := y + 2‸; skip", "x := y + 2"),
        ("x := y + 2;‸ skip", "x := y + 2"),
        ("x := ‸y * 2 + 1", "y * 2 + 1"),
        ("x := y ‸- 2 - 1", "y - 2"),
        ("x := y - 2 ‸- 1", "y - 2 - 1"),
        ("x := (y + 2‸) / 5", "y + 2"),
        ("x := 1 + xs‸.[2] + 1", "xs.[2]"),
        ("x := 1 + x‸s.[2]", "xs"),
        ("x :=‸ y + 2 ‸+ 1", "y + 2"),
        ("‸x := 1;\ny := 2;  # both\n‸skip", "x := 1;\ny := 2"),
        ("while y > 0 do y := y - 1 od‸", "while y > 0 do y := y - 1 od"),
        ("while y > 0 ‸invariant y >= 0 do y := y - 1 od", "invariant y >= 0"),
        ("x := sum k from 1 to y with k ‸* k ee", "k * k"),
    ],
)
def test_the_phrase_that_a_cursor_or_a_selection_means(marked, phrase):
    parsed, found = derived(marked)
    assert parsed.text[found.start : found.end] == phrase
    assert found.tree is not None


def test_blank_space_is_no_phrase():
    assert derived("x := 1;\n  ‸  \nskip")[1] is None


def test_a_page_has_the_line_the_tree_and_the_clause():
    parsed, found = derived("x := (y + 2) ‸/ (y - 1)")
    text, markdown = ide.derivation_page(found, parsed)
    assert text.startswith("Line 3. ") and "(2.5, ('number'))" in text and "'division-by-zero'" in text
    assert "Line 3. " in markdown


@pytest.mark.parametrize("marked", ["if y > 5 then x := y ‸* y else skip fi", "x := y ‸* y; x := "])
def test_where_no_run_gets_there_is_the_clause(marked):
    parsed, found = derived(marked)
    text = ide.derivation_page(found, parsed).text
    assert found.tree is None and "only the clause" in text and "Multiplies" in text


def test_in_a_frame_the_state_is_that_frames():
    text = program(START + "while y > 0 do y := y - 1 od")
    parsed = ide.parse(text)
    slider = Slider(parsed)
    offset = text.index("- 1")
    assert ide.derive(parsed, offset, offset).tree.result == "2"
    assert ide.derive(parsed, offset, offset, slider.frame_at(slider.last)).tree.result == "-1"


@pytest.mark.parametrize("text", [PROGRAM, CORRECT_EXAMPLES[0].read_text(encoding="utf-8")], ids=["every", "example"])
def test_each_hover_links_to_pages_and_to_a_derivation(text):
    analysis = ide.Source(text).analyse()
    for token in analysis.parsed.tokens[:-1]:
        hover = ide.hover(analysis, token.start)
        assert [name for _, name in hover.pages if not ide.explanation_of(name)] == []
        for span in ((hover.start, hover.end), (token.start, token.start)):
            found = ide.derive(analysis.parsed, *span, steps=2_000)
            assert ide.derivation_page(found, analysis.parsed).text
