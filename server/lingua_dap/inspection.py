"""The requests that look at a run at rest: its stack, scopes and variables, `evaluate` and `derive`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from lingua_core.debugger.breakpoints import AtChange
from lingua_core.debugger.evaluation import CONSOLE_STEPS, WATCH_STEPS, Refusal, Watch
from lingua_core.debugger.moments import Frame
from lingua_core.debugger.session import Debugger
from lingua_core.debugger.views import Entry, evaluated, rest_of_state, variables_of
from lingua_core.diagnostics.diagnostic import printable
from lingua_dap.breakpoints import data_id
from lingua_dap.client import Conventions, Fields
from lingua_dap.transport import Json

_LONGEST_WHOLE = 1_000
_PAGE = 100
_ROOMS = {"repl": 2_000, "clipboard": 1_000_000}
_USUAL_ROOM = 120


class Inspection:
    """The view of one stop. Its ids mean nothing at the next."""

    def __init__(self, debugger: Debugger, conventions: Conventions, source: Json, ids: Iterator[int]) -> None:
        self._debugger = debugger
        self._program = debugger.program
        self._moment = debugger.moment
        self._conventions = conventions
        self._source = source
        self._ids = ids
        self._frame_ids: dict[Frame, int] = {}
        self._frames: dict[int, Frame] = {}
        self._entries: dict[int, Entry] = {}
        self._owners: dict[int, Frame] = {}  # of each scope of variables

    def stack_trace(self, arguments: Fields) -> Json:
        top = self._moment.frame
        # What makes a `call` is no part of the program, so it shows only when nothing else does.
        total = top.depth + 1 if self._program.call is None else max(1, top.depth)
        start = min(total, max(0, arguments.get("startFrame", 0)))
        stop = min(total, start + (max(0, arguments.get("levels", 0)) or total))
        frames = [None, *islice(top.outwards(), stop)]
        pairs = zip(frames[start + 1 :], frames[start:], strict=False)
        return {"stackFrames": [self._frame(frame, callee) for frame, callee in pairs if frame], "totalFrames": total}

    def scopes(self, arguments: Fields) -> Json:
        frame = self._frame_of(arguments.need("frameId", int))
        entries = variables_of(frame), rest_of_state(frame, self._program)
        scopes: list[Json] = [
            {"name": each.name, "variablesReference": self._hold(each), "namedVariables": each.size, "expensive": False}
            for each in entries
        ]
        scopes[0]["presentationHint"] = "locals"
        self._owners[scopes[0]["variablesReference"]] = frame
        return {"scopes": scopes}

    def variables(self, arguments: Fields) -> Json:
        entry = self._entries.get(arguments.need("variablesReference", int))
        if entry is None or entry.parts is None:
            raise Refusal("this `variablesReference` is not of the present stop")
        if arguments.get("filter", "") == ("named" if entry.is_indexed else "indexed"):
            return {"variables": []}
        start = max(0, arguments.get("start", 0))
        count = max(0, arguments.get("count", 0))
        client_pages = start or count or self._conventions.pages_variables
        if entry.is_indexed and entry.size > _LONGEST_WHOLE and not client_pages:
            found = _pages(entry)
        else:
            found = entry.parts(start, count or entry.size)
        return {"variables": [self._variable(each) for each in found]}

    def evaluate(self, arguments: Fields) -> Json:
        context = arguments.get("context", "repl")
        watch = Watch(arguments.need("expression", str))
        steps = CONSOLE_STEPS if context == "repl" else WATCH_STEPS
        entry = evaluated(watch, self._chosen_frame(arguments), steps, _ROOMS.get(context, _USUAL_ROOM))
        return {"result": entry.value, **self._details(entry)}

    def derive(self, arguments: Fields) -> Json:
        """A request of our own. The editor's `text` may have changed since the launch, and then nothing is derived."""
        from lingua_core import ide  # late, since it brings the checker along

        parsed = self._program.parsed
        if arguments.get("text", parsed.text) != parsed.text:
            return {}

        def offset(line: str, column: str) -> int:
            from_zero = arguments.need(line, int) - self._conventions.first_line
            return self._conventions.offset(parsed.lines, from_zero, arguments.need(column, int))

        start = offset("line", "column")
        end = offset("endLine", "endColumn")
        derived = ide.derive(parsed, start, end, self._chosen_frame(arguments))
        return {} if derived is None else ide.derivation_page(derived, parsed)._asdict()

    def data_breakpoint_info(self, arguments: Fields) -> Json:
        name = arguments.need("name", str)
        container = arguments.get("variablesReference", 0)
        frame = self._owners.get(container) if container else self._chosen_frame(arguments)
        if frame is None or name not in frame.variables:
            return {"dataId": None, "description": "Only a whole variable can be watched."}
        description = name if frame.routine is None else f"{name} in this call of {self._program.name_of(frame)}"
        identifier = data_id(AtChange(frame.born, name))
        return {"dataId": identifier, "description": description, "accessTypes": ["write"], "canPersist": False}

    def exception_info(self, _: Fields) -> Json:
        moment = self._moment
        if moment.kind != "error" or moment.frame.fault is None:
            raise Refusal("the run has not stopped at an error")
        found = self._program.describe(moment.frame.fault)
        message = printable(found.message)
        mode = "unhandled" if self._debugger.sentry.escapes(moment) else "always"
        details = {"message": message, "typeName": found.code}
        return {"exceptionId": found.code, "description": message, "breakMode": mode, "details": details}

    def _frame(self, frame: Frame, callee: Frame | None) -> Json:
        if frame not in self._frame_ids:
            self._frame_ids[frame] = next(self._ids)
            self._frames[self._frame_ids[frame]] = frame
        span = self._conventions.span(self._program.parsed.lines, *self._program.place_of(frame, self._moment, callee))
        name = printable(self._program.name_of(frame))
        return {"id": self._frame_ids[frame], "name": name, "source": self._source, **span}

    def _frame_of(self, identifier: int) -> Frame:
        if identifier not in self._frames:
            raise Refusal("this `frameId` is not of the present stop")
        return self._frames[identifier]

    def _chosen_frame(self, arguments: Fields) -> Frame:
        """Without a choice, the protocol asks for the global scope."""
        if "frameId" in arguments:
            return self._frame_of(arguments.need("frameId", int))
        return [*self._moment.frame.outwards()][-1]

    def _hold(self, entry: Entry) -> int:
        reference = next(self._ids)
        self._entries[reference] = entry
        return reference

    def _variable(self, entry: Entry) -> Json:
        expression = {"evaluateName": entry.expression} if entry.expression else {}
        return {"name": entry.name, "value": entry.value, **expression, **self._details(entry)}

    def _details(self, entry: Entry) -> Json:
        details: Json = {"variablesReference": self._hold(entry) if entry.size else 0}
        if entry.type and self._conventions.shows_types:
            details["type"] = entry.type
        if entry.size:
            details["indexedVariables" if entry.is_indexed else "namedVariables"] = entry.size
        return details


def _pages(entry: Entry) -> list[Entry]:
    """For a client that does not ask for pages by itself."""
    size = _PAGE if entry.size <= _PAGE**2 else _LONGEST_WHOLE
    parts = entry.parts
    assert parts is not None

    def page(first: int, length: int) -> Entry:
        def inside(start: int, count: int) -> list[Entry]:
            return parts(first + start, max(0, min(count, length - start)))

        return Entry(f"[{first + 1}…{first + length}]", "", size=length, parts=inside, is_indexed=True)

    return [page(first, min(size, entry.size - first)) for first in range(0, entry.size, size)]
