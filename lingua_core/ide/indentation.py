"""The indentation of a line in half-typed text, and the edits that keep it right as one types.

A line is placed relative to the lines above it, so formatted text stays as it is, and so does a style of one's own.
"""

from __future__ import annotations

import re
from string import ascii_letters, digits
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide.context.nesting import TypedNesting
from lingua_core.syntax.constructs import CLOSERS, OUTDENTED
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.formatter import depth_in
from lingua_core.syntax.printing.layout import STEP
from lingua_core.syntax.recovery.nesting import OpenConstruct
from lingua_core.syntax.tree.base import Item, Token, path_to

# Any key of a name can show that `fi` was only the start of `first`.
TRIGGERS = ("\n", ";", " ", ")", "]", *ascii_letters, *digits, "_", "-", ":", ".")

_LARGEST_ITEM = 5_000  # tokens
_LIKE_A_CLOSER = re.compile(rf"\s*({'|'.join(map(re.escape, sorted(OUTDENTED)))})")
_FIRST_WORD = re.compile(r"\s*(end +)?[\w-]*[ ;:.)\]]?")


class _Place(NamedTuple):
    """Where a line belongs."""

    margin: str
    least: int  # the widths that need no mending
    most: int = 1_000


def indentation(parsed: Parse, line: int) -> int:
    """In columns."""
    return _width(_place_of(parsed, line).margin)


def may_move(line: str) -> bool:
    """Whether a key other than Enter could move this line. It needs no parsing."""
    return bool(_LIKE_A_CLOSER.match(line)) or line.rstrip().endswith(";") or len(line.split()) == 1


def on_type(parsed: Parse, offset: int, key: str) -> list[Edit]:
    """The cursor stands at `offset`, after the key that was typed."""
    lines = parsed.lines
    line = lines.line_of(offset)
    typed = parsed.text[lines.line_start(offset) : offset]
    if not typed.strip():
        if not line or key != "\n":
            return []
        # The line that was left comes first: the new one is placed by where that one belongs.
        mended = _mended(parsed, line - 1) if lines.line_text(line - 1).strip() else []
        return mended + _set(parsed, line, _place_of(parsed, line, *mended).margin)
    in_first_word = _FIRST_WORD.fullmatch(typed) and (typed.endswith(" ") or _LIKE_A_CLOSER.match(typed))
    ends_item = typed.endswith(";") and offset == lines.line_end(line)
    return _mended(parsed, line) if (in_first_word or ends_item) and may_move(lines.line_text(line)) else []


def _mended(parsed: Parse, line: int) -> list[Edit]:
    if parsed.lines.line_text(line).lstrip().startswith("#"):
        return []
    place = _place_of(parsed, line)
    fits = place.least <= _width(parsed.lines.indentation(parsed.lines.starts[line])) <= place.most
    return [] if fits else _set(parsed, line, place.margin)


def _set(parsed: Parse, line: int, margin: str) -> list[Edit]:
    start = parsed.lines.starts[line]
    old = parsed.lines.indentation(start)
    return [] if old == margin else [Edit(start, start + len(old), margin)]


def _width(margin: str) -> int:
    return len(margin.expandtabs(STEP))


def _place_of(parsed: Parse, line: int, pending: Edit | None = None) -> _Place:
    return _Placing(parsed, line, pending).place()


class _Placing:
    """The search for the place of one line. `pending` is an edit of a margin above it that is not yet made."""

    def __init__(self, parsed: Parse, line: int, pending: Edit | None) -> None:
        self._parsed = parsed
        self._lines = parsed.lines
        self._pending = pending
        self._nesting = TypedNesting(parsed, parsed.lines.starts[line])
        following = parsed.buffer.tokens[self._nesting.next : self._nesting.next + 2]
        self._own = [token for token in following if token.source and token.start < parsed.lines.line_end(line)]

    def place(self) -> _Place:
        plain = self._by_nesting()
        formatted = self._as_formatted()
        if formatted is None:
            return plain
        return _Place(formatted, min(plain.least, _width(formatted)), max(plain.most, _width(formatted)))

    def _as_formatted(self) -> str | None:
        """Inside a finished item the formatter knows best, as its steps depend on what follows."""
        path = path_to(self._parsed.root, self._own[0]) if self._own else []
        item = next((node for node in reversed(path) if isinstance(node, Item)), None)
        if item is None or item.opener is self._own[0] or item in self._parsed.damaged or item.size > _LARGEST_ITEM:
            return None
        constructs = [each for each in self._nesting.open if each.opener.start >= item.start]
        if any(self._ends_line(word) for each in constructs if each.kind == "if" for word in each.words[1:]):
            return None  # a conditional laid out in blocks, which the formatter never does to an expression
        return self._deeper(item.opener, depth_in(item, self._own[0]))

    def _ends_line(self, token: Token) -> bool:
        buffer = self._parsed.buffer
        return self._lines.opens_line(buffer.tokens[buffer.index_at(token.start) + 1].start)

    def _by_nesting(self) -> _Place:
        nesting = self._nesting
        if not nesting.open:
            return _Place("", 0)
        if resumed := self._resumed():
            margin = self._margin(resumed.opener)
            return _Place(margin, _width(margin), _width(margin))
        inner = nesting.open[-1]
        continues = nesting.continues(nesting.next) if self._own else nesting.awaits_more()
        if continues and inner.in_block and inner.parts and not inner.at_boundary:
            return self._inside(inner.parts[-1])
        if continues and inner.condition_word and not inner.in_block:
            return self._inside(inner.words[-1])
        inside = self._inside(inner.opener)
        if inner.kind == "begin-program":
            inside = inside._replace(least=inside.least - 1)  # a program need not be indented
        sibling = next((part for part in reversed(inner.parts) if self._lines.opens_line(part.start)), None)
        if sibling is None or not inner.in_block:
            return inside
        beside = self._margin(sibling)
        widths = _width(beside), _width(inside.margin)
        return _Place(beside, min(widths), max(widths))

    def _resumed(self) -> OpenConstruct | None:
        """The construct whose opener the line's first word stands under."""
        nesting = self._nesting
        resumed = nesting.resumed_by(nesting.next) if self._own else None
        if resumed is None:
            return None
        # Alone, `fi` may yet become `first`, so it closes no more than the innermost block.
        may_grow = len(self._own) == 1 and self._own[0].text in CLOSERS and self._own[0].text.isalpha()
        innermost = next(each for each in reversed(nesting.open) if each.construct.holds_block or each is resumed)
        return None if may_grow and resumed is not innermost else resumed

    def _margin(self, token: Token) -> str:
        if self._pending and self._pending.start == self._lines.line_start(token.start):
            return self._pending.text
        return self._lines.indentation(token.start)

    def _inside(self, token: Token) -> _Place:
        return _Place(self._deeper(token, 1), _width(self._margin(token)) + 1)

    def _deeper(self, token: Token, steps: int) -> str:
        margin = self._margin(token)
        return margin + ("\t" if "\t" in margin else " " * STEP) * steps
