"""Definitions, references, highlights, rename, call hierarchy, folding and selection."""

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lingua_core import ide
from lingua_ls.client import REQUEST_FAILED
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.server import server

_Highlight = types.DocumentHighlightKind
_HIGHLIGHTS = {"": _Highlight.Text, ide.DECLARES: _Highlight.Text, ide.READS: _Highlight.Read}
_DEEPEST_SELECTION = 60  # the answer nests as deep as this


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
@about_file
def on_definition(file: OpenFile, params: types.DefinitionParams) -> list[types.Location] | None:
    spans = ide.definitions(file.analysis, file.offset(params.position))
    return [file.location(*span) for span in spans] or None


@server.feature(types.TEXT_DOCUMENT_TYPE_DEFINITION)
@about_file
def on_type_definition(file: OpenFile, params: types.TypeDefinitionParams) -> list[types.Location] | None:
    spans = ide.type_definitions(file.analysis, file.offset(params.position))
    return [file.location(*span) for span in spans] or None


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
@about_file
def on_references(file: OpenFile, params: types.ReferenceParams) -> list[types.Location]:
    mentions = ide.mentions_at(file.analysis, file.offset(params.position))
    wanted = (each for each in mentions if params.context.include_declaration or each.access != ide.DECLARES)
    return [file.location(start, end) for start, end, _ in wanted]


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
@about_file
def on_highlight(file: OpenFile, params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
    return [
        types.DocumentHighlight(file.range(start, end), _HIGHLIGHTS.get(access, _Highlight.Write))
        for start, end, access in ide.highlights(file.analysis, file.offset(params.position))
    ]


@contextmanager
def _telling_why() -> Iterator[None]:
    try:
        yield
    except ide.CannotRename as refusal:
        raise JsonRpcException(f"Cannot rename: {refusal}.", REQUEST_FAILED) from None


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
@about_file
def on_prepare_rename(file: OpenFile, params: types.PrepareRenameParams) -> types.Range:
    with _telling_why():
        return file.range(*ide.prepare_rename(file.analysis, file.offset(params.position)))


@server.feature(types.TEXT_DOCUMENT_RENAME)
@about_file
def on_rename(file: OpenFile, params: types.RenameParams) -> types.WorkspaceEdit:
    with _telling_why():
        return file.workspace_edit(ide.rename(file.analysis, file.offset(params.position), params.new_name))


def _call_item(file: OpenFile, routine: ide.CallItem) -> types.CallHierarchyItem:
    kind = types.SymbolKind.Module if routine.is_main else types.SymbolKind.Function
    return types.CallHierarchyItem(
        routine.name, kind, file.uri, file.range(*routine.span), file.range(*routine.name_span)
    )


@server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
@about_file
def on_prepare_calls(file: OpenFile, params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
    routine = ide.call_item(file.analysis, file.offset(params.position))
    return [_call_item(file, routine)] if routine else None


@server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)
@about_file
def on_callers(file: OpenFile, params: types.CallHierarchyIncomingCallsParams) -> list[types.CallHierarchyIncomingCall]:
    return [
        types.CallHierarchyIncomingCall(_call_item(file, caller), [file.range(*span) for span in spans])
        for caller, spans in ide.callers(file.analysis, file.offset(params.item.selection_range.start))
    ]


@server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)
@about_file
def on_callees(file: OpenFile, params: types.CallHierarchyOutgoingCallsParams) -> list[types.CallHierarchyOutgoingCall]:
    return [
        types.CallHierarchyOutgoingCall(_call_item(file, callee), [file.range(*span) for span in spans])
        for callee, spans in ide.callees(file.analysis, file.offset(params.item.selection_range.start))
    ]


@server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
@about_file
async def on_folding(file: OpenFile, _: types.FoldingRangeParams) -> list[types.FoldingRange]:
    await file.give_way()
    limit = file.can("text_document.folding_range.range_limit")
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Comment if is_comment else None)
        for first, last, is_comment in ide.folding_ranges(file.analysis.parsed)[:limit]
    ]


@server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
@about_file
def on_selection(file: OpenFile, params: types.SelectionRangeParams) -> list[types.SelectionRange | None]:
    found = []
    for position in params.positions:
        spans = ide.selection_ranges(file.analysis.parsed, file.offset(position))
        chain = None
        for span in reversed(spans[:-1][:_DEEPEST_SELECTION] + spans[-1:]):
            chain = types.SelectionRange(file.range(*span), chain)
        found.append(chain)
    return found
