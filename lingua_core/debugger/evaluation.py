"""Expressions that a user types while a run rests. An expression changes nothing, so it reads the frame itself."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.limits import COMMAND_RUN_BYTES
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.interpreter import RESULT_NAME, Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.scopes import BoundName
from lingua_core.semantics.standalone import Snippet
from lingua_core.semantics.state import CALLEE, ENTRY, RESULT, State
from lingua_core.syntax.tree.terms import always, condition_term_of

WATCH_STEPS = 100_000
CONSOLE_STEPS = 1_000_000


class Refusal(Exception):
    """Its text tells the user why something cannot be done."""


class Watch:
    """An expression, compiled once. It is read as a condition, so it may have `old`, and in a `post` also `result`."""

    def __init__(self, text: str, poll: Callable[[], None] = never) -> None:
        snippet = Snippet(text, is_call=False)
        if snippet.errors:
            raise Refusal(snippet.errors[0].message)
        self.text = text
        self.name = snippet.node.text if snippet.node.kind == "NAME" else ""  # if it is only a name
        self._interpreter = Interpreter(Meter(None, poll, max_bytes=COMMAND_RUN_BYTES))
        self._result = BoundName()
        term = condition_term_of(snippet.expression, always)
        scope = self._interpreter.scope(in_condition=True, cells={})
        self._denotation = denote(term, scope)
        self._with_result = denote(term, scope.binding(RESULT_NAME, self._result))

    def value(self, state: State, steps: int = WATCH_STEPS) -> Composite:
        self._interpreter.meter.restart(steps)
        self._result.value = state.get(RESULT)
        denotation = self._with_result if RESULT in state else self._denotation
        try:
            value: Composite = self._interpreter.perform(lambda _: denotation(state))
        except AbstractError as error:
            if error.code == "parameter-expected" and not error.calls and CALLEE in state and ENTRY not in state:
                raise Refusal("the values at entry are kept only where there is a `post` or an `old`") from None
            raise Refusal(f"{error.code}: {error.message}") from None
        except Stopped as stop:
            raise Refusal(f"the evaluation was given up: {stop.reason}") from None
        return value
