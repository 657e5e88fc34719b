"""Helpers that the tests share."""

from pathlib import Path

from lingua_core.checker.analysis import analyse
from lingua_core.checker.report.reporting import diagnose
from lingua_core.diagnostics.diagnostic import Edit, apply_edits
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
    return items if items.lstrip("‸").startswith("begin-program") else f"begin-program\n{items}\nend-program\n"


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


def at_cursor(items):
    """The analysis of a program in which `‸` marks the cursor, and the cursor's offset."""
    text = program(items)
    return analyse(text.replace("‸", "")), text.index("‸")


def marked(text, spans):
    """The text with each span in ⟦brackets⟧."""
    return apply_edits(text, [Edit(start, end, f"⟦{text[start:end]}⟧") for start, end, *_ in spans])


def unwrapped(text):
    return text.removeprefix("begin-program\n").removesuffix("\nend-program\n")


def words(text):
    """The tokens of a text, so that layout does not count."""
    return [token.source for token in parse(text).buffer.tokens[:-1]]


def comments(text):
    return [token.text.rstrip() for token in parse(text).buffer.trivia]
