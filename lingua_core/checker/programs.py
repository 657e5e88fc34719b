"""Checking a whole program, again and again. Units are reused; the rest is one body, checked every time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.notes import Notes
from lingua_core.checker.rules.calls import check_function_call
from lingua_core.checker.rules.context import BodyContext, CheckSession
from lingua_core.checker.rules.declarations import check_declaration
from lingua_core.checker.rules.instructions import check_block
from lingua_core.checker.rules.names import bind
from lingua_core.checker.rules.unused import unused_in
from lingua_core.checker.symbols import Symbol, SymbolTable
from lingua_core.checker.units import Unit, check_unit, still_holds
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Declaration, TypeDefinition, VariableDeclaration
from lingua_core.syntax.tree.shapes import declared_names


class Checked(NamedTuple):
    """The result of checking a program."""

    units: list[Unit]
    main: Notes
    shared: dict[str, Symbol]  # the types, procedures and functions at the end of the preamble


class Checker:
    """Checks one version of a program after another, and keeps the units that an edit did not reach."""

    def __init__(self) -> None:
        self._units: dict[Node, Unit] = {}  # by item, which the parser keeps while its text is not touched
        # Each one's check before that. Typing breaks a declaration and mends it, and its users go back and forth too.
        self._earlier_units: dict[Node, Unit] = {}
        # The names that may have changed their meaning. A unit that asked for none of them is kept without a look.
        self._changed: set[str] = set()

    def check(self, parsed: Parse, poll: Callable[[], None] = never) -> Checked:
        """If `poll` raises, the units checked so far are kept for the next time."""
        scope = SymbolTable(parsed.root, None)
        items = parsed.root.items
        checked = Checked([], Notes(), scope.others)
        top = set[Node](items)
        units = self._units
        changed = self._changed
        for item in units.keys() - top:
            changed.update(units.pop(item).symbols)
            self._earlier_units.pop(item, None)
        rebound: set[str] = set()  # by the main program, which is checked afresh: so these change every time

        def declare(main: BodyContext, item: Declaration) -> None:
            unit = units.get(item)
            if unit is None or not changed.isdisjoint(unit.asked):
                is_a_unit = item in top and not isinstance(item, VariableDeclaration)
                unit = self._renewed(main, item) if is_a_unit else None
            if unit is not None and not (scope.variables and _meets_a_variable(unit, scope)):
                scope.others.update(unit.symbols)
                checked.units.append(unit)
            else:
                _declare_in_main(main, item, unit, checked)
                names = [name.text for name in declared_names(item) if name.text in scope.others]
                rebound.update(names)
                changed.update(names)

        session = CheckSession(parsed, poll, check_function_call, {}, set())
        check_block(BodyContext(session, scope, checked.main), items, declare)
        checked.main.findings.extend(unused_in(checked.main, top))
        self._changed = rebound
        return checked

    def _renewed(self, main: BodyContext, item: Declaration) -> Unit:
        old = self._units.get(item)
        if old is not None and still_holds(old, main.scope.others):
            return old
        unit = self._earlier_units.get(item)
        if unit is None or not still_holds(unit, main.scope.others):
            unit = check_unit(main, item, old)
        self._units[item] = unit
        self._changed.update(unit.symbols)
        if old is not None:
            self._earlier_units[item] = old
            self._changed.update(old.symbols)
        return unit


def _meets_a_variable(unit: Unit, scope: SymbolTable) -> bool:
    """Whether it has the name of a variable, or is a type whose yoke reads one."""
    return not scope.variables.keys().isdisjoint(unit.asked if isinstance(unit.item, TypeDefinition) else unit.symbols)


def _declare_in_main(main: BodyContext, item: Declaration, unit: Unit | None, checked: Checked) -> None:
    """A routine sees no variable, so it stays a unit even if one has its name."""
    if unit is None or isinstance(item, TypeDefinition):
        check_declaration(main, item)
        return
    checked.units.append(unit)
    for name, symbol in unit.symbols.items():
        if name in main.scope.variables:
            bind(main, symbol)
        else:
            main.scope.others[name] = symbol
