"""What a node holds: its blocks, its expressions and its names. All of it is read from the roles of its fields."""

from __future__ import annotations

from typing import Literal, NamedTuple, cast

from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.concrete import Range, Term
from lingua_core.syntax.tree.expressions import Expression, RangeExpression
from lingua_core.syntax.tree.fields import Field, Role
from lingua_core.syntax.tree.items import AnyItem, Block, ProcedureCall, Program, YokeReplacement
from lingua_core.syntax.tree.types import TypeExpression

_WITH_NAMES_THAT_ARE_READ: tuple[Role, ...] = ("data", "condition", "transfer", "type", "operand", "part")
_WITH_VARIABLES: tuple[Role, ...] = (*_WITH_NAMES_THAT_ARE_READ, "items", "assigned")
_WITH_NAMES: tuple[Role, ...] = (*_WITH_VARIABLES, "declared", "callee")


class HeldExpression(NamedTuple):
    """A whole expression of an item. A condition is a data expression that is part of a specification."""

    phrase: Expression | TypeExpression
    sort: Literal["data", "transfer", "type"]
    is_condition: bool


def fields_of(its_class: type[Node]) -> dict[str, Field[object]]:
    members = {name: member for owner in reversed(its_class.__mro__) for name, member in vars(owner).items()}
    return {name: member for name, member in members.items() if isinstance(member, Field)}


class _FieldNames(dict[tuple[type[Node], tuple[Role, ...]], list[str]]):
    """For a class and some roles, the names of its fields that have one of them."""

    def __missing__(self, key: tuple[type[Node], tuple[Role, ...]]) -> list[str]:
        its_class, roles = key
        self[key] = [name for name, field in fields_of(its_class).items() if field.role in roles]
        return self[key]


_FIELD_NAMES = _FieldNames()


def held_by(node: Node, *roles: Role) -> list[Node]:
    """What the node's own fields hold in any of these roles."""
    found: list[Node] = []
    for name in _FIELD_NAMES[type(node), roles]:
        value = getattr(node, name)
        if isinstance(value, Node):
            found.append(value)
        elif value is not None:
            found += value
    return found


def blocks_of(item: AnyItem) -> list[Block]:
    """The branches of an `if`, or the body of a loop, a handler, a procedure or a function."""
    bodies = [body.block if isinstance(body, Program) else body for body in held_by(item, "items")]
    return [body for body in bodies if isinstance(body, Block)]


def expressions_of(item: AnyItem) -> list[HeldExpression]:
    """All the whole expressions of an item, outside its blocks, in the order of the text."""
    found = []
    pending: list[Node] = [item]
    while pending:
        node = pending.pop()
        pending += held_by(node, "part")
        found += [HeldExpression(each, "data", False) for each in _expressions(node, "data", "operand")]
        found += [HeldExpression(each, "data", True) for each in _expressions(node, "condition")]
        found += [HeldExpression(each, "transfer", False) for each in _expressions(node, "transfer")]
        found += [HeldExpression(each, "type", False) for each in _expressions(node, "type")]
    return sorted(found, key=lambda held: held.phrase.start)


def _expressions(node: Node, *roles: Role) -> list[Expression | TypeExpression]:
    return cast("list[Expression | TypeExpression]", held_by(node, *roles))


def assigned_names(item: AnyItem) -> list[Token]:
    """The variables to which an item itself, apart from its blocks, may give a value: a target, or `ref` arguments."""
    if isinstance(item, YokeReplacement):
        return []
    if isinstance(item, ProcedureCall):
        return [each for each in item.arguments.references if isinstance(each, Token) and each.kind == "NAME"]
    return [target.first for target in held_by(item, "assigned")]


def reyoked_names(item: AnyItem) -> list[Token]:
    """The variables to which an item itself gives another yoke."""
    return [item.target] if isinstance(item, YokeReplacement) else []


def free_names(node: Node) -> list[Token]:
    """Each use of a variable or a type in an expression, a term or an instruction, unless it is bound in there.

    The name of a called function is none, nor is an attribute or a keyword.
    """
    found = []
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Token):
            if node.kind == "NAME":
                found.append(node)
        elif isinstance(node, Range | RangeExpression):
            found += free_names(node.low)
            found += free_names(node.high)
            found += [name for name in free_names(node.inner) if name.text != node.name.text]
        elif isinstance(node, Term):
            pending += node.children[::-1]
        else:
            pending += held_by(node, *_WITH_VARIABLES)[::-1]
    return found


def mentioned_names(node: Node) -> list[Token]:
    """Every name in a phrase that is declared, used or called, in the order of the text: no attribute or keyword."""
    found = []
    pending = [node]
    while pending:
        node = pending.pop()
        if not isinstance(node, Token):
            pending += held_by(node, *_WITH_NAMES)
        elif node.kind == "NAME":
            found.append(node)
    return sorted(found, key=start_of)


def is_unreserved_keyword(parent: Node, token: Node) -> bool:
    """Whether a NAME token is a keyword where it stands, as `assert` may be."""
    return token in held_by(parent, "keyword")
