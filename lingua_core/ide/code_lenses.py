"""Code lenses: how often each type, procedure and function is used, and what Run shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES
from lingua_core.checker.report.trial import describe_halt
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.ide.context.cursor import Span, span_of
from lingua_core.limits import EDITOR_RUN_STEPS
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.results import state_lines
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.lines import LineIndex


class RunOutput(NamedTuple):
    error: str | None
    output: list[str]


def run_lens(analysis: Analysis) -> Span | None:
    first = analysis.root.first
    return None if first.kind == "END" else span_of(first)


def reference_lenses(analysis: Analysis) -> list[tuple[Span, int]]:
    """The name in each declaration of a type, procedure or function, with the count of its uses."""
    counts: Counter[Node] = Counter()
    for notes in analysis.all_notes():
        for name, (symbol, access, _) in notes.uses.items():
            if symbol.kind != "variable" and name.text:
                counts[name if access == DECLARES else analysis.current(symbol).name] += access != DECLARES
    return [(span_of(name), count) for name, count in counts.items()]


def run_text(text: str, poll: Callable[[], None]) -> RunOutput:
    """The run has a tree of its own, so that typing can go on."""
    parsed = parse(text)
    problems = parsed.errors[:1]
    interpreter = Interpreter(Meter(EDITOR_RUN_STEPS, poll))
    if not problems:
        try:
            interpreter.run_file(parsed.root)
        except Halt as halt:
            problems = [describe_halt(halt, parsed.root.first)]
    state = state_lines(interpreter.variables, 500)
    lines = [line for problem in problems for line in located(problem, parsed.lines)] + state
    if None in interpreter.variables.values():
        lines.append("(Ω: declared, but never given a value)")
    return RunOutput(problems[0].code if problems else None, [printable(line) for line in lines])


def located(problem: Diagnostic, lines: LineIndex) -> list[str]:
    places = [(problem.start, f"{problem.code}: {problem.message}"), *((at, text) for at, _, text in problem.related)]
    return [f"line {lines.line_of(offset) + 1}: {text}" for offset, text in places]
