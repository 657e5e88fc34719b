import pytest

from lingua_core.ide.hover import hover
from support import at_cursor

PREAMBLE = """\
# Never negative.
set natural as number with value >= 0 tes;
fun twice (n as natural) 2 * n endfun;
proc bump (ref r as number) r := r + 1 end proc;
# How many there are.
let count be natural tel;
let a be number tel;
let xs be array-of number ee tel;
let p be record-type age as number ee tel;
count := 3; a := twice(count); xs := array [1, 2]; p := record age <= 7 ee;
"""


def hovering(items, preamble=PREAMBLE):
    analysis, offset = at_cursor(preamble + items)
    found = hover(analysis, offset)
    return analysis.parsed.text[found.start : found.end], found


def test_a_variable_in_full():
    assert hovering("a := co‸unt")[1].as_markdown() == (
        "```lingua\nlet count be natural tel\n```\n\n"
        "How many there are.\n\n"
        "Value: 3  \n"
        "Body: `number`, in the paper `('number')`  \n"
        "Yoke: `value >= 0`  \n"
        "Variable, as a data expression: `DatExpDen = State → Composite | Error`"
    )


@pytest.mark.parametrize(
    ("items", "marked", "parts"),
    [
        ("xs := ‸array [1, 2]", "array [1, 2]", ["add-to-arr array 1 ee new 2 ee", "('A', ('number'))", "DatExpDen"]),
        ("a := a ‸+ 2 * 3", "a + 2 * 3", ["(a + (2 * 3))", "at least 6"]),
        ("a := 1 ‸- 2 - 3", "1 - 2", ["(1 - 2)", "Value: -1"]),
        ("a := xs‸.[2]", "xs.[2]", ["arr xs at 2 ee", "Proved: the index is in range"]),
        ("a := p.(a‸ge)", "age", ["age as number", "Value: 7", "rec p at age ee"]),
        ("a := 1 ‸/ a", "1 / a", ["Checked at run time: the divisor is not zero (the divisor is at least 0)"]),
        ("count ‸:= a", ":=", ["InsDen = State → State", "Proved: the yoke of count holds"]),
        ("count ‸:= -1", ":=", ["Fails: the yoke of count does not hold: the value is -1, not >= 0"]),
        ("count ‸:= a - 1", ":=", ["Checked at run time", "at least -1"]),
        ("‸while false do skip od", "while", ["Loop instruction: InsDen"]),
        ("a := tw‸ice(count)", "twice", ["fun twice (n as natural)", "FunPro"]),
        ("call b‸ump (ref a)", "bump", ["proc bump (ref r as number)", "ImpPro"]),
        ("‸call bump (ref a)", "call", ["call bump (ref a val empty-ap)", "InsDen"]),
        ("yoke a := val‸ue < 9", "value", ["TraExpDen = State ↦ Transfer | Error"]),
        ("a := 1 + ; a := co‸unt +", "count", ["let count be natural tel"]),
    ],
)
def test_phrases(items, marked, parts):
    text, found = hovering(items)
    assert text == marked
    assert [part for part in parts if part not in found.as_plain_text()] == []


@pytest.mark.parametrize(
    ("items", "parts"),
    [
        ("‸let x, y be word tel", ["VarDecDen", "let x be word tel; let y be word tel"]),
        ("let ‸x be word tel", ["Ω", "VarDecDen", "('word')"]),
        ("‸set t as word tes", ["TypDefDen"]),
        ("set t as word tes‸; skip", ["PreDen"]),
        ("‸begin-program skip end-program", ["ProDen"]),
        ("set t as ‸list-of boolean ee tes", ["TypExpDen", "('L', ('Boolean'))", "list-type boolean ee"]),
        ("set t as str‸ing tes", ["TypExpDen", "\nword\n"]),
        ("set t as number ‸with value>0 tes", ["Yoke: value > 0", "replace-transfer-in number by (value > 0) ee"]),
    ],
)
def test_declarations_and_types(items, parts):
    text = hovering(items, "")[1].as_plain_text()
    assert [part for part in parts if part not in text] == []


def test_a_very_long_form_is_shortened():
    assert len(hovering(f"xs := ‸array [{', '.join(['1'] * 500)}]")[1].as_markdown()) < 600


def test_a_users_text_stays_text():
    items = "# [click](command:x) <b>bold</b> ```\nlet w be word tel; w := '`` [a](b) `'; w := ‸w"
    markdown = hovering(items, "")[1].as_markdown()
    assert r"\[click\](command\:x) \<b\>bold\</b\> \`\`\`" in markdown
    assert "Value: ``` '`` [a](b) `' ```" in markdown
