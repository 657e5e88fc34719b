"""The protocol's types: requests become lsprotocol objects through pygls's converter, and results JSON again."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lsprotocol import types
from pygls.protocol import default_converter

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics.diagnostic import Edit
from lingua_ls.connection import Encoded
from lingua_ls.documents import Document
from lingua_ls.errors import INVALID_PARAMS, ProtocolError
from lingua_ls.handlers import HANDLERS, Function, Handler, Slow

if TYPE_CHECKING:
    from lingua_ls.server import Server

CONVERTER = default_converter()  # type: ignore[no-untyped-call]


def typed(params: Any, kind: type[Any]) -> Any:
    try:
        return CONVERTER.structure(params, kind)
    except Exception as error:
        raise ProtocolError(INVALID_PARAMS, f"the parameters are no valid {kind.__name__}") from error


def handles_typed(method: str, kind: type[Any]) -> Callable[[Function], Function]:
    """For a function of the server and the typed parameters."""

    def register(function: Function) -> Function:
        is_request = method not in types.METHOD_TO_TYPES or types.METHOD_TO_TYPES[method][1] is not None
        HANDLERS[method] = Handler(lambda server, params: function(server, typed(params, kind)), is_request)
        return function

    return register


def feature(method: str, kind: type[Any]) -> Callable[[Function], Function]:
    """For a function of an `OpenFile` and the typed parameters. For a document that is not open the answer is null."""

    def register(function: Function) -> Function:
        @handles_typed(method, kind)
        def with_file(server: Server, params: Any) -> Any:
            uri = params.item.uri if hasattr(params, "item") else params.text_document.uri
            document = server.session.document(uri)
            return document and function(OpenFile(server, document, uri), params)

        return function

    return register


class OpenFile:
    """A document as one request sees it. `uri` is in the spelling of that request."""

    def __init__(self, server: Server, document: Document, uri: str) -> None:
        self.server = server
        self.session = server.session
        self.client = self.session.client
        self.document = document
        self.uri = uri
        self.positions = document.positions

    @cached_property
    def analysis(self) -> Analysis:
        return self.session.analyse(self.document)

    def offset(self, position: types.Position) -> int:
        return self.positions.offset(position.line, position.character)

    def span(self, its_range: types.Range) -> tuple[int, int]:
        start, end = self.offset(its_range.start), self.offset(its_range.end)
        return min(start, end), max(start, end)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.positions.line_and_column(offset))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def location(self, start: int, end: int) -> types.Location:
        return types.Location(self.uri, self.range(start, end))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        """Edits that touch become one, as clients differ on the order of two at one place."""
        merged: list[Edit] = []
        for edit in sorted(edits, key=lambda edit: edit[:2]):
            if merged and merged[-1].end == edit.start:
                edit = Edit(merged[-1].start, edit.end, merged.pop().text + edit.text)
            merged.append(edit)
        return [types.TextEdit(self.range(start, end), text) for start, end, text in merged]

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        changes = self.text_edits(edits)
        if not self.client.can("workspace.workspaceEdit.documentChanges"):
            return types.WorkspaceEdit(changes={self.uri: changes})
        versioned = types.OptionalVersionedTextDocumentIdentifier(self.uri, self.document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(versioned, changes)])


def in_pieces(file: OpenFile, batches: Iterable[list[Any]], frame: str = "[{}]") -> Slow[str]:
    """A long JSON array, made and encoded a millisecond's worth at a time."""
    pieces: list[str] = []
    pending: list[Any] = []
    started = time.monotonic()
    for batch in batches:
        pending += batch
        if time.monotonic() - started > 0.001:
            pieces.append(file.session.connection.to_json(pending)[1:-1])
            pending = []
            yield None
            started = time.monotonic()
    pieces.append(file.session.connection.to_json(pending)[1:-1])
    return Encoded(frame.format(",".join(filter(None, pieces))))
