"""Advice for the slips of someone who writes a first specification."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.report.foreign import lingua_equivalent
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, edited_part, replacement, shorten
from lingua_core.syntax.tree import expressions, items, types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Old
from lingua_core.syntax.tree.contents import expressions_of, free_names, reyoked_names
from lingua_core.syntax.tree.forms import FORMS, OLD
from lingua_core.syntax.tree.shapes import without_parentheses

_NEEDS_PARENTHESES = expressions.Chain | expressions.Implication | expressions.Negation | expressions.Minus
_ONLY_IN_TRANSFERS = (
    expressions.TransferOperation
    | expressions.Quantification
    | expressions.CurrentElement
    | expressions.CurrentAttribute
)
_LONGEST_EXAMPLE = 60


def about_a_name(diagnostic: Diagnostic, path: list[Node], analysis: Analysis) -> Diagnostic | None:
    """For a name that is no variable where it stands, if it has to do with a contract or a range."""
    name = path[-1]
    routine = next((node for node in reversed(path) if isinstance(node, items.Routine)), None)
    clause = next((node for node in path if isinstance(node, items.Precondition | items.Postcondition)), None)
    if isinstance(clause, items.Postcondition) and routine is not None and _stands_for_the_result(name, routine):
        is_hidden = any(isinstance(node, expressions.RangeExpression) and node.name.text == "result" for node in path)
        fix = Fix("Change to `result`", (Edit(name.start, name.end, "result"),), certain=True)
        message = f"`{name.text}` is no variable here: a `post` calls what the function returns `result`"
        return diagnostic._replace(message=message, related=(), fixes=() if is_hidden else (fix,))
    if diagnostic.code != "identifier-not-declared" or _is_declared_somewhere(name, path, analysis):
        return None
    advice = None
    if name.text == "result" and routine is not None:
        advice = _about_result(routine, clause, path)
    elif binder := _range_that_binds(name, path):
        advice = f"the name of a `{binder.operation}` is visible only between its `with` and its `ee`"
    return diagnostic._replace(message=f"{diagnostic.message}: {advice}") if advice else None


def _stands_for_the_result(name: Node, routine: items.Routine) -> bool:
    """Whether it is the function's own name, or that of the variable which it returns."""
    if isinstance(routine, items.ProcedureDeclaration):
        return False
    returned = without_parentheses(routine.result)
    is_returned = isinstance(routine, items.BlockFunction) and returned.kind == "NAME" and name.text == returned.text
    return is_returned or name.text == routine.name.text


def _is_declared_somewhere(name: Node, path: list[Node], analysis: Analysis) -> bool:
    return any(symbol.name.text == name.text for symbol, _ in analysis.declarations_around(path, name.start, False))


def _about_result(routine: items.Routine, clause: Node | None, path: list[Node]) -> str | None:
    if isinstance(routine, items.ProcedureDeclaration):
        return "a procedure has no result, so its contract speaks of its parameters" if clause else None
    if isinstance(clause, items.Precondition):
        return "a `pre` is tested before there is a result, so this belongs in a `post`"
    if any(isinstance(node, items.Assertion | items.Invariant | items.Decreases) for node in path):
        return "only a `post` has `result`, so name the variable that will be returned"
    return None


def _range_that_binds(name: Node, path: list[Node]) -> expressions.RangeExpression | None:
    """One in the same item."""
    item = next(node for node in reversed(path) if isinstance(node, items.AnyItem))
    parts = [part for held in expressions_of(item) for part in held.phrase.walk()]
    ranges = [part for part in parts if isinstance(part, expressions.RangeExpression)]
    return next((each for each in ranges if each.name.text == name.text), None)


