"""The garbage collector's schedule. Python's own would pause for ten keystrokes' time in the middle of one."""

import asyncio
import gc
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_OBJECTS = 200_000
_FEW_OBJECTS = 10_000
_PAUSE = 1.0  # seconds without a message
_SECONDS_BETWEEN_SWEEPS = 60
_TOLERATED_BLOCKS = 500_000  # about 40 MB
_TOLERATED_RUN_SECONDS = 0.02  # in which a run can fill about 20 MB
_RUNS_TO_A_COLLECTION = 20  # the ratio of their times, so that collecting stays cheap in a large file


class Collector:
    """Collects garbage between messages, and as little as will do.

    What a large check leaves is frozen, so that a collection need not look at it. A *sweep* looks at everything; it
    comes in a pause, or when there is too much garbage to wait.
    """

    def __init__(self) -> None:
        self._checks: list[None] = []  # a count that threads can share
        self._timer: asyncio.TimerHandle | None = None
        self._swept_at = time.monotonic()
        self._live_blocks = sys.getallocatedblocks()
        self._is_sweep_due = False
        self._has_frozen = False
        self._run_seconds = 0.0  # since the last full collection
        self._tolerated_run_seconds = _TOLERATED_RUN_SECONDS

    @property
    def is_checking(self) -> bool:
        return bool(self._checks)

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Nothing is collected during a check."""
        self._checks.append(None)
        before = gc.get_count()[0]
        try:
            yield
        finally:
            self._checks.pop()
            if gc.get_count()[0] - before > _MANY_OBJECTS // 2:
                gc.freeze()  # nearly all of them are alive, so they can wait for the next sweep
                self._has_frozen = True

    @contextmanager
    def running(self) -> Iterator[None]:
        """A run may leave few objects but huge ones, so its garbage is judged by the time that it took."""
        started = time.thread_time()
        try:
            yield
        finally:
            self._run_seconds += time.thread_time() - started
        # A run that came to its end is collected now, so that the next key does not have to wait for that.
        if self._run_seconds > self._tolerated_run_seconds and not self._checks:
            self._collect_after_runs()

    def during_long_work(self) -> None:
        if gc.get_count()[0] > _MANY_OBJECTS and not self._checks:
            gc.collect(0)

    def between_messages(self) -> None:
        if not self._checks:
            self._collect()
        if self._timer is not None:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE, self._in_a_pause)

    def sweep_in_the_next_pause(self) -> None:
        self._is_sweep_due = True

    def _collect(self) -> None:
        if self._run_seconds > self._tolerated_run_seconds:
            self._collect_after_runs()
        elif gc.get_count()[0] > _FEW_OBJECTS or self._has_frozen:
            gc.collect(0)
        else:
            return
        self._has_frozen = False
        if sys.getallocatedblocks() > self._live_blocks + max(_TOLERATED_BLOCKS, self._live_blocks // 2):
            self._sweep()

    def _collect_after_runs(self) -> None:
        started = time.thread_time()
        gc.collect()
        seconds = time.thread_time() - started
        self._run_seconds = 0.0
        self._tolerated_run_seconds = max(_TOLERATED_RUN_SECONDS, _RUNS_TO_A_COLLECTION * seconds)

    def _in_a_pause(self) -> None:
        if self._checks:
            return
        is_old = gc.get_count()[1] > 0 and time.monotonic() - self._swept_at > _SECONDS_BETWEEN_SWEEPS
        if is_old or self._is_sweep_due:
            self._sweep()
        else:
            self._collect()

    def _sweep(self) -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()
        self._swept_at = time.monotonic()
        self._live_blocks = sys.getallocatedblocks()
        self._is_sweep_due = False
