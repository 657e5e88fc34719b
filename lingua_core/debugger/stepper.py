"""Runs the interpreter from one moment to a later one.

To stop, it throws Python's stack away and keeps the frames. To go on, it runs the body of the innermost frame again,
passing over everything before the frame's site. When that body ends, the caller's is run in the same way. Its step is
evaluated afresh, which is harmless, as an expression changes nothing; the calls that the step has made already give
their recorded results. So neither stopping nor going on depends on how deep the calls are.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NoReturn, assert_never

from lingua_core.debugger.moments import Fault, Frame, Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.sites import Path, Site, role_of
from lingua_core.limits import COMMAND_RUN_BYTES
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.memory import Schedule
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Catch, Denotation, Observer
from lingua_core.semantics.state import State
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import (
    AnyItem,
    BlockFunction,
    ErrorHandler,
    ExpressionFunction,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    SpecificationClause,
    Tested,
)

NEVER = 1 << 62
# In the meter's steps, which grow with the size of values: a few milliseconds.
LEG = 2_000
_BYTES_IN_A_LEG = 10_000_000
_FEW_CALLS = 32  # of one step; only a range makes more


class StopCondition:
    """Says where a run is to stop. It is asked at each error, at the end, and at the steps that its fields pick out."""

    def __init__(self, due: int = NEVER, born: int = -NEVER) -> None:
        self.due = due  # every step from this number on
        self.born = born  # every step of a frame that was born no later
        self.sites: set[Site] = set()
        self.writers: set[Site] = set()  # steps that are taken through `write`

    def stops_at(self, moment: Moment) -> bool:
        """The moment's frame is live: it holds only until this returns."""
        return moment.number >= self.due

    def write(self, frame: Frame, action: Denotation) -> Any:
        """Take the step. The condition is asked at the moment after it."""
        return action(frame.state)

    def caught(self, fault: Fault, frame: Frame) -> None:
        """A handler is about to run for it."""


class _Rest(Exception):
    """Unwinds Python's stack when the run comes to rest."""

    def __init__(self, moment: Moment, wanted: bool) -> None:
        self.moment = moment
        self.wanted = wanted


def start_of_run() -> Moment:
    return Moment(-1, "start", Frame({}))


