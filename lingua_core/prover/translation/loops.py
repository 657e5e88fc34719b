"""Loops, with the invariants and measures that are written in their headings.

A run tests the invariants before each test of the condition. Here they are checked before the loop and at the end of
its body, which comes to the same. So no run reaches the head unless they hold, and there they are assumed.
"""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.ir import statements as ir
from lingua_core.prover.logic.arithmetic import at_most, shifted
from lingua_core.prover.logic.formulas import both, either, same
from lingua_core.prover.logic.terms import FALSE, NUMBER, TRUE, ZERO, LogicTerm
from lingua_core.prover.logic.values import Options, whole_parts
from lingua_core.prover.translation.builder import Dead, Statuses, joined, place_of
from lingua_core.prover.translation.scopes import ScopeReader
from lingua_core.prover.translation.variables import Storage
from lingua_core.syntax.tree.items import Loop


class LoopTranslator:
    """Translates one loop. `body` translates its instructions, and is called until the statuses are stable."""

    def __init__(self, reader: ScopeReader, loop: Loop, body: Callable[[], object]) -> None:
        self._reader = reader
        self._variables = reader.variables
        self._builder = reader.builder
        self._loop = loop
        self._body = body
        self._invariants = [each.condition for each in loop.invariants]
        self._label = self._builder.serial()
        self._at_exit: Statuses | None = None

    def translate(self, *, as_written: bool) -> None:
        builder = self._builder
        variables = self._variables
        serial = builder.serial()
        self._check_invariants("invariant-entry")
        assigned_before = len(variables.assigned)
        reyoked_before = len(variables.reyoked)
        body = self._stable_round()
        assigned = self._still_visible(variables.assigned[assigned_before:])
        touched = self._still_visible(assigned + variables.reyoked[reyoked_before:])
        written = self._reader.met(self._invariants)
        opening: list[ir.Statement] = [ir.Assume(both(*[variables.facts(storage) for storage in touched]), free=True)]
        if written is not TRUE:
            opening.append(ir.Assume(written))
        if as_written:
            opening.append(self._forgetting(assigned, written))
        head = ir.Head(
            serial,
            "loop",
            place_of(self._loop.opener),
            place_of(self._loop),
            self._reader.names(),
            builder.origin.inside,
            has_measure=self._loop.decreases is not None,
            as_written=as_written,
        )
        builder.emit(ir.Labelled(self._label, [ir.Repeat(head, opening + body)]))
        if self._at_exit is None:
            raise Dead
        builder.statuses = self._at_exit

    def _still_visible(self, storages: list[Storage]) -> list[Storage]:
        return [storage for storage in dict.fromkeys(storages) if storage.serial in self._builder.statuses]

    def _stable_round(self) -> list[ir.Statement]:
        builder = self._builder
        while True:
            self._at_exit = None
            statements, outcome = builder.aside(self._round)
            widened = joined([builder.statuses, outcome.statuses]) if outcome else builder.statuses
            if widened == builder.statuses:
                return statements
            builder.statuses = widened

    def _round(self) -> None:
        builder = self._builder
        test = self._reader.test(self._loop.condition)
        if test is not TRUE:
            builder.emit(ir.Branch(test, [], [ir.Leave(self._label)]))
            self._at_exit = builder.statuses
        earlier = {builder.temporary(NUMBER): measure for measure in self._measures()}
        builder.assign(earlier)
        self._body()
        self._check_invariants("invariant-kept")
        if earlier:
            builder.branch(self._reader.test(self._loop.condition), lambda: self._check_measures(list(earlier)))

    def _check_invariants(self, kind: ir.DemandKind) -> None:
        with self._builder.circumstances():
            self._builder.kind = kind
            self._reader.require_each(self._invariants, "invariant-failed")

    def _measures(self) -> list[LogicTerm]:
        return [self._reader.measure(each) for each in self._loop.measures]

    def _check_measures(self, earlier: list[LogicTerm]) -> Options:
        """The first that differs must have been at least 0, and have fallen by at least 1."""
        builder = self._builder
        falls = FALSE
        for before, now in reversed(list(zip(earlier, self._measures(), strict=True))):
            has_fallen = both(at_most(ZERO, before), at_most(now, shifted(before, -1)))
            falls = either(has_fallen, both(same(before, now), falls))
        assert self._loop.decreases is not None
        with builder.circumstances():
            builder.kind = "measure"
            builder.demand(falls, "measure-failed", self._loop.decreases)
        return []

    def _forgetting(self, assigned: list[Storage], written: LogicTerm) -> ir.Statement:
        """Of an assigned variable, only its yoke and the invariants are known: not its length, nor that it is whole."""
        variables = self._variables
        parts: list[LogicTerm] = []
        for storage in assigned:
            yokes = variables.status(storage).yokes
            for _, value in variables.contents(storage):
                parts += value.parts.values()
                known = both(written, variables.holds(yokes[0], value)) if len(yokes) == 1 else written
                whole = whole_parts(value, known)
                variables.fractional += [part for path, part in value.parts.items() if path not in whole]
        return ir.Assign({part: part for part in parts})
