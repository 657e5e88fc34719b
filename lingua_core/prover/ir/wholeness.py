"""Finds the variables that only ever hold whole numbers. A solver does far better with those as integers."""

from __future__ import annotations

from lingua_core.prover.ir.statements import Assign, Call, IrProgram, rewritten
from lingua_core.prover.logic.formulas import Rewriter, conjuncts
from lingua_core.prover.logic.terms import Sort, Term, make, subterms


def forced_whole(condition: Term) -> list[Term]:
    """The variables that a yoke makes whole: a table, if it speaks of every element."""
    found = []
    for part in conjuncts(condition):
        while part.op == "all":
            part = part.args[2]
        if part.op == "whole":
            (subject,) = part.args
            while subject.op == "element" and subject.args[1].op == "position":
                subject = subject.args[0]
            if subject.op == "variable":
                found.append(subject)
    return found


def with_whole_variables(ir: IrProgram, whole_inputs: list[Term]) -> IrProgram:
    """Takes every variable to be whole, and gives up on one after the other until the assignments agree."""
    flows = _flows(ir)
    tables = [term for term in subterms(ir.terms()) if term.op in ("changed", "if") and term.sort.depth]
    fractional = {each for each in ir.inputs if each not in whole_inputs}

    def narrowed(term: Term) -> Term | None:
        if term.op == "variable" and term.sort.base == "number" and term not in fractional:
            return make("variable", (), Sort("whole", term.sort.depth), term.data)
        return None

    while True:
        known, rewrite = len(fractional), Rewriter(narrowed)
        for target, value in flows:
            if target not in fractional and rewrite(value).sort.base == "number":
                fractional.add(target)
                rewrite = Rewriter(narrowed)
            # A table cannot be converted, so all that flow into one another have one sort.
            if target.sort.depth and target in fractional:
                fractional.update(_sources(value))
        for table in tables:
            if rewrite(table).sort.base == "number":
                fractional.update(_sources(table))
        if len(fractional) == known:
            return rewritten(ir, rewrite)


def _flows(ir: IrProgram) -> list[tuple[Term, Term]]:
    flows: list[tuple[Term, Term]] = []
    for statement in ir.statements():
        if isinstance(statement, Assign):
            flows += statement.values.items()
        elif isinstance(statement, Call):
            routine = ir.routines[statement.routine]
            flows += zip(routine.inputs, statement.arguments, strict=True)
            flows += zip(statement.targets, routine.outputs, strict=True)
    return [(target, value) for target, value in flows if target.sort.base == "number"]


def _sources(table: Term) -> list[Term]:
    parts = subterms([table], within=lambda term: term.sort.depth > 0)
    return [part for part in parts if part.op == "variable" and part.sort.depth]
