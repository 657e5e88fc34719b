"""Checking many files: in this process, or in workers if that is faster."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from lingua_core.checker.analysis import Analysis, analyse
from lingua_core.checker.report.reporting import Report, diagnose
from lingua_core.checker.report.trial import trial_run
from lingua_core.cli.inputs import STDIN, read_input
from lingua_core.cli.results import CheckedFile
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, apply_edits
from lingua_core.files.markdown import Listing, is_markdown, listings_in
from lingua_core.files.texts import FileProblem, Text
from lingua_core.settings import Settings
from lingua_core.syntax.tree.lines import LineIndex

if TYPE_CHECKING:
    from lingua_core.prover.workers import ProverPool
    from lingua_core.workers.protocol import Loss

FixMode = Literal["ignore", "count", "apply"]  # what to do with the fixes that are certain
MANY_FILES = 24  # from here on, workers save more time than they take to start
# Freeing an analysis takes a twentieth of its time, so the last one is left to the end of the process.
_latest: list[Analysis] = []


class FileToCheck(NamedTuple):
    """A file, and how to check it. `name` is its path as a report shows it."""

    path: str
    name: str
    settings: Settings
    encoding: str | None
    fixes: FixMode


class AppliedFixes(NamedTuple):
    """What a file held before its fixes were applied, and how many problems they mended."""

    original: Text
    mended: int


class CheckResult(NamedTuple):
    """What was found in one file, and why some or all of the work on it could not be done."""

    file: CheckedFile | None
    troubles: tuple[str, ...] = ()
    change: AppliedFixes | None = None  # if there is one, `file` has the new text, which is still to be written
    fixable: int = 0
    programs: int = 1  # Markdown may hold any number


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
        futures = [pool.submit(partial(_check_file, file, None), if_lost=_after_loss) for file in files]
        for file, future in zip(files, futures, strict=True):
            yield wait_for(future) or check_file(file)


def _after_loss(loss: Loss) -> CheckResult | None:
    """None if the file is to be checked here: it is too large for a worker, or no process can be started."""
    if loss.cause == "crash":
        return CheckResult(None, (f"the file was not checked: {loss.reason}",))
    return None


def check_file(file: FileToCheck, provers: ProverPool | None = None) -> CheckResult:
    try:
        return _check_file(file, provers)
    except MemoryError:
        return CheckResult(None, ("there is not enough memory to check this file",))


def _check_file(file: FileToCheck, provers: ProverPool | None) -> CheckResult:
    """Raises only `MemoryError`, which in a worker means that the file is too large for one."""
    try:
        return _check_text(file, read_input(file.path, file.encoding), provers)
    except FileProblem as problem:
        return CheckResult(None, (str(problem),))
    except MemoryError:
        raise
    except Exception as error:
        return CheckResult(None, (f"internal error, so the file was not checked: {error!r}",))


def _check_text(file: FileToCheck, original: Text, provers: ProverPool | None) -> CheckResult:
    is_notes = is_markdown(file.name, original.text)
    text = original.text
    fixed = 0
    if file.fixes == "apply":
        text, fixed = _with_fixes(text, is_notes, file.settings)
    diagnostics: list[Diagnostic] = []
    troubles: list[str] = []
    programs = 0
    fixable = 0
    for listing in _listings(text, is_notes):
        programs += 1
        _latest.clear()
        analysis = analyse(listing.text)
        _latest.append(analysis)
        if provers is None:
            found = diagnose(analysis, file.settings)
        else:
            found = _diagnose_and_prove(analysis, file.settings, provers, troubles)
        if file.fixes == "count" and not listing.is_quoted:
            fixable += _count_fixable(analysis, found)
        diagnostics += map(listing.placed, found)
    checked = CheckedFile(file.name, LineIndex(text) if is_notes else analysis.lines, diagnostics)
    change = AppliedFixes(original, fixed) if file.fixes == "apply" else None
    return CheckResult(checked, tuple(dict.fromkeys(troubles)), change, fixable, programs)


def _listings(text: str, is_notes: bool) -> Iterable[Listing]:
    return listings_in(LineIndex(text)) if is_notes else [Listing(text, 0, len(text))]


def _with_fixes(text: str, is_notes: bool, settings: Settings) -> tuple[str, int]:
    """The mended text, and how many problems were mended. A block in a quotation stays, as new lines would lack `>`."""
    from lingua_core.ide.fixing import fix_text

    edits = []
    count = 0
    for listing in _listings(text, is_notes):
        if not listing.is_quoted:
            fixed = fix_text(listing.text, settings)
            edits.append(Edit(listing.start, listing.end, fixed.text[listing.padding :]))
            count += fixed.count
    return apply_edits(text, edits), count


def _count_fixable(analysis: Analysis, diagnostics: list[Diagnostic]) -> int:
    if all(each.severity == "hint" and not each.fixes for each in diagnostics):
        return 0  # so a clean file does not wait for the import
    from lingua_core.ide.fixing import count_fixable

    return count_fixable(analysis, diagnostics)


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
