"""Semantic tokens and inlay hints. Editors ask for them after every key, so they give way to all else."""

import asyncio
from collections.abc import Iterable, Iterator
from functools import cache

from lsprotocol import types

from lingua_core import ide
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.positions import Positions
from lingua_ls.server import server

_LEGEND = types.SemanticTokensLegend(list(ide.TOKEN_TYPES), list(ide.TOKEN_MODIFIERS))
_HINT_KINDS = {"parameter-names": types.InlayHintKind.Parameter, "bodies": types.InlayHintKind.Type}
_GRACE_SECONDS = 0.3  # hints that came without their values would blink at every key


@cache
def _numbers_of(kind: str, modifiers: tuple[str, ...]) -> tuple[int, int]:
    return ide.TOKEN_TYPES.index(kind), sum(1 << ide.TOKEN_MODIFIERS.index(modifier) for modifier in modifiers)


def encoded(tokens: Iterable[ide.Colour], text: str, positions: Positions) -> Iterator[list[int]]:
    last_line = 0
    last_column = 0
    for start, end, kind, modifiers in tokens:
        line, column = positions.line_and_column(start)
        step = column - last_column if line == last_line else column
        yield [line - last_line, step, positions.width(text[start:end]), *_numbers_of(kind, modifiers)]
        last_line = line
        last_column = column


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
@about_file
async def on_tokens(
    file: OpenFile, params: types.SemanticTokensParams | types.SemanticTokensRangeParams
) -> types.SemanticTokens:
    await file.give_way()
    text = file.document.lines.text
    span = file.span(params.range) if isinstance(params, types.SemanticTokensRangeParams) else (0, len(text))
    tokens = encoded(ide.colours(file.analysis, *span), text, file.positions)
    return types.SemanticTokens([number async for token in file.paced(tokens) for number in token])


def _inlay_hint(file: OpenFile, hint: ide.InlayHint) -> types.InlayHint:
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
    start, end = file.span(params.range)
    wanted = file.settings.inlay_hints
    hints = [hint async for batch in file.paced(ide.inlay_hints(file.analysis, start, end, wanted)) for hint in batch]
    if wanted["values"] and file.settings.trial_steps and not file.analysis.parsed.errors:
        hints += [hint for hint in await _live_values(file) if start <= hint.offset <= end]
    return [_inlay_hint(file, hint) async for hint in file.paced(hints)]


async def _live_values(file: OpenFile) -> list[ide.InlayHint]:
    """They have a run of their own, so diagnostics never wait for them."""
    ls = file.ls
    root = file.analysis.root
    steps = file.settings.trial_steps

    async def values() -> list[ide.InlayHint]:
        async with ls.one_run_at_a_time:
            recording = await ls.scheduler.in_thread(lambda poll: ide.record_values(root, steps, poll), bounded=False)
        return ide.value_hints(recording, file.document.lines)

    if not ls.client.refreshes("inlay_hint"):
        return await values()
    run = file.document.work_on(("values", steps), values)
    if not run.done():
        await asyncio.wait([run], timeout=_GRACE_SECONDS)
    if not run.done():
        run.add_done_callback(lambda _: None if run.cancelled() else ls.client.refresh("inlay_hint"))
        return []
    return [] if run.cancelled() else run.result()
