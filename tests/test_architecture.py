import ast
import subprocess
import sys
from pathlib import Path

from support import ROOT

CORE = ROOT / "lingua_core"
OUTSIDE_WORLD = "os sys.stdin sys.stdout sys.stderr time subprocess threading multiprocessing tempfile pathlib".split()
MAY_TOUCH_THE_WORLD = (
    "lingua_core.__main__.",
    "lingua_core.files.",
    "lingua_core.cli.",
    "lingua_core.workers.",
    "lingua_core.syntax.parsing.table_format.",
    "lingua_core.diagnostics.catalogue.",
)
SOURCES = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in sorted(CORE.rglob("*.py"))}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_keep_to_their_layers():
    linter = Path(sys.executable).with_name("lint-imports")
    done = subprocess.run([linter, "--no-cache"], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_rest_of_the_core_can_run_in_a_browser():
    banned = tuple(f"{name}." for name in OUTSIDE_WORLD)
    found = [
        f"{module} imports {name}"
        for module, path in SOURCES.items()
        if not f"{module}.".startswith(MAY_TOUCH_THE_WORLD)
        for name in imports_of(path)
        if f"{name}.".startswith(banned)
    ]
    assert found == []


def test_every_room_says_what_it_is_for():
    folders = {path.parent for path in SOURCES.values()}
    assert [each for each in folders if not ast.get_docstring(ast.parse((each / "__init__.py").read_text()))] == []


def test_the_command_loads_no_slow_library():
    slow = "{'lark', 'lsprotocol', 'pygls', 'z3'}"
    script = f"import sys, lingua_core.cli.main, lingua_core.cli.check; print(*{slow} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
