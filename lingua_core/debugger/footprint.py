"""How much memory moments hold on to."""

from __future__ import annotations

from typing import Any

from lingua_core.debugger.moments import Moment
from lingua_core.semantics.composites import Record
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.state import Variable

# Rough sizes in bytes, with the numbers that they point to.
_FRAME, _NAME, _ELEMENT, _VERSION, _POINTER = 400, 130, 52, 160, 8


class Census:
    """Weighs moments, the latest first. What they share counts once.

    An old version of a sequence holds on to every change since. Where a copy is smaller, it is given one.
    """

    def __init__(self) -> None:
        self._seen: dict[int, object] = {}  # holding each keeps its `id` its own

    @property
    def objects(self) -> int:
        return len(self._seen)

    def weigh(self, moment: Moment) -> int:
        size, pending = 0, list[Any]()
        for frame in moment.frame.outwards():
            if not self._is_new(frame):
                break
            size += _FRAME + _NAME * len(frame.state)
            pending += [bound.value for bound in frame.state.values() if type(bound) is Variable]
            pending += frame.results
        while pending:
            value = pending.pop()
            if type(value) is str and len(value) > _ELEMENT:
                size += len(value) * self._is_new(value)
            elif type(value) is Record and self._is_new(value):
                size += _NAME * (1 + len(value.attributes))
                pending += value.attributes.values()
            elif type(value) is Sequence:
                size += self._weigh_sequence(value, pending)
        return size

    def _weigh_sequence(self, sequence: Sequence, pending: list[Any]) -> int:
        versions: list[Sequence] = []
        for version in sequence.versions():
            if id(version) in self._seen:
                break
            versions.append(version)
            if len(versions) * _VERSION > _VERSION + sequence.length * _POINTER:
                sequence.detach()
                versions = [sequence]
                break
        size = 0
        for version in versions:
            self._is_new(version)
            held = version.held()
            size += _VERSION + _ELEMENT * len(held)
            if sequence.body.element.kind not in ("number", "boolean"):
                pending += held
        return size

    def _is_new(self, thing: object) -> bool:
        new = id(thing) not in self._seen
        self._seen[id(thing)] = thing
        return new
