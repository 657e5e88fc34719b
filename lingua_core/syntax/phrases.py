"""A phrase by itself, such as one expression. It is parsed inside a frame of tokens that take no room in the text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.limits import allow_deep_recursion
from lingua_core.syntax.document import Parse, parse_tokens
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.recovery.recognizer import EMPTY, Recognizer
from lingua_core.syntax.recovery.repairs import FRAME, SYNTAX_ERROR
from lingua_core.syntax.tree.base import Node, OddToken, Token
from lingua_core.syntax.tree.items import Parameters

Sort = Literal["program", "data", "type", "transfer", "item", "heading"]
# Where a text is of several sorts, the first wins. A "heading" is a procedure's name and parameters.
_FRAMES: dict[Sort, tuple[str, str]] = {
    "program": ("", ""),
    "type": ("begin-program set NAME as", "tes end-program"),
    "item": ("begin-program", "end-program"),
    "data": ("begin-program NAME :=", "end-program"),
    "transfer": ("begin-program yoke NAME :=", "end-program"),
    "heading": ("begin-program", "skip end proc end-program"),
}
_LIKELIEST_IF_BROKEN: tuple[Sort, ...] = ("data", "item", "type", "transfer", "program")


class BarePhrase(NamedTuple):
    """A phrase that was parsed by itself. The offsets are those of its own text. `parts` is empty after an error."""

    sort: Sort
    parsed: Parse
    parts: Sequence[Node]


def parse_phrase(text: str, sort: Sort | None = None) -> BarePhrase:
    """As the given sort; or else as that which fits, or comes nearest."""
    allow_deep_recursion()
    buffer = TokenBuffer(text)
    if sort is not None:
        return _parse_as(sort, buffer)
    lacking = {each: _tokens_left_over(each, buffer) for each in _FRAMES}
    fitting = [each for each in _FRAMES if not lacking[each]]
    nearest = min(lacking[each] for each in _LIKELIEST_IF_BROKEN)
    sorts = fitting or [each for each in _LIKELIEST_IF_BROKEN if lacking[each] == nearest]
    if not fitting and any(token.kind == ":=" for token in buffer.tokens):
        sorts = ["program" if buffer.tokens[0].kind == "begin-program" else "item"]
    return min([_parse_as(each, buffer) for each in sorts], key=lambda phrase: len(phrase.parsed.errors))


def _framed(sort: Sort, buffer: TokenBuffer) -> list[Token]:
    *own, end = buffer.tokens
    before, after = (
        [OddToken(kind, "" if kind == "NAME" else kind, at.offset, at.page, "", FRAME) for kind in kinds.split()]
        for kinds, at in zip(_FRAMES[sort], (buffer.tokens[0], end), strict=True)
    )
    return [*before, *own, *after, end]


def _tokens_left_over(sort: Sort, buffer: TokenBuffer) -> int:
    """0 if all fits; 1 if only the end is amiss."""
    tokens = _framed(sort, buffer)
    reached = Recognizer(tokens, {}, [len(tokens)]).advance(EMPTY, 0, len(tokens))[1]
    return sum(token.flaw != FRAME for token in tokens[reached:])


def _parse_as(sort: Sort, buffer: TokenBuffer) -> BarePhrase:
    parsed = parse_tokens(buffer, _framed(sort, buffer), {})
    program = parsed.root.program
    if parsed.errors or sort == "program" or program is None:
        return BarePhrase(sort, parsed, () if parsed.errors else (parsed.root,))
    first, *more = program.block.children
    if sort == "item":
        return BarePhrase(sort, parsed, program.block.children)
    parts = [part for part in first.children if part.first.flaw != FRAME]
    if sort == "heading" and (more or not isinstance(parts[-1], Parameters)):
        return _parse_as("item", buffer)
    if more:
        error = Diagnostic(SYNTAX_ERROR, "one phrase is expected, so nothing may follow it", more[0].start, more[0].end)
        return BarePhrase(sort, parsed._replace(errors=[error]), ())
    return BarePhrase(sort, parsed, parts)
