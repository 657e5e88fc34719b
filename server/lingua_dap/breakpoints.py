"""The breakpoints that a client has asked for. They may come before `launch`, and they outlast a restart."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

from lingua_core.debugger.breakpoints import AtChange, AtLine, AtRoutine, Breakpoint, BreakpointOptions, Target
from lingua_core.debugger.evaluation import Refusal
from lingua_core.debugger.stops import Sentry
from lingua_dap.client import Conventions, Fields, identity_of_source
from lingua_dap.launching import Launch, load
from lingua_dap.transport import Json, Transport

FILTERS = [
    {
        "filter": "uncaught",
        "label": "Uncaught errors",
        "description": "Stop where an error is raised that no `if-error` will catch",
        "default": True,
    },
    {"filter": "all", "label": "All errors", "description": "Stop wherever an error is raised", "default": False},
]
_ROUTINES = "\0routines"  # beside the identities of files
_VARIABLES = "\0variables"


@dataclass
class _Wish:
    """A breakpoint as the client asked for it, with where it was `placed` and the `answer` that was given."""

    target: Target | None
    options: BreakpointOptions
    column: int | None = None
    id: int = field(default=0, compare=False)
    placed: Breakpoint | None = field(default=None, compare=False)
    answer: Json = field(default_factory=dict, compare=False)


class Breakpoints:
    """All of a session's breakpoints, in groups: one for each file, one for routines and one for variables."""

    def __init__(self, transport: Transport, conventions: Conventions, poll: Callable[[], None]) -> None:
        self._transport = transport
        self._conventions = conventions
        self._poll = poll
        self._groups: dict[str, list[_Wish]] = {}
        self._filters = ["uncaught"]
        self._ids = count(1)
        self._launch: Launch | None = None
        self._sentry: Sentry | None = None

    def attach(self, launch: Launch, sentry: Sentry) -> None:
        """Place them all afresh, and tell the client of those that have moved."""
        if self._launch is not None and _text_and_call(self._launch) != _text_and_call(launch):
            for wish in self._groups.get(_VARIABLES, ()):
                wish.target = None
        self._launch = launch
        self._sentry = sentry
        for group, wishes in self._groups.items():
            for wish in wishes:
                before = wish.answer
                self._place(wish, group, launch)
                if wish.answer != before:
                    self._transport.tell("breakpoint", reason="changed", breakpoint=wish.answer)
        self._arm()

    def ids_of(self, placed: list[Breakpoint]) -> list[int]:
        return [wish.id for wishes in self._groups.values() for wish in wishes if wish.placed in placed]

    def set_on_lines(self, arguments: Fields) -> Json:
        name = arguments.inner("source").need("path", str)
        asked = arguments.each("breakpoints") or [Fields({"line": line}) for line in arguments.get("lines", [])]
        wishes = [
            _Wish(
                AtLine(each.need("line", int) - self._conventions.first_line),
                _options(each),
                each.need("column", int) if "column" in each else None,
            )
            for each in asked
        ]
        return self._replace(identity_of_source(name), wishes, self._launch_for(name))

    def set_on_routines(self, arguments: Fields) -> Json:
        wishes = [
            _Wish(AtRoutine(unicodedata.normalize("NFC", each.need("name", str).strip())), _options(each))
            for each in arguments.each("breakpoints")
        ]
        return self._replace(_ROUTINES, wishes, self._launch)

    def set_on_variables(self, arguments: Fields) -> Json:
        wishes = [_Wish(_variable_of(each), _options(each)) for each in arguments.each("breakpoints")]
        return self._replace(_VARIABLES, wishes, self._launch)

    def set_filters(self, arguments: Fields) -> Json:
        options = [each.need("filterId", str) for each in arguments.each("filterOptions")]
        self._filters = [*arguments.get("filters", []), *options]
        self._arm()
        known = [each["filter"] for each in FILTERS]
        unknown = {"verified": False, "message": "the filters are `uncaught` and `all`"}
        return {"breakpoints": [{"verified": True} if name in known else unknown for name in self._filters]}

    def locations(self, arguments: Fields) -> Json:
        conventions = self._conventions
        name = arguments.inner("source").need("path", str)
        first = arguments.need("line", int) - conventions.first_line
        last = arguments.get("endLine", first + conventions.first_line) - conventions.first_line
        launch = self._launch_for(name)
        if launch is None or launch.identity != identity_of_source(name):
            return {"breakpoints": []}
        lines = launch.program.parsed.lines
        low = conventions.offset(lines, first, arguments.get("column", 0))
        high = conventions.offset(lines, last, arguments.get("endColumn", 2 * len(lines.text)))
        sites = [site for site in launch.program.sites.on_lines(first, last) if low <= site.start <= high]
        return {"breakpoints": [conventions.position(lines, site.start) for site in sites]}

    def _launch_for(self, name: str) -> Launch | None:
        """Before `launch`, the file on disk is the best guess at what will run."""
        with suppress(Refusal):
            return self._launch or load(Fields({"program": name}), self._conventions)
        return None

    def _replace(self, group: str, wishes: list[_Wish], launch: Launch | None) -> Json:
        """A client sends the whole group at each change. One that is as it was keeps its id and its count."""
        old = self._groups.get(group, [])
        for index, wish in enumerate(wishes):
            if wish in old:
                wishes[index] = old.pop(old.index(wish))
            else:
                wish.id = next(self._ids)
                self._place(wish, group, launch)
        self._groups[group] = wishes
        self._arm()
        return {"breakpoints": [wish.answer for wish in wishes]}

    def _place(self, wish: _Wish, group: str, launch: Launch | None) -> None:
        wish.placed = None
        wish.answer = {"id": wish.id, "verified": False}
        if isinstance(wish.target, AtLine):  # nvim-dap finds a breakpoint by its line, also one that is refused
            wish.answer["line"] = wish.target.line + self._conventions.first_line
        if launch is None:
            wish.answer |= {"reason": "pending", "message": "the program has not started yet"}
            return
        target = wish.target
        lines = launch.program.parsed.lines
        try:
            if target is None:
                raise Refusal("only changes of a variable of this run can be watched")
            if isinstance(target, AtLine) and group != launch.identity:
                raise Refusal("this file is not the program that is running")
            if isinstance(target, AtLine) and wish.column is not None:
                target = AtLine(target.line, self._conventions.offset(lines, target.line, wish.column))
            wish.placed = Breakpoint(target, wish.options, launch.program.sites, self._poll)
        except Refusal as refusal:
            wish.answer |= {"reason": "failed", "message": str(refusal)}
            return
        wish.answer["verified"] = True
        if not isinstance(target, AtChange):
            position = self._conventions.position(lines, wish.placed.sites[0].start)
            wish.answer |= {"line": position["line"]} if wish.column is None else position
        if isinstance(target, AtRoutine):
            wish.answer["source"] = launch.source

    def _arm(self) -> None:
        if self._sentry is not None and self._launch is not None:
            wishes = [wish for wishes in self._groups.values() for wish in wishes]
            filters = self._filters if self._launch.debugs else []
            self._sentry.place([wish.placed for wish in wishes if wish.placed and self._launch.debugs])
            self._sentry.stops_at_uncaught = "uncaught" in filters
            self._sentry.stops_at_all = "all" in filters


def data_id(variable: AtChange) -> str:
    return f"{variable.name}@{variable.born}"


def _variable_of(arguments: Fields) -> AtChange | None:
    name, _, born = arguments.need("dataId", str).rpartition("@")
    with suppress(ValueError):
        if arguments.get("accessType", "write") == "write":
            return AtChange(int(born), name)
    return None


def _options(arguments: Fields) -> BreakpointOptions:
    return BreakpointOptions(*[arguments.get(name, "") for name in ("condition", "hitCondition", "logMessage")])


def _text_and_call(launch: Launch) -> tuple[str, str]:
    return launch.program.parsed.text, launch.program.call.lines.text if launch.program.call else ""
