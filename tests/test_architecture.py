import ast
import subprocess
import sys

import pytest

from support import ROOT

LAYERS = ["syntax", "semantics", "checker", "ide", "files", "cli"]
OUTSIDE_WORLD = {
    "os",
    "sys.stdin",
    "sys.stdout",
    "sys.stderr",
    "time",
    "subprocess",
    "threading",
    "tempfile",
    "pathlib",
}
OWN_DATA_READERS = {"table_format.py", "catalogue.py"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    forbidden = {
        "lingua_ls",
        "pygls",
        "lsprotocol",
        *(f"lingua_core.{later}" for later in LAYERS[LAYERS.index(layer) + 1 :]),
    }
    paths = list((ROOT / "lingua_core" / layer).glob("*.py"))
    assert len(paths) > 2
    for path in paths:
        pure = layer not in ("files", "cli") and path.name not in OWN_DATA_READERS
        banned = tuple(f"{name}." for name in forbidden | (OUTSIDE_WORLD if pure else set()))
        assert [name for name in imports_of(path) if f"{name}.".startswith(banned)] == [], path


@pytest.mark.parametrize("module", ["lingua_core.cli.check", "lingua_ls.server"])
def test_the_slow_libraries_stay_off_the_way_to_the_first_diagnostics(module):
    script = f"import sys, {module}; print(*{{'lark', 'lsprotocol'}} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
