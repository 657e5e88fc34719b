"""What recovery may do to the tokens, and the pairs of openers and closers that guide it."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.syntax.recovery.recognizer import Stack
from lingua_core.syntax.tree.base import Token

INVENTED = "invented"  # the flaw of a token that stands for nothing in the text
RESPELT = "respelt"  # the flaw of a token that is read as another

_ENDED_BY_EE = """list push array arr add-to-arr change-arr record set-record add-atr remove-atr rec change-rec
    list-type list-of array-type array-of record-type record-of expand-record-type expand-record replace-transfer-in
    set-type type all-list all-array all-of-list all-of-array get-from-array get-from-record"""

CLOSER_OF = dict.fromkeys(_ENDED_BY_EE.split(), "ee") | {
    "begin-program": "end-program",
    "let": "tel",
    "set": "tes",
    "proc": "end proc",
    "fun": "end fun",
    "multiproc": "end multiproc",
    "if": "fi",
    "if-error": "fi",
    "while": "od",
    "(": ")",
    "[": "]",
}
CLOSERS = frozenset({*CLOSER_OF.values(), "endfun", "end"})
BLOCK_CLOSERS = frozenset({"fi", "od", "end proc", "end fun", "end multiproc", "end-program"})


class Candidate(NamedTuple):
    """Put tokens of the `inserted` kinds in the place of `removed` tokens, from index `at`."""

    cost: float
    at: int
    removed: int
    inserted: tuple[str, ...]
    habit: str = ""  # the message, where the slip is a known one
    spelling: str = ""  # what a fix writes, where the kinds do not say it


class Repair(NamedTuple):
    """A candidate that was carried out. `stack` is the parser's just before it."""

    candidate: Candidate
    stack: Stack
    previous: Token | None
    removed: list[Token]
    inserted: list[Token]
    following: Token
    sequels: list[Repair]  # further repairs that the same slip made necessary


def closer_in(kinds: tuple[str, ...]) -> str:
    """The closer with which some inserted tokens end, or ""."""
    if kinds[-1:] == (";",):
        kinds = kinds[:-1]
    if kinds[-2:-1] == ("end",):
        return " ".join(kinds[-2:])
    last = "".join(kinds[-1:])
    return "end fun" if last == "endfun" else last if last in CLOSERS else ""
