"""The commands that use workers: how they end, and what they load."""

import os
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from lingua_core.cli.checking import MANY_FILES
from lingua_core.prover import Options, prove
from lingua_core.prover.workers import PROVER_MODULES, ProverPool
from lingua_core.workers.pool import cores
from prover.cases import excerpt_of
from support import ROOT, program
from support.commands import LINGUA, lingua
from support.processes import children_of, eventually, is_running, needs_proc

EASY = program("fun f (x as number with value > 0) 1 / x endfun")
# With these settings, its one run goes on for minutes.
SLOW = program("let x be number tel; x := 0; while x >= 0 do x := x + 1 od")
SLOW_SETTINGS = {
    "prove": "prove-effort = 1000",
    "check": "prove = true\nprove-effort = 1000\ntrial-steps = 0",
    "check of many": "trial-steps = 1_000_000_000",
}


def fill(folder, text, count=1):
    for number in range(count):
        (folder / f"{number}.lingua").write_text(text)


def start_slow(folder, name):
    if name == "check of many" and cores() < 2:
        pytest.skip("with one core it starts no worker")
    fill(folder, SLOW, MANY_FILES if name == "check of many" else 1)
    (folder / "lingua.toml").write_text(SLOW_SETTINGS[name])
    return subprocess.Popen(
        [*LINGUA, name.split()[0]],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background jobs ignore it
    )


def busy_workers(command):
    """Those that have spent a second of processor time, and so have a job."""

    def ticks(pid):
        return int(Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()[11])

    return eventually(lambda: [pid for pid in children_of(command.pid) if ticks(pid) > os.sysconf("SC_CLK_TCK")])


@needs_proc
@pytest.mark.parametrize(
    ("name", "ending"),
    [("prove", "SIGINT"), ("prove", "SIGKILL"), ("check", "SIGTERM"), ("check of many", "SIGINT")],
)
def test_however_a_command_is_ended_it_leaves_no_worker(tmp_path, name, ending):
    with start_slow(tmp_path, name) as command:
        workers = busy_workers(command)
        command.send_signal(signal.Signals[ending])
        _, errors = command.communicate(timeout=30)
    assert errors == ("lingua: interrupted\n" if ending == "SIGINT" else "")
    eventually(lambda: not any(map(is_running, workers)))


@needs_proc
@pytest.mark.parametrize("name", ["prove", "check"])
def test_a_worker_that_dies_is_status_2_with_the_cause(tmp_path, name):
    with start_slow(tmp_path, name) as command:
        os.kill(busy_workers(command)[0], signal.SIGKILL)
        _, errors = command.communicate(timeout=120)
    assert command.returncode == 2
    assert "ended abruptly, by the signal SIGKILL" in errors


@pytest.mark.parametrize("name", ["prove", "check"])
def test_a_prover_that_cannot_load_is_status_2_with_the_cause(tmp_path, name):
    fill(tmp_path, EASY)
    (tmp_path / "lingua.toml").write_text("prove = true")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "z3.py").write_text("raise OSError('libz3 is for another processor')")
    done = lingua(name, cwd=tmp_path, env={"PYTHONPATH": str(tmp_path / "broken")})
    assert done.returncode == 2
    assert "libz3 is for another processor" in done.err


@pytest.mark.parametrize("name", ["prove", "check"])
def test_nothing_is_loaded_from_the_users_folder(tmp_path, name):
    fill(tmp_path, EASY, MANY_FILES if name == "check" else 1)
    mark = tmp_path / "loaded"
    for module in ("json", "pickle", "queue", "z3", "threading"):
        (tmp_path / f"{module}.py").write_text(f"open({str(mark)!r}, 'w')")
    (tmp_path / ".git").mkdir()
    (tmp_path / "bin").mkdir()
    for git in (tmp_path / "git", tmp_path / "bin" / "git"):
        git.write_text(f"#!/bin/sh\n: > '{mark}'")
        git.chmod(0o755)
    path = os.pathsep.join([".", "", "bin", str(tmp_path / "bin"), os.environ["PATH"]])
    assert lingua(name, cwd=tmp_path, env={"PATH": path}).returncode == 0
    assert not mark.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="it borrows one of Linux's libraries")
def test_a_library_in_the_users_folder_is_not_taken_for_z3(tmp_path):
    fill(tmp_path, EASY)
    genuine = next((Path(find_spec("z3").origin).parent / "lib").glob("libz3.so.*"))
    for name in (genuine.name, "libz3.so"):
        (tmp_path / name).symlink_to(find_spec("_ctypes").origin)  # it loads, and has none of Z3's functions
    assert "1 proved" in lingua("prove", cwd=tmp_path).out


@pytest.mark.parametrize(("flags", "isolated"), [([], "0"), (["-I"], "1")])
def test_a_worker_keeps_its_parents_isolation(flags, isolated):
    script = """if True:
        from functools import partial
        from lingua_core.workers.pool import Pool
        with Pool() as pool:
            print(pool.submit(partial(eval, "__import__('sys').flags.isolated"), str).result())
    """
    assert subprocess.check_output([sys.executable, *flags, "-c", script], text=True).strip() == isolated


def test_the_modules_that_a_prover_preloads_exist():
    assert all(map(find_spec, PROVER_MODULES))


def test_a_proof_depends_neither_on_the_process_nor_on_what_it_did_before(monkeypatch):
    search = excerpt_of((ROOT / "examples" / "binary-search.lingua").read_text(encoding="utf-8"), "place-of")
    monkeypatch.setenv("PYTHONHASHSEED", "4711")
    with ProverPool() as pool:
        futures = [pool.prove(excerpt, Options()) for excerpt in (search, excerpt_of(EASY, "f"), search)]
        assert futures[0].result(300) == futures[2].result(300) == prove(search)


def test_a_proof_that_reaches_a_limit_is_unknown_and_no_breakdown(monkeypatch):
    monkeypatch.setattr("lingua_core.prover.workers.PROCESSOR_SECONDS", 0.0005)
    with ProverPool() as pool:
        proof = pool.prove(excerpt_of(SLOW, None), Options(effort=1000)).result(300)
    assert (proof.answer, proof.interrupted, proof.breakdown) == ("unknown", True, "")
    assert proof.notes == ("the prover stopped: it ran out of time",)
