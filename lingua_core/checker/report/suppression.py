"""What a syntax error may explain, and so is not reported beside it."""

from __future__ import annotations

from bisect import bisect_right

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.rules.damage import own_tokens
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Declaration, Routine
from lingua_core.syntax.tree.shapes import declared_names


def not_caused_by_syntax(findings: list[Finding], analysis: Analysis) -> list[Finding]:
    """The findings that stand whatever the broken text meant. Most of the others are names that it declared."""
    parsed = analysis.parsed
    skipped = {token.text for token in parsed.skipped}
    excused = set(skipped)
    holes = []
    words = set(skipped)
    for item in parsed.damaged:
        tokens = own_tokens(parsed, item)
        words.update(token.text for token in tokens if token.kind == "WORD")
        if isinstance(item, Declaration) or any(token.kind in ("be", "as", "tel", "tes") for token in tokens):
            excused.update(token.text for token in tokens)
            names = declared_names(item) if isinstance(item, Declaration) else []
            names += [formal.name for formal in item.formals] if isinstance(item, Routine) else []
            holes += [name.start for name in names if name.first.flaw and not _is_used(name, analysis)]
    for error in parsed.errors:
        if error.code == "missing-else":
            words.add(parsed.buffer.tokens[parsed.buffer.index_at(error.start) + 1].text)
        elif error.code == "misplaced-declaration":
            late = analysis.path_to(parsed.buffer.tokens[parsed.buffer.index_at(error.start)])[-2]
            excused.update(name.text for name in (declared_names(late) if isinstance(late, Declaration) else ()))
    unbound = sorted((finding.node for finding in findings if finding.wanted), key=lambda name: name.start)
    starts = [name.start for name in unbound]
    for hole in sorted(holes):  # a declaration that lost its name declared the next name that has none
        later = (name.text for name in unbound[bisect_right(starts, hole) :] if name.text not in excused)
        excused.add(next(later, ""))
    return [
        finding
        for finding in findings
        if finding.code != "endless-loop"
        and f"'{finding.code}'" not in words  # a broken handler may be meant to catch it
        and not (finding.wanted and finding.node.text in excused)
        and not (finding.code == "uninitialized-variable" and finding.node.text in skipped)
    ]


def _is_used(name: Node, analysis: Analysis) -> bool:
    use = analysis.use_of(name)
    return use is not None and len(analysis.uses_of(use.symbol)) > 1
