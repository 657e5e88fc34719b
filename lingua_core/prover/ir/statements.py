"""The intermediate representation: assignments, assumptions, checks, branches, loops and calls over plain variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, assert_never

from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.terms import LogicTerm
from lingua_core.prover.logic.values import Value
from lingua_core.prover.results import Place

DemandKind = Literal["invariant-entry", "invariant-kept", "measure", ""]


class Origin(NamedTuple):
    """How the subject comes to run some code. Within a routine, this starts afresh."""

    is_own: bool = True  # it is the subject's own text
    calls: tuple[Place, ...] = ()  # the calls in the subject's text that lead to it, the outermost first
    inside: tuple[Place, ...] = ()  # the names of the callees around it, whose own proofs would cover it


@dataclass(frozen=True, slots=True)
class Demand:
    """What a run must get past, or else end in the error `code`."""

    code: str
    claim: str
    place: Place
    origin: Origin
    yoke: Place | None = None
    kind: DemandKind = ""
    part: Place | None = None  # of a condition that has several
    is_relayed: bool = False  # the error comes out of a routine, which stands at `place`

    @property
    def within(self) -> Place | None:
        """The call in the subject that leads to `place`, if that is in a callee."""
        return self.origin.calls[0] if self.origin.calls and not self.origin.is_own else None

    @property
    def inside(self) -> tuple[Place, ...]:
        return self.origin.inside


@dataclass(frozen=True, slots=True)
class Head:
    """A point that needs an invariant: the test of a loop, or the entry or exit of a routine."""

    serial: int
    kind: Literal["loop", "entry", "exit"]
    place: Place  # of `while`, or of the routine's name
    extent: Place = field(compare=False)  # of the whole loop or routine
    names: Names = field(compare=False)
    inside: tuple[Place, ...] = field(compare=False, default=())  # as in `Origin`
    has_measure: bool = field(compare=False, default=False)  # a `decreases`, so it goes round only so often
    as_written: bool = field(compare=False, default=False)  # nothing may be added to this loop


@dataclass(frozen=True, slots=True)
class Assign:
    """Gives values to several variables at once."""

    values: dict[LogicTerm, LogicTerm]


class ObservedCall(NamedTuple):
    """A call of a function that has just ended, as its `returns` term, and what it gave."""

    call: LogicTerm
    result: Value


@dataclass(frozen=True, slots=True)
class Assume:
    """Runs in which the condition is false do not exist."""

    condition: LogicTerm
    free: bool = False  # it follows from the rules of Lingua alone
    returned: ObservedCall | None = None  # the call of which it speaks


@dataclass(frozen=True, slots=True)
class Check:
    condition: LogicTerm
    demand: Demand


@dataclass(frozen=True, slots=True)
class Branch:
    condition: LogicTerm
    yes: list[Statement]
    no: list[Statement]


@dataclass(frozen=True, slots=True)
class Labelled:
    label: int
    body: list[Statement]


@dataclass(frozen=True, slots=True)
class Leave:
    """Go on after the enclosing block with this label."""

    label: int


@dataclass(frozen=True, slots=True)
class Repeat:
    """Repeats until a `Leave`. Each of the `ghosts` keeps the value that a variable had when the loop began."""

    head: Head
    body: list[Statement]
    ghosts: dict[LogicTerm, LogicTerm] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Scan:
    """The rounds of a range or a quantifier: the body, for `index` from `low` up to `high`, as long as `goes_on`.

    It is there for what may go wrong in a round: what a round assigns matters only to it, or to a handler.
    """

    index: LogicTerm
    low: LogicTerm
    high: LogicTerm
    goes_on: LogicTerm  # holds of each round that another follows
    body: list[Statement]


@dataclass(frozen=True, slots=True)
class Invoke:
    routine: int
    arguments: list[LogicTerm]
    targets: list[LogicTerm]
    origin: Origin


Statement = Assign | Assume | Check | Branch | Labelled | Leave | Repeat | Scan | Invoke


@dataclass(frozen=True, slots=True)
class Routine:
    """A procedure that is not copied into its callers. Its body never assigns its `inputs`."""

    entry: Head
    exit: Head
    inputs: list[LogicTerm]
    outputs: list[LogicTerm]
    body: list[Statement]


@dataclass(frozen=True, slots=True)
class IrProgram:
    """One subject, with all that it calls."""

    inputs: list[LogicTerm]
    body: list[Statement]
    routines: dict[int, Routine]
    lengths: dict[LogicTerm, LogicTerm]  # for each table of a variable, the length of its sequence
    caught: frozenset[tuple[Place, str]]  # the errors that go to a handler
    names: Names  # at the start of the subject

    @property
    def catches_overflow(self) -> bool:
        return any(code == "overflow" for _, code in self.caught)

    def statements(self) -> Iterator[Statement]:
        yield from walk(self.body)
        for routine in self.routines.values():
            yield from walk(routine.body)

    def terms(self) -> list[LogicTerm]:
        return [term for statement in self.statements() for term in terms_of(statement)]

    def routines_run_by(self, statements: list[Statement]) -> list[int]:
        """Those that the statements call, directly or not."""
        found: dict[int, None] = {}
        pending = [statements]
        while pending:
            for statement in walk(pending.pop()):
                if isinstance(statement, Invoke) and statement.routine not in found:
                    found[statement.routine] = None
                    pending.append(self.routines[statement.routine].body)
        return list(found)


def blocks_in(statement: Statement) -> list[list[Statement]]:
    match statement:
        case Branch():
            return [statement.yes, statement.no]
        case Labelled() | Repeat() | Scan():
            return [statement.body]
        case Assign() | Assume() | Check() | Leave() | Invoke():
            return []
    assert_never(statement)


def walk(statements: list[Statement]) -> Iterator[Statement]:
    pending = statements[::-1]
    while pending:
        statement = pending.pop()
        yield statement
        for block in reversed(blocks_in(statement)):
            pending += reversed(block)


def terms_of(statement: Statement) -> list[LogicTerm]:
    """What a statement reads, apart from its blocks."""
    match statement:
        case Assign():
            return list(statement.values.values())
        case Assume() | Check() | Branch():
            return [statement.condition]
        case Scan():
            return [statement.low, statement.high, statement.goes_on]
        case Invoke():
            return statement.arguments
        case Labelled() | Leave() | Repeat():
            return []
    assert_never(statement)


def targets_of(statement: Statement) -> list[LogicTerm]:
    """What a statement assigns, apart from its blocks."""
    match statement:
        case Assign():
            return list(statement.values)
        case Invoke():
            return statement.targets
        case Scan():
            return [statement.index]
        case Assume() | Check() | Branch() | Labelled() | Leave() | Repeat():
            return []
    assert_never(statement)


def assigned_in(statements: list[Statement]) -> list[LogicTerm]:
    return list(dict.fromkeys([target for statement in walk(statements) for target in targets_of(statement)]))


def rewritten(ir: IrProgram, change: Callable[[LogicTerm], LogicTerm]) -> IrProgram:
    """The program with each term changed, the assigned variables too."""

    def each(terms: list[LogicTerm]) -> list[LogicTerm]:
        return [change(term) for term in terms]

    def pairs(values: dict[LogicTerm, LogicTerm]) -> dict[LogicTerm, LogicTerm]:
        return {change(key): change(value) for key, value in values.items()}

    def head(old: Head) -> Head:
        return replace(old, names=old.names.mapped(change))

    def block(statements: list[Statement]) -> list[Statement]:
        return [one(statement) for statement in statements]

    def one(statement: Statement) -> Statement:
        match statement:
            case Assign():
                return Assign(pairs(statement.values))
            case Assume(condition, free, returned):
                if returned is not None:
                    returned = ObservedCall(change(returned.call), returned.result.mapped(change))
                return Assume(change(condition), free, returned)
            case Check():
                return Check(change(statement.condition), statement.demand)
            case Branch():
                return Branch(change(statement.condition), block(statement.yes), block(statement.no))
            case Labelled():
                return Labelled(statement.label, block(statement.body))
            case Repeat():
                return Repeat(head(statement.head), block(statement.body))
            case Scan(index, low, high, goes_on, body):
                return Scan(index, change(low), change(high), change(goes_on), block(body))
            case Invoke():
                return replace(statement, arguments=each(statement.arguments), targets=each(statement.targets))
            case Leave():
                return statement
        assert_never(statement)

    routines = {
        key: Routine(head(old.entry), head(old.exit), each(old.inputs), each(old.outputs), block(old.body))
        for key, old in ir.routines.items()
    }
    return IrProgram(each(ir.inputs), block(ir.body), routines, pairs(ir.lengths), ir.caught, ir.names.mapped(change))
