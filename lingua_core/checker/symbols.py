"""What names are bound to, and which of them a body sees."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, anything
from lingua_core.checker.ranges.flow import UNKNOWN_YOKE, UNSURE, Yoke
from lingua_core.checker.ranges.yokes import satisfying
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node


class KnownType(NamedTuple):
    body: Body | None
    yoke: Yoke | None = None  # None is TT
    narrowed: Fact | None = None  # what the yoke leaves of the body's values, where that has been worked out

    @property
    def clan(self) -> Fact:
        """What is known of any value of this type."""
        return self.narrowed or satisfying(self.yoke, anything(self.body))


UNKNOWN_TYPE = KnownType(None, UNKNOWN_YOKE)


class Parameter(NamedTuple):
    """For a reference parameter the last three fields say how the body leaves it."""

    name: Node
    type: KnownType
    by_reference: bool
    standing: int = UNSURE
    fact: Fact = UNKNOWN
    assigned: bool = True


class Summary(NamedTuple):
    """All that a call needs to know of a procedure or function."""

    parameters: tuple[Parameter, ...]
    result: Fact = UNKNOWN
    result_type: KnownType = UNKNOWN_TYPE
    raises: frozenset[str] = frozenset({ANY_ERROR})


class Symbol:
    """`kind` is "variable", "type", "procedure" or "function"; or "unknown" after a fault in the declaration."""

    __slots__ = ("kind", "name", "declaration", "type", "summary", "role", "shared")

    def __init__(self, kind: str, name: Node, declaration: Node, its_type: KnownType = UNKNOWN_TYPE) -> None:
        self.kind = kind
        self.name = name
        self.declaration = declaration
        self.type = its_type
        self.summary: Summary | None = None  # None if the header is damaged
        self.role = ""  # "val" or "ref" for a parameter
        self.shared = False  # declared at the top of the program, where other units can see it

    def calls_alike(self, other: Symbol) -> bool:
        """Whether both are procedures or functions, and a clean call of one is checked as a call of the other."""
        if self.summary is None or other.summary is None:
            return False
        return (self.kind, _outline(self.summary)) == (other.kind, _outline(other.summary))


def _outline(summary: Summary) -> object:
    parameters = [(each.name.text, _spelt(each.type), each[2:]) for each in summary.parameters]
    return parameters, summary.result, summary.raises


def _spelt(known: KnownType) -> object:
    body, yoke, _ = known
    return body, yoke and (yoke.term and colloquial(yoke.term, "transfer"), yoke.captured)


class Scope:
    """The names of one body. `owner` is its procedure, function or file."""

    def __init__(self, owner: Node, outer: Scope | None) -> None:
        self.owner = owner
        self.outer = outer
        self.variables: dict[str, Symbol] = {}
        self.others: dict[str, Symbol] = {}
        self.has_bound_others = False

    def find(self, name: str) -> Symbol | None:
        return self.variables.get(name) or self.find_other(name)

    def find_other(self, name: str) -> Symbol | None:
        return self.others.get(name) or (self.outer.find_other(name) if self.outer else None)

    def bind(self, symbol: Symbol) -> None:
        (self.variables if symbol.kind == "variable" else self.others)[symbol.name.text] = symbol
        self.has_bound_others |= symbol.kind != "variable"


class Doorway(Scope):
    """The top of the program as one unit sees it. It notes what the unit asks for."""

    def __init__(self, owner: Node, shared: dict[str, Symbol]) -> None:
        super().__init__(owner, None)
        self._shared = shared
        self.found: dict[str, Symbol] = {}
        self.asked: set[str] = set()

    def find_other(self, name: str) -> Symbol | None:
        if name in self.others:
            return self.others[name]
        symbol = self._shared.get(name)
        self.asked.add(name)
        if symbol is not None:
            self.found[name] = symbol
        return symbol
