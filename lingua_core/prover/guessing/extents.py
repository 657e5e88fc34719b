"""How far each table at a head reaches. A claim that reads beyond that is true, if at all, by accident."""

from __future__ import annotations

from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic.arithmetic import at_most
from lingua_core.prover.logic.formulas import between, both, element, word_length
from lingua_core.prover.logic.terms import ONE, TRUE, LogicTerm
from lingua_core.prover.logic.values import ELEMENTS, LENGTH


class Extents:
    """The lengths that belong to the tables at one head. `outermost` has those of tables that have no name there."""

    def __init__(self, head: Head, scope: HeadVariables, outermost: dict[LogicTerm, LogicTerm]) -> None:
        self._lengths = {table: [length] for table, length in outermost.items()}
        for value in head.names.values.values():
            for path, part in value.parts.items():
                steps = [at for at, step in enumerate(path) if step == ELEMENTS]
                self._lengths[part] = [value.parts[*path[:at], LENGTH] for at in steps]
        for table, ghost in scope.ghosts.items():
            self._lengths[ghost] = [scope.ghosts.get(length, length) for length in self.of_table(table)]

    def of_table(self, table: LogicTerm) -> list[LogicTerm]:
        """The length of its sequence, then the table of the lengths of that one's elements, and so on."""
        return self._lengths.get(table, [])

    def in_range(self, term: LogicTerm) -> LogicTerm:
        """That all which the term surely reads is there."""
        if term.op in ("and", "or", "if"):
            return self.in_range(term.args[0])
        if term.loose or term.op == "all":
            return TRUE
        inner = both(*map(self.in_range, term.args))
        if term.op == "letter":
            return both(inner, between(ONE, term.args[1], word_length(term.args[0])))
        return both(inner, self._is_there(term)) if term.op == "element" else inner

    def _is_there(self, read: LogicTerm) -> LogicTerm:
        table, index = read.args
        outer_indexes: list[LogicTerm] = []
        while table.op == "element":
            table, outer = table.args
            outer_indexes.insert(0, outer)
        lengths = self.of_table(table)
        if len(lengths) <= len(outer_indexes):
            return at_most(ONE, index)
        length = lengths[len(outer_indexes)]
        for outer in outer_indexes:
            length = element(length, outer)
        return between(ONE, index, length)
