"""The places at which a run can stand.

A step is a simple instruction, the test of an `if`, `while` or `if-error`, or a function's result. A declaration is
no step, but an error can stop a run there.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import attrgetter
from typing import TypeAlias, assert_never

from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Conditional,
    Declaration,
    ErrorHandler,
    ExpressionFunction,
    Instruction,
    Loop,
    Multiprocedure,
    OneArmedIf,
    PartAssignment,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    Skip,
    Structured,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import inner_items, routines_of

Stepped: TypeAlias = Instruction | BlockFunction | ExpressionFunction  # a function stands for its result
Path: TypeAlias = dict[AnyItem, bool]  # the instructions around a site, each with what its test gave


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
        case _:
            assert_never(step)


def targets_of(item: AnyItem) -> list[str]:
    """The variables that an item itself may store a value in."""
    if isinstance(item, ProcedureCall):
        return [name.text for name in item.arguments.references]
    return [item.target.text] if isinstance(item, Assignment | PartAssignment) else []


class Site:
    """A site `leads` its line unless a run can only get to it through another site of that line."""

    __slots__ = ("item", "start", "end", "line", "path", "leads")

    def __init__(self, item: AnyItem, start: int, end: int, line: int, path: Path) -> None:
        self.item = item
        self.start = start
        self.end = end
        self.line = line
        self.path = path
        self.leads = False


class Sites:
    def __init__(self, parsed: Parse) -> None:
        self._lines = parsed.lines
        self.steps: dict[AnyItem, Site] = {}  # in the order of the text
        self.declarations: dict[AnyItem, Site] = {}
        self.entries: dict[Routine, Site | None] = {}  # the first step of each routine
        self._add_block(parsed.root.items, {}, None)
        self._in_order = list(self.steps.values())

    def on_lines(self, first: int, last: int) -> list[Site]:
        return self._in_order[self._index(first) : self._index(last + 1)]

    def for_breakpoint(self, line: int, offset: int | None = None) -> list[Site]:
        """Those of this line, else the step that runs over it, else those of the next line that has a step."""
        index, order = self._index(line), self._in_order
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
            if isinstance(item, Structured):
                for number, block in enumerate(item.blocks):
                    self._add_block(block.items, {**path, item: number == 0}, before)
        return found

    def _add_declaration(self, item: Declaration) -> None:
        self.declarations[item] = Site(item, item.start, item.opener.end, self._lines.line_of(item.start), {})
        for routine in routines_of(item) if isinstance(item, Routine | Multiprocedure) else ():
            steps = self._add_block(inner_items(routine), {}, None)
            if not isinstance(routine, ProcedureDeclaration):
                steps.append(self._add_step(routine, {}, steps[-1] if steps else None))
            self.entries[routine] = steps[0] if steps else None

    def _add_step(self, step: Stepped, path: Path, before: Site | None) -> Site:
        first, last = ends_of(step)
        site = self.steps[step] = Site(step, first.start, last.end, self._lines.line_of(first.start), path)
        site.leads = before is None or before.line != site.line
        return site
