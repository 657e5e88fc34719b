"""Expressions that a user types while a run rests. An expression changes nothing, so it reads the frame itself."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.snippets import Snippet
from lingua_core.semantics.state import State

WATCH_STEPS = 100_000
CONSOLE_STEPS = 1_000_000


class Refusal(Exception):
    """Its text tells the user why something cannot be done."""


class Watch:
    def __init__(self, text: str, poll: Callable[[], None] = never) -> None:
        snippet = Snippet(text, is_call=False)
        if snippet.errors:
            raise Refusal(snippet.errors[0].message)
        self.text = text
        self.name = snippet.node.text if snippet.node.kind == "NAME" else ""  # if it is only a name
        self._interpreter = Interpreter(Meter(None, poll))
        self._denotation = self._interpreter.expression(snippet.expression)

    def value(self, state: State, steps: int = WATCH_STEPS) -> Composite:
        interpreter = self._interpreter
        interpreter.meter.restart(steps)
        try:
            value: Composite = interpreter.perform(lambda _: self._denotation(state))
        except AbstractError as error:
            raise Refusal(f"{error.code}: {error.message}") from None
        except Stopped as stop:
            raise Refusal(f"the evaluation was given up: {stop.reason}") from None
        return value
