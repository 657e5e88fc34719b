"""Prints the table of docs/debugging.md: `python benchmarks/debugging.py [STEPS]`. Times are CPU time."""

import gc
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from statistics import median

from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.session import Debugger, Pause
from lingua_core.syntax.document import parse
from lingua_dap.main import GC_THRESHOLDS

FILL = "xs := array [0]; while length(xs) < {size} do xs := add-to-arr xs new 0 ee od"
# Each runs for ever.
SHAPES = {
    "a loop": "let i be number tel; i := 0; while true do i := i + 1 od",
    "a loop in a function, inside an expression": """
        fun one () 1 endfun;
        fun spin () let i be number tel; i := 0; while true do i := i + 1 od return i as number end fun;
        let x be number tel; x := one() + spin()""",
    "recursion 40,000 deep, again and again": """
        fun down (n as number) let m, r be number tel; m := n - 1;
          if n = 0 then r := 0 else r := 1 + down(m) fi return r as number end fun;
        let n, x be number tel; n := 40000; while true do x := down(n) od""",
    "changing an array of 100,000": f"""
        let xs be array-of number ee tel; let i be number tel; {FILL.format(size=100_000)};
        i := 0; while true do xs.[1 + mod(i, 100000)] := i; i := i + 1 od""",
    "changing a matrix of 300 by 300": f"""
        let xs be array-of number ee tel; let m be array-of array-of number ee ee tel; let i be number tel;
        {FILL.format(size=300)}; m := array [xs]; while length(m) < 300 do m := add-to-arr m new xs ee od;
        i := 0; while true do m.[1 + mod(i, 300)].[1 + mod(div(i, 300), 300)] := i; i := i + 1 od""",
}


def measure(items, steps):
    def poll():
        nonlocal steps
        if debugger.timeline.reached > steps:
            steps *= 2
            raise Pause

    gc.set_threshold(*GC_THRESHOLDS)
    debugger = Debugger(Debuggee(parse(f"begin-program {items} end-program")), poll)
    seconds = timed(debugger.resume) / 1000
    backs = [timed(debugger.step_back) for _ in range(200)]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{seconds:.0f} | {megabytes:.0f} | {median(backs):.1f} | {max(backs):.0f}"


def timed(action):
    start = time.process_time()
    action()
    return 1000 * (time.process_time() - start)


if __name__ == "__main__":
    steps = int(sys.argv[1]) if sys.argv[1:] else 10_000_000
    print(f"| {steps:,} steps of | run, s | peak MB | step back, ms | slowest of 200, ms |\n|---|---|---|---|---|")
    for name, items in SHAPES.items():
        with ProcessPoolExecutor(1) as pool:  # a process for each, as the peak only rises
            print(f"| {name} | {pool.submit(measure, items, steps).result()} |", flush=True)
