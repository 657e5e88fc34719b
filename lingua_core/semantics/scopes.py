"""What the meaning of a term depends on, besides its text."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Call, Old


class BoundName:
    """The value of a name that the state does not hold: the name of a range, or `result`."""

    __slots__ = ("value",)

    def __init__(self, value: Any = None) -> None:
        self.value = value


class LexicalScope(NamedTuple):
    """Where a term stands. Data expressions and transfers differ only in their leaves, which `leaf` compiles."""

    sort: Literal["data", "transfer"]
    leaf: Callable[[Token | Call | Old, LexicalScope], Denotation]
    observer: Observer
    in_condition: bool = False
    cells: Mapping[str, BoundName] = MappingProxyType({})

    def binding(self, name: str, cell: BoundName) -> LexicalScope:
        return self._replace(cells={**self.cells, name: cell})

    def frozen_cells(self) -> dict[str, BoundName]:
        """Cells that keep the values of this moment."""
        return {name: BoundName(cell.value) for name, cell in self.cells.items()}

    def variable_named_by(self, term: object) -> str | None:
        """The name, if a term does nothing but read a variable of the state."""
        if self.sort == "data" and isinstance(term, Token) and term.text not in self.cells:
            return term.text
        return None
