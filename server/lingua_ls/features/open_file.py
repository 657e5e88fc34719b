"""What the requests about one open document share."""

from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from inspect import isawaitable
from typing import Any

import attrs
from lsprotocol import types

from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide import Analysis
from lingua_core.settings import Settings
from lingua_ls.documents import OpenDocument, Unreadable
from lingua_ls.scheduling import Result
from lingua_ls.server import LinguaServer


@attrs.define
class DocumentParams:
    """The parameters of a request of our own about one document."""

    text_document: types.TextDocumentIdentifier


class OpenFile:
    """A checked document as one request sees it. `uri` is in the spelling of that request."""

    def __init__(self, ls: LinguaServer, document: OpenDocument, uri: str, analysis: Analysis) -> None:
        self.ls = ls
        self.document = document
        self.uri = uri
        self.analysis = analysis
        self.can = ls.client.can
        self.positions = document.positions
        self.offset = self.positions.offset
        self.span = self.positions.span
        self.range = self.positions.range

    @property
    def settings(self) -> Settings:
        return self.ls.configuration.of(self.document.path)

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
        if not self.can("workspace.workspace_edit.document_changes"):
            return types.WorkspaceEdit(changes={self.uri: changes})
        versioned = types.OptionalVersionedTextDocumentIdentifier(self.uri, self.document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(versioned, changes)])

    async def give_way(self) -> None:
        """For what editors ask after every key: in a large file, diagnostics go first."""
        if self.document.is_large:
            await self.ls.scheduler.give_way()

    def paced(self, items: Iterable[Result]) -> AsyncIterator[Result]:
        return self.ls.scheduler.paced(items, at_once=not self.document.is_large)


async def with_file(ls: LinguaServer, uri: str, handler: Callable[[OpenFile], Any]) -> Any:
    """The answer is null for a document that is not open, and `ContentModified` if an edit overtakes the handler."""
    if (document := ls.document(uri)) is None:
        return None
    with document.until_changed():
        try:
            file = OpenFile(ls, document, uri, await document.analyse())
        except Unreadable:
            return None  # the document's one diagnostic says why
        result = handler(file)
        if isawaitable(result):
            result = await result
        if isinstance(result, list):  # pygls would convert a long list in one go
            return [ls.protocol.converter.unstructure(item) async for item in file.paced(result)]
        return result


def about_file(handler: Callable[[OpenFile, Any], Any]) -> Callable[[LinguaServer, Any], Awaitable[Any]]:
    """Makes a pygls handler of a function of an `OpenFile` and the parameters."""

    async def on_request(ls: LinguaServer, params: Any) -> Any:
        uri = params.item.uri if hasattr(params, "item") else params.text_document.uri
        return await with_file(ls, uri, lambda file: handler(file, params))

    return on_request
