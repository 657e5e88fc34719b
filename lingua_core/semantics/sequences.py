"""Lists and arrays: values that never change, yet are updated in constant time.

The versions of a sequence share one Python list. The version in use owns it, and each other version is
a difference from its neighbour (Baker's persistent arrays).
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import Any

from lingua_core.semantics.bodies import Body
from lingua_core.semantics.memory import OBJECT, POINTER, SLOT, Holder
from lingua_core.semantics.meter import charge

_SHORT_CHAIN = 16
# A browser's stack overflows when a long chain of versions is freed, so there it is cut sooner.
_LONGEST_CHAIN = 500 if sys.platform == "emscripten" else sys.maxsize
_MOST_CHANGES_REMEMBERED = 64
_MOST_TESTS_REMEMBERED = 8
_LEAST_CREDIT = 64
Passed = Mapping[object, tuple[int, ...]]
_NOTHING_PASSED: Passed = {}
_ABSENT = object()


class Sequence(Holder):
    """A list or an array. A list keeps its top last.

    `passed` maps each test that held of every element of an earlier version to the indexes that have changed since,
    apart from the latest, which are in `changed`. So a yoke on all elements costs what changed, not the whole length.
    """

    __slots__ = ("body", "length", "store", "passed", "changed", "_neighbour", "_index", "_element", "credit")
    _neighbour: Sequence
    _index: int
    _element: Any

    def __init__(self, body: Body, elements: list[Any], credit: int = _LEAST_CREDIT) -> None:
        self.body = body
        self.length = len(elements)
        self.store: list[Any] | None = elements  # None while another version owns it
        self.passed: Passed = _NOTHING_PASSED
        self.changed: tuple[int, ...] = ()
        self.credit = credit  # how many more versions may share the store

    def elements(self) -> list[Any]:
        """The elements, valid until another version of this sequence is used."""
        store = self.store
        return self._take_store() if store is None else store

    def with_element(self, index: int, element: Any) -> Sequence:
        """Replace an element, or add one at `length`."""
        store = self.store or self.elements()
        if self.credit:
            self.store = None
            self._index = index
            self._element = _exchange(store, index, element)
            self._neighbour = new = Sequence(self.body, store, self.credit - 1)
        else:
            # A copy now and then keeps an old version from holding on to all its successors.
            charge(0, POINTER * len(store))
            store = store.copy()
            _exchange(store, index, element)
            new = Sequence(self.body, store, min(_LONGEST_CHAIN, max(_LEAST_CREDIT, len(store))))
        if self.passed and len(self.changed) < _MOST_CHANGES_REMEMBERED:
            new.passed = self.passed
            new.changed = (*self.changed, index) if self.changed else (index,)
        return new

    def without_last(self) -> Sequence:
        return self.with_element(self.length - 1, _ABSENT)

    def untested(self, test: object) -> list[int] | range:
        """The indexes of which `test` is not known to hold, in the order of the language."""
        is_list = self.body.kind == "list"
        stale = self.passed.get(test)
        if stale is None or len(stale) + len(self.changed) > _MOST_CHANGES_REMEMBERED:
            return range(self.length - 1, -1, -1) if is_list else range(self.length)
        return sorted({index for index in stale + self.changed if index < self.length}, reverse=is_list)

    def remember(self, test: object, alone: Passed | None = None) -> None:
        """Note that the test holds of every element. `alone` is the `passed` to use if no other test is known."""
        known = {other: stale + self.changed for other, stale in self.passed.items()}
        known = {other: stale for other, stale in known.items() if len(stale) <= _MOST_CHANGES_REMEMBERED}
        if len(known) >= _MOST_TESTS_REMEMBERED:
            known = {}
        known[test] = ()
        self.passed = alone if alone is not None and len(known) == 1 else known
        self.changed = ()

    def in_order(self) -> list[Any]:
        """A list from its top; an array from its first element."""
        return self.elements()[:: -1 if self.body.kind == "list" else 1]

    def part(self, start: int, count: int) -> list[Any]:
        """A slice of `in_order`, at the cost of its own length."""
        elements = self.elements()
        stop = min(self.length, start + count)
        if self.body.kind != "list":
            return elements[start:stop]
        return elements[self.length - stop : max(0, self.length - start)][::-1]

    def differences(self, other: Sequence) -> Iterator[tuple[int, Any, Any]]:
        """Each index of the store at which the two hold different objects, with both; None past an end.

        Between versions of one sequence this costs what changed.
        """
        ours, store = self._overlay()
        theirs, other_store = other._overlay()
        if store is other_store:
            indexes = sorted(ours.keys() | theirs.keys())
            stored = {index: store[index] if index < len(store) else _ABSENT for index in indexes}
            rows = [(index, ours.get(index, stored[index]), theirs.get(index, stored[index])) for index in indexes]
        else:
            pairs = zip_longest(self._copy(), other._copy(), fillvalue=_ABSENT)
            rows = [(index, old, new) for index, (old, new) in enumerate(pairs) if old is not new]
        for index, old, new in rows:
            if old is not new:
                yield index, None if old is _ABSENT else old, None if new is _ABSENT else new

    def versions(self) -> Iterator[Sequence]:
        """This version and those that it keeps alive, up to the one that owns the store."""
        version = self
        while version.store is None:
            yield version
            version = version._neighbour
        yield version

    def holdings(self) -> tuple[int, Iterable[object]]:
        if self.store is None:
            return 2 * OBJECT + SLOT, (self._element, self._neighbour)
        kind = self.body.element.kind
        size = 2 * OBJECT + len(self.store) * (POINTER if kind == "boolean" else SLOT)
        return size, () if kind in ("number", "boolean") else self.store

    def detach(self) -> None:
        """Take a store of its own, and so let go of the other versions."""
        if self.store is None:
            self.store = self._copy()
            del self._neighbour, self._element

    def _copy(self) -> list[Any]:
        *chain, owner = self.versions()
        store = owner.elements().copy()
        for version in reversed(chain):
            _exchange(store, version._index, version._element)
        return store

    def _overlay(self) -> tuple[dict[int, Any], list[Any]]:
        """The shared store, after what this version has in place of its elements."""
        *chain, owner = self.versions()
        return {version._index: version._element for version in reversed(chain)}, owner.elements()

    def _take_store(self) -> list[Any]:
        chain = []
        owner = self
        while owner.store is None:
            chain.append(owner)
            owner = owner._neighbour
        store = owner.store
        if len(chain) > _SHORT_CHAIN:
            charge((len(store) + 8 * len(chain)) // 128, POINTER * len(store))
            store = self._copy()
        else:
            for version in reversed(chain):
                owner.store = None
                owner._neighbour = version
                owner._index = version._index
                owner._element = _exchange(store, version._index, version._element)
                owner = version
        del self._neighbour, self._element
        self.store = store
        return store


def _exchange(store: list[Any], index: int, element: Any) -> Any:
    if element is _ABSENT:
        return store.pop()
    if index == len(store):
        store.append(element)
        return _ABSENT
    old = store[index]
    store[index] = element
    return old
