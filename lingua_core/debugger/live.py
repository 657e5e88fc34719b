"""Live values: what a trial run stores at each assignment."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.limits import MAX_TRIAL_CALL_DEPTH
from lingua_core.semantics.composites import Composite, Record, show
from lingua_core.semantics.errors import AbstractError, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.memory import OBJECT, Holder
from lingua_core.semantics.meter import Meter, never
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Denotation, Observer
from lingua_core.semantics.sequences import Sequence
from lingua_core.semantics.state import State
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.expressions import IndexSelector
from lingua_core.syntax.tree.items import AnyItem, Assignment, File, PartAssignment
from lingua_core.syntax.tree.lines import LineIndex

_FIRST_FEW = 3
_ROOM_IN_A_LABEL = 60
_ROOM_IN_A_TOOLTIP = 200

Storing = Assignment | PartAssignment
Selectors = tuple[int | str, ...]  # indexes and attributes


class LiveValue(NamedTuple):
    """What is shown at the end of a line. Both texts are plain."""

    offset: int
    label: str
    tooltip: str


class _History(Holder):
    """The first few values that one assignment stored, and the last, each with the part that it went to."""

    __slots__ = ("first", "last", "count")

    def __init__(self) -> None:
        self.first: list[tuple[Composite, Selectors]] = []
        self.last: tuple[Composite, Selectors] = (0, ())
        self.count = 0

    def add(self, value: Composite, part: Selectors = ()) -> None:
        self.count += 1
        self.last = (value, part)
        if self.count <= _FIRST_FEW:
            self.first.append(self.last)

    def numbered(self) -> dict[int, tuple[Composite, Selectors]]:
        return {**dict(enumerate(self.first, 1)), self.count: self.last}

    def holdings(self) -> tuple[int, Iterable[object]]:
        return OBJECT, [value for value, _ in (*self.first, self.last)]


class _Summary(NamedTuple):
    """A history as text, so that the values can be freed. After several times, the `label` lacks the target."""

    times: int
    label: str
    tooltip: list[str]


class Recording:
    """What a trial run stored. `error` and `finished` are as in the checker's trial run."""

    def __init__(self, summaries: dict[Storing, _Summary], error: AbstractError | None, finished: bool) -> None:
        self.error = error
        self.finished = finished
        self._summaries = summaries

    def values(self, lines: LineIndex) -> list[LiveValue]:
        ran = sorted(self._summaries, key=lambda item: item.end)
        found = []
        for line, group in groupby(ran, key=lambda item: lines.line_of(item.end)):
            items = list(group)
            label = "; ".join(self._label(item, lines) for item in items)
            tooltip = [printable(text) for item in items for text in self._summaries[item].tooltip]
            if not self.finished:
                tooltip.append("The trial run was stopped before its end.")
            found.append(LiveValue(lines.line_end(line), printable(label), "\n".join(tooltip)))
        return found

    def _label(self, item: Storing, lines: LineIndex) -> str:
        times, label, _ = self._summaries[item]
        if times == 1:
            return label
        target = " ".join(lines.text[item.start : item.sign.start].split())
        count = f"{times:,} times" if self.finished else f"{times:,} times so far"
        return f"{shorten(target, 30)} = {label} ({count})"


class _Recorder(Observer):
    """Keeps a history for each assignment."""

    def __init__(self, steps: int, poll: Callable[[], None]) -> None:
        self.histories: dict[Storing, _History] = {}
        self._unwatched = Interpreter(Meter(steps, poll, MAX_TRIAL_CALL_DEPTH))

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        if not isinstance(item, Storing):
            return action
        name = item.target.text
        history = self.histories.setdefault(item, _History())
        if isinstance(item, Assignment):

            def assign(state: State) -> None:
                action(state)
                history.add(state[name].value)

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
            history.add(_selected(state[name].value, part), part)

        return assign_part

    def summaries(self) -> dict[Storing, _Summary]:
        """The histories are emptied: the closures that hold them wait for a garbage collection."""
        found = {item: _summary(item, history) for item, history in self.histories.items() if history.count}
        for history in self.histories.values():
            history.first.clear()
            history.last = (0, ())
        self._unwatched.release()
        return found


def record(root: File, steps: int, poll: Callable[[], None] = never) -> Recording:
    """It reads no offset, so it can run in a thread while the text is edited."""
    recorder = _Recorder(steps, poll)
    interpreter = Interpreter(Meter(steps, poll, MAX_TRIAL_CALL_DEPTH), recorder)
    interpreter.meter.held.append(recorder.histories)
    error = None
    finished = True
    try:
        interpreter.run_file(root)
    except AbstractError as raised:
        error = raised.with_traceback(None)
    except Stopped:
        finished = False
    finally:
        interpreter.release()
        summaries = recorder.summaries()
    return Recording(summaries, error, finished)


def live_values(parsed: Parse, steps: int, poll: Callable[[], None] = never) -> list[LiveValue]:
    return [] if parsed.errors else record(parsed.root, steps, poll).values(parsed.lines)


def _summary(item: Storing, history: _History) -> _Summary:
    if history.count == 1:
        label = _equation(item, *history.last, _ROOM_IN_A_LABEL)
        return _Summary(1, label, [_equation(item, *history.last, _ROOM_IN_A_TOOLTIP)])
    numbered = history.numbered()
    *first, last = [show(value, _ROOM_IN_A_LABEL // 2) for value, _ in numbered.values()]
    while len(first) > 1 and sum(map(len, (*first, last))) > _ROOM_IN_A_LABEL:
        first.pop()
    gap = "… " if history.count > len(first) + 1 else ""
    tooltip = [f"time {time:,}: {_equation(item, *stored, _ROOM_IN_A_TOOLTIP)}" for time, stored in numbered.items()]
    return _Summary(history.count, f"{', '.join(first)}, {gap}{last}", tooltip)


def _equation(item: Storing, value: Composite, part: Selectors, room: int) -> str:
    selectors = [f".({each})" if isinstance(each, str) else f".[{show(each)}]" for each in part]
    return f"{item.target.text}{''.join(selectors)} = {show(value, room)}"


def _selected(value: Composite, part: Selectors) -> Composite:
    for selector in part:
        if isinstance(selector, str):
            assert isinstance(value, Record)
            value = value.attributes[selector]
        else:
            assert isinstance(value, Sequence)
            value = value.elements()[selector // ONE - 1]
    return value