class Stepper(Observer):
    """An observer that can stop a run at any step, and take it up there again."""

    def __init__(self, program: Debuggee, poll: Callable[[], None], max_bytes: int = COMMAND_RUN_BYTES) -> None:
        self.number = -1  # of the last moment that was reached
        self.meter = Meter(None, self._poll)
        self._program = program
        self._outer_poll = poll
        self._interpreter = Interpreter(self.meter, self)
        self._bodies: dict[Routine | None, Denotation] = {}
        self._stop_condition = StopCondition()
        self._frame = Frame({})
        self._call: FunctionCall | ProcedureCall | None = None
        self._fault: Fault | None = None  # the last one to be raised
        self._due = NEVER
        self._leg_end = NEVER
        self._most_allocated = NEVER
        self._censuses = Schedule(max_bytes)
        self._farthest = -1
        self._last_step = NEVER  # at which the run is out of memory, in every repeat of it
        # While going back to a frame's site: the way there, and what has happened there already.
        self._path: Path | None = None
        self._raising = False
        self._outcomes: list[Any] = []
        self._left_at: int | None = None

    def advance(self, start: Moment, stop_condition: StopCondition) -> tuple[Moment, bool]:
        """Go one leg at most. Also says whether the moment that was reached meets the condition."""
        self.number = start.number
        self._stop_condition = stop_condition
        self._due = stop_condition.due
        self._left_at = self.meter.steps
        self._leg_end = self.meter.steps + LEG
        self._most_allocated = self.meter.allocated + _BYTES_IN_A_LEG
        frame = start.frame
        try:
            outcome = self._resume(frame, frame.results, start.kind == "error")
            while frame.caller is not None:
                frame = frame.caller
                outcome = self._resume(frame, [*frame.results, outcome], False)
        except _Rest as rest:
            self._weigh(rest.moment)
            return rest.moment, rest.wanted
        failed = type(outcome) is Fault
        self.number += 1
        self._farthest = self.number
        self._frame.fault = outcome if failed else None
        end = Moment(self.number, "end", self._frame, None if failed else outcome)
        return end, stop_condition.stops_at(end)

    def _weigh(self, moment: Moment) -> None:
        """Only a step that no repeat of the run has passed can become its last."""
        if moment.kind != "step" or moment.number <= self._farthest:
            return
        self._farthest = moment.number
        progress = self.meter.steps, self.meter.allocated
        if self._censuses.is_due(*progress) and self._censuses.is_exceeded_by([moment.frame], *progress):
            self._last_step = moment.number

    def _resume(self, resting: Frame, outcomes: list[Any], raising: bool) -> Any:
        """Run a frame to its end. Its outcome is a fault, a function's result, or a procedure's last state."""
        frame = self._frame = resting.copy()
        interpreter = self._interpreter
        routine = frame.routine
        call = self._program.call
        self._path = frame.site.path if frame.site else None
        self._raising = raising
        self._outcomes = [] if raising else outcomes[::-1]
        if len(self._outcomes) > _FEW_CALLS:
            self._left_at = self.meter.steps
        interpreter.state = frame.state
        self.meter.most_calls = self.meter.max_depth - frame.depth
        try:
            if routine is not None or call is None:
                result = interpreter.perform(self._body_of(routine))
                return frame.state if isinstance(routine, ProcedureDeclaration) else result
            if raising:
                return frame.fault
            frame.state.clear()  # a call from outside is made afresh, like a step
            return call.run(interpreter, self._program.parsed.root)
        except Halt as halt:
            self._frame = frame
            self._fail(halt, frame.site)
            return self._fault

    def _body_of(self, routine: Routine | None) -> Denotation:
        if routine is not None:
            self._interpreter.routine(routine)
        elif None not in self._bodies:
            self._bodies[None] = self._interpreter.program(self._program.parsed.root.items)
        return self._bodies[routine]

    def _poll(self) -> None:
        if self.meter.allocated > self._most_allocated and not self._outcomes:
            self._leg_end = 0
        if self.meter.steps > self._leg_end and self._path is None:
            self._due = 0
        self._outer_poll()

    def _arrive(self, kind: Literal["step", "error"]) -> None:
        moment = Moment(self.number, kind, self._frame)
        wanted = self._stop_condition.stops_at(moment)
        if wanted or self.meter.steps > self._leg_end:
            raise _Rest(moment, wanted)
        self._due = self._stop_condition.due

    def _leads_through(self, item: AnyItem) -> bool:
        site = self._frame.site
        return site is not None and (item is site.item or item in site.path)

    def _land(self) -> None:
        self._path = None
        if not self._outcomes:
            self._lengthen_leg()
        if self._raising and self._frame.fault is not None:
            self._raise_again(self._frame.fault)

    def _lengthen_leg(self) -> None:
        """Getting back into a long body, or through the calls of a long range, must stay a small share of the leg."""
        if self._left_at is not None:
            self._leg_end += 4 * (self.meter.steps - self._left_at + len(self._frame.state))
            self._left_at = None

    def _raise_again(self, fault: Fault) -> NoReturn:
        self._fault = fault
        self._frame.fault = None
        fault.halt.calls = []
        raise fault.halt.with_traceback(None)

    def _fail(self, halt: Halt, site: Site | None) -> None:
        """A halt is a moment of its own where it arises, but not where it passes."""
        if self._fault is not None and self._fault.halt is halt:
            return
        frame = self._frame
        halt.node = halt.node or (site.item if site else None)
        self.number += 1
        self._fault = frame.fault = Fault(halt.with_traceback(None), self.number, frame.caller, frame.call)
        frame.site = site
        self._arrive("error")
        frame.fault = None

    def _step(self, item: AnyItem | SpecificationClause, action: Denotation) -> Denotation:
        site = self._program.sites.steps[item]

        def step(state: State) -> Any:
            frame = self._frame
            stop_condition = self._stop_condition
            if self._path is None:
                frame.site = site
                if frame.results:
                    frame.results = []
                self.number += 1
                if self.number >= self._due or site in stop_condition.sites or frame.born <= stop_condition.born:
                    self._arrive("step")
            elif site is frame.site:
                self._land()
            else:
                return self._path.get(item)
            try:
                if self.number == self._last_step:
                    raise Stopped(self._censuses.refusal)
                if site not in stop_condition.writers:
                    return action(state)
                stop_condition.write(frame, action)
                self._due = 0
            except Halt as halt:
                self._fail(halt, site)
                raise

        return step

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        role = role_of(item)
        match role:
            case "structured":
                return lambda state: action(state) if self._path is None or self._leads_through(item) else None
            case "simple":
                return self._step(item, action)
            case "declaration":
                return self._declaration(self._program.sites.declarations[item], action)
            case _:
                assert_never(role)

    def _declaration(self, site: Site, action: Denotation) -> Denotation:
        def declare(state: State) -> None:
            if self._path is None:
                try:
                    action(state)
                except Halt as halt:
                    self._fail(halt, site)
                    raise
            elif site is self._frame.site:
                self._land()

        return declare

    def condition(self, item: Tested, test: Denotation) -> Denotation:
        return self._step(item, test)

    def specification(self, clause: SpecificationClause, check: Denotation) -> Denotation:
        return self._step(clause, check)

    def result(self, function: BlockFunction | ExpressionFunction, result: Denotation) -> Denotation:
        return self._step(function, result)

    def handler(self, item: ErrorHandler, catches: Catch) -> Catch:
        def test(state: State) -> bool:
            fault = self._frame.fault
            if fault is None:
                return False
            assert isinstance(fault.halt, AbstractError)
            if not catches(state, fault.halt):
                self._raise_again(fault)
            self._frame.fault = fault.halt.__traceback__ = None  # its Python frames refer back to it
            self._stop_condition.caught(fault, self._frame)
            return True

        step = self._step(item, test)

        def run(state: State, error: AbstractError | None) -> Any:
            if self._path is None:
                self._frame.fault = None if error is None else self._fault
            return step(state)

        return run

    def call(self, call: FunctionCall | ProcedureCall, run: Denotation) -> Denotation:
        def enter(state: State) -> Any:
            outer = self._call  # in a condition, a call may be an argument of another
            self._call = call
            try:
                return run(state)
            finally:
                self._call = outer

        return enter

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        self._bodies[routine] = run
        is_procedure = isinstance(routine, ProcedureDeclaration)

        def enter(state: State) -> Any:
            caller = self._frame
            if self._outcomes:
                outcome = self._outcomes.pop()
                if not self._outcomes:
                    self._lengthen_leg()
                if type(outcome) is Fault:
                    self._raise_again(outcome)
                if is_procedure:
                    return state.update(outcome)
            else:
                self._frame = Frame(state, caller, routine, self._call, self.number + 1)
                try:
                    outcome = run(state)
                except _Rest as rest:
                    # Freeing a long traceback overflows a browser's stack.
                    raise rest.with_traceback(None) from None
                finally:
                    self._frame = caller
            caller.results.append(outcome)
            return outcome

        return enter
