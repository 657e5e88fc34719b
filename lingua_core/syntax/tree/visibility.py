"""What the text alone says a name is bound to: it decides whether `length` or `integer` has its built-in meaning."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter

from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import (
    AnyItem,
    Declaration,
    File,
    Multiprocedure,
    Parameters,
    Routine,
    VariableDeclaration,
)
from lingua_core.syntax.tree.shapes import declared_names, inner_items


def binder_at(path: list[Node]) -> Declaration | Parameters | None:
    """What binds the name at the end of a path from the root, if anything is visible there."""
    name = path[-1]
    sees_variables = True
    for owner, inner in zip(path[-2::-1], path[:0:-1], strict=True):
        in_body = not isinstance(inner, Parameters)
        if isinstance(owner, Routine | File) and in_body:
            for item in inner_items(owner):
                hidden = item.end > name.start or (isinstance(item, VariableDeclaration) and not sees_variables)
                if isinstance(item, Declaration) and not hidden and _declares(item, name.text):
                    return item
        if isinstance(owner, Routine | Multiprocedure):
            if _declares(owner, name.text):
                return owner
            if isinstance(owner, Routine) and sees_variables and in_body and _has_formal(owner, name.text):
                return owner.parameters
            sees_variables = False
    return None


def is_routine_at(path: list[Node]) -> bool:
    return isinstance(binder_at(path), Routine | Multiprocedure)


def hides_a_built_in(items: Iterable[AnyItem]) -> bool:
    """Whether a procedure or function among these items, or nested in them, has the name of a built-in."""
    return any(map(attrgetter("hides_a_built_in"), items))


def _has_formal(routine: Routine, name: str) -> bool:
    return any(formal.name.text == name for formal in routine.formals)


def _declares(declaration: Declaration, name: str) -> bool:
    return any(declared.text == name for declared in declared_names(declaration))
