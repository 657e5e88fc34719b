"""A mapping that is never changed, whose versions share most of their entries."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any, TypeVar

Value = TypeVar("Value")
_PAGE_SIZE = 32


class Table(Mapping[str, Value]):
    """Entries lie on pages. A new version copies one page, and two versions are compared where their pages differ.

    So a branch or a handler costs what it touches, however many variables or attributes there are.
    """

    __slots__ = ("_pages", "_page_of", "_size")

    def __init__(self, pages: list[dict[str, Value]], page_of: dict[str, int], size: int) -> None:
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
        return isinstance(other, Table) and not [
            name for name in self.differing(other) if self.get(name) != other.get(name)
        ]

    def with_entry(self, name: str, value: Value | None) -> Table[Value]:
        """None takes the entry away."""
        page_of = self._page_of or {}  # EMPTY shares nothing
        number = page_of.get(name)
        if number is None:
            number = page_of[name] = len(page_of) // _PAGE_SIZE
        pages = self._pages.copy()
        while len(pages) <= number:
            pages.append({})
        page = pages[number].copy()
        if value is None:
            page.pop(name, None)
        else:
            page[name] = value
        size = self._size + len(page) - len(pages[number])
        pages[number] = page
        return Table(pages, page_of, size)

    def differing(self, other: Table[Value]) -> list[str]:
        """The names that do not have the very same value in both."""
        if self is other:
            return []
        if self._page_of is not other._page_of:
            return [name for name in dict.fromkeys([*self, *other]) if self.get(name) is not other.get(name)]
        found: list[str] = []
        for ours, theirs in zip_longest(self._pages, other._pages, fillvalue=_NO_ENTRIES):
            if ours is not theirs:
                found += [name for name, value in ours.items() if theirs.get(name) is not value]
                if ours.keys() != theirs.keys():
                    found += [name for name in theirs if name not in ours]
        return found


_NO_ENTRIES: dict[str, Any] = {}
EMPTY: Table[Any] = Table([], {}, 0)
