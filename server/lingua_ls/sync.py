"""Documents opening, changing and closing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lingua_ls.documents import Document, key_of
from lingua_ls.handlers import field, handles

if TYPE_CHECKING:
    from lingua_ls.server import Server

DID_CHANGE, DID_CLOSE = "textDocument/didChange", "textDocument/didClose"


def _version(params: Any) -> int | None:
    version = params["textDocument"].get("version")
    return version if type(version) is int else None


@handles("textDocument/didOpen", is_request=False)
def did_open(server: Server, params: Any) -> None:
    uri, text = field(params, "textDocument.uri", str), field(params, "textDocument.text", str)
    document = Document(uri, _version(params), text, server.session.client.encoding)
    server.session.documents[document.key] = document
    server.diagnostics.touch(document.key)


@handles(DID_CHANGE, is_request=False)
def did_change(server: Server, params: Any) -> None:
    document = server.session.document(field(params, "textDocument.uri", str))
    if document is None:
        return
    server.diagnostics.touch(document.key)
    document.version = _version(params)
    try:
        for change in field(params, "contentChanges", list):
            text, span = field(change, "text", str), None
            if change.get("range") is not None:
                start, end = (_offset(document, change, f"range.{side}") for side in ("start", "end"))
                span = min(start, end), max(start, end)
            document.change(span, text)
    except Exception:
        # From here on our text is not the editor's, and whatever we said of it could be false.
        document.in_step = False
        raise


def _offset(document: Document, change: Any, path: str) -> int:
    line, character = (max(0, field(change, f"{path}.{key}", int)) for key in ("line", "character"))
    return document.positions.offset(line, character)


@handles(DID_CLOSE, is_request=False)
def did_close(server: Server, params: Any) -> None:
    document = server.session.documents.pop(key_of(field(params, "textDocument.uri", str)), None)
    if document is not None:
        server.diagnostics.forget(document.key)
        server.diagnostics.closed.add(document.key)
        server.diagnostics.clear(document.uri)
