"""Lists and arrays: values that never change, yet are updated in constant time.

The versions of a sequence share one Python list. The version in use owns it, and each other version is
a difference from its neighbour (Baker's persistent arrays).
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from lingua_core.semantics.bodies import Body
from lingua_core.semantics.meter import charge

_SHORT_CHAIN = 16
# A browser's stack overflows when a long chain of versions is freed, so there it is cut sooner.
_LONGEST_CHAIN = 500 if sys.platform == "emscripten" else sys.maxsize
_MOST_CHANGES_REMEMBERED = 64
_MOST_TESTS_REMEMBERED = 8
_NOTHING_PASSED: dict[object, tuple[int, ...]] = {}
_ABSENT = object()


class Sequence:
    """A list keeps its top last.

    `passed` maps a test that held of every element of an earlier version to the indexes changed since.
    So a yoke on all elements costs what changed, not the whole length.
    """

    __slots__ = ("body", "length", "passed", "_store", "_neighbour", "_index", "_element", "_credit")
    _neighbour: Sequence
    _index: int
    _element: Any

    def __init__(self, body: Body, elements: list[Any], credit: int = 64) -> None:
        self.body = body
        self.length = len(elements)
        self.passed = _NOTHING_PASSED
        self._store: list[Any] | None = elements
        self._credit = credit

    def elements(self) -> list[Any]:
        """The elements, valid until another version of this sequence is used."""
        store = self._store
        return self._take_store() if store is None else store

    def with_element(self, index: int, element: Any) -> Sequence:
        """Replace an element, or add one at `length`."""
        store = self.elements()
        if self._credit:
            self._store, self._index = None, index
            self._element = _exchange(store, index, element)
            self._neighbour = new = Sequence(self.body, store, self._credit - 1)
        else:
            # A copy now and then keeps an old version from holding on to all its successors.
            store = store.copy()
            _exchange(store, index, element)
            new = Sequence(self.body, store, min(_LONGEST_CHAIN, max(64, len(store))))
        if self.passed:
            kept = self.passed.items()
            new.passed = {test: (*stale, index) for test, stale in kept if len(stale) < _MOST_CHANGES_REMEMBERED}
        return new

    def without_last(self) -> Sequence:
        return self.with_element(self.length - 1, _ABSENT)

    def untested(self, test: object) -> list[int] | range:
        """The indexes of which `test` is not known to hold, in the order of the language."""
        stale = self.passed.get(test)
        if stale is None:
            return range(self.length - 1, -1, -1) if self.body.kind == "list" else range(self.length)
        return sorted({index for index in stale if index < self.length}, reverse=self.body.kind == "list")

    def remember(self, test: object) -> None:
        self.passed = {**self.passed, test: ()} if len(self.passed) < _MOST_TESTS_REMEMBERED else {test: ()}

    def in_order(self) -> list[Any]:
        """A list from its top; an array from its first element."""
        return self.elements()[:: -1 if self.body.kind == "list" else 1]

    def part(self, start: int, count: int) -> list[Any]:
        """A slice of `in_order`, at the cost of its own length."""
        elements, stop = self.elements(), min(self.length, start + count)
        if self.body.kind != "list":
            return elements[start:stop]
        return elements[self.length - stop : max(0, self.length - start)][::-1]

    def differences(self, other: Sequence) -> Iterator[tuple[int, Any, Any]]:
        """Each index of the store at which the two hold different objects, with both; None past an end.

        Between versions of one sequence this costs what changed.
        """
        (ours, store), (theirs, other_store) = self._overlay(), other._overlay()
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
        while version._store is None:
            yield version
            version = version._neighbour
        yield version

    def held(self) -> list[Any]:
        """The elements that this version itself keeps alive."""
        return [self._element] if self._store is None else self._store

    def detach(self) -> None:
        """Take a store of its own, and so let go of the other versions."""
        if self._store is None:
            self._store = self._copy()
            del self._neighbour, self._element

    def _copy(self) -> list[Any]:
        *chain, owner = self.versions()
        store = owner.held().copy()
        for version in reversed(chain):
            _exchange(store, version._index, version._element)
        return store

    def _overlay(self) -> tuple[dict[int, Any], list[Any]]:
        """The shared store, after what this version has in place of its elements."""
        *chain, owner = self.versions()
        return {version._index: version._element for version in reversed(chain)}, owner.held()

    def _take_store(self) -> list[Any]:
        chain, owner = [], self
        while owner._store is None:
            chain.append(owner)
            owner = owner._neighbour
        store = owner._store
        if len(chain) > _SHORT_CHAIN:
            charge((len(store) + 8 * len(chain)) >> 7)
            store = self._copy()
        else:
            for version in reversed(chain):
                owner._store, owner._neighbour, owner._index = None, version, version._index
                owner._element = _exchange(store, version._index, version._element)
                owner = version
        del self._neighbour
        self._store = store
        return store


def _exchange(store: list[Any], index: int, element: Any) -> Any:
    if element is _ABSENT:
        return store.pop()
    if index == len(store):
        store.append(element)
        return _ABSENT
    store[index], element = element, store[index]
    return element
