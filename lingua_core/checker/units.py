"""Checking a file again after an edit.

A type, procedure or function at the top of the program is a *unit*. It sees no variable, so its result
depends only on its own text and on the names that it asked for. The rest of the program is one more
body, checked every time.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lingua_core.checker.calls import check_call
from lingua_core.checker.context import Context, Setting
from lingua_core.checker.deciding import Decider
from lingua_core.checker.declarations import bind, check_declaration
from lingua_core.checker.instructions import check_block
from lingua_core.checker.notes import DECLARES, READS, Finding, Notes
from lingua_core.checker.symbols import Doorway, Scope, Symbol
from lingua_core.checker.yokes import RangeDecider
from lingua_core.syntax.document import Parse
from lingua_core.syntax.shapes import inner_items
from lingua_core.syntax.tree import Item, Node


class Unit(NamedTuple):
    item: Item
    notes: Notes
    symbols: dict[str, Symbol]  # what it declares for the others
    found: dict[str, Symbol]
    absent: set[str]
    problems: list[Finding]
    hints: list[Finding]
    used: set[str]  # the shared names that it uses, other than in their own declarations


class Checked(NamedTuple):
    units: list[Unit]
    main: Notes
    shared: dict[str, Symbol]  # the types, procedures and functions at the end of the preamble


def never() -> None:
    """A poll that lets the check run to its end."""


class Checker:
    def __init__(self, decider: Decider | None = None) -> None:
        self._decider = decider or RangeDecider()
        self._units: dict[Node, Unit] = {}

    def check(self, parsed: Parse, poll: Callable[[], None] = never) -> Checked:
        """If `poll` raises, the units checked so far are kept for the next time."""
        scope = Scope(parsed.root, None)
        checked = Checked([], Notes(), scope.others)
        main = Context(Setting(parsed, self._decider, poll, check_call, {}), scope, checked.main)
        visible, variables, cache = scope.others, scope.variables.keys(), self._units
        bindings, names = visible.items(), visible.keys()

        def declare(context: Context, item: Item) -> None:
            if item.kind == "variable_declaration" or context.loop_budget is not None:
                check_declaration(context, item)
                return
            unit = cache.get(item)
            same = unit is not None and (unit.found.items() <= bindings or _still_holds(unit, visible))
            if unit is None or not same or not names.isdisjoint(unit.absent):
                unit = cache[item] = _check_unit(context, item)
            if not variables or variables.isdisjoint(unit.absent):
                visible.update(unit.symbols)
            elif item.kind == "type_definition":
                check_declaration(context, item)  # its yoke reads a variable, or its name is one
                return
            else:
                for name, symbol in unit.symbols.items():
                    if name in variables:
                        bind(context, symbol)
                    else:
                        visible[name] = symbol
            checked.units.append(unit)

        check_block(main, inner_items(parsed.root), declare)
        checked.main.findings.extend(unused_in(checked.main, parsed.root))
        if len(cache) > len(checked.units) + 8:
            self._units = {unit.item: unit for unit in checked.units}
        return checked


def _still_holds(unit: Unit, visible: dict[str, Symbol]) -> bool:
    """Whether the names that were declared anew mean the same. Problems point into the old text, so go."""
    if unit.problems or unit.item.kind == "type_definition":
        return False
    for name, old in unit.found.items():
        new = visible.get(name)
        if new is None or (new is not old and not (old.shared and new.shared and new.calls_alike(old))):
            return False
    unit.found.update({name: visible[name] for name in unit.found})
    return True


def _check_unit(outer: Context, item: Item) -> Unit:
    doorway, notes = Doorway(outer.scope.owner, outer.scope.others), Notes()
    check_declaration(Context(outer.setting._replace(terms={}), doorway, notes), item)
    for symbol in doorway.others.values():
        symbol.shared = symbol.kind != "unknown"
    findings = notes.findings + unused_in(notes, item)
    problems = [finding for finding in findings if finding.severity != "hint"]
    hints = [finding for finding in findings if finding.severity == "hint"]
    used = set(doorway.found)
    for name, (symbol, _, _) in notes.uses.items() if item.kind == "multiprocedure" else ():
        if symbol.shared and not symbol.declaration.start <= name.start < symbol.declaration.end:
            used.add(name.text)
    return Unit(item, notes, doorway.others, doorway.found, doorway.absent, problems, hints, used)


def unused(symbol: Symbol) -> Finding:
    noun = "parameter" if symbol.role else symbol.kind
    verb = "read" if symbol.kind == "variable" else "used"
    return Finding("unused", f"the {noun} `{symbol.name.text}` is never {verb}", symbol.name, "hint")


def unused_in(notes: Notes, owner: Node) -> list[Finding]:
    """Hints for the names that only these notes can use. What the main program assigns is its output."""
    idle: dict[Symbol, None] = {}
    top = set(inner_items(owner)) if owner.kind == "file" else set()
    for symbol, access, _ in notes.uses.values():
        if access == DECLARES:
            if not symbol.shared and not symbol.name.text.startswith("_") and (symbol.kind == "variable" or not top):
                idle[symbol] = None
        elif access == READS or symbol.role == "ref" or symbol.declaration in top:
            idle.pop(symbol, None)
    return [unused(symbol) for symbol in idle]
