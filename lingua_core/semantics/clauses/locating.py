"""The phrase that a span of the text means: the smallest one around it that has a clause."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias, cast

from lingua_core.semantics.clauses.table import clause_of_block, clause_of_item, clause_of_term, clause_of_type
from lingua_core.semantics.notation import Clause
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node, Token, path_to
from lingua_core.syntax.tree.concrete import Old, TypeTerm, ValueTerm, YokedType
from lingua_core.syntax.tree.contents import HeldExpression, expressions_of
from lingua_core.syntax.tree.expressions import Expression, Parentheses
from lingua_core.syntax.tree.shapes import without_parentheses
from lingua_core.syntax.tree.terms import condition_term_of, term_of, transfer_term_of, type_term_of
from lingua_core.syntax.tree.types import TypeExpression
from lingua_core.syntax.tree.visibility import binder_at, is_routine_at

TermSort = Literal["data", "transfer", "type"]


class LocatedTerm(NamedTuple):
    """An expression or a part of one. `whole` is the term of the `held` expression in which it stands."""

    term: ValueTerm | TypeTerm
    sort: TermSort
    whole: Node
    held: HeldExpression


class LocatedItems(NamedTuple):
    """One item, several in a row, or a whole program."""

    row: list[items.AnyItem]
    is_program: bool = False


Target: TypeAlias = LocatedTerm | LocatedItems | items.SpecificationClause


class Located(NamedTuple):
    """A phrase that has a clause, and the procedure or function in which it stands."""

    target: Target
    routine: items.Routine | None
    start: int
    end: int

    @property
    def clause(self) -> Clause:
        target = self.target
        if isinstance(target, LocatedTerm):
            if target.sort == "type":
                return clause_of_type(cast(TypeTerm, target.term))
            return clause_of_term(cast(ValueTerm, target.term), target.sort)
        if not isinstance(target, LocatedItems):
            return clause_of_item(target)
        if len(target.row) == 1 and not target.is_program:
            return clause_of_item(target.row[0])
        return clause_of_block(target.row, is_program=target.is_program)


def clause_at(root: items.File, start: int, end: int) -> tuple[Clause, int, int] | None:
    """The clause of the smallest phrase around a span, and that phrase's own span."""
    found = locate(root, start, end)
    return found and (found.clause, found.start, found.end)


def locate(root: items.File, start: int, end: int) -> Located | None:
    """An empty span means the token beside it. A `;` counts only if there is nothing else."""
    program = root.program
    tokens = _tokens_of_span(root, start, end)
    if program is None or not tokens:
        return None
    start = tokens[0].start
    end = tokens[-1].end
    path = [node for node in path_to(root, tokens[0]) if node.end >= end]
    routine = None
    found = Located(LocatedItems(program.items, is_program=True), None, program.start, program.end)
    for node in path:
        if isinstance(node, items.Block):
            row = [item for item in node.items if item.start < end and start < item.end] or node.items
            found = Located(LocatedItems(row), routine, row[0].start, row[-1].end)
        elif isinstance(node, items.SpecificationClause):
            found = Located(node, routine, node.start, node.end)
        if isinstance(node, items.Routine):
            routine = node
    owner = next((node for node in reversed(path) if isinstance(node, items.AnyItem)), None)
    if owner is None or isinstance(owner, items.ProcedureCall):  # its arguments are passed, not evaluated
        return found
    if isinstance(path[-1], Parentheses) or (isinstance(path[-2], Parentheses) and path[-1].kind in ("(", ")")):
        inner = without_parentheses(cast(Expression, path[-1] if isinstance(path[-1], Parentheses) else path[-2]))
        start = inner.start
        end = inner.end
    term = _smallest_term(root, owner, start, end)
    return found if term is None else Located(term, routine, term.term.start, term.term.end)


def _tokens_of_span(root: Node, start: int, end: int) -> list[Token]:
    touched = []
    pending = [root]
    while pending:
        node = pending.pop()
        if node.end < start or end < node.start:
            continue
        if isinstance(node, Token) and node.start < node.end:
            touched.append(node)
        pending += reversed(node.children)
    if start < end:
        inside = [token for token in touched if token.start < end and start < token.end]
        while len(inside) > 1 and inside[-1].kind == ";":
            inside.pop()
        return inside
    return ([token for token in touched if token.kind != ";"] or touched)[-1:]


def _smallest_term(root: items.File, item: items.AnyItem, start: int, end: int) -> LocatedTerm | None:
    for held in expressions_of(item):
        if held.phrase.start <= start and end <= held.phrase.end:
            whole = _term_of(root, held)
            around = [
                (term, sort) for term, sort in _terms_in(whole, held.sort) if term.start <= start and end <= term.end
            ]
            term, sort = min(around, key=lambda pair: pair[0].end - pair[0].start, default=(whole, held.sort))
            return LocatedTerm(cast(ValueTerm, term), sort, whole, held)
    return None


def _term_of(root: items.File, held: HeldExpression) -> Node:
    if held.sort == "type":
        return type_term_of(cast(TypeExpression, held.phrase), lambda name: binder_at(path_to(root, name)) is not None)
    expression = cast(Expression, held.phrase)
    if held.sort == "transfer":
        return transfer_term_of(expression)
    read_as = condition_term_of if held.is_condition else term_of
    return read_as(expression, lambda name: is_routine_at(path_to(root, name)))


def _terms_in(whole: Node, sort: TermSort) -> Iterator[tuple[Node, TermSort]]:
    """Each before those inside it, so that of two with one span the outer is taken."""
    pending = [(whole, sort)]
    while pending:
        term, sort = pending.pop()
        yield term, sort
        if isinstance(term, YokedType):
            pending += [(term.transfer, "transfer"), (term.base, "type")]
        elif not isinstance(term, Old):
            pending += [(child, sort) for child in reversed(term.children)]
