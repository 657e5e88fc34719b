"""`lingua derive`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from typing import assert_never, cast

from lingua_core.cli.given import Given, PlacedProblems, add_given
from lingua_core.cli.inputs import Inputs
from lingua_core.cli.options import add_reading_options, at_least
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, LIMIT, OK, Palette, complain, say
from lingua_core.debugger.derivations import Derivation, as_json, as_latex, as_text, tree_as_markdown
from lingua_core.debugger.derivations.starting import Bounds, Start
from lingua_core.debugger.deriving import on_line, seek
from lingua_core.limits import COMMAND_RUN_BYTES, DERIVATION_STEPS, MAX_PROBLEMS_SHOWN
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.standalone import AnyPhrase
from lingua_core.semantics.state import State, TypeConstant, find
from lingua_core.semantics.types import term_in
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.terms import ALIASES, always, term_of, transfer_term_of


def declare_derive(parser: ArgumentParser) -> None:
    parser.add_argument(
        "phrase", nargs="?", metavar="PHRASE", help="an expression, a transfer, a type, a declaration or an instruction"
    )
    add_given(parser)
    parser.add_argument("--file", metavar="FILE", help="in place of a phrase, take an item of this file, in its run")
    parser.add_argument("--line", type=at_least(1), metavar="N", help="the line on which that item begins")
    parser.add_argument("--visit", type=at_least(1), metavar="K", help="the Kth time that the run gets there")
    parser.add_argument("--depth", type=at_least(0), default=0, metavar="N", help="open loops and calls N deep")
    parser.add_argument("--format", choices=["text", "human", "markdown", "latex", "json"], default="text")
    parser.add_argument(
        "--max-steps",
        type=at_least(1),
        default=DERIVATION_STEPS,
        metavar="N",
        help=f"stop after N steps (default: {DERIVATION_STEPS})",
    )
    add_reading_options(parser)


def derive(arguments: Namespace) -> int:
    if (misuse := _misuse(arguments)) is not None:
        complain("", misuse)
        return CANNOT_WORK
    bounds = Bounds(arguments.depth, arguments.max_steps)
    return _derive_phrase(arguments, bounds) if arguments.file is None else _derive_in_file(arguments, bounds)


def _misuse(arguments: Namespace) -> str | None:
    if arguments.file is None:
        if arguments.line or arguments.visit:
            return "--line and --visit go with --file"
        return "give a phrase, or --file FILE --line N" if arguments.phrase is None else None
    if arguments.phrase is not None or arguments.after is not None or arguments.on is not None:
        return "--file takes the phrase and the state from the file, so it goes without a phrase, --after and --on"
    return None if arguments.line else "--file needs --line N, the line on which the item begins"


def _derive_in_file(arguments: Namespace, bounds: Bounds) -> int:
    inputs = Inputs(arguments)
    text = inputs.read(arguments.file)
    if text is None:
        return CANNOT_WORK
    name = inputs.name(arguments.file)
    parsed = parse(text.text)
    if parsed.errors:
        return _refuse(PlacedProblems(parsed.errors[:MAX_PROBLEMS_SHOWN], name, parsed.lines), arguments)
    located = on_line(parsed, arguments.line - 1) if arguments.line <= len(parsed.lines.starts) else None
    if located is None:
        complain(name, f"no declaration or instruction stands on line {arguments.line}")
        return CANNOT_WORK
    derived, halt = seek(parsed, located, arguments.visit or 1, bounds)
    if derived.tree is not None:
        return _print(derived.tree, arguments)
    advice = " `--max-steps` allows more steps." if isinstance(halt, Stopped) else ""
    complain(f"{name}:{arguments.line}", f"{derived.caption}{advice} See `lingua explain '{derived.clause.name}'`.")
    return LIMIT if isinstance(halt, Stopped) else CANNOT_WORK


def _derive_phrase(arguments: Namespace, bounds: Bounds) -> int:
    given = Given(arguments)
    phrase = given.texts["<phrase>"] = AnyPhrase(arguments.phrase, as_transfer=given.on is not None)
    if (report := given.syntax_errors()) is not None:
        return _refuse(report, arguments)
    interpreter = Interpreter(Meter(bounds.steps, max_bytes=COMMAND_RUN_BYTES))
    try:
        error, subject = _prepare(given, interpreter)
        carried = error or subject
        if isinstance(carried, AbstractError):
            Inputs(arguments).show(*given.report(carried))
        start = Start([text.parsed for text in given.texts.values()], interpreter.state, bounds, error)
        tree = _derivation(phrase, start, interpreter.state, subject)
    except Stopped as stop:
        Inputs(arguments).show(*given.report(stop))
        return LIMIT
    status = _print(tree, arguments)
    if phrase.sort == "transfer" and given.on is None:
        say("(This is a transfer. To apply it, give its subject, as in `--on 5`.)", sys.stderr)
    return status


def _prepare(given: Given, interpreter: Interpreter) -> tuple[AbstractError | None, Composite | AbstractError | None]:
    """The error that `--after` leaves in the state, and what `--on` gives. The clauses say what becomes of errors."""
    try:
        if given.after is not None:
            interpreter.run_file(given.after.parsed.root)
    except AbstractError as error:
        return error, None
    try:
        return None, None if given.on is None else interpreter.evaluate(given.on.expression)
    except AbstractError as error:
        return None, error


def _derivation(phrase: AnyPhrase, start: Start, state: State, subject: Composite | AbstractError | None) -> Derivation:
    match phrase.sort:
        case "program" | "item" | "heading":
            return start.row(phrase.parsed.root.items, is_program=phrase.sort == "program")
        case "transfer":
            return start.transfer(transfer_term_of(phrase.expression), subject)
        case "data":
            return start.data(term_of(phrase.expression, always))
        case "type":
            written = phrase.type
            if isinstance(written, Token) and written.kind == "NAME" and not _names_a_type(written.text, state):
                return start.data(term_of(cast(Expression, written), always))
            return start.type(term_in(state, written))
        case _:
            assert_never(phrase.sort)


def _names_a_type(name: str, state: State) -> bool:
    bound = find(state, name)
    return name in ALIASES if bound is None else isinstance(bound, TypeConstant)


def _refuse(report: PlacedProblems, arguments: Namespace) -> int:
    first = report.problems[0]
    if arguments.format == "json":
        nothing = dict.fromkeys(("function", "phrase", "result", "reason"))
        print(json.dumps({**nothing, "error": first.code, "note": first.message, "parts": []}))
    Inputs(arguments).show(*report)
    return LIMIT if first.code == "limit-exceeded" else ERRORS


def _print(tree: Derivation, arguments: Namespace) -> int:
    if arguments.format == "json":
        print(json.dumps(as_json(tree)))
    elif arguments.format == "latex":
        print(as_latex(tree), end="")
    elif arguments.format == "markdown":
        say(tree_as_markdown(tree).rstrip("\n"))
    else:
        say(as_text(tree, Palette(sys.stdout, arguments.color)).rstrip("\n"))
    if tree.status == "stopped":
        return LIMIT
    return OK if tree.error is None else ERRORS
