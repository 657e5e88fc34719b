"""Prints the interpreter's table of docs/speed.md: `python benchmarks/interpreter.py`.

Each algorithm is run by Lingua and by CPython, in turns, each time in a new process. A time is the least CPU time of
five, without the start and the parsing.
"""

import gc
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from statistics import geometric_mean
from typing import NamedTuple

from lingua_core.semantics.composites import show
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.syntax.document import parse

ROUNDS = 5


class Algorithm(NamedTuple):
    """In both languages. Lingua's leaves `answer`, and Python's `main` returns it."""

    lingua: str
    python: str


ALGORITHMS = {
    "a sieve to 200,000": Algorithm(
        """
        let struck be array-of boolean ee tel;
        let n, multiple, answer be integer tel;
        struck := array [true];
        n := 1;
        while n < 200000 do struck := add-to-arr struck new false ee; n := n + 1 od;
        answer := 0;
        n := 2;
        while n <= 200000 do
          if struck.[n] then skip else
            answer := answer + 1;
            multiple := n * n;
            while multiple <= 200000 do struck.[multiple] := true; multiple := multiple + n od
          fi;
          n := n + 1
        od""",
        """
def main():
    struck = [True, True]
    n = 1
    while n < 200000:
        struck.append(False)
        n = n + 1
    answer = 0
    n = 2
    while n <= 200000:
        if not struck[n]:
            answer = answer + 1
            multiple = n * n
            while multiple <= 200000:
                struck[multiple] = True
                multiple = multiple + n
        n = n + 1
    return answer""",
    ),
    "insertion sort of 1,400": Algorithm(
        """
        let keys be array-of integer ee tel;
        let done, hole, key, answer be integer tel;
        keys := array [0];
        while length(keys) < 1400 do keys := add-to-arr keys new mod(length(keys) * 4591, 1201) ee od;
        done := 1;
        while done < 1400 do
          done := done + 1;
          key := keys.[done];
          hole := done;
          while hole > 1 and keys.[hole - 1] > key do keys.[hole] := keys.[hole - 1]; hole := hole - 1 od;
          keys.[hole] := key
        od;
        answer := keys.[1000]""",
        """
def main():
    keys = [None, 0]
    while len(keys) <= 1400:
        keys.append((len(keys) - 1) * 4591 % 1201)
    done = 1
    while done < 1400:
        done = done + 1
        key = keys[done]
        hole = done
        while hole > 1 and keys[hole - 1] > key:
            keys[hole] = keys[hole - 1]
            hole = hole - 1
        keys[hole] = key
    return keys[1000]""",
    ),
    "390,000 recursive calls": Algorithm(
        """
        fun ways (stairs as integer)
          let one, two be integer tel;
          one := stairs - 1;
          two := stairs - 2
        return if stairs < 2 then 1 else ways(one) + ways(two) fi as integer end fun;
        let answer be integer tel;
        answer := 26;
        answer := ways(answer)""",
        """
def ways(stairs):
    one = stairs - 1
    two = stairs - 2
    return 1 if stairs < 2 else ways(one) + ways(two)
def main():
    return ways(26)""",
    ),
    "a record with a yoke, under `ref`": Algorithm(
        """
        set shelf as record-type visits as integer, load as number with value >= 0 ee tes;
        proc stock (val weight as number ref s as shelf)
          s.(load) := s.(load) + weight;
          s.(visits) := s.(visits) + 1
        end proc;
        let s be shelf tel;
        let answer be number tel;
        s := record visits <= 0, load <= 0 ee;
        answer := 2;
        while s.(visits) < 200000 do call stock (val answer ref s) od;
        answer := s.(load)""",
        """
def stock(weight, s):
    s = {**s, "load": s["load"] + weight}
    assert s["load"] >= 0
    return {**s, "visits": s["visits"] + 1}
def main():
    s = {"visits": 0, "load": 0}
    while s["visits"] < 200000:
        s = stock(2, s)
    return s["load"]""",
    ),
}


def in_lingua(items):
    gc.set_threshold(1_000_000, 20, 20)  # as the command does
    root = parse(f"begin-program {items} end-program").root
    interpreter = Interpreter()
    start = time.process_time()
    interpreter.run_file(root)
    return time.process_time() - start, show(interpreter.variables["answer"])


def in_python(source):
    names = {}
    exec(source, names)
    start = time.process_time()
    answer = names["main"]()
    return time.process_time() - start, str(answer)


def measure(algorithm):
    ours = []
    theirs = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for _ in range(ROUNDS):
            ours.append(pool.submit(in_lingua, algorithm.lingua).result())
            theirs.append(pool.submit(in_python, algorithm.python).result())
    assert ours[0][1] == theirs[0][1], "the answers differ"
    return min(ours)[0], min(theirs)[0]


if __name__ == "__main__":
    print("| | Lingua, ms | CPython, ms | times |\n|---|---|---|---|")
    ratios = []
    for name, algorithm in ALGORITHMS.items():
        ours, theirs = measure(algorithm)
        ratios.append(ours / theirs)
        print(f"| {name} | {1000 * ours:,.0f} | {1000 * theirs:,.0f} | {ratios[-1]:.0f} |", flush=True)
    print(f"| geometric mean | | | {geometric_mean(ratios):.1f} |")
