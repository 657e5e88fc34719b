"""Verdicts and times of `lingua prove`, beside `lingua check --strict` and plain Spacer.

Run `python benchmarks/prover_tables.py [--each] [FILE.cases…]`. Without files it takes the project's corpus.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from lingua_core.checker.analysis import analyse
from lingua_core.checker.report.reporting import diagnose
from lingua_core.prover import Options, prove
from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.values import Unsupported
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.horn import Clauses
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.translation.entry import translate
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Routine
from lingua_core.syntax.tree.shapes import all_items
from prover.cases import CORPUS, excerpt_of, read_cases
from prover.functions import random_function

SPACER_STEPS = 2_000_000
RANDOM_FUNCTIONS = 100
MOST_FILES_TIMED = 15


def timed(action, *arguments):
    start = time.process_time()
    return action(*arguments), time.process_time() - start


def by_the_checker(excerpt):
    """It settles a procedure only by leaving nothing in it, or in its callees, to run time."""
    return not [each for each in diagnose(analyse(excerpt.text), Settings(strict=True)) if each.severity != "hint"]


def by_spacer(excerpt):
    """On the same clauses, with no guessed invariant to start from."""
    root = parse(excerpt.text).root
    engine = Engine(Budget(), Z3Backend)
    nest = [
        each for each in all_items(root) if isinstance(each, Routine) and each.start < excerpt.name_start < each.end
    ]
    try:
        reasoner = Reasoner(translate(root, nest).ir, engine)
    except Unsupported:
        return False
    clauses = Clauses(reasoner.graph, reasoner.scopes, reasoner.theory, {})
    return clauses.solve([goal.breach for goal in reasoner.goals], engine, SPACER_STEPS) is not None


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def measure(path, each):
    counts, times = Counter(), {"prove": [], "check": [], "spacer": []}
    for case in read_cases(path):
        excerpt = excerpt_of(case.text, case.name)
        proof, seconds = timed(lambda excerpt=excerpt: prove(excerpt, Options(explain=False)))
        times["prove"].append(seconds)
        missed = case.missed(proof)
        counts["wrong"] += len(case.contradicted(proof))
        for claim in case.claims:
            counts[claim[0]] += 1
            counts[claim[0], "met"] += claim not in missed
        if ["proved"] in case.claims:
            for name, peer in (("check", by_the_checker), ("spacer", by_spacer)):
                settled, spent = timed(peer, excerpt)
                counts[name] += settled
                times[name].append(spent)
        if each or missed:
            print(f"  {case.title}: {' '.join(proof[:3])}, {seconds:.2f} s", file=sys.stderr)
    shares = [f"{counts[kind, 'met']} of {counts[kind]}" for kind in ("proved", "fails", "ends", "loops")]
    medians = {name: f"{1000 * statistics.median(spent or [0]):.0f} ms" for name, spent in times.items()}
    peers = [f"{counts[name]}, {medians[name]}" for name in ("check", "spacer")]
    row(path.stem, *shares, counts["wrong"], medians["prove"], f"{max(times['prove']):.1f} s", *peers)


def measure_random_functions():
    runs = [timed(prove, excerpt_of(random_function(seed), "f")) for seed in range(RANDOM_FUNCTIONS)]
    counts, median = Counter(proof.verdict for proof, _ in runs), statistics.median(spent for _, spent in runs)
    print(f"\n{RANDOM_FUNCTIONS} random functions: {json.dumps(counts)}, in a median of {1000 * median:.0f} ms")


def measure_commands(paths):
    """Wall-clock time of a cold command on a file, with all the procedures in it."""
    texts = list(dict.fromkeys(case.text for path in paths for case in read_cases(path)))
    spent = {"check": [], "prove": []}
    with tempfile.TemporaryDirectory() as folder:
        for text in texts[:: max(1, len(texts) // MOST_FILES_TIMED)]:
            Path(folder, "case.lingua").write_text(text, encoding="utf-8")
            for command, seconds in spent.items():
                start = time.perf_counter()
                subprocess.run([sys.executable, "-m", "lingua_core", command, folder], capture_output=True)
                seconds.append(time.perf_counter() - start)
    check, proving = (statistics.median(each) for each in spent.values())
    print(f"The median file, cold: check {check:.2f} s, prove {proving:.2f} s, {proving / check:.1f} times as long")


def main():
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=sorted(CORPUS.glob("*.cases")))
    parser.add_argument("--each", action="store_true", help="print every procedure, and not only those left open")
    arguments = parser.parse_args()
    heads = ["Corpus", "Safe", "Failing", "Ending", "Endless", "Wrong", "Median", "Slowest"]
    row(*heads, "Safe by `check --strict`", "Safe by Spacer")
    row(*["---"] * (len(heads) + 2))
    for path in arguments.files:
        measure(path, arguments.each)
    measure_random_functions()
    measure_commands(arguments.files)


if __name__ == "__main__":
    main()
