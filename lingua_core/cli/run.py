"""`lingua run` and `lingua eval`."""

from __future__ import annotations

import json
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from lingua_core.checker.report.trial import describe_halt
from lingua_core.cli.inputs import Inputs
from lingua_core.cli.options import add_file, at_least
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, INTERRUPTED, LIMIT, OK, complain, say
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.limits import COMMAND_RUN_BYTES, MAX_PRINTED_CHARACTERS, MAX_PROBLEMS_SHOWN
from lingua_core.semantics.bodies import as_type
from lingua_core.semantics.composites import Composite, body_of
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.results import MEANING_OF_OMEGA, as_json, result_lines, state_lines
from lingua_core.semantics.standalone import NO_EXPRESSION, Snippet
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.terms import ALIASES

_INTERRUPTED = "the run was interrupted here"
_ROOM_ON_A_TERMINAL = 2_000


def declare_run(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument("--call", metavar="CALL", help="run only this call, such as 'f(3, array [1, 2])'")
    parser.add_argument("--trace", action="store_true", help="print each step; with --format json, as JSON Lines")
    parser.add_argument("--no-specs", action="store_true", help="skip contracts, invariants and measures")
    _add_run_options(parser)


def declare_evaluate(parser: ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPRESSION")
    _add_run_options(parser)
    parser.set_defaults(no_specs=False)


def _add_run_options(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=["human", "json"], default="human")
    parser.add_argument("--max-steps", type=at_least(1), metavar="N", help="stop after N steps (default: never)")


def run(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    text = inputs.read(arguments.file)
    if text is None:
        return CANNOT_WORK
    snippet = None if arguments.call is None else Snippet(arguments.call, is_call=True)
    return _Run(arguments, text.text, inputs.name(arguments.file), snippet, "--call").finish()


def evaluate(arguments: Namespace) -> int:
    snippet = Snippet(arguments.expression, is_call=False)
    if arguments.expression.strip() in ALIASES:  # with no variable in sight, `integer` can only be the type
        snippet.errors = [snippet.refusal(NO_EXPRESSION["type"])]
    return _Run(arguments, "", "", snippet, "<expression>").finish()


class _Run:
    def __init__(self, arguments: Namespace, text: str, name: str, snippet: Snippet | None, snippet_name: str) -> None:
        self._arguments = arguments
        self._parsed = parse(text)
        self._name = name
        self._snippet = snippet
        self._snippet_name = snippet_name
        self._interrupted = False
        meter = Meter(arguments.max_steps, self._poll, max_bytes=COMMAND_RUN_BYTES)
        self._interpreter = Interpreter(meter, self._observer(), specifications=not arguments.no_specs)
        self._result: Composite | None = None

    def finish(self) -> int:
        parsed, snippet = self._parsed, self._snippet
        if parsed.errors:
            status = LIMIT if parsed.errors[0].code == "limit-exceeded" else ERRORS
            return self._report(parsed.errors[:MAX_PROBLEMS_SHOWN], self._name, parsed.lines, status)
        if snippet is not None and snippet.errors:
            return self._report(snippet.errors, self._snippet_name, snippet.lines, ERRORS)
        try:
            self._interruptible(self._execute)
        except Halt as halt:
            return self._report_halt(halt)
        return self._report([], self._name, parsed.lines, OK)

    def _observer(self) -> Observer | None:
        if not self._name or not self._arguments.trace:
            return None
        from lingua_core.cli.trace import tracer  # a plain run does not pay for loading it

        return tracer(self._parsed, self._arguments)

    def _execute(self) -> None:
        interpreter, snippet = self._interpreter, self._snippet
        if snippet is None:
            interpreter.run_file(self._parsed.root)
        elif not self._name:
            self._result = interpreter.evaluate(snippet.expression)
        else:
            self._result = snippet.run(interpreter, self._parsed.root)

    def _interruptible(self, action: Callable[[], None]) -> None:
        """Ctrl-C only sets a flag, so that the run stops between two steps and knows where it is."""

        def interrupt(*_: Any) -> None:
            self._interrupted = True

        previous = signal.signal(signal.SIGINT, interrupt)
        try:
            action()
        finally:
            signal.signal(signal.SIGINT, previous)

    def _poll(self) -> None:
        sys.stdout.flush()  # a trace reaches a pipe as it happens
        if self._interrupted:
            raise Stopped(_INTERRUPTED)

    def _report_halt(self, halt: Halt) -> int:
        status = ERRORS if isinstance(halt, AbstractError) else INTERRUPTED if self._interrupted else LIMIT
        snippet, root = self._snippet, self._parsed.root
        if snippet is not None and snippet.holds(halt.node or snippet.node):
            found = snippet.placed(describe_halt(halt, snippet.node))
            return self._report([found], self._snippet_name, snippet.lines, status)
        if snippet is not None:
            halt.calls = [call for call in halt.calls if not snippet.holds(call)]
        found = describe_halt(halt, root.first)
        found = found._replace(code="interrupted") if status == INTERRUPTED else found
        return self._report([found], self._name, self._parsed.lines, status)

    def _report(self, problems: list[Diagnostic], name: str, lines: LineIndex, status: int) -> int:
        variables = {} if self._snippet is not None and problems else self._interpreter.variables
        if self._arguments.format == "json":
            try:
                print(self._as_json(problems[:1], lines, status, variables))
            except Stopped as refusal:
                complain(name, refusal.reason)
                return LIMIT
            if status not in (OK, ERRORS):
                complain(name, problems[0].message)
            return status
        room = _ROOM_ON_A_TERMINAL if sys.stdout.isatty() else MAX_PRINTED_CHARACTERS // max(1, len(variables))
        out = state_lines(variables, room)
        if self._result is not None:
            out += result_lines(self._result, room)
        if out:
            say("\n".join(map(printable, out)))
        sys.stdout.flush()
        if None in variables.values():
            say(f"({MEANING_OF_OMEGA})", sys.stderr)
        Inputs(self._arguments).show(problems, name, lines)
        return status

    def _as_json(self, first: list[Diagnostic], lines: LineIndex, status: int, variables: dict[str, Any]) -> str:
        head: dict[str, object] = {"error": None, "line": None}
        for problem in first:
            code = problem.code if status == ERRORS else None
            head = {"error": code, "line": lines.line_of(problem.start) + 1, "message": problem.message}
        fields = [f'"{key}": {json.dumps(value)}' for key, value in head.items()]
        if self._result is not None:
            fields += [f'"result": {as_json(self._result)}', f'"body": {json.dumps(as_type(body_of(self._result)))}']
        return "{" + ", ".join([*fields, f'"variables": {as_json(variables)}']) + "}"
