"""Live values: what a trial run stores at each assignment."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.limits import MAX_TRIAL_CALL_DEPTH
from lingua_core.semantics.composites import Composite, Record, show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.expressions import Denotation
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.state import State
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.expressions import IndexSelector
from lingua_core.syntax.tree.items import AnyItem, Assignment, File, PartAssignment
from lingua_core.syntax.tree.lines import LineIndex

_FIRST_FEW = 3
_ROOM_IN_A_LABEL, _ROOM_IN_A_TOOLTIP = 60, 200


class LiveValue(NamedTuple):
    """For the end of a line. Both texts are plain."""

    offset: int
    label: str
    tooltip: str


class _Stored(NamedTuple):
    value: Composite
    part: tuple[int | str, ...] = ()  # indexes and attributes


class _History:
    __slots__ = ("first", "last", "count")
    last: _Stored

    def __init__(self) -> None:
        self.first: list[_Stored] = []
        self.count = 0

    def add(self, stored: _Stored) -> None:
        self.count += 1
        self.last = stored
        if self.count <= _FIRST_FEW:
            self.first.append(stored)

    def numbered(self) -> dict[int, _Stored]:
        return {**dict(enumerate(self.first, 1)), self.count: self.last}


class Recording(Observer):
    """`error` and `finished` are as in the checker's trial run."""

    def __init__(self, steps: int, poll: Callable[[], None]) -> None:
        self.error: AbstractError | None = None
        self.finished = False
        self._histories: dict[Assignment | PartAssignment, _History] = {}
        self._unwatched = Interpreter(Meter(steps, poll, MAX_TRIAL_CALL_DEPTH))

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        if not isinstance(item, Assignment | PartAssignment):
            return action
        name, history = item.target.text, self._histories.setdefault(item, _History())
        if isinstance(item, Assignment):

            def assign(state: State) -> None:
                action(state)
                history.add(_Stored(state[name].value))

            return assign
        selectors = [
            self._unwatched.expression(each.index) if isinstance(each, IndexSelector) else each.attribute.text
            for each in item.selectors
        ]

        def assign_part(state: State) -> None:
            try:
                part = tuple([each if isinstance(each, str) else each(state) for each in selectors])
            except AbstractError:
                part = ()  # the assignment fails too, and knows which error comes first
            action(state)
            history.add(_Stored(_selected(state[name].value, part), part))

        return assign_part

    def values(self, lines: LineIndex) -> list[LiveValue]:
        ran = sorted((item for item, history in self._histories.items() if history.count), key=lambda item: item.end)
        found = []
        for line, group in groupby(ran, key=lambda item: lines.line_of(item.end)):
            items = list(group)
            label = "; ".join(self._label(item, lines) for item in items)
            tooltip = [printable(text) for item in items for text in self._tooltip(item)]
            if not self.finished:
                tooltip.append("The trial run was stopped before its end.")
            found.append(LiveValue(lines.line_end(line), printable(label), "\n".join(tooltip)))
        return found

    def _label(self, item: Assignment | PartAssignment, lines: LineIndex) -> str:
        history = self._histories[item]
        if history.count == 1:
            return f"{_path(item, history.last)} = {show(history.last.value, _ROOM_IN_A_LABEL)}"
        target = " ".join(lines.text[item.start : item.sign.start].split())
        shown = [show(stored.value, _ROOM_IN_A_LABEL // 2) for stored in history.numbered().values()]
        while len(shown) > 2 and sum(map(len, shown)) > _ROOM_IN_A_LABEL:
            del shown[-2]
        gap = "… " * (history.count > len(shown))
        count = f"{history.count:,} times" + ("" if self.finished else " so far")
        return f"{shorten(target, 30)} = {', '.join(shown[:-1])}, {gap}{shown[-1]} ({count})"

    def _tooltip(self, item: Assignment | PartAssignment) -> list[str]:
        history = self._histories[item]
        return [
            f"time {number:,}: " * (history.count > 1)
            + f"{_path(item, stored)} = {show(stored.value, _ROOM_IN_A_TOOLTIP)}"
            for number, stored in history.numbered().items()
        ]


def record(root: File, steps: int, poll: Callable[[], None] = never) -> Recording:
    """It reads no offset, so it can run in a thread while the text is edited."""
    recording = Recording(steps, poll)
    interpreter = Interpreter(Meter(steps, poll, MAX_TRIAL_CALL_DEPTH), recording)
    try:
        interpreter.run_file(root)
        recording.finished = True
    except AbstractError as error:
        recording.error, recording.finished = error.with_traceback(None), True
    except Stopped:
        pass
    finally:
        interpreter.release()
    return recording


def live_values(parsed: Parse, steps: int, poll: Callable[[], None] = never) -> list[LiveValue]:
    return [] if parsed.errors else record(parsed.root, steps, poll).values(parsed.lines)


def _selected(value: Composite, part: tuple[int | str, ...]) -> Composite:
    for selector in part:
        if isinstance(selector, str):
            assert isinstance(value, Record)
            value = value.attributes[selector]
        else:
            assert isinstance(value, Sequence)
            value = value.elements()[selector // ONE - 1]
    return value


def _path(item: Assignment | PartAssignment, stored: _Stored) -> str:
    selectors = [f".({each})" if isinstance(each, str) else f".[{show(each)}]" for each in stored.part]
    return item.target.text + "".join(selectors)
