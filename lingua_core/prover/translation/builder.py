"""Writes statements, sends each failure to the handler that may catch it, and tracks what each variable may be."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from lingua_core.prover.ir.statements import Assign, Assume, Branch, Check, Demand, DemandKind, Leave, Origin, Statement
from lingua_core.prover.ir.summary import summary
from lingua_core.prover.logic.formulas import both, either, negation
from lingua_core.prover.logic.terms import FALSE, TRUE, LogicTerm, Sort, number, variable
from lingua_core.prover.logic.values import Options, Unsupported, Value, either_value
from lingua_core.prover.results import Place
from lingua_core.prover.translation.operations import CLAIMS
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.items import Routine

T = TypeVar("T")
_MOST_BODIES = 16
_MOST_STATEMENTS = 20_000


class Dead(Exception):
    """No run gets past the statements written so far."""


class TooLarge(Exception):
    """There are more statements than are worth proving anything of."""


class NotStraight(Exception):
    """What is being described has a loop, a handler or a recursion for which no symbol can stand."""


@dataclass(eq=False)
class BoundYoke:
    """A transfer expression, with the values that its names had when it was evaluated."""

    term: ValueTerm
    captured: dict[str, Value]


class Status(NamedTuple):
    """What a variable may be at some point. Where there are several bodies or yokes, a tag tells which."""

    bodies: tuple[Body, ...]
    yokes: tuple[BoundYoke | None, ...]
    may_be_unset: bool


Statuses = dict[int, Status]  # by the serial of the variable; never changed in place


@dataclass
class Catcher:
    """A handler, for the errors in `codes` or for any. A failure sets `origin` to its index in `caught`, and leaves."""

    label: int
    codes: tuple[str, ...] | None
    origin: LogicTerm
    caught: list[Demand] = field(default_factory=list)
    statuses: list[Statuses] = field(default_factory=list)


def place_of(node: Node) -> Place:
    return Place(node.start, node.end)


def joined(every: Sequence[Statuses]) -> Statuses:
    result = every[0]
    for other in every[1:]:
        if other is not result:
            result = {key: _joined_status(status, other[key]) for key, status in result.items() if key in other}
    return result


def _joined_status(one: Status, other: Status) -> Status:
    if one == other:
        return one
    bodies = dict.fromkeys(one.bodies + other.bodies)
    yokes = dict.fromkeys(one.yokes + other.yokes)
    if len(bodies) > _MOST_BODIES:
        raise Unsupported(f"a variable may hold records of more than {_MOST_BODIES} shapes")
    return Status(tuple(bodies), tuple(yokes), one.may_be_unset or other.may_be_unset)


class Survival(NamedTuple, Generic[T]):
    """How an action ended, where some run survives it."""

    result: T
    statuses: Statuses


class Description(NamedTuple):
    """An expression as terms over the variables that it reads."""

    passed: LogicTerm  # holds whenever it is evaluated without an error
    options: Options  # its value then; none if it always fails


class Builder:
    """The statements written so far, and the circumstances in which the next one will run."""

    def __init__(self) -> None:
        self.out: list[Statement] = []
        self.statuses: Statuses = {}
        self.catchers: list[Catcher] = []
        self.origin = Origin()
        self.testing: tuple[Node, Node] | None = None  # a value, which is blamed for all that fails, and its yoke
        self.kind: DemandKind = ""
        self.describing = False  # the statements will be turned into terms, and so must run straight through
        self.copying: tuple[Routine, ...] = ()  # the callees whose bodies are being written out
        self.caught: set[tuple[Place, str]] = set()
        self.ranges_written = 0
        self.range_depth = 0
        self.jumps_written = 0  # loops and handlers, outside routines
        self._serial = 0
        self._written = 0

    def serial(self) -> int:
        self._serial += 1
        return self._serial

    def temporary(self, sort: Sort, label: str = "") -> LogicTerm:
        return variable(f"{self.serial()} temporary", label, sort)

    def emit(self, statement: Statement) -> None:
        self._written += 1
        if self._written > _MOST_STATEMENTS:
            raise TooLarge
        self.out.append(statement)

    def assign(self, values: dict[LogicTerm, LogicTerm]) -> None:
        if changes := {target: value for target, value in values.items() if target is not value}:
            self.emit(Assign(changes))

    def assume(self, condition: LogicTerm, *, free: bool = False) -> None:
        if condition is not TRUE:
            self.emit(Assume(condition, free))

    def demand_at(self, code: str, node: Node) -> Demand:
        claim = CLAIMS.get(code, f"there is no `{code}`")
        if self.testing is None:
            return Demand(code, claim, place_of(node), self.origin, kind=self.kind)
        value, yoke = self.testing
        return Demand(code, claim, place_of(value), self.origin, place_of(yoke), self.kind)

    def demand(self, condition: LogicTerm, code: str, node: Node) -> None:
        self.check(condition, self.demand_at(code, node))

    @contextmanager
    def circumstances(self) -> Iterator[None]:
        """Whatever the block changes of them is undone after it."""
        saved = (self.catchers, self.origin, self.testing, self.kind, self.describing, self.copying)
        try:
            yield
        finally:
            self.catchers, self.origin, self.testing, self.kind, self.describing, self.copying = saved

    def catcher_of(self, code: str) -> Catcher | None:
        return next((each for each in self.catchers[::-1] if each.codes is None or code in each.codes), None)

    def check(self, condition: LogicTerm, demand: Demand) -> None:
        catcher = self.catcher_of(demand.code)
        if catcher is None:
            # One that is plainly true is kept, so that hover has a verdict for it.
            if condition is not TRUE or demand.code not in ("overflow", "uninitialized-variable"):
                self.emit(Check(condition, demand))
        elif condition is not TRUE:
            self.caught.add((demand.place, demand.code))
            escape: list[Statement] = [Assign({catcher.origin: number(len(catcher.caught))}), Leave(catcher.label)]
            self.emit(Branch(condition, [], escape))
            catcher.caught.append(demand)
            catcher.statuses.append(self.statuses)
        if condition is FALSE:
            raise Dead

    def failure(self, code: str, node: Node) -> Dead:
        """To be raised where every run fails."""
        with suppress(Dead):
            self.demand(FALSE, code, node)
        return Dead()

    @contextmanager
    def rules_at(self, node: Node) -> Iterator[None]:
        """For the rules of names and bodies, which are the interpreter's own."""
        try:
            yield
        except AbstractError as error:
            raise self.failure(error.code, error.node or error.place_in(node)) from None

    def aside(self, action: Callable[[], T]) -> tuple[list[Statement], Survival[T] | None]:
        """The statements of an action, and its outcome unless no run survives it. Nothing here is changed."""
        out = self.out
        statuses = self.statuses
        statements: list[Statement] = []
        self.out = statements
        try:
            with self.circumstances():
                return statements, Survival(action(), self.statuses)
        except Dead:
            return statements, None
        finally:
            self.out = out
            self.statuses = statuses

    def cases(self, options: Sequence[tuple[LogicTerm, T]], action: Callable[[T], Options]) -> Options:
        """Does the action for whichever option holds."""
        options = [(guard, option) for guard, option in options if guard is not FALSE]
        if not options:
            raise Dead
        if len(options) == 1:
            return action(options[0][1])
        arms = [(guard, *self.aside(partial(action, option))) for guard, option in options]
        rest = arms[-1][1]
        for guard, statements, _ in arms[-2::-1]:
            rest = [Branch(guard, statements, rest)] if statements or rest else []
        for statement in rest:
            self.emit(statement)
        living = [(guard, outcome) for guard, _, outcome in arms if outcome is not None]
        if not living:
            raise Dead
        self.statuses = joined([outcome.statuses for _, outcome in living])
        return _by_body([(both(guard, inner), value) for guard, outcome in living for inner, value in outcome.result])

    def branch(self, condition: LogicTerm, yes: Callable[[], Options], no: Callable[[], Options] = list) -> Options:
        return self.cases([(condition, yes), (negation(condition), no)], lambda arm: arm())

    def straight(self, action: Callable[[], Options]) -> tuple[list[Statement], Survival[Options] | None]:
        """Like `aside`, but no handler catches anything, and a function with a loop or recursion is a symbol."""

        def described() -> Options:
            self.catchers = []
            self.describing = True
            return action()

        return self.aside(described)

    def describe(self, action: Callable[[], Options]) -> Description:
        """An action as terms. Overflow is left out, which only makes `passed` easier to meet."""
        statements, outcome = self.straight(action)
        if outcome is None:
            return Description(FALSE, [])
        done = summary(statements)
        return Description(
            done.passed, [(done.value(guard), value.mapped(done.value)) for guard, value in outcome.result]
        )


def _by_body(options: Options) -> Options:
    merged: dict[Body, tuple[LogicTerm, Value]] = {}
    for guard, value in reversed(options):
        if (other := merged.get(value.body.shape)) is not None:
            other_guard, other_value = other
            value = either_value(guard, value, other_value)
            guard = either(guard, other_guard)
        merged[value.body.shape] = guard, value
    if len(merged) > _MOST_BODIES:
        raise Unsupported(f"an expression may give values of more than {_MOST_BODIES} bodies")
    return [(TRUE if len(merged) == 1 else guard, value) for guard, value in merged.values()]
