"""What the checker can add to a syntax error, as it knows the names and bodies around it."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.report.contracts import about_a_call_in_a_yoke
from lingua_core.checker.report.expected import with_empty_list
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.expressions import BuiltInCall, RangeExpression
from lingua_core.syntax.tree.forms import BUILT_INS


def explain_syntax_error(error: Diagnostic, analysis: Analysis) -> Diagnostic:
    buffer = analysis.parsed.buffer
    token = buffer.tokens[buffer.index_at(error.start)]
    if error.code == "argument-not-identifier":
        return _about_an_argument(error, analysis.path_to(token))
    if error.code == "syntax-error" and token.kind == "NAME" and (token.start, token.end) == (error.start, error.end):
        path = analysis.path_to(token)
        call = path[-2] if len(path) > 1 else None
        if isinstance(call, BuiltInCall) and call.callee is token and token.text not in BUILT_INS and not error.fixes:
            return about_a_call_in_a_yoke(error, path, analysis)
    return with_empty_list(error, analysis)


def _about_an_argument(error: Diagnostic, path: list[Node]) -> Diagnostic:
    """One that has the name of a range in it cannot be put into a variable first."""
    bound = {node.name.text for node in path if isinstance(node, RangeExpression) and node.inner in path}
    argument = next((node for node in path if (node.start, node.end) == (error.start, error.end)), None)
    names = [name.text for name in free_names(argument) if name.text in bound] if argument and bound else []
    if not names:
        return error
    advice = (
        f"it changes with `{names[0]}`, so pass `{names[0]}` to a function that works it out, or use a `while` loop"
    )
    return error._replace(notes=(advice,))
