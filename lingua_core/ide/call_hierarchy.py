"""Who calls a procedure or function, and whom it calls. The main program is a caller too."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import READS
from lingua_core.ide.cursor import Span, name_at, routine_around, span_of, token_at
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import ROUTINES

Calls = dict[Node, list[Span]]  # by declaration, or by the file for the main program


class Routine(NamedTuple):
    name: str
    is_main: bool
    span: Span
    name_span: Span


def routine_item(analysis: Analysis, offset: int) -> Routine | None:
    routine = routine_at(analysis, offset)
    return routine and _described(routine)


def callers(analysis: Analysis, offset: int) -> list[tuple[Routine, list[Span]]]:
    routine = routine_at(analysis, offset)
    return [(_described(node), spans) for node, spans in incoming(analysis, routine).items()] if routine else []


def callees(analysis: Analysis, offset: int) -> list[tuple[Routine, list[Span]]]:
    routine = routine_at(analysis, offset)
    return [(_described(node), spans) for node, spans in outgoing(analysis, routine).items()] if routine else []


def _described(routine: Node) -> Routine:
    name, is_main = name_of(routine), routine.kind == "file"
    return Routine("main program" if is_main else name.text or "(no name)", is_main, span_of(routine), span_of(name))


def routine_at(analysis: Analysis, offset: int) -> Node | None:
    token = name_at(analysis.parsed, offset) or token_at(analysis.parsed, offset)
    if token is analysis.root.first:
        return analysis.root
    use = token and analysis.use_of(token)
    return use.symbol.declaration if use and use.symbol.kind in ("procedure", "function") else None


def name_of(routine: Node) -> Node:
    return routine.children[1] if routine.kind in ROUTINES else routine.first


def incoming(analysis: Analysis, routine: Node) -> Calls:
    found: Calls = {}
    use = analysis.use_of(name_of(routine))
    for name, each in analysis.uses_of(use.symbol) if use else ():
        if each.access == READS:
            found.setdefault(routine_around(analysis.path_to(name.first)), []).append(span_of(name))
    return found


def outgoing(analysis: Analysis, routine: Node) -> Calls:
    found: Calls = {}
    for name, use in analysis.notes_at(routine).uses.items():
        calls = use.access == READS and use.symbol.kind in ("procedure", "function")
        if calls and routine_around(analysis.path_to(name.first)) is routine:
            found.setdefault(analysis.current(use.symbol).declaration, []).append(span_of(name))
    return found
