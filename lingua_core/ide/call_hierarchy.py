"""Who calls a procedure or function, and whom it calls. The main program is a caller too."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import READS
from lingua_core.ide.context.cursor import Span, name_at, routine_around, span_of, token_at
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node

_CALLABLE = ("procedure", "function")


class CallItem(NamedTuple):
    """A procedure, a function or the main program, as an entry of the hierarchy."""

    name: str
    is_main: bool
    span: Span
    name_span: Span


Calls = list[tuple[CallItem, list[Span]]]


def call_item(analysis: Analysis, offset: int) -> CallItem | None:
    routine = _routine_at(analysis, offset)
    return _described(routine) if routine else None


def callers(analysis: Analysis, offset: int) -> Calls:
    routine = _routine_at(analysis, offset)
    use = analysis.use_of(routine.name) if isinstance(routine, items.Routine) else None
    names = [name for name, each in analysis.uses_of(use.symbol) if each.access == READS] if use else []
    return _grouped([(routine_around(analysis.path_to(name.first)), name) for name in names])


def callees(analysis: Analysis, offset: int) -> Calls:
    routine = _routine_at(analysis, offset)
    uses = analysis.notes_at(routine).uses.items() if routine else ()
    calls = [(name, use.symbol) for name, use in uses if use.access == READS and use.symbol.kind in _CALLABLE]
    own = [(name, symbol) for name, symbol in calls if routine_around(analysis.path_to(name.first)) is routine]
    return _grouped([(analysis.current(symbol).declaration, name) for name, symbol in own])


def _routine_at(analysis: Analysis, offset: int) -> Node | None:
    token = name_at(analysis.parsed, offset) or token_at(analysis.parsed, offset)
    if token is analysis.root.first:
        return analysis.root
    use = analysis.use_of(token) if token else None
    return use.symbol.declaration if use and use.symbol.kind in _CALLABLE else None


def _described(routine: Node) -> CallItem:
    if isinstance(routine, items.Routine):
        return CallItem(routine.name.text or "(no name)", False, span_of(routine), span_of(routine.name))
    return CallItem("main program", True, span_of(routine), span_of(routine.first))


def _grouped(calls: list[tuple[Node, Node]]) -> Calls:
    found: dict[Node, list[Span]] = {}
    for routine, name in calls:
        found.setdefault(routine, []).append(span_of(name))
    return [(_described(routine), spans) for routine, spans in found.items()]
