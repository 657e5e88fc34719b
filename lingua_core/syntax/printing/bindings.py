"""Whether the words that are not reserved, such as `length` and `integer`, have their built-in meaning at a place."""

from __future__ import annotations

from functools import cached_property

from lingua_core.syntax.tree.base import Token, path_to
from lingua_core.syntax.tree.items import Declaration, File, Routine
from lingua_core.syntax.tree.shapes import all_items, declared_names
from lingua_core.syntax.tree.terms import ALIASES
from lingua_core.syntax.tree.visibility import binder_at, hides_a_built_in, is_routine_at

_FEW = 4  # looks at what is visible, which cost less than one walk over a long program


class Bindings:
    """The answers for one tree. Few programs declare such a word, and the others need no look at what is visible."""

    def __init__(self, root: File) -> None:
        self._root = root
        self._questions = 0

    def is_bound(self, alias: str, place: Token) -> bool:
        self._questions += 1
        if self._questions > _FEW and alias not in self._aliases_declared:
            return False
        name = Token("NAME", alias, place.offset, place.page)
        return binder_at([*path_to(self._root, place)[:-1], name]) is not None

    def is_routine(self, name: Token) -> bool:
        return self._built_in_hidden and is_routine_at(path_to(self._root, name))

    @cached_property
    def _aliases_declared(self) -> set[str]:
        declarations = [item for item in all_items(self._root) if isinstance(item, Declaration)]
        names = [name for item in declarations for name in declared_names(item)]
        names += [formal.name for item in declarations if isinstance(item, Routine) for formal in item.formals]
        return {name.text for name in names} & ALIASES.keys()

    @cached_property
    def _built_in_hidden(self) -> bool:
        return hides_a_built_in(self._root.items)
