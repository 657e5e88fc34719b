"""The order of work: messages first, then diagnostics, then slow answers piece by piece, then threads."""

from __future__ import annotations

import gc
import time
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import BinaryIO, Generic, TypeVar

from lingua_core.semantics.errors import Stopped
from lingua_ls.connection import Garbled, Message, read_messages
from lingua_ls.documents import key_of

Result = TypeVar("Result")
_NEW_OBJECTS_BEFORE_COLLECTING = 200_000


class Superseded(Exception):
    """The text that this work was for has changed."""


class Inbox:
    """Messages as they arrive, read ahead so that stale and cancelled work can be seen as such."""

    def __init__(self, stream: BinaryIO) -> None:
        self.backlog: deque[Message | Garbled] = deque()
        self.cancelled: set[object] = set()
        self.ended = False
        self.closing = False  # the end of the conversation is in sight
        self.idle = Event()  # threads work only while this is set
        self._queue: SimpleQueue[Message | Garbled | str] = SimpleQueue()
        self._changes: Counter[str] = Counter()
        Thread(target=self._read, args=(stream,), daemon=True).start()

    def _read(self, stream: BinaryIO) -> None:
        try:
            for message in read_messages(stream):
                self.idle.clear()
                self._queue.put(message)
        finally:
            self._queue.put("end")

    def wake(self) -> None:
        self._queue.put("wake")

    def wait(self, timeout: float | None) -> bool:
        """Whether something happened in time."""
        self.idle.set()
        try:
            self._file(self._queue.get(timeout=timeout))
        except Empty:
            return False
        finally:
            self.idle.clear()
        return True

    def collect(self) -> None:
        while not self._queue.empty():
            self._file(self._queue.get())

    def _file(self, entry: Message | Garbled | str) -> None:
        if isinstance(entry, str):
            self.ended |= entry == "end"
            self.closing |= self.ended
        elif isinstance(entry, Message) and entry.method == "$/cancelRequest" and entry.id is None:
            if isinstance(entry.params, dict) and isinstance(entry.params.get("id"), int | str):
                self.cancelled.add(entry.params["id"])
        else:
            self.backlog.append(entry)
            self._count(entry, 1)
            self.closing |= isinstance(entry, Message) and entry.method in ("shutdown", "exit")

    def take(self) -> Message | Garbled:
        self._count(self.backlog[0], -1)
        return self.backlog.popleft()

    def _count(self, entry: Message | Garbled, step: int) -> None:
        if isinstance(entry, Message) and entry.method == "textDocument/didChange" and entry.uri:
            self._changes[key_of(entry.uri)] += step

    def holds_change_of(self, key: str) -> bool:
        self.collect()
        return self._changes[key] > 0


class Job(Generic[Result]):
    """Work in a thread of its own. It gets a `poll`, which pauses it while the server is busy."""

    def __init__(self, inbox: Inbox, work: Callable[[Callable[[], None]], Result]) -> None:
        self._inbox = inbox
        self._cancelled = False
        self._future: Future[Result] = Future()
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Callable[[], None]], Result]) -> None:
        try:
            self._poll()
            self._future.set_result(work(self._poll))
        except Exception as error:
            self._future.set_exception(error)
        self._inbox.wake()

    def _poll(self) -> None:
        if not self._inbox.idle.is_set():
            self._inbox.idle.wait()
        _collect_the_young()
        if self._cancelled:
            raise Stopped("the run was cancelled")

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def done(self) -> bool:
        return self._future.done()

    def result(self) -> Result:
        return self._future.result()


class Sweeper:
    """Collects garbage cycles in pauses. A collection in the middle of a keystroke would take ten keystrokes' time."""

    def __init__(self) -> None:
        self._last_full = time.monotonic()

    @property
    def is_due(self) -> bool:
        return gc.get_count()[0] > _NEW_OBJECTS_BEFORE_COLLECTING // 10

    def sweep(self, *, in_a_pause: bool) -> None:
        if in_a_pause and time.monotonic() - self._last_full > 60:
            self._last_full = time.monotonic()
            gc.unfreeze()
            gc.collect()
        else:
            _collect_the_young(0 if in_a_pause else _NEW_OBJECTS_BEFORE_COLLECTING)


def spare_new_objects() -> None:
    """After a long analysis nearly all that is new is alive, so it can wait for the next full collection."""
    if gc.get_count()[0] > _NEW_OBJECTS_BEFORE_COLLECTING:
        gc.freeze()


def _collect_the_young(threshold: int = _NEW_OBJECTS_BEFORE_COLLECTING) -> None:
    if gc.get_count()[0] > threshold:
        gc.collect(0)
