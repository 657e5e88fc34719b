"""`lingua prove`."""

from __future__ import annotations

import sys
from argparse import Namespace
from concurrent.futures import Future
from unicodedata import normalize

from lingua_core.cli.inputs import Inputs
from lingua_core.cli.prove_reports import Entry, ProvedFile, Reporter
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK
from lingua_core.prover.results import Options, Proof
from lingua_core.prover.subjects import subjects_of
from lingua_core.prover.workers import ProverPool, missing_z3
from lingua_core.syntax.document import parse
from lingua_core.workers.pool import cores


def prove(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    reporter = Reporter(arguments, inputs)
    if advice := missing_z3():
        inputs.complain("", advice)
        reporter.finish([])
        return CANNOT_WORK
    pool = ProverPool(arguments.jobs or cores())
    try:
        files = _submitted(arguments, inputs, pool)
        _wait(files, reporter)
    finally:
        pool.close()
    reporter.finish(files)
    if inputs.failed:
        return CANNOT_WORK
    bad = ("fails", "unknown") if arguments.strict else ("fails",)
    proofs = [entry.proof for file in files for entry in file.entries]
    failed = any(file.errors for file in files) or any(each.verdict in bad or each.ends in bad for each in proofs)
    return ERRORS if failed else OK


def _submitted(arguments: Namespace, inputs: Inputs, pool: ProverPool) -> list[ProvedFile]:
    only = [normalize("NFC", name) for name in arguments.only or []]
    files = []
    for path in inputs.paths():
        if (text := inputs.read(path)) is None:
            continue
        parsed, effort = parse(text.text), arguments.effort or inputs.settings(path).prove_effort
        files.append(ProvedFile(inputs.name(path), parsed.lines, parsed.errors, []))
        for subject in subjects_of(parsed):
            if not only or subject.name in only:
                excerpt = subject.excerpt()
                future = pool.prove(excerpt, Options(effort, explain=arguments.verbose))
                files[-1].entries.append(
                    Entry(subject.name, (subject.name_start, subject.name_end), excerpt, effort, future)
                )
    found = {entry.name for file in files for entry in file.entries}
    if files and not any(file.errors for file in files):
        for name in dict.fromkeys([name for name in only if name not in found]):
            inputs.complain("", f"there is no procedure or function `{name}`")
    return files


def _wait(files: list[ProvedFile], reporter: Reporter) -> None:
    """Reports in the order of the text, as soon as it can."""
    futures = [entry.future for file in files for entry in file.entries]
    for file in files:
        reporter.begin(file)
        for entry in file.entries:
            _wait_for(entry, futures)
            reporter.show(file, entry)


def _wait_for(entry: Entry, futures: list[Future[Proof]]) -> None:
    shown = False
    try:
        while True:
            try:
                entry.future.result(timeout=0.2)  # not for ever, since Windows would not let Ctrl-C through
                return
            except TimeoutError:
                if sys.stderr.isatty():
                    shown, done = True, sum(future.done() for future in futures)
                    progress = f"Proving {entry.title[:40]} ({done:,} of {len(futures):,} done)"
                    print(f"\r\x1b[K{progress}", end="", file=sys.stderr, flush=True)
    finally:
        if shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
