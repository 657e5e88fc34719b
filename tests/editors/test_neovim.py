import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import ROOT

PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
NEOVIM = shutil.which("nvim", path=str(Path(sys.executable).parent))

pytestmark = pytest.mark.skipif(
    not NEOVIM and not os.environ.get("LINGUA_ALL_TESTS"), reason="needs the `dev` extra, which brings Neovim"
)


def is_running(process):
    return subprocess.run(["ps", "-o", "stat=", "-p", process], capture_output=True, text=True).stdout.strip("Zs+ \n")


def run_script(name, folder):
    runtime = ROOT / "neovim"
    done = subprocess.run(
        [NEOVIM, "--headless", "--clean", "-n", "--cmd", f"set rtp+={runtime}", f"+luafile {runtime}/test/{name}.lua"],
        cwd=folder,
        env=os.environ | {"PATH": PATH, "HOME": str(folder), "ROOT": str(ROOT), "LUA_PATH": f"{runtime}/test/?.lua;;"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_program_typed_key_by_key_comes_out_indented(tmp_path):
    run_script("typing", tmp_path)


def test_lenses_show_proofs_and_start_the_debugger(tmp_path):
    pytest.importorskip("z3")
    run_script("lenses", tmp_path)


def test_a_session_in_the_real_neovim(tmp_path):
    (server,) = run_script("session", tmp_path).split()
    for _ in range(200):
        if not is_running(server):
            break
        time.sleep(0.1)
    assert not is_running(server)
