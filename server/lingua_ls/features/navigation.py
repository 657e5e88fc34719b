"""Definitions, references, highlights, rename, call hierarchy, folding and selection."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types

from lingua_core.checker.notes import DECLARES, READS
from lingua_core.ide import call_hierarchy, navigation, ranges, rename
from lingua_core.syntax.tree.base import Node
from lingua_ls.errors import REQUEST_FAILED, ProtocolError
from lingua_ls.features.typed import OpenFile, feature
from lingua_ls.handlers import Slow

_Highlight = types.DocumentHighlightKind
_HIGHLIGHTS = {"": _Highlight.Text, DECLARES: _Highlight.Text, READS: _Highlight.Read}
_DEEPEST_SELECTION = 60  # the answer nests as deep as this


@feature(types.TEXT_DOCUMENT_DEFINITION, types.DefinitionParams)
def on_definition(file: OpenFile, params: types.DefinitionParams) -> list[types.Location] | None:
    spans = navigation.definitions(file.analysis, file.offset(params.position))
    return [file.location(*span) for span in spans] or None


@feature(types.TEXT_DOCUMENT_TYPE_DEFINITION, types.TypeDefinitionParams)
def on_type_definition(file: OpenFile, params: types.TypeDefinitionParams) -> list[types.Location] | None:
    spans = navigation.type_definitions(file.analysis, file.offset(params.position))
    return [file.location(*span) for span in spans] or None


@feature(types.TEXT_DOCUMENT_REFERENCES, types.ReferenceParams)
def on_references(file: OpenFile, params: types.ReferenceParams) -> list[types.Location]:
    mentions = navigation.mentions_at(file.analysis, file.offset(params.position))
    wanted = (each for each in mentions if params.context.include_declaration or each.access != DECLARES)
    return [file.location(start, end) for start, end, _ in wanted]


@feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, types.DocumentHighlightParams)
def on_highlight(file: OpenFile, params: types.DocumentHighlightParams) -> list[types.DocumentHighlight]:
    return [
        types.DocumentHighlight(file.range(start, end), _HIGHLIGHTS.get(access, _Highlight.Write))
        for start, end, access in navigation.highlights(file.analysis, file.offset(params.position))
    ]


@contextmanager
def _telling_why() -> Iterator[None]:
    try:
        yield
    except rename.Refusal as refusal:
        raise ProtocolError(REQUEST_FAILED, f"Cannot rename: {refusal}.") from None


@feature(types.TEXT_DOCUMENT_PREPARE_RENAME, types.PrepareRenameParams)
def on_prepare_rename(file: OpenFile, params: types.PrepareRenameParams) -> types.Range:
    with _telling_why():
        return file.range(*rename.prepare_rename(file.analysis, file.offset(params.position)))


@feature(types.TEXT_DOCUMENT_RENAME, types.RenameParams)
def on_rename(file: OpenFile, params: types.RenameParams) -> types.WorkspaceEdit:
    with _telling_why():
        return file.workspace_edit(rename.rename(file.analysis, file.offset(params.position), params.new_name))


def _call_item(file: OpenFile, routine: Node) -> types.CallHierarchyItem:
    name, is_main = call_hierarchy.name_of(routine), routine.kind == "file"
    return types.CallHierarchyItem(
        name="main program" if is_main else name.text or "(no name)",
        kind=types.SymbolKind.Module if is_main else types.SymbolKind.Function,
        uri=file.uri,
        range=file.range(routine.start, routine.end),
        selection_range=file.range(name.start, name.end),
    )


def _routine_at(file: OpenFile, position: types.Position) -> list[Node]:
    routine = call_hierarchy.routine_at(file.analysis, file.offset(position))
    return [] if routine is None else [routine]


@feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, types.CallHierarchyPrepareParams)
def on_prepare_calls(file: OpenFile, params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
    return [_call_item(file, routine) for routine in _routine_at(file, params.position)] or None


@feature(types.CALL_HIERARCHY_INCOMING_CALLS, types.CallHierarchyIncomingCallsParams)
def on_incoming(
    file: OpenFile, params: types.CallHierarchyIncomingCallsParams
) -> list[types.CallHierarchyIncomingCall]:
    return [
        types.CallHierarchyIncomingCall(_call_item(file, caller), [file.range(*span) for span in spans])
        for routine in _routine_at(file, params.item.selection_range.start)
        for caller, spans in call_hierarchy.incoming(file.analysis, routine).items()
    ]


@feature(types.CALL_HIERARCHY_OUTGOING_CALLS, types.CallHierarchyOutgoingCallsParams)
def on_outgoing(
    file: OpenFile, params: types.CallHierarchyOutgoingCallsParams
) -> list[types.CallHierarchyOutgoingCall]:
    return [
        types.CallHierarchyOutgoingCall(_call_item(file, callee), [file.range(*span) for span in spans])
        for routine in _routine_at(file, params.item.selection_range.start)
        for callee, spans in call_hierarchy.outgoing(file.analysis, routine).items()
    ]


@feature(types.TEXT_DOCUMENT_FOLDING_RANGE, types.FoldingRangeParams)
def on_folding(file: OpenFile, _: types.FoldingRangeParams) -> Slow[list[types.FoldingRange]]:
    yield None
    limit = file.client.get("textDocument.foldingRange.rangeLimit")
    return [
        types.FoldingRange(first, last, kind=types.FoldingRangeKind.Comment if is_comment else None)
        for first, last, is_comment in ranges.folds(file.analysis.parsed)[: limit if type(limit) is int else None]
    ]


@feature(types.TEXT_DOCUMENT_SELECTION_RANGE, types.SelectionRangeParams)
def on_selection(file: OpenFile, params: types.SelectionRangeParams) -> list[types.SelectionRange | None]:
    found = []
    for position in params.positions:
        spans, chain = ranges.selections(file.analysis.parsed, file.offset(position)), None
        for span in reversed(spans[:-1][:_DEEPEST_SELECTION] + spans[-1:]):
            chain = types.SelectionRange(file.range(*span), chain)
        found.append(chain)
    return found
