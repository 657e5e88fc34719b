"""Symbols of a document and of the workspace."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lsprotocol import types

from lingua_core.diagnostics.diagnostic import printable
from lingua_core.ide.outline import Entry, flattened, matches, outline
from lingua_ls.documents import Unreadable
from lingua_ls.features.typed import OpenFile, feature, handles_typed, in_pieces
from lingua_ls.handlers import Slow
from lingua_ls.positions import Positions
from lingua_ls.pulls import in_a_thread

if TYPE_CHECKING:
    from lingua_ls.server import Server

_Kind = types.SymbolKind
# All of these are in the protocol's first version, so every client knows them.
_KINDS = {
    "variable": _Kind.Variable,
    "parameter": _Kind.Variable,
    "type": _Kind.Class,
    "attribute": _Kind.Field,
    "procedure": _Kind.Function,
    "function": _Kind.Function,
}
_MOST_IN_A_WORKSPACE = 1_000
_DEEPEST = 40


def _nested(entry: Entry, positions: Positions, depth: int = 0) -> dict[str, Any]:
    return {
        "name": entry.name,
        "kind": _KINDS[entry.kind].value,
        "detail": printable(entry.detail),
        "range": positions.plain_range(*entry.span),
        "selectionRange": positions.plain_range(*entry.name_span),
        "children": [_nested(child, positions, depth + 1) for child in entry.children if depth < _DEEPEST],
    }


def _flat(entry: Entry, container: str, uri: str, positions: Positions) -> dict[str, Any]:
    location = {"uri": uri, "range": positions.plain_range(*entry.span)}
    return {"name": entry.name, "kind": _KINDS[entry.kind].value, "location": location, "containerName": container}


@feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams)
def on_document_symbols(file: OpenFile, _: types.DocumentSymbolParams) -> Slow[str]:
    entries, positions = outline(file.analysis.root), file.positions
    if file.client.can("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"):
        return (yield from in_pieces(file, ([_nested(entry, positions)] for entry in entries)))
    return (yield from in_pieces(file, ([_flat(*pair, file.uri, positions)] for pair in flattened(entries))))


@handles_typed(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams)
def on_workspace_symbols(server: Server, params: types.WorkspaceSymbolParams) -> Slow[list[dict[str, Any]]]:
    workspace, session = server.workspace, server.session
    outlines = yield from in_a_thread(
        server, lambda poll: [(file.uri, *workspace.outline_of(file, poll)) for file in workspace.files(poll)]
    )
    for document in session.documents.values():
        with suppress(Unreadable):
            outlines.insert(0, (document.uri, document.lines, list(outline(document.analyse().root))))
    query = params.query.casefold()
    found = [
        (entry, container, uri, positions)
        for uri, lines, entries in outlines
        for positions in [Positions(lines, session.client.encoding)]
        for entry, container in flattened(entries)
        if entry.kind != "parameter" and matches(query, entry.name)
    ]
    found.sort(key=lambda each: (each[0].name.casefold() != query, not each[0].name.casefold().startswith(query)))
    return [_flat(*each) for each in found[:_MOST_IN_A_WORKSPACE]]
