"""Prints the figures for marking and for the workers: `python benchmarks/marking.py`, with `lingua` on the PATH.

Memory is the peak resident size of the largest process, which is a worker. Only Linux is supported.
"""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

EXAMPLE = Path(__file__).parents[1] / "examples" / "teaching"
SUBMISSIONS = [path.read_text(encoding="utf-8") for path in sorted((EXAMPLE / "submissions").glob("*.lingua"))]
TRIVIAL = "begin-program fun inverse (x as number with value > 0) 1 / x endfun end-program"
HUNGRY = """begin-program
  fun distance (a, b as integer)
    let w be word tel;
    let kept be list-of word ee tel;
    w := 'ab';
    while length(w) < 200000 do w := w glue w od;
    kept := list [w];
    while true do kept := push w glue 'x' on kept ee od
  return 0 as integer end fun
end-program"""
HUGE = "begin-program fun distance (a, b as integer) " + "a+" * 3_900_000 + "b endfun end-program"


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


def cost_of(texts: list[str], *flags: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        for number, text in enumerate(texts):
            Path(folder, f"{number}.lingua").write_text(text, encoding="utf-8")
        started = time.perf_counter()
        process = subprocess.Popen(["lingua", "prove", *flags], cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    assert os.waitstatus_to_exitcode(status) in (0, 1)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def show(name: str, cost: Cost) -> None:
    print(f"| {name} | {cost.seconds:.2f} s | {cost.processor_seconds:.2f} s | {cost.megabytes:.0f} MB |", flush=True)


def main() -> None:
    against = ("--against", str(EXAMPLE / "exercise.lingua"))
    print("| Work | Time | Processor time | Largest process |\n|---|---|---|---|")
    show("one trivial proof, median of 11", statistics.median_low([cost_of([TRIVIAL]) for _ in range(11)]))
    for count in (25, 50, 200):
        texts = [SUBMISSIONS[number % len(SUBMISSIONS)] for number in range(count)]
        show(f"{count} submissions, two tasks", cost_of(texts, *against))
    show("a submission that fills its memory", cost_of([HUNGRY], *against))
    show("a submission of 7.8 MB", cost_of([HUGE], *against))


if __name__ == "__main__":
    main()
