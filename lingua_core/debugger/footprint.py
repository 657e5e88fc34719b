"""How much memory checkpoints hold on to."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from lingua_core.semantics.memory import OBJECT, POINTER, SLOT, Census
from lingua_core.semantics.sequences import Sequence

_VERSION = 2 * OBJECT + SLOT


class ThriftyCensus(Census):
    """An old version of a sequence holds on to every change since. Where a copy is smaller, this gives it one."""

    def __init__(self) -> None:
        super().__init__()
        self._on_a_short_chain: set[int] = set()

    def holdings_of(self, thing: Any) -> tuple[int, Iterable[object]]:
        if isinstance(thing, Sequence) and id(thing) not in self._on_a_short_chain:
            self._shorten_chain(thing)
        return super().holdings_of(thing)

    def _shorten_chain(self, sequence: Sequence) -> None:
        chain: list[int] = []
        for version in sequence.versions():
            if version is not sequence and self.has_met(version):
                break
            if len(chain) * _VERSION > sequence.length * POINTER:
                sequence.detach()
                return
            chain.append(id(version))
        self._on_a_short_chain.update(chain)
