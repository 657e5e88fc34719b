"""Half-typed lines. The parser reads on into the next line, and would blame that."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lingua_core.syntax.constructs import (
    BLOCK_CLOSERS,
    BLOCK_ENDS,
    BLOCK_STARTS,
    CLOSERS,
    CONTRACT_OPENERS,
    LOOP_CLAUSES,
    OUTDENTED,
    ROLES,
    WORDS_AFTER_END,
)
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.recovery.closers import margin_width
from lingua_core.syntax.recovery.nesting import open_constructs
from lingua_core.syntax.recovery.recognizer import Recognizer, Stack, expected_kinds, fits, shortest_ending
from lingua_core.syntax.recovery.repairs import FRAME, INVENTED, CandidateRepair, begins_item, closer_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.lines import LineIndex

_COST = 0.12  # less than any habit's: `y :=` above `x := 1` is no comparison with the wrong sign
_RESUMING_WORDS = BLOCK_ENDS | (BLOCK_STARTS & OUTDENTED) | {*LOOP_CLAUSES}
_LINES_BACK = 4
_TOKENS_BACK = 120
_LONGEST = 24


def _resumes(token: Token) -> bool:
    """Whether a token goes on with a construct around it, as `od`, `do` and `invariant` do."""
    return token.text in _RESUMING_WORDS or token.kind == "END" or token.flaw == FRAME


class UnfinishedLines:
    """The source of the repairs that finish a half-typed line."""

    def __init__(self, recognizer: Recognizer, lines: LineIndex, stack_at: Callable[[int], Stack]) -> None:
        self._recognizer = recognizer
        self._tokens = recognizer.tokens
        self._lines = lines
        self._stack_at = stack_at

    def candidates(self, floor: int, error: int) -> Iterator[CandidateRepair]:
        """Finish a phrase, or its last word, at the end of a line near the error."""
        for cut in self._fresh_lines(floor, error):
            stack = self._stack_at(cut)
            if self._recognizer.shift(stack, "skip") is None or _resumes(self._tokens[cut]):
                for ending in self._endings(stack, cut):
                    if ending:
                        yield CandidateRepair(_COST + 0.002 * len(ending), cut, 0, ending)
            yield from self._with_last_word_finished(floor, cut)
        for cut in (error + 1, error + 2):
            if cut < len(self._tokens) and self._opens_line(cut):
                yield from self._with_last_word_finished(floor, cut, error)
                break
        word = self._tokens[error]
        if word.kind == "NAME" and self._opens_line(error) and self._opens_line(error + 1):
            message = f"`;` is missing before `{word.source}`, and `:=` and a value after it"
            for ending in self._endings(self._stack_after(error, ";", "NAME"), error + 1):
                yield CandidateRepair(_COST + 0.2, error, 1, (";", "NAME", *ending), message)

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
            if (begins_item(tokens, cut) or _resumes(tokens[cut])) and self._opens_line(cut):
                found.append(cut)
        return found

    def _endings(self, stack: Stack | None, cut: int) -> Iterator[tuple[str, ...]]:
        """The ways to go on from a stack so that the token at `cut` fits, as far as its indentation agrees."""
        if stack is None:
            return
        following = self._tokens[cut]
        if following.kind == "END":
            yield tuple(shortest_ending(stack, 8 * _LONGEST))
            return
        rest = tuple(shortest_ending(stack, _LONGEST))
        margin = margin_width(following, self._lines)
        blocks = [each for each in open_constructs(stack) if each.construct.holds_block]
        block_margins = [margin_width(each.opener, self._lines) for each in blocks]
        for size in range(len(rest) + 1):
            taken = rest[:size]
            if closer_in(taken) in BLOCK_CLOSERS and block_margins and margin > block_margins.pop(0):
                return
            is_inside = not block_margins or margin >= block_margins[0]
            if self._fits(stack, cut) and (_resumes(following) or (is_inside and fits(stack, "skip"))):
                yield taken
            elif is_inside and taken[-1:] != ("skip",) and self._fits(self._recognizer.shift(stack, ";"), cut):
                yield (*taken, ";")
                if not margin:
                    return  # a text without indentation does not show which blocks are over
            stack = self._recognizer.shift_all(stack, rest[size : size + 1]) or stack

    def _fits(self, stack: Stack | None, index: int) -> bool:
        return stack is not None and fits(stack, self._recognizer.kind_at(stack, index))

    def _with_last_word_finished(self, floor: int, cut: int, error: int | None = None) -> Iterator[CandidateRepair]:
        """The line before `cut` may end in the middle of a keyword, or of a name that starts like one."""
        last = self._tokens[cut - 1]
        ends_in_hyphen = last.kind == "-" and cut > 1 and self._tokens[cut - 2].end == last.start
        first = cut - 2 if ends_in_hyphen else cut - 1
        typed = self._lines.text[self._tokens[first].start : last.end]
        if first < floor or (error is not None and first > error) or not (typed[:1].isalpha() or typed == ":"):
            return
        expected = expected_kinds(self._stack_at(first))
        words = [kind for kind in expected if kind.startswith(typed) and kind != typed and kind in (*ROLES, ":=")]
        if not ends_in_hyphen and (last.kind in expected or "NUMBER" in expected):
            # It can stand as it is, unless it begins a clause or ends a block.
            words = [word for word in words if word in CLOSERS | {"else"} or self._may_begin_clause(word, first)]
        for word in sorted(words, key=lambda word: (word not in CLOSERS, len(word))):
            yield from self._as_keyword(word, typed, first, cut)
        if words:
            return
        is_keyword = self._tokens[first].kind in KEYWORDS - {"value", "top"} and last.kind not in BLOCK_ENDS
        if ends_in_hyphen and (is_keyword or "NUMBER" not in expected):
            message = f"`{typed}` is unfinished: in a name, a letter follows a hyphen"
            for ending in self._endings(self._stack_after(first, "NAME"), cut):
                yield CandidateRepair(_COST + 0.1, first, cut - first, ("NAME", *ending), message)
        elif not ends_in_hyphen and is_keyword and last.kind not in expected:
            for ending in self._endings(self._stack_after(first, "NAME"), cut):
                yield CandidateRepair(_COST + 0.1, first, cut - first, ("NAME", *ending), spelling=typed)

    def _may_begin_clause(self, word: str, index: int) -> bool:
        return word in CONTRACT_OPENERS and self._opens_line(index) and self._tokens[index + 1].text in CONTRACT_OPENERS

    def _as_keyword(self, word: str, typed: str, first: int, cut: int) -> Iterator[CandidateRepair]:
        """Read what is `typed`, from `first` to `cut`, as the start of a word."""
        token = self._tokens[first]
        stand_in = Token(word, word, token.offset, token.page)
        cost = _COST - 0.02 if typed.endswith("-") else _COST + 0.05
        for ending in self._endings(self._recognizer.shift(self._stack_at(first), word, stand_in), cut):
            meant = closer_in((word, *ending[:1])) if word == "end" else closer_in((word,))
            message = f"`{typed}` is unfinished: did you mean `{meant or word}`?"
            if word == ":=":
                message = "`=` is missing after `:`, and then a value"
            is_all = set(ending) <= {";", *WORDS_AFTER_END}
            yield CandidateRepair(
                cost + 0.002 * len(ending), first, cut - first, (word, *ending), message, doubtful=not is_all
            )
