"""Prints the tables of docs/speed.md. `benchmarks/run` sets up what it needs."""

import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from statistics import median

from editor import EDITS, Editor, timed
from lingua_core.checker.analysis import analyse
from lingua_core.checker.report.reporting import diagnose
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from support.wire import span
from workload import SHAPES, long_body, workload

SERVER = ["lingua-ls", "--stdio"]
PEERS = {"lingua-ls": SERVER, "ty": ["ty", "server"], "pyright": ["pyright-langserver", "--stdio"]}


def table(heads, rows):
    def cell(value):
        return value if isinstance(value, str) else f"{value:,.1f}" if value < 30 else f"{value:,.0f}"

    print(
        *(f"| {' | '.join(map(cell, row))} |" for row in (heads, ["---"] * len(heads), *rows)), "", sep="\n", flush=True
    )


def session(command, lines):
    language, suffix = ("lingua", "lingua") if command is SERVER else ("python", "py")
    with Editor(command, workload(language, lines), suffix) as editor:
        keys = editor.keystrokes(2 if "pyright" in command[0] else 9)
        return [editor.start_up, *keys.values(), editor.request("hover"), editor.memory()]


def sessions(head, rows, runs):
    """The rows take turns, so that a slow minute of the machine hits them all."""
    results = [[session(*row) for row in rows.values()] for _ in range(runs)]
    medians = [[name, *map(median, zip(*own, strict=True))] for name, *own in zip(rows, *results, strict=True)]
    table([head, "start to diagnostics", *(f"key: {kind}" for kind in EDITS), "hover", "peak MB"], medians)


def peers():
    sessions(
        "10,000 lines", {name: (command, 10_000) for name, command in PEERS.items() if shutil.which(command[0])}, 5
    )


def scale():
    sessions("lines", {f"{lines:,}": (SERVER, lines) for lines in (10_000, 100_000)}, 3)


def typing(editor, text):
    """The slowest key, while a construct is typed at the top of the file."""

    def press(offset, key):
        editor.edit((1, offset), (1, offset), key)
        editor.await_errors()

    editor.edit((1, 0), (1, 0), "\n")
    slowest = max(timed(press, offset, key) for offset, key in enumerate(text))
    editor.edit((1, 0), (2, 0), "")
    return slowest


def burst(editor, at):
    for _ in range(200):
        editor.edit(at, at, "z")
    editor.await_errors(lambda lines: at[0] in lines)


def editing():
    rows = []
    with Editor(SERVER, workload("lingua", 10_000)) as editor:
        rows += [
            ["completion", editor.request("completion", 0)],
            ["signature help", editor.request("signatureHelp", 9)],
        ]

        def ask_for_decorations():
            params = {"textDocument": {"uri": editor.uri}, "range": span((0, 0), (10_000, 0))}
            for method in ("semanticTokens/full", "inlayHint"):
                editor.wire.send(
                    {"id": f"{method}{editor.version}", "method": f"textDocument/{method}", "params": params}
                )

        keys = [editor.keystroke(editor.place(n), "nowhere + ", ask_for_decorations) for n in range(9)]
        rows.append(["a key, with semantic tokens and inlay hints asked for first", median(keys)])
        rows.append(["slowest key of a new `proc` at the top", typing(editor, "  proc fresh (val n as number) n := 1")])
        rows.append(["slowest key of a new `if` at the top", typing(editor, "  if 1 < 2 then skip else skip")])
        rows.append(["200 changes in a burst, until diagnostics", timed(burst, editor, editor.place(0))])
    shared = (
        workload("lingua", 10_000)
        .replace(" as number", " as amount")
        .replace("\n", "\n  set amount as number tes;\n", 1)
    )
    with Editor(SERVER, shared) as editor:
        first, *later = [editor.keystroke((1, 16), "x") for _ in range(6)]
        rows.append(["the first key in a type that every declaration uses", first])
        rows.append(["a later key there", median(later)])
    for name in ("main program", "procedure"):
        with Editor(SERVER, long_body(5_000, name == "procedure")) as editor:
            rows.append([f"a key in one {name} of 5,000 instructions", max(editor.keystrokes(3).values())])
    table(["ms", ""], rows)
    with Editor(SERVER, workload("lingua", 10_000)) as editor:
        sizes = []
        for number in range(5_001):
            editor.keystroke(editor.place(number), [*EDITS.values()][number % 3].format(number))
            if number in (500, 2_500, 5_000):
                sizes.append(editor.memory("VmRSS"))
        table(["after edits", "1,000", "5,000", "10,000"], [["resident MB", *sizes]])


def commands():
    def cold(*command, runs=7):
        return median(
            timed(subprocess.run, command, cwd=folder, stdout=subprocess.DEVNULL, check=True) for _ in range(runs)
        )

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "many").mkdir()
        files = {"big.lingua": workload("lingua", 10_000), "big.py": workload("python", 10_000)}
        for name, text in (files | {f"many/{n}.lingua": workload("lingua", 50) for n in range(1_000)}).items():
            Path(folder, name).write_text(text)
        rows = [
            ["`lingua check`, 10,000 lines", cold("lingua", "check", "big.lingua")],
            ["`mypy`, the same in Python, no cache", cold("mypy", "--cache-dir", "/dev/null", "big.py")],
            ["`ty check`, the same", cold("ty", "check", "big.py")],
            ["`lingua check`, 50 lines", cold("lingua", "check", "many/0.lingua")],
            ["`python -c pass`", cold("python", "-c", "pass")],
            ["`lingua check`, 1,000 files of 50 lines", cold("lingua", "check", "many", runs=3)],
        ]
    table(["ms", ""], rows)


def running(items):
    root = parse(f"begin-program let i, x be number tel; {items} end-program").root
    return min(timed(Interpreter().run_file, root) for _ in range(3))


def arrays():
    rows = []
    for yoke in ("", "with all-array value > 0 ee"):
        fill = "let a be array-of number ee {} tel; a := array [1]; i := 1;"
        fill += " while i < {} do i := i + 1; a := add-to-arr a new i ee od"
        change = fill + "; while i > 0 do a := change-arr a at i by a.[i] + 1 ee; i := i - 1 od"
        for name, items in (("fill", fill), ("fill, then change each element", change)):
            rows.append(
                [
                    f"{name}, under `all-array`" if yoke else name,
                    *(running(items.format(yoke, n)) for n in (10_000, 100_000)),
                ]
            )
    table(["ms", "10,000 elements", "100,000 elements"], rows)


def cost(text):
    """The CPU time in ms of a whole check, trial run included (best of three), and the peak of its memory in MB."""
    times = []
    for _ in range(3):
        start = time.process_time()
        diagnose(analyse(text), Settings())
        times.append((time.process_time() - start) * 1000)
    tracemalloc.start()
    diagnose(analyse(text), Settings())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def growth():
    rows = []
    for name, (n, shape) in SHAPES.items():
        small, small_peak = cost(shape(n))
        large, large_peak = cost(shape(10 * n))
        rows.append([name, f"{n:,}", small, large, large / small, large_peak, large_peak / small_peak])
    table(["shape", "n", "ms at n", "ms at 10 n", "times", "MB at 10 n", "times"], rows)


if __name__ == "__main__":
    for chosen in (peers, scale, editing, commands, arrays, growth):
        if chosen.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            chosen()