def about_old(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    """For `old(xs.[i])`: the same phrase with `old` around each parameter, as in `old(xs).[i]`."""
    term = finding.term
    if not isinstance(term, Old) or isinstance(term.operand, Token):
        return diagnostic
    assert isinstance(term.phrase, expressions.FunctionCall)
    operand = term.phrase.arguments.values[0]
    uses = {name: analysis.use_of(name) for name in free_names(operand)}
    parameters = [name for name, use in uses.items() if use is not None and use.symbol.is_parameter]
    has_old = any(isinstance(part, Old) for part in term.operand.walk())
    if not parameters or has_old:
        return diagnostic
    wrapped = [Edit(name.start, name.end, f"old({name.text})") for name in parameters]
    meant = edited_part(analysis.parsed.text, operand.start, operand.end, wrapped)
    if isinstance(operand, _NEEDS_PARENTHESES):
        meant = f"({meant})"
    shown = shorten(" ".join(meant.split()))
    # In a loop an index may be meant as it is now, and a comment inside would be lost.
    in_a_post = any(isinstance(node, items.Postcondition) for node in analysis.path_to(operand.first))
    certain = in_a_post and not analysis.parsed.buffer.comments_between(term.start, term.end)
    fix = Fix(f"Write `{shown}`", (replacement(analysis.parsed.text, term.start, term.end, meant),), certain)
    return diagnostic._replace(message=f"{diagnostic.message}: write `{shown}`", fixes=(fix,))


def about_a_call_in_a_yoke(error: Diagnostic, path: list[Node], analysis: Analysis) -> Diagnostic:
    """For the syntax error on a name that is no built-in, at the end of a path."""
    call = path[-2]
    assert isinstance(call, expressions.BuiltInCall)
    name = call.callee.text
    is_declared = any(symbol.name.text == name for symbol, _ in analysis.declarations_around(path, call.start))
    equivalent = None if is_declared else lingua_equivalent(name, "function")
    if equivalent and equivalent.name and len(call.operands) == len(FORMS[equivalent.name].operands):
        fix = Fix(f"Change to `{equivalent.name}`", (Edit(error.start, error.end, equivalent.name),), certain=True)
        return error._replace(message=f"{error.message}: did you mean `{equivalent.name}`?", fixes=(fix,))
    if name == OLD and not is_declared:
        advice = "a yoke reads a formal's value at entry by its name, and a `post` has `old`"
    elif equivalent and equivalent.advice:
        advice = equivalent.advice
    else:
        advice = _where_a_call_may_stand(call, path, analysis)
    return error._replace(message=f"{error.message}: {advice}")


def _where_a_call_may_stand(call: expressions.BuiltInCall, path: list[Node], analysis: Analysis) -> str:
    item = next(node for node in reversed(path) if isinstance(node, items.AnyItem))
    group = next((node for node in reversed(path) if isinstance(node, items.Group)), None)
    if group is not None:
        return f"write `pre {_as_a_condition(call, group.names[0].text, path, analysis)};` after the parameters"
    if isinstance(item, items.Routine):
        return f"write `post {_as_a_condition(call, 'result', path, analysis)};` after the parameters"
    variables = item.names if isinstance(item, items.VariableDeclaration) else reyoked_names(item)
    example = _as_a_condition(call, variables[0].text if variables else "x", path, analysis)
    return f"`pre`, `post` and `assert` can call any function, as in `assert {example}`"


def _as_a_condition(call: expressions.BuiltInCall, subject: str, path: list[Node], analysis: Analysis) -> str:
    """The yoke around a call with `subject` for `value`. Where that would take more, only a sketch of the call."""
    yoked = [node for node in path if isinstance(node, types.CompoundType | items.YokeReplacement)]
    sketch = f"{call.callee.text}(…)"
    if len(yoked) != 1 or not isinstance(yoked[0], types.With | items.YokeReplacement):
        return sketch
    yoke = yoked[0].transfer
    if any(isinstance(part, _ONLY_IN_TRANSFERS) for part in yoke.walk()):
        return sketch
    subjects = [part for part in yoke.walk() if part.kind == "value"]
    edits = [Edit(part.start, part.end, subject) for part in subjects]
    condition = edited_part(analysis.parsed.text, yoke.start, yoke.end, edits)
    return condition if len(condition) <= _LONGEST_EXAMPLE and condition.isprintable() else sketch
