"""How each operation that is no operator is written in a concrete data expression.

The tree finds operands by these forms, and spelling, completion and signature help fill them in.
"""

from __future__ import annotations

import re

_PIECE = re.compile(r"[$@]?[\w-]+|\S")


class Form:
    """How one operation is written. In the `template`, `$name` stands for an operand and `@name` for an attribute."""

    __slots__ = ("template", "operands", "operand_places", "attribute_place")

    def __init__(self, template: str) -> None:
        pieces = _PIECE.findall(template)
        self.template = template
        self.operands = tuple(piece[1:] for piece in pieces if piece[0] == "$")
        self.operand_places = tuple(place for place, piece in enumerate(pieces) if piece[0] == "$")
        self.attribute_place = next((place for place, piece in enumerate(pieces) if piece[0] == "@"), None)

    @property
    def signature(self) -> str:
        """For a reader: `push element on list ee`."""
        return re.sub("[$@]", "", self.template)

    def around_operands(self, attribute: str = "") -> list[str]:
        """The texts before, between and after the operands."""
        return [re.sub(r"@\w+", lambda _: attribute, text) for text in re.split(r"\$\w+", self.template)]


def _by_first_word(*templates: str) -> dict[str, Form]:
    return {_PIECE.findall(template)[0]: Form(template) for template in templates}


# These are names, not keywords: in a data expression, a visible function or procedure of the same name hides one.
BUILT_INS = _by_first_word(
    "length($x)",
    "abs($x)",
    "floor($x)",
    "whole($x)",
    "div($dividend, $divisor)",
    "mod($dividend, $divisor)",
    "letter($w, $index)",
    "text($x)",
    "precedes($first, $second)",
    "element($xs, $index)",
    "permutation($xs, $ys)",
)
OLD = "old"  # it is written and hidden like a built-in, but only conditions have it
HIDEABLE = frozenset({*BUILT_INS, OLD})
FORMS = BUILT_INS | _by_first_word(
    "list $element ee",
    "push $element on $stack ee",
    "top($stack)",
    "pop($stack)",
    "array $element ee",
    "arr $xs at $index ee",
    "add-to-arr $xs new $element ee",
    "change-arr $xs at $index by $element ee",
    "record @attribute of-value $x ee",
    "add-atr @attribute of-value $x to $r ee",
    "remove-atr @attribute from $r ee",
    "rec $r at @attribute ee",
    "change-rec $r at @attribute by $x ee",
    "sum($xs)",
    "max($xs)",
    "increasing($xs)",
)
