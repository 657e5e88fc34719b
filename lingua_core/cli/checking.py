"""Checking many files: in this process, or in workers if that is faster."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from lingua_core.checker.analysis import Analysis, analyse
from lingua_core.checker.report.reporting import Report, diagnose
from lingua_core.checker.report.trial import trial_run
from lingua_core.cli.inputs import STDIN, read_input
from lingua_core.cli.results import CheckedFile
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.files.texts import FileProblem
from lingua_core.settings import Settings

if TYPE_CHECKING:
    from lingua_core.prover.workers import ProverPool
    from lingua_core.workers.protocol import Loss

MANY_FILES = 24  # from here on, workers save more time than they take to start
# Freeing an analysis takes a twentieth of its time, so the last one is left to the end of the process.
_latest: list[Analysis] = []


class FileToCheck(NamedTuple):
    path: str
    settings: Settings
    encoding: str | None


class CheckResult(NamedTuple):
    """What was found in one file, and why some or all of the work on it could not be done."""

    file: CheckedFile | None
    troubles: tuple[str, ...] = ()


def check_files(files: list[FileToCheck]) -> Generator[CheckResult]:
    """A result for each file, in order. Closing the iterator ends the workers."""
    if any(file.settings.prove for file in files):
        yield from _with_prover(files)
    elif len(files) >= MANY_FILES and all(file.path != STDIN for file in files):
        yield from _in_workers(files)
    else:
        yield from map(check_file, files)


def _with_prover(files: list[FileToCheck]) -> Iterator[CheckResult]:
    from lingua_core.prover.workers import ProverPool
    from lingua_core.workers.pool import cores

    with ProverPool(cores()) as provers:
        provers.warm()
        for file in files:
            yield check_file(file, provers if file.settings.prove else None)


def _in_workers(files: list[FileToCheck]) -> Iterator[CheckResult]:
    from lingua_core.workers.pool import Pool, cores, wait_for

    if cores() < 2:
        yield from map(check_file, files)
        return
    with Pool(cores(), preload=(__name__,)) as pool:
        futures = [pool.submit(partial(check_file, file), if_lost=_after_loss) for file in files]
        for file, future in zip(files, futures, strict=True):
            yield wait_for(future) or check_file(file)


def _after_loss(loss: Loss) -> CheckResult | None:
    """None if the file is to be checked here: it is too large for a worker, or no process can be started."""
    if loss.cause == "crash":
        return CheckResult(None, (f"the file was not checked: {loss.reason}",))
    return None


def check_file(file: FileToCheck, provers: ProverPool | None = None) -> CheckResult:
    _latest.clear()
    troubles: list[str] = []
    try:
        analysis = analyse(read_input(file.path, file.encoding).text)
        _latest.append(analysis)
        if provers is None:
            diagnostics = diagnose(analysis, file.settings)
        else:
            diagnostics = _diagnose_and_prove(analysis, file.settings, provers, troubles)
    except FileProblem as problem:
        return CheckResult(None, (str(problem),))
    except MemoryError:
        return CheckResult(None, ("there is not enough memory to check this file",))
    except Exception as error:
        return CheckResult(None, (f"internal error, so the file was not checked: {error!r}",))
    return CheckResult(CheckedFile(file.path, analysis.lines, diagnostics), tuple(dict.fromkeys(troubles)))


def _diagnose_and_prove(
    analysis: Analysis, settings: Settings, provers: ProverPool, troubles: list[str]
) -> list[Diagnostic]:
    """`troubles` gains the cause of each proof that could not be tried."""
    from lingua_core.prover import Options, can_fail, subjects_of
    from lingua_core.workers.pool import wait_for

    options = Options(settings.prove_effort, explain=False, overflow=False, as_written=settings.prove_as_written)
    excerpts = [subject.excerpt() for subject in subjects_of(analysis.parsed)]
    futures = [provers.prove(excerpt, options) for excerpt in excerpts]
    report = Report(analysis, settings)
    raised = trial_run(analysis.root, settings.trial_steps).error if report.wants_trial else None
    warnings = []
    for excerpt, future in zip(excerpts, futures, strict=True):
        proof = wait_for(future)
        warnings += can_fail(excerpt, proof)
        if proof.breakdown:
            troubles.append(proof.breakdown)
    return report.diagnostics(raised, warnings)
