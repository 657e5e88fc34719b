"""Persistent maps: mappings that are never changed, whose versions are cheap to make and compare.

So a branch or a handler costs what it touches, however many variables or attributes there are.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any, TypeAlias, TypeVar

Value = TypeVar("Value")
_PAGE_SIZE = 32


class SmallMap(dict[str, Value]):
    """A map of few entries, as nearly all are."""

    __slots__ = ()

    def with_entry(self, name: str, value: Value | None) -> PersistentMap[Value]:
        """None takes the entry away."""
        page = SmallMap(self)
        if value is None:
            page.pop(name, None)
            return page
        page[name] = value
        if len(page) <= _PAGE_SIZE:
            return page
        return PagedMap([self], dict.fromkeys(self, 0), len(self)).with_entry(name, value)

    def differing(self, other: PersistentMap[Value]) -> list[str]:
        """The names that do not have the very same value in both."""
        if self is other:
            return []
        found = [name for name, value in self.items() if other.get(name) is not value]
        return found if self.keys() == other.keys() else found + [name for name in other if name not in self]


class PagedMap(Mapping[str, Value]):
    """A map of many entries. A new version copies one page, and shares the others."""

    __slots__ = ("_pages", "_page_of", "_size")

    def __init__(self, pages: list[SmallMap[Value]], page_of: dict[str, int], size: int) -> None:
        self._pages = pages
        self._page_of = page_of  # shared by all versions, and only ever added to
        self._size = size

    def get(self, name: str, default: Any = None) -> Any:
        try:
            return self._pages[self._page_of[name]].get(name, default)
        except (KeyError, IndexError):
            return default

    def __getitem__(self, name: str) -> Value:
        found: Value | None = self.get(name)
        if found is None:
            raise KeyError(name)
        return found

    def __iter__(self) -> Iterator[str]:
        return iter([name for page in self._pages for name in page])

    def __len__(self) -> int:
        return self._size

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SmallMap | PagedMap):
            return False
        return not [name for name in self.differing(other) if self.get(name) != other.get(name)]

    def with_entry(self, name: str, value: Value | None) -> PersistentMap[Value]:
        number = self._page_of.setdefault(name, len(self._page_of) // _PAGE_SIZE)
        pages = self._pages + [EMPTY] * (number + 1 - len(self._pages))
        old = pages[number]
        page = pages[number] = SmallMap(old)
        if value is None:
            page.pop(name, None)
        else:
            page[name] = value
        return PagedMap(pages, self._page_of, self._size + len(page) - len(old))

    def differing(self, other: PersistentMap[Value]) -> list[str]:
        if not isinstance(other, PagedMap) or self._page_of is not other._page_of:
            return [name for name in dict.fromkeys([*self, *other]) if self.get(name) is not other.get(name)]
        pairs = zip_longest(self._pages, other._pages, fillvalue=EMPTY)
        return [name for ours, theirs in pairs if ours is not theirs for name in ours.differing(theirs)]


PersistentMap: TypeAlias = SmallMap[Value] | PagedMap[Value]
EMPTY: SmallMap[Any] = SmallMap()
