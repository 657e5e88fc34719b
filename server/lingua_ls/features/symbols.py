"""Symbols of a document and of the workspace."""

from contextlib import suppress

from lsprotocol import types

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import printable
from lingua_ls.closed_files import outline_of
from lingua_ls.documents import Unreadable
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.positions import Positions
from lingua_ls.server import LinguaServer, server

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


def _nested(entry: ide.OutlineEntry, positions: Positions, depth: int = 0) -> types.DocumentSymbol:
    children = [_nested(child, positions, depth + 1) for child in entry.children if depth < _DEEPEST]
    whole = positions.range(*entry.span)
    name = positions.range(*entry.name_span)
    return types.DocumentSymbol(entry.name, _KINDS[entry.kind], whole, name, printable(entry.detail), children=children)


def _flat(entry: ide.OutlineEntry, container: str, uri: str, positions: Positions) -> types.SymbolInformation:
    location = types.Location(uri, positions.range(*entry.span))
    return types.SymbolInformation(location, entry.name, _KINDS[entry.kind], container_name=container)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
@about_file
async def on_document_symbols(
    file: OpenFile, _: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    await file.give_way()
    entries = ide.outline(file.analysis.root)
    if file.can("text_document.document_symbol.hierarchical_document_symbol_support"):
        return [_nested(entry, file.positions) async for entry in file.paced(entries)]
    return [_flat(*pair, file.uri, file.positions) async for pair in file.paced(ide.flattened_outline(entries))]


@server.feature(types.WORKSPACE_SYMBOL)
async def on_workspace_symbols(ls: LinguaServer, params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    files = await ls.closed_files.find()
    outlines = await ls.scheduler.in_thread(
        lambda poll: [ls.closed_files.read(outline_of, file, poll) for file in files]
    )
    for document in ls.documents.values():
        with suppress(Unreadable):
            outlines.insert(0, (document.uri, document.lines, list(ide.outline(document.parse().root))))
    query = params.query.casefold()
    found = []
    for uri, lines, entries in outlines:
        positions = Positions(lines, ls.client.encoding)
        for entry, container in ide.flattened_outline(entries):
            if entry.kind != "parameter" and ide.matches(query, entry.name):
                found.append((entry, container, uri, positions))
    found.sort(key=lambda each: (each[0].name.casefold() != query, not each[0].name.casefold().startswith(query)))
    return [_flat(*each) for each in found[:_MOST_IN_A_WORKSPACE]]
