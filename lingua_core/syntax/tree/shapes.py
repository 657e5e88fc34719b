"""Names for the kinds of node, and for the parts of those whose shape varies."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, cast

from lingua_core.syntax.tree.base import Item, Node

ROUTINES = frozenset({"procedure", "function", "expression_function"})
DECLARATIONS = ROUTINES | {"variable_declaration", "type_definition", "multiprocedure"}
STRUCTURED = frozenset({"conditional", "one_armed_if", "error_handler", "loop"})
INSTRUCTIONS = STRUCTURED | {"assignment", "yoke_replacement", "empty_instruction", "procedure_call"}
ITEMS = DECLARATIONS | INSTRUCTIONS
CHAINS = frozenset({"disjunction", "conjunction", "comparison", "gluing", "addition", "multiplication"})
COMPARISONS = frozenset({"=", "<>", "<", "<=", ">", ">="})
SIMPLE_TYPES = frozenset({"boolean", "number", "word"})
ATOMS = SIMPLE_TYPES | {"NAME", "NUMBER", "WORD", "true", "false", "value"}
COMPOUND_TYPES = frozenset(
    {"yoked", "list_type", "array_type", "record_type", "expanded_type", "replaced_transfer", "enclosed_type"}
)
PARTS_OF_PHRASES = frozenset(
    """index_selector attribute_selector elements element_change attribute_value attribute_type
    function_arguments""".split()
)
TYPE_ALIASES = {"string": "word", "real": "number"}

# Where the attribute's name stands in each phrase that has one.
ATTRIBUTE_POSITIONS = {
    "attribute_type": 0,
    "attribute_value": 0,
    "new_record": 1,
    "attribute_addition": 1,
    "attribute_removal": 1,
    "attribute_selector": 2,
    "record_attribute": 3,
    "attribute_change": 3,
    "expanded_type": 3,
}


class Formal(NamedTuple):
    name: Node
    type: Node
    by_reference: bool


def items_of(body: Node) -> list[Item]:
    """The items of a block, or of a program's block."""
    block = body.children[1] if body.kind == "program" else body
    return cast("list[Item]", block.children[::2])


def inner_items(node: Node) -> list[Item]:
    """The items directly inside an item, a program or a file."""
    if node.kind == "multiprocedure":
        return members_of(node)
    return [item for child in node.children if child.kind in ("block", "program") for item in items_of(child)]


def all_items(node: Node) -> Iterator[Item]:
    pending = inner_items(node)[::-1]
    while pending:
        item = pending.pop()
        yield item
        pending += inner_items(item)[::-1]


def members_of(declaration: Node) -> list[Item]:
    """The procedures of a multiprocedure; any other declaration stands for itself."""
    if declaration.kind == "multiprocedure":
        return [cast(Item, child) for child in declaration.children if child.kind == "procedure"]
    return [cast(Item, declaration)]


def declared_names(declaration: Node) -> list[Node]:
    if declaration.kind == "variable_declaration":
        return list(declaration.children[1:-3:2])
    return [member.children[1] for member in members_of(declaration)]


def _lists(parenthesized: Node) -> list[tuple[Node, bool]]:
    """The value list and then the reference list, each marked with whether it is the latter."""
    lists: list[tuple[Node, bool]] = []
    by_reference = False
    for child in parenthesized.children:
        if child.children:
            lists.insert(len(lists) if by_reference else 0, (child, by_reference))
        else:
            by_reference = child.kind == "ref"
    return lists


def formals_of(routine: Node) -> list[Formal]:
    """Value parameters first: the order in which a call passes them."""
    return [
        Formal(name, group.children[-1], by_reference)
        for formals, by_reference in _lists(routine.children[2])
        for group in formals.children
        if group.kind == "group"
        for name in group.children[:-2:2]
    ]


def actuals_of(call: Node) -> tuple[list[Node], list[Node]]:
    """The value arguments and the reference arguments."""
    found: tuple[list[Node], list[Node]] = ([], [])
    for actuals, by_reference in _lists(call.children[-1]):
        if actuals.children[0].kind != "empty-ap":
            found[by_reference].extend(actuals.children[::2])
    return found


def callee_of(call: Node) -> Node:
    return call.children[-2]


def elements_of(node: Node) -> list[Node]:
    """The expressions in `[a, b]`; any other expression stands for itself."""
    return list(node.children[1:-1:2]) if node.kind == "elements" else [node]


def attribute_of(node: Node) -> Node | None:
    """The attribute's name in a phrase that has one."""
    if node.kind == "current_attribute":
        return node.children[2 if node.children[0].kind == "record" else 1]
    position = ATTRIBUTE_POSITIONS.get(node.kind)
    return None if position is None else node.children[position]


def without_parentheses(node: Node) -> Node:
    while node.kind == "parentheses":
        node = node.children[1]
    return node


def sort_at(path: list[Node]) -> str:
    """Whether the end of a path from the root lies in a "data", "transfer" or "type" expression; else ""."""
    for position in range(len(path) - 1, 0, -1):
        node, parent = path[position], path[position - 1]
        if parent.kind in ("yoked", "replaced_transfer", "yoke_replacement"):
            transfer = parent.children[2 if parent.kind == "yoked" else 3]
            if node is transfer:
                return "transfer"
        if node.kind in COMPOUND_TYPES or node is type_of(parent):
            return "type"
        if parent.kind in ITEMS:
            return "data" if node is data_of(parent) else ""
    return ""


def type_of(node: Node) -> Node | None:
    """The type expression of a declaration or a group of parameters, or the result type of a function."""
    if node.kind in ("variable_declaration", "type_definition"):
        return node.children[-2]
    if node.kind == "group":
        return node.children[-1]
    return node.children[7] if node.kind == "function" else None


def data_of(item: Node) -> Node | None:
    """The data expression that an item holds, or the arguments of a call."""
    if item.kind in STRUCTURED:
        return item.children[1]
    position = {"assignment": 2, "procedure_call": 2, "expression_function": 3, "function": 5}.get(item.kind)
    return None if position is None else item.children[position]
