"""What a wrong name may have been meant to be, and why a name that exists is not visible."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import options_of
from lingua_core.checker.notes import Finding
from lingua_core.checker.report.contracts import about_a_name, about_old
from lingua_core.checker.report.foreign import Equivalent, lingua_equivalent
from lingua_core.checker.report.subjects import advice_on_yokes, naming_the_subject
from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, Related
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.recovery.habits import is_near
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application
from lingua_core.syntax.tree.expressions import Actuals, Chain, FunctionCall, Minus, Selection
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS
from lingua_core.syntax.tree.items import (
    Assignment,
    BlockFunction,
    ErrorHandler,
    PartAssignment,
    Routine,
    YokeReplacement,
)

_MOST_COMPARED = 200
_NOT_VISIBLE = {
    "outer": "is not visible here: a body sees its parameters and its own variables, never an outer one",
    "local": "is not visible here: a contract sees the parameters, and no name that the body declares",
    "later": "is not declared yet: a name is visible only after its declaration",
}
_ALWAYS_THERE = {"type": ["number", "word", "boolean", "integer"], "function": list(BUILT_INS)}
_GIVING_A_RESULT = "a function gives its result at its end, as in `return x as number end fun`"


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidates come nearest first. A change of case or of one letter wins over a looser likeness."""
    names = [other for other in candidates if other != name]
    lower = name.lower()
    sure = next((other for other in names if is_near(name, other) or other.lower() == lower), None)
    return sure or next(iter(get_close_matches(name[:60], names[:_MOST_COMPARED], 1, 0.75)), None)


