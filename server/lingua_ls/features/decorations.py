"""Semantic tokens and inlay hints. Editors ask for them after every key, so they give way to all else."""

from collections.abc import Iterable, Iterator
from functools import cache

from lsprotocol import types

from lingua_core.ide.inlay_hints import InlayHint, inlay_hints
from lingua_core.ide.semantic_tokens import MODIFIERS, TYPES, Colour, colours
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.positions import Positions
from lingua_ls.server import server

_LEGEND = types.SemanticTokensLegend(list(TYPES), list(MODIFIERS))
_HINT_KINDS = {"parameter-names": types.InlayHintKind.Parameter, "bodies": types.InlayHintKind.Type}


@cache
def _numbers_of(kind: str, modifiers: tuple[str, ...]) -> tuple[int, int]:
    return TYPES.index(kind), sum(1 << MODIFIERS.index(modifier) for modifier in modifiers)


def encoded(tokens: Iterable[Colour], text: str, positions: Positions) -> Iterator[list[int]]:
    last_line = last_column = 0
    for start, end, kind, modifiers in tokens:
        line, column = positions.line_and_column(start)
        step = column - last_column if line == last_line else column
        yield [line - last_line, step, positions.width(text[start:end]), *_numbers_of(kind, modifiers)]
        last_line, last_column = line, column


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
@about_file
async def on_tokens(
    file: OpenFile, params: types.SemanticTokensParams | types.SemanticTokensRangeParams
) -> types.SemanticTokens:
    await file.give_way()
    text = file.document.lines.text
    span = file.span(params.range) if isinstance(params, types.SemanticTokensRangeParams) else (0, len(text))
    tokens = encoded(colours(file.analysis, *span), text, file.positions)
    return types.SemanticTokens([number async for token in file.paced(tokens) for number in token])


def _inlay_hint(file: OpenFile, hint: InlayHint) -> types.InlayHint:
    return types.InlayHint(
        position=file.positions.position(hint.offset),
        label=hint.label,
        kind=_HINT_KINDS.get(hint.kind),
        tooltip=hint.tooltip or None,
        padding_left=hint.kind not in _HINT_KINDS,
        padding_right=hint.kind == "parameter-names",
    )


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
@about_file
async def on_inlay_hints(file: OpenFile, params: types.InlayHintParams) -> list[types.InlayHint]:
    await file.give_way()
    batches = inlay_hints(file.analysis, *file.span(params.range), file.settings.inlay_hints)
    return [_inlay_hint(file, hint) async for batch in file.paced(batches) for hint in batch]
