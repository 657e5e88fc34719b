"""Carries what must hold after each loop back to its head. That is what its invariants are derived from."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.prover.ir.statements import (
    Assign,
    Branch,
    Check,
    Head,
    IrProgram,
    Labelled,
    Leave,
    Repeat,
    Statement,
)
from lingua_core.prover.logic.formulas import conjuncts, substitution
from lingua_core.prover.logic.terms import LogicTerm

Derive = Callable[[Head, list[LogicTerm]], list[LogicTerm]]
_LARGEST_TARGET = 160
_MOST_TARGETS = 80
_STATED = ("postcondition-failed", "precondition-failed", "assertion-failed", "invariant-failed", "yoke-not-satisfied")


def derive_at_each_loop(ir: IrProgram, derive: Derive) -> None:
    """Calls `derive` with each loop's targets. What it gives are targets in turn, of the loops inside and before."""
    for body in (ir.body, *[routine.body for routine in ir.routines.values()]):
        _Carrier(derive, {}, []).block(body, [])


class _Carrier:
    """A walk backwards through statements. `around` are the claims of the enclosing loops."""

    def __init__(self, derive: Derive | None, after: dict[int, list[LogicTerm]], around: list[LogicTerm]) -> None:
        self._derive = derive
        self._after = after
        self._around = around

    def block(self, statements: list[Statement], targets: list[LogicTerm]) -> list[LogicTerm]:
        for statement in reversed(statements):
            targets = _trimmed(self._before(statement, targets))
        return targets

    def _before(self, statement: Statement, targets: list[LogicTerm]) -> list[LogicTerm]:
        match statement:
            case Assign(values):
                return _before_assignment(values, targets)
            case Check(condition, demand) if demand.code in _STATED:
                return [condition, *targets]
            case Check(condition, demand) if demand.code != "overflow":
                return [*targets, condition]
            case Branch():
                return self.block(statement.no, targets) + self.block(statement.yes, targets)
            case Labelled(label):
                self._after[label] = targets
                return self.block(statement.body, targets)
            case Leave(label):
                return self._after[label]
            case Repeat():
                return self._loop(statement)
        return targets

    def _loop(self, loop: Repeat) -> list[LogicTerm]:
        targets = _Carrier(None, self._after, []).block(loop.body, [])
        if self._derive is None:
            return targets
        claims = self._derive(loop.head, _trimmed(self._around + targets))
        _Carrier(self._derive, self._after, claims).block(loop.body, claims)
        return targets + claims


def _before_assignment(values: dict[LogicTerm, LogicTerm], targets: list[LogicTerm]) -> list[LogicTerm]:
    """A change to one element would only clutter a claim about a range, so that passes it as it is."""
    exactly = substitution(values)
    roughly = substitution({name: value for name, value in values.items() if value.op != "changed"})
    return [roughly(each) for each in targets] + [exactly(each) for each in targets if not each.quantified]


def _trimmed(targets: list[LogicTerm]) -> list[LogicTerm]:
    parts = dict.fromkeys([part for target in targets for part in conjuncts(target)])
    return [part for part in parts if part.op != "constant" and part.size <= _LARGEST_TARGET][:_MOST_TARGETS]
