"""Checking a whole program, again and again. Units are reused; the rest is one body, checked every time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.notes import Notes
from lingua_core.checker.rules.calls import check_call
from lingua_core.checker.rules.context import Check, Context
from lingua_core.checker.rules.declarations import check_declaration
from lingua_core.checker.rules.instructions import check_block
from lingua_core.checker.rules.names import bind
from lingua_core.checker.rules.unused import unused_in
from lingua_core.checker.symbols import Scope, Symbol
from lingua_core.checker.units import Unit, check_unit, still_holds
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Declaration, TypeDefinition, VariableDeclaration


class Checked(NamedTuple):
    units: list[Unit]
    main: Notes
    shared: dict[str, Symbol]  # the types, procedures and functions at the end of the preamble


class Checker:
    def __init__(self) -> None:
        self._units: dict[Node, Unit] = {}  # by item, which the parser keeps while its text is not touched

    def check(self, parsed: Parse, poll: Callable[[], None] = never) -> Checked:
        """If `poll` raises, the units checked so far are kept for the next time."""
        scope, items = Scope(parsed.root, None), parsed.root.items
        checked, top = Checked([], Notes(), scope.others), set[Node](items)

        def declare(main: Context, item: Declaration) -> None:
            if isinstance(item, VariableDeclaration) or item not in top:
                check_declaration(main, item)
                return
            unit = self._units.get(item)
            if unit is None or not still_holds(unit, scope.others):
                unit = self._units[item] = check_unit(main, item)
            if scope.variables:
                _declare_beside_variables(main, unit, checked)
            else:
                scope.others.update(unit.symbols)
                checked.units.append(unit)

        check_block(Context(Check(parsed, poll, check_call, {}, set()), scope, checked.main), items, declare)
        checked.main.findings.extend(unused_in(checked.main, top))
        self._units = {unit.item: unit for unit in checked.units}
        return checked


def _declare_beside_variables(main: Context, unit: Unit, checked: Checked) -> None:
    """A unit may have the name of a variable, and a type may read one in its yoke: then it is no unit after all."""
    variables = main.scope.variables
    if isinstance(unit.item, TypeDefinition) and not variables.keys().isdisjoint(unit.missing):
        check_declaration(main, unit.item)
        return
    checked.units.append(unit)
    for name, symbol in unit.symbols.items():
        if name in variables:
            bind(main, symbol)
        else:
            main.scope.others[name] = symbol
