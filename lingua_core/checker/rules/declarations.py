"""Declarations: what each kind binds."""

from __future__ import annotations

from typing import assert_never

from lingua_core.checker.intervals.facts import anything
from lingua_core.checker.intervals.flow import UNSET, UNSURE, Slot
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.names import bind
from lingua_core.checker.rules.recursion import check_together
from lingua_core.checker.rules.routines import RoutineBody
from lingua_core.checker.rules.types import check_declared_type
from lingua_core.checker.symbols import (
    Symbol,
)
from lingua_core.syntax.tree.items import (
    BlockFunction,
    Declaration,
    ExpressionFunction,
    Multiprocedure,
    ProcedureDeclaration,
    Routine,
    TypeDefinition,
    VariableDeclaration,
)
from lingua_core.syntax.tree.shapes import routines_of
from lingua_core.syntax.tree.terms import ALIASES


def check_declaration(context: BodyContext, item: Declaration) -> None:
    context.check.poll()
    match item:
        case VariableDeclaration():
            _declare_variables(context, item)
        case TypeDefinition():
            bind(context, Symbol("type", item.name, item, check_declared_type(context, item.type, item)))
        case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
            _declare_routines(context, routines_of(item))
        case _:
            assert_never(item)


def _declare_variables(context: BodyContext, item: VariableDeclaration) -> None:
    its_type = check_declared_type(context, item.type, item)
    names = item.names
    for name in names:
        slot = Slot(anything(its_type.body), its_type.yoke, UNSURE if its_type.body is None else UNSET)
        bind(context, Symbol("variable", name, item, its_type), slot)
        if name.text in ALIASES and name is not names[-1]:
            # The type is evaluated for each name, so in `let real, x be real tel` it then means a variable.
            terms = context.check.terms
            first_meaning = terms.pop(item.type)
            its_type = check_declared_type(context, item.type, item)
            terms[item.type] = first_meaning


def _declare_routines(context: BodyContext, routines: list[Routine]) -> None:
    """One routine, or the members of a multiprocedure, which see each other."""
    members = {}
    for routine in routines:
        kind = "procedure" if isinstance(routine, ProcedureDeclaration) else "function"
        symbol = Symbol(kind, routine.name, routine)
        bind(context, symbol)
        members[symbol] = routine

    def begin() -> list[RoutineBody]:
        return [RoutineBody(context, symbol, routine, check_declaration) for symbol, routine in members.items()]

    check_together(context, begin)
