"""The main loop: every request gets exactly one answer, whatever happens in its handler."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Generator
from typing import Any, BinaryIO, NamedTuple

from lingua_ls import errors, lifecycle  # noqa: F401 (`lifecycle` adds its handlers)
from lingua_ls.connection import Connection, Garbled, Message
from lingua_ls.diagnostics import Diagnostics
from lingua_ls.documents import Document, Unreadable, key_of
from lingua_ls.errors import ProtocolError
from lingua_ls.handlers import HANDLERS, Slow
from lingua_ls.pulls import PULL
from lingua_ls.scheduling import Inbox, Superseded, Sweeper
from lingua_ls.session import Session
from lingua_ls.sync import DID_CHANGE, DID_CLOSE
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
                elif entry.method == "exit":
                    self._finish(_LAST_SECONDS_AFTER_A_BARE_EXIT)
                    return 0 if self._shut_down else 1
                else:
                    self._receive(entry)
                self._sweeper.sweep(in_a_pause=False)
            elif inbox.ended:
                self._finish(_LAST_SECONDS)
                return 0
            # Work reads ahead, so a message may have joined the backlog meanwhile.
            elif (patience := self._work()) != 0 and not inbox.backlog and not inbox.ended:
                self._rest(patience)

    @property
    def is_out_of_time(self) -> bool:
        return self.deadline is not None and time.monotonic() > self.deadline

    def _rest(self, patience: float | None) -> None:
        self.inbox.cancelled.clear()
        if patience is None and self.connection.unstructure is None and self.session.documents:
            if not self.inbox.wait(_PAUSE / 20):
                self._load_features()
        elif patience is None and self._sweeper.is_due:
            self._sweeper.sweep(in_a_pause=not self.inbox.wait(_PAUSE))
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
        if message.id is None and message.method in (DID_CHANGE, DID_CLOSE):
            self._settle_tasks(message)
        result = self._attempt(message, lambda: self._call(message))
        if isinstance(result, Generator):
            task = _Task(
                message, result, self.session.document(message.uri or "") if message.method != "lingua/run" else None
            )
            self._tasks.append(task)
            if message.method == PULL:
                self._step(task)
        elif result is not _ANSWERED:
            self._answer(message, result)

    def _call(self, message: Message) -> Any:
        method, is_request = message.method, message.id is not None
        if method == "initialize" and self._initialized:
            raise ProtocolError(errors.INVALID_REQUEST, "the server is initialized already")
        if method != "initialize" and not self._initialized:
            raise ProtocolError(errors.NOT_INITIALIZED, "the first request must be `initialize`")
        if self._shut_down:
            raise ProtocolError(errors.INVALID_REQUEST, "the server is shut down")
        if method == "shutdown" and is_request:
            self._finish(_LAST_SECONDS)
            self._shut_down = True
            return None
        if method not in HANDLERS and not method.startswith("$/"):
            self._load_features()
        handler = HANDLERS.get(method)
        if handler is None or handler.is_request != is_request:
            raise ProtocolError(errors.METHOD_NOT_FOUND, f"there is no such request: {method:.80}")
        result = handler.function(self, message.params)
        self._initialized = True
        return result

    def _load_features(self) -> None:
        if self.connection.unstructure is None:
            while self.diagnostics.work():
                pass
            from lingua_ls.features import CONVERTER

            self.connection.unstructure = CONVERTER.unstructure

    def _attempt(self, message: Message, action: Callable[[], Any]) -> Any:
        """The action's result, or _ANSWERED if it failed and the client has been told."""
        try:
            if message.id in self.inbox.cancelled:
                self.inbox.cancelled.discard(message.id)
                raise ProtocolError(errors.CANCELLED, "the request was cancelled")
            return action()
        except ProtocolError as refusal:
            error = refusal
        except Superseded:
            error = ProtocolError(errors.CONTENT_MODIFIED, "the document has changed")
        except Unreadable:
            return None  # the document's one diagnostic says why
        except Exception as fault:
            logger.exception("%s failed", message.method)
            error = ProtocolError(errors.INTERNAL_ERROR, f"internal error in {message.method}: {fault!r:.200}")
        if message.id is not None:
            self.connection.refuse(message.id, error)
        elif error.code == errors.INVALID_PARAMS:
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
