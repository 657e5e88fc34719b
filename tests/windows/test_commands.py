"""The commands on Windows. `.ci/windows` runs this folder under Wine."""

import json
import locale
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from support import program
from support.commands import LINGUA, checked, lingua

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows")

NAME = "zażółć.lingua"
WRONG = program("let żółw be number tel; żółw := 'Ω'")


def write(path, text):
    path.write_text(text, encoding="utf-8")  # with CRLF


def test_the_locale_is_not_utf_8():
    assert locale.getpreferredencoding().lower() != "utf-8"


def test_pipes_get_utf_8(tmp_path):
    write(tmp_path / NAME, WRONG)
    assert lingua("check", "--format", "github", cwd=tmp_path).out.startswith(f"::error file={NAME},")
    assert "`żółw` holds a number" in lingua("run", NAME, cwd=tmp_path).err
    assert lingua("run", "-", stdin=program("let y be number tel; skip")).out == "y = Ω\r\n"
    assert lingua("eval", "'ż' glue 'Ω'").out.startswith("'żΩ'")


def test_a_failing_call_can_be_pasted(tmp_path):
    write(tmp_path / NAME, program("fun część (w as word) if w = 'żółć' then 1 / 0 else 1 fi endfun"))
    done = lingua("prove", cwd=tmp_path)
    (arguments,) = re.findall(r"to see it: lingua (.*)\r", done.out)
    pasted = subprocess.run(
        f"{subprocess.list2cmdline(LINGUA)} {arguments}", shell=True, cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, pasted.returncode) == (1, 1)
    assert b"division-by-zero" in pasted.stderr


def test_a_gradebook_is_utf_8_with_one_line_end_a_row(tmp_path):
    write(tmp_path / "exercise.txt", program("fun część (n as integer) n + n endfun"))
    write(tmp_path / NAME, program("fun część (n as integer) 2 * n endfun"))
    done = lingua("prove", "--against", "exercise.txt", "--format", "csv", "*.lingua", cwd=tmp_path)
    _, row, after = done.out.split("\r\n")
    assert row.startswith(f"{NAME},część,proved,proved,") and "\r" not in row and not after


def test_wildcards(tmp_path):
    (tmp_path / "week [1]").mkdir()
    for name in (NAME, "B.LINGUA", "week [1]/c.lingua"):
        write(tmp_path / name, WRONG)
    assert [entry["path"] for entry in checked("*.lingua", cwd=tmp_path)] == ["B.LINGUA", NAME]
    assert [entry["path"] for entry in checked(r"week [1]\?.lingua", cwd=tmp_path)] == ["week [1]/c.lingua"]
    assert lingua("run", "za*", cwd=tmp_path).returncode == 1
    done = lingua("check", "x*.lingua", cwd=tmp_path)
    assert (done.returncode, done.err) == (2, "lingua: no file matches x*.lingua\r\n")


def test_many_files_are_checked_in_workers(tmp_path):
    for number in range(30):
        write(tmp_path / f"{number}-{NAME}", WRONG)
    assert len(checked(cwd=tmp_path)) == 30


def test_format_and_fix_keep_crlf(tmp_path):
    write(tmp_path / NAME, program("fun f (n as number) n endfun;\nlet ż be number tel;\nż:=f(1)"))
    assert lingua("check", "--fix", cwd=tmp_path).returncode == 0
    assert lingua("format", cwd=tmp_path).returncode == 0
    data = (tmp_path / NAME).read_bytes()
    assert "  ż := f(".encode() in data and data.count(b"\n") == data.count(b"\r\n")
    assert [path.name for path in tmp_path.iterdir()] == [NAME]


def test_nothing_is_loaded_from_the_users_folder(tmp_path):
    write(tmp_path / NAME, program("fun f (x as number with value > 0) 1 / x endfun"))
    (tmp_path / "json.py").write_text("raise SystemExit(9)")
    (tmp_path / "libz3.dll").write_bytes(Path(find_spec("unicodedata").origin).read_bytes())  # it has none of Z3
    (entry,) = json.loads(lingua("prove", "--format", "json", cwd=tmp_path).out)
    assert entry["verdict"] == "proved"


def test_a_console_is_switched_to_ansi(tmp_path):
    script = """if True:
        import sys
        from lingua_core.cli.console import _console_mode
        from lingua_core.cli.terminal import Palette
        with open("CONOUT$", "w") as console:
            before = _console_mode(console)
            painted = Palette(console)("bold", "x")
            print(before & 4, _console_mode(console) & 4, repr(painted))
        with open("NUL", "w") as nothing:
            print(Palette(nothing)("bold", "x"))
    """
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert done.stdout.split() == ["0", "4", r"'\x1b[1mx\x1b[0m'", "x"], done.stderr


def test_a_junction_is_not_followed(tmp_path):
    import _winapi

    # Wine cannot make a junction, but it shows a link of Linux as one.
    folder = Path(os.environ.get("FOLDER_WITH_A_LOOP", tmp_path))
    if folder == tmp_path:
        _winapi.CreateJunction(str(folder), str(folder / "loop"))
    write(folder / NAME, WRONG)
    assert (folder / "loop" / NAME).exists()
    assert len(checked(cwd=folder)) == 1
