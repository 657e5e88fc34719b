"""What to say where tokens are missing."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Related, shorten
from lingua_core.syntax.parsing.table import ACTIONS
from lingua_core.syntax.recovery.constructs import opener_awaiting
from lingua_core.syntax.recovery.recognizer import rest_of_item
from lingua_core.syntax.recovery.repairs import CLOSER_OF, CLOSERS, FRAME, INVENTED, Repair, closer_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

_STARTERS = frozenset({*CLOSER_OF, "call", "yoke", "begin"}) - {"(", "["}
_ITEM_WORDS = "if while let set skip call proc fun assert yoke if-error begin".split()


def quoted(token: Token) -> str:
    if token.flaw == FRAME:
        return "the end of the phrase"
    return "the end of the file" if token.kind == "END" else f"`{shorten(token.source, 30)}`"


def beside_gap(repair: Repair, lines: LineIndex) -> Token:
    """The token after the gap; but the one before it if the gap ends a line."""
    previous, following, inserted = repair.previous, repair.following, repair.candidate.inserted
    if previous is None or previous.flaw == FRAME:
        return following
    ends_line = following.kind == "END" or following.flaw == FRAME or lines.opens_line(following.start)
    starts_phrase = inserted[0] in _STARTERS and previous.kind not in ("end", "begin")
    starts_phrase |= previous.kind == ";" and inserted[0] != ";" and not closer_in(inserted)
    return previous if ends_line and not starts_phrase else following


def what_fits(repair: Repair) -> str:
    """The first inserted token, or the sort of phrase that it stands for."""
    inserted, expected = repair.candidate.inserted, ACTIONS[repair.stack[0]]
    kind, after = inserted[0], repair.previous.text if repair.previous else ""
    if kind == "+":
        return "an operator"
    if kind in ("end", "endfun"):
        return f"`{closer_in(inserted[: 2 if kind == 'end' else 1])}`"
    if kind in ("val", "ref"):
        return "`val` or `ref`"
    if kind not in ("NAME", "skip"):
        return f"`{kind}`"
    if after in ("if", "while", "assert"):
        return "a condition"
    if after == "if-error":
        return "an error's name, such as `'overflow'`,"
    if "skip" in expected:
        return "the result, or a body," if "NUMBER" in expected and after == ")" else "an instruction"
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
    inserted, previous = repair.candidate.inserted, repair.previous
    if inserted[0] == ";":
        return "`;` is missing: it separates declarations and instructions", ()
    if inserted[0] == "begin-program":
        return "`begin-program` is missing: a program stands between it and `end-program`", ()
    own = inserted[: len(rest_of_item(repair.stack)) or None]
    own = own[: own.index(";")] if ";" in own else own
    if own[0] in CLOSERS or (own[0] in ("else", "return") and closer_in(own)):
        own = inserted[: 1 + (own[0] == "end")] if own[0] in CLOSERS else own
        if opener := opener_of(repair, closer_in(own)):
            line, name = lines.line_of(opener.start) + 1, {"]": "[", ")": "("}.get(own[0], opener.kind)
            related = Related(opener.start, opener.end, f"this `{name}` is not closed")
            return f"{_sketch(own)} is missing: the `{name}` on line {line} is still open", (related,)
    if own[0] in ("val", "ref"):
        return "`val` or `ref` is missing: what a procedure may change stands under `ref`, the rest under `val`", ()
    if previous is None or previous.flaw in (INVENTED, FRAME) or previous.kind == ";":
        return f"{what_fits(repair)} is missing before {quoted(repair.following)}", ()
    if own[0] in _STARTERS and previous.kind != "end" and beside_gap(repair, lines) is repair.following:
        return f"{what_fits(repair)} is missing before {quoted(repair.following)}", ()
    return _missing_after(repair, previous, own), ()


def _missing_after(repair: Repair, previous: Token, own: tuple[str, ...]) -> str:
    if own == (":=", "NAME"):
        word = next((word for word in _ITEM_WORDS if word.startswith(previous.text) and previous.kind == "NAME"), "")
        return f"`:=` and a value are missing after {quoted(previous)}" + f"; or did you mean `{word}`?" * bool(word)
    if previous.kind == "." and own[0] in ("(", "["):
        return "`[index]` or `(attribute)` is missing after `.`"
    if own[0] not in ("NAME", "skip", "+"):
        return f"{_sketch(own)} is missing after {quoted(previous)}"
    later = f", and then {_sketch(own[1:])}" if own[1:] else ""
    return f"{what_fits(repair)} is missing after {quoted(previous)}{later}"


def _sketch(kinds: tuple[str, ...]) -> str:
    """Missing tokens, with dots for what only the writer knows."""
    text = " ".join({"NAME": "…", "skip": "…", "endfun": "end fun"}.get(kind, kind) for kind in kinds)
    return "`" + re.sub(r"(?<=[(\[]) | (?=[)\]])", "", text.replace("( )", "(…)")) + "`"
