"""Definitions, references and highlights."""

from __future__ import annotations

from typing import NamedTuple, assert_never

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES, WRITES
from lingua_core.ide.context.attributes import attribute_at
from lingua_core.ide.context.cursor import Span, has_a_closer, name_at, span_of, token_at, written_type
from lingua_core.syntax.tree import types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.contents import is_unreserved_keyword
from lingua_core.syntax.tree.items import SpecificationClause
from lingua_core.syntax.tree.shapes import SIMPLE_TYPES

_NO_KEYWORDS = SIMPLE_TYPES | {"NAME", "NUMBER", "WORD", "true", "false", "value", ",", ";"}


class Mention(NamedTuple):
    """A place where a name stands, and what is done with it there."""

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
    attribute = attribute_at(analysis, name)
    return [Mention(*span_of(node), access) for node, access in attribute.mentions.items()] if attribute else []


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
        use = analysis.use_of(name)
        parent = analysis.path_to(name)[-2]
        written: types.TypeExpression | None
        if use is not None:
            written = name if use.symbol.kind == "type" else written_type(use.symbol)
        else:
            written = parent.type if isinstance(parent, types.AttributeType | types.RecordExpansion) else None
        if written is not None:
            found.append(span_of(_named_type(analysis, written)))
    return found


def _named_type(analysis: Analysis, written: types.TypeExpression) -> Node:
    use = analysis.use_of(_core_of(written))
    return written if use is None else use.symbol.name


def _core_of(written: types.TypeExpression) -> Node:
    match written:
        case Token() | types.RecordOf():
            return written
        case types.SequenceOf():
            return _core_of(written.element)
        case types.RecordExpansion():
            return _core_of(written.record)
        case types.With() | types.TransferReplacement() | types.EnclosedType():
            return _core_of(written.type)
        case _:
            assert_never(written)


def highlights(analysis: Analysis, offset: int) -> list[Mention]:
    """On a keyword, the keywords of its construct from opener to closer."""
    if mentions := mentions_at(analysis, offset):
        return mentions
    token = token_at(analysis.parsed, offset)
    if token is None:
        return []
    path = analysis.path_to(token)
    phrase = path[-3] if isinstance(path[-2], SpecificationClause) else path[-2]
    keywords = _keywords_of(phrase)
    if not has_a_closer(phrase) or token not in keywords:
        return []
    return [Mention(*span_of(keyword), "") for keyword in keywords]


def _keywords_of(phrase: Node) -> list[Token]:
    """Those of its contract or its loop's heading too."""
    found = []
    for part in phrase.children:
        if isinstance(part, SpecificationClause):
            found.append(part.keyword)
        elif isinstance(part, Token) and (part.kind not in _NO_KEYWORDS or is_unreserved_keyword(phrase, part)):
            found.append(part)
    return [keyword for keyword in found if keyword.source]
