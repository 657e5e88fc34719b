"""The places at which a run can stand.

A step is a simple instruction, the test of an `if`, `while` or `if-error`, a clause of a specification, or a
function's result. A declaration is no step, but an error can stop a run there.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import attrgetter
from typing import Literal, TypeAlias, assert_never

from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.contents import assigned_names, blocks_of
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Conditional,
    Declaration,
    Decreases,
    ErrorHandler,
    ExpressionFunction,
    Instruction,
    Invariant,
    Loop,
    Multiprocedure,
    OneArmedIf,
    PartAssignment,
    Postcondition,
    Precondition,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    Skip,
    SpecificationClause,
    Structured,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import inner_items, routines_of

Stepped: TypeAlias = (
    Instruction | SpecificationClause | BlockFunction | ExpressionFunction
)  # a function stands for its result
Path: TypeAlias = dict[Node, bool]  # the instructions around a site, each with what its test gave


def role_of(item: AnyItem) -> Literal["declaration", "simple", "structured"]:
    """A simple instruction is one step. The step of a structured one is its test, and its blocks have their own."""
    match item:
        case VariableDeclaration() | TypeDefinition() | Multiprocedure():
            return "declaration"
        case ProcedureDeclaration() | BlockFunction() | ExpressionFunction():
            return "declaration"
        case Assignment() | PartAssignment() | YokeReplacement() | Skip() | Assertion() | ProcedureCall():
            return "simple"
        case Structured():
            return "structured"
        case _:
            assert_never(item)


def ends_of(step: Stepped) -> tuple[Node, Node]:
    """The first and the last node of what a step evaluates."""
    match step:
        case Conditional() | OneArmedIf() | Loop():
            return step.opener, step.condition
        case ErrorHandler():
            return step.opener, step.word
        case BlockFunction():
            return step.return_keyword, step.result
        case ExpressionFunction():
            return step.result, step.result
        case Assignment() | PartAssignment() | YokeReplacement() | Skip() | Assertion() | ProcedureCall():
            return step, step
        case Precondition() | Postcondition() | Invariant():
            return step.keyword, step.condition
        case Decreases():
            return step, step
        case _:
            assert_never(step)


def targets_of(item: AnyItem | SpecificationClause) -> list[str]:
    """The variables that a step itself may store a value in."""
    return [] if isinstance(item, SpecificationClause) else [name.text for name in assigned_names(item)]


class Site:
    """A step or a declaration, with its place.

    It `leads` its line unless a run can only get to it through another site of that line.
    """

    __slots__ = ("item", "start", "end", "line", "path", "leads")

    def __init__(self, item: AnyItem | SpecificationClause, start: int, end: int, line: int, path: Path) -> None:
        self.item = item
        self.start = start
        self.end = end
        self.line = line
        self.path = path
        self.leads = False


class Sites:
    """All the sites of a file."""

    def __init__(self, parsed: Parse) -> None:
        self._lines = parsed.lines
        self.steps: dict[AnyItem | SpecificationClause, Site] = {}  # in the order of the text
        self.declarations: dict[AnyItem, Site] = {}
        self.entries: dict[Routine, Site | None] = {}  # the first step of each routine
        self._add_block(parsed.root.items, {}, None)
        self._in_order = list(self.steps.values())

    def on_lines(self, first: int, last: int) -> list[Site]:
        return self._in_order[self._index(first) : self._index(last + 1)]

    def for_breakpoint(self, line: int, offset: int | None = None) -> list[Site]:
        """Those of this line, else the step that runs over it, else those of the next line that has a step."""
        index = self._index(line)
        order = self._in_order
        here = self.on_lines(line, line)
        if offset is not None and here:
            return [next((site for site in here if site.end > offset), here[-1])]
        if not here and index and self._lines.line_of(order[index - 1].end) >= line:
            return [order[index - 1]]
        if index == len(order):
            return []
        return [site for site in self.on_lines(order[index].line, order[index].line) if site.leads]

    def _index(self, line: int) -> int:
        return bisect_left(self._in_order, line, key=attrgetter("line"))

    def _add_block(self, items: Sequence[AnyItem], path: Path, before: Site | None) -> list[Site]:
        found = []
        for item in items:
            if isinstance(item, Declaration):
                self._add_declaration(item)
                continue
            before = self._add_step(item, path, before)
            found.append(before)
            if isinstance(item, Loop):
                self._add_clauses([*item.invariants, *filter(None, [item.decreases])], {**path, item: True}, before)
            for number, block in enumerate(blocks_of(item)):
                self._add_block(block.items, {**path, item: number == 0}, before)
        return found

    def _add_clauses(self, clauses: Sequence[SpecificationClause], path: Path, before: Site | None) -> list[Site]:
        found = []
        for clause in clauses:
            before = self._add_step(clause, path, before)
            found.append(before)
        return found

    def _add_declaration(self, item: Declaration) -> None:
        self.declarations[item] = Site(item, item.start, item.opener.end, self._lines.line_of(item.start), {})
        if isinstance(item, Routine | Multiprocedure):
            for routine in routines_of(item):
                self._add_routine(routine)

    def _add_routine(self, routine: Routine) -> None:
        steps = self._add_clauses(routine.preconditions, {}, None)
        postconditions = self._add_clauses(routine.postconditions, {}, None)
        steps += self._add_block(inner_items(routine), {}, steps[-1] if steps else None)
        if not isinstance(routine, ProcedureDeclaration):
            steps.append(self._add_step(routine, {}, steps[-1] if steps else None))
        for site in postconditions:
            site.leads = site.leads and all(site.line != earlier.line for earlier in steps)
        self.entries[routine] = next(iter(steps + postconditions), None)

    def _add_step(self, step: Stepped, path: Path, before: Site | None) -> Site:
        first, last = ends_of(step)
        site = self.steps[step] = Site(step, first.start, last.end, self._lines.line_of(first.start), path)
        site.leads = before is None or before.line != site.line
        return site
