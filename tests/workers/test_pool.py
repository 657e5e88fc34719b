"""The pool, with jobs from Python's own library."""

import os
import sys
import time
from functools import partial

import pytest

from lingua_core.workers import pool as pool_module
from lingua_core.workers.pool import Pool, wait_for
from lingua_core.workers.protocol import MAX_WORKER_MEGABYTES
from support.processes import eventually

SPIN = "while True: pass"
REPORT = "from lingua_core.workers.worker import report_progress; report_progress('halfway')\n"


def code(text):
    return partial(exec, text, {})


def as_it_is(loss):
    return loss


def outcome(pool, call, **options):
    return pool.submit(call, as_it_is, **options).result(120)


@pytest.fixture
def started(monkeypatch):
    processes = []
    launch = pool_module.launch

    def launch_and_note(preload):
        processes.append(launch(preload))
        return processes[-1]

    monkeypatch.setattr(pool_module, "launch", launch_and_note)
    return processes


@pytest.fixture
def pool(started):
    with Pool() as pool:
        yield pool
    assert all(process.poll() is not None for process in started)


def test_one_worker_does_many_jobs_and_what_they_print_is_no_reply(pool, started):
    pool.warm()
    assert outcome(pool, partial(print, "noise", flush=True)) is None
    assert [wait_for(pool.submit(partial(pow, 2, power), as_it_is)) for power in range(4)] == [1, 2, 4, 8]
    assert len(started) == 1


def test_cancelling_a_job_ends_its_process_and_costs_no_other(pool, started):
    slow = pool.submit(partial(time.sleep, 600), as_it_is)
    easy = pool.submit(partial(abs, -1), as_it_is)
    eventually(lambda: started)
    assert slow.cancel()
    assert easy.result(120) == 1
    assert started[0].poll() is not None


@pytest.mark.parametrize(
    ("text", "cause", "reason"),
    [
        ("import os; os._exit(9)", "crash", "its process ended abruptly, with status 9"),
        ("import os; os.kill(os.getpid(), 9)", "crash", "its process ended abruptly, by the signal SIGKILL"),
        ("1 / 0", "crash", "internal error: ZeroDivisionError('division by zero')"),
        ("raise MemoryError", "limit", "it reached the limit of 400 MB of memory"),
    ],
)
def test_a_lost_job_has_its_cause_and_its_progress_and_the_next_one_works(pool, text, cause, reason):
    assert outcome(pool, code(REPORT + text)) == (cause, reason, "halfway")
    assert outcome(pool, partial(abs, -1)) == 1


def test_a_runaway_is_stopped(pool):
    assert outcome(pool, code(SPIN), seconds=0.05).reason == "it ran out of time"


def test_a_job_that_hangs_is_stopped_by_the_clock(pool, monkeypatch):
    monkeypatch.setattr(pool_module, "_LEAST_CLOCK_SECONDS", 0.2)
    monkeypatch.setattr(pool_module, "_CLOCK_SECONDS_A_PROCESSOR_SECOND", 0)
    assert outcome(pool, partial(time.sleep, 600), seconds=100).reason == "it ran out of time"


def test_a_hungry_job_is_stopped_within_the_limit(pool):
    hungry = """if True:
        from lingua_core.workers.memory import peak_bytes
        from lingua_core.workers.worker import report_progress
        kept = []
        for _ in range(1000):
            kept.append([str(number) for number in range(20_000)])
            report_progress(peak_bytes())
    """
    loss = outcome(pool, code(hungry))
    assert "memory" in loss.reason
    assert 200_000_000 < loss.progress < MAX_WORKER_MEGABYTES * 1_000_000


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the limit is only watched")
def test_memory_past_the_limit_is_refused_even_in_one_piece(pool):
    attempt = "try: bytes(400_000_000)\nexcept MemoryError: pass\nelse: raise AssertionError"
    assert outcome(pool, code(attempt)) is None


def test_a_worker_that_has_grown_gives_its_memory_back(pool, started):
    assert outcome(pool, code("b'x' * 250_000_000")) is None
    assert started[0].poll() is not None


def test_an_idle_worker_ends_and_the_pool_goes_on(pool, started, monkeypatch):
    monkeypatch.setattr(pool_module, "IDLE_SECONDS", 0.05)
    first = outcome(pool, os.getpid)
    eventually(lambda: started[0].poll() is not None)
    assert outcome(pool, os.getpid) != first


def test_a_closed_pool_can_be_used_again(pool):
    first = outcome(pool, os.getpid)
    pool.close()
    assert outcome(pool, os.getpid) != first


def test_a_worker_that_cannot_start_says_why(pool, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONHASHSEED", "none")
    assert outcome(pool, os.getpid).cause == "start"
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    assert outcome(pool, os.getpid).reason == "its process could not be started: No such file or directory"
