"""What an edit must know to keep a program's meaning: what can fail, what is caught, and how a run ends."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.report.syntax_errors import explain_syntax_error
from lingua_core.diagnostics.diagnostic import Fix, apply_edits
from lingua_core.semantics.composites import Composite, body_of, equal
from lingua_core.semantics.errors import ABSTRACT_ERRORS, Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.settings import Settings
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.items import ErrorHandler, VariableDeclaration
from lingua_core.syntax.tree.shapes import all_items, without_parentheses
from lingua_core.syntax.tree.terms import ALIASES


def caught_errors(analysis: Analysis) -> set[str]:
    """Those that some `if-error` of the program may catch."""
    items = all_items(analysis.root) if "if-error" in analysis.parsed.text else ()
    words = [without_parentheses(item.word) for item in items if isinstance(item, ErrorHandler)]
    if all(word.kind == "WORD" for word in words):
        return {word.text.strip("'") for word in words}
    return set(ABSTRACT_ERRORS)


def has_a_sure_shape(analysis: Analysis) -> bool:
    """Whether the tree is the one that was meant: each syntax error in it has a certain fix."""
    errors = [error for error in analysis.parsed.errors if error.code == "syntax-error"]
    return all(any(fix.certain for fix in explain_syntax_error(error, analysis).fixes) for error in errors)


def aliases_it_hides(item: Node) -> list[Token]:
    """In `let string, y be string tel`, the type of `y` is read when `string` is a variable already."""
    if not isinstance(item, VariableDeclaration):
        return []
    hiding = {name.text for name in item.names[:-1]} & ALIASES.keys()
    return [name for name in free_names(item.type) if name.text in hiding] if hiding else []


def sparing_a_clean_run(analysis: Analysis, fixes: list[Fix]) -> list[Fix]:
    """Without the fixes after which a program that runs cleanly would fail, or end with other values."""
    before = _clean_end(analysis.parsed) if fixes else None
    if before is None:
        return fixes
    return [fix for fix in fixes if _keeps(before, _clean_end(parse(apply_edits(analysis.parsed.text, fix.edits))))]


def _clean_end(parsed: Parse) -> dict[str, Composite | None] | None:
    if parsed.errors:
        return None
    interpreter = Interpreter(Meter(Settings().trial_steps))
    try:
        interpreter.run_file(parsed.root)
    except Halt:
        return None
    return interpreter.variables


def _keeps(before: dict[str, Composite | None], after: dict[str, Composite | None] | None) -> bool:
    return after is not None and all(_same(value, after.get(name)) for name, value in before.items())


def _same(one: Composite | None, other: Composite | None) -> bool:
    if one is None or other is None:
        return one is other
    return body_of(one).shape is body_of(other).shape and equal(one, other)
