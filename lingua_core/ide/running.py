"""Run, as an editor shows it: the error if there is one, and the final variables."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.report.trial import describe_halt
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.limits import EDITOR_RUN_BYTES, EDITOR_RUN_STEPS
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.results import MEANING_OF_OMEGA, state_lines
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.lines import LineIndex

_WIDEST_VALUE = 500  # characters


class RunOutput(NamedTuple):
    """The code of the error or limit that ended a run, if any, and the lines to show."""

    error: str | None
    output: list[str]


def run_text(text: str, poll: Callable[[], None]) -> RunOutput:
    """Runs a program. It parses a tree of its own, so that typing can go on."""
    parsed = parse(text)
    if parsed.errors:
        problem = parsed.errors[0]
        return RunOutput(problem.code, [printable(line) for line in problem_lines(problem, parsed.lines)])
    interpreter = Interpreter(Meter(EDITOR_RUN_STEPS, poll, max_bytes=EDITOR_RUN_BYTES))
    try:
        return _run(interpreter, parsed)
    finally:
        interpreter.release()


def _run(interpreter: Interpreter, parsed: Parse) -> RunOutput:
    code = None
    lines = []
    try:
        interpreter.run_file(parsed.root)
    except Halt as halt:
        problem = describe_halt(halt, parsed.root.first)
        code = problem.code
        lines = problem_lines(problem, parsed.lines)
    lines += state_lines(interpreter.variables, _WIDEST_VALUE)
    if None in interpreter.variables.values():
        lines.append(f"({MEANING_OF_OMEGA})")
    return RunOutput(code, [printable(line) for line in lines])


def problem_lines(problem: Diagnostic, lines: LineIndex) -> list[str]:
    """A problem and its related places as text, each after its line number."""
    found = [f"line {lines.line_of(problem.start) + 1}: {problem.code}: {problem.message}"]
    for related in problem.related:
        found.append(f"line {lines.line_of(related.start) + 1}: {related.message}")
    return found
