"""Half-typed lines. The parser reads on into the next line, and would blame that."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.recovery.constructs import open_constructs
from lingua_core.syntax.recovery.recognizer import Recognizer, Stack, completion
from lingua_core.syntax.recovery.repairs import (
    BLOCK_CLOSERS,
    CLOSERS,
    FRAME,
    INVENTED,
    Candidate,
    begins_item,
    closer_in,
)
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

_COST = 0.12  # less than any habit's: `y :=` above `x := 1` is no comparison with the wrong sign
_ENDS_A_BLOCK = frozenset({"od", "fi", "else", "return", "end", "endfun", "end-program", "END"})
_LINES_BACK = 4
_TOKENS_BACK = 120
_LONGEST = 24


def _ends_block(token: Token) -> bool:
    return token.kind in _ENDS_A_BLOCK or token.flaw == FRAME


class UnfinishedLines:
    def __init__(self, recognizer: Recognizer, lines: LineIndex, stack_at: Callable[[int], Stack]) -> None:
        self._recognizer = recognizer
        self._tokens = recognizer.tokens
        self._lines = lines
        self._stack_at = stack_at

    def candidates(self, floor: int, error: int) -> Iterator[Candidate]:
        """Finish a phrase, or its last word, at the end of a line near the error."""
        for cut in self._fresh_lines(floor, error):
            stack = self._stack_at(cut)
            if self._recognizer.shift(stack, "skip") is None or _ends_block(self._tokens[cut]):
                for ending in self._endings(stack, cut):
                    if ending:
                        yield Candidate(_COST + 0.002 * len(ending), cut, 0, ending)
            yield from self._with_last_word_finished(floor, cut)
        for cut in (error + 1, error + 2):
            if cut < len(self._tokens) and self._opens_line(cut):
                yield from self._with_last_word_finished(floor, cut, error)
                break
        word = self._tokens[error]
        if word.kind == "NAME" and self._opens_line(error) and self._opens_line(error + 1):
            message = f"`;` is missing before `{word.source}`, and `:=` and a value after it"
            for ending in self._endings(self._stack_after(error, ";", "NAME"), error + 1):
                yield Candidate(_COST + 0.2, error, 1, (";", "NAME", *ending), message)

    def _opens_line(self, index: int) -> bool:
        token = self._tokens[index]
        return (
            token.kind == "END"
            or token.flaw == FRAME
            or (token.flaw != INVENTED and self._lines.opens_line(token.start))
        )

    def _stack_after(self, index: int, *kinds: str) -> Stack | None:
        return self._recognizer.shift_all(self._stack_at(index), kinds)

    def _fresh_lines(self, floor: int, error: int) -> list[int]:
        """The last few line starts, within the error's item, at which something new seems to begin."""
        found: list[int] = []
        tokens = self._tokens
        for cut in range(error, max(floor - 1, error - _TOKENS_BACK, 0), -1):
            if tokens[cut - 1].kind == ";" or len(found) == _LINES_BACK:
                break
            if (begins_item(tokens, cut) or _ends_block(tokens[cut])) and self._opens_line(cut):
                found.append(cut)
        return found

    def _endings(self, stack: Stack | None, cut: int) -> Iterator[tuple[str, ...]]:
        """The ways to go on from a stack so that the token at `cut` fits, as far as its indentation agrees."""
        if stack is None:
            return
        following, shift = self._tokens[cut], self._recognizer.shift
        if following.kind == "END":
            yield tuple(completion(stack, 8 * _LONGEST))
            return
        rest, margin = tuple(completion(stack, _LONGEST)), self._margin(following)
        blocks = [each.tokens[0] for each in open_constructs(stack, _LONGEST) if each.closer in BLOCK_CLOSERS]
        for size in range(len(rest) + 1):
            taken = rest[:size]
            if closer_in(taken) in BLOCK_CLOSERS and blocks and margin > self._margin(blocks.pop(0)):
                return
            is_inside = not blocks or margin >= self._margin(blocks[0])
            if shift(stack, following.kind) and (_ends_block(following) or (is_inside and shift(stack, "skip"))):
                yield taken
            elif is_inside and taken[-1:] != ("skip",) and self._recognizer.shift_all(stack, (";", following.kind)):
                yield (*taken, ";")
                if not margin:
                    return  # a text without indentation does not show which blocks are over
            stack = shift(stack, rest[size]) or stack if size < len(rest) else stack

    def _margin(self, token: Token) -> int:
        return len(self._lines.indentation(token.start).expandtabs(4))

    def _with_last_word_finished(self, floor: int, cut: int, error: int | None = None) -> Iterator[Candidate]:
        last = self._tokens[cut - 1]
        hyphen = last.kind == "-" and cut > 1 and self._tokens[cut - 2].end == last.start
        first = cut - 1 - hyphen
        typed = self._lines.text[self._tokens[first].start : last.end]
        if first < floor or (error is not None and first > error) or not (typed[:1].isalpha() or typed == ":"):
            return
        stack = self._stack_at(first)
        expected = self._recognizer.expected(stack)
        words = [kind for kind in expected if kind.startswith(typed) and kind != typed and kind in (*KEYWORDS, ":=")]
        if not hyphen and (last.kind in expected or "NUMBER" in expected):
            words = [word for word in words if word in CLOSERS or word == "else"]  # it can stand as it is
        for word in sorted(words, key=lambda word: (word not in CLOSERS, len(word))):
            for ending in self._endings(self._recognizer.shift(stack, word, self._tokens[first]), cut):
                cost = _COST + (-0.02 if hyphen else 0.05) + 0.002 * len(ending)
                meant = closer_in((word, *ending[: word == "end"])) or word
                message = f"`{typed}` is unfinished: did you mean `{meant}`?"
                message = "`=` is missing after `:`, and then a value" if word == ":=" else message
                is_all = set(ending) <= {";", "proc", "fun"}
                yield Candidate(cost, first, cut - first, (word, *ending), message, doubtful=not is_all)
        is_keyword = self._tokens[first].kind in KEYWORDS - {"value", "top"} and not _ends_block(last)
        if not words and (
            is_keyword or "NUMBER" not in expected if hyphen else is_keyword and last.kind not in expected
        ):
            message = f"`{typed}` is unfinished: in a name, a letter follows a hyphen" * hyphen
            for ending in self._endings(self._recognizer.shift(stack, "NAME"), cut):
                yield Candidate(_COST + 0.1, first, cut - first, ("NAME", *ending), message, typed * (not hyphen))
