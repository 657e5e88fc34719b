"""Follows all runs of a program at once, with terms for values. What is known at a point is its *path*."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple, assert_never

from lingua_core.prover.budget import Budget
from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Branch,
    Check,
    Demand,
    Head,
    Invoke,
    IrProgram,
    Labelled,
    Leave,
    Repeat,
    Routine,
    Scan,
    Statement,
    assigned_in,
    walk,
)
from lingua_core.prover.logic.arithmetic import shifted
from lingua_core.prover.logic.formulas import (
    TermRewriter,
    between,
    both,
    choice,
    either,
    for_all,
    negation,
    over,
    substitution,
)
from lingua_core.prover.logic.terms import FALSE, TRUE, TRUTH, LogicTerm, subterms, variable

State = dict[LogicTerm, LogicTerm]
_STEPS_A_STATEMENT = 150
_CERTAIN_ROUNDS = 16
_LONGEST_CYCLE = 4


class Strand(NamedTuple):
    """The runs that come to some point: the conditions that they meet, and the values of their variables."""

    path: tuple[LogicTerm, ...]
    state: State

    def value(self, term: LogicTerm) -> LogicTerm:
        return substitution(self.state)(term)

    def given(self, condition: LogicTerm) -> Strand | None:
        if condition is TRUE or condition in self.path:
            return self
        if condition is FALSE or negation(condition) in self.path:
            return None
        return Strand((*self.path, condition), self.state)


class Goal(NamedTuple):
    """A check as one path meets it. `breach` says that a run comes here and fails."""

    demand: Demand
    breach: LogicTerm


def merged(one: Strand, other: Strand) -> Strand:
    """Two strands parted at some condition, so no run is in both. An unassigned variable stands for itself."""
    shared = 0
    while shared < min(len(one.path), len(other.path)) and one.path[shared] is other.path[shared]:
        shared += 1
    ours = one.path[shared:]
    theirs = other.path[shared:]
    selector = ours[0] if ours and theirs and ours[0] is negation(theirs[0]) else both(*ours)
    names = one.state | other.state
    state = {name: choice(selector, one.state.get(name, name), other.state.get(name, name)) for name in names}
    rest = either(both(*ours), both(*theirs))
    return Strand(one.path[:shared] + (() if rest is TRUE else (rest,)), state)


class Follower(ABC):
    """Symbolic execution. Its subclasses differ in what they make of a loop and of a call."""

    def __init__(self, ir: IrProgram, budget: Budget) -> None:
        self.ir = ir
        self.goals: list[Goal] = []
        self._budget = budget
        self._leaving: dict[int, list[Strand]] = {}
        self._symbols = 0

    def fresh(self, like: LogicTerm) -> LogicTerm:
        self._symbols += 1
        return variable(f"{like.data.key}@{self._symbols}", like.data.label, like.sort)

    def block(self, statements: list[Statement], strand: Strand | None) -> Strand | None:
        for statement in statements:
            if strand is None:
                break
            self._budget.spend(_STEPS_A_STATEMENT + len(strand.path) + len(strand.state))
            strand = self._statement(statement, strand)
        return strand

    def _statement(self, statement: Statement, strand: Strand) -> Strand | None:
        match statement:
            case Assign():
                value = substitution(strand.state)
                return Strand(
                    strand.path, strand.state | {name: value(term) for name, term in statement.values.items()}
                )
            case Scan():
                return self._scan(statement, strand)
            case Assume():
                return strand.given(strand.value(statement.condition))
            case Check():
                condition = strand.value(statement.condition)
                if (failing := strand.given(negation(condition))) is not None:
                    self.goals.append(Goal(statement.demand, both(*failing.path)))
                return strand.given(condition)
            case Branch():
                condition = strand.value(statement.condition)
                yes = self.block(statement.yes, strand.given(condition))
                return _joined([yes, self.block(statement.no, strand.given(negation(condition)))])
            case Labelled(label):
                outer = self._leaving.get(label, [])
                left: list[Strand] = []
                self._leaving[label] = left
                end = self.block(statement.body, strand)
                self._leaving[label] = outer
                return _joined([*left, end])
            case Leave(label):
                self._leaving[label].append(strand)
                return None
            case Repeat():
                ghosts = {ghost: strand.value(name) for name, ghost in statement.ghosts.items()}
                self.loop(statement, Strand(strand.path, strand.state | ghosts))
                return None
            case Invoke():
                routine = self.ir.routines[statement.routine]
                inputs = dict(zip(routine.inputs, [strand.value(each) for each in statement.arguments], strict=True))
                if (end := self.call(routine, inputs, strand)) is None:
                    return None
                results = zip(statement.targets, [end.value(each) for each in routine.outputs], strict=True)
                return Strand(end.path, strand.state | dict(results))
        assert_never(statement)

    def _scan(self, scan: Scan, strand: Strand) -> Strand | None:
        """Follows one round, any that a run can reach, for what goes wrong in it. The run itself skips all rounds."""
        index = self.fresh(scan.index)
        low = strand.value(scan.low)
        start = Strand(strand.path, strand.state | {scan.index: index})
        earlier = over(for_all, index, low, shifted(index, -1), start.value(scan.goes_on))
        reached = both(between(low, index, strand.value(scan.high)), earlier)
        if not any(isinstance(each, Leave) for each in walk(scan.body)):
            self.block(scan.body, start.given(reached))
            return strand
        # The round may join the run again in a handler, and no run may be in two strands that are merged.
        chosen = self.fresh(variable("chosen", "", TRUTH))
        self.block(scan.body, Strand((*strand.path, chosen), start.state).given(reached))
        return strand.given(negation(chosen))

    @abstractmethod
    def loop(self, loop: Repeat, strand: Strand) -> None: ...

    @abstractmethod
    def call(self, routine: Routine, inputs: State, strand: Strand) -> Strand | None:
        """The strand at the routine's exit."""


