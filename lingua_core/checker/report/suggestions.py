"""What a misspelt name may have been meant to be, and why a name that exists is not visible."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.ranges.facts import options_of
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, Related
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.recovery.habits import is_near
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Term

_MOST_COMPARED = 200
_NOT_VISIBLE = {
    "outer": "is not visible here: a body sees its parameters and its own variables, never an outer one",
    "later": "is not declared yet: a name is visible only after its declaration",
}
_FOREIGN_NAMES = {
    "type": dict.fromkeys(("int", "integer", "float", "double", "decimal"), "number")
    | {"bool": "boolean", "str": "word", "text": "word", "char": "word"},
    "variable": {"true": "true", "false": "false"},
}


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidates come nearest first. A change of case or of one letter wins over a looser likeness."""
    names = [other for other in candidates if other != name]
    lower = name.lower()
    sure = next((other for other in names if is_near(name, other) or other.lower() == lower), None)
    return sure or next(iter(get_close_matches(name[:60], names[:_MOST_COMPARED], 1, 0.75)), None)


def with_suggestions(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    if finding.wanted:
        return _for_unbound_name(diagnostic, finding, analysis)
    if finding.code == "unknown-error-name":
        word = nearest(analysis.parsed.source_of(finding.node).strip("(' )"), ABSTRACT_ERRORS)
        return _suggest(diagnostic, word and f"'{word}'")
    if finding.code == "unknown-attribute" and finding.node.kind == "NAME":
        facts = analysis.notes_at(finding.node).facts
        records = [
            facts[term.children[0]] for term in facts if isinstance(term, Term) and term.attribute is finding.node
        ]
        names = [
            name for fact in records for option in options_of(fact) if option.body for name in option.body.attributes
        ]
        return _suggest(diagnostic, None if finding.node.text in names else nearest(finding.node.text, names))
    return diagnostic


def _suggest(diagnostic: Diagnostic, text: str | None) -> Diagnostic:
    if text is None:
        return diagnostic
    fix = Fix(f"Change to `{text}`", (Edit(diagnostic.start, diagnostic.end, text),))
    return diagnostic._replace(message=f"{diagnostic.message}: did you mean `{text}`?", fixes=(fix,))


def _for_unbound_name(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    name, token = finding.node.text, finding.node.first
    path, visible = analysis.path_to(token), []
    units_matter = finding.wanted != "variable" or name in analysis.shared
    for symbol, hidden in analysis.declarations_around(path, token.start, units=units_matter):
        if symbol.name.text == name and hidden:
            related = Related(symbol.name.start, symbol.name.end, f"`{name}` is declared here")
            advice = {"outer": "pass it as a parameter"}.get(hidden, "")
            if hidden == "later" and symbol.kind == "procedure":
                advice = "procedures that call each other go into `begin multiproc … end multiproc`"
            message = f"`{name}` {_NOT_VISIBLE[hidden]}"
            return diagnostic._replace(message=message, related=(related,), notes=(advice,) if advice else ())
        if not hidden and symbol.kind == finding.wanted:
            visible.append(symbol.name.text)
    is_operand = finding.wanted == "variable" and _is_operand(path)
    if is_operand and "-" in name and (spaced := _spaced_out(name, set(visible))):
        enclosed = f"({spaced})" if path[-2].kind in ("multiplication", "minus", "selection", "addition") else spaced
        fix = Fix(f"Write `{enclosed}`", (Edit(diagnostic.start, diagnostic.end, enclosed),))
        message = f"`{name}` is read as one name, which is not declared: subtraction needs spaces, as in `{spaced}`"
        return diagnostic._replace(message=message, fixes=(fix,))
    builtin = ["number", "word", "boolean"] if finding.wanted == "type" else []
    foreign = _FOREIGN_NAMES.get(finding.wanted, {}).get(name.lower()) if is_operand or builtin else None
    return _suggest(diagnostic, foreign or nearest(name, visible + builtin))


def _is_operand(path: list[Node]) -> bool:
    name, parent = path[-1], path[-2]
    target = {"assignment": 0, "yoke_replacement": 1}.get(parent.kind)
    return parent.kind != "actuals" and (target is None or parent.children[target] is not name)


def _spaced_out(name: str, variables: set[str]) -> str:
    """The name as a subtraction of variables, whose own names may have hyphens; "" if it is none."""
    parts, found = name.split("-")[:50], []
    while parts:
        size = next((size for size in range(len(parts), 0, -1) if "-".join(parts[:size]) in variables), 0)
        if not size:
            return ""
        found.append("-".join(parts[:size]))
        del parts[:size]
    return " - ".join(found) if "-".join(found) == name else ""
