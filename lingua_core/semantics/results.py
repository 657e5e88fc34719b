"""The final state of a run, as Lingua values or as JSON with exact numbers."""

from __future__ import annotations

import json

from lingua_core.limits import MAX_PRINTED_CHARACTERS
from lingua_core.semantics.bodies import as_type, in_paper_notation
from lingua_core.semantics.composites import Composite, Record, body_of, show
from lingua_core.semantics.errors import Stopped
from lingua_core.semantics.sequences import Sequence

MEANING_OF_OMEGA = "Ω: declared, but never given a value"


def state_lines(values: dict[str, Composite | None], room: int = MAX_PRINTED_CHARACTERS) -> list[str]:
    return [f"{name} = {'Ω' if value is None else show(value, room)}" for name, value in values.items()]


def result_lines(result: Composite, room: int) -> list[str]:
    body = body_of(result)
    return [show(result, room), f"body: {as_type(body)}, or {in_paper_notation(body)}"]


def as_json(value: Composite | dict[str, Composite | None] | None) -> str:
    """Raises `Stopped` past the limit: values that share their parts can be far larger than memory."""
    writer = _JsonWriter()
    writer.write(value)
    return "".join(writer.pieces)


class _JsonWriter:
    """Collects the pieces of a JSON text, up to the limit on its length."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self._room = MAX_PRINTED_CHARACTERS

    def _add(self, text: str) -> None:
        self._room -= len(text)
        if self._room < 0:
            raise Stopped(f"the final state takes more than {MAX_PRINTED_CHARACTERS:,} characters to print")
        self.pieces.append(text)

    def write(self, value: Composite | dict[str, Composite | None] | None) -> None:
        if isinstance(value, Sequence):
            self._add("[")
            for number, element in enumerate(value.in_order()):
                if number:
                    self._add(", ")
                self.write(element)
            self._add("]")
        elif isinstance(value, Record | dict):
            self._add("{")
            for number, (name, inner) in enumerate((value if isinstance(value, dict) else value.attributes).items()):
                if number:
                    self._add(", ")
                self._add(f"{json.dumps(name)}: ")
                self.write(inner)
            self._add("}")
        else:
            self._add(show(value) if isinstance(value, int) else json.dumps(value))
