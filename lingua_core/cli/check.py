"""`lingua check`."""

from __future__ import annotations

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from contextlib import closing, redirect_stdout

from lingua_core.cli.checking import MANY_FILES, CheckResult, FileToCheck, FixMode, check_file, check_files
from lingua_core.cli.inputs import STDIN, Inputs
from lingua_core.cli.options import REPORT_FORMATS, add_paths, at_least
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile, each_problem
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, Palette, ProgressLine, complain, say, write_program
from lingua_core.diagnostics.diagnostic import plural
from lingua_core.files.texts import FileProblem, replace_file
from lingua_core.settings import Settings


def declare_check(parser: ArgumentParser) -> None:
    add_paths(parser)
    parser.add_argument("--strict", action="store_true", help="also warn of each condition that is left to run time")
    parser.add_argument("--no-run", action="store_true", help="leave out the trial run")
    parser.add_argument("--trial-steps", type=at_least(0), metavar="N", help="the budget of the trial run")
    parser.add_argument("--warnings-as-errors", action="store_true", help="fail on a warning too")
    parser.add_argument("--fix", action="store_true", help="apply the fixes that are certain, and report the rest")
    parser.add_argument("--diff", action="store_true", help="print those fixes as a patch, and change nothing")
    parser.add_argument("--format", choices=REPORT_FORMATS, default="human")
    # These abbreviations worked before other options began with the same letters.
    parser.add_argument("--s", "--st", dest="strict", action="store_true", help=SUPPRESS)
    parser.add_argument("--f", dest="format", choices=REPORT_FORMATS, default=SUPPRESS, help=SUPPRESS)


def check(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    wanted = _files_to_check(arguments, inputs)
    results = []
    for file, result in zip(wanted, _results(wanted), strict=True):
        results.append(_delivered(file, result, arguments, inputs))
    files = [result.file for result in results if result.file is not None]
    if arguments.warnings_as_errors:
        files = [_with_warnings_as_errors(file) for file in files]
    changes = [result.change for result in results if result.change is not None and result.change.mended]
    mended = f"{plural(sum(change.mended for change in changes), 'problem')} in {plural(len(changes), 'file')}"
    errors = sum(found.severity == "error" for _, found in each_problem(files))
    if arguments.diff:
        say(f"`--fix` would mend {mended}, and leave {plural(errors, 'error')}.", sys.stderr)
    else:
        if changes:
            say(f"Fixed {mended}.", sys.stderr)
        fixable = sum(result.fixable for result in results)
        prints_program = arguments.fix and any(file.path == STDIN for file in wanted)
        with redirect_stdout(sys.stderr if prints_program else sys.stdout):
            report(arguments.format, files, Palette(sys.stdout, arguments.color), inputs.troubles, fixable)
    if inputs.failed:
        return CANNOT_WORK
    return ERRORS if errors or (arguments.diff and changes) else OK


def _files_to_check(arguments: Namespace, inputs: Inputs) -> list[FileToCheck]:
    settings = {path: _with_flags(inputs.settings(path), arguments) for path in inputs.paths()}
    fixes: FixMode = "count" if arguments.format == "human" else "ignore"
    if arguments.fix and inputs.has_wrong_settings and not arguments.diff:
        inputs.complain("", "nothing is fixed while a setting is wrong")
    elif arguments.fix or arguments.diff:
        fixes = "apply"
    if any(each.prove for each in settings.values()):
        from lingua_core.prover.workers import missing_z3

        if advice := missing_z3():
            inputs.complain("", f"`prove = true` has no effect: {advice}")
            settings = {path: each._replace(prove=False) for path, each in settings.items()}
    return [FileToCheck(path, inputs.name(path), settings[path], arguments.encoding, fixes) for path in settings]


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


def _delivered(file: FileToCheck, result: CheckResult, arguments: Namespace, inputs: Inputs) -> CheckResult:
    """Tells of a file's troubles, and writes or shows its fixes. Gives the result that is then to be reported."""
    for trouble in result.troubles:
        inputs.complain(file.path, trouble)
    if result.programs == 0:
        complain(file.name, "no fenced `lingua` block in it starts with `begin-program`, so nothing was checked")
    if result.file is None or result.change is None:
        return result
    original = result.change.original
    text = result.file.lines.text
    if arguments.diff:
        from lingua_core.cli.diffs import print_diff

        print_diff(file.name, original, text)
    elif file.path == STDIN:
        write_program(text, original.encode(text))
    elif text != original.text:
        try:
            replace_file(file.path, original, text)
        except FileProblem as problem:
            inputs.complain(file.path, str(problem))
            return check_file(file._replace(fixes="ignore"))
    return result


def _with_warnings_as_errors(file: CheckedFile) -> CheckedFile:
    diagnostics = [each._replace(severity="error") if each.severity == "warning" else each for each in file.diagnostics]
    return file._replace(diagnostics=diagnostics)
