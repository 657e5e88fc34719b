"""`lingua run` and `lingua eval`."""

from __future__ import annotations

import json
import signal
import sys
from abc import ABC, abstractmethod
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from lingua_core.checker.report.trial import describe_halt
from lingua_core.cli.given import Given, PlacedProblems, add_given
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
from lingua_core.semantics.standalone import NO_EXPRESSION, AnyPhrase, Snippet
from lingua_core.semantics.types import denote_transfer
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.terms import ALIASES, transfer_term_of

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
    add_given(parser)
    parser.set_defaults(no_specs=False)


def _add_run_options(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=["human", "json"], default="human")
    parser.add_argument("--max-steps", type=at_least(1), metavar="N", help="stop after N steps (default: never)")


def run(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    text = inputs.read(arguments.file)
    if text is None:
        return CANNOT_WORK
    return _FileRun(arguments, parse(text.text), inputs.name(arguments.file)).finish()


def evaluate(arguments: Namespace) -> int:
    return _Evaluation(arguments).finish()


class _Run(ABC):
    """What `run` and `eval` share: the limits, Ctrl-C, and the printing of the outcome."""

    def __init__(self, arguments: Namespace, observer: Observer | None = None) -> None:
        self._arguments = arguments
        self._interrupted = False
        meter = Meter(arguments.max_steps, self._poll, max_bytes=COMMAND_RUN_BYTES)
        self._interpreter = Interpreter(meter, observer, specifications=not arguments.no_specs)
        self._result: Composite | None = None

    @abstractmethod
    def _syntax_errors(self) -> PlacedProblems | None: ...

    @abstractmethod
    def _execute(self) -> None: ...

    @abstractmethod
    def _describe(self, halt: Halt) -> PlacedProblems: ...

    @abstractmethod
    def _variables(self, *, failed: bool) -> dict[str, Composite | None]: ...

    def finish(self) -> int:
        report = self._syntax_errors()
        if report is not None:
            return self._print(report, LIMIT if report.problems[0].code == "limit-exceeded" else ERRORS)
        try:
            self._interruptible(self._execute)
        except AbstractError as error:
            return self._print(self._describe(error), ERRORS)
        except Halt as halt:
            report = self._describe(halt)
            if not self._interrupted:
                return self._print(report, LIMIT)
            problems = [problem._replace(code="interrupted") for problem in report.problems]
            return self._print(report._replace(problems=problems), INTERRUPTED)
        return self._print(PlacedProblems([], "", LineIndex("")), OK)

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

    def _print(self, report: PlacedProblems, status: int) -> int:
        problems, name, lines = report
        variables = self._variables(failed=bool(problems))
        if self._arguments.format == "json":
            try:
                print(self._as_json(problems[:1], lines, status, variables))
            except Stopped as refusal:
                complain(name or getattr(self._arguments, "file", ""), refusal.reason)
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


class _FileRun(_Run):
    """The run of a whole file, or of one call of something in it."""

    def __init__(self, arguments: Namespace, parsed: Parse, name: str) -> None:
        observer = None
        if arguments.trace:
            from lingua_core.cli.trace import tracer  # a plain run does not pay for loading it

            observer = tracer(parsed, arguments)
        super().__init__(arguments, observer)
        self._parsed = parsed
        self._name = name
        self._call = None if arguments.call is None else Snippet(arguments.call, is_call=True)

    def _syntax_errors(self) -> PlacedProblems | None:
        if self._parsed.errors:
            return PlacedProblems(self._parsed.errors[:MAX_PROBLEMS_SHOWN], self._name, self._parsed.lines)
        if self._call is not None and self._call.errors:
            return PlacedProblems(self._call.errors, "--call", self._call.lines)
        return None

    def _execute(self) -> None:
        if self._call is None:
            self._interpreter.run_file(self._parsed.root)
        else:
            self._result = self._call.run(self._interpreter, self._parsed.root)

    def _describe(self, halt: Halt) -> PlacedProblems:
        call = self._call
        if call is not None:
            if call.holds(halt.node or call.node):
                return PlacedProblems([call.placed(describe_halt(halt, call.node))], "--call", call.lines)
            halt.calls = [each for each in halt.calls if not call.holds(each)]
        return PlacedProblems([describe_halt(halt, self._parsed.root.first)], self._name, self._parsed.lines)

    def _variables(self, *, failed: bool) -> dict[str, Composite | None]:
        return {} if self._call is not None and failed else self._interpreter.variables


class _Evaluation(_Run):
    """The evaluation of an expression, or of a transfer on its subject."""

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self._given = Given(arguments)
        text = arguments.expression
        self._phrase = Snippet(text, is_call=False) if arguments.on is None else AnyPhrase(text, as_transfer=True)
        # With no variable in sight, `integer` can only be the type.
        if text.strip() in ALIASES and arguments.after is None:
            self._phrase.errors = [self._phrase.refusal(NO_EXPRESSION["type"])]
        self._given.texts["<expression>"] = self._phrase

    def _syntax_errors(self) -> PlacedProblems | None:
        return self._given.syntax_errors()

    def _execute(self) -> None:
        interpreter = self._interpreter
        if self._given.after is not None:
            interpreter.run_file(self._given.after.parsed.root)
        if self._given.on is None:
            self._result = interpreter.evaluate(self._phrase.expression)
            return
        subject = interpreter.evaluate(self._given.on.expression)
        transfer = denote_transfer(transfer_term_of(self._phrase.expression))
        self._result = interpreter.perform(lambda state: transfer(state).apply(subject))

    def _describe(self, halt: Halt) -> PlacedProblems:
        return self._given.report(halt)

    def _variables(self, *, failed: bool) -> dict[str, Composite | None]:
        return {}
