"""Code lenses, and the commands behind them."""

from typing import Any

from lsprotocol import types

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import plural
from lingua_ls.features.open_file import DocumentParams, OpenFile, about_file, with_file
from lingua_ls.features.proving import DEBUG, proof_lenses
from lingua_ls.server import LinguaServer, server

RUN = "lingua.runProgram"
LIST_REFERENCES = "lingua.listReferences"


@server.feature(types.TEXT_DOCUMENT_CODE_LENS)
@about_file
async def on_code_lens(file: OpenFile, _: types.CodeLensParams) -> list[types.CodeLens]:
    await file.give_way()
    if (start := ide.run_lens(file.analysis)) is None:
        return []
    top = file.range(*start)
    lenses = [types.CodeLens(top, types.Command("▶ Run", RUN, arguments=[file.uri]))]
    if file.ls.client.implements(DEBUG):
        lenses.append(types.CodeLens(top, types.Command("Debug", DEBUG, arguments=[file.uri])))
    async for span, count in file.paced(ide.reference_lenses(file.analysis)):
        place = file.range(*span)
        command = types.Command(plural(count, "reference"), LIST_REFERENCES, arguments=[file.uri, place.start])
        lenses.append(types.CodeLens(place, command))
    return lenses + [lens async for lens in proof_lenses(file, top)]


@server.own_feature("lingua/run", DocumentParams)
async def on_run(ls: LinguaServer, params: DocumentParams) -> dict[str, Any]:
    """A run survives an edit: it has the text as it was."""
    text = ls.open_document(params.text_document.uri).lines.text
    async with ls.one_run_at_a_time:
        result = await ls.scheduler.in_thread(lambda poll: ide.run_text(text, poll), bounded=False)
    return result._asdict()


@server.command(RUN)
async def run_and_show(ls: LinguaServer, uri: str, *_: Any) -> dict[str, Any]:
    result = await on_run(ls, DocumentParams(types.TextDocumentIdentifier(uri)))
    kind = types.MessageType.Error if result["error"] else types.MessageType.Info
    ls.client.show(kind, result["output"] or ["The program ran, and has no variables."])
    return result


@server.command(LIST_REFERENCES)
async def list_references(ls: LinguaServer, uri: str, position: types.Position, *_: Any) -> Any:
    def show(file: OpenFile) -> list[types.Location]:
        uses = [
            mention
            for mention in ide.mentions_at(file.analysis, file.offset(position))
            if mention.access != ide.DECLARES
        ]
        numbers = ", ".join(dict.fromkeys(str(file.document.lines.line_of(use.start) + 1) for use in uses[:50]))
        ls.client.show(types.MessageType.Info, [f"Used on line {numbers}." if uses else "It is never used."])
        return [file.location(start, end) for start, end, _ in uses]

    ls.open_document(uri)
    return await with_file(ls, uri, show)
