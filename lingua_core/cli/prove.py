"""`lingua prove`: its arguments, and the work that they ask for."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from lingua_core.cli.inputs import Inputs
from lingua_core.cli.options import REPORT_FORMATS, add_paths, at_least, one_file
from lingua_core.cli.prove_reports import Reporter
from lingua_core.cli.prove_tasks import ProvedFile, chosen_subjects, complain_of_missing, exit_status, submit, wait
from lingua_core.cli.terminal import CANNOT_WORK, complain
from lingua_core.prover import Options
from lingua_core.prover.workers import ProverPool, missing_z3
from lingua_core.syntax.document import parse
from lingua_core.workers.pool import cores


def declare_prove(parser: ArgumentParser) -> None:
    add_paths(parser)
    parser.add_argument("--only", action="append", metavar="NAME", help="only this procedure or function; repeatable")
    parser.add_argument("--effort", type=at_least(1), metavar="N", help="try N times as hard (default: 1)")
    parser.add_argument("--strict", action="store_true", help="fail on an `unknown` or a vacuous proof too")
    parser.add_argument("--verbose", action="store_true", help="show the invariants and measures, and every overflow")
    parser.add_argument("--as-written", action="store_true", help="use only the invariants and measures in the text")
    parser.add_argument("--annotate", action="store_true", help="print one program with its proofs written into it")
    parser.add_argument("--against", type=one_file, metavar="EXERCISE", help="mark the files as submissions to this")
    parser.add_argument("--jobs", type=at_least(1), metavar="N", help="proofs at a time (default: one for each core)")
    parser.add_argument("--format", choices=[*REPORT_FORMATS, "csv"], default="human")


def prove(arguments: Namespace) -> int:
    if conflict := _conflict(arguments):
        complain("", conflict)
        return CANNOT_WORK
    if arguments.against is not None:
        from lingua_core.cli.marking import mark

        return mark(arguments)
    inputs = Inputs(arguments)
    reporter = Reporter(arguments, inputs)
    if advice := missing_z3():
        inputs.complain("", advice)
        reporter.finish([])
        return CANNOT_WORK
    with ProverPool(arguments.jobs or cores()) as pool:
        pool.warm()
        if arguments.annotate:
            from lingua_core.cli.prove_annotate import annotate

            return annotate(arguments, inputs, pool)
        files = _submitted(arguments, inputs, pool)
        tasks = [task for file in files for task in file.tasks]
        for file in files:
            reporter.begin(file)
            for task in file.tasks:
                wait(task, tasks, inputs)
                reporter.show(file, task)
    reporter.finish(files)
    return exit_status(files, inputs, strict=arguments.strict)


def _conflict(arguments: Namespace) -> str:
    if arguments.annotate and arguments.as_written:
        return "`--annotate` writes what the prover finds, and with `--as-written` it looks for nothing"
    if arguments.annotate and arguments.format != "human":
        return "`--annotate` prints a program, so it takes no `--format`"
    if arguments.annotate and arguments.against is not None:
        return "`--annotate` prints a program, and `--against` marks submissions: give one of them"
    if arguments.format == "csv" and arguments.against is None:
        return "`--format csv` is a table of marks, so it needs `--against EXERCISE`"
    return ""


def _submitted(arguments: Namespace, inputs: Inputs, pool: ProverPool) -> list[ProvedFile]:
    files = []
    for path in inputs.paths():
        text = inputs.read(path)
        if text is None:
            continue
        parsed = parse(text.text)
        settings = inputs.settings(path)
        options = Options(
            effort=arguments.effort or settings.prove_effort,
            explain=arguments.verbose,
            as_written=arguments.as_written or settings.prove_as_written,
        )
        tasks = [submit(subject, options, pool) for subject in chosen_subjects(parsed, arguments.only)]
        files.append(ProvedFile(inputs.name(path), parsed.lines, parsed.errors, tasks))
    complain_of_missing(arguments.only, files, inputs)
    return files
