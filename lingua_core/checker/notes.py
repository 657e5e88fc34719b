"""What checking leaves behind. It points at nodes, never at offsets, so it outlives an edit elsewhere."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from lingua_core.checker.ranges.deciding import Decision
from lingua_core.checker.ranges.facts import UNKNOWN, Fact
from lingua_core.checker.ranges.flow import Slot
from lingua_core.checker.symbols import KnownType, Symbol
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import without_parentheses
from lingua_core.syntax.tree.terms import Term

DECLARES, READS, WRITES = "declares", "reads", "writes"


class Finding(NamedTuple):
    code: str
    message: str
    node: Node
    severity: str = "error"
    related: tuple[tuple[Node, str], ...] = ()
    wanted: str = ""  # of an unbound name: the kind that is needed there
    forks: int | None = None  # the flow's, if it was live


class Use(NamedTuple):
    symbol: Symbol
    access: str
    slot: Slot | None = None  # of a variable: how it stands there


class Notes:
    """In a loop the last pass, which covers every turn, overwrites the earlier ones."""

    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.facts: dict[Node, Fact] = {}  # by term
        self.types: dict[Node, KnownType] = {}  # by term
        self.uses: dict[Node, Use] = {}  # by name
        self.decisions: dict[Node, dict[str, Decision]] = {}  # by the place tested, then by claim
        self.handled: set[Node] = set()  # places whose failure a handler would catch
        self.expected: dict[Node, Fact] = {}  # by assigned expression: what the variable held
        self.related_bodies: set[tuple[Body, Body]] = set()  # records that one variable holds in turn

    @cached_property
    def terms(self) -> dict[Node, Term]:
        """For a finished check: the term of each operator or opening keyword, and the outermost of each phrase."""
        found = [term for term in (*self.facts, *self.types) if isinstance(term, Term)]
        return {term.site: term for term in found} | {term.phrase: term for term in found if term.phrase.children}

    def type_of(self, node: Node) -> KnownType | None:
        """Of a type expression as it is written."""
        return self.types.get(self.terms.get(node, node) if node.children else node)

    def fact_of(self, node: Node) -> Fact:
        """Of an expression as it is written."""
        node = without_parentheses(node)
        return self.facts.get(self.terms.get(node, node), UNKNOWN)
