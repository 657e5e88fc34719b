"""The places at which a phrase is tested when it runs: the checker keeps its verdicts by them."""

from __future__ import annotations

from typing import TypeAlias, assert_never

from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.expressions import FunctionCall

Tested: TypeAlias = items.AnyItem | items.SpecificationClause | FunctionCall


def tested_by(node: Tested) -> list[Node]:
    """By a yoke, an assertion or a specification. The verdict on a callee's `pre` is kept by the call."""
    match node:
        case items.ProcedureCall() | FunctionCall():
            return [*node.arguments.written, node]
        case items.Assignment() | items.PartAssignment():
            return [node.value]
        case items.YokeReplacement():
            return [node.transfer]
        case items.BlockFunction():
            return [node.result]
        case items.Assertion() | items.Postcondition() | items.Invariant():
            return [node.condition]
        case items.Decreases():
            return [node]
        case items.Structured() | items.Skip():
            return []
        case items.VariableDeclaration() | items.TypeDefinition() | items.Precondition():
            return []
        case items.ProcedureDeclaration() | items.ExpressionFunction() | items.Multiprocedure():
            return []
        case _:
            assert_never(node)
