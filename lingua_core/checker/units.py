"""A type, procedure or function at the top of the program is a *unit*.

It sees no variable, so its result depends only on its own text and on the names that it asked for.
"""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.notes import Finding, Notes
from lingua_core.checker.rules.context import Context
from lingua_core.checker.rules.declarations import check_declaration
from lingua_core.checker.rules.unused import unused_in
from lingua_core.checker.symbols import Symbol, UnitScope
from lingua_core.syntax.tree.items import Declaration, Multiprocedure, TypeDefinition


class Unit(NamedTuple):
    item: Declaration
    symbols: dict[str, Symbol]  # what it declares for the others
    asked: set[str]
    found: dict[str, Symbol]  # of the names that it asked for
    used: set[str]  # the shared names that it uses, other than in their own declarations
    problems: list[Finding]
    hints: list[Finding]
    notes: Notes


def still_holds(unit: Unit, visible: dict[str, Symbol]) -> bool:
    """Whether the names that a unit asked for mean what they meant, or mean routines that are called alike."""
    renewed = {name: visible.get(name) for name in unit.asked if visible.get(name) is not unit.found.get(name)}
    if renewed and (unit.problems or isinstance(unit.item, TypeDefinition)):
        return False  # its notes would point into the old text
    for name, new in renewed.items():
        old = unit.found.get(name)
        if not (old and new and old.shared and new.shared and new.calls_alike(old)):
            return False
    unit.found.update({name: visible[name] for name in renewed})
    return True


def check_unit(outer: Context, item: Declaration) -> Unit:
    unit_scope = UnitScope(outer.scope.owner, outer.scope.others)
    notes = Notes()
    check_declaration(Context(outer.check.afresh(), unit_scope, notes), item)
    for symbol in unit_scope.others.values():
        symbol.shared = symbol.kind != "unknown"
    findings = notes.findings + unused_in(notes, set())
    problems = [finding for finding in findings if finding.severity != "hint"]
    hints = [finding for finding in findings if finding.severity == "hint"]
    used = set(unit_scope.found)
    for name, (symbol, _, _) in notes.uses.items() if isinstance(item, Multiprocedure) else ():
        if symbol.shared and not symbol.declaration.start <= name.start < symbol.declaration.end:
            used.add(name.text)
    return Unit(item, unit_scope.others, unit_scope.asked, unit_scope.found, used, problems, hints, notes)
