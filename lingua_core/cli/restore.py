"""`lingua restore`."""

from __future__ import annotations

from argparse import Namespace

from lingua_core.cli.inputs import Inputs, name_of
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, write_program
from lingua_core.limits import MAX_PROBLEMS_SHOWN
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.rewriting import rewrite


def restore(arguments: Namespace) -> int:
    inputs, path = Inputs(arguments), arguments.file
    text = inputs.read(path)
    if text is None:
        return CANNOT_WORK
    parsed = parse(text.text)
    if parsed.errors:
        inputs.show(parsed.errors[:MAX_PROBLEMS_SHOWN], name_of(path), parsed.lines)
        return ERRORS
    concrete = rewrite(parsed, width=inputs.settings(path).line_width)
    write_program(concrete, concrete.encode())
    return CANNOT_WORK if inputs.failed else OK
