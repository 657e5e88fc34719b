"""The denotations of declarations (§4.3): each binds names in a state."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.state import Procedure, State, TypeConstant, Variable, demand_free
from lingua_core.semantics.types import denote_written_type
from lingua_core.syntax.tree.items import Multiprocedure, Routine, TypeDefinition, VariableDeclaration
from lingua_core.syntax.tree.shapes import declared_names, routines_of


def denote_typed_declaration(item: VariableDeclaration | TypeDefinition) -> Callable[[State], None]:
    names, declared = declared_names(item), denote_written_type(item.type)
    is_variable = isinstance(item, VariableDeclaration)

    def declare(state: State) -> None:
        for name in names:
            demand_free(state, name)
            its_type = declared(state)
            state[name.text] = Variable(None, *its_type) if is_variable else TypeConstant(its_type, len(state))

    return declare


def denote_routine_declaration(item: Routine | Multiprocedure) -> Callable[[State], None]:
    """All of a multiprocedure is declared, or none of it."""
    members = routines_of(item)

    def declare(state: State) -> None:
        horizon = len(state) + len(members)
        for count, member in enumerate(members):
            try:
                demand_free(state, member.name)
            except AbstractError:
                for _ in range(count):
                    state.popitem()
                raise
            state[member.name.text] = Procedure(member, state, horizon)

    return declare
