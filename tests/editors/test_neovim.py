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


def is_running(process):
    return subprocess.run(["ps", "-o", "stat=", "-p", process], capture_output=True, text=True).stdout.strip("Zs+ \n")


@pytest.mark.skipif(
    not NEOVIM and not os.environ.get("LINGUA_ALL_TESTS"), reason="needs the `dev` extra, which brings Neovim"
)
def test_a_session_in_the_real_neovim(tmp_path):
    runtime = ROOT / "neovim"
    done = subprocess.run(
        [
            NEOVIM,
            "--headless",
            "--clean",
            "-n",
            "--cmd",
            f"set rtp+={runtime}",
            "-c",
            f"luafile {runtime}/test/session.lua",
        ],
        cwd=tmp_path,
        env=os.environ | {"PATH": PATH, "HOME": str(tmp_path), "EXAMPLE": str(ROOT / "examples/payroll.lingua")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert done.returncode == 0, done.stderr
    (server,) = done.stdout.split()
    for _ in range(200):
        if not is_running(server):
            break
        time.sleep(0.1)
    assert not is_running(server)
