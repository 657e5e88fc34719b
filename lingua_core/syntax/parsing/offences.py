"""Phrases that the grammar lets through and the language refuses."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.syntax.tree.base import Node, path_to
from lingua_core.syntax.tree.expressions import BuiltInCall, FunctionCall
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Block, File, OneArmedIf, ProcedureCall, Skip, Structured
from lingua_core.syntax.tree.shapes import in_condition
from lingua_core.syntax.tree.visibility import hides_a_built_in, is_routine_at

SUSPECTS = frozenset(
    "block conditional one_armed_if error_handler loop function_call procedure_call built_in_call".split()
)

CONDITION_HOLDERS = frozenset("assertion precondition postcondition invariant decreases".split())


class Offence(NamedTuple):
    """A refused phrase, with the node that makes it wrong."""

    code: str
    node: Node
    cause: Node


def offences_of(node: Node) -> list[Offence]:
    """Those of one of the SUSPECTS that show without its surroundings."""
    if isinstance(node, Block):
        return _late_declarations(node)
    if isinstance(node, FunctionCall):
        return [] if node.callee.text in BUILT_INS else _expression_arguments(node)
    if isinstance(node, ProcedureCall):
        return _expression_arguments(node)
    if isinstance(node, BuiltInCall):
        return [] if node.callee.text in BUILT_INS else [Offence("syntax-error", node.callee, node)]
    assert isinstance(node, Structured)
    nested = [item for block in node.blocks for item in block.items if item.declares]
    found = [Offence("misplaced-declaration", item, node.opener) for item in nested]
    return [*found, Offence("missing-else", node.opener, node.last)] if isinstance(node, OneArmedIf) else found


def is_allowed_in(holder: Node, offence: Offence) -> bool:
    """In a condition, a function takes any expressions. `holder` is the latest phrase, one of CONDITION_HOLDERS."""
    return offence.code == "argument-not-identifier" and offence.node.start > holder.start


def offences_of_hidden_built_ins(root: File) -> list[Offence]:
    """A function that has the name of a built-in takes names only, like any other."""
    if not hides_a_built_in(root.items):
        return []
    calls = [node for node in root.walk() if isinstance(node, FunctionCall) and node.callee.text in BUILT_INS]
    found = []
    for call in calls:
        if offences := _expression_arguments(call):
            path = path_to(root, call.callee)
            if is_routine_at(path) and not in_condition(path):
                found += offences
    return found


def _expression_arguments(call: FunctionCall | ProcedureCall) -> list[Offence]:
    return [Offence("argument-not-identifier", node, node) for node in call.arguments.written if node.kind != "NAME"]


def _late_declarations(block: Block) -> list[Offence]:
    found = []
    instruction = None
    for item in block.items:
        if item.declares:
            if instruction is not None:
                found.append(Offence("misplaced-declaration", item, instruction))
        elif instruction is None and not isinstance(item, Skip):
            instruction = item
    return found
