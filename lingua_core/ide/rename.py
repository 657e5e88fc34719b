"""Renaming, which is refused unless every name keeps its meaning."""

from __future__ import annotations

from unicodedata import normalize

from lingua_core.checker.analysis import Analysis, analyse
from lingua_core.diagnostics.diagnostic import Edit, apply_edits, shorten
from lingua_core.ide.context.attributes import mentions_to_rename
from lingua_core.ide.context.cursor import Span, name_at, span_of, token_at
from lingua_core.ide.edits.safety import aliases_it_hides, caught_errors
from lingua_core.ide.navigation import mentions_at
from lingua_core.syntax.parsing.lexer import is_name
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.contents import is_unreserved_keyword
from lingua_core.syntax.tree.expressions import BuiltInCall, FunctionCall
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.shapes import all_items, sort_at
from lingua_core.syntax.tree.terms import ALIASES

_FAULTS_OF_NAMES = frozenset(
    """identifier-not-free identifier-not-declared variable-expected type-expected procedure-expected
    function-expected""".split()
)


class CannotRename(Exception):
    """A refusal to rename. Its text is the reason, for the user."""


def prepare_rename(analysis: Analysis, offset: int) -> Span:
    return span_of(_renamable(analysis, offset))


def rename(analysis: Analysis, offset: int, new_name: str) -> list[Edit]:
    name = _renamable(analysis, offset)
    new = normalize("NFC", new_name)
    if new in KEYWORDS:
        raise CannotRename(f"`{new}` is a keyword")
    if not is_name(new):
        raise CannotRename(f"`{shorten(new)}` is no name: use letters, digits, `_`, and `-` before a letter")
    edits = [Edit(start, end, new) for start, end in _spans(analysis, name, new)]
    starts = {edit.start for edit in edits}
    if any(token.text == name.text and token.start not in starts for token in analysis.parsed.skipped):
        raise CannotRename(f"`{name.text}` also stands in text with a syntax error: mend that first")
    _compare(analysis, analyse(apply_edits(analysis.parsed.text, edits)), name.text, new)
    return edits


def _renamable(analysis: Analysis, offset: int) -> Token:
    name = name_at(analysis.parsed, offset)
    if name is None:
        token = token_at(analysis.parsed, offset)
        if token and token.kind in KEYWORDS:
            raise CannotRename(f"`{token.text}` is a keyword")
        raise CannotRename("there is no name here")
    if is_unreserved_keyword(analysis.path_to(name)[-2], name):
        raise CannotRename(f"`{name.text}` is a keyword here")
    if _is_built_in(analysis, name):
        raise CannotRename(f"`{name.text}` is built in")
    if not mentions_at(analysis, offset):
        raise CannotRename(f"`{name.text}` is not declared")
    return name


def _is_built_in(analysis: Analysis, name: Token) -> bool:
    if (use := analysis.use_of(name)) is not None:
        return use.symbol.role == "result"
    path = analysis.path_to(name)
    parent = path[-2]
    if isinstance(parent, FunctionCall | BuiltInCall) and parent.callee is name:
        return name.text in HIDEABLE
    return name.text in ALIASES and sort_at(path) == "type"


def _spans(analysis: Analysis, name: Token, new: str) -> list[Span]:
    if (use := analysis.use_of(name)) is not None:
        return [span_of(node) for node, _ in analysis.uses_of(use.symbol)]
    mentions = mentions_to_rename(analysis, name, new)
    if mentions is None:
        raise CannotRename(f"a record that has `{name.text}` may meet one that has an attribute `{new}` already")
    return [span_of(mention) for mention in mentions]


def _changed_meaning(reason: str) -> CannotRename:
    return CannotRename(f"this would change the meaning: {reason}")


def _compare(before: Analysis, after: Analysis, old: str, new: str) -> None:
    old_faults = _faults(before)
    new_faults = _faults(after)
    if any(code == "identifier-not-free" for code, _ in new_faults - old_faults):
        raise CannotRename(f"`{new}` is declared already, and both would be visible in one place")
    if _bindings(after) != _bindings(before) or new_faults - old_faults:
        if new in HIDEABLE or new in ALIASES:
            raise _changed_meaning(f"it would hide the built-in `{new}` where that is used")
        if _structure(after) == _structure(before):
            raise _changed_meaning(f"`{new}` already stands for something else in the program")
    if _structure(after) != _structure(before):
        raise _changed_meaning(f"with `{new}` for `{old}`, the text around it reads differently")
    if mended := caught_errors(before).intersection(code for code, _ in old_faults - new_faults):
        raise _changed_meaning(f"`{old}` causes `{min(mended)}`, which an `if-error` catches")


def _numbers(analysis: Analysis) -> dict[int, int]:
    """Renaming moves a token, but leaves it its number."""
    return {token.start: number for number, token in enumerate(analysis.parsed.buffer.tokens)}


def _faults(analysis: Analysis) -> set[tuple[str, int]]:
    number = _numbers(analysis)
    findings = [each for notes in analysis.all_notes() for each in notes.findings if each.code in _FAULTS_OF_NAMES]
    faults = [(finding.code, finding.node) for finding in findings]
    faults += [("type-expected", name) for item in all_items(analysis.root) for name in aliases_it_hides(item)]
    return {(code, number.get(node.start, -1)) for code, node in faults}


def _bindings(analysis: Analysis) -> dict[int, tuple[int, str]]:
    """For each name, its declaration. A built-in has none, and `result` lies where its function's name does."""
    number = _numbers(analysis)
    found: dict[int, tuple[int, str]] = {}
    for notes in analysis.all_notes():
        for name, use in notes.uses.items():
            if name.text:
                symbol = analysis.current(use.symbol)
                found[number.get(name.start, -1)] = number.get(symbol.name.start, -1), symbol.role
    return found


def _structure(analysis: Analysis) -> tuple[list[str], list[str]]:
    return [node.kind for node in analysis.root.walk()], [error.code for error in analysis.parsed.errors]
