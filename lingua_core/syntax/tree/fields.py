"""The named fields of nodes. Each says what it holds, so that `contents` can answer for every kind of node."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

Role = Literal[
    "data",  # a whole data expression
    "condition",  # a whole data expression that is part of a specification
    "transfer",  # a whole transfer expression
    "type",  # a type expression
    "operand",  # an expression of the same sort as the phrase around it
    "items",  # items, or a block or program of them
    "part",  # a phrase that only groups other things, such as a list of parameters
    "assigned",  # the name of a variable that gets a value or a yoke
    "declared",  # a name that is bound here
    "callee",
    "attribute",
    "keyword",  # a keyword that is not reserved, and whose token is therefore a NAME
    "other",  # a sign, a reserved word, or another view of what some field holds already
]
T = TypeVar("T", covariant=True)


class Field(property, Generic[T]):
    """The child at a position, the children in a slice, or what a function picks from a node."""

    def __init__(self, place: int | slice | Callable[[Any], T], role: Role = "other") -> None:
        if callable(place):
            super().__init__(place)
        else:
            super().__init__(lambda node: node.children[place])
        self.role = role

    if TYPE_CHECKING:

        def __get__(self, node: object, owner: type | None = None, /) -> T: ...  # type: ignore[override]


def field(role: Role) -> Callable[[Callable[[Any], T]], Field[T]]:
    """Like `property`, for a field that has no fixed position."""
    return lambda getter: Field(getter, role)
