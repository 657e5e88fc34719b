"""The trace of a run: an event for each step, as it happens."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, assert_never

from lingua_core.debugger.changes import Change, changes_of
from lingua_core.debugger.sites import ends_of, targets_of
from lingua_core.debugger.views import yoke_text
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import unmetered
from lingua_core.semantics.observer import Catch, Denotation, Observer
from lingua_core.semantics.state import State, Variable, measures_key, variables_in
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Decreases,
    ErrorHandler,
    ExpressionFunction,
    Multiprocedure,
    PartAssignment,
    ProcedureCall,
    ProcedureDeclaration,
    Routine,
    Skip,
    SpecificationClause,
    Structured,
    Tested,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)

_WIDEST_INSTRUCTION = 80

Kind = Literal["step", "condition", "measure", "yoke", "call", "return", "raise", "pass", "catch"]


class StepText(NamedTuple):
    """A step as the trace shows it."""

    line: int  # from 0
    text: str


class Event(NamedTuple):
    """One line of the trace. A step that makes calls has a "call" before the events of each, and its own last."""

    kind: Kind
    place: StepText
    depth: int
    changes: list[Change] | None = None  # of a "step" that may store something
    value: Composite | None = None  # of a "condition" or a "return"
    name: str = ""  # what is called, the variable that gets a yoke, or the error's code
    text: str = ""  # the yoke, or the error's message
    parameters: dict[str, Composite | None] | None = None
    measures: list[int] | None = None


class Tracer(Observer):
    """Gives each event of a run to `emit`."""

    def __init__(self, parsed: Parse, emit: Callable[[Event], None], call: str = "") -> None:
        self._parsed = parsed
        self._emit = emit
        self._call = call
        self._place: StepText | None = None  # of the innermost step under way
        self._depth = 0
        self._error: AbstractError | None = None  # the last one that was told of

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        match item:
            case Structured():
                return action
            case VariableDeclaration() | TypeDefinition() | Multiprocedure():
                return self._step(item, item, action, lambda *_: None)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction():
                return self._step(item, item.name, action, lambda *_: None)
            case Assertion():
                return self._claim(item, action)
            case YokeReplacement():
                return self._yoke_replacement(item, action)
            case Assignment() | PartAssignment() | ProcedureCall() | Skip():
                return self._storing(item, action)
            case _:
                assert_never(item)

    def _claim(self, claim: Assertion | SpecificationClause, check: Denotation) -> Denotation:
        return self._step(*ends_of(claim), check, lambda place, *_: Event("condition", place, self._depth, value=True))

    def _yoke_replacement(self, item: YokeReplacement, action: Denotation) -> Denotation:
        name = item.target.text

        def yoked(place: StepText, state: State, *_: Any) -> Event:
            return Event("yoke", place, self._depth, name=name, text=yoke_text(state[name].yoke))

        return self._step(item, item, action, yoked)

    def _storing(self, item: AnyItem, action: Denotation) -> Denotation:
        targets = targets_of(item)

        def store(state: State) -> list[Composite | None]:
            before = [bound.value if type(bound := state.get(name)) is Variable else None for name in targets]
            action(state)
            return before

        def stored(place: StepText, state: State, before: list[Composite | None]) -> Event:
            pairs = zip(targets, before, strict=True)
            changes = [change for name, old in pairs for change in changes_of(name, old, state[name].value)]
            return Event("step", place, self._depth, changes if targets else None)

        return self._step(item, item, store, stored)

    def specification(self, clause: SpecificationClause, check: Denotation) -> Denotation:
        if not isinstance(clause, Decreases):
            return self._claim(clause, check)

        def measured(place: StepText, state: State, *_: Any) -> Event:
            return Event("measure", place, self._depth, measures=state[measures_key(clause)])

        return self._step(clause, clause, check, measured)

    def condition(self, item: Tested, test: Denotation) -> Denotation:
        return self._step(
            *ends_of(item), test, lambda place, _, truth: Event("condition", place, self._depth, None, truth)
        )

    def result(self, function: BlockFunction | ExpressionFunction, result: Denotation) -> Denotation:
        first, last = ends_of(function)
        return self._step(first, last, result, lambda place, _, value: Event("return", place, self._depth, None, value))

    def handler(self, item: ErrorHandler, catches: Catch) -> Catch:
        place = self._place_of(*ends_of(item))

        def run(state: State, error: AbstractError | None) -> bool:
            caught: bool = self._perform(place, lambda _: catches(state, error), state)
            if error is None:
                self._emit(Event("step", place, self._depth, text="no error"))
            else:
                self._error = error
                self._emit(Event("catch" if caught else "pass", place, self._depth, name=error.code))
            return caught

        return run

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        name = routine.name.text

        def enter(state: State) -> Any:
            parameters = {formal: variable.value for formal, variable in variables_in(state).items()}
            place = self._place or StepText(self._parsed.lines.line_of(routine.start), " ".join(self._call.split()))
            with unmetered():
                self._emit(Event("call", place, self._depth, name=name, parameters=parameters))
            self._depth += 1
            try:
                return run(state)
            finally:
                self._depth -= 1

        return enter

    def _step(
        self, first: Node, last: Node, action: Denotation, event_of: Callable[[StepText, State, Any], Event | None]
    ) -> Denotation:
        place = self._place_of(first, last)

        def run(state: State) -> Any:
            outcome = self._perform(place, action, state)
            with unmetered():
                if event := event_of(place, state, outcome):
                    self._emit(event)
            return outcome

        return run

    def _perform(self, place: StepText, action: Denotation, state: State) -> Any:
        outer = self._place
        self._place = place
        try:
            return action(state)
        except AbstractError as error:
            with unmetered():
                if error is self._error:
                    self._emit(Event("pass", place, self._depth, name=error.code))
                else:
                    self._emit(Event("raise", place, self._depth, name=error.code, text=error.message))
            self._error = error
            raise
        finally:
            self._place = outer

    def _place_of(self, first: Node, last: Node) -> StepText:
        """Its text is on one line, without comments."""
        buffer = self._parsed.buffer
        tokens = buffer.tokens[buffer.index_at(first.start) : buffer.index_at(last.last.start) + 1]
        spaced = [
            f" {one.source}" if one.start > before.end else one.source
            for before, one in zip(tokens[:1] + tokens, tokens, strict=False)
        ]
        return StepText(self._parsed.lines.line_of(first.start), shorten("".join(spaced), _WIDEST_INSTRUCTION))
