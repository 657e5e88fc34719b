import os
import subprocess
import sys
from pathlib import Path

from support import ROOT, program


def lint(folder, *names):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, ROOT / "examples" / "lint_over_lsp.py", *names]
    done = subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    return done.returncode, done.stdout.splitlines(), done.stderr.splitlines()


def test_no_files_is_no_success(tmp_path):
    assert lint(tmp_path) == (2, [], ["usage: lint_over_lsp.py FILE…"])


def test_what_cannot_be_read_is_named_and_the_rest_is_checked(tmp_path):
    (tmp_path / "wrong.lingua").write_text(program("x := 1"), encoding="utf-8-sig")
    (tmp_path / "binary.lingua").write_bytes(b"\xff\0")
    (tmp_path / "lingua.toml").write_text("stirct = true\n")
    status, errors, complaints = lint(tmp_path, "missing.lingua", "binary.lingua", "wrong.lingua")
    assert (status, [error.split()[0] for error in errors]) == (2, ["wrong.lingua:2:"])
    assert complaints == [
        "missing.lingua: No such file or directory",
        "binary.lingua: this is not UTF-8",
        f"{tmp_path / 'lingua.toml'}: `stirct` is no setting: did you mean `strict`?",
    ]
