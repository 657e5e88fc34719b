"""A type, procedure or function at the top of the program is a *unit*.

It sees no variable, so its result depends only on its own text and on the names that it asked for.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from lingua_core.checker.notes import Finding, Notes
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.declarations import check_declaration
from lingua_core.checker.rules.unused import unused_in
from lingua_core.checker.symbols import Symbol, UnitSymbolTable
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.items import Declaration, Multiprocedure
from lingua_core.syntax.tree.terms import ALIASES

_BUILT_IN_NAMES = HIDEABLE | set(ALIASES)


class Unit(NamedTuple):
    """A checked declaration, with what it depends on."""

    item: Declaration
    symbols: dict[str, Symbol]  # what it declares for the others
    asked: set[str]
    found: dict[str, Symbol]  # of the names that it asked for
    used: set[str]  # the shared names that it uses, other than in their own declarations
    problems: list[Finding]
    hints: list[Finding]
    notes: Notes
    terms: dict[Node, Any]  # by phrase


def still_holds(unit: Unit, visible: dict[str, Symbol]) -> bool:
    """Whether the names that a unit asked for mean what they meant, or mean something that is used alike."""
    renewed = [name for name in unit.asked if visible.get(name) is not unit.found.get(name)]
    if renewed and unit.problems:
        return False  # its notes would point into the old text
    # Types come first, as they are quicker to compare.
    renewed.sort(key=lambda name: name not in visible or visible[name].summary is not None)
    for name in renewed:
        old = unit.found.get(name)
        new = visible.get(name)
        if not (old and new and old.shared and new.shared and new.is_used_alike(old)):
            return False
    unit.found.update({name: visible[name] for name in renewed})
    return True


def _reusable_terms(earlier: Unit | None, scope: UnitSymbolTable) -> dict[Node, Any]:
    """Those of an earlier check of the same item. They depend on its text, and on what hides a built-in name."""
    if earlier is None:
        return {}
    unchanged = [scope.find_other(name) is earlier.found.get(name) for name in earlier.asked & _BUILT_IN_NAMES]
    return earlier.terms if all(unchanged) else {}


def check_unit(outer: BodyContext, item: Declaration, earlier: Unit | None) -> Unit:
    unit_scope = UnitSymbolTable(outer.scope.owner, outer.scope.others)
    notes = Notes()
    session = outer.check._replace(terms=_reusable_terms(earlier, unit_scope), called=set())
    check_declaration(BodyContext(session, unit_scope, notes), item)
    for symbol in unit_scope.others.values():
        symbol.shared = symbol.kind != "unknown"
    findings = notes.findings + unused_in(notes, set())
    problems = [finding for finding in findings if finding.severity != "hint"]
    hints = [finding for finding in findings if finding.severity == "hint"]
    used = set(unit_scope.found)
    if isinstance(item, Multiprocedure):
        for name, (symbol, _, _) in notes.uses.items():
            if symbol.shared and not symbol.declaration.start <= name.start < symbol.declaration.end:
                used.add(name.text)
    return Unit(
        item, unit_scope.others, unit_scope.asked, unit_scope.found, used, problems, hints, notes, session.terms
    )
