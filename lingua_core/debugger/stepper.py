"""Runs the interpreter from one moment to a later one.

To stop, it throws Python's stack away and keeps the frames. To go on, it runs the body of the innermost frame again,
passing over everything before the frame's site. When that body ends, the caller's is run in the same way. Its step is
evaluated afresh, which is harmless, as an expression changes nothing; the calls that the step has made already give
their recorded results. So neither stopping nor going on depends on how deep the calls are.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NoReturn

from lingua_core.debugger.moments import Fault, Frame, Moment
from lingua_core.debugger.programs import Program
from lingua_core.debugger.sites import Path, Site
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.expressions import Denotation
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.observer import Catch, Observer
from lingua_core.semantics.state import State
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import (
    AnyItem,
    BlockFunction,
    Conditional,
    Declaration,
    ErrorHandler,
    ExpressionFunction,
    Loop,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
)

NEVER = 1 << 62
# In the meter's steps, which grow with the size of values: a few milliseconds.
LEG = 2_000


class Lookout:
    """Says where to stop. It is asked at each error, at the end, and at the steps that its fields pick out."""

    def __init__(self, due: int = NEVER, born: int = -NEVER) -> None:
        self.due = due  # every step from this number on
        self.born = born  # every step of a frame that was born no later
        self.sites: set[Site] = set()
        self.writers: set[Site] = set()  # steps that are taken through `write`

    def stops_at(self, moment: Moment) -> bool:
        """The moment's frame is live: it holds only until this returns."""
        return moment.number >= self.due

    def write(self, frame: Frame, action: Denotation) -> Any:
        """Take the step. The lookout is asked at the moment after it."""
        return action(frame.state)

    def caught(self, fault: Fault, frame: Frame) -> None:
        """A handler is about to run for it."""


class _Rest(Exception):
    def __init__(self, moment: Moment, wanted: bool) -> None:
        self.moment = moment
        self.wanted = wanted


def start_of_run() -> Moment:
    return Moment(-1, "start", Frame({}))


class Stepper(Observer):
    def __init__(self, program: Program, poll: Callable[[], None]) -> None:
        self.number = -1  # of the last moment that was reached
        self.meter = Meter(None, self._poll)
        self._program = program
        self._outer_poll = poll
        self._interpreter = Interpreter(self.meter, self)
        self._bodies: dict[Routine | None, Denotation] = {}
        self._lookout = Lookout()
        self._frame = Frame({})
        self._call: FunctionCall | ProcedureCall | None = None
        self._fault: Fault | None = None  # the last one to be raised
        self._due = NEVER
        self._leg_end = NEVER
        # While going back to a frame's site: the way there, and what has happened there already.
        self._path: Path | None = None
        self._raising = False
        self._outcomes: list[Any] = []
        self._left_at: int | None = None

    def advance(self, start: Moment, lookout: Lookout) -> tuple[Moment, bool]:
        """Go one leg at most. Also says whether the lookout wants to stop at the moment that was reached."""
        self.number, self._lookout, self._due = start.number, lookout, lookout.due
        self._left_at, self._leg_end = self.meter.steps, self.meter.steps + LEG
        frame, raising = start.frame, start.kind == "error"
        try:
            outcome = self._resume(frame, frame.results, raising)
            while frame.caller is not None:
                frame = frame.caller
                outcome = self._resume(frame, (*frame.results, outcome), False)
        except _Rest as rest:
            return rest.moment, rest.wanted
        failed = type(outcome) is Fault
        self.number += 1
        self._frame.fault = outcome if failed else None
        end = Moment(self.number, "end", self._frame, None if failed else outcome)
        return end, lookout.stops_at(end)

    def _resume(self, resting: Frame, outcomes: tuple[Any, ...], raising: bool) -> Any:
        """Run a frame to its end. Its outcome is a fault, a function's result, or a procedure's last state."""
        frame = self._frame = resting.copy()
        interpreter, routine, call = self._interpreter, frame.routine, self._program.call
        self._path = frame.site.path if frame.site else None
        self._raising, self._outcomes = raising, [] if raising else [*reversed(outcomes)]
        interpreter.state, self.meter.depth = frame.state, frame.depth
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
            self._bodies[None] = self._interpreter.block(self._program.parsed.root.items)
        return self._bodies[routine]

    def _poll(self) -> None:
        if self.meter.steps > self._leg_end and self._path is None:
            self._due = 0
        self._outer_poll()

    def _arrive(self, kind: Literal["step", "error"]) -> None:
        moment = Moment(self.number, kind, self._frame)
        wanted = self._lookout.stops_at(moment)
        if wanted or self.meter.steps > self._leg_end:
            raise _Rest(moment, wanted)
        self._due = self._lookout.due

    def _leads_through(self, item: AnyItem) -> bool:
        site = self._frame.site
        return site is not None and (item is site.item or item in site.path)

    def _land(self) -> None:
        self._path = None
        if self._left_at is not None:
            # Getting back into a long body with many names must stay a small share of the leg.
            self._leg_end += 4 * (self.meter.steps - self._left_at + len(self._frame.state))
            self._left_at = None
        if self._raising and self._frame.fault is not None:
            self._raise_again(self._frame.fault)

    def _raise_again(self, fault: Fault) -> NoReturn:
        self._fault, self._frame.fault, fault.halt.calls = fault, None, []
        raise fault.halt.with_traceback(None)

    def _fail(self, halt: Halt, site: Site | None) -> None:
        """A halt is a moment of its own where it arises, but not where it passes."""
        if self._fault is not None and self._fault.halt is halt:
            return
        frame = self._frame
        halt.node = halt.node or (site.item if site else None)
        self._fault = frame.fault = Fault(halt.with_traceback(None), frame.caller, frame.call)
        frame.site = site
        self.number += 1
        self._arrive("error")
        frame.fault = None

    def _step(self, item: AnyItem, action: Denotation) -> Denotation:
        site = self._program.sites.steps[item]

        def step(state: State) -> Any:
            frame, lookout = self._frame, self._lookout
            if self._path is None:
                frame.site, frame.results = site, ()
                self.number += 1
                if self.number >= self._due or site in lookout.sites or frame.born <= lookout.born:
                    self._arrive("step")
            elif site is frame.site:
                self._land()
            else:
                return self._path.get(item)
            try:
                if site not in lookout.writers:
                    return action(state)
                lookout.write(frame, action)
                self._due = 0
            except Halt as halt:
                self._fail(halt, site)
                raise

        return step

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        if isinstance(item, Conditional | Loop):
            return lambda state: action(state) if self._path is None or self._leads_through(item) else None
        if not isinstance(item, Declaration):
            return self._step(item, action)
        site = self._program.sites.declarations[item]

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

    def condition(self, item: Conditional | Loop, test: Denotation) -> Denotation:
        return self._step(item, test)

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
            self._lookout.caught(fault, self._frame)
            return True

        step = self._step(item, test)

        def run(state: State, error: AbstractError | None) -> Any:
            if self._path is None:
                self._frame.fault = None if error is None else self._fault
            return step(state)

        return run

    def call(self, call: FunctionCall | ProcedureCall, run: Denotation) -> Denotation:
        def enter(state: State) -> Any:
            self._call = call
            return run(state)

        return enter

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        self._bodies[routine] = run
        is_procedure = isinstance(routine, ProcedureDeclaration)

        def enter(state: State) -> Any:
            caller = self._frame
            if self._outcomes:
                outcome = self._outcomes.pop()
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
            caller.results += (outcome,)
            return outcome

        return enter
