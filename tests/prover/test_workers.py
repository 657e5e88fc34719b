import os
import subprocess
import sys
import time

import pytest

from lingua_core.prover.workers import Pool, pool, prove_text
from lingua_core.syntax.document import parse
from prover.cases import excerpt_of, proof_of
from support import ROOT, program

EASY = excerpt_of(program("fun f (x as number with value > 0) 1 / x endfun"), "f")
# At a great effort its one run goes on for minutes.
SLOW = excerpt_of(program("let x be number tel; x := 0; while x >= 0 do x := x + 1 od"), None)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def started(monkeypatch):
    processes, start = [], pool._start
    monkeypatch.setattr(pool, "_start", lambda: processes.append(start()) or processes[-1])
    return processes


@pytest.fixture
def workers(started):
    yield (workers := Pool())
    workers.close()
    assert all(process.poll() is not None for process in started)


def test_a_cancelled_proof_ends_its_process_and_costs_no_other(workers, started):
    slow, easy = workers.submit(SLOW, effort=1000), workers.submit(EASY)
    wait_for(lambda: started)
    assert slow.cancel()
    assert easy.result(60).verdict == "proved"
    assert started[0].poll() is not None


def test_a_crash_costs_one_unknown(workers, started):
    slow, easy = workers.submit(SLOW, effort=1000), workers.submit(EASY)
    wait_for(lambda: started)
    started[0].kill()
    assert slow.result(60)[:3] == ("unknown",) * 3
    assert slow.result().interrupted and "abruptly" in slow.result().notes[0]
    assert easy.result(60).verdict == "proved"


def test_a_runaway_is_stopped_by_the_clock(workers, monkeypatch):
    monkeypatch.setattr(pool, "PROCESSOR_SECONDS", 0.0005)
    assert workers.submit(SLOW, effort=1000).result(60).notes == ("the solver ran out of time",)


def test_a_worker_that_cannot_start_is_an_unknown(workers, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    assert "could not be started" in workers.submit(EASY).result(60).notes[0]


@pytest.mark.skipif(os.name != "posix", reason="it hands a pipe down to the worker")
def test_a_worker_ends_with_its_killed_parent():
    script = """if True:
        import subprocess, sys, threading
        from prover.test_workers import EASY, SLOW, Pool
        popen = subprocess.Popen
        subprocess.Popen = lambda *given, **options: popen(*given, **options | {"stderr": sys.stdout})
        workers = Pool()
        workers.submit(EASY).result()
        workers.submit(SLOW, effort=1000)
        print("working", flush=True)
        threading.Event().wait()
    """
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT / "tests", stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() == b"working\n"
        parent.kill()
        parent.communicate(timeout=60)  # the worker holds this pipe for as long as it lives


def test_the_answer_depends_neither_on_the_process_nor_on_what_it_did_before(workers, monkeypatch):
    text = (ROOT / "examples" / "binary-search.lingua").read_text(encoding="utf-8")
    monkeypatch.setenv("PYTHONHASHSEED", "4711")
    jobs = [workers.submit(each) for each in (excerpt_of(text, "place-of"), EASY, excerpt_of(text, "place-of"))]
    assert jobs[0].result(60) == jobs[2].result(60) == proof_of(text, "place-of")


def test_the_warnings_of_a_text():
    text = program(
        "fun f (x as number) 1 / x endfun; fun g (x as number) g(x) endfun; fun h (x as number) x + 1 endfun"
    )
    assert [each.message.split(":")[0] for each in prove_text(parse(text))] == [
        "`f(0)` ends in `division-by-zero`",
        "`g(0)` never ends",
    ]
