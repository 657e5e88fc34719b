"""The lint `not-in-the-paper`: each use of something that we added to Blikle's language, comments aside."""

from __future__ import annotations

from collections.abc import Iterator

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import READS, Finding
from lingua_core.syntax.tree import expressions, items, types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Old
from lingua_core.syntax.tree.contents import held_by, mentioned_names
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.shapes import SIMPLE_TYPES, type_of

Found = Iterator[tuple[Node, str]]  # a place, and what stands there


def additions_in(analysis: Analysis) -> list[Finding]:
    found: list[tuple[Node, str]] = []
    for node in analysis.root.walk():
        if node.children:
            found += [*_of_items(node), *_of_phrases(node, analysis)]
        elif node.text == "integer" and analysis.use_of(node) is None and analysis.notes_at(node).type_of(node):
            found.append((node, "the type `integer`"))
    return [
        Finding("not-in-the-paper", f"{what} is not in the paper", place, "warning")
        for place, what in dict(found).items()
        if not place.first.flaw
    ]


def _of_items(node: Node) -> Found:
    # The paper reserves all its keywords, so each other one is an addition.
    for keyword in held_by(node, "keyword"):
        yield keyword, f"`{keyword.text}`"
    if isinstance(written := type_of(node), types.With):
        yield written.keyword, "`with` directly in a declaration"
    match node:
        case items.Block() if len(node.separators) == len(node.items):
            yield node.last, "a `;` after the last item"
        case items.VariableDeclaration() if len(node.names) > 1:
            yield node.names[1], "a second name in one `let`"
        case items.ProcedureDeclaration() | items.BlockFunction() if isinstance(node.body, items.Block):
            yield node.name, "a body without `begin-program`"
        case items.PartAssignment():
            yield node.selectors[0], "assigning to a part"


def _of_phrases(node: Node, analysis: Analysis) -> Found:
    match node:
        case expressions.ListLiteral():
            yield node.first, "`list […]`"
        case types.SequenceOf() | expressions.Quantification() if node.first.kind in ("list-of", "all-of-list"):
            yield node.first, f"`{node.first.kind}`"
        case expressions.FunctionCall() | expressions.BuiltInCall():
            if node.callee.text in BUILT_INS and analysis.use_of(node.callee) is None:
                yield node.callee, f"the built-in `{node.callee.text}`"
            elif isinstance(analysis.notes_at(node).terms.get(node), Old):
                yield node.callee, "`old`"
        case expressions.RangeExpression():
            yield node.keyword, f"the range `{node.operation}`"
        case expressions.KeywordForm() if node.operation in ("sum", "max", "increasing"):
            yield node.first, f"`{node.operation}` in a data expression"
        case expressions.TransferOperation() if node.operand and node.first.kind in ("top", *SIMPLE_TYPES):
            yield node.first, f"`{node.first.kind}` with an operand in a transfer"
        case types.With() | types.TransferReplacement() | items.YokeReplacement():
            selections = [each for each in node.transfer.walk() if isinstance(each, expressions.Selection)]
            yield from [(one, "this selection in a transfer") for each in selections for one in each.selectors]
        case items.Parameters():
            yield from [
                (name, "a formal in a formal's yoke") for name in mentioned_names(node) if _is_formal(name, analysis)
            ]


def _is_formal(name: Token, analysis: Analysis) -> bool:
    use = analysis.use_of(name)
    return use is not None and use.access == READS and use.symbol.is_parameter
