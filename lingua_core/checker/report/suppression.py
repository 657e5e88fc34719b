"""What a syntax error may explain, and so is not reported beside it."""

from __future__ import annotations

from bisect import bisect_right
from itertools import pairwise

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.rules.damage import own_tokens
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.items import Declaration, ErrorHandler, File, Routine, VariableDeclaration
from lingua_core.syntax.tree.shapes import declared_names, inner_items

_FAULTS_OF_VALUES = frozenset(
    """assertion-failed division-by-zero empty-list index-out-of-range invariant-failed measure-failed overflow
    precondition-failed uninitialized-variable yoke-not-satisfied""".split()
)


def not_caused_by_syntax(findings: list[Finding], analysis: Analysis) -> list[Finding]:
    """The findings that stand whatever the broken text meant. Most of the others are names that it declared."""
    skipped = {token.text for token in analysis.parsed.skipped}
    maybe_declared = _maybe_declared(findings, analysis)
    maybe_caught = _words_of_broken_handlers(analysis)
    # An `if-error` that lost its word may catch any error.
    wordless = [item for item in analysis.parsed.damaged if isinstance(item, ErrorHandler) and item.word.kind != "WORD"]
    catching_anything = [_instructions_before(handler.opener, analysis) for handler in wordless]

    def is_explained(finding: Finding) -> bool:
        if finding.code == "endless-loop" or f"'{finding.code}'" in maybe_caught:
            return True
        if finding.wanted:
            return finding.node.text in maybe_declared
        if finding.code == "identifier-not-free":
            return any(_is_in_a_damaged_item(other, analysis) for other, _ in finding.related)
        if finding.code == "uninitialized-variable" and finding.node.text in skipped:
            return True
        return finding.code in _FAULTS_OF_VALUES and any(finding.node.start in each for each in catching_anything)

    return [finding for finding in findings if not is_explained(finding)]


def _maybe_declared(findings: list[Finding], analysis: Analysis) -> set[str]:
    """The names that a broken or misplaced declaration may have been meant to declare."""
    parsed = analysis.parsed
    names = {token.text for token in parsed.skipped}
    holes = []  # where a declaration lost a name
    for item in parsed.damaged:
        tokens = own_tokens(parsed, item)
        if isinstance(item, Declaration) or any(token.kind in ("be", "as", "tel", "tes") for token in tokens):
            names.update(token.text for token in tokens)
        if isinstance(item, Declaration):
            holes += _holes_in(item, tokens, analysis)
    for error in parsed.errors:
        if error.code == "misplaced-declaration":
            late = analysis.path_to(_token_at(error.start, analysis))[-2]
            if isinstance(late, Declaration):
                names.update(name.text for name in declared_names(late))
    unbound = sorted((finding.node for finding in findings if finding.wanted), key=start_of)
    starts = [name.start for name in unbound]
    for hole in sorted(holes):  # it stood for the next name that has no declaration
        later = (name.text for name in unbound[bisect_right(starts, hole) :] if name.text not in names)
        names.add(next(later, ""))
    return names


def _holes_in(item: Declaration, tokens: list[Token], analysis: Analysis) -> list[int]:
    names = declared_names(item)
    if isinstance(item, Routine):
        names = names + [formal.name for formal in item.formals]
    holes = [name.start for name in names if name.flaw and not _is_used(name, analysis)]
    if isinstance(item, VariableDeclaration):
        holes += [one.start for one, other in pairwise(tokens) if one.kind == other.kind == ","]
    return holes


def _words_of_broken_handlers(analysis: Analysis) -> set[str]:
    parsed = analysis.parsed
    words = {token.text for token in parsed.skipped}
    for item in parsed.damaged:
        words.update(token.text for token in own_tokens(parsed, item) if token.kind == "WORD")
    for error in parsed.errors:
        if error.code == "missing-else":
            words.add(parsed.buffer.tokens[parsed.buffer.index_at(error.start) + 1].text)
    return words


def _instructions_before(token: Token, analysis: Analysis) -> range:
    """The offsets from the first instruction of a body up to a token in it."""
    path = analysis.path_to(token)
    owner = next(node for node in reversed(path) if isinstance(node, Routine | File))
    first = next((item for item in inner_items(owner) if not isinstance(item, Declaration)), token)
    return range(first.start, token.start)


def _token_at(offset: int, analysis: Analysis) -> Token:
    buffer = analysis.parsed.buffer
    return buffer.tokens[buffer.index_at(offset)]


def _is_in_a_damaged_item(name: Node, analysis: Analysis) -> bool:
    use = analysis.use_of(name)
    return use is not None and use.symbol.declaration in analysis.parsed.damaged


def _is_used(name: Node, analysis: Analysis) -> bool:
    use = analysis.use_of(name)
    return use is not None and len(analysis.uses_of(use.symbol)) > 1
