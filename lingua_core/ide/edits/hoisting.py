"""What it takes to evaluate arguments ahead of their item: their order, their guards, and the errors they overtake."""

from __future__ import annotations

from collections.abc import Collection
from itertools import groupby, pairwise
from typing import NamedTuple, assert_never, cast

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.flow import SET
from lingua_core.ide.context.cursor import Span, span_of
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree import concrete, expressions
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.contents import expressions_of
from lingua_core.syntax.tree.items import AnyItem, Assignment, Loop, PartAssignment, ProcedureCall
from lingua_core.syntax.tree.terms import assigned_term, term_of


class GuardedAssignment(NamedTuple):
    """An assignment under conditions, the outermost first. Each comes with the value that lets it run."""

    guards: list[tuple[str, bool]]
    text: str


class Hoisting:
    """What moving some arguments ahead of their item would do.

    `order` has those that can move, as they are evaluated. Where two phrases fail, the first gives the error; so
    `confusable` has the errors between which a run could change by the move.
    """

    def __init__(self, analysis: Analysis, item: AnyItem, moved: Collection[Node]) -> None:
        self._analysis = analysis
        self._moved = moved
        self.order: dict[Node, None] = {}
        self.confusable: set[str] = set()
        if isinstance(item, Assignment | PartAssignment):
            self._evaluate(assigned_term(item, self._is_routine), set())
        elif isinstance(item, ProcedureCall):
            self._pass(item.arguments, set())
        else:
            # A loop tests its invariants before its condition.
            earlier = set(ABSTRACT_ERRORS) if isinstance(item, Loop) and item.invariants else set()
            for held in expressions_of(item):
                if held.sort == "data" and not held.is_condition:
                    self._evaluate(term_of(cast("expressions.Expression", held.phrase), self._is_routine), earlier)

    def _is_routine(self, name: Token) -> bool:
        return self._analysis.use_of(name) is not None

    def _evaluate(self, term: concrete.ValueTerm, earlier: set[str]) -> None:
        """Adds to `earlier` what the parts that stay can raise."""
        match term:
            case Token():
                use = self._analysis.use_of(term)
                if not (use and use.slot and use.slot.initialization == SET):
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
            case concrete.Range():
                self._evaluate(term.low, earlier)
                self._evaluate(term.high, earlier)
                earlier.update(ABSTRACT_ERRORS)
                self._take_the_constants(term.inner)
            case concrete.Constant() | concrete.TransferSubject() | concrete.Quantifier() | concrete.Old():
                pass
            case _:
                assert_never(term)

    def _take_the_constants(self, inner: concrete.ValueTerm) -> None:
        """Any other argument in the last part of a range is evaluated anew in each round, so it cannot move."""
        for call in inner.walk():
            if isinstance(call, concrete.Call):
                for phrase, term in zip(call.phrase.arguments.written, call.arguments, strict=True):
                    if phrase in self._moved and isinstance(term, concrete.Constant):
                        self.order[phrase] = None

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
            if earlier:
                found.append(((outer.start, earlier[-1].end), sign == "and"))
        elif isinstance(outer, expressions.Implication) and inner is outer.conclusion:
            found.append((span_of(outer.premise), True))
    return found


def under_their_guards(assignments: list[GuardedAssignment]) -> list[str]:
    """The assignments as instructions. Neighbours under one condition share its `if`."""
    found = []
    for condition, neighbours in groupby(assignments, key=_outermost_condition):
        group = list(neighbours)
        if condition is None:
            found += [assignment.text for assignment in group]
        else:
            found.append(f"if {condition} then {_branch(group, True)} else {_branch(group, False)} fi")
    return found


def _outermost_condition(assignment: GuardedAssignment) -> str | None:
    if not assignment.guards:
        return None
    condition, _ = assignment.guards[0]
    return condition


def _branch(group: list[GuardedAssignment], truth: bool) -> str:
    """What runs where the outermost condition of a group has this value."""
    inside = [GuardedAssignment(guards[1:], text) for guards, text in group if guards[0][1] is truth]
    return "; ".join(under_their_guards(inside)) or "skip"
