"""Drops what no check and no loop depends on, and finds the variables that matter at each head."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, assert_never

from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Branch,
    Check,
    Head,
    Invoke,
    IrProgram,
    Labelled,
    Leave,
    Repeat,
    Scan,
    Statement,
    assigned_in,
    walk,
)
from lingua_core.prover.logic.arithmetic import parts_of
from lingua_core.prover.logic.formulas import both, conjuncts, rebuilt
from lingua_core.prover.logic.terms import FALSE, TRUE, LogicTerm, variable, variables_in
from lingua_core.semantics.composites import MAX_LENGTH

Live = dict[LogicTerm, None]


class HeadVariables(NamedTuple):
    """What an invariant may speak of. It is of use only if it speaks of a `changing` variable."""

    changing: list[LogicTerm]
    steady: list[LogicTerm]
    ghosts: dict[LogicTerm, LogicTerm]

    @property
    def variables(self) -> list[LogicTerm]:
        return [*self.changing, *self.steady, *self.ghosts.values()]


def sliced(ir: IrProgram, *, overflow: bool, limits: bool = True) -> tuple[IrProgram, dict[Head, HeadVariables]]:
    """Without `overflow`, a run that would overflow goes on: that only adds runs.

    Without `limits`, nothing is assumed of how long a sequence can be.
    """
    slicer = _Slicer(overflow, limits)
    routines = {}
    for key, routine in ir.routines.items():
        body, _ = slicer.block(routine.body, dict.fromkeys([*routine.outputs, *routine.inputs]))
        routines[key] = replace(routine, body=body)
        slicer.scopes[routine.entry] = HeadVariables(routine.inputs, [], {})
        slicer.scopes[routine.exit] = HeadVariables(routine.outputs, routine.inputs, {})
    body, _ = slicer.block(ir.body, {})
    return replace(ir, body=body, routines=routines), slicer.scopes


def _without_limits(fact: LogicTerm) -> LogicTerm:
    """The fact without its bounds at the greatest length. That only weakens it."""
    if fact.op == "<=0" and parts_of(fact.args[0])[1] == -MAX_LENGTH:
        return TRUE
    if fact.op in ("and", "or"):
        return rebuilt(fact, [_without_limits(part) for part in fact.args])
    if fact.op == "all":
        low, high, body = fact.args
        return rebuilt(fact, [low, high, _without_limits(body)])
    return fact


def _ghost(head: Head, term: LogicTerm) -> LogicTerm:
    return variable(f"{term.data.key}<{head.serial}", f"before({term.data.label})", term.sort)


class _Slicer:
    def __init__(self, overflow: bool, limits: bool) -> None:
        self.scopes: dict[Head, HeadVariables] = {}
        self._overflow = overflow
        self._limits = limits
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
            case Scan():
                body, inner = self.block(statement.body, {})
                if not body:
                    return None, live
                inner = _without(_reading(inner, statement.goes_on), statement.index)
                return replace(statement, body=body), _reading(live | inner, statement.low, statement.high)
            case Assume(condition, free=True):
                if not self._limits:
                    condition = _without_limits(condition)
                # A fact about nothing that is alive is of no use.
                facts = [part for part in conjuncts(condition) if self._is_current(part, live)]
                return Assume(both(*facts), free=True), _reading(live, *facts)
            case Check(demand=demand) if demand.code == "overflow" and not self._overflow:
                return statement if statement.condition is FALSE else None, live
            case Assume(condition) | Check(condition):
                return statement, _reading({} if condition is FALSE else live, condition)
            case Branch(condition):
                yes, live_in_yes = self.block(statement.yes, live)
                no, live_in_no = self.block(statement.no, live)
                if not yes and not no:
                    return None, live
                return Branch(condition, yes, no), _reading(live_in_yes | live_in_no, condition)
            case Labelled(label):
                self._after[label] = live
                body, live = self.block(statement.body, live)
                return Labelled(label, body), live
            case Leave(label):
                return statement, self._after[label]
            case Repeat():
                return self._loop(statement)
            case Invoke():
                return statement, _reading(_without(live, *statement.targets), *statement.arguments)
        assert_never(statement)

    def _is_current(self, fact: LogicTerm, live: Live) -> bool:
        return fact is not TRUE and any(each in live for each in variables_in(fact))

    def _loop(self, loop: Repeat) -> tuple[Statement, Live]:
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
        self.scopes[loop.head] = HeadVariables(changing, steady, ghosts)
        return Repeat(loop.head, body, ghosts), live


def _without(live: Live, *targets: LogicTerm) -> Live:
    return {each: None for each in live if each not in targets} if targets else live


def _reading(live: Live, *terms: LogicTerm) -> Live:
    return live | dict.fromkeys(variables_in(*terms))
