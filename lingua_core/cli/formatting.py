"""`lingua format`."""

from __future__ import annotations

import io
import os
import re
import sys
from argparse import ArgumentParser, Namespace
from difflib import diff_bytes, unified_diff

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
        inputs.show(parsed.errors[:1], inputs.name(path), parsed.lines)
        broken += bool(parsed.errors)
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
    return CANNOT_WORK if inputs.failed else ERRORS if broken or (changed and only_looking) else OK


def _deliver(path: str, name: str, text: Text, formatted: str, arguments: Namespace) -> None:
    if arguments.diff:
        _print_diff(name, text, formatted)
    elif arguments.check:
        say(f"{printable(name)}: not formatted")
    else:
        replace_file(path, text.encode(formatted))


def _print_diff(name: str, text: Text, formatted: str) -> None:
    """It is of the file's own bytes, so that it applies. No patch fits UTF-16 or UTF-32, so those show in UTF-8."""
    own = text if "\n".encode(text.encoding) == b"\n" else Text(text.text)
    old, new = (io.BytesIO(own.encode(version)).readlines() for version in (text.text, formatted))
    lines = diff_bytes(unified_diff, old, new, _label(f"a/{name}"), _label(f"b/{name}"))
    diff = b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
    write_program(diff.decode(own.encoding, "replace"), diff)


def _label(name: str) -> bytes:
    """A file's name as `git apply` and `patch` read it: quoted if need be, and ended by a tab if it has a space."""
    label = os.fsencode(name)
    if printable(name) != name or re.search(r'["\\\t]', name):
        return b'"%s"' % re.sub(rb"[^\w ./-]", lambda byte: b"\\%03o" % ord(byte[0]), label)
    return label + b"\t" * (" " in name)
