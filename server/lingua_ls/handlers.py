"""The table of what the server answers, which each file of `features` adds to."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lsprotocol import types

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics import Edit
from lingua_ls.connection import Encoded
from lingua_ls.documents import Document
from lingua_ls.session import Session

if TYPE_CHECKING:
    from lingua_ls.server import Server

# A handler that is a generator is run piece by piece, between messages. It yields None to let others
# go first, or the seconds for which it has nothing to do unless something happens.
Result = TypeVar("Result")
Slow = Generator[float | None, None, Result]
Function = TypeVar("Function", bound=Callable[..., Any])


class Handler(NamedTuple):
    function: Callable[..., Any]
    params: type[Any] | None  # None: as they came
    about_a_document: bool


HANDLERS: dict[str, Handler] = {}


def handles(method: str, params: type[Any] | None = None) -> Callable[[Function], Function]:
    """For a function of the server and the parameters."""
    return _register(method, params, False)


def feature(method: str, params: type[Any]) -> Callable[[Function], Function]:
    """For a function of an `OpenFile` and the parameters. For a document that is not open the answer is null."""
    return _register(method, params, True)


def _register(method: str, params: type[Any] | None, about_a_document: bool) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        HANDLERS[method] = Handler(function, params, about_a_document)
        return function

    return register


class OpenFile:
    """A document as one request sees it. `uri` is in the spelling of that request."""

    def __init__(self, server: Server, document: Document, uri: str) -> None:
        self.server = server
        self.session: Session = server.session
        self.client = self.session.client
        self.document = document
        self.uri = uri
        self.positions = document.positions

    @cached_property
    def analysis(self) -> Analysis:
        return self.session.analyse(self.document)

    def location(self, start: int, end: int) -> types.Location:
        return types.Location(self.uri, self.positions.range(start, end))

    def workspace_edit(self, edits: list[Edit] | tuple[Edit, ...]) -> types.WorkspaceEdit:
        changes = self.positions.text_edits(edits)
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
