"""Renaming, which is refused unless every name keeps its meaning."""

from __future__ import annotations

from unicodedata import normalize

from lingua_core.checker.analysis import Analysis, analyse
from lingua_core.diagnostics.diagnostic import Edit, apply_edits, shorten
from lingua_core.ide.attributes import attribute_at
from lingua_core.ide.cursor import Span, name_at, span_of, token_at
from lingua_core.ide.navigation import mentions_at
from lingua_core.syntax.parsing.lexer import is_name
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.shapes import TYPE_ALIASES


class Refusal(Exception):
    """Its text is the reason, for the user."""


def _renamable(analysis: Analysis, offset: int) -> Token:
    name = name_at(analysis.parsed, offset)
    if name is None:
        token = token_at(analysis.parsed, offset)
        raise Refusal(f"`{token.text}` is a keyword" if token and token.kind in KEYWORDS else "there is no name here")
    if not mentions_at(analysis, offset):
        raise Refusal(f"`{name.text}` is built in" if name.text in TYPE_ALIASES else f"`{name.text}` is not declared")
    return name


def prepare_rename(analysis: Analysis, offset: int) -> Span:
    return span_of(_renamable(analysis, offset))


def rename(analysis: Analysis, offset: int, new_name: str) -> list[Edit]:
    name, new = _renamable(analysis, offset), normalize("NFC", new_name)
    if new in KEYWORDS:
        raise Refusal(f"`{new}` is a keyword")
    if not is_name(new):
        raise Refusal(f"`{shorten(new)}` is no name: use letters, digits, `_`, and `-` before a letter")
    edits = [Edit(start, end, new) for start, end, _ in mentions_at(analysis, offset)]
    if analysis.use_of(name) is None and (attribute := attribute_at(analysis, name)) and new in attribute.neighbours:
        raise Refusal(f"a record that has `{name.text}` has an attribute `{new}` already")
    if any(
        token.text == name.text and token.start not in {edit.start for edit in edits} for token in _skipped(analysis)
    ):
        raise Refusal(f"`{name.text}` also stands in text with a syntax error: mend that first")
    after = analyse(apply_edits(analysis.parsed.text, edits))
    if _clashes(after) > _clashes(analysis):
        raise Refusal(f"`{new}` is declared already, and both would be visible in one place")
    if _bindings(after) != _bindings(analysis):
        raise Refusal(f"this would change the meaning: `{new}` already stands for something else in the program")
    return edits


def _skipped(analysis: Analysis) -> list[Token]:
    return [token for token in analysis.parsed.skipped if token.kind == "NAME"]


def _clashes(analysis: Analysis) -> int:
    return sum(finding.code == "identifier-not-free" for notes in analysis.all_notes() for finding in notes.findings)


def _bindings(analysis: Analysis) -> tuple[int, dict[int, int]]:
    """The count of tokens, and for each name the place of its declaration, by the numbers of their tokens."""
    buffer = analysis.parsed.buffer
    number = {token.start: index for index, token in enumerate(buffer.tokens)}
    uses = [(name, analysis.current(use.symbol)) for notes in analysis.all_notes() for name, use in notes.uses.items()]
    return len(number), {
        number.get(name.start, -1): number.get(symbol.name.start, -1) for name, symbol in uses if name.text
    }
