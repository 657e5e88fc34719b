"""The parent's side of the workers: a queue of jobs, and a thread for each process."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import threading
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError, wait
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, Self, TypeVar

from lingua_core.workers.launching import launch
from lingua_core.workers.protocol import GREETING, MAX_WORKER_MEGABYTES, OUT_OF_MEMORY, OUT_OF_TIME, Job, Loss, Reply

Result = TypeVar("Result")

IDLE_SECONDS = 60.0  # after which a worker is ended, to give its memory back
_TICK_SECONDS = 0.1
_EXITING_SECONDS = 1
# A job that hangs takes no processor time, so it also gets at most this much time on the clock.
_CLOCK_SECONDS_A_PROCESSOR_SECOND = 15
_LEAST_CLOCK_SECONDS = 60


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def wait_for(future: Future[Result], on_tick: Callable[[], None] | None = None) -> Result:
    """The future's result. It waits in ticks, since Windows lets no Ctrl-C into one long wait."""
    while not future.done():
        if not wait([future], _TICK_SECONDS).done and on_tick is not None:
            on_tick()
    return future.result()


class _Task(NamedTuple):
    """A job, and where its result goes."""

    job: Job
    future: Future[Any]
    if_lost: Callable[[Loss], Any]


class Pool:
    """Up to `size` worker processes, started as jobs need them. Each first imports the modules of `preload`."""

    def __init__(self, size: int = 1, preload: tuple[str, ...] = ()) -> None:
        self._size = size
        self._preload = preload
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()  # None tells one thread to end
        self._threads: list[threading.Thread] = []
        self._unfinished: set[Future[Any]] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(
        self, call: Callable[[], Result], if_lost: Callable[[Loss], Result], seconds: float | None = None
    ) -> Future[Result]:
        """Makes the call in a worker, within `seconds` of processor time. The call must pickle, as a `partial` does.

        The future never raises: where the call gives no result, `if_lost` does. Cancelling the future works at any
        time, and kills the process that is working on it.
        """
        job = Job(pickle.dumps(call), seconds)
        future: Future[Result] = Future()
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        self._tasks.put(_Task(job, future, if_lost))
        if len(self._threads) < min(self._size, len(self._unfinished)):
            self._add_thread(_Process(self._preload))
        return future

    def warm(self) -> None:
        """Starts the first worker now, so that it gets ready while the caller prepares the jobs."""
        if not self._threads:
            process = _Process(self._preload)
            with suppress(OSError):  # the first job will say so
                process.start()
            self._add_thread(process)

    def close(self) -> None:
        """Cancels what is unfinished, and ends every worker."""
        for future in self._unfinished.copy():
            future.cancel()
        threads = self._threads
        self._threads = []
        for _ in threads:
            self._tasks.put(None)
        for thread in threads:
            thread.join()

    def _add_thread(self, process: _Process) -> None:
        thread = threading.Thread(target=self._feed, args=(process,), name="worker", daemon=True)
        thread.start()
        self._threads.append(thread)

    def _feed(self, process: _Process) -> None:
        try:
            while (task := self._next_task(process)) is not None:
                if task.future.cancelled():
                    continue
                outcome = process.run(task)
                result = task.if_lost(outcome) if isinstance(outcome, Loss) else outcome.value
                try:
                    task.future.set_result(result)
                except InvalidStateError:  # it was cancelled meanwhile, so its process is being killed
                    process.stop()
        finally:
            process.stop()

    def _next_task(self, process: _Process) -> _Task | None:
        try:
            return self._tasks.get(timeout=IDLE_SECONDS)
        except Empty:
            process.stop()
            return self._tasks.get()


class _Process:
    """One worker process, which is started anew whenever it is needed and gone."""

    def __init__(self, preload: tuple[str, ...]) -> None:
        self._preload = preload
        self._popen: subprocess.Popen[bytes] | None = None
        self._has_greeted = False

    def start(self) -> subprocess.Popen[bytes]:
        if self._popen is not None and self._popen.poll() is not None:
            self.stop()
        if self._popen is None:
            self._popen = launch(self._preload)
            self._has_greeted = False
        return self._popen

    def run(self, task: _Task) -> Reply | Loss:
        try:
            popen = self.start()
        except OSError as error:
            return Loss("start", f"its process could not be started: {error.strerror or error}")

        def kill_if_cancelled(future: Future[Any]) -> None:
            if future.cancelled():
                popen.kill()

        task.future.add_done_callback(kill_if_cancelled)
        timer = _kill_later(popen, task.job.seconds)
        progress = None
        try:
            self._send(popen, task.job)
            while (reply := self._receive(popen)).kind == "progress":
                progress = reply.value
        except Exception:  # the pipe was closed, or a message was cut short, which can raise anything
            is_late = timer is not None and timer.finished.is_set()
            return self._loss(popen, is_late)._replace(progress=progress)
        finally:
            if timer is not None:
                timer.cancel()
        if reply.retiring:
            self.stop()
        if reply.kind == "error":
            return Loss("crash", f"internal error: {reply.value}", progress)
        return reply

    def _send(self, popen: subprocess.Popen[bytes], job: Job) -> None:
        assert popen.stdin is not None and popen.stdout is not None
        if not self._has_greeted:
            self._has_greeted = any(line == GREETING for line in popen.stdout)
        pickle.dump(job, popen.stdin)
        popen.stdin.flush()

    def _receive(self, popen: subprocess.Popen[bytes]) -> Reply:
        assert popen.stdout is not None
        reply: Reply = pickle.load(popen.stdout)
        return reply

    def _loss(self, popen: subprocess.Popen[bytes], is_late: bool) -> Loss:
        with suppress(subprocess.TimeoutExpired):
            popen.wait(_EXITING_SECONDS)  # so that the status is its own, and not that of being killed
        errors = self.stop().decode(errors="replace").strip()
        if is_late or popen.returncode == OUT_OF_TIME:
            return Loss("limit", "it ran out of time")
        if popen.returncode == OUT_OF_MEMORY:
            return Loss("limit", f"it reached the limit of {MAX_WORKER_MEGABYTES} MB of memory")
        if errors and not self._has_greeted:
            return Loss("start", f"its process could not be started: {errors.splitlines()[-1]}")
        return Loss("crash", f"its process ended abruptly, {_how_it_ended(popen.returncode)}")

    def stop(self) -> bytes:
        """Kills the process, and gives what it wrote to the standard error as it started."""
        popen = self._popen
        self._popen = None
        if popen is None:
            return b""
        popen.kill()
        errors = b""
        with suppress(OSError, ValueError):
            _, errors = popen.communicate()
        popen.wait()
        return errors


def _kill_later(popen: subprocess.Popen[bytes], processor_seconds: float | None) -> threading.Timer | None:
    if processor_seconds is None:
        return None
    seconds = max(_LEAST_CLOCK_SECONDS, _CLOCK_SECONDS_A_PROCESSOR_SECOND * processor_seconds)

    def kill() -> None:
        timer.finished.set()  # before the kill, whose effect another thread is waiting for
        popen.kill()

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), kill)
    timer.daemon = True
    timer.start()
    return timer


def _how_it_ended(status: int) -> str:
    if status >= 0:
        return f"with status {status}"
    try:
        return f"by the signal {signal.Signals(-status).name}"
    except ValueError:
        return f"by the signal {-status}"
