"""The tables of `docs/proving.md`: what the prover settles of a corpus, and in what time.

Run `python benchmarks/prover_tables.py [--table NAME] [--each] [FILE.cases…]`. Without files it takes the project's.
"""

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
from lingua_core.limits import allow_deep_recursion
from lingua_core.prover import Options, prove
from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.values import Unsupported
from lingua_core.prover.proving import nest_of
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.horn import Clauses
from lingua_core.prover.solving.reasoner import Reasoner
from lingua_core.prover.solving.z3_backend import Z3Backend
from lingua_core.prover.translation.entry import translate
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from prover.cases import CORPUS, excerpt_of, read_cases, without_annotations

SPACER_STEPS = 2_000_000
MOST_FILES_TIMED = 20
QUIETLY = Options(explain=False)


def timed(action, *arguments):
    start = time.process_time()
    return action(*arguments), time.process_time() - start


def median(seconds):
    return f"{1000 * statistics.median(seconds or [0]):,.0f} ms"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def note(case, remark, seconds):
    print(f"  {case.title}: {remark}, {seconds:.2f} s", file=sys.stderr)


def is_specified(case):
    return ["written"] in case.claims


def specifications(paths, each):
    """Each procedure as written, then without its invariants and measures, then with those that `--annotate` gives."""
    heading("Corpus", "Procedures", "Proved as written", "Proved without", "Of those, annotated")
    modes = {
        "as written": QUIETLY._replace(as_written=True),
        "without": QUIETLY,
        "annotated": QUIETLY._replace(overflow=False, annotate=True),
    }
    for path in paths:
        cases = list(filter(is_specified, read_cases(path)))
        times = {mode: [] for mode in modes}
        for case in cases:
            for mode, options in modes.items():
                text = case.text if options.as_written else without_annotations(case.text)
                proof, seconds = timed(prove, excerpt_of(text, case.name), options)
                is_done = proof.answer == "proved" and not proof.annotation.obstacle
                if each or not is_done:
                    note(case, f"{mode}: {proof.annotation.obstacle or proof.answer}", seconds)
                if is_done:
                    times[mode].append(seconds)
                elif mode == "without":
                    break
        if cases:
            row(path.stem, len(cases), *[f"{len(spent)}, in {median(spent)}" for spent in times.values()])


def by_the_checker(excerpt):
    """It settles a procedure only by leaving nothing in it, or in its callees, to run time."""
    return all(each.severity == "hint" for each in diagnose(analyse(excerpt.text), Settings(strict=True)))


def by_spacer(excerpt):
    """On the same clauses, with no guessed invariant to start from."""
    root = parse(excerpt.text).root
    engine = Engine(Budget(), Z3Backend)
    try:
        reasoner = Reasoner(translate(root, nest_of(root, excerpt.name_start)).ir, engine)
    except Unsupported:
        return False
    clauses = Clauses(reasoner.graph, reasoner.scopes, reasoner.theory, {})
    return clauses.solve([goal.breach for goal in reasoner.goals], engine, SPACER_STEPS) is not None


def verdicts(paths, each):
    """Procedures that have only yokes and assertions, beside what two simpler tools make of the safe ones."""
    kinds = {"proved": "Safe", "fails": "Failing", "ends": "Ending", "loops": "Endless"}
    heading("Corpus", *kinds.values(), "Wrong", "Median", "Slowest", "Safe by `check --strict`", "Safe by Spacer")
    for path in paths:
        counts = Counter()
        times = []
        for case in [case for case in read_cases(path) if not is_specified(case)]:
            excerpt = excerpt_of(case.text, case.name)
            proof, seconds = timed(prove, excerpt, QUIETLY)
            times.append(seconds)
            missed = case.missed(proof)
            counts["wrong"] += len(case.contradicted(proof))
            counts.update([claim[0] for claim in case.claims])
            counts.update([(claim[0], "met") for claim in case.claims if claim not in missed])
            if ["proved"] in case.claims:
                counts.update([peer for peer in (by_the_checker, by_spacer) if peer(excerpt)])
            if each or missed:
                note(case, " ".join(proof[:3]), seconds)
        if times:
            shares = [f"{counts[kind, 'met']} of {counts[kind]}" for kind in kinds]
            slowest = f"{max(times):.1f} s"
            row(path.stem, *shares, counts["wrong"], median(times), slowest, counts[by_the_checker], counts[by_spacer])


def cold_start(paths, each):
    """Wall-clock time of a new command on a file whose invariants are written."""
    texts = list(dict.fromkeys(case.text for path in paths for case in read_cases(path) if is_specified(case)))
    times = {"check": [], "prove": []}
    with tempfile.TemporaryDirectory() as folder:
        for text in texts[:: max(1, len(texts) // MOST_FILES_TIMED)]:
            Path(folder, "case.lingua").write_text(text, encoding="utf-8")
            for command, seconds in times.items():
                start = time.perf_counter()
                subprocess.run([sys.executable, "-m", "lingua_core", command, folder], capture_output=True)
                seconds.append(time.perf_counter() - start)
            if each:
                print(f"  {times['prove'][-1]:.2f} s", file=sys.stderr)
    print(f"\nThe median file, from a cold start: check {median(times['check'])}, prove {median(times['prove'])}")


def main():
    tables = {table.__name__: table for table in (specifications, verdicts, cold_start)}
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=sorted(CORPUS.glob("*.cases")))
    parser.add_argument("--table", choices=tables, action="append", help="only this one; repeatable")
    parser.add_argument("--each", action="store_true", help="print every procedure, and not only those left open")
    arguments = parser.parse_args()
    allow_deep_recursion()
    for name in arguments.table or tables:
        tables[name](arguments.files, arguments.each)


if __name__ == "__main__":
    main()
