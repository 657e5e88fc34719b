"""What it takes to evaluate arguments ahead of their item: their order, their guards, and the errors they overtake."""

from __future__ import annotations

from collections.abc import Collection
from itertools import groupby, pairwise
from typing import assert_never

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.ranges.flow import SET
from lingua_core.ide.context.cursor import Span, span_of
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree import concrete, expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.items import AnyItem, Assignment, PartAssignment
from lingua_core.syntax.tree.shapes import data_of
from lingua_core.syntax.tree.terms import assigned_term, term_of

Guarded = tuple[list[tuple[str, bool]], str]  # conditions, each with the value that lets the assignment run


class Hoisting:
    """`order` has the arguments as they are evaluated. Where two phrases fail, the first gives the error; so
    `confusable` has the errors between which a run could change by the move."""

    def __init__(self, analysis: Analysis, item: AnyItem, moved: Collection[Node]) -> None:
        self._analysis, self._moved = analysis, moved
        self.order: dict[Node, None] = {}
        self.confusable: set[str] = set()
        data = data_of(item)
        if isinstance(item, Assignment | PartAssignment):
            self._evaluate(assigned_term(item, self._is_routine), set())
        elif isinstance(data, expressions.Arguments):
            self._pass(data, set())
        elif data is not None:
            self._evaluate(term_of(data, self._is_routine), set())

    def _is_routine(self, name: Token) -> bool:
        return self._analysis.use_of(name) is not None

    def _evaluate(self, term: concrete.ValueTerm, earlier: set[str]) -> None:
        """Adds to `earlier` what the parts that stay can raise."""
        match term:
            case Token():
                use = self._analysis.use_of(term)
                if not (use and use.slot and use.slot.standing == SET):
                    earlier.add("uninitialized-variable")
            case concrete.Call():
                self._pass(term.phrase.arguments, earlier)
                earlier.update(ABSTRACT_ERRORS)
            case concrete.Application() | concrete.MiscountedBuiltIn():
                for operand in term.operands:
                    self._evaluate(operand, earlier)
                earlier.update(OPERATIONS[term.kind].value_errors if term.kind in OPERATIONS else ())
            case concrete.Connective():
                self._evaluate(term.left, earlier)
                self._evaluate(term.right, earlier)
            case concrete.Choice():
                self._evaluate(term.condition, earlier)
                in_the_other = set(earlier)
                self._evaluate(term.yes, earlier)
                self._evaluate(term.no, in_the_other)
                earlier |= in_the_other
            case concrete.Constant() | concrete.Subject() | concrete.Quantifier():
                pass
            case _:
                assert_never(term)

    def _pass(self, arguments: expressions.Arguments, earlier: set[str]) -> None:
        for argument in (*arguments.values, *arguments.references):
            if argument in self._moved and argument not in self.order:
                own: set[str] = set()
                self._evaluate(term_of(argument, self._is_routine), own)
                if earlier and own:
                    self.confusable |= earlier | own
                self.order[argument] = None


def guards_on(path: list[Node]) -> list[tuple[Span, bool]]:
    """The conditions under which the end of a path is evaluated, each with the value that lets it."""
    found = []
    for outer, inner in pairwise(path):
        if isinstance(outer, expressions.ConditionalExpression) and inner is not outer.condition:
            found.append((span_of(outer.condition), inner is outer.yes))
        elif isinstance(outer, expressions.Chain) and (sign := outer.signs[0].kind) in ("and", "or"):
            earlier = [operand for operand in outer.operands if operand.end <= inner.start]
            found += [((outer.start, earlier[-1].end), sign == "and")] if earlier else []
    return found


def under_their_guards(assignments: list[Guarded]) -> list[str]:
    """Instructions. Neighbours under one condition share its `if`."""
    found = []
    for condition, neighbours in groupby(assignments, key=lambda each: each[0][0][0] if each[0] else None):
        group = list(neighbours)
        if condition is None:
            found += [text for _, text in group]
        else:
            sides = [[(rest, text) for ((_, lets), *rest), text in group if lets is value] for value in (True, False)]
            yes, no = ["; ".join(under_their_guards(side)) or "skip" for side in sides]
            found.append(f"if {condition} then {yes} else {no} fi")
    return found
