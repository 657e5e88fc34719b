"""Breakpoints on a line, a routine or a variable, with their conditions, hit counts and log messages."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from lingua_core.debugger.evaluation import Refusal, Watch
from lingua_core.debugger.sites import Site, Sites, targets_of
from lingua_core.semantics.bodies import a_body
from lingua_core.semantics.composites import body_of, show
from lingua_core.semantics.meter import never
from lingua_core.semantics.state import State

_HIT_CONDITION = re.compile(r"\s*(==?|[<>]=?|%|)\s*([0-9]{1,18})\s*")
_COUNT_TESTS: dict[str, Callable[[int, int], bool]] = {
    **dict.fromkeys(("", "=", "=="), operator.eq),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "%": lambda hits, every: hits % every == 0,
}
_HOLE = re.compile(r"\{((?:'[^']*'|[^{}'])+)\}")
_ROOM_IN_A_LOG = 500


class AtLine(NamedTuple):
    """The target of a breakpoint on a line."""

    line: int
    offset: int | None = None  # picks one of the line's steps


class AtRoutine(NamedTuple):
    """The target of a function breakpoint."""

    name: str


class AtChange(NamedTuple):
    """The target of a data breakpoint: one variable of one call. See `Frame.born`."""

    born: int
    name: str


Target = AtLine | AtRoutine | AtChange


class BreakpointOptions(NamedTuple):
    """What a user may add to a breakpoint, as typed."""

    condition: str = ""
    hit_condition: str = ""
    log_message: str = ""


class Breakpoint:
    """A place to stop at, with its options. Making one that could never work raises `Refusal`.

    `hits` counts up to where the run stands, so going back lowers it.
    """

    def __init__(
        self, target: Target, options: BreakpointOptions, sites: Sites, poll: Callable[[], None] = never
    ) -> None:
        self.target = target
        self.sites = _sites_of(target, sites)
        self.hits = 0
        self._condition = _watch(options.condition, "the condition", poll) if options.condition.strip() else None
        self._count = _count_test(options.hit_condition)
        pieces = _HOLE.split(options.log_message) if options.log_message else []
        self._log = [_watch(text, f"`{{{text}}}`", poll) if odd % 2 else text for odd, text in enumerate(pieces)]

    def holds_in(self, state: State) -> bool:
        """Raises `Refusal` if the condition cannot be evaluated."""
        if self._condition is None:
            return True
        try:
            truth = self._condition.value(state)
            if type(truth) is not bool:
                raise Refusal(f"it gives {a_body(body_of(truth))}, not `true` or `false`")
        except Refusal as refusal:
            raise Refusal(f"The breakpoint's condition `{self._condition.text}` failed: {refusal}") from None
        return truth

    @property
    def is_due(self) -> bool:
        return self._count is None or (self.hits > 0 and self._count(self.hits))

    @property
    def logs(self) -> bool:
        return bool(self._log)

    def message_in(self, state: State) -> str:
        return "".join([piece if isinstance(piece, str) else _filled(piece, state) for piece in self._log])


def _sites_of(target: Target, sites: Sites) -> list[Site]:
    if isinstance(target, AtChange):
        return [site for site in sites.steps.values() if target.name in targets_of(site.item)]
    if isinstance(target, AtLine):
        found = sites.for_breakpoint(*target)
        lack = "no instruction stands on this line or after it"
    else:
        entries = [entry for routine, entry in sites.entries.items() if routine.name.text == target.name]
        found = [entry for entry in entries if entry is not None]
        lack = (
            f"`{target.name}` has no instruction" if entries else f"no procedure or function is named `{target.name}`"
        )
    if not found:
        raise Refusal(lack)
    return found


def _watch(text: str, subject: str, poll: Callable[[], None]) -> Watch:
    try:
        return Watch(text, poll)
    except Refusal as refusal:
        raise Refusal(f"in {subject}: {refusal}") from None


def _count_test(text: str) -> Callable[[int], bool] | None:
    if not text.strip():
        return None
    match = _HIT_CONDITION.fullmatch(text)
    if match is None or (match[1] in ("", "=", "==", "%") and not int(match[2])):
        raise Refusal("write a hit count as `3` (the third time only), `>= 3`, `< 3` or `% 3` (every third time)")
    test = _COUNT_TESTS[match[1]]
    bound = int(match[2])
    return lambda hits: test(hits, bound)


def _filled(hole: Watch, state: State) -> str:
    try:
        value = hole.value(state)
    except Refusal as refusal:
        return f"<{refusal}>"
    return value if isinstance(value, str) else show(value, _ROOM_IN_A_LOG)
