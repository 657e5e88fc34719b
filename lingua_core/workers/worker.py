"""The inside of a worker process. It ends when its standard input closes, and so also when its parent dies."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import BinaryIO

from lingua_core.limits import allow_deep_recursion
from lingua_core.workers.memory import peak_bytes
from lingua_core.workers.protocol import GREETING, MAX_WORKER_MEGABYTES, OUT_OF_MEMORY, OUT_OF_TIME, Job, Reply

_STACK_BYTES = 200 << 20  # Z3 and our own walks of terms both recurse in C
_WATCHERS_STACK_BYTES = 1 << 20
_LOOK_SECONDS = 0.01
_STOPPING_BYTES = (MAX_WORKER_MEGABYTES - 70) * 1_000_000  # the rest is for what it takes between two looks
_LARGEST_HEAP_BYTES = (MAX_WORKER_MEGABYTES - 45) * 1_000_000  # the rest is for the code of Python and Z3
_RETIRING_BYTES = 220_000_000  # more than an ordinary proof takes
_SECONDS_WORTH_A_COLLECTION = 0.1


class _Worker:
    """Does the jobs in one thread, and watches their limits in another."""

    def __init__(self, replies: BinaryIO) -> None:
        self.jobs: SimpleQueue[Job] = SimpleQueue()
        self._replies = replies
        self._busy = threading.Event()
        self._deadline: float | None = None

    def work(self, preload: list[str]) -> None:
        try:
            for module in preload:
                with suppress(Exception):  # the job that needs it will say what is wrong
                    import_module(module)
            while True:
                self._do(self.jobs.get())
        finally:
            os._exit(1)

    def _do(self, job: Job) -> None:
        started = time.process_time()
        self._deadline = None if job.seconds is None else started + job.seconds
        self._busy.set()
        try:
            result = pickle.loads(job.call)()
            message = pickle.dumps(Reply("result", result, peak_bytes() > _RETIRING_BYTES))
        except MemoryError:
            os._exit(OUT_OF_MEMORY)
        except Exception as error:
            message = pickle.dumps(Reply("error", repr(error), retiring=True))
        self._busy.clear()
        self._deadline = None
        self.send(message)
        if time.process_time() - started > _SECONDS_WORTH_A_COLLECTION:
            gc.collect()

    def send(self, message: bytes) -> None:
        self._replies.write(message)
        self._replies.flush()

    def watch_limits(self) -> None:
        with suppress(MemoryError):
            while self._busy.wait() and peak_bytes() <= _STOPPING_BYTES:
                deadline = self._deadline
                if deadline is not None and time.process_time() > deadline:
                    os._exit(OUT_OF_TIME)
                time.sleep(_LOOK_SECONDS)
        os._exit(OUT_OF_MEMORY)


_this_worker: _Worker | None = None


def report_progress(value: object) -> None:
    """Tells the pool what the current job knows so far, in case it is lost. Outside a worker it does nothing."""
    if _this_worker is not None:
        _this_worker.send(pickle.dumps(Reply("progress", value)))


def serve(preload: str) -> None:
    """The main program of a worker. `preload` names the modules to import at once, with spaces between."""
    global _this_worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C ends
    requests, replies = _take_standard_streams()
    worker = _Worker(replies)
    _this_worker = worker
    worker.send(b"\n" + GREETING)
    allow_deep_recursion()
    gc.set_threshold(200_000)
    _cap_allocations()
    threading.stack_size(_WATCHERS_STACK_BYTES)
    threading.Thread(target=worker.watch_limits, daemon=True).start()
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=worker.work, args=(preload.split(),), daemon=True).start()
    try:
        while True:
            worker.jobs.put(pickle.load(requests))
    finally:
        os._exit(0)


def _cap_allocations() -> None:
    """The watcher cannot look during one long call into C, so where the system can refuse memory, it does."""
    if sys.platform == "linux":
        import resource

        cap = _LARGEST_HEAP_BYTES + _STACK_BYTES  # a thread's stack counts in full, used or not
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or soft > cap:
            resource.setrlimit(resource.RLIMIT_DATA, (cap, hard))


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keeps the pipes from the jobs, so that nothing that a library prints is taken for a reply.

    On Windows, loading a library also blocks while another thread reads the standard input.
    """
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nothing, stream)
    return requests, replies
