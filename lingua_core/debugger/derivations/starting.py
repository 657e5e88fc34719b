"""Deriving a phrase from a given state."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from lingua_core.debugger.derivations import phrasings
from lingua_core.debugger.derivations.deriver import Deriver
from lingua_core.debugger.derivations.tree import Derivation
from lingua_core.debugger.derivations.visits import Phrasing, Visit
from lingua_core.debugger.derivations.wording import derivation_of
from lingua_core.limits import DERIVATION_STEPS, EDITOR_RUN_BYTES
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.expressions import denote
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.semantics.stack import with_room
from lingua_core.semantics.state import State, copy_of, forget_measures
from lingua_core.semantics.types import denote_transfer, denote_type
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.concrete import TypeTerm, ValueTerm


class Bounds(NamedTuple):
    """How far a derivation goes. With `opens_failures`, a loop or call that fails is opened at any depth."""

    depth: int = 0
    steps: int = DERIVATION_STEPS
    poll: Callable[[], None] = never
    opens_failures: bool = False


class Start:
    """A state, perhaps with an error, from which one phrase is derived. The state itself is not changed.

    The `parses` are the texts in which the phrase and the state's procedures stand.
    """

    def __init__(
        self, parses: Sequence[Parse], state: State, bounds: Bounds, error: AbstractError | None = None
    ) -> None:
        self._error = error
        self._deriver = Deriver(parses, bounds.depth, opens_failures=bounds.opens_failures)
        self._interpreter = Interpreter(Meter(bounds.steps, bounds.poll, max_bytes=EDITOR_RUN_BYTES), self._deriver)
        self._interpreter.state = copy_of(state)
        self._interpreter.meter.held.append(self._deriver.open_visits)

    @property
    def variables(self) -> dict[str, Composite | None]:
        """As the derived phrase has left them."""
        return self._interpreter.variables

    def data(
        self, term: ValueTerm, *, in_condition: bool = False, cells: Mapping[str, BoundName] = MappingProxyType({})
    ) -> Derivation:
        if self._error is not None:
            return _passed_on(phrasings.of_term(term, "data"), self._error)
        return self._run(denote(term, self._interpreter.scope(in_condition=in_condition, cells=cells)))

    def type(self, term: TypeTerm) -> Derivation:
        if self._error is not None:
            return _passed_on(phrasings.of_type(term), self._error)
        return self._run(denote_type(term, self._deriver))

    def transfer(self, term: ValueTerm, subject: Composite | AbstractError | None) -> Derivation:
        """The transfer applied to the subject; without one, only made."""
        if self._error is not None:
            return _passed_on(phrasings.of_transfer(term), self._error)
        make = denote_transfer(term, self._deriver)
        if subject is None:
            return self._run(make)
        if isinstance(subject, AbstractError):
            made = self._run(make)
            return made if made.error else _passed_on(phrasings.of_term(term, "transfer"), subject)
        return self._run(lambda state: self._deriver.watching(make(state)).apply(subject))

    def part_of_transfer(self, term: ValueTerm, scope: LexicalScope, subject: Composite) -> Derivation:
        denotation = denote(term, scope._replace(observer=self._deriver))
        return self._run(lambda _: denotation(subject))

    def row(self, row: list[items.AnyItem], *, is_program: bool = False) -> Derivation:
        forget_measures(self._interpreter.state)  # its loops begin afresh, even if the run rests inside one
        error = self._error
        if error is None:
            return self._run(lambda state: self._interpreter.block(row, is_program=is_program)(state))
        if any(isinstance(item, items.ErrorHandler) for item in row):
            return self._run(lambda state: self._interpreter.block(row, is_program=is_program)(state, error))
        return _passed_on(self._deriver.phrasings.of_block(row, is_program=is_program), error, gives_a_state=True)

    def specification(self, clause: items.SpecificationClause, routine: items.Routine | None) -> Derivation:
        if isinstance(clause, items.Postcondition):
            assert routine is not None
            return self._run(self._interpreter.postcondition(routine, clause))
        return self._run(self._interpreter.specification(clause))

    def _run(self, denotation: Denotation) -> Derivation:
        """Raises `Stopped` only if the run is stopped before the phrase has begun."""
        try:
            with_room(self._interpreter.perform, denotation)
        except Halt as halt:
            if not self._deriver.roots:
                raise
            self._deriver.roots[-1].halt = self._deriver.roots[-1].halt or halt
        finally:
            self._deriver.is_muted = True  # wording an error may apply a yoke again
        return derivation_of(self._deriver.roots[-1])


def _passed_on(phrasing: Phrasing, error: AbstractError, *, gives_a_state: bool = False) -> Derivation:
    """The interpreter never starts a phrase that is given an error: it passes over it."""
    visit = Visit(phrasing)
    visit.carried = visit.halt = error
    visit.changes = [] if gives_a_state else None
    return derivation_of(visit)
