"""Definitions, references and highlights."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES, READS, WRITES
from lingua_core.ide.attributes import attribute_at
from lingua_core.ide.cursor import Span, name_at, span_of, token_at, written_type
from lingua_core.syntax.recovery.repairs import CLOSERS
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import ATOMS, attribute_of

_ACCESS_BY_TERM = {"rec": READS, "record-type": DECLARES, "expand-record-type": DECLARES}
_NO_KEYWORDS = ATOMS | {",", ";"}
_CLOSING = CLOSERS | {"proc", "fun", "multiproc"}


class Mention(NamedTuple):
    start: int
    end: int
    access: str  # DECLARES, READS or WRITES; "" for a keyword


def mentions_at(analysis: Analysis, offset: int) -> list[Mention]:
    """Every mention of the variable, type, procedure, function or attribute under the cursor."""
    name = name_at(analysis.parsed, offset)
    if name is None:
        return []
    if (use := analysis.use_of(name)) is not None:
        return [Mention(*span_of(node), each.access) for node, each in analysis.uses_of(use.symbol)]
    attribute = attribute_at(analysis, name) if attribute_of(analysis.path_to(name)[-2]) is name else None
    kinds = attribute.mentions if attribute else {}
    return [Mention(*span_of(node), _ACCESS_BY_TERM.get(kind, WRITES)) for node, kind in kinds.items()]


def definitions(analysis: Analysis, offset: int) -> list[Span]:
    """An attribute that no type declares is defined where it first gets a value."""
    name = name_at(analysis.parsed, offset)
    if name is not None and (use := analysis.use_of(name)) is not None:
        return [span_of(use.symbol.name)]
    mentions = mentions_at(analysis, offset)
    declared = [mention[:2] for mention in mentions if mention.access == DECLARES]
    return declared or [mention[:2] for mention in mentions if mention.access == WRITES][:1]


def type_definitions(analysis: Analysis, offset: int) -> list[Span]:
    """The named type of a variable, result or attribute; failing that, the type as it is written."""
    found = []
    for start, _ in definitions(analysis, offset):
        name = name_at(analysis.parsed, start)
        if name is None:
            continue
        use, parent = analysis.use_of(name), analysis.path_to(name)[-2]
        if use is not None:
            written = name if use.symbol.kind == "type" else written_type(use.symbol)
        else:
            written = {"attribute_type": parent.children[-1], "expanded_type": parent.children[-2]}.get(parent.kind)
        if written is not None:
            found.append(span_of(_named_type(analysis, written)))
    return found


def _named_type(analysis: Analysis, written: Node) -> Node:
    core = written
    while core.children and core.kind != "record_type":
        core = core.children[core.kind != "yoked"]
    use = analysis.use_of(core)
    return written if use is None else use.symbol.name


def highlights(analysis: Analysis, offset: int) -> list[Mention]:
    """On a keyword, the keywords of its construct from opener to closer."""
    if mentions := mentions_at(analysis, offset):
        return mentions
    token = token_at(analysis.parsed, offset)
    if token is None:
        return []
    phrase = analysis.path_to(token)[-2]
    own = [
        part
        for part in phrase.children
        if not part.children and part.kind not in _NO_KEYWORDS and part.end > part.start
    ]
    return (
        [Mention(*span_of(part), "") for part in own] if phrase.children[-1].kind in _CLOSING and token in own else []
    )
