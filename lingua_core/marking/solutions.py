"""A solution is a file whose routines are called from outside: an exercise, or a submission."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.prover import Excerpt, subjects_of
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.composites import Composite, show
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.invocation import declare_routines
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.parameters import formal_type
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.items import Multiprocedure, ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import routines_of

_ROOM_FOR_A_VALUE = 120


class CallOutcome(NamedTuple):
    """How a call ended: with a `halt`, or with `values`, which are the result or the reference parameters."""

    values: tuple[Composite, ...] = ()
    halt: Halt | None = None
    span: tuple[int, int] | None = None  # where in the file it halted

    def shown(self, routine: Routine) -> str:
        """The values in words, under the names that `routine` has for them."""
        texts = [show(value, _ROOM_FOR_A_VALUE) for value in self.values]
        if not isinstance(routine, ProcedureDeclaration):
            return texts[0]
        names = [formal.name.text for formal in routine.formals if formal.by_reference]
        return ", ".join(f"{name} = {text}" for name, text in zip(names, texts, strict=True)) or "no error"


class Solution:
    """A file with no syntax error, and its top-level routines. Raises the error of a declaration that fails."""

    def __init__(self, parsed: Parse) -> None:
        self.parsed = parsed
        interpreter = Interpreter()
        declare_routines(interpreter, parsed.root)
        self._state = interpreter.state
        declarations = [item for item in parsed.root.items if isinstance(item, Routine | Multiprocedure)]
        self.routines = {routine.name.text: routine for item in declarations for routine in routines_of(item)}

    def bodies_of(self, name: str) -> list[Body]:
        """The bodies of a routine's parameters. Raises the error of a type that fails."""
        return [formal_type(self._state[name], formal.type).body for formal in self.routines[name].formals]

    def excerpt_of(self, name: str) -> Excerpt:
        start = self.routines[name].name.start
        return next(subject for subject in subjects_of(self.parsed) if subject.name_start == start).excerpt()

    def run(self, call: str, steps: int) -> CallOutcome:
        """Runs a call just as `lingua run --call` does."""
        interpreter = Interpreter(Meter(steps))
        snippet = Snippet(call, is_call=True)
        try:
            result = snippet.run(interpreter, self.parsed.root)
        except Halt as halt:
            places = [halt.node, halt.yoke] if isinstance(halt, AbstractError) else [halt.node]
            spans = [(place.start, place.end) for place in places if place and not snippet.holds(place)]
            return CallOutcome(halt=halt.with_traceback(None), span=spans[0] if spans else None)
        if result is not None:
            return CallOutcome((result,))
        return CallOutcome(tuple(value for value in interpreter.variables.values() if value is not None))
