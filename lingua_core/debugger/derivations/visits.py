"""What the interpreter did for one phrase, and which line of its clause that shows to have decided."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, assert_never

from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.memory import OBJECT, Holder
from lingua_core.semantics.notation import Clause, Line, Part
from lingua_core.semantics.state import Variable
from lingua_core.syntax.tree.base import Node


class Phrasing(NamedTuple):
    """A phrase as a derivation names it. `spell` gives its concrete form, and `expected` the parts that it may have."""

    clause: Clause
    first: Node
    last: Node
    spell: Callable[[], str]
    expected: Callable[[], Sequence[Phrasing]] = tuple

    @property
    def span(self) -> tuple[Node, Node]:
        return self.first.first, self.last.last


class Visit(Holder):
    """One evaluation of a phrase. It takes note of each part, also of one that it does not keep."""

    __slots__ = (
        "phrasing",
        "argument",
        "value",
        "halt",
        "changes",
        "carried",
        "test",
        "parts",
        "count",
        "last_clause",
        "last_failed",
        "rounds",
        "round",
        "size",
        "is_folded",
        "is_cut",
        "former",
    )

    def __init__(self, phrasing: Phrasing) -> None:
        self.phrasing = phrasing
        self.argument: Any = None  # the subject, for a transfer
        self.value: Any = None
        self.halt: Halt | None = None
        self.changes: list[tuple[str, Any]] | None = None  # for a phrase that gives a state: names, and what they hold
        self.carried: AbstractError | None = None  # the error that it was given
        self.test: Any = None  # what its first expression gave; for a handler, whether it caught the error
        self.parts: list[Visit] = []
        self.count = 0
        self.last_clause: Clause | None = None
        self.last_failed = False
        self.rounds = 0  # of a loop, a range or a quantifier
        self.round = 0  # the round of its parent that it belongs to
        self.size = 1
        self.is_folded = False
        self.is_cut = False
        self.former: Variable | None = None  # the target of an assignment, as it was before

    def holdings(self) -> tuple[int, Iterable[object]]:
        return 3 * OBJECT, (self.argument, self.value, self.changes, self.former, *self.parts)

    def take_note(self, clause: Clause, value: Any, failed: bool) -> None:
        self.count += 1
        self.last_clause = clause
        self.last_failed = failed
        if self.test is None and clause.function in ("Sde", "Stre"):
            self.test = value

    def deciding_line(self) -> Line:
        lines = self.phrasing.clause.lines
        # A loop that has begun a round has come to the last line, whatever happens in later rounds.
        if self.rounds and self.phrasing.clause.name == "while":
            return lines[-1]
        return next(line for line in lines if self._shows(line))

    def _shows(self, line: Line) -> bool:
        match line.kind:
            case "let":
                return False
            case "carried":
                return self.carried is not None
            case "clean":
                return self.carried is None
            case "passes":
                return self.last_failed and self._last_is(line.part)
            case "raises":
                return self._own_error() == line.code and self._last_is(line.part)
            case "tested":
                return self.test is line.truth
            case "yields":
                return self.value is line.truth
            case "otherwise":
                return True
            case _:
                assert_never(line.kind)

    def _own_error(self) -> str | None:
        if isinstance(self.halt, AbstractError) and not self.last_failed and self.halt is not self.carried:
            return self.halt.code
        return None

    def _last_is(self, part: Part) -> bool:
        if part is None:
            return True
        if isinstance(part, int):
            return self.count == part
        last = self.last_clause
        return last is not None and (last.function in part.split() or last.name in part.split())
