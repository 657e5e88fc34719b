"""`lingua format`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from lingua_core.cli.diffs import print_diff
from lingua_core.cli.inputs import STDIN, Inputs
from lingua_core.cli.options import add_paths, at_least
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, say, write_program
from lingua_core.diagnostics.diagnostic import plural, printable
from lingua_core.files.texts import FileProblem, Text, replace_file
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.formatter import format_text


def declare_format_files(parser: ArgumentParser) -> None:
    add_paths(parser)
    parser.add_argument("--check", action="store_true", help="change nothing; fail if a file would change")
    parser.add_argument("--diff", action="store_true", help="like --check, and print the changes")
    parser.add_argument("--line-width", type=at_least(20), metavar="N")


def format_files(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    only_looking = arguments.check or arguments.diff
    paths = inputs.paths()
    widths = [arguments.line_width or inputs.settings(path).line_width for path in paths]
    if inputs.failed and not only_looking:
        return CANNOT_WORK  # nothing is rewritten under settings that could not be read
    changed = 0
    broken = 0
    for path, width in zip(paths, widths, strict=True):
        if (text := inputs.read(path)) is None:
            continue
        parsed = parse(text.text)
        inputs.show(parsed.errors[:1], inputs.name(path), parsed.lines)
        if parsed.errors:
            broken += 1
        formatted = format_text(parsed, width)
        if path == STDIN and not only_looking:
            write_program(formatted, text.encode(formatted))
        elif formatted != text.text:
            try:
                _deliver(path, inputs.name(path), text, formatted, arguments)
                changed += 1
            except FileProblem as problem:
                inputs.complain(path, str(problem))
    if paths not in ([STDIN], []):
        verb = "would be formatted" if only_looking else "formatted"
        left = f"; {plural(broken, 'file')} with syntax errors left as found" if broken else ""
        say(f"{changed:,} of {plural(len(paths), 'file')} {verb}{left}.", sys.stderr)
    if inputs.failed:
        return CANNOT_WORK
    return ERRORS if broken or (changed and only_looking) else OK


def _deliver(path: str, name: str, text: Text, formatted: str, arguments: Namespace) -> None:
    if arguments.diff:
        print_diff(name, text, formatted)
    elif arguments.check:
        say(f"{printable(name)}: not formatted")
    else:
        replace_file(path, text, formatted)