def with_suggestions(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    """For a finding about a name, an attribute or a handler's word."""
    name = finding.node
    term = finding.term
    if finding.code == "unknown-error-name":
        word = nearest(analysis.parsed.source_of(name).strip("(' )"), ABSTRACT_ERRORS)
        return _suggest(diagnostic, word and f"'{word}'")
    if finding.code == "parameter-expected":
        return about_old(diagnostic, finding, analysis)
    if not isinstance(name, Token):
        return diagnostic
    if finding.code == "unknown-attribute" and isinstance(term, Application):
        records = options_of(analysis.notes_at(name).facts[term.subject])
        names = [other for record in records if record.body for other in record.body.attributes]
        return _suggest(diagnostic, None if name.text in names else nearest(name.text, names))
    path = analysis.path_to(name)
    needs_a_variable = finding.wanted == "variable" or finding.code == "variable-expected"
    if needs_a_variable and (advised := about_a_name(diagnostic, path, analysis)):
        return advised
    if finding.wanted:
        return _for_unbound_name(diagnostic, finding.wanted, path, analysis)
    if finding.code == "uninitialized-variable":
        own = any(isinstance(item, YokeReplacement) and item.target.text == name.text for item in path)
        return _advise(diagnostic, "in a yoke, `value` stands for the value that is tested") if own else diagnostic
    return _for_wrong_kind(diagnostic, path, analysis)


def arguments_excused(finding: Finding, analysis: Analysis) -> list[Node]:
    """The arguments of a call that was meant as no call of a declared function, and so need not be names."""
    if finding.wanted != "function" and finding.code != "function-expected":
        return []
    name = finding.node.text
    call = analysis.path_to(finding.node.first)[-2]
    other = (
        _indexed(call, analysis)
        or lingua_equivalent(name, "function")
        or any(is_near(name, each) for each in BUILT_INS)
    )
    return list(call.arguments.values) if other and isinstance(call, FunctionCall) else []


def _suggest(diagnostic: Diagnostic, text: str | None, *, certain: bool = False) -> Diagnostic:
    if text is None:
        return diagnostic
    fix = Fix(f"Change to `{text}`", (Edit(diagnostic.start, diagnostic.end, text),), certain)
    return diagnostic._replace(message=f"{diagnostic.message}: did you mean `{text}`?", fixes=(fix,))


def _advise(diagnostic: Diagnostic, advice: str, *fixes: Fix) -> Diagnostic:
    return diagnostic._replace(message=f"{diagnostic.message}: {advice}", fixes=fixes)


def _indexed(call: Node, analysis: Analysis) -> FunctionCall | None:
    """Of `xs(i)`, where `xs` is an array."""
    if not isinstance(call, FunctionCall) or len(call.arguments.values) != 1:
        return None
    use = analysis.use_of(call.callee)
    return call if use and use.slot and use.slot.fact.body and use.slot.fact.body.kind == "array" else None


def _for_wrong_kind(diagnostic: Diagnostic, path: list[Node], analysis: Analysis) -> Diagnostic:
    name = path[-1]
    parent = path[-2]
    use = analysis.use_of(name)
    kind, summary = (use.symbol.kind, use.symbol.summary) if use else ("", None)
    if call := _indexed(parent, analysis):
        opening = call.arguments.first
        closing = call.arguments.last
        edits = Edit(name.end, opening.end, ".["), Edit(closing.start, closing.end, "]")
        return _advise(
            diagnostic,
            f"an element is selected as in `{name.text}.[i]`",
            Fix("Select the element", edits, certain=True),
        )
    if kind == "function" and diagnostic.code == "variable-expected":
        if not _is_operand(path):
            return diagnostic if isinstance(parent, Actuals) else _advise(diagnostic, _GIVING_A_RESULT)
        if summary is None or summary.parameters:
            return _advise(diagnostic, "a call needs its parentheses")
        # In its own body the name may stand for the result, as in Pascal.
        is_outside = use is not None and use.symbol.declaration not in path
        called = Fix(f"Write `{name.text}()`", (Edit(name.end, name.end, "()"),), certain=is_outside)
        return _advise(diagnostic, "a call needs its parentheses", called)
    if (kind, diagnostic.code) == ("function", "procedure-expected"):
        return _advise(diagnostic, f"it stands in an expression, without `call`, as in `x := {name.text}(…)`")
    if (kind, diagnostic.code) == ("procedure", "function-expected"):
        return _advise(diagnostic, f"it has no result, and is an instruction: `call {name.text} (val … ref …)`")
    return diagnostic


def _for_unbound_name(diagnostic: Diagnostic, wanted: str, path: list[Node], analysis: Analysis) -> Diagnostic:
    token = path[-1].first
    visible = []
    name = token.text
    if wanted == "variable" and (found := naming_the_subject(path, analysis)):
        meant, names = found
        fix = Fix(f"Change to `{meant}`", tuple(Edit(each.start, each.end, meant) for each in names), certain=True)
        return diagnostic._replace(message=f"`{name}` is no variable here: a yoke calls it `{meant}`", fixes=(fix,))
    if isinstance(path[-2], ErrorHandler) and name in ABSTRACT_ERRORS:
        return _suggest(diagnostic, f"'{name}'", certain=True)
    may_be_shared = wanted != "variable" or name in analysis.shared
    for symbol, hidden in analysis.declarations_around(path, token.start, units=may_be_shared):
        if symbol.name.text == name and hidden:
            return _for_hidden_name(diagnostic, symbol, hidden, path)
        if not hidden and symbol.kind == wanted:
            visible.append(symbol.name.text)
    is_operand = wanted == "variable" and _is_operand(path)
    if is_operand and "-" in name and (spaced := _spaced_out(name, set(visible))):
        enclosed = f"({spaced})" if _binds_tightly(path[-2]) else spaced
        fix = Fix(
            f"Write `{enclosed}`",
            (Edit(diagnostic.start, diagnostic.end, enclosed),),
            certain=not nearest(name, visible),
        )
        message = f"`{name}` is read as one name, which is not declared: subtraction needs spaces, as in `{spaced}`"
        return diagnostic._replace(message=message, fixes=(fix,))
    if is_operand and name in BUILT_INS and not nearest(name, visible):
        return _advise(diagnostic, f"the built-in function is called as `{BUILT_INS[name].signature}`")
    equivalent = lingua_equivalent(name, wanted) if is_operand or wanted != "variable" else None
    if equivalent is not None and name.lower() not in [other.lower() for other in visible]:
        return _with_the_equivalent(
            diagnostic, equivalent, path[-2], certain=not any(is_near(name, other) for other in visible)
        )
    if near := nearest(name, visible + _ALWAYS_THERE.get(wanted, [])):
        return _suggest(diagnostic, near)
    if wanted == "variable" and (advice := advice_on_yokes(path)):
        return _advise(diagnostic, advice)
    routine = next((node for node in reversed(path) if isinstance(node, Routine)), None)
    if name.lower() == "result" and isinstance(routine, BlockFunction) and not is_operand:
        return diagnostic._replace(notes=(f"it is an ordinary name, to be declared with `let`: {_GIVING_A_RESULT}",))
    return diagnostic


def _for_hidden_name(diagnostic: Diagnostic, symbol: Symbol, reason: str, path: list[Node]) -> Diagnostic:
    if reason == "later" and symbol.declaration in path:
        return _in_its_own_declaration(diagnostic, symbol, path)
    name = symbol.name
    notes: tuple[str, ...] = ()
    if reason == "outer":
        notes = ("pass it as a parameter",)
    elif reason == "later" and symbol.kind == "procedure":
        notes = ("procedures that call each other go into `begin multiproc … end multiproc`",)
    related = Related(name.start, name.end, f"`{name.text}` is declared here")
    return diagnostic._replace(message=f"`{name.text}` {_NOT_VISIBLE[reason]}", related=(related,), notes=notes)


def _in_its_own_declaration(diagnostic: Diagnostic, symbol: Symbol, path: list[Node]) -> Diagnostic:
    name = symbol.name.text
    if advice := advice_on_yokes(path):
        return _advise(diagnostic, advice)
    if symbol.kind != "type":
        return diagnostic._replace(
            message=f"`{name}` is the variable that is being declared, and a type is needed here"
        )
    advice = "for a tree or a linked list, keep the nodes in an array, and link them by their indexes"
    return diagnostic._replace(message=f"a type cannot contain itself, so `{name}` cannot stand here: {advice}")


def _with_the_equivalent(diagnostic: Diagnostic, equivalent: Equivalent, parent: Node, *, certain: bool) -> Diagnostic:
    if not equivalent.name:
        return _advise(diagnostic, equivalent.advice)
    if isinstance(parent, FunctionCall) and len(parent.arguments.values) != len(FORMS[equivalent.name].operands):
        return _advise(diagnostic, f"Lingua has `{FORMS[equivalent.name].signature}`")
    return _suggest(diagnostic, equivalent.name, certain=certain)


def _binds_tightly(parent: Node) -> bool:
    return isinstance(parent, Minus | Selection) or (isinstance(parent, Chain) and parent.signs[0].kind in "+-*/")


def _is_operand(path: list[Node]) -> bool:
    name = path[-1]
    parent = path[-2]
    if isinstance(parent, Actuals):
        return isinstance(call := path[-4], FunctionCall) and call.callee.text in BUILT_INS
    return not (isinstance(parent, Assignment | PartAssignment | YokeReplacement) and parent.target is name)


def _spaced_out(name: str, variables: set[str]) -> str:
    """The name as a subtraction of variables, whose own names may have hyphens; "" if it is none."""
    parts = name.split("-")[:50]
    found = []
    while parts:
        size = next((size for size in range(len(parts), 0, -1) if "-".join(parts[:size]) in variables), 0)
        if not size:
            return ""
        found.append("-".join(parts[:size]))
        del parts[:size]
    return " - ".join(found) if "-".join(found) == name else ""
