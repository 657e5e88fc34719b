"""The tokens around a syntax error, with the questions that the rules ask of them, and what a rule answers."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Container, Iterable

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, apply_edits, shorten
from lingua_core.syntax.constructs import BLOCK_ENDS, INFIX_OPERATORS, UNRESERVED
from lingua_core.syntax.parsing.unreserved import kind_at
from lingua_core.syntax.recovery.habits import ELSE_IF
from lingua_core.syntax.recovery.nesting import OpenConstruct, open_constructs
from lingua_core.syntax.recovery.recognizer import Stack, fits
from lingua_core.syntax.recovery.repairs import FRAME, INVENTED, SYNTAX_ERROR, Idiom, Splice, begins_item
from lingua_core.syntax.tree.base import Token, start_of
from lingua_core.syntax.tree.lines import LineIndex

FURTHEST = 4_000  # tokens that a rule may look ahead
OPERANDS = frozenset({"NAME", "NUMBER", "WORD", "true", "false", "value"})
APPLIED = ("top", "pop", "sum", "max")  # keywords that take their operand in parentheses
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_OPENING = {closer: opener for opener, closer in _BRACKETS.items()}
CLOSING_WORDS = BLOCK_ENDS - {"return"} | {"until", "}", *ELSE_IF}  # those that end a block, here or elsewhere
_ENDS_A_STATEMENT = CLOSING_WORDS | {")", "]"}


class ErrorSite:
    """The tokens around a syntax error.

    `error` is the index of the first token that does not fit. `stack_at` gives the parser's stack before one.
    """

    def __init__(self, tokens: list[Token], lines: LineIndex, error: int, stack_at: Callable[[int], Stack]) -> None:
        self.tokens = tokens
        self.lines = lines
        self.error = error
        self.stack_at = stack_at
        self._ends: dict[tuple[int, tuple[str, ...]], int] = {}

    def token(self, index: int) -> Token:
        """END, outside the text."""
        return self.tokens[index if 0 <= index < len(self.tokens) else -1]

    def kind(self, index: int) -> str:
        return self.token(index).kind

    def word(self, index: int) -> str:
        """In lower case, as Pascal does not mind."""
        return self.token(index).text.lower()

    def reads(self, index: int, *words: str) -> bool:
        for at, word in enumerate(words, index):
            token = self.token(at)
            if word != token.kind and word != token.text.lower():
                return False
        return True

    def past(self, index: int, *words: str) -> int:
        """The index after an optional token: one of the `words`."""
        return index + 1 if self.word(index) in words else index

    def back_over(self, index: int, *words: str) -> int:
        """The index of the token before, if that is one of the `words`."""
        return index - 1 if self.word(index - 1) in words else index

    def is_written(self, index: int) -> bool:
        return self.kind(index) != "END" and self.token(index).flaw not in (INVENTED, FRAME)

    def is_wordy(self, index: int) -> bool:
        """A name, or a keyword that may be meant as one."""
        return self.token(index).text[:1].isalpha() or self.kind(index) == "NAME"

    def touches(self, index: int) -> bool:
        return self.token(index - 1).end == self.token(index).start

    def space_before(self, index: int) -> str:
        """What a word needs before it, if it takes the place of this token."""
        return " " if self.touches(index) else ""

    def ends_function(self, index: int) -> bool:
        return self.reads(index, "end", "fun") or self.kind(index) == "endfun"

    def opens_line(self, index: int) -> bool:
        return self.kind(index) == "END" or self.lines.opens_line(self.token(index).start)

    def indentation(self, index: int) -> str:
        return self.lines.indentation(self.token(index).start)

    def is_keyword(self, index: int) -> bool:
        """Whether the parser reads a word that is not reserved as a keyword. It must not lie beyond the error."""
        return self.token(index).text in UNRESERVED and kind_at(self.stack_at(index)[0], self.tokens, index) != "NAME"

    def is_used_as_name(self, index: int) -> bool:
        """Whether the text declares or assigns something of this name."""
        name = re.escape(self.token(index).source)
        pattern = rf"(?<![\w-])(?:{name}\s*(?::=|,|be\b|as\b)|(?:fun|proc)\s+{name}\s*\()"
        return re.search(pattern, self.lines.text) is not None

    def index_at(self, offset: int) -> int:
        """Of the first token that starts there or later."""
        return bisect_left(self.tokens, offset, key=start_of)

    def index_of(self, token: Token) -> int:
        return self.tokens.index(token, self.index_at(token.start))

    def source(self, first: int, stop: int) -> str:
        return self.lines.text[self.token(first).start : self.token(stop - 1).end] if first < stop else ""

    def edited(self, first: int, stop: int, edits: list[Edit]) -> str:
        start = self.token(first).start
        shifted = [Edit(max(0, edit.start - start), edit.end - start, edit.text) for edit in edits]
        return apply_edits(self.source(first, stop), shifted)

    def quote(self, first: int, stop: int) -> str:
        """Some tokens, as a message shows them."""
        return brief(self.source(first, stop)) or "…"

    def admits(self, kind: str, index: int) -> bool:
        return fits(self.stack_at(index), kind)

    def open_at(self, index: int) -> list[OpenConstruct]:
        """Innermost first."""
        return open_constructs(self.stack_at(index))

    def innermost_at(self, index: int) -> OpenConstruct | None:
        return next(iter(self.open_at(index)), None)

    # Extents

    def closing(self, index: int) -> int | None:
        """The bracket that matches the one at `index`."""
        opener = self.word(index)
        if opener not in _BRACKETS:
            return None
        return self._partner(range(index, min(index + FURTHEST, len(self.tokens))), opener, _BRACKETS[opener])

    def opening(self, index: int) -> int | None:
        closer = self.word(index)
        if closer not in _OPENING:
            return None
        return self._partner(range(index, max(index - FURTHEST, -1), -1), closer, _OPENING[closer])

    def _partner(self, places: range, bracket: str, partner: str) -> int | None:
        depth = 0
        for at in places:
            depth += depth_change(self.tokens[at].text, (bracket,), (partner,))
            if not depth:
                return at
        return None

    def without_parentheses(self, first: int, stop: int) -> tuple[int, int]:
        if self.kind(first) == "(" and self.closing(first) == stop - 1:
            return first + 1, stop - 1
        return first, stop

    def find(self, words: Iterable[str], first: int, stop: int) -> int | None:
        """The first of some words, outside brackets."""
        while first < stop and self.word(first) not in words:
            first = (self.closing(first) or first) + 1
        return first if first < stop else None

    def split(self, first: int, stop: int, *separators: str) -> list[tuple[int, int]]:
        """The stretches between separators outside brackets."""
        found = []
        while first < stop:
            at = self.find(separators, first, stop)
            found.append((first, stop if at is None else at))
            first = found[-1][1] + 1
        return found

    def statement_end(self, first: int, *also: str) -> int:
        """The index after the statement that goes on at `first`. It ends with its line, unless that is left open."""
        if (first, also) not in self._ends:
            self._ends[first, also] = self._statement_end(first, also)
        return self._ends[first, also]

    def _statement_end(self, first: int, also: tuple[str, ...]) -> int:
        brackets = 0
        choices = 0
        is_python_choice = False
        for at in range(first, first + FURTHEST):
            word = self.word(at)
            if at > first and (self.is_written(at) or at >= self.error):
                goes_on = brackets or choices or self.word(at - 1) in (*INFIX_OPERATORS, ",") or word in INFIX_OPERATORS
                if not self.is_written(at) or word == ";":
                    return at
                if self.opens_line(at) and (not goes_on or begins_item(self.tokens, at) or word == "end-program"):
                    return at
                ends = word in _ENDS_A_STATEMENT and not choices and not (word == "else" and is_python_choice)
                if not brackets and (word in also or ends):
                    return at
                is_python_choice |= word == "if" and self.kind(at - 1) in (*OPERANDS, ")", "]")
            brackets = max(0, brackets + depth_change(word, _BRACKETS, _OPENING))
            choices = max(0, choices + depth_change(word, ("then",), ("fi",)))
        return at

    def operand_start(self, last: int) -> int | None:
        """Where the operand that ends at `last` starts. None for one that is made of keywords."""
        while self.kind(last) in (")", "]") and (opener := self.opening(last)) is not None:
            if self.kind(opener - 1) == ".":
                last = opener - 2
            else:
                is_applied = self.kind(opener - 1) in ("NAME", *APPLIED, "array", "list")
                return opener - 1 if is_applied and self.word(opener - 1) not in UNRESERVED else opener
        if self.reads(last - 2, "record", ".", "NAME"):
            return last - 2
        return last if self.kind(last) in OPERANDS else None

    def operand_stop(self, first: int) -> int | None:
        """The index after the operand that starts at `first`, with its selections however they are written."""
        while self.kind(first) == "-":
            first += 1
        applied = self.kind(first) in APPLIED or self.reads(first, "record", ".")
        if self.kind(first) not in OPERANDS and self.kind(first) != "(" and not applied:
            return None
        at = first if self.kind(first) == "(" else first + 1
        while self.kind(at) in ("(", "[", ".") and (at == first or not self.opens_line(at)):
            if self.kind(at) == ".":
                at += 2 if self.is_wordy(at + 1) else 1
            elif (closer := self.closing(at)) is None:
                return None
            else:
                at = closer + 1
        return at

    # Edits, and the answer

    def over(self, first: int, stop: int, text: str) -> Edit:
        return Edit(self.token(first).start, self.token(stop - 1).end, text)

    def spaced(self, first: int, stop: int, text: str) -> Edit:
        """Like `over`, taking the spaces on both sides too."""
        start, end, _ = self.over(first, stop, text)
        while not self.opens_line(first) and self.lines.text[start - 1] in " \t":
            start -= 1
        while self.lines.text[end : end + 1] in (" ", "\t"):
            end += 1
        return Edit(start, end, text)

    def erase(self, first: int, stop: int) -> Edit:
        """Remove tokens, and their line if they are all that it has."""
        start, end, _ = self.spaced(first, stop, "") if self.opens_line(first) else self.over(first, stop, "")
        below = self.lines.line_of(end) + 1
        if self.opens_line(first) and end == self.lines.line_end(below - 1) and below < len(self.lines.starts):
            return Edit(self.lines.line_start(start), self.lines.starts[below], "")
        return Edit(start, end, "")

    def before(self, index: int, text: str) -> Edit:
        return Edit(self.token(index).start, self.token(index).start, text)

    def after(self, index: int, text: str) -> Edit:
        return Edit(self.token(index).end, self.token(index).end, text)

    def idiom(
        self,
        message: str,
        marked: tuple[int, int],
        *splices: Splice,
        fix: Fix | None = None,
        note: str = "",
    ) -> Idiom:
        """`marked` are the tokens to underline, as far as their first line goes."""
        start, end, _ = self.over(*marked, "")
        end = min(end, self.lines.line_end(self.lines.line_of(start)))
        fixes = (fix,) if fix else ()
        notes = (note,) if note else ()
        return Idiom(Diagnostic(SYNTAX_ERROR, message, start, end, notes=notes, fixes=fixes), splices)


def depth_change(word: str, openers: Container[str], closers: Container[str]) -> int:
    if word in openers:
        return 1
    return -1 if word in closers else 0


def brief(text: str) -> str:
    return shorten(" ".join(text.split()), 50)


def write(shown: str, *edits: Edit, certain: bool = False) -> Fix:
    return Fix(f"Write `{brief(shown)}`", edits, certain)
