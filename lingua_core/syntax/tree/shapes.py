"""Questions that several kinds of node answer alike."""

from __future__ import annotations

from collections.abc import Iterator
from typing import assert_never

from lingua_core.syntax.tree import expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.contents import held_by
from lingua_core.syntax.tree.expressions import Arguments, Expression
from lingua_core.syntax.tree.items import (
    AnyItem,
    Block,
    BlockFunction,
    Declaration,
    ExpressionFunction,
    Group,
    Multiprocedure,
    ProcedureDeclaration,
    Program,
    Routine,
    SpecificationClause,
    TypeDefinition,
    VariableDeclaration,
)
from lingua_core.syntax.tree.types import TypeExpression

COMPARISONS = frozenset({"=", "<>", "<", "<=", ">", ">="})
SIMPLE_TYPES = frozenset({"boolean", "number", "word"})


def inner_items(node: Node) -> list[AnyItem]:
    """The items directly inside an item, a program or a file."""
    if isinstance(node, Multiprocedure):
        return list(node.members)
    return [item for child in node.children if isinstance(child, _BODIES) for item in child.items]


_BODIES = (Block, Program)


def all_items(node: Node) -> Iterator[AnyItem]:
    pending = inner_items(node)[::-1]
    while pending:
        item = pending.pop()
        yield item
        pending += inner_items(item)[::-1]


def routines_of(declaration: Routine | Multiprocedure) -> list[Routine]:
    return list(declaration.members) if isinstance(declaration, Multiprocedure) else [declaration]


def declared_names(item: Declaration) -> list[Token]:
    match item:
        case VariableDeclaration():
            return item.names
        case TypeDefinition() | ProcedureDeclaration() | BlockFunction() | ExpressionFunction():
            return [item.name]
        case Multiprocedure():
            return [member.name for member in item.members]
        case _:
            assert_never(item)


def attribute_of(node: Node) -> Token | None:
    """The attribute's name in a phrase that has one."""
    found = held_by(node, "attribute")
    return found[0].first if found else None


def without_parentheses(node: Expression) -> Expression:
    while isinstance(node, expressions.Parentheses):
        node = node.inner
    return node


def sort_at(path: list[Node]) -> str:
    """Whether the end of a path from the root lies in a "data", "transfer" or "type" expression; else ""."""
    for position in range(len(path) - 1, 0, -1):
        node = path[position]
        parent = path[position - 1]
        if isinstance(parent, _BODIES):
            return ""
        if node in held_by(parent, "data", "condition"):
            return "data"
        if node in held_by(parent, "transfer"):
            return "transfer"
        if node in held_by(parent, "type"):
            return "type"
        if isinstance(parent, AnyItem | SpecificationClause):
            return "data" if isinstance(node, expressions.Selector | Arguments) else ""
    return ""


def in_condition(path: list[Node]) -> bool:
    """Whether the end of a path from the root lies in the expression of an `assert`, or of another specification."""
    return any(path[position + 1] in held_by(path[position], "condition") for position in range(len(path) - 1))


def type_of(node: Node) -> TypeExpression | None:
    """The type expression of a declaration or a group of parameters, or the result type of a function."""
    if isinstance(node, VariableDeclaration | TypeDefinition | Group):
        return node.type
    return node.result_type if isinstance(node, BlockFunction) else None
