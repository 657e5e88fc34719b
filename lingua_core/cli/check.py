"""`lingua check`."""

from __future__ import annotations

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from contextlib import closing

from lingua_core.cli.checking import MANY_FILES, CheckResult, FileToCheck, check_files
from lingua_core.cli.inputs import Inputs
from lingua_core.cli.options import REPORT_FORMATS, add_paths, at_least
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile, each_problem
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, Palette, ProgressLine
from lingua_core.settings import Settings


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
    wanted = _files_to_check(arguments, inputs)
    files = []
    for file, result in zip(wanted, _results(wanted), strict=True):
        for trouble in result.troubles:
            inputs.complain(file.path, trouble)
        if result.file is not None:
            files.append(result.file._replace(path=inputs.name(file.path)))
    if arguments.warnings_as_errors:
        files = [_with_warnings_as_errors(file) for file in files]
    report(arguments.format, files, Palette(sys.stdout, arguments.color), inputs.troubles)
    if inputs.failed:
        return CANNOT_WORK
    return ERRORS if any(found.severity == "error" for _, found in each_problem(files)) else OK


def _files_to_check(arguments: Namespace, inputs: Inputs) -> list[FileToCheck]:
    files = [
        FileToCheck(path, _with_flags(inputs.settings(path), arguments), arguments.encoding) for path in inputs.paths()
    ]
    if any(file.settings.prove for file in files):
        from lingua_core.prover.workers import missing_z3

        if advice := missing_z3():
            inputs.complain("", f"`prove = true` has no effect: {advice}")
            return [file._replace(settings=file.settings._replace(prove=False)) for file in files]
    return files


def _with_flags(settings: Settings, arguments: Namespace) -> Settings:
    if arguments.strict:
        settings = settings._replace(strict=True)
    if arguments.trial_steps is not None:
        settings = settings._replace(trial_steps=arguments.trial_steps)
    if arguments.no_run:
        settings = settings._replace(trial_steps=0)
    return settings


def _results(files: list[FileToCheck]) -> list[CheckResult]:
    results = []
    with ProgressLine() as progress, closing(check_files(files)) as coming:
        for result in coming:
            results.append(result)
            if len(files) >= MANY_FILES:
                progress.show(f"Checking {len(results):,} of {len(files):,} files")
    return results


def _with_warnings_as_errors(file: CheckedFile) -> CheckedFile:
    diagnostics = [each._replace(severity="error") if each.severity == "warning" else each for each in file.diagnostics]
    return file._replace(diagnostics=diagnostics)
