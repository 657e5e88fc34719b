import ast
import subprocess
import sys

import pytest

from support import ROOT

CORE = ROOT / "lingua_core"
# Each package's parts, in the order in which they may import each other. Unlisted modules may import anything.
ORDERS = {
    "": "diagnostics limits workers settings syntax semantics checker prover debugger ide files cli",
    "syntax": "tree parsing recovery document prospects printing",
    "checker": "ranges symbols notes rules units programs analysis report",
}
OUTSIDE_WORLD = "os sys.stdin sys.stdout sys.stderr time subprocess threading multiprocessing tempfile pathlib".split()
MAY_TOUCH_THE_WORLD = (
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


def forbidden_to(module):
    yield from ("lingua_ls", "lingua_dap", "pygls", "lsprotocol")
    if not module.startswith("lingua_core.prover."):
        yield "z3"
    if not f"{module}.".startswith(MAY_TOUCH_THE_WORLD):
        yield from OUTSIDE_WORLD
    for package, order in ORDERS.items():
        parts = [".".join(filter(None, ("lingua_core", package, part))) for part in order.split()]
        for place, part in enumerate(parts):
            if f"{module}.".startswith(f"{part}."):
                yield from parts[place + 1 :]


@pytest.mark.parametrize("module", SOURCES)
def test_imports_run_one_way(module):
    banned = tuple(f"{name}." for name in forbidden_to(module))
    assert [name for name in imports_of(SOURCES[module]) if f"{name}.".startswith(banned)] == []


@pytest.mark.parametrize("package", ORDERS)
def test_every_room_has_a_place_in_the_order(package):
    rooms = {path.parent.name for path in (CORE / package).glob("*/*.py")}
    assert rooms and rooms <= set(ORDERS[package].split())


def test_every_room_says_what_it_is_for():
    folders = {path.parent for path in SOURCES.values()}
    assert [each for each in folders if not ast.get_docstring(ast.parse((each / "__init__.py").read_text()))] == []


def test_the_command_loads_no_slow_library():
    slow = "{'lark', 'lsprotocol', 'pygls', 'z3'}"
    script = f"import sys, lingua_core.cli.main, lingua_core.cli.check; print(*{slow} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
