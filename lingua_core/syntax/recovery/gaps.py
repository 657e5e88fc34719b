"""What to say where tokens are missing."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Related, shorten
from lingua_core.syntax.constructs import (
    BLOCK_ENDS,
    CLOSER_SPELLINGS,
    CLOSERS,
    CONSTRUCTS,
    CONTRACT_OPENERS,
    ITEM_OPENERS,
    Role,
)
from lingua_core.syntax.parsing.table import ACTIONS
from lingua_core.syntax.recovery.nesting import open_constructs, opener_awaiting
from lingua_core.syntax.recovery.recognizer import rest_of_item
from lingua_core.syntax.recovery.repairs import FRAME, INVENTED, Repair, closer_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

_OPENING_WORDS = frozenset(opener for opener, each in CONSTRUCTS.items() if each.role is not Role.BRACKET) - {"skip"}
_HOLE_AFTER = {word: hole for each in CONSTRUCTS.values() for word, hole in each.hole_after.items()}
_HOLES_IN_WORDS = {
    "CONDITION": "a condition",
    "MEASURE": "a measure, such as `n - i`,",
    "ERROR": "an error's name, such as `'overflow'`,",
}
VAL_OR_REF_IS_MISSING = (
    "`val` or `ref` is missing: what a procedure may change stands under `ref`, the rest under `val`"
)


def quoted(token: Token) -> str:
    if token.flaw == FRAME:
        return "the end of the phrase"
    return "the end of the file" if token.kind == "END" else f"`{shorten(token.source, 30)}`"


def beside_gap(repair: Repair, lines: LineIndex) -> Token:
    """The token after the gap; but the one before it if the gap ends a line."""
    previous = repair.previous
    following = repair.following
    inserted = repair.candidate.inserted
    if previous is None or previous.flaw == FRAME:
        return following
    if inserted[0] in _OPENING_WORDS and previous.kind not in ("end", "begin"):
        return following
    if previous.kind == ";" and inserted[0] != ";" and not closer_in(inserted):
        return following
    ends_line = following.kind == "END" or following.flaw == FRAME or lines.opens_line(following.start)
    return previous if ends_line else following


def what_fits(repair: Repair) -> str:
    """The first inserted token, or the sort of phrase that it stands for."""
    inserted = repair.candidate.inserted
    kind = inserted[0]
    if kind in ("NAME", "skip"):
        return _phrase_that_fits(repair)
    if kind == "+":
        return "an operator"
    if kind == "end":
        return f"`{closer_in(inserted[:2])}`"
    if kind in ("val", "ref"):
        return "`val` or `ref`"
    if kind in CONTRACT_OPENERS:
        return "`pre` or `post`"
    return f"`{CLOSER_SPELLINGS.get(kind, kind)}`"


def _phrase_that_fits(repair: Repair) -> str:
    expected = ACTIONS[repair.stack[0]]
    after = repair.previous.text if repair.previous else ""
    if after != "with" and _HOLE_AFTER.get(after) in _HOLES_IN_WORDS:
        return _HOLES_IN_WORDS[_HOLE_AFTER[after]]
    if "skip" in expected:
        return "the result, or a body," if "NUMBER" in expected and after in (")", ";") else "an instruction"
    if "value" in expected and after in ("with", ":=", "by"):
        return "a yoke, such as `value > 0`,"
    if "NUMBER" in expected and "empty-ap" not in expected:
        return "an expression"
    return "a type" if "list-type" in expected else "a name"


def opener_of(repair: Repair, closer: str) -> Token | None:
    """As `opener_awaiting`, if it is written in the text."""
    opener = opener_awaiting(repair.stack, closer)
    return opener if opener is not None and opener.flaw not in (INVENTED, FRAME) else None


def describe_gap(repair: Repair, lines: LineIndex) -> tuple[str, tuple[Related, ...]]:
    inserted = repair.candidate.inserted
    previous = repair.previous
    if inserted[0] == ";":
        return _missing_semicolon(repair), ()
    if inserted[0] == "begin-program":
        return "`begin-program` is missing: a program stands between it and `end-program`", ()
    missing = _missing_from_the_item(repair)
    closer = closer_in(missing)
    if missing[0] in CLOSERS | BLOCK_ENDS and (opener := opener_of(repair, closer)):
        name = CONSTRUCTS[opener.text].name
        related = Related(opener.start, opener.end, f"this `{name}` is not closed")
        line = lines.line_of(opener.start) + 1
        return f"{_sketch(missing)} is missing: the `{name}` on line {line} is still open", (related,)
    if missing[0] in ("val", "ref"):
        return VAL_OR_REF_IS_MISSING, ()
    if previous is None or previous.flaw in (INVENTED, FRAME) or previous.kind == ";":
        return f"{what_fits(repair)} is missing before {quoted(repair.following)}", ()
    if missing[0] in _OPENING_WORDS and previous.kind != "end" and beside_gap(repair, lines) is repair.following:
        return f"{what_fits(repair)} is missing before {quoted(repair.following)}", ()
    return _missing_after(repair, previous, missing), ()


def lacks_semicolon(clause_word: str) -> str:
    return f"`;` is missing: each `{clause_word}` ends with one"


def _missing_semicolon(repair: Repair) -> str:
    around = open_constructs(repair.stack)
    if around and around[0].condition_word in CONTRACT_OPENERS:
        return lacks_semicolon(around[0].condition_word)
    return "`;` is missing: it separates declarations and instructions"


def _missing_from_the_item(repair: Repair) -> tuple[str, ...]:
    """Those of the inserted tokens that belong to the innermost item. If they start with a closer, that alone."""
    inserted = repair.candidate.inserted
    if inserted[0] == "end":
        return inserted[:2]
    if inserted[0] in CLOSERS:
        return inserted[:1]
    missing = inserted[: len(rest_of_item(repair.stack)) or None]
    return missing[: missing.index(";")] if ";" in missing else missing


def _missing_after(repair: Repair, previous: Token, missing: tuple[str, ...]) -> str:
    if missing == (":=", "NAME"):
        return _missing_after_a_name(repair, previous)
    if previous.kind == "." and missing[0] in ("(", "["):
        return "`[index]` or `(attribute)` is missing after `.`"
    if missing[0] not in ("NAME", "skip", "+"):
        return f"{_sketch(missing)} is missing after {quoted(previous)}"
    later = f", and then {_sketch(missing[1:])}" if missing[1:] else ""
    return f"{what_fits(repair)} is missing after {quoted(previous)}{later}"


def _missing_after_a_name(repair: Repair, name: Token) -> str:
    """A lone name may be the target of an assignment, or the start of a keyword."""
    message = f"`:=` and a value are missing after {quoted(name)}"
    if name.kind != "NAME":
        return message
    fitting_before = ACTIONS[repair.stack[2][0]]
    words = [word for word in ITEM_OPENERS | CONTRACT_OPENERS if word.startswith(name.text) and word in fitting_before]
    if words and name.text not in words:
        return f"{message}; or did you mean `{min(words, key=lambda word: (len(word), word))}`?"
    return message


def _sketch(kinds: tuple[str, ...]) -> str:
    """Missing tokens, with dots for what only the writer knows."""
    text = " ".join("…" if kind in ("NAME", "skip") else CLOSER_SPELLINGS.get(kind, kind) for kind in kinds)
    return "`" + re.sub(r"(?<=[(\[]) | (?=[)\]])", "", text.replace("( )", "(…)")) + "`"
