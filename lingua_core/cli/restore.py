"""`lingua restore`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from lingua_core.cli.inputs import STDIN, Inputs
from lingua_core.cli.options import FILE_HELP, add_reading_options, one_file
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, complain, write_program
from lingua_core.limits import MAX_NESTING, MAX_PROBLEMS_SHOWN
from lingua_core.syntax.document import parse
from lingua_core.syntax.phrases import parse_phrase
from lingua_core.syntax.printing.bare import restore_phrase
from lingua_core.syntax.printing.rewriting import rewrite

_PHRASE = "<phrase>"


def declare_restore(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", type=one_file, metavar="FILE", help=FILE_HELP)
    source.add_argument("-e", dest="phrase", metavar="PHRASE", help="an expression, type, declaration or instruction")
    add_reading_options(parser)


def restore(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    if arguments.phrase is not None:
        return _restore_phrase(arguments.phrase.strip(), inputs)
    path = arguments.file
    text = inputs.read(path)
    if text is None:
        return CANNOT_WORK
    parsed = parse(text.text)
    if parsed.errors:
        inputs.show(parsed.errors[:MAX_PROBLEMS_SHOWN], inputs.name(path), parsed.lines)
        return ERRORS
    concrete = rewrite(parsed, width=inputs.settings(path).line_width)
    write_program(concrete, concrete.encode())
    if len(parsed.tokens) > MAX_NESTING and parse(concrete).errors:
        complain(inputs.name(path), f"the concrete form nests more than {MAX_NESTING:,} deep, so it cannot be run")
    return CANNOT_WORK if inputs.failed else OK


def _restore_phrase(text: str, inputs: Inputs) -> int:
    phrase = parse_phrase(text)
    if phrase.parsed.errors:
        inputs.show(phrase.parsed.errors[:MAX_PROBLEMS_SHOWN], _PHRASE, phrase.parsed.lines)
        return ERRORS
    if not phrase.parsed.buffer.tokens[:-1]:
        complain("", "the phrase is empty: give an expression, a type, a declaration or an instruction")
        return CANNOT_WORK
    concrete = restore_phrase(phrase, inputs.settings(STDIN).line_width)
    write_program(concrete, concrete.encode(errors="surrogateescape"))
    return CANNOT_WORK if inputs.failed else OK
