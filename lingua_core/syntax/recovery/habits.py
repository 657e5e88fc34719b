"""Slips that come from other languages: each is a cheap candidate repair with a message of its own."""

from __future__ import annotations

from collections.abc import Iterator

from lingua_core.syntax.constructs import BLOCK_CLOSERS, ROLES
from lingua_core.syntax.recovery.repairs import CandidateRepair
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.shapes import COMPARISONS

_COST = 0.2

# What was written, and what Lingua writes for it.
_FOREIGN_WORDS = {
    "end if": ["fi"],
    "endif": ["fi"],
    "end-if": ["fi"],
    "end while": ["od"],
    "endwhile": ["od"],
    "end-while": ["od"],
    "end do": ["od"],
    "done": ["od"],
    "wend": ["od"],
    "endproc": ["end proc"],
    "end-proc": ["end proc"],
    "end procedure": ["end proc"],
    "end-fun": ["end fun"],
    "end function": ["end fun"],
    "and fun": ["end fun"],
    "begin program": ["begin-program"],
    "end program": ["end-program"],
    "program": ["begin-program"],
    "begin": ["begin-program"],
    "var": ["let", "ref"],
    "function": ["fun"],
    "def": ["fun", "proc"],
    "procedure": ["proc"],
    ":": ["as", "be", "<=", "then", "do", ":="],
    "where": ["with"],
    "do": ["then", "with"],
    "then": ["do"],
    "as": ["be"],
    "be": ["as"],
    "type": ["set"],
    "=": ["as"],
    "is": ["as", "be"],
}
_SIGNS = [
    ("=", ":=", "assignment is written `:=`; `=` compares"),
    (":=", "=", "comparison is written `=`; `:=` assigns"),
    ("=", "<=", "an attribute or element gets its value with `<=`, not `=`"),
    (":=", "<=", "an attribute or element gets its value with `<=`, not `:=`"),
    (";", ",", "commas separate these, not `;`"),
    (",", ";", "`;` separates declarations and instructions, not `,`"),
]
ELSE_IF = ("elif", "elsif", "elseif", "else-if")
NO_ELIF = "Lingua has no `{}`: write `else if`, and give the inner `if` its own `fi`"


def habits_at(tokens: list[Token], index: int) -> Iterator[CandidateRepair]:
    """The known slips that could start at a token. The search finds out which of them fit."""
    token = tokens[index]
    texts = [near.text for near in tokens[index : index + 3]]
    for size in (2, 1):
        written = " ".join(texts[:size])
        for meant in _FOREIGN_WORDS.get(written.lower(), ()):
            message = f"write `{meant}` here, not `{written}`"
            is_certain = meant in BLOCK_CLOSERS  # it is another spelling of the closer that fits
            yield CandidateRepair(_COST + 0.1, index, size, tuple(meant.split()), message, certain=is_certain)
    for written, meant, message in _SIGNS:
        if token.kind == written:
            yield CandidateRepair(_COST, index, 1, (meant,), message)
    if token.kind == "NAME":
        lower = token.text.lower()
        if lower in ROLES and lower != token.text:
            message = f"keywords are lower case: write `{lower}`, not `{token.text}`"
            yield CandidateRepair(_COST, index, 1, (lower,), message, certain=True)
        if lower in ELSE_IF:
            yield CandidateRepair(_COST, index, 1, ("else", "if"), NO_ELIF.format(token.text), doubtful=True)
    yield from _habits_of_expressions(tokens, index, texts)
    yield from _habits_of_parameters(tokens, index, texts)


def _habits_of_parameters(tokens: list[Token], index: int, texts: list[str]) -> Iterator[CandidateRepair]:
    if texts[0] in (",", ";") and texts[1:2] in (["val"], ["ref"]):
        message = f"no `{texts[0]}` stands before `{texts[1]}`"
        yield CandidateRepair(_COST, index, 1, (), message)
    marker = index + 1 if texts[0] in (",", ";") else index
    word = tokens[marker].kind
    if not marker or word not in ("val", "ref"):
        return
    earlier = (token.kind for token in tokens[max(0, index - 60) : index][::-1])
    last = next((kind for kind in earlier if kind in ("val", "ref", "fun", "proc", "call", ":=", ";")), "")
    removed = marker + 1 - index
    if last in ("val", "ref"):
        message = f"`{word}` stands once, before all its parameters, which commas separate"
        yield CandidateRepair(_COST + 0.1, index, removed, (",",), message, doubtful=last != word)
    elif last in ("fun", ":="):
        message = f"a function has no `{word}`: all its parameters are values, and it changes none"
        separator = (",",) if marker > index else ()
        yield CandidateRepair(_COST + 0.1, index, removed, separator, message, doubtful=word == "ref")


def _habits_of_expressions(tokens: list[Token], index: int, texts: list[str]) -> Iterator[CandidateRepair]:
    kinds = [near.kind for near in tokens[index : index + 3]]
    if kinds == ["NUMBER", ",", "NUMBER"] and tokens[index].end + 1 == tokens[index + 2].start:
        number = f"{texts[0]}.{texts[2]}"
        if number.count(".") == 1:
            yield CandidateRepair(
                _COST, index, 3, ("NUMBER",), f"a fraction takes a point, not a comma: `{number}`", number
            )
    if kinds[0] in COMPARISONS and index > 1:
        middle = tokens[index - 1].text
        simple = tokens[index - 2].kind in COMPARISONS
        message = "comparisons do not chain: join two of them with `and`"
        if any(before.kind in COMPARISONS for before in tokens[max(0, index - 6) : index - 1]):
            spelling = f"and {middle} {texts[0]}" if simple else ""
            yield CandidateRepair(_COST + 0.5, index, 1, ("and", "NAME", kinds[0]), message, spelling)
    if texts[:2] == [":", "="]:
        yield CandidateRepair(_COST, index, 2, (":=",), "`:=` has no space inside it")


def is_near(written: str, meant: str) -> bool:
    """Whether one letter was added, lost, changed, or swapped with the next."""
    if len(meant) < 2 or abs(len(written) - len(meant)) > 1 or written == meant:
        return False
    same = 0
    while same < min(len(written), len(meant)) and written[same] == meant[same]:
        same += 1
    ours = written[same:]
    theirs = meant[same:]
    swapped = ours[1::-1] + ours[2:] == theirs
    return swapped or (len(written) > 2 and (ours[1:] in (theirs, theirs[1:]) or ours == theirs[1:]))
