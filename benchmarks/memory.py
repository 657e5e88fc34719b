"""Prints the table of docs/limits.md, on Linux: `PYTHONPATH=tests python benchmarks/memory.py`.

Each program's loop forgets its increment. A figure is the peak resident memory of one process, in MB.
"""

import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from support.commands import LINGUA
from support.wire import PULLING, URI, Wire, span

KEYS = 30
# The declarations and first values, and the body of the loop.
SHAPES = {
    "a list of ever longer words": (
        "let w be word tel; let ws be list-of word ee tel; w := '#'; ws := list [w]",
        "w := w glue '##'; ws := push w on ws ee",
    ),
    "an array of words of 500,000 emoji": (
        "let w be word tel; let ws be array-of word ee tel; w := '🙂';"
        " while length(w) < 500000 do w := w glue w od; ws := array [w]",
        "ws := add-to-arr ws new w glue '!' ee",
    ),
    "a list of records": (
        "let rs be list-of record-of p as number, q as list-of number ee ee ee tel;"
        " rs := list [record p <= 0, q <= list [0] ee]",
        "rs := push record p <= length(rs), q <= list [length(rs)] ee on rs ee",
    ),
    "each version of a growing array": (
        "let xs be array-of number ee tel; let log be list-of array-of number ee ee tel;"
        " xs := array [0]; log := list [xs]",
        "xs := add-to-arr xs new [length(xs), 1, 2, 3] ee; log := push xs on log ee",
    ),
}


def text_of(start, body):
    return f"begin-program\nlet i be number tel; {start};\ni := 1;\nwhile i < 5 do {body} od\nend-program\n"


def peak_of(pid):
    """0 if the process has ended."""
    with suppress(OSError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                return int(line.split()[1]) * 1024 / 1e6
    return 0


def children_of(pid):
    with suppress(OSError):
        return [
            int(word) for tasks in Path(f"/proc/{pid}/task").glob("*/children") for word in tasks.read_text().split()
        ]
    return []


def command_peak(command, path):
    """The largest among the command and its workers."""
    peak = 0
    with subprocess.Popen([*LINGUA, command, path], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, *map(peak_of, [process.pid, *children_of(process.pid)]))
            time.sleep(0.005)
    return peak


def server_peaks(text):
    """After typing with live values, and after Run as well."""
    with Wire() as wire:
        wire.start(PULLING, initializationOptions={"inlayHints": {"values": True}})
        wire.open(text)
        for key in range(KEYS):
            wire.change(key + 2, {"text": text.replace("i < 5", f"i < {key + 6}")})
            wire.pulled()
            assert wire.about("inlayHint", range=span((0, 0), (9, 0)))
        typing = peak_of(wire.process.pid)
        assert wire.ask("lingua/run", {"textDocument": {"uri": URI}})["result"]["error"] == "limit-exceeded"
        return typing, peak_of(wire.process.pid)


if __name__ == "__main__":
    print(f"| peak MB | `check` | `prove`'s worker | the server, after {KEYS} keys | and after Run |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hungry.lingua")
        for name, shape in SHAPES.items():
            path.write_text(text_of(*shape), encoding="utf-8")
            peaks = [command_peak("check", path), command_peak("prove", path), *server_peaks(text_of(*shape))]
            print(f"| {name} | {' | '.join(f'{peak:.0f}' for peak in peaks)} |", flush=True)
