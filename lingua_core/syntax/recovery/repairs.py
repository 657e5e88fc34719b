"""What recovery may do to the tokens."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.syntax.constructs import CLOSER_OF, CLOSER_SPELLINGS, CLOSERS, CONTRACT_OPENERS, ITEM_OPENERS
from lingua_core.syntax.recovery.recognizer import Stack
from lingua_core.syntax.tree.base import Node, Token

SYNTAX_ERROR = "syntax-error"

FRAME = "frame"  # the flaw of a token that was put around a bare phrase, to make it a program
INVENTED = "invented"  # the flaw of a token that stands for nothing in the text
RESPELT = "respelt"  # the flaw of a token that is read as another

_STATEMENT_OPENERS = ITEM_OPENERS | CONTRACT_OPENERS
_LONGEST_SELECTOR = 20  # tokens


class CandidateRepair(NamedTuple):
    """A repair to try: put tokens of the `inserted` kinds in the place of `removed` tokens, from index `at`."""

    cost: float
    at: int
    removed: int
    inserted: tuple[str, ...]
    habit: str = ""  # the message, where the slip is a known one
    spelling: str = ""  # what a fix writes, where the kinds do not say it
    doubtful: bool = False  # the habit is known, but not what was meant
    certain: bool = False  # nothing else can have been meant

    @property
    def misused_keyword(self) -> str:
        """The keyword that is read as a name, or ""."""
        return self.spelling if self.inserted[:1] == ("NAME",) else ""


class Splice(NamedTuple):
    """A part of an idiom: read the tokens from `at` to `stop` as those of the `kinds`, which spaces separate."""

    at: int
    stop: int
    kinds: str


class Idiom(NamedTuple):
    """A phrase of another language: its error, and the splices, in the order of the text, that let parsing go on.

    `in_tree` gives a better error from the path to the first token put in. Of those with one `cause`, one is reported.
    """

    error: Diagnostic
    splices: tuple[Splice, ...]
    in_tree: Callable[[list[Node]], Diagnostic] | None = None
    cause: Token | None = None


class Repair(NamedTuple):
    """A candidate that was carried out. `stack` is the parser's just before it."""

    candidate: CandidateRepair
    stack: Stack
    previous: Token | None
    removed: list[Token]
    inserted: list[Token]
    following: Token
    sequels: list[Repair]  # further repairs that the same slip made necessary
    idiom: Idiom | None = None


def begins_item(tokens: list[Token], index: int) -> bool:
    """Whether the tokens from `index` look like an item or a clause of a contract, whatever came before."""
    token = tokens[index]
    if token.text in _STATEMENT_OPENERS:
        return True
    if token.kind != "NAME":
        return False
    after = index + 1
    while tokens[after].kind == "." and tokens[after + 1].kind in ("(", "["):
        closer = CLOSER_OF[tokens[after + 1].kind]
        stop = min(after + _LONGEST_SELECTOR, len(tokens) - 1)
        after = next((at for at in range(after, stop) if tokens[at].kind == closer), after) + 1
    return tokens[after].kind == ":="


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
    return CLOSER_SPELLINGS.get(last, last) if last in CLOSERS else ""
