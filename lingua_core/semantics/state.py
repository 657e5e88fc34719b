"""States (§4.1): what each name is bound to. Variables, types and procedures share one name space."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.memory import OBJECT, Holder
from lingua_core.semantics.notation import STATE_ERROR, Clause, let, otherwise, raises, ruling
from lingua_core.semantics.transfers import Transfer, Type
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import ProcedureDeclaration, Routine

# A plain dict, for speed. The state of a body has some more entries, under keys that are no names.
State: TypeAlias = dict[str, Any]
CALLEE = ""  # the procedure whose body it is
ENTRY = " entry"  # the values that the formals had when the call began, if a condition may ask for them
RESULT = " result"  # a function's result, while its postconditions are evaluated
_MEASURES = " measures "


def measures_key(decreases: object) -> str:
    """The key under which a loop keeps the measures of its last round."""
    return f"{_MEASURES}{id(decreases)}"


def forget_measures(state: State) -> None:
    for key in [key for key in state if key.startswith(_MEASURES)]:
        del state[key]


class Variable(Holder):
    """A value in the paper's sense: a composite, or Ω (None), with its type.

    It has no `__init__`, which would double the cost of making one, and calls make many. See `new_variable`.
    """

    __slots__ = ("value", "body", "yoke")
    kind = "variable"
    value: Composite | None
    body: Body
    yoke: Transfer | None

    def holdings(self) -> tuple[int, Iterable[object]]:
        return OBJECT, (self.value, self.yoke)


def new_variable(value: Composite | None, body: Body, yoke: Transfer | None) -> Variable:
    variable = Variable()
    variable.value = value
    variable.body = body
    variable.yoke = yoke
    return variable


class TypeConstant(NamedTuple):
    """A type that `set` has named, with its place among the names of its state."""

    type: Type
    position: int
    kind: str = "type"


class FormalType(NamedTuple):
    """The type of a formal. A `late_yoke` names formals, so it is evaluated at each call, once they have values."""

    body: Body
    yoke: Transfer | None
    late_yoke: Callable[[State], Transfer | None] | None = None


class Procedure:
    """A procedure or function. Its body sees the types and procedures in the first `horizon` places of `home`."""

    __slots__ = ("kind", "declaration", "home", "position", "horizon", "formal_types", "_formal_names")

    def __init__(self, declaration: Routine, home: State, horizon: int) -> None:
        self.kind = "procedure" if isinstance(declaration, ProcedureDeclaration) else "function"
        self.declaration = declaration
        self.home = home
        self.position = len(home)
        self.horizon = horizon
        self.formal_types: list[FormalType] = []
        self._formal_names: set[str] | None = None

    def has_formal(self, name: Node) -> bool:
        if self._formal_names is None:
            self._formal_names = {formal.name.text for formal in self.declaration.formals}
        return name.text in self._formal_names


def variables_in(state: State) -> dict[str, Variable]:
    return {name: bound for name, bound in state.items() if type(bound) is Variable}


def copy_of(state: State) -> State:
    """A state that later assignments to the one do not change. Composites never change, so they are shared."""
    return {
        name: new_variable(bound.value, bound.body, bound.yoke) if type(bound) is Variable else bound
        for name, bound in state.items()
    }


def find(state: State, name: str) -> Any:
    """What a name is bound to, or None."""
    found = state.get(name)
    while found is None and (callee := state.get(CALLEE)) is not None:
        state = callee.home
        found = state.get(name)
        if found is not None and (type(found) is Variable or found.position >= callee.horizon):
            found = None
    return found


def not_declared(name: str) -> str:
    return f"`{name}` is not declared"


def wrong_kind(name: str, found: str, wanted: str) -> str:
    return f"`{name}` is a {found}, but a {wanted} is needed here"


def already_bound(name: str, kind: str) -> str:
    return f"`{name}` is already declared, as a {kind}"


def has_no_value(name: str) -> str:
    return f"`{name}` has no value yet"


def look_up(state: State, name: Node, kind: str) -> Any:
    found = find(state, name.text)
    if found is None:
        raise AbstractError("identifier-not-declared", not_declared(name.text), name)
    if found.kind != kind:
        raise AbstractError(f"{kind}-expected", wrong_kind(name.text, found.kind, kind), name)
    return found


VARIABLE = Clause(
    "variable",
    "Sde.[ide].sta",
    "A name gives the composite that its variable holds.",
    ruling("§5.1.1"),
    (
        STATE_ERROR,
        raises("find.ide.sta = ?", "identifier-not-declared"),
        raises("not find.ide.sta : Value", "variable-expected"),
        let("((dat, bod), tra) = find.ide.sta"),
        raises("dat = Ω", "uninitialized-variable"),
        otherwise("(dat, bod)"),
    ),
)


def read(state: State, name: Node) -> Composite:
    value: Composite | None = look_up(state, name, "variable").value
    if value is None:
        raise AbstractError("uninitialized-variable", has_no_value(name.text), name)
    return value


def denote_variable(name: Node) -> Callable[[State], Any]:
    text = name.text

    def variable(state: State) -> Any:
        try:
            value = state[text].value
        except (KeyError, AttributeError):
            value = None
        return read(state, name) if value is None else value

    return variable


def demand_free(state: State, name: Node) -> None:
    if (found := find(state, name.text)) is not None:
        raise AbstractError("identifier-not-free", already_bound(name.text, found.kind), name)
