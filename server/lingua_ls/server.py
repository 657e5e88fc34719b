"""The main loop: every request gets exactly one answer, whatever happens in its handler."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Generator
from typing import Any, BinaryIO, NamedTuple

from lsprotocol import types
from pygls import exceptions

import lingua_ls.features  # noqa: F401 (it fills HANDLERS)
from lingua_ls.connection import Connection, Garbled, Message
from lingua_ls.diagnostics import Diagnostics
from lingua_ls.documents import Document, Unreadable, key_of
from lingua_ls.handlers import HANDLERS, OpenFile, Slow
from lingua_ls.scheduling import Inbox, Superseded, Sweeper
from lingua_ls.session import Session
from lingua_ls.workspace import Workspace

logger = logging.getLogger(__name__)

_PAUSE = 1.0  # seconds without a message
# At the end, how long runs with more than the default budget may go on.
_LAST_SECONDS, _LAST_SECONDS_AFTER_A_BARE_EXIT = 3.0, 0.2


class _Task(NamedTuple):
    message: Message
    steps: Slow[Any]
    document: Document | None  # the task is void once this changes


class Server:
    def __init__(self, source: BinaryIO, output: BinaryIO) -> None:
        self.inbox = Inbox(source)
        self.connection = Connection(output)
        self.session = Session(self.connection, self.inbox)
        self.diagnostics = Diagnostics(self.session)
        self.workspace = Workspace(self.session)
        self.deadline: float | None = None  # set when the conversation is over
        self._initialized = self._shut_down = False
        self._tasks: list[_Task] = []
        self._sweeper = Sweeper()

    def serve(self) -> int:
        """Returns the exit status."""
        inbox = self.inbox
        while True:
            inbox.collect()
            if inbox.backlog:
                entry = inbox.take()
                if isinstance(entry, Garbled):
                    self.connection.refuse(entry.id, entry.error)
                elif entry.method == types.EXIT:
                    self._finish(_LAST_SECONDS_AFTER_A_BARE_EXIT)
                    return 0 if self._shut_down else 1
                else:
                    self._receive(entry)
                self._sweeper.sweep(in_a_pause=False)
            elif inbox.ended:
                self._finish(_LAST_SECONDS)
                return 0
            elif (patience := self._work()) != 0:
                self._rest(patience)

    @property
    def is_out_of_time(self) -> bool:
        return self.deadline is not None and time.monotonic() > self.deadline

    def _rest(self, patience: float | None) -> None:
        self.inbox.cancelled.clear()
        if patience is None and self._sweeper.is_due:
            started = time.monotonic()
            self.inbox.wait(_PAUSE)
            self._sweeper.sweep(in_a_pause=time.monotonic() - started >= _PAUSE)
        else:
            self.inbox.wait(patience)

    def _work(self) -> float | None:
        """Do one piece of work. Returns for how many seconds nothing more is to do; None for "until a message"."""
        try:
            if self.diagnostics.work():
                return 0
        except Exception:
            logger.exception("publishing diagnostics failed")
            return 0
        waits = [self._step(task) for task in list(self._tasks)]
        return min(waits, default=None)

    def _finish(self, seconds: float) -> None:
        """Answer what is under way, and publish the final diagnostics."""
        self.inbox.closing = True
        self.deadline = self.deadline or time.monotonic() + seconds
        while (patience := self._work()) is not None or self.diagnostics.running_trials():
            for verdict in self.diagnostics.running_trials():
                if self.is_out_of_time and not verdict.is_bounded:
                    logger.warning("a trial run was cut short, because the client is leaving")
                    verdict.cancel()
            if patience != 0:
                self.inbox.wait(0.05)

    def _receive(self, message: Message) -> None:
        if not message.method:
            self._attempt(message._replace(id=None), lambda: self.connection.take_answer(message))
            return
        if message.id is None and message.method in (types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE):
            self._settle_tasks(message)
        result = self._attempt(message, lambda: self._call(message))
        if isinstance(result, Generator):
            about = HANDLERS[message.method].about_a_document or message.method == types.TEXT_DOCUMENT_DIAGNOSTIC
            task = _Task(message, result, self.session.document(message.uri or "") if about else None)
            self._tasks.append(task)
            if message.method == types.TEXT_DOCUMENT_DIAGNOSTIC:
                self._step(task)
        elif result is not _ANSWERED:
            self._answer(message, result)

    def _call(self, message: Message) -> Any:
        method, is_request = message.method, message.id is not None
        if method == types.INITIALIZE and self._initialized:
            raise exceptions.JsonRpcInvalidRequest("the server is initialized already")
        if method != types.INITIALIZE and not self._initialized:
            raise exceptions.JsonRpcServerNotInitialized("the first request must be `initialize`")
        if self._shut_down:
            raise exceptions.JsonRpcInvalidRequest("the server is shut down")
        if method == types.SHUTDOWN and is_request:
            self._finish(_LAST_SECONDS)
            self._shut_down = True
            return None
        handler = HANDLERS.get(method)
        is_notification = method in types.METHOD_TO_TYPES and types.METHOD_TO_TYPES[method][1] is None
        if handler is None or is_request == is_notification:
            raise exceptions.JsonRpcMethodNotFound.of(method)
        params = message.params if handler.params is None else self.connection.typed(message.params, handler.params)
        if not handler.about_a_document:
            result = handler.function(self, params)
            self._initialized = True
            return result
        uri = params.item.uri if hasattr(params, "item") else params.text_document.uri
        document = self.session.document(uri)
        return document and handler.function(OpenFile(self, document, uri), params)

    def _attempt(self, message: Message, action: Callable[[], Any]) -> Any:
        """The action's result, or _ANSWERED if it failed and the client has been told."""
        try:
            if message.id in self.inbox.cancelled:
                self.inbox.cancelled.discard(message.id)
                raise exceptions.JsonRpcRequestCancelled("the request was cancelled")
            return action()
        except exceptions.JsonRpcException as refusal:
            error = refusal
        except Superseded:
            error = exceptions.JsonRpcContentModified("the document has changed")
        except Unreadable:
            return None  # the document's one diagnostic says why
        except Exception as fault:
            logger.exception("%s failed", message.method)
            error = exceptions.JsonRpcInternalError(f"internal error in {message.method}: {fault!r:.200}")
        if message.id is not None:
            self.connection.refuse(message.id, error)
        elif isinstance(error, exceptions.JsonRpcInvalidParams):
            logger.warning("%s was ignored: %s", message.method, error.message)
        return _ANSWERED

    def _answer(self, message: Message, result: Any) -> None:
        if message.id is not None:
            self.inbox.cancelled.discard(message.id)
            self._attempt(message, lambda: self.connection.answer(message.id, result))

    def _step(self, task: _Task, *, void: bool = False) -> float:
        """Run one piece of a slow handler. Returns for how long it has nothing to do."""
        patience: list[float] = []

        def advance() -> Any:
            try:
                patience.append((task.steps.throw(Superseded()) if void else next(task.steps)) or 0)
            except StopIteration as stop:
                return stop.value

        result = self._attempt(task.message, advance)
        if patience:
            return patience[0]
        task.steps.close()
        self._tasks.remove(task)
        if result is not _ANSWERED:
            self._answer(task.message, result)
        return 0

    def _settle_tasks(self, change: Message) -> None:
        """Before a text changes, answer what was asked about it; or drop that, if the text is large."""
        for task in list(self._tasks):
            if task.document is not None and task.document.key == key_of(change.uri or ""):
                while task in self._tasks and not task.document.is_large and self._step(task) == 0:
                    pass
                if task in self._tasks:
                    self._step(task, void=True)


_ANSWERED = object()
