"""An open document, under whichever spelling of its URI the client uses."""

import asyncio
import time
from collections.abc import Callable, Coroutine, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from typing import Any, cast

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from lingua_core.files.texts import too_large
from lingua_core.ide import Analysis, LineIndex, Parse, Source
from lingua_core.limits import MAX_FILE_BYTES
from lingua_ls.positions import Positions
from lingua_ls.scheduling import Abandoned, Poll, Result, Scheduler, ThreadedWork
from lingua_ls.uris import key_of, path_of

# A document is large if work for a text that has already changed is worth dropping:
_LARGE = 60_000  # from so many characters on,
_SLOW = 0.5  # or from so many seconds of checking
_QUICK = 0.04  # seconds: a thread would add a third to a check like this
_REVISIONS = count()  # ours: a client's versions may repeat


class Unreadable(Exception):
    """A document that cannot be analysed. The message says why."""


class OpenDocument:
    """A text that the editor has open, its latest check, and the work that is under way for it."""

    def __init__(self, uri: str, version: int | None, text: str, encoding: str, scheduler: Scheduler) -> None:
        self.uri = uri
        self.key = key_of(uri)
        self.path = path_of(uri)
        self.version = version
        self.revision = next(_REVISIONS)
        self.in_step = True  # false once a change was lost: whatever we then said of the text could be false
        self._encoding = encoding
        self.scheduler = scheduler
        self._check: ThreadedWork[Analysis] | None = None
        self._analysis: Analysis | None = None
        self._seconds = _SLOW if len(text) > _LARGE else 0.0  # of processor time, for the last check
        self._remembered: dict[object, Any] = {}
        self.changed_at = 0.0
        self.visible: list[types.Range] | None = None  # if the client says
        self._background: dict[object, asyncio.Task[Any]] = {}
        self._readers: set[asyncio.Task[Any]] = set()
        self.reset(text)

    def reset(self, text: str) -> None:
        self._source = Source(text) if len(text) <= MAX_FILE_BYTES else None
        self.lines = self._source.document.lines if self._source else LineIndex(text)

    @property
    def is_large(self) -> bool:
        return self._seconds >= _SLOW or len(self.lines.text) > _LARGE

    @property
    def positions(self) -> Positions:
        return Positions(self.lines, self._encoding)

    def remember(self, key: object, make: Callable[[], Result]) -> Result:
        """What `make` gave for this text."""
        if key not in self._remembered:
            self._remembered[key] = make()
        return cast(Result, self._remembered[key])

    @contextmanager
    def until_changed(self) -> Iterator[None]:
        """If the document changes or closes while the body waits, the body ends in `ContentModified`."""
        task = asyncio.current_task()
        revision = self.revision
        assert task is not None
        self._readers.add(task)
        try:
            yield
        except asyncio.CancelledError:
            if self.revision == revision or task.uncancel():
                raise
            raise JsonRpcContentModified("the document has changed") from None
        finally:
            self._readers.discard(task)

    def work_on(self, key: object, work: Callable[[], Coroutine[Any, Any, Result]]) -> asyncio.Task[Result]:
        """Start work in the background, once for this text. An edit cancels it, and so does the client's leaving."""
        if key not in self._background:
            self._background[key] = self.scheduler.spawn(work(), dispensable=True)
        return self._background[key]

    def forget_work(self, key: object) -> None:
        """Lets `work_on` start this work again."""
        self._background.pop(key, None)

    def stop_background_work(self) -> None:
        while self._background:
            self._background.popitem()[1].cancel()

    def outdate(self) -> None:
        """End all work on this text. The check reads the tree, so it must be over before the tree changes."""
        self.revision = next(_REVISIONS)
        self.changed_at = time.monotonic()
        self._analysis = None
        self._remembered = {}
        self.stop_background_work()
        while self._readers:
            self._readers.pop().cancel()
        if self._check is not None:
            self._check.stop()
            self._check.future.exception()  # waits
            self._check = None

    def change(self, change: types.TextDocumentContentChangeEvent) -> None:
        self.outdate()
        old = self.lines.text
        text = change.text
        span = self.positions.span(change.range) if isinstance(change, types.TextDocumentContentChangePartial) else None
        start, end = span or (0, len(old))
        in_step = self.in_step or span is None
        self.in_step = False  # until the change has been made
        if self._source is None or len(old) - (end - start) + len(text) > MAX_FILE_BYTES:
            self.reset(old[:start] + text + old[end:])
        elif span is None:
            self._source.document.replace(text)
        else:
            self._source.document.edit(start, end, text)
        self.in_step = in_step

    def _readable(self) -> Source:
        if not self.in_step:
            raise Unreadable("a change to this file could not be read: close the file and open it again")
        if self._source is None:
            raise Unreadable(f"{too_large()}, so it is not checked")
        return self._source

    def parse(self) -> Parse:
        return self._readable().document.parse()

    async def analyse(self) -> Analysis:
        """Call it inside `until_changed`. A small document is checked before the next message is read."""
        if self._analysis is None and self.is_large:
            await self.scheduler.caught_up.wait()
        patience = _QUICK if self.is_large else _SLOW
        started = time.thread_time()

        def poll() -> None:
            if time.thread_time() - started > patience:
                raise Abandoned

        if self._analysis is None and self._check is None and self._seconds < patience:
            with suppress(Abandoned):
                self._analysis = self._checked(poll)
        if self._analysis is None:
            self.parse()  # here, so that a request that needs only the tree can have it during the check
            self._check = self._check or ThreadedWork(self._checked)
            self._analysis = await asyncio.wrap_future(self._check.future)
        return self._analysis

    def _checked(self, poll: Poll) -> Analysis:
        source = self._readable()
        started = time.thread_time()
        try:
            with self.scheduler.checking():
                analysis = source.analyse(poll)
        except BaseException:
            self._seconds = max(self._seconds, time.thread_time() - started)  # the whole check would take longer
            raise
        self._seconds = time.thread_time() - started
        return analysis
