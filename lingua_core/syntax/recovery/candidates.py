"""The repairs worth trying at a syntax error, each with a cost: the less likely the slip, the higher."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lingua_core.syntax.parsing.table import ACTIONS, KEYWORDS
from lingua_core.syntax.recovery.habits import habits_at, is_near
from lingua_core.syntax.recovery.recognizer import Recognizer, Stack, completion
from lingua_core.syntax.recovery.repairs import CLOSERS, Candidate
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

# Tokens that fit wherever a likelier one does, so that trying them finds nothing new.
_REDUNDANT = frozenset(
    """NUMBER WORD true false value skip - * / glue or <> < > >= = boolean number word list-of array-of record-of
    array-type list set-record expand-record set-type type max small-number increasing all-list all-of-list pop
    not empty-ap empty-fp assert END""".split()
)
_STRUCTURAL = CLOSERS | frozenset("begin-program if then else while do let be as with and or not proc fun".split())
_INSERTION_COSTS = dict.fromkeys(CLOSERS, 0.8) | {";": 0.9, ",": 0.95, "NAME": 1.0, "+": 1.05, "(": 1.2}
_MOST_ENDINGS = 12
_CLOSER_PAIRS = (("end", "proc"), ("end", "fun"), ("end", "multiproc"))


def single_slips(tokens: list[Token], index: int, stack: Stack, lines: LineIndex, names: set[str]) -> list[Candidate]:
    """One token missing, extra or wrong at `index`. `names` are the keywords already seen used as names."""
    token = tokens[index]
    new_line = lines.opens_line(token.start)
    found = []
    expected = ACTIONS[stack[0]]
    for kind in expected:
        if kind not in _REDUNDANT:
            cost = 0.6 if kind == ";" and new_line else _INSERTION_COSTS.get(kind, 1.1)
            found.append(Candidate(0.36 if kind == "begin-program" and not index else cost, index, 0, (kind,)))
            if token.kind != "END":
                found.append(Candidate(cost + 0.5, index, 1, (kind,)))
        if (
            kind in KEYWORDS
            and token.text[:1].isalpha()
            and is_near(token.text, kind)
            and (token.text, kind) != ("end", "and")
        ):
            found.append(Candidate(0.4, index, 1, (kind,), f"`{token.text}` does not fit here: did you mean `{kind}`?"))
    if "end" in expected:
        found += [Candidate(0.75, index, 0, pair) for pair in _CLOSER_PAIRS]
    if token.kind == "END":
        return found
    needless = token.kind == "STRAY" or (index > 0 and tokens[index - 1].text == token.text)
    found.append(Candidate(0.5 if needless else 1.0, index, 1, ()))
    if token.kind in KEYWORDS:
        is_declared = tokens[index - 1].kind in ("let", ",") and tokens[index + 1].kind in (",", "be")
        is_sure = token.text in names or (is_declared and "NUMBER" not in expected and token.kind not in _STRUCTURAL)
        cost = 0.1 if is_sure else 1.25 if token.kind in _STRUCTURAL else 0.95
        found.append(Candidate(cost, index, 1, ("NAME",), spelling=token.text))
    # A `:=` that fits was meant, even if a comparison would fit too: at the start of a function, say.
    return found if token.kind == ":=" and ":=" in expected else found + list(habits_at(tokens, index))


def skips(recognizer: Recognizer, index: int, stack: Stack, counts: range, longest: int) -> Iterator[Candidate]:
    """Give up the phrase under way: finish it with the fewest tokens, and skip to where the text fits again."""
    tokens = recognizer.tokens
    ending = tuple(completion(stack, longest))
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
        kind = tokens[index + count].kind
        fitting = (start for start in starts if kind in ACTIONS[start[2][0]] and count + start[0] + len(start[1]) > 1)
        for size, separator, _ in islice(fitting, _MOST_ENDINGS):
            inserted = ending[:size] + separator
            yield Candidate(1.5 + 0.3 * count + 0.12 * len(inserted), index, count, inserted)
