"""Checking a whole program, again and again. Units are reused; the rest is one body, checked every time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.notes import Notes
from lingua_core.checker.ranges.deciding import Decider
from lingua_core.checker.ranges.yokes import RangeDecider
from lingua_core.checker.rules.calls import check_call
from lingua_core.checker.rules.context import Context, Setting
from lingua_core.checker.rules.declarations import bind, check_declaration
from lingua_core.checker.rules.instructions import check_block
from lingua_core.checker.rules.unused import unused_in
from lingua_core.checker.symbols import Scope, Symbol
from lingua_core.checker.units import Unit, check_unit, still_holds
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.shapes import inner_items


class Checked(NamedTuple):
    units: list[Unit]
    main: Notes
    shared: dict[str, Symbol]  # the types, procedures and functions at the end of the preamble


class Checker:
    def __init__(self, decider: Decider | None = None) -> None:
        self._decider = decider or RangeDecider()
        self._units: dict[Node, Unit] = {}
        # The units of the last finished check, if they alone bound what units see.
        self._settled: dict[Node, Unit] = {}

    def check(self, parsed: Parse, poll: Callable[[], None] = never) -> Checked:
        """If `poll` raises, the units checked so far are kept for the next time."""
        scope, items = Scope(parsed.root, None), inner_items(parsed.root)
        checked, top = Checked([], Notes(), scope.others), set[Node](items)
        visible, variables, settled = scope.others, scope.variables.keys(), self._settled
        changed = {name for item in settled.keys() - top for name in settled[item].symbols}
        regular = True

        def declare(context: Context, item: Item) -> None:
            nonlocal regular
            unit = settled.get(item)
            if unit is None or not regular or not changed.isdisjoint(unit.asked):
                if item.kind == "variable_declaration" or context.loop_budget is not None:
                    check_declaration(context, item)
                    regular &= not scope.has_bound_others
                    return
                old, unit = unit, self._units.get(item)
                if unit is None or not still_holds(unit, visible):
                    unit = self._units[item] = check_unit(context, item)
                if unit is not old:
                    changed.update(unit.symbols, old.symbols if old else ())
            if variables and not variables.isdisjoint(unit.asked if item.kind == "type_definition" else unit.symbols):
                regular = False
                _declare_beside_variables(context, unit, checked)
            else:
                visible.update(unit.symbols)
                checked.units.append(unit)

        main = Context(Setting(parsed, self._decider, poll, check_call, {}), scope, checked.main)
        check_block(main, items, declare)
        checked.main.findings.extend(unused_in(checked.main, top))
        self._units = {unit.item: unit for unit in checked.units}
        self._settled = self._units.copy() if regular else {}
        return checked


def _declare_beside_variables(main: Context, unit: Unit, checked: Checked) -> None:
    """For a unit that has the name of a variable, or a type whose yoke reads one."""
    if unit.item.kind == "type_definition":
        check_declaration(main, unit.item)
        return
    checked.units.append(unit)
    for name, symbol in unit.symbols.items():
        if name in main.scope.variables:
            bind(main, symbol)
        else:
            main.scope.others[name] = symbol
