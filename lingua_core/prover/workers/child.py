"""The worker's side. It reads jobs from its standard input, and ends when that closes: so also when its parent dies."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import time
from queue import SimpleQueue
from typing import BinaryIO

from lingua_core.limits import allow_deep_recursion
from lingua_core.prover.results import Proof
from lingua_core.prover.workers.pool import OUT_OF_TIME, Job

_STACK_BYTES = 200 << 20  # Z3 and our own walks of terms both recurse in C


class _Child:
    def __init__(self, answers: BinaryIO) -> None:
        self.jobs: SimpleQueue[Job] = SimpleQueue()
        self._answers = answers
        self._deadline = float("inf")
        self._last: Proof = Proof()

    def work(self) -> None:
        try:
            while True:
                self._do(self.jobs.get())
        finally:
            os._exit(1)

    def _do(self, job: Job) -> None:
        self._deadline, self._last = time.process_time() + job.seconds, Proof()
        try:
            from lingua_core.prover.proving import prove  # here, so that a broken Z3 gets an answer too

            proof = prove(job.excerpt, job.effort, explain=job.explain, progress=self._tell)
        except Exception as error:
            proof = self._last._replace(notes=(f"internal error: {error!r}",), interrupted=True)
        self._deadline = float("inf")
        self._tell(proof, done=True)
        gc.collect()

    def _tell(self, proof: Proof, done: bool = False) -> None:
        if done or proof != self._last:
            self._last = proof
            pickle.dump((proof, done), self._answers)
            self._answers.flush()

    def watch_the_clock(self) -> None:
        while time.process_time() < self._deadline:
            time.sleep(0.5)
        os._exit(OUT_OF_TIME)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C ends
    child = _Child(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # so that nothing that Z3 prints is taken for an answer
    allow_deep_recursion()
    gc.set_threshold(200_000)
    threading.Thread(target=child.watch_the_clock, daemon=True).start()
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=child.work, daemon=True).start()
    try:
        while True:
            child.jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
