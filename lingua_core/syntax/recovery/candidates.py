"""The repairs worth trying at a syntax error, each with a cost: the less likely the slip, the higher."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lingua_core.syntax.constructs import (
    BLOCK_ENDS,
    BLOCK_STARTS,
    CLOSERS,
    ITEM_OPENERS,
    ROLES,
    UNRESERVED,
    WORDS_AFTER_END,
)
from lingua_core.syntax.parsing.table import ACTIONS, KEYWORDS
from lingua_core.syntax.recovery.habits import habits_at, is_near
from lingua_core.syntax.recovery.recognizer import Recognizer, Stack, shortest_ending
from lingua_core.syntax.recovery.repairs import CandidateRepair
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

# Tokens that fit wherever a likelier one does, so that trying them finds nothing new.
_REDUNDANT = frozenset(
    """NUMBER WORD true false value skip - * / glue or <> < > >= = boolean number word list-of array-of record-of
    array-type list set-record expand-record set-type type max small-number increasing all-list all-of-list pop
    not empty-ap empty-fp implies for-all exists count END""".split()
)
# Keywords that are rarely meant as names.
_STRUCTURAL = CLOSERS | BLOCK_STARTS | BLOCK_ENDS | frozenset("if while let be as with and or not proc fun".split())
_INSERTION_COSTS = (
    dict.fromkeys(CLOSERS, 0.8)
    | dict.fromkeys(UNRESERVED, 1.15)
    | {";": 0.9, ",": 0.95, "NAME": 1.0, "+": 1.05, "(": 1.2}
)
_MOST_ENDINGS = 12


def single_slips(
    tokens: list[Token], index: int, stack: Stack, lines: LineIndex, names: set[str]
) -> list[CandidateRepair]:
    """One token missing, extra or wrong at `index`. `names` are the keywords already seen used as names."""
    token = tokens[index]
    expected = ACTIONS[stack[0]]
    may_be_a_lost_opener = lines.opens_line(token.start) and token.kind not in ITEM_OPENERS
    found = []
    for kind in expected:
        if kind not in _REDUNDANT:
            cost = 0.6 if kind == ";" and lines.opens_line(token.start) else _INSERTION_COSTS.get(kind, 1.1)
            found.append(CandidateRepair(0.36 if kind == "begin-program" and not index else cost, index, 0, (kind,)))
            if token.kind != "END" and (kind not in UNRESERVED or kind in CLOSERS or may_be_a_lost_opener):
                found.append(CandidateRepair(cost + 0.5, index, 1, (kind,)))
        if _may_be_misspelt(token, kind):
            found.append(
                CandidateRepair(0.4, index, 1, (kind,), f"`{token.text}` does not fit here: did you mean `{kind}`?")
            )
    if "end" in expected:
        found += [CandidateRepair(0.75, index, 0, ("end", word)) for word in WORDS_AFTER_END]
    if token.kind == "END":
        return found
    found.append(CandidateRepair(_cost_of_removal(tokens, index, stack), index, 1, ()))
    if token.kind in KEYWORDS:
        found.append(
            CandidateRepair(_cost_as_name(tokens, index, stack, names), index, 1, ("NAME",), spelling=token.text)
        )
    # A `:=` that fits was meant, even if a comparison would fit too: at the start of a function, say.
    if token.kind != ":=" or ":=" not in expected:
        found += habits_at(tokens, index)
    return found


def _may_be_misspelt(token: Token, kind: str) -> bool:
    if kind not in ROLES or not token.text[:1].isalpha() or (token.text, kind) == ("end", "and"):
        return False
    return is_near(token.text, kind)


def _cost_of_removal(tokens: list[Token], index: int, stack: Stack) -> float:
    token = tokens[index]
    previous = tokens[index - 1]
    expected = ACTIONS[stack[0]]
    # In `let a, , b` and `(ref ;)`, a name is likelier to be lost than a token to be extra.
    is_between_names = token.kind == previous.kind == "," and "NAME" in expected and "NUMBER" not in expected
    if is_between_names or (previous.kind in ("val", "ref") and tokens[index + 1].kind in (")", "val", "ref")):
        return 1.6
    if token.kind == "NAME" and previous.text == token.text:
        return 0.28
    return 0.5 if token.kind == "STRAY" or (index > 0 and previous.text == token.text) else 1.0


def _cost_as_name(tokens: list[Token], index: int, stack: Stack, names: set[str]) -> float:
    """Of reading the keyword at `index` as a name."""
    keyword = tokens[index].kind
    if keyword in names:
        return 0.1
    if keyword in _STRUCTURAL:
        return 1.25
    is_declared = tokens[index - 1].kind in ("let", ",") and tokens[index + 1].kind in (",", "be")
    return 0.1 if is_declared and "NUMBER" not in ACTIONS[stack[0]] else 0.95


def skips(recognizer: Recognizer, index: int, stack: Stack, counts: range, longest: int) -> Iterator[CandidateRepair]:
    """Give up the phrase under way: finish it with the fewest tokens, and skip to where the text fits again."""
    tokens = recognizer.tokens
    ending = tuple(shortest_ending(stack, longest))
    starts: list[tuple[int, tuple[str, ...], Stack]] = []
    for size in range(len(ending) + 1):
        starts.append((size, (), stack))
        if (separated := recognizer.shift(stack, ";")) is not None:
            starts.append((size, (";",), separated))
        if size < len(ending):
            stack = recognizer.shift(stack, ending[size]) or stack
    for count in counts:
        if index + count >= len(tokens):
            return
        fitting = (
            (size, separator)
            for size, separator, after in starts
            if count + size + len(separator) > 1 and recognizer.may_resume(after, index + count)
        )
        for size, separator in islice(fitting, _MOST_ENDINGS):
            inserted = ending[:size] + separator
            yield CandidateRepair(1.5 + 0.3 * count + 0.12 * len(inserted), index, count, inserted)
