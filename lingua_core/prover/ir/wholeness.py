"""Finds the variables that only ever hold whole numbers. A solver does far better with those as integers."""

from __future__ import annotations

from collections.abc import Iterable

from lingua_core.prover.ir.statements import Assign, Invoke, IrProgram, rewritten
from lingua_core.prover.logic.formulas import TermRewriter
from lingua_core.prover.logic.terms import LogicTerm, Sort, make, subterms


def with_whole_variables(ir: IrProgram, fractional: Iterable[LogicTerm]) -> IrProgram:
    """Takes every variable but the `fractional` to be whole, and gives up on more until the assignments agree."""
    flows = _flows(ir)
    tables = [term for term in subterms(ir.terms()) if term.op in ("changed", "if") and term.sort.depth]
    given_up = set(fractional)

    def narrowed(term: LogicTerm) -> LogicTerm | None:
        if term.op == "variable" and term.sort.base == "number" and term not in given_up:
            return make("variable", (), Sort("whole", term.sort.depth), term.data)
        return None

    while True:
        count_before = len(given_up)
        rewrite = TermRewriter(narrowed)
        for target, value in flows:
            if target not in given_up and rewrite(value).sort.base == "number":
                given_up.add(target)
                rewrite = TermRewriter(narrowed)
            # A table cannot be converted, so all that flow into one another have one sort.
            if target.sort.depth and target in given_up:
                given_up.update(_sources(value))
        for table in tables:
            if rewrite(table).sort.base == "number":
                given_up.update(_sources(table))
        if len(given_up) == count_before:
            return rewritten(ir, rewrite)


def _flows(ir: IrProgram) -> list[tuple[LogicTerm, LogicTerm]]:
    flows: list[tuple[LogicTerm, LogicTerm]] = []
    for statement in ir.statements():
        if isinstance(statement, Assign):
            flows += statement.values.items()
        elif isinstance(statement, Invoke):
            routine = ir.routines[statement.routine]
            flows += zip(routine.inputs, statement.arguments, strict=True)
            flows += zip(statement.targets, routine.outputs, strict=True)
    return [(target, value) for target, value in flows if target.sort.base == "number"]


def _sources(table: LogicTerm) -> list[LogicTerm]:
    parts = subterms([table], within=lambda term: term.sort.depth > 0)
    return [part for part in parts if part.op == "variable" and part.sort.depth]
