"""What checking leaves behind. It points at nodes, never at offsets, so it outlives an edit elsewhere."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from lingua_core.checker.intervals.deciding import Decision
from lingua_core.checker.intervals.facts import UNKNOWN, Fact
from lingua_core.checker.intervals.flow import Slot
from lingua_core.checker.symbols import KnownType, Symbol
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Term
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.shapes import without_parentheses

DECLARES = "declares"
READS = "reads"
WRITES = "writes"


class Finding(NamedTuple):
    """A fault or a lint at a node. The report makes a diagnostic of it."""

    code: str
    message: str
    node: Node
    severity: str = "error"
    related: tuple[tuple[Node, str], ...] = ()
    wanted: str = ""  # of an unbound name: the kind that is needed there
    forks: int | None = None  # the flow's, if it was live
    term: Node | None = None  # of a wrong body: the operation or condition that refuses it
    notes: tuple[str, ...] = ()


class Use(NamedTuple):
    """What one occurrence of a name refers to, and whether it declares, reads or writes that."""

    symbol: Symbol
    access: str
    slot: Slot | None = None  # of a variable: what is known of it there


class Mark(NamedTuple):
    """How many findings and verdicts there were at some moment."""

    findings: int
    decisions: int


class Notes:
    """What was learnt of one unit, or of the main program.

    A loop or a recursive body takes several passes. Only the last one, which covers every run, is left here.
    """

    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.facts: dict[Node, Fact] = {}  # by term. Each step of a record literal has the fact of the whole
        self.types: dict[Node, KnownType] = {}  # by term, likewise
        self.uses: dict[Node, Use] = {}  # by name
        self.decisions: dict[Node, dict[str, Decision]] = {}  # by the place tested, then by claim
        self.expected: dict[Node, Fact] = {}  # by assigned expression: what the variable or its part held
        self.related_bodies: set[tuple[Body, Body]] = set()  # records that one variable holds in turn

    def mark(self) -> Mark:
        return Mark(len(self.findings), len(self.decisions))

    def rewind(self, mark: Mark) -> None:
        """Take back the findings and verdicts since `mark`. All else is overwritten by the next pass."""
        del self.findings[mark.findings :]
        while len(self.decisions) > mark.decisions:
            self.decisions.popitem()

    @cached_property
    def terms(self) -> dict[Node, Term]:
        """For a finished check: the term of each operator or opening keyword, and the outermost of each phrase."""
        found = [term for term in (*self.facts, *self.types) if isinstance(term, Term) and not _denies_a_premise(term)]
        return {term.site: term for term in found} | {term.phrase: term for term in found if term.phrase.children}

    @cached_property
    def _types_as_written(self) -> dict[Node, KnownType]:
        return {term.phrase if isinstance(term, Term) else term: known for term, known in self.types.items()}

    def type_of(self, node: Node) -> KnownType | None:
        """Of a type expression as it is written."""
        return self._types_as_written.get(node)

    def fact_of(self, node: Expression) -> Fact:
        """Of an expression as it is written."""
        bare = without_parentheses(node)
        return self.facts.get(bare) or self.facts.get(self.terms.get(bare, bare), UNKNOWN)


def _denies_a_premise(term: Term) -> bool:
    """Whether it is the `not` that `implies` stands for, which nobody wrote."""
    return term.kind == "not" and term.site.text == "implies"
