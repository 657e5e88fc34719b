"""The seam through which a run is watched."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.expressions import Denotation
from lingua_core.semantics.state import State
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import (
    AnyItem,
    BlockFunction,
    Conditional,
    ErrorHandler,
    ExpressionFunction,
    Loop,
    ProcedureCall,
    Routine,
)

Catch = Callable[[State, AbstractError | None], bool]


class Observer:
    """Each method gets a closure as it is compiled, and gives the one to run in its place.

    These give it back as it is, so a run that nobody watches pays nothing.
    """

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        """Any declaration or instruction but a handler, with all that is inside it."""
        return action

    def condition(self, item: Conditional | Loop, test: Denotation) -> Denotation:
        return test

    def handler(self, item: ErrorHandler, catches: Catch) -> Catch:
        """Whether the handler catches the state's error. It is asked on a clean state too."""
        return catches

    def result(self, function: BlockFunction | ExpressionFunction, result: Denotation) -> Denotation:
        return result

    def call(self, call: FunctionCall | ProcedureCall, run: Denotation) -> Denotation:
        """The whole call, on the caller's state."""
        return run

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        """What a call runs, on the callee's state, once the parameters have passed."""
        return run
