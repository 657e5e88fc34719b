"""Names that are declared and never used."""

from __future__ import annotations

from lingua_core.checker.notes import DECLARES, READS, Finding, Notes
from lingua_core.checker.symbols import Symbol
from lingua_core.syntax.tree.base import Node


def unused(symbol: Symbol) -> Finding:
    noun = "parameter" if symbol.is_parameter else symbol.kind
    verb = "read" if symbol.kind == "variable" else "used"
    return Finding("unused", f"the {noun} `{symbol.name.text}` is never {verb}", symbol.name, "hint")


def unused_in(notes: Notes, top: set[Node]) -> list[Finding]:
    """Hints for the names that only these notes can use.

    `top` holds the items of the main program, if the notes are its. What it assigns is its output.
    """
    idle: dict[Symbol, None] = {}
    for symbol, access, _ in notes.uses.values():
        if symbol.role == "range":
            continue  # a range needs a name, whether or not it is used
        if access == DECLARES:
            if not symbol.shared and not symbol.name.text.startswith("_") and (symbol.kind == "variable" or not top):
                idle[symbol] = None
        elif access == READS or symbol.role == "ref" or symbol.declaration in top:
            idle.pop(symbol, None)
    return [unused(symbol) for symbol in idle]
