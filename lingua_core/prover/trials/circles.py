"""Notices when a run comes back to a state that it has been in, and so would never end."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from lingua_core.semantics.composites import Composite, body_of, equal, show
from lingua_core.semantics.errors import Halt
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.state import CALLEE, State, Variable
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import AnyItem, Loop, Precondition, Routine, SpecificationClause, Tested

_MOST_VALUES_SHOWN = 4


class CameBack(Halt):
    """The run has come back, at this loop or routine."""

    def __init__(self, node: Node, message: str) -> None:
        super().__init__(node)
        self.message = message
        self.in_first_precondition = False  # of the outermost call


class _Kept(NamedTuple):
    name: str
    value: Composite | None
    yoke: object


@dataclass
class _LoopUnderWay:
    rounds: int = 0
    kept: list[_Kept] | None = None


class CircleWatch(Observer):
    """Keeps the state of round, or depth, 1, 2, 4, 8…, and compares each later one with the last kept (Brent's way)."""

    def __init__(self) -> None:
        self._loops: list[_LoopUnderWay] = []
        self._depth = 0
        self._calls: list[tuple[object, list[_Kept]]] = []  # a callee and its arguments

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        def loop(state: State) -> None:
            self._loops.append(_LoopUnderWay())
            try:
                action(state)
            finally:
                self._loops.pop()

        return loop if _may_go_round(item) else action

    def condition(self, item: Tested, test: Denotation) -> Denotation:
        def watched(state: State) -> Any:
            loop = self._loops[-1]
            if loop.kept is not None and _is_unchanged(loop.kept, state, with_yokes=True):
                raise CameBack(item.opener, f"this loop comes back to a state that it has been in{_shown(loop.kept)}")
            loop.rounds += 1
            if loop.rounds.bit_count() == 1:
                loop.kept = _snapshot(state)
            return test(state)

        return watched if _may_go_round(item) else test

    def specification(self, clause: SpecificationClause, check: Denotation) -> Denotation:
        def watched(state: State) -> Any:
            try:
                return check(state)
            except CameBack as halt:
                halt.in_first_precondition = self._depth == 1
                raise

        return watched if isinstance(clause, Precondition) else check

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        def watched(state: State) -> Any:
            if self._calls:
                callee, arguments = self._calls[-1]
                if callee is state[CALLEE] and _is_unchanged(arguments, state, with_yokes=False):
                    message = f"`{routine.name.text}` is called again with arguments that it is still working on"
                    raise CameBack(routine.name, message + _shown(arguments))
            self._depth += 1
            is_kept = self._depth.bit_count() == 1
            if is_kept:
                self._calls.append((state[CALLEE], _snapshot(state)))
            try:
                return run(state)
            finally:
                self._depth -= 1
                if is_kept:
                    self._calls.pop()

        return watched


def _may_go_round(item: AnyItem) -> bool:
    """A loop with a measure ends in `measure-failed` instead."""
    return isinstance(item, Loop) and item.decreases is None


def _snapshot(state: State) -> list[_Kept]:
    return [_Kept(name, each.value, each.yoke) for name, each in state.items() if type(each) is Variable]


def _is_unchanged(kept: list[_Kept], state: State, *, with_yokes: bool) -> bool:
    for name, value, yoke in kept:
        variable = state[name]
        if not _is_same(value, variable.value) or (with_yokes and yoke is not variable.yoke):
            return False
    return True


def _is_same(one: Composite | None, other: Composite | None) -> bool:
    if one is other:
        return True
    if one is None or other is None or type(one) is int:
        return type(one) is type(other) and one == other
    return body_of(one).shape is body_of(other).shape and equal(one, other)


def _shown(kept: list[_Kept]) -> str:
    shown = [f"{name} is {show(value, 30)}" for name, value, _ in kept if value is not None]
    if len(shown) > _MOST_VALUES_SHOWN:
        shown[_MOST_VALUES_SHOWN:] = ["…"]
    return f": {', '.join(shown)}" if shown else ""
