"""The one reader of what is open at a place. It needs only the table of constructs, so any tokens will do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import assert_never

from lingua_core.syntax.constructs import (
    AWAIT_MORE,
    BLOCK_ENDS,
    BLOCK_STARTS,
    CLOSER_SPELLINGS,
    CLOSERS,
    CONDITION_WORDS,
    CONSTRUCTS,
    INFIX_OPERATORS,
    OPENS_NOTHING_BEFORE,
    OUTDENTED,
    UNRESERVED,
    WORDS_AFTER_END,
    Construct,
    Position,
    Role,
)
from lingua_core.syntax.recovery.recognizer import Stack, symbols_on
from lingua_core.syntax.tree.base import Token

_ONLY_AFTER_A_NAME = (":=", ".", ",", "as", "be")
_LIST_MARKS = (",", "val", "ref")


@dataclass
class OpenConstruct:
    """A construct that has begun, and still lacks its closer."""

    construct: Construct
    before: list[Token]  # up to two tokens before the opener, nearest first: a callee, say
    words: list[Token]  # its own so far: the opener, the middle words, and the commas, `val` and `ref` of a list
    hole: str  # the one of its outline that is being filled
    parts: list[Token] = field(default_factory=list)  # the first token of each item or element in that hole
    at_boundary: bool = True  # the next token starts such a part

    @property
    def opener(self) -> Token:
        return self.words[0]

    @property
    def kind(self) -> str:
        return self.construct.opener

    @property
    def in_block(self) -> bool:
        return self.hole == "BLOCK"

    @property
    def is_branch(self) -> bool:
        """Whether the block of an instruction, such as a loop, is under way. It holds no declarations."""
        return self.in_block and self.construct.role is Role.INSTRUCTION and self.kind != "begin-program"

    @property
    def condition_word(self) -> str:
        """The `assert`, `pre`, `invariant` or the like whose condition is under way directly inside; or ""."""
        latest = self.parts[-1:] if self.in_block else self.words[-1:]
        is_over = self.in_block and self.at_boundary
        if latest and latest[0].text in CONDITION_WORDS and not is_over:
            return latest[0].text
        return ""

    def follows(self, *kinds: str) -> bool:
        """Whether the tokens before the opener are of these kinds, in the order of the text."""
        return tuple(token.kind for token in self.before[: len(kinds)]) == kinds[::-1]


class Nesting:
    """The constructs that are open after the tokens read so far, outermost first.

    Among the `tokens`, None stands for a whole phrase.
    """

    def __init__(self, tokens: Sequence[Token | None]) -> None:
        self._tokens = tokens
        self._previous = ""  # the kind of the token read last
        self.open: list[OpenConstruct] = []

    def read(self, index: int) -> None:
        token = self._tokens[index]
        kind = self.kind_of_next(index)
        if token is None:
            self._end_parameters()
        elif kind in (";", ":="):
            while self.open and not self.open[-1].construct.holds_block:
                self._close()
            if self.open:
                self.open[-1].at_boundary = kind == ";"
        elif (construct := self.resumed_by(index)) is not None:
            while self.open[-1] is not construct:
                self._close()
            if kind in CLOSERS:
                self._close()
            else:
                self._go_on(token, kind)
        elif self._ends_a_closer(index):
            kind = "end"
        else:
            self._enter(index, token, kind)
        self._previous = kind

    def kind_of_next(self, index: int) -> str:
        """The kind of the token that is read next. That of an unreserved word is the word, where it is a keyword."""
        token = self._token(index)
        if token is not None and token.text in UNRESERVED and self._is_keyword(index, UNRESERVED[token.text]):
            return token.text
        return self._kind(index)

    def resumed_by(self, index: int) -> OpenConstruct | None:
        """The open construct that the next token closes, or goes on with as `else` does."""
        kind = self.kind_of_next(index)
        if kind not in OUTDENTED:
            return None
        kind = CLOSER_SPELLINGS.get(kind, kind)
        if self._ends_a_closer(index + 1):
            kind = f"end {self._kind(index + 1)}"
        for each in reversed(self.open):
            if kind == each.construct.closer or kind in each.construct.words[1:]:
                return each
        return None

    def awaits_more(self) -> bool:
        """Whether the phrase under way cannot end with the token read last."""
        return self._previous in AWAIT_MORE

    def starts_part(self, index: int) -> bool:
        """Whether the next token starts an item or an element of the innermost construct."""
        return self.open[-1].at_boundary

    def _token(self, index: int) -> Token | None:
        return self._tokens[index] if 0 <= index < len(self._tokens) else None

    def _kind(self, index: int) -> str:
        token = self._token(index)
        return token.kind if token else ""

    def _is_keyword(self, index: int, position: Position) -> bool:
        """The parser decides this by its state. Here the neighbours have to tell."""
        following = self._kind(index + 1)
        if following in _ONLY_AFTER_A_NAME:
            return False
        match position:
            case Position.ITEM_START | Position.CONTRACT:
                is_operand = following in BLOCK_ENDS | INFIX_OPERATORS - {"-"}
                return not (self.awaits_more() or is_operand)
            case Position.AFTER_EXPRESSION:
                return not self.awaits_more() and self._previous not in ("(", "[")
            case Position.RANGE_START:
                return following == "NAME" and self._kind(index + 2) == "from"
            case _:
                assert_never(position)

    def _ends_a_closer(self, index: int) -> bool:
        """Whether a token is the `proc` of `end proc`, and not that of the next heading."""
        is_heading = self._kind(index + 1) == "NAME" and self._kind(index + 2) == "("
        return self._kind(index - 1) == "end" and self._kind(index) in WORDS_AFTER_END and not is_heading

    def _close(self) -> None:
        closed = self.open.pop()
        if closed.kind == "(":
            self._end_parameters()

    def _end_parameters(self) -> None:
        if self.open and self.open[-1].construct.has_parameters and self.open[-1].hole == "NAME":
            self._begin_hole("BLOCK")

    def _go_on(self, word: Token, kind: str) -> None:
        inner = self.open[-1]
        inner.words.append(word)
        self._begin_hole(inner.construct.hole_after.get(kind, inner.hole))

    def _begin_hole(self, hole: str) -> None:
        inner = self.open[-1]
        inner.hole = hole
        inner.parts = []
        inner.at_boundary = True

    def _enter(self, index: int, token: Token, kind: str) -> None:
        if self.open:
            inner = self.open[-1]
            is_own_word = kind in BLOCK_STARTS or not inner.in_block  # the `as` of a stray formal is not a function's
            if kind in inner.construct.middles and is_own_word:
                self._go_on(token, kind)
                return
            if self.starts_part(index):
                inner.parts.append(token)
            inner.at_boundary = kind in _LIST_MARKS and not inner.construct.holds_block
            if inner.at_boundary:
                inner.words.append(token)
        if construct := self._opened_by(index, kind):
            before = [each for each in (self._token(index - 1), self._token(index - 2)) if each]
            if self._token(index - 1) is None:
                before = []
            self.open.append(OpenConstruct(construct, before, [token], construct.hole_after.get(kind, "")))

    def _opened_by(self, index: int, kind: str) -> Construct | None:
        construct = CONSTRUCTS.get(kind)
        following = self._kind(index + 1)
        if construct is None or not construct.closer or following in OPENS_NOTHING_BEFORE.get(kind, ()):
            return None
        if construct.name != kind and following and construct.name != f"{kind} {following}":
            return None
        return construct


def open_constructs(stack: Stack) -> list[OpenConstruct]:
    """Those that are open on the parser's stack, innermost first."""
    symbols = symbols_on(stack)
    nesting = Nesting(symbols)
    for index in range(len(symbols)):
        nesting.read(index)
    return nesting.open[::-1]


def opener_awaiting(stack: Stack, closer: str) -> Token | None:
    """The first word of the innermost construct that this would close."""
    return next((each.opener for each in open_constructs(stack) if each.construct.closer == closer), None)
