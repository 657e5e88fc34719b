"""What names are bound to, and which of them a body sees."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, anything
from lingua_core.checker.intervals.flow import UNKNOWN_SLOT, UNKNOWN_YOKE, Slot, Yoke
from lingua_core.checker.intervals.yokes import satisfying
from lingua_core.semantics.bodies import NUMBER, Body
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Range, ValueTerm
from lingua_core.syntax.tree.items import Routine

RESULT = "result"


class KnownType(NamedTuple):
    """A type, as far as the checker knows it."""

    body: Body | None
    yoke: Yoke | None = None  # None is TT
    narrowed: Fact | None = None  # what the yoke leaves of the body's values, where that has been worked out

    @property
    def clan(self) -> Fact:
        """What is known of any value of this type."""
        return self.narrowed or satisfying(self.yoke, anything(self.body))


UNKNOWN_TYPE = KnownType(None, UNKNOWN_YOKE)


class Parameter(NamedTuple):
    """A formal, as a call sees it. For a reference, the last three fields say what the body does with it."""

    name: Token
    type: KnownType
    by_reference: bool
    names_formals: bool = False  # its yoke does, and so is tested last
    left: Slot = UNKNOWN_SLOT
    assigned: bool = False
    may_be_read: bool = False  # before it is assigned, and with no handler for Ω


class RoutineSummary(NamedTuple):
    """All that a call needs to know of a procedure or function."""

    parameters: tuple[Parameter, ...]
    result: Fact = UNKNOWN
    result_type: KnownType = UNKNOWN_TYPE
    raises: frozenset[str] = frozenset({ANY_ERROR})
    returns: bool = True  # some run may end normally
    preconditions: tuple[ValueTerm, ...] = ()

    def outline(self) -> object:
        """It leaves out the nodes, so it is equal for a text that was parsed again."""
        heading = [(each.name.text, each.type.body, _spelt(each.type.yoke)) for each in self.parameters]
        left = [(each.left.fact, _spelt(each.left.yoke), each.left.initialization) for each in self.parameters]
        flags = [(each.by_reference, each.names_formals, each.assigned, each.may_be_read) for each in self.parameters]
        preconditions = [_spelt_condition(each) for each in self.preconditions]
        return (
            heading,
            left,
            flags,
            preconditions,
            self.result,
            _spelt(self.result_type.yoke),
            self.raises,
            self.returns,
        )


def _spelt(yoke: Yoke | None) -> object:
    return yoke and (yoke.term and colloquial(yoke.term, "transfer"), yoke.captured)


def _spelt_condition(term: ValueTerm) -> object:
    """The same text may call a function in one version, and the built-in of that name in another."""
    return colloquial(term, "data"), [part.kind for part in term.walk()]


class ResultName(Token):
    """The name `result` of a function's `post`. No text declares it, so it lies where the function's name does."""

    __slots__ = ("_function_name",)

    def __init__(self, function_name: Token) -> None:
        super().__init__("NAME", RESULT, function_name.offset, function_name.page)
        self._function_name = function_name

    @property
    def start(self) -> int:
        return self._function_name.start

    @property
    def end(self) -> int:
        return self._function_name.end


class Symbol:
    """A declared name. Its `kind` is "variable", "type", "procedure" or "function"; or "unknown" after a fault."""

    __slots__ = ("kind", "name", "declaration", "type", "summary", "role", "shared")

    def __init__(self, kind: str, name: Token, declaration: Node, its_type: KnownType = UNKNOWN_TYPE) -> None:
        self.kind = kind
        self.name = name
        self.declaration = declaration
        self.type = its_type
        self.summary: RoutineSummary | None = None  # None if the heading is damaged
        self.role: Literal["", "val", "ref", "range", "result"] = ""  # of a variable that no `let` declares
        self.shared = False  # declared at the top of the program, where other units can see it

    @property
    def is_parameter(self) -> bool:
        return self.role in ("val", "ref")

    def is_used_alike(self, other: Symbol) -> bool:
        """Whether a correct use of this type or routine is checked just as a use of the other is."""
        if self.kind == other.kind == "type":
            # A yoke points into the text, so only a type without one can stand for another.
            return self.type.yoke in (None, UNKNOWN_YOKE) and self.type == other.type
        if self.summary is None or other.summary is None:
            return False
        return (self.kind, self.summary.outline()) == (other.kind, other.summary.outline())


def range_symbol(term: Range) -> Symbol:
    """The name that a range binds."""
    symbol = Symbol("variable", term.name, term.phrase, KnownType(NUMBER))
    symbol.role = "range"
    return symbol


def result_symbol(function: Routine, its_type: KnownType) -> Symbol:
    symbol = Symbol("variable", ResultName(function.name), function, its_type)
    symbol.role = "result"
    return symbol


class SymbolTable:
    """The names of one body. `owner` is its procedure, function or file."""

    def __init__(self, owner: Node, outer: SymbolTable | None) -> None:
        self.owner = owner
        self.outer = outer
        self.variables: dict[str, Symbol] = {}
        self.others: dict[str, Symbol] = {}

    def find(self, name: str) -> Symbol | None:
        return self.variables.get(name) or self.find_other(name)

    def find_other(self, name: str) -> Symbol | None:
        return self.others.get(name) or (self.outer.find_other(name) if self.outer else None)

    def is_bound(self, name: Token) -> bool:
        return self.find(name.text) is not None

    def is_routine(self, name: Token) -> bool:
        """Whether a call of this name means no built-in."""
        symbol = self.find_other(name.text)
        return symbol is not None and symbol.kind != "type"

    def copy(self) -> SymbolTable:
        scope = SymbolTable(self.owner, self.outer)
        scope.variables = dict(self.variables)
        scope.others = dict(self.others)
        return scope

    def bind(self, symbol: Symbol) -> None:
        (self.variables if symbol.kind == "variable" else self.others)[symbol.name.text] = symbol


class UnitSymbolTable(SymbolTable):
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
