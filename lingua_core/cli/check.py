"""`lingua check`."""

from __future__ import annotations

import gc
import os
import signal
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator

from lingua_core.checker.analysis import Analysis, analyse
from lingua_core.checker.report.reporting import Report, diagnose
from lingua_core.checker.report.trial import trial_run
from lingua_core.cli.inputs import STDIN, Inputs, read_input
from lingua_core.cli.options import REPORT_FORMATS, add_paths, at_least
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, Palette
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.texts import FileProblem
from lingua_core.settings import Settings

Job = tuple[str, Settings, str | None]
_FEWEST_FILES_FOR_WORKERS = 24
# Freeing an analysis takes a twentieth of its time, so the last one is left to the end of the process.
_latest: list[Analysis] = []


def declare_check(parser: ArgumentParser) -> None:
    add_paths(parser)
    parser.add_argument("--strict", action="store_true", help="also warn of each condition that is left to run time")
    parser.add_argument("--no-run", action="store_true", help="leave out the trial run")
    parser.add_argument("--trial-steps", type=at_least(0), metavar="N", help="the budget of the trial run")
    parser.add_argument("--warnings-as-errors", action="store_true", help="fail on a warning too")
    parser.add_argument("--format", choices=REPORT_FORMATS, default="human")
    # These abbreviations worked before other options began with the same letters.
    parser.add_argument("--s", "--st", dest="strict", action="store_true", help=SUPPRESS)


def check(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    jobs = [(path, _with_flags(inputs.settings(path), arguments), arguments.encoding) for path in inputs.paths()]
    if any(settings.prove for _, settings, _ in jobs):
        from lingua_core.prover.workers import missing_z3

        if advice := missing_z3():
            inputs.complain("", f"`prove = true` has no effect: {advice}")
            jobs = [(path, settings._replace(prove=False), encoding) for path, settings, encoding in jobs]
    files = []
    for job, result in zip(jobs, _with_progress(_results(jobs), len(jobs)), strict=True):
        if isinstance(result, str):
            inputs.complain(job[0], result)
        else:
            files.append(result._replace(path=inputs.name(job[0])))
    if arguments.warnings_as_errors:
        for file in files:
            file.diagnostics[:] = [
                d._replace(severity="error") if d.severity == "warning" else d for d in file.diagnostics
            ]
    report(arguments.format, files, Palette(sys.stdout, arguments.color), inputs.troubles)
    if inputs.failed:
        return CANNOT_WORK
    return ERRORS if any(found.severity == "error" for file in files for found in file.diagnostics) else OK


def _with_flags(settings: Settings, arguments: Namespace) -> Settings:
    steps = 0 if arguments.no_run else settings.trial_steps if arguments.trial_steps is None else arguments.trial_steps
    return settings._replace(strict=settings.strict or arguments.strict, trial_steps=steps)


def _check_file(job: Job) -> CheckedFile | str:
    """A text says why the file could not be checked."""
    path, settings, encoding = job
    _latest.clear()
    try:
        analysis = analyse(read_input(path, encoding).text)
        _latest.append(analysis)
        return CheckedFile(path, analysis.lines, _diagnostics(analysis, settings))
    except FileProblem as problem:
        return str(problem)
    except MemoryError:
        return "there is not enough memory to check this file"
    except Exception as error:
        return f"internal error, so the file was not checked: {error!r}"


def _diagnostics(analysis: Analysis, settings: Settings) -> list[Diagnostic]:
    if not settings.prove:
        return diagnose(analysis, settings)
    from lingua_core.prover.workers import prove_text

    report = Report(analysis, settings)
    raised = trial_run(analysis.root, settings.trial_steps).error if report.wants_trial else None
    return report.diagnostics(raised, prove_text(analysis.parsed, settings.prove_effort))


def _results(jobs: list[Job]) -> Iterator[CheckedFile | str]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    only_here = any(path == STDIN or settings.prove for path, settings, _ in jobs)  # the prover has its own workers
    if cores < 2 or len(jobs) < _FEWEST_FILES_FOR_WORKERS or only_here:
        yield from map(_check_file, jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    try:
        pool = ProcessPoolExecutor(min(cores, 60), initializer=_start_worker)
    except OSError:  # a sandbox without shared memory
        yield from map(_check_file, jobs)
        return
    try:
        yield from pool.map(_check_file, jobs, chunksize=max(1, min(8, len(jobs) // (4 * cores))))
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)


def _with_progress(results: Iterator[CheckedFile | str], total: int) -> list[CheckedFile | str]:
    if total < _FEWEST_FILES_FOR_WORKERS or not sys.stderr.isatty():
        return list(results)
    done = []
    try:
        for result in results:
            done.append(result)
            print(f"\rChecking {len(done):,} of {total:,} files", end="", file=sys.stderr, flush=True)
    finally:
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)
    return done
