"""`lingua format`."""

from __future__ import annotations

import sys
from argparse import Namespace
from difflib import unified_diff

from lingua_core.cli.inputs import STDIN, Inputs, name_of
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, say, write_program
from lingua_core.diagnostics.diagnostic import plural, printable
from lingua_core.files.texts import FileProblem, Text, replace_file
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.tree.lines import LineIndex


def format_files(arguments: Namespace) -> int:
    inputs, only_looking = Inputs(arguments), arguments.check or arguments.diff
    paths = inputs.paths()
    widths = [arguments.line_width or inputs.settings(path).line_width for path in paths]
    if inputs.failed and not only_looking:
        return CANNOT_WORK  # nothing is rewritten under settings that could not be read
    changed = broken = 0
    for path, width in zip(paths, widths, strict=True):
        if (text := inputs.read(path)) is None:
            continue
        parsed = parse(text.text)
        inputs.show(parsed.errors[:1], name_of(path), parsed.lines)
        broken += bool(parsed.errors)
        formatted = format_text(parsed, width)
        if path == STDIN and not only_looking:
            write_program(formatted, text.encode(formatted))
        elif formatted != text.text:
            try:
                _deliver(path, text, formatted, arguments)
                changed += 1
            except FileProblem as problem:
                inputs.complain(path, str(problem))
    if paths not in ([STDIN], []):
        verb = "would be formatted" if only_looking else "formatted"
        left = f"; {plural(broken, 'file')} with syntax errors left as found" if broken else ""
        say(f"{changed:,} of {plural(len(paths), 'file')} {verb}{left}.", sys.stderr)
    return CANNOT_WORK if inputs.failed else ERRORS if broken or (changed and only_looking) else OK


def _deliver(path: str, text: Text, formatted: str, arguments: Namespace) -> None:
    name = printable(name_of(path))
    if arguments.diff:
        lines = unified_diff(_lines(text.text), _lines(formatted), f"a/{name}", f"b/{name}")
        diff = "".join(line if line[-1] in "\r\n" else f"{line}\n\\ No newline at end of file\n" for line in lines)
        write_program(diff, diff.encode())
    elif arguments.check:
        say(f"{name}: not formatted")
    else:
        replace_file(path, text.encode(formatted))


def _lines(text: str) -> list[str]:
    starts = LineIndex(text).starts
    return [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True) if start < end]
