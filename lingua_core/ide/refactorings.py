"""Expanding a phrase to the concrete syntax, and folding it back."""

from __future__ import annotations

from typing import TypeGuard

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide.context.cursor import item_around, token_at
from lingua_core.ide.edits.editing import laid_out
from lingua_core.syntax.printing.rewriting import Rewriter
from lingua_core.syntax.tree import expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.shapes import sort_at, type_of
from lingua_core.syntax.tree.types import TypeExpression

_LARGEST_UNASKED = 2_000  # tokens: an editor asks at every move of the cursor


def rewrite_phrase(analysis: Analysis, start: int, end: int, *, concrete: bool, width: int) -> list[Edit]:
    """For the smallest phrase around the selection that would change, within its item."""
    parsed = analysis.parsed
    selected = parsed.text[start:end]
    end = start + len(selected.rstrip().removesuffix(";"))
    start += len(selected) - len(selected.lstrip())
    token = token_at(parsed, start)
    path = analysis.path_to(token) if token else []
    rewriter = Rewriter(parsed, concrete=concrete)
    for place in range(len(path) - 1, 0, -1):
        node = path[place]
        parent = path[place - 1]
        item = item_around(path[: place + 1])
        if item is None or item in parsed.damaged or (item.size > _LARGEST_UNASKED and start >= end):
            break
        if node.end < end:
            continue
        if node is item:
            whole = item.intact and not any(item.start <= error.start < item.end for error in parsed.errors)
            edits = rewriter.edits(item) if whole else []
            return laid_out(parsed, item, edits, width) if edits else []
        sort = sort_at(path[: place + 1])
        is_clean = not any(node.start <= error.start < node.end for error in parsed.errors)
        if _stands_alone(node, parent, sort) and is_clean and (edits := rewriter.phrase_edits(node, sort, parent)):
            return edits
    return []


def _stands_alone(node: Node, parent: Node, sort: str) -> TypeGuard[expressions.Expression | TypeExpression]:
    if sort == "type":
        return node is type_of(parent)  # an inner `with` is lifted to the whole type
    is_compound = isinstance(node, expressions.Expression) and not isinstance(node, Token)
    return bool(sort) and is_compound and not isinstance(parent, expressions.Parentheses)
