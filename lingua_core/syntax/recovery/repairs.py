"""What recovery may do to the tokens, and the pairs of openers and closers that guide it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.syntax.recovery.recognizer import Stack
from lingua_core.syntax.tree.base import Node, Token

SYNTAX_ERROR = "syntax-error"

FRAME = "frame"  # the flaw of a token that was put around a bare phrase, to make it a program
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
    doubtful: bool = False  # the habit is known, but not what was meant

    @property
    def misused_keyword(self) -> str:
        """The keyword that is read as a name, or ""."""
        return self.spelling if self.inserted[:1] == ("NAME",) else ""


class Change(NamedTuple):
    """Read the tokens from `at` to `stop` as those of the `kinds`, which spaces separate."""

    at: int
    stop: int
    kinds: str


class Idiom(NamedTuple):
    """A phrase of another language: its error, and the changes, in the order of the text, that let parsing go on.

    `in_tree` gives a better error from the path to the first token put in. Of those with one `cause`, one is reported.
    """

    error: Diagnostic
    changes: tuple[Change, ...]
    in_tree: Callable[[list[Node]], Diagnostic] | None = None
    cause: Token | None = None


class Repair(NamedTuple):
    """A candidate that was carried out. `stack` is the parser's just before it."""

    candidate: Candidate
    stack: Stack
    previous: Token | None
    removed: list[Token]
    inserted: list[Token]
    following: Token
    sequels: list[Repair]  # further repairs that the same slip made necessary
    idiom: Idiom | None = None


_ITEM_KEYWORDS = frozenset("let set proc fun begin begin-program while if if-error call yoke skip".split())


def begins_item(tokens: list[Token], index: int) -> bool:
    """Whether the tokens from `index` look like a declaration or an instruction, whatever came before."""
    token = tokens[index]
    if token.kind != "NAME":
        return token.kind in _ITEM_KEYWORDS
    after = index + 1
    while tokens[after].kind == "." and tokens[after + 1].kind in ("(", "["):
        closer, stop = CLOSER_OF[tokens[after + 1].kind], min(after + 20, len(tokens) - 1)
        after = next((at for at in range(after, stop) if tokens[at].kind == closer), after) + 1
    return tokens[after].kind == ":=" or token.text == "assert"


def has_frame(text: str) -> bool:
    """Whether a line starts with `begin-program`. That of a body is indented."""
    return "\nbegin-program" in text or "\rbegin-program" in text


def closer_in(kinds: tuple[str, ...]) -> str:
    """The closer with which some inserted tokens end, or ""."""
    if kinds[-1:] == (";",):
        kinds = kinds[:-1]
    if kinds[-2:-1] == ("end",):
        return " ".join(kinds[-2:])
    last = "".join(kinds[-1:])
    return "end fun" if last == "endfun" else last if last in CLOSERS else ""