def _joined(strands: list[Strand | None]) -> Strand | None:
    living = [strand for strand in strands if strand is not None]
    return reduce(lambda later, earlier: merged(earlier, later), reversed(living)) if living else None


@dataclass(eq=False)
class Point:
    """A state at a head. `at` puts its values into a term over the program's variables."""

    head: Head
    state: State
    at: TermRewriter = field(init=False)

    def __post_init__(self) -> None:
        self.at = substitution(self.state)


class Arrival(NamedTuple):
    """A path to a head, whose invariant must hold at `point`. `source` is one round, or one call, earlier."""

    point: Point
    path: LogicTerm
    source: Point | None = None


class Graph(Follower):
    """Cuts each loop and call at its head. A path holds a *marker* where it relies on that head's invariant."""

    def __init__(self, ir: IrProgram, budget: Budget) -> None:
        super().__init__(ir, budget)
        self.arrivals: list[Arrival] = []
        self.markers: dict[LogicTerm, Point] = {}
        self._markers_in: dict[LogicTerm, list[LogicTerm]] = {}
        self._entry: Point | None = None
        self.block(ir.body, Strand((), {}))
        for routine in ir.routines.values():
            self._entry = Point(routine.entry, {each: self.fresh(each) for each in routine.inputs})
            if (end := self.block(routine.body, self._relying(self._entry, ()))) is not None:
                self.arrivals.append(Arrival(Point(routine.exit, end.state), both(*end.path)))

    def markers_in(self, path: LogicTerm) -> list[LogicTerm]:
        if path not in self._markers_in:
            self._markers_in[path] = [term for term in subterms([path]) if term in self.markers]
        return self._markers_in[path]

    def _relying(self, point: Point, path: tuple[LogicTerm, ...]) -> Strand:
        marker = self.fresh(variable("marker", "", TRUTH))
        self.markers[marker] = point
        return Strand((*path, marker), point.state)

    def loop(self, loop: Repeat, strand: Strand) -> None:
        self.arrivals.append(Arrival(Point(loop.head, strand.state), both(*strand.path)))
        start = Point(loop.head, strand.state | {each: self.fresh(each) for each in assigned_in(loop.body)})
        if (end := self.block(loop.body, self._relying(start, strand.path))) is not None:
            self.arrivals.append(Arrival(Point(loop.head, end.state), both(*end.path), start))

    def call(self, routine: Routine, inputs: State, strand: Strand) -> Strand:
        self.arrivals.append(Arrival(Point(routine.entry, inputs), both(*strand.path), self._entry))
        outputs = {each: self.fresh(each) for each in routine.outputs}
        return self._relying(Point(routine.exit, inputs | outputs), strand.path)


class Unrolling(Follower):
    """Follows each loop for `depth` rounds whose test is not a constant, and calls to that depth.

    `cut` are the paths that it gave up on. Each of the `returns` is a path with two states at one head.
    """

    def __init__(self, ir: IrProgram, budget: Budget, depth: int) -> None:
        super().__init__(ir, budget)
        self.cut: list[LogicTerm] = []
        self.returns: list[tuple[LogicTerm, State, State]] = []
        self._depth = depth
        self._calls: list[tuple[Routine, State]] = []
        self.block(ir.body, Strand((), {}))

    def loop(self, loop: Repeat, strand: Strand) -> None:
        rounds = 0
        exits = self._exits()
        changing = assigned_in(loop.body)
        earlier: list[State] = []
        for _ in range(_CERTAIN_ROUNDS * self._depth):
            state = {each: strand.state[each] for each in changing if each in strand.state}
            self.returns += [(both(*strand.path), before, state) for before in earlier[-_LONGEST_CYCLE:]]
            earlier.append(state)
            if (end := self.block(loop.body, strand)) is None:
                return
            strand = end
            if self._exits() > exits:
                rounds += 1
            exits = self._exits()
            if rounds > self._depth:
                break
        self.cut.append(both(*strand.path))

    def _exits(self) -> int:
        return sum(len(strands) for strands in self._leaving.values())

    def call(self, routine: Routine, inputs: State, strand: Strand) -> Strand | None:
        self.returns += [(both(*strand.path), before, inputs) for other, before in self._calls if other is routine]
        if len(self._calls) > self._depth:
            self.cut.append(both(*strand.path))
            return None
        self._calls.append((routine, inputs))
        end = self.block(routine.body, Strand(strand.path, strand.state | inputs))
        self._calls.pop()
        return end
