"""Drops what no check and no loop depends on, and finds the variables that matter at each head."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, assert_never

from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Block,
    Branch,
    Call,
    Check,
    Choose,
    Demand,
    Head,
    IrProgram,
    Leave,
    Loop,
    Statement,
    assigned_in,
    walk,
)
from lingua_core.prover.logic.formulas import both, conjuncts
from lingua_core.prover.logic.terms import FALSE, TRUE, Term, variable, variables_in
from lingua_core.prover.results import Place

Live = dict[Term, None]


class Scope(NamedTuple):
    """What an invariant may speak of. It is of use only if it speaks of a `changing` variable."""

    changing: list[Term]
    steady: list[Term]
    ghosts: dict[Term, Term]

    @property
    def variables(self) -> list[Term]:
        return [*self.changing, *self.steady, *self.ghosts.values()]


def sliced(ir: IrProgram, *, overflow: bool) -> tuple[IrProgram, dict[Head, Scope]]:
    """Without `overflow`, a run that would overflow goes on: that only adds runs."""
    slicer = _Slicer(overflow)
    routines = {}
    for key, routine in ir.routines.items():
        body, _ = slicer.block(routine.body, dict.fromkeys([*routine.outputs, *routine.inputs]))
        routines[key] = replace(routine, body=body)
        slicer.scopes[routine.entry] = Scope(routine.inputs, [], {})
        slicer.scopes[routine.exit] = Scope(routine.outputs, routine.inputs, {})
    return replace(ir, body=slicer.block(ir.body, {})[0], routines=routines), slicer.scopes


def without_yoke_at(ir: IrProgram, place: Place) -> IrProgram:
    """Runs go on past a broken yoke there. So no free fact can be relied on any longer."""

    def lenient(statement: Statement) -> Statement:
        match statement:
            case Assume(free=True):
                return Assume(TRUE, free=True)
            case Check(demand=Demand(code="yoke-not-satisfied")) if statement.demand.place == place:
                return replace(statement, condition=TRUE)
            case Branch():
                return Branch(statement.condition, block(statement.yes), block(statement.no))
            case Block() | Loop():
                return replace(statement, body=block(statement.body))
        return statement

    def block(statements: list[Statement]) -> list[Statement]:
        return [lenient(statement) for statement in statements]

    return ir.with_bodies(block)


def _ghost(head: Head, term: Term) -> Term:
    return variable(f"{term.data.key}<{head.serial}", f"before({term.data.label})", term.sort)


class _Slicer:
    def __init__(self, overflow: bool) -> None:
        self.scopes: dict[Head, Scope] = {}
        self._overflow = overflow
        self._after: dict[int, Live] = {}
        self._at_head: dict[Head, Live] = {}  # only grows, which keeps nested loops from costing exponentially

    def block(self, statements: list[Statement], live: Live) -> tuple[list[Statement], Live]:
        kept = []
        for statement in reversed(statements):
            needed, live = self._statement(statement, live)
            if needed is not None:
                kept.append(needed)
        return kept[::-1], live

    def _statement(self, statement: Statement, live: Live) -> tuple[Statement | None, Live]:
        match statement:
            case Assign():
                values = {target: value for target, value in statement.values.items() if target in live}
                return Assign(values) if values else None, _reading(_without(live, *values), *values.values())
            case Choose():
                return statement, _without(live, statement.target)
            case Assume(condition, free=True):
                # A fact about nothing that is alive is of no use.
                facts = [part for part in conjuncts(condition) if self._is_current(part, live)]
                return Assume(both(*facts), free=True), _reading(live, *facts)
            case Check(demand=demand) if demand.code == "overflow" and not self._overflow:
                return statement if statement.condition is FALSE else None, live
            case Assume(condition) | Check(condition):
                return statement, _reading({} if condition is FALSE else live, condition)
            case Branch(condition):
                (yes, first), (no, second) = self.block(statement.yes, live), self.block(statement.no, live)
                return (Branch(condition, yes, no), _reading(first | second, condition)) if yes or no else (None, live)
            case Block(label):
                self._after[label] = live
                body, live = self.block(statement.body, live)
                return Block(label, body), live
            case Leave(label):
                return statement, self._after[label]
            case Loop():
                return self._loop(statement)
            case Call():
                return statement, _reading(_without(live, *statement.targets), *statement.arguments)
        assert_never(statement)

    def _is_current(self, fact: Term, live: Live) -> bool:
        return fact is not TRUE and any(each in live for each in variables_in(fact))

    def _loop(self, loop: Loop) -> tuple[Statement, Live]:
        live = self._at_head.get(loop.head, {})
        while True:
            body, before = self.block(loop.body, live)
            if before.keys() <= live.keys():
                break
            live = live | before
        self._at_head[loop.head] = live
        changing = [each for each in assigned_in(body) if each in live]
        read = _reading({}, *[each.condition for each in walk(body) if isinstance(each, Branch | Check)])
        steady = [each for each in {**read, **live} if each in live and each not in changing and each.data.label]
        ghosts = {each: _ghost(loop.head, each) for each in changing if each.sort.base != "truth"}
        self.scopes[loop.head] = Scope(changing, steady, ghosts)
        return Loop(loop.head, body, ghosts), live


def _without(live: Live, *targets: Term) -> Live:
    return {each: None for each in live if each not in targets} if targets else live


def _reading(live: Live, *terms: Term) -> Live:
    return live | dict.fromkeys(variables_in(*terms))
