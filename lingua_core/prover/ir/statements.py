"""The intermediate form: assignments, assumptions, checks, branches, loops and calls over plain variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import assert_never

from lingua_core.prover.logic.terms import Term
from lingua_core.prover.results import Place


@dataclass(frozen=True, slots=True)
class Demand:
    """What a run must get past, or end in the error `code`. `within` is the call in the subject that leads to it."""

    code: str
    claim: str
    place: Place
    within: Place | None = None
    yoke: Place | None = None


@dataclass(frozen=True, slots=True)
class Head:
    """A point that needs an invariant: the test of a loop, or the entry or exit of a routine."""

    serial: int
    kind: str  # "loop", "entry" or "exit"
    place: Place


@dataclass(frozen=True, slots=True)
class Assign:
    """All at once."""

    values: dict[Term, Term]


@dataclass(frozen=True, slots=True)
class Choose:
    """Either truth value."""

    target: Term


@dataclass(frozen=True, slots=True)
class Assume:
    """Runs in which this is false do not exist. If it is `free`, that follows from the rules of Lingua alone."""

    condition: Term
    free: bool = False


@dataclass(frozen=True, slots=True)
class Check:
    condition: Term
    demand: Demand


@dataclass(frozen=True, slots=True)
class Branch:
    condition: Term
    yes: list[Statement]
    no: list[Statement]


@dataclass(frozen=True, slots=True)
class Block:
    label: int
    body: list[Statement]


@dataclass(frozen=True, slots=True)
class Leave:
    """Go on after the enclosing block with this label."""

    label: int


@dataclass(frozen=True, slots=True)
class Loop:
    """Repeats until a `Leave`. Each of the `ghosts` keeps the value that a variable had when the loop began."""

    head: Head
    body: list[Statement]
    ghosts: dict[Term, Term] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Call:
    routine: int
    arguments: list[Term]
    targets: list[Term]


Statement = Assign | Choose | Assume | Check | Branch | Block | Leave | Loop | Call


@dataclass(frozen=True, slots=True)
class Routine:
    """A procedure that is not copied into its callers. Its body never assigns its `inputs`."""

    entry: Head
    exit: Head
    inputs: list[Term]
    outputs: list[Term]
    body: list[Statement]


@dataclass(frozen=True, slots=True)
class IrProgram:
    """`lengths` gives each table of a variable the length of its sequence. `caught` errors go to a handler."""

    inputs: list[Term]
    body: list[Statement]
    routines: dict[int, Routine]
    lengths: dict[Term, Term]
    caught: frozenset[tuple[Place, str]]

    @property
    def catches_overflow(self) -> bool:
        return any(code == "overflow" for _, code in self.caught)

    def statements(self) -> Iterator[Statement]:
        yield from walk(self.body)
        for routine in self.routines.values():
            yield from walk(routine.body)

    def terms(self) -> list[Term]:
        return [term for statement in self.statements() for term in terms_of(statement)]

    def with_bodies(self, change: Callable[[list[Statement]], list[Statement]]) -> IrProgram:
        routines = {key: replace(routine, body=change(routine.body)) for key, routine in self.routines.items()}
        return replace(self, body=change(self.body), routines=routines)


def walk(statements: list[Statement]) -> Iterator[Statement]:
    pending = statements[::-1]
    while pending:
        statement = pending.pop()
        yield statement
        if isinstance(statement, Branch):
            pending += [*statement.no[::-1], *statement.yes[::-1]]
        elif isinstance(statement, Block | Loop):
            pending += statement.body[::-1]


def terms_of(statement: Statement) -> list[Term]:
    """What it reads itself."""
    if isinstance(statement, Assign):
        return list(statement.values.values())
    if isinstance(statement, Assume | Check | Branch):
        return [statement.condition]
    return statement.arguments if isinstance(statement, Call) else []


def assigned_in(statements: list[Statement]) -> list[Term]:
    found: dict[Term, None] = {}
    for statement in walk(statements):
        if isinstance(statement, Assign):
            found |= dict.fromkeys(statement.values)
        elif isinstance(statement, Call):
            found |= dict.fromkeys(statement.targets)
        elif isinstance(statement, Choose):
            found[statement.target] = None
    return list(found)


def rewritten(ir: IrProgram, change: Callable[[Term], Term]) -> IrProgram:
    """With each term changed, the assigned variables too."""

    def each(terms: list[Term]) -> list[Term]:
        return [change(term) for term in terms]

    def pairs(values: dict[Term, Term]) -> dict[Term, Term]:
        return {change(key): change(value) for key, value in values.items()}

    def block(statements: list[Statement]) -> list[Statement]:
        return [one(statement) for statement in statements]

    def one(statement: Statement) -> Statement:
        match statement:
            case Assign():
                return Assign(pairs(statement.values))
            case Assume() | Check():
                return replace(statement, condition=change(statement.condition))
            case Branch():
                return Branch(change(statement.condition), block(statement.yes), block(statement.no))
            case Block() | Loop():
                return replace(statement, body=block(statement.body))
            case Call():
                return Call(statement.routine, each(statement.arguments), each(statement.targets))
            case Choose() | Leave():
                return statement
        assert_never(statement)

    routines = {
        key: Routine(old.entry, old.exit, each(old.inputs), each(old.outputs), block(old.body))
        for key, old in ir.routines.items()
    }
    return IrProgram(each(ir.inputs), block(ir.body), routines, pairs(ir.lengths), ir.caught)
