"""Derive: how a phrase gets its meaning in the trial run."""

from typing import Any

import attrs
from lsprotocol import types

from lingua_core import ide
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_ls.documents import Unreadable
from lingua_ls.features.open_file import DocumentParams, OpenFile
from lingua_ls.pages import write_page
from lingua_ls.scheduling import Poll
from lingua_ls.server import LinguaServer, server

SHOW_DERIVATION = "lingua.showDerivation"


@attrs.define
class DeriveParams(DocumentParams):
    """The parameters of `lingua/derive`. Without a range, it is about the error of the trial run."""

    range: types.Range | None = None


def derive_command(file: OpenFile, start: int, end: int) -> types.Command | None:
    """The offer to derive the phrase at a cursor or in a selection."""
    phrase = ide.phrase_at(file.analysis.parsed, start, end)
    if phrase is None:
        return None
    return types.Command(f"Derive `{phrase.excerpt}`", SHOW_DERIVATION, arguments=[file.uri, file.range(*phrase.span)])


def derive_error_command(file: OpenFile) -> types.Command:
    return types.Command("Derive this error", SHOW_DERIVATION, arguments=[file.uri])


@server.own_feature("lingua/derive", DeriveParams)
async def on_derive(ls: LinguaServer, params: DeriveParams) -> dict[str, str] | None:
    """A derivation survives an edit: it has the text as it was."""
    document = ls.document(params.text_document.uri)
    if document is None:
        return None
    try:
        text = document.parse().text
    except Unreadable:
        return None  # the document's one diagnostic says why
    span = None if params.range is None else document.positions.span(params.range)
    steps = ls.configuration.of(document.path).trial_steps or DEFAULT_TRIAL_STEPS

    def derive(poll: Poll) -> dict[str, str] | None:
        parsed = ide.parse(text)  # a tree of its own, so that typing can go on
        if span is None:
            derived = ide.derive_error(parsed, steps, poll)
        else:
            derived = ide.derive(parsed, *span, steps=steps, poll=poll)
        return None if derived is None else ide.derivation_page(derived, parsed)._asdict()

    async with ls.one_run_at_a_time:
        return await ls.scheduler.in_thread(derive, bounded=False)


@server.command(SHOW_DERIVATION)
async def show_derivation(ls: LinguaServer, uri: str, *ranges: Any) -> Any:
    """For any editor: the derivation opens as a page, or else as a message."""
    ls.open_document(uri)
    raw = {"textDocument": {"uri": uri}, "range": ranges[0] if ranges else None}
    derivation = await on_derive(ls, ls.protocol.converter.structure(raw, DeriveParams))
    if derivation is None:
        ls.client.show(types.MessageType.Info, ["There is nothing here to derive."])
    elif ls.client.can("window.show_document.support") and (page := write_page("derivation", derivation["markdown"])):
        ls.window_show_document(types.ShowDocumentParams(page, take_focus=True))
    else:
        ls.client.show(types.MessageType.Info, derivation["text"].splitlines())
    return derivation
