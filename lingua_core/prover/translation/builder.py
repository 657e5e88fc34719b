"""Writes statements, sends each failure to the handler that may catch it, and tracks what each variable may be."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from lingua_core.prover.ir.statements import Assign, Branch, Check, Demand, Leave, Statement
from lingua_core.prover.logic.formulas import both, either, negation
from lingua_core.prover.logic.terms import FALSE, TRUE, Term, number
from lingua_core.prover.logic.values import Options, Unsupported, Value, either_value
from lingua_core.prover.results import Place
from lingua_core.prover.translation.operations import CLAIMS
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm

T = TypeVar("T")
_MOST_BODIES = 16
_MOST_STATEMENTS = 20_000


class Dead(Exception):
    """No run gets past the statements written so far."""


class TooLarge(Exception):
    pass


@dataclass(eq=False)
class Yoke:
    term: ValueTerm
    captured: dict[str, Value]


class Status(NamedTuple):
    """What a variable may be at some point. Where there are several bodies or yokes, a tag tells which."""

    bodies: tuple[Body, ...]
    yokes: tuple[Yoke | None, ...]
    may_be_unset: bool


Statuses = dict[int, Status]  # by the serial of the variable; never changed in place


@dataclass
class Catcher:
    """A handler, for the errors in `codes` or for any. A failure sets `origin` to its index in `caught`, and leaves."""

    label: int
    codes: tuple[str, ...] | None
    origin: Term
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
    bodies, yokes = dict.fromkeys(one.bodies + other.bodies), dict.fromkeys(one.yokes + other.yokes)
    if len(bodies) > _MOST_BODIES:
        raise Unsupported(f"a variable may hold records of more than {_MOST_BODIES} shapes")
    return Status(tuple(bodies), tuple(yokes), one.may_be_unset or other.may_be_unset)


class Builder:
    def __init__(self) -> None:
        self.out: list[Statement] = []
        self.statuses: Statuses = {}
        self.catchers: list[Catcher] = []
        self.within: Place | None = None
        self.testing: tuple[Node, Node] | None = None  # a value, which is blamed for all that fails, and its yoke
        self.caught: set[tuple[Place, str]] = set()
        self._serial = self._written = 0

    def serial(self) -> int:
        self._serial += 1
        return self._serial

    def emit(self, statement: Statement) -> None:
        self._written += 1
        if self._written > _MOST_STATEMENTS:
            raise TooLarge
        self.out.append(statement)

    def assign(self, values: dict[Term, Term]) -> None:
        if changes := {target: value for target, value in values.items() if target is not value}:
            self.emit(Assign(changes))

    def demand(self, condition: Term, code: str, node: Node) -> None:
        claim = CLAIMS.get(code, f"there is no `{code}`")
        blamed, yoke = self.testing or (node, None)
        self.check(condition, Demand(code, claim, place_of(blamed), self.within, place_of(yoke) if yoke else None))

    def catcher_of(self, code: str) -> Catcher | None:
        return next((each for each in self.catchers[::-1] if each.codes is None or code in each.codes), None)

    def check(self, condition: Term, demand: Demand) -> None:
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

    def aside(self, action: Callable[[], T]) -> tuple[list[Statement], tuple[T, Statuses] | None]:
        """The statements of an action, and its result unless no run survives it. Nothing here is changed."""
        saved = self.out, self.statuses, self.catchers, self.within, self.testing
        statements: list[Statement] = []
        self.out = statements
        try:
            return statements, (action(), self.statuses)
        except Dead:
            return statements, None
        finally:
            self.out, self.statuses, self.catchers, self.within, self.testing = saved

    def cases(self, options: Sequence[tuple[Term, T]], action: Callable[[T], Options]) -> Options:
        """Does the action for whichever option holds."""
        options = [option for option in options if option[0] is not FALSE]
        if not options:
            raise Dead
        if len(options) == 1:
            return action(options[0][1])
        arms = [(guard, *self.aside(lambda option=option: action(option))) for guard, option in options]  # type: ignore[misc]
        rest = arms[-1][1]
        for guard, statements, _ in arms[-2::-1]:
            rest = [Branch(guard, statements, rest)] if statements or rest else []
        for statement in rest:
            self.emit(statement)
        living = [(guard, outcome) for guard, _, outcome in arms if outcome is not None]
        if not living:
            raise Dead
        self.statuses = joined([statuses for _, (_, statuses) in living])
        return _by_body([(both(guard, inner), value) for guard, (values, _) in living for inner, value in values])

    def branch(self, condition: Term, yes: Callable[[], Options], no: Callable[[], Options]) -> Options:
        return self.cases([(condition, yes), (negation(condition), no)], lambda arm: arm())

    def failures(self, action: Callable[[], T]) -> tuple[list[tuple[Term, Demand]], T | None]:
        """When each demand of an action fails, if the earlier ones have not. The action only tests."""

        def unguarded() -> T:
            self.catchers = []
            return action()

        statements, outcome = self.aside(unguarded)
        return _failures(statements, TRUE), outcome[0] if outcome else None

    def passes(self, action: Callable[[], object]) -> Term:
        """Overflow is left out, which only makes this easier to meet."""
        failures, _ = self.failures(action)
        return both(*[negation(failure) for failure, demand in failures if demand.code != "overflow"])


def _failures(statements: list[Statement], guard: Term) -> list[tuple[Term, Demand]]:
    found = []
    for statement in statements:
        if isinstance(statement, Branch):
            found += _failures(statement.yes, both(guard, statement.condition))
            found += _failures(statement.no, both(guard, negation(statement.condition)))
        else:
            assert isinstance(statement, Check)
            found.append((both(guard, negation(statement.condition)), statement.demand))
    return found


def _by_body(options: Options) -> Options:
    merged: dict[Body, tuple[Term, Value]] = {}
    for guard, value in reversed(options):
        if (other := merged.get(value.body.shape)) is not None:
            guard, value = either(guard, other[0]), either_value(guard, value, other[1])
        merged[value.body.shape] = guard, value
    if len(merged) > _MOST_BODIES:
        raise Unsupported(f"an expression may give values of more than {_MOST_BODIES} bodies")
    return [(TRUE if len(merged) == 1 else guard, value) for guard, value in merged.values()]
