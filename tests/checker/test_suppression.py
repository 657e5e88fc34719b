"""What follows from a syntax error is not reported beside it, and what does not, is."""

import pytest

from support import errors, program

GROW = "proc grow (ref r as record-of a as number ee) r := add-atr b of-value 1 to r ee end proc;\n"
RECORD = "let r be record-of a as number ee tel; let x be number tel;\nr := record a <= 1 ee;\n"
FILL = "proc fill (ref n as number) n := 1 end proc; let xs be array-of number ee tel;\nxs := array [0];\n"


@pytest.mark.parametrize(
    ("items", "codes"),
    [
        ("let x be number tel;\nx := 1 / 0;\nif-error then x := 1 fi", ["syntax-error"]),
        ("let x be number tel;\nif-error then x := 1 fi;\nx := 1 / 0", ["syntax-error", "division-by-zero"]),
        ("let a, , c be number tel;\na := 1; b := a; c := b", ["syntax-error"]),
        ("let word be number tel;\nprice := 1; price := price + 1", ["reserved-word"]),
        (GROW + RECORD + "call grow (ref ]);\nx := r.(b)", ["syntax-error"]),
        (GROW + RECORD + "call grow (ref (r));\nx := r.(b)", ["argument-not-identifier"]),
        (FILL + "call fill (ref xs.[1]);\nxs.[1] := 1 / xs.[1]", ["argument-not-identifier"]),
        (FILL + "call fill (ref xs.[1]);\nxs := 1", ["argument-not-identifier", "no-coherence"]),
    ],
)
def test_the_errors_beside_a_syntax_error(items, codes):
    assert [found.code for found in errors(program(items))] == codes
