"""The order of work: messages first, then checks; long answers, runs and scans give way to both."""

import asyncio
import logging
import math
import time
from collections.abc import AsyncIterator, Callable, Coroutine, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from threading import Thread
from typing import Any, Generic, TypeVar

from pygls.exceptions import JsonRpcException, JsonRpcRequestCancelled

from lingua_ls.garbage import Collector

logger = logging.getLogger(__name__)

Result = TypeVar("Result")
Poll = Callable[[], None]

_TURN = 0.001  # seconds for which a long answer runs before it gives way
_PRECEDENCE = 0.004  # seconds for which a message or a check keeps other work back


class Abandoned(BaseException):
    """The end of work that is no longer wanted. No `except Exception` stops it, so half a result is never used."""


class ThreadedWork(Generic[Result]):
    """Work in a thread of its own, which ends at its next poll once it is stopped."""

    def __init__(self, work: Callable[[Poll], Result], on_poll: Poll = lambda: None) -> None:
        self.future: Future[Result] = Future()
        self.future.set_running_or_notify_cancel()
        self._on_poll = on_poll
        self._stopped = False
        Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Poll], Result]) -> None:
        try:
            self._poll()
            self.future.set_result(work(self._poll))
        except Abandoned:
            self.future.set_exception(JsonRpcRequestCancelled("the client is leaving"))
        except Exception as error:
            self.future.set_exception(error)

    def _poll(self) -> None:
        self._on_poll()
        if self._stopped:
            raise Abandoned

    def stop(self) -> None:
        self._stopped = True


class Scheduler:
    """The server's tasks and threads, and which of them may run now."""

    def __init__(self) -> None:
        self.caught_up = asyncio.Event()  # no message is waiting
        self.closing = False  # the end of the conversation is in sight
        self._deadline = math.inf
        self._busy_until = 0.0
        self.collector = Collector()
        self._tasks: dict[asyncio.Task[Any], bool] = {}  # whether each is dispensable
        self.main: asyncio.Task[Any] | None = None  # the task that reads the messages

    def hold_others_back(self) -> None:
        self._busy_until = time.monotonic() + _PRECEDENCE

    @property
    def _is_busy(self) -> bool:
        return self.collector.is_checking or time.monotonic() < self._busy_until

    def spawn(self, work: Coroutine[Any, Any, Result], *, dispensable: bool = False) -> asyncio.Task[Result]:
        task = asyncio.create_task(work)
        self._tasks[task] = dispensable
        task.add_done_callback(self._on_done)
        return task

    def _on_done(self, task: asyncio.Task[Any]) -> None:
        del self._tasks[task]
        if not task.cancelled() and task.exception() and not isinstance(task.exception(), JsonRpcException):
            logger.error("work in the background failed", exc_info=task.exception())

    @contextmanager
    def checking(self) -> Iterator[None]:
        try:
            with self.collector.checking():
                yield
        finally:
            self.hold_others_back()

    async def in_thread(self, work: Callable[[Poll], Result], *, bounded: bool = True) -> Result:
        """Cancelling this stops the work. Work that is not `bounded` is given up soon after the client has left."""

        def on_poll() -> None:
            if not bounded and time.monotonic() > self._deadline:
                logger.warning("a run or a proof was cut short, because the client is leaving")
                raise Abandoned
            if self._is_busy:
                time.sleep(_PRECEDENCE)
            self.collector.during_long_work()

        def watched(poll: Poll) -> Result:
            with self.collector.running():
                return work(poll)

        job = ThreadedWork(watched, on_poll)
        try:
            return await asyncio.wrap_future(job.future)
        finally:
            job.stop()

    async def give_way(self) -> None:
        await asyncio.sleep(_PRECEDENCE if self._is_busy else 0)

    async def paced(self, items: Iterable[Result], *, at_once: bool = False) -> AsyncIterator[Result]:
        """The items, a millisecond's worth at a time."""
        started = time.monotonic()
        for item in items:
            yield item
            if not at_once and time.monotonic() - started > _TURN:
                await self.give_way()
                started = time.monotonic()

    async def wind_up(self, seconds: float) -> None:
        """Wait for all that is under way. Only work that is bounded gets more than `seconds`."""
        self.closing = True
        self._deadline = min(self._deadline, time.monotonic() + seconds)
        while pending := asyncio.all_tasks() - {self.main, asyncio.current_task()}:
            for task in filter(self._tasks.get, pending):
                task.cancel()
            await asyncio.wait(pending, timeout=0.05)

    def rest(self) -> None:
        """Notes that every message has been read."""
        self.caught_up.set()
        self.collector.between_messages()
