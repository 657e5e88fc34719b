"""Which parts of a value a step changed."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.semantics.composites import Composite, Record, show
from lingua_core.semantics.sequences import Sequence

MOST_CHANGES = 8
_MOST_COMPARISONS = 10_000  # values that share their parts can be far larger than memory


class Change(NamedTuple):
    """A changed variable, or a changed part such as `xs.[2].(price)`. None is Ω, or a part that is not there."""

    path: str
    old: Composite | None
    new: Composite | None

    def shown(self, room: int = 60) -> str:
        nothing = "(none)" if "." in self.path else "Ω"
        old, new = (nothing if value is None else show(value, room) for value in (self.old, self.new))
        return f"{self.path}: {old} → {new}"


def changes_of(name: str, old: Composite | None, new: Composite | None) -> list[Change]:
    """The first few: one more than MOST_CHANGES says that there may be others."""
    return _Comparison().changes(name, old, new)


def listed(changes: list[Change]) -> str:
    shown = [change.shown() for change in changes[:MOST_CHANGES]]
    if len(changes) > MOST_CHANGES:
        shown.append("…")
    return ", ".join(shown)


class _Comparison:
    """One comparison of two values, which gives up on their parts after a while."""

    def __init__(self) -> None:
        self._left = _MOST_COMPARISONS

    def changes(self, path: str, old: Composite | None, new: Composite | None) -> list[Change]:
        if old is new:
            return []
        whole = [Change(path, old, new)]
        self._left -= 1
        if isinstance(old, Record) and isinstance(new, Record) and self._left > 0:
            names = old.attributes | new.attributes
            parts = [(f"{path}.({name})", old.attributes.get(name), new.attributes.get(name)) for name in names]
            return self._of_parts(parts)
        if isinstance(old, Sequence) and isinstance(new, Sequence) and self._left > 0:
            is_list = new.body.kind == "list"
            if is_list and old.length != new.length:
                return whole
            found: list[Change] = []
            for index, before, after in old.differences(new):
                found += self.changes(f"{path}.[{index + 1}]", before, after)
                if len(found) > MOST_CHANGES:
                    break
            # No selector reaches into a list.
            return whole if is_list and found else found
        return [] if old == new else whole

    def _of_parts(self, parts: list[tuple[str, Composite | None, Composite | None]]) -> list[Change]:
        return [change for part in parts for change in self.changes(*part)][: MOST_CHANGES + 1]
