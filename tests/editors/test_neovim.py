import os
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT
from support.processes import eventually

PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(params=["0.11", "0.12"])
def neovim(request):
    program = ROOT / f".venv/neovim-{request.param}/bin/nvim"
    if not program.exists() and not os.environ.get("LINGUA_ALL_TESTS"):
        pytest.skip("needs Neovim, which scripts/neovims installs")
    return program


def is_running(process):
    return subprocess.run(["ps", "-o", "stat=", "-p", process], capture_output=True, text=True).stdout.strip("Zs+ \n")


def run_script(neovim, name, folder):
    runtime = ROOT / "neovim"
    done = subprocess.run(
        [neovim, "--headless", "--clean", "-n", "--cmd", f"set rtp+={runtime}", f"+luafile {runtime}/test/{name}.lua"],
        cwd=folder,
        env=os.environ | {"PATH": PATH, "HOME": str(folder), "ROOT": str(ROOT), "LUA_PATH": f"{runtime}/test/?.lua;;"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    assert "deprecated" not in done.stderr
    return done.stdout


def test_a_program_typed_key_by_key_comes_out_indented(neovim, tmp_path):
    run_script(neovim, "typing", tmp_path)


def test_lenses_show_proofs_and_start_the_debugger(neovim, tmp_path):
    pytest.importorskip("z3")
    run_script(neovim, "lenses", tmp_path)


def test_a_session_in_the_real_neovim(neovim, tmp_path):
    servers = run_script(neovim, "session", tmp_path).split()
    assert servers
    eventually(lambda: not any(is_running(server) for server in servers))


def test_derive_opens_beside_the_source(neovim, tmp_path):
    run_script(neovim, "deriving", tmp_path)
