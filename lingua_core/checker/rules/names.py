"""Binding a name, in the one name space."""

from __future__ import annotations

from lingua_core.checker.intervals.flow import Slot
from lingua_core.checker.notes import DECLARES, Use
from lingua_core.checker.rules.context import BodyContext, declared_here
from lingua_core.checker.symbols import Symbol
from lingua_core.semantics.state import already_bound


def bind(context: BodyContext, symbol: Symbol, slot: Slot | None = None) -> None:
    name = symbol.name
    scope = context.scope
    context.notes.uses[name] = tuple.__new__(Use, (symbol, DECLARES, slot))
    holder = scope.find(name.text)
    if holder is None or holder.name is name:  # the same name again: a second pass
        if name.text:
            scope.bind(symbol)
            if slot is not None:
                context.flow.put(name.text, slot)
        return
    if holder.kind != "unknown" and not context.is_damaged(symbol.declaration):
        context.refuse("identifier-not-free", already_bound(name.text, holder.kind), name, declared_here(holder))
    if (holder.kind, holder.type) != (symbol.kind, symbol.type) or holder.kind not in ("variable", "type"):
        # Later uses may mean either, so none of them is held to one.
        scope.variables.pop(name.text, None)
        scope.bind(Symbol("unknown", holder.name, holder.declaration))
        context.flow.put(name.text, None)
