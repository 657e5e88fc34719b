"""Giving a submission's types and routines names that nothing else has, without changing what it means."""

from __future__ import annotations

from itertools import pairwise

from lingua_core.syntax.tree.base import Node, Token, path_to
from lingua_core.syntax.tree.contents import mentioned_names
from lingua_core.syntax.tree.expressions import BuiltInCall, FunctionCall
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.items import File, Postcondition, ProcedureDeclaration, Routine, TypeDefinition
from lingua_core.syntax.tree.shapes import all_items, sort_at
from lingua_core.syntax.tree.terms import ALIASES
from lingua_core.syntax.tree.visibility import binder_at, is_routine_at

_RESULT = "result"
PREDEFINED = frozenset({*HIDEABLE, *ALIASES, _RESULT})  # the names that may have a meaning with no declaration


def names_to_change(root: File) -> list[Token]:
    """Each occurrence of a name that some type or routine has, but for those where it is the language's own word.

    A variable with such a name is among them, so two names that clash still clash.
    """
    declared = {item.name.text for item in all_items(root) if isinstance(item, TypeDefinition | Routine)}
    return [name for name in mentioned_names(root) if name.text in declared and not _is_predefined(root, name)]


def _is_predefined(root: File, name: Token) -> bool:
    if name.text not in PREDEFINED:
        return False
    path = path_to(root, name)
    parent = path[-2]
    if isinstance(parent, BuiltInCall) and parent.callee is name:
        return True
    if isinstance(parent, FunctionCall) and parent.callee is name:
        return name.text in HIDEABLE and not is_routine_at(path)
    if name.text in ALIASES:
        return sort_at(path) == "type" and binder_at(path) is None
    return name.text == _RESULT and _is_in_a_functions_postcondition(path)


def _is_in_a_functions_postcondition(path: list[Node]) -> bool:
    return any(
        isinstance(node, Postcondition) and not isinstance(owner, ProcedureDeclaration)
        for owner, node in pairwise(path)
    )
