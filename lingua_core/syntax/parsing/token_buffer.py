"""The tokens of a text, kept in step with its edits. A token on an untouched line stays the same object."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from lingua_core.syntax.parsing.lexer import lex
from lingua_core.syntax.parsing.table_format import END
from lingua_core.syntax.tree.base import Page, Token, start_of
from lingua_core.syntax.tree.lines import LineIndex

_PAGE_SIZE = 512


class TokenBuffer:
    def __init__(self, text: str) -> None:
        self.lines = LineIndex(text)
        page = Page(0)
        self.tokens, self.trivia = lex(text, 0, page)
        self.tokens.append(Token(END, "", len(text), page))
        self.flawed = _flawed(self.tokens + self.trivia)
        self._pages: list[Page] = []
        self._paginate()

    def edit(self, start: int, end: int, replacement: str) -> None:
        low, high = self.widen(start, end)
        growth = len(replacement) - (end - start)
        old_tokens, old_trivia, old_flawed = (
            slice(bisect_left(group, low, key=start_of), bisect_left(group, high, key=start_of))
            for group in (self.tokens, self.trivia, self.flawed)
        )
        page = self.tokens[old_tokens.stop].page
        self._shift(page, growth, old_tokens.stop, old_trivia.stop)
        self.lines.edit(start, end, replacement)
        tokens, trivia = lex(self.lines.text[low : high + growth], low, page)
        self.tokens[old_tokens] = tokens
        self.trivia[old_trivia] = trivia
        self.flawed[old_flawed] = _flawed(tokens + trivia)
        if len(tokens) > _PAGE_SIZE:
            self._paginate()

    def widen(self, start: int, end: int) -> tuple[int, int]:
        """The whole lines whose tokens an edit from `start` to `end` can change."""
        return self.lines.line_start(start), max(end, self.lines.line_end(self.lines.line_of(end)))

    def index_at(self, offset: int) -> int:
        """The index of the last token that starts at or before `offset`; -1 if there is none."""
        return bisect_right(self.tokens, offset, key=start_of) - 1

    def comments_between(self, start: int, end: int) -> list[Token]:
        low = bisect_left(self.trivia, start, key=start_of)
        high = bisect_left(self.trivia, end, key=start_of)
        return [token for token in self.trivia[low:high] if token.kind == "COMMENT"]

    def _shift(self, page: Page, growth: int, next_token: int, next_trivium: int) -> None:
        for group, index in ((self.tokens, next_token), (self.trivia, next_trivium)):
            while index < len(group) and group[index].page.number <= page.number:
                # Trivia before the next token join its page, so that pages stay in the order of the text.
                token = group[index]
                token.offset = token.start + growth - page.shift
                token.page = page
                index += 1
        for later in self._pages[page.number + 1 :]:
            later.shift += growth

    def _paginate(self) -> None:
        self._pages = []
        ends = []
        for first in range(0, len(self.tokens), _PAGE_SIZE):
            page = Page(len(self._pages))
            self._pages.append(page)
            for token in self.tokens[first : first + _PAGE_SIZE]:
                token.offset += token.page.shift
                token.page = page
            ends.append(token.offset)
        for token in self.trivia:
            token.offset = token.start
            token.page = self._pages[bisect_left(ends, token.offset)]


def _flawed(tokens: list[Token]) -> list[Token]:
    return sorted([token for token in tokens if token.flaw], key=start_of)
