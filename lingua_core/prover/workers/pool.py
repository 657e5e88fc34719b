"""The parent's side: a thread for each worker process, and a queue of jobs."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from importlib import invalidate_caches
from importlib.util import find_spec
from queue import SimpleQueue
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.prover.findings import can_fail
from lingua_core.prover.results import Proof
from lingua_core.prover.subjects import Excerpt, subjects_of
from lingua_core.syntax.document import Parse

# Backstops, for an effort of 1. Steps run out long before, unless Z3 is somewhere where it does not count them.
PROCESSOR_SECONDS = 40
WAITING_SECONDS = 600
OUT_OF_TIME = 75  # the exit status of a worker that stopped itself
_START = "import sys; sys.path[:] = sys.argv[1:]; from lingua_core.prover.workers.child import serve; serve()"
_GET_Z3 = 'proving needs the Z3 solver: install it with `{} -m pip install "z3-solver>=5.5,<6"`'


class Job(NamedTuple):
    excerpt: Excerpt
    effort: int
    explain: bool
    seconds: float


def missing_z3() -> str | None:
    """None if Z3 is there; else how to get it."""
    if find_spec("z3") is None:
        invalidate_caches()  # it may have been installed since
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return None if find_spec("z3") is not None else _GET_Z3.format(python)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Its futures never raise. Cancelling one works at any time, and kills the process that is working on it."""

    def __init__(self, size: int = 1) -> None:
        self._size = size
        self._queue: SimpleQueue[tuple[Job, Future[Proof]] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._unfinished: set[Future[Proof]] = set()

    def submit(self, excerpt: Excerpt, effort: int = 1, explain: bool = True) -> Future[Proof]:
        future: Future[Proof] = Future()
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        self._queue.put((Job(excerpt, effort, explain, PROCESSOR_SECONDS * effort), future))
        if len(self._threads) < min(self._size, len(self._unfinished)):
            self._threads.append(threading.Thread(target=self._work, name="prover", daemon=True))
            self._threads[-1].start()
        return future

    def close(self) -> None:
        for future in self._unfinished.copy():
            future.cancel()
        threads, self._threads = self._threads, []
        for _ in threads:
            self._queue.put(None)
        for thread in threads:
            thread.join()

    def _work(self) -> None:
        worker = _Worker()
        try:
            while (entry := self._queue.get()) is not None:
                job, future = entry
                if not future.cancelled():
                    try:
                        future.set_result(worker.prove(job, future))
                    except InvalidStateError:  # it was cancelled meanwhile, so its process is being killed
                        worker.stop()
        finally:
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def prove(self, job: Job, future: Future[Proof]) -> Proof:
        if self._process is not None and self._process.poll() is not None:
            self.stop()
        try:
            process = self._process = self._process or _start()
        except OSError as error:
            return _interrupted(Proof(), f"its process could not be started: {error.strerror or error}")
        assert process.stdin is not None and process.stdout is not None
        future.add_done_callback(lambda _: process.kill() if future.cancelled() else None)
        timer = threading.Timer(min(WAITING_SECONDS * job.effort, threading.TIMEOUT_MAX), process.kill)
        timer.daemon = True
        timer.start()
        proof, done = Proof(), False
        try:
            pickle.dump(job, process.stdin)
            process.stdin.flush()
            while not done:
                proof, done = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            late = self.stop() == OUT_OF_TIME or timer.finished.is_set()
            return _interrupted(proof, "the solver ran out of time" if late else "the solver's process ended abruptly")
        finally:
            timer.cancel()
        return proof

    def stop(self) -> int | None:
        """Gives the exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        process.kill()
        with suppress(OSError):
            process.communicate()
        return process.wait()


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _interrupted(proof: Proof, reason: str) -> Proof:
    unknown = "unknown" in (proof.verdict, proof.ends)
    return proof._replace(notes=(reason,) if unknown else proof.notes, interrupted=True)


def prove_text(parsed: Parse, effort: int = 1) -> list[Diagnostic]:
    """The `can-fail` warnings of a text. It waits for them."""
    excerpts, pool = [subject.excerpt() for subject in subjects_of(parsed)], Pool(cores())
    try:
        futures = [pool.submit(excerpt, effort, explain=False) for excerpt in excerpts]
        return [
            each
            for excerpt, future in zip(excerpts, futures, strict=True)
            for each in can_fail(excerpt, future.result())
        ]
    finally:
        pool.close()
