"""Recognizing a submission that is the exercise's own algorithm.

Its outcome is then the exercise's, though the prover can seldom show that of two loops.
"""

from __future__ import annotations

from collections.abc import Iterator

from lingua_core.marking.renaming import PREDEFINED
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.contents import mentioned_names
from lingua_core.syntax.tree.items import ErrorHandler, File, SpecificationClause
from lingua_core.syntax.tree.shapes import all_items


def is_same_algorithm(one: File, other: File, task: str) -> bool:
    """Whether two programs differ only in layout, in their choice of names, and in their specifications."""
    # A specification can only add an error, which the proof rules out; unless a handler makes an outcome of it.
    has_handler = any(isinstance(item, ErrorHandler) for root in (one, other) for item in all_items(root))
    return list(_outline(one, task, has_handler)) == list(_outline(other, task, has_handler))


def _outline(root: File, task: str, with_specifications: bool) -> Iterator[tuple[str, str | int]]:
    """Each node from the top down. A phrase has its number of children, and a chosen name a serial number."""
    chosen = {name for name in mentioned_names(root) if name.text != task and name.text not in PREDEFINED}
    serial_numbers: dict[str, int] = {}
    pending: list[Node] = [root]
    while pending:
        node = pending.pop()
        if node in chosen:
            yield "chosen name", serial_numbers.setdefault(node.text, len(serial_numbers))
        elif not node.children:
            yield node.kind, node.text
        else:
            children = [
                each for each in node.children if with_specifications or not isinstance(each, SpecificationClause)
            ]
            children = [each for each in children if each.kind != ";"]  # a last one may be left out
            yield node.kind, len(children)
            pending += children[::-1]
