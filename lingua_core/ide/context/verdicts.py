"""The places at which an item or a call is tested when it runs: the checker keeps its verdicts by them."""

from __future__ import annotations

from typing import assert_never

from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall


def tested_by(node: Node) -> list[Node]:
    """By a yoke or an assertion."""
    if not isinstance(node, items.AnyItem | FunctionCall):
        return []
    match node:
        case items.ProcedureCall() | FunctionCall():
            return list(node.arguments.written)
        case items.Assignment() | items.PartAssignment():
            return [node.value]
        case items.YokeReplacement():
            return [node.transfer]
        case items.BlockFunction():
            return [node.result]
        case items.Assertion():
            return [node.condition]
        case items.Conditional() | items.OneArmedIf() | items.ErrorHandler() | items.Loop() | items.Skip():
            return []
        case items.VariableDeclaration() | items.TypeDefinition():
            return []
        case items.ProcedureDeclaration() | items.ExpressionFunction() | items.Multiprocedure():
            return []
        case _:
            assert_never(node)
