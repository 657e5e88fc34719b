import ast
from graphlib import TopologicalSorter

from support import ROOT

SERVER = ROOT / "server"
TREES = {
    ".".join(path.relative_to(SERVER).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_bytes())
    for path in (SERVER / "lingua_ls").rglob("*.py")
}


def imports_of(module):
    """Those inside functions, and those for type checking alone, count too."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in TREES else node.module for name in names)


def test_there_is_no_import_circle():
    order = list(TopologicalSorter({module: {*imports_of(module)} for module in TREES}).static_order())
    rooms = [f"lingua_ls.{name}" for name in ("pygls_fixes", "server", "features.pulls")]
    assert sorted(rooms, key=order.index) == rooms


def test_the_language_is_reached_through_the_faces_alone():
    faces = {"lingua_core", "lingua_core.ide", "lingua_core.prover", "lingua_core.prover.workers"}
    shared = tuple(f"lingua_core.{name}" for name in ("diagnostics", "files", "limits", "settings", "workers"))
    imported = {name for module in TREES for name in imports_of(module) if name.startswith("lingua_core")}
    assert {name for name in imported if not name.startswith(shared)} == faces
