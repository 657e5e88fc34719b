"""Helpers that the tests share."""

from pathlib import Path

from lingua_core.checker.analysis import analyse
from lingua_core.checker.reporting import diagnose
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.results import state_lines
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.lingua"))
CORRECT_EXAMPLES = [path for path in EXAMPLES if path.stem != "mistakes"]


def program(items):
    return items if "begin-program" in items[:200].split("proc")[0] else f"begin-program\n{items}\nend-program\n"


def diagnostics(text, **settings):
    return diagnose(analyse(text), Settings(**settings))


def problems(text, **settings):
    return [found for found in diagnostics(text, **settings) if found.severity != "hint"]


def errors(text, **settings):
    return [found for found in diagnostics(text, **settings) if found.severity == "error"]


def outcome(text, steps=1_000_000):
    """The abstract error of a run, or None, and its final variables as Lingua values."""
    parsed = parse(text)
    assert not parsed.errors, (parsed.errors[0], text)
    interpreter, code = Interpreter(Meter(steps)), None
    try:
        interpreter.run_file(parsed.root)
    except AbstractError as error:
        code = error.code
    return code, dict(line.split(" = ", 1) for line in state_lines(interpreter.variables))
