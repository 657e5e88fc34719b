"""The server and its state. `features` adds the handlers, from which pygls derives the capabilities."""

import asyncio
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from lingua_core import __version__
from lingua_ls.client import Client
from lingua_ls.closed_files import ClosedFiles
from lingua_ls.configuration import Configuration
from lingua_ls.diagnostics import Diagnostics
from lingua_ls.documents import OpenDocument
from lingua_ls.proofs import Proofs
from lingua_ls.pygls_fixes import FixedServer, UnreadNotification
from lingua_ls.uris import key_of

Handler = TypeVar("Handler", bound=Callable[..., Any])


class LinguaServer(FixedServer):
    """The state that all handlers share."""

    def __init__(self) -> None:
        super().__init__("lingua-ls", __version__, experimental={"python": sys.executable})
        self.documents: dict[str, OpenDocument] = {}  # by `key_of`
        self.client = Client(self)
        self.configuration = Configuration(self.client)
        self.proofs = Proofs(self.scheduler, self._complain_of_the_prover, self._prove_again)
        self.diagnostics = Diagnostics(self.client, self.configuration, self.proofs, self.scheduler)
        self.closed_files = ClosedFiles(self.client, self.configuration, self.documents, self.scheduler)
        # Run, Derive and live values take turns, so that their memory does not add up. The trial run waits for none.
        self.one_run_at_a_time = asyncio.Lock()
        # Each URI whose problems were pulled, with the number of times that it was asked for by name.
        self.pulled: dict[str, tuple[str, int]] = {}

    def own_feature(self, method: str, params: type, *, answers: bool = True) -> Callable[[Handler], Handler]:
        """`feature`, for a method that is not in the protocol."""
        (self.protocol.own_requests if answers else self.protocol.own_notifications)[method] = params
        return self.feature(method)

    def document(self, uri: str) -> OpenDocument | None:
        return self.documents.get(key_of(uri))

    def open_document(self, uri: str) -> OpenDocument:
        if (document := self.document(uri)) is None:
            raise JsonRpcInvalidParams("the document is not open")
        return document

    def _complain_of_the_prover(self, cause: str) -> None:
        self.configuration.complain("Lingua", f"{cause}. It will be tried again.")

    def _prove_again(self) -> None:
        for document in self.documents.values():
            if self.configuration.of(document.path).prove:
                self.diagnostics.outdate(document)
        self.diagnostics.ask_to_pull()
        self.client.refresh("code_lens")

    def report_server_error(self, error: Exception, source: object) -> None:
        super().report_server_error(error, source)
        if isinstance(error, UnreadNotification) and error.method == types.TEXT_DOCUMENT_DID_CHANGE:
            match error.params:
                case {"textDocument": {"uri": str(uri)}} if document := self.document(uri):
                    document.outdate()
                    document.in_step = False
                    self.diagnostics.outdate(document)


server = LinguaServer()
