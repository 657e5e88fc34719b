"""Semantic tokens and inlay hints. Editors ask for them after every key, so they give way to all else."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from lsprotocol import types

from lingua_core.ide.inlay_hints import InlayHint, inlay_hints
from lingua_core.ide.semantic_tokens import MODIFIERS, TYPES, Kind, semantic_tokens
from lingua_ls.features.typed import OpenFile, feature, in_pieces
from lingua_ls.handlers import Slow

_HINT_KINDS = {"parameter-names": types.InlayHintKind.Parameter, "bodies": types.InlayHintKind.Type}


@cache
def _numbers_of(kind: Kind) -> tuple[int, int]:
    return TYPES.index(kind[0]), sum(1 << MODIFIERS.index(modifier) for modifier in kind[1])


def _encoded(file: OpenFile, start: int, end: int) -> Iterator[list[int]]:
    positions, last_line, last_column = file.positions, 0, 0
    for token, kind in semantic_tokens(file.analysis, start, end):
        line, column = positions.line_and_column(token.start)
        step = column - last_column if line == last_line else column
        yield [line - last_line, step, positions.width(token.source), *_numbers_of(kind)]
        last_line, last_column = line, column


@feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensParams)
def on_all_tokens(file: OpenFile, _: types.SemanticTokensParams) -> Slow[str]:
    return in_pieces(file, _encoded(file, 0, len(file.document.lines.text)), '{{"data":[{}]}}')


@feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, types.SemanticTokensRangeParams)
def on_tokens_in_range(file: OpenFile, params: types.SemanticTokensRangeParams) -> Slow[str]:
    return in_pieces(file, _encoded(file, *file.span(params.range)), '{{"data":[{}]}}')


def _inlay_hint(file: OpenFile, hint: InlayHint) -> types.InlayHint:
    return types.InlayHint(
        position=file.position(hint.offset),
        label=hint.label,
        kind=_HINT_KINDS.get(hint.kind),
        tooltip=hint.tooltip or None,
        padding_left=hint.kind in ("closers", "verdicts"),
        padding_right=hint.kind == "parameter-names",
    )


@feature(types.TEXT_DOCUMENT_INLAY_HINT, types.InlayHintParams)
def on_inlay_hints(file: OpenFile, params: types.InlayHintParams) -> Slow[str]:
    wanted = file.session.settings(file.document.path).inlay_hints
    batches = inlay_hints(file.analysis, *file.span(params.range), wanted)
    return (yield from in_pieces(file, ([_inlay_hint(file, hint) for hint in batch] for batch in batches)))
