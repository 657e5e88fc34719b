"""The life of a session, and the requests that move a run.

One thread does all but the reading. While a run goes on, its poll answers the requests that have come.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count

from lingua_core.cli.terminal import CANNOT_WORK
from lingua_core.debugger.evaluation import Refusal
from lingua_core.debugger.moments import Moment
from lingua_core.debugger.session import Debugger, Pause, Stop
from lingua_core.diagnostics.diagnostic import printable
from lingua_dap.breakpoints import FILTERS, Breakpoints
from lingua_dap.client import Conventions, Fields
from lingua_dap.inspection import Inspection
from lingua_dap.launching import Launch, load, report_end
from lingua_dap.transport import ClientGone, Json, Request, Transport

Move = Callable[[Debugger], Stop]
Handler = Callable[[Fields], Json | None]

THREAD = 1
# `restart` is served but not announced. After that request nvim-dap does not send its breakpoints again, so an edit
# would leave them on their old lines. Unannounced, clients start a new session, and do send them.
_SUPPORTED = """BreakpointLocationsRequest ClipboardContext ConditionalBreakpoints ConfigurationDoneRequest
DataBreakpoints DelayedStackTraceLoading EvaluateForHovers ExceptionInfoRequest FunctionBreakpoints
HitConditionalBreakpoints LogPoints StepBack TerminateRequest""".split()
_MOVES: dict[str, Move] = {
    "continue": Debugger.resume,
    "next": Debugger.step_over,
    "stepIn": Debugger.step_in,
    "stepOut": Debugger.step_out,
    "stepBack": Debugger.step_back,
    "reverseContinue": Debugger.reverse,
}
_ON_BREAKPOINTS: dict[str, Callable[[Breakpoints, Fields], Json]] = {
    "setBreakpoints": Breakpoints.set_on_lines,
    "setFunctionBreakpoints": Breakpoints.set_on_routines,
    "setDataBreakpoints": Breakpoints.set_on_variables,
    "setExceptionBreakpoints": Breakpoints.set_filters,
    "breakpointLocations": Breakpoints.locations,
}
_AT_REST: dict[str, Callable[[Inspection, Fields], Json]] = {
    "stackTrace": Inspection.stack_trace,
    "scopes": Inspection.scopes,
    "variables": Inspection.variables,
    "evaluate": Inspection.evaluate,
    "dataBreakpointInfo": Inspection.data_breakpoint_info,
    "exceptionInfo": Inspection.exception_info,
    "derive": Inspection.derive,
}
_ENDING_A_RUN = ("restart", "terminate", "disconnect")
# A short move ends before the next request is looked at, so a client need not wait for its `stopped`.
_HEAD_START_SECONDS = 0.05


class _Abandoned(Exception):
    """The next request ends the run."""


class _Running(Exception):
    """The request needs a run at rest."""


class Adapter:
    """One session with one client."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._conventions = Conventions(Fields(None))
        self._breakpoints = Breakpoints(transport, self._conventions, self._poll)
        self._ids = count(1)
        self._arguments: Fields | None = None  # of `launch`
        self._is_configured = False
        self._run: tuple[Launch, Debugger] | None = None
        self._inspection: Inspection | None = None
        self._moving_since: float | None = None
        self._pauses = 0
        self._then: Callable[[], None] | None = None  # follows the answer to the request in hand

    def serve(self) -> None:
        with suppress(ClientGone):
            while True:
                self._handle(self._transport.receive())

    def _handle(self, request: Request) -> None:
        try:
            if request.flaw:
                self._say("stderr", f"A message to the debugger was not understood: {request.flaw}")
                raise Refusal(f"the message was not understood: {request.flaw}")
            self._transport.answer(request, self._handler(request.command)(Fields(request.arguments)))
        except _Running:
            self._transport.refuse(request, "the program is running", code="notStopped")
        except Refusal as refusal:
            self._transport.refuse(request, printable(str(refusal)), show=request.command in ("launch", "restart"))
        except ClientGone:
            raise
        except Exception as error:
            self._transport.refuse(request, f"internal error: {error!r}", show=True)
        then = self._then
        self._then = None
        if then is not None:
            then()

    def _handler(self, command: str) -> Handler:
        if command in _MOVES:
            return partial(self._accept_move, command)
        if command in _ON_BREAKPOINTS:
            return partial(_ON_BREAKPOINTS[command], self._breakpoints)
        if command in _AT_REST:
            return partial(_AT_REST[command], self._at_rest())
        handlers: dict[str, Handler] = {
            "initialize": self._initialize,
            "launch": self._launch,
            "configurationDone": self._configuration_done,
            "threads": lambda _: {"threads": [{"id": THREAD, "name": "Lingua"}]},
            "source": self._source,
            "pause": self._pause,
            "restart": self._restart,
            "terminate": self._terminate,
            "disconnect": self._disconnect,
        }
        if command not in handlers:
            advice = ": use `launch`" if command == "attach" else ""
            raise Refusal(f"the request `{command}` is not supported{advice}")
        return handlers[command]

    def _at_rest(self) -> Inspection:
        if self._inspection is None:
            raise Refusal("no program is stopped") if self._moving_since is None else _Running
        return self._inspection

    def _initialize(self, arguments: Fields) -> Json:
        if self._arguments is not None:
            raise Refusal("`initialize` must come first, and only once")
        self._conventions = Conventions(arguments)
        self._breakpoints = Breakpoints(self._transport, self._conventions, self._poll)
        self._then = lambda: self._transport.tell("initialized")
        return {**{f"supports{name}": True for name in _SUPPORTED}, "exceptionBreakpointFilters": FILTERS}

    def _launch(self, arguments: Fields) -> None:
        if self._arguments is not None:
            raise Refusal("a program has been launched already: use `restart`")
        self._prepare(arguments)

    def _restart(self, arguments: Fields) -> None:
        if self._arguments is None:
            raise Refusal("no program has been launched")
        if self._inspection is not None:
            self._transport.tell("continued", threadId=THREAD, allThreadsContinued=True)
        self._terminate(arguments)  # stands if the new text cannot run
        renewed = arguments.inner("arguments")
        self._prepare(renewed if renewed.fields else self._arguments)

    def _prepare(self, arguments: Fields) -> None:
        launch = load(arguments, self._conventions)
        debugger = Debugger(launch.program, self._poll, partial(self._log, launch))
        self._arguments = arguments
        self._run = (launch, debugger)
        self._breakpoints.attach(launch, debugger.sentry)
        self._then = self._start

    def _configuration_done(self, _: Fields) -> None:
        if not self._is_configured and self._moving_since is None:
            self._then = self._start
        self._is_configured = True

    def _start(self) -> None:
        if self._run is None:
            return
        launch = self._run[0]
        if self._is_configured or not launch.debugs:
            self._move(_enter if launch.stops_on_entry and launch.debugs else Debugger.resume)

    def _source(self, _: Fields) -> Json:
        if self._run is None:
            raise Refusal("no program is running")
        return {"content": self._run[0].program.parsed.text}

    def _pause(self, _: Fields) -> None:
        if self._run is None or not self._run[0].debugs:
            raise Refusal("no program is being debugged")
        if self._moving_since is not None:
            self._pauses += 1
            self._then = _raise_pause if self._pauses == 1 else None

    def _terminate(self, _: Fields) -> None:
        self._run = None
        self._inspection = None
        self._then = lambda: self._transport.tell("terminated")

    def _disconnect(self, _: Fields) -> None:
        def leave() -> None:
            if self._run is not None:
                self._transport.tell("terminated")
            raise ClientGone

        self._then = leave

    def _accept_move(self, command: str, _: Fields) -> Json | None:
        self._at_rest()
        self._then = lambda: self._move(_MOVES[command])
        return {"allThreadsContinued": True} if command == "continue" else None

    def _move(self, move: Move) -> None:
        assert self._run is not None
        launch, debugger = self._run
        self._inspection = None
        self._moving_since = time.monotonic()
        self._pauses = 0
        try:
            stop = move(debugger)
            self._moving_since = None
            if stop.reason == "end":
                self._end(report_end(self._transport, launch, debugger.moment))
            else:
                self._inspection = Inspection(debugger, self._conventions, launch.source, self._ids)
                self._tell_of(stop, debugger)
        except _Abandoned:
            pass
        except ClientGone:
            raise
        except Exception as error:
            self._say("stderr", f"internal error: {error!r}")
            self._end(CANNOT_WORK)
        finally:
            self._moving_since = None

    def _poll(self) -> None:
        waiting = self._transport.waiting
        while (
            waiting and self._moving_since is not None and time.monotonic() > self._moving_since + _HEAD_START_SECONDS
        ):
            if waiting[0] is not None and waiting[0].command in _ENDING_A_RUN and _is_sound(waiting[0]):
                raise _Abandoned
            self._handle(self._transport.receive())

    def _tell_of(self, stop: Stop, debugger: Debugger) -> None:
        details: Json = {}
        if stop.hits:
            details["hitBreakpointIds"] = self._breakpoints.ids_of([hit.breakpoint for hit in stop.hits])
        for hit in stop.hits:
            if hit.note:
                self._say("stderr" if hit.failed else "console", hit.note)
                details["text"] = printable(hit.note)
        if stop.reason == "exception" and (fault := debugger.moment.frame.fault):
            found = debugger.program.describe(fault)
            details |= {"description": f"Paused on {found.code}", "text": printable(f"{found.code}: {found.message}")}
        self._transport.tell("stopped", reason=stop.reason, threadId=THREAD, allThreadsStopped=True, **details)

    def _end(self, status: int) -> None:
        self._run = None
        self._inspection = None
        self._transport.tell("exited", exitCode=status)
        self._transport.tell("terminated")

    def _log(self, launch: Launch, message: str, moment: Moment) -> None:
        start = launch.program.place_of(moment.frame, moment)[0]
        position = self._conventions.position(launch.program.parsed.lines, start)
        self._say("console", message, source=launch.source, **position)

    def _say(self, category: str, text: str, **place: object) -> None:
        self._transport.tell("output", category=category, output=f"{printable(text)}\n", **place)


def _enter(debugger: Debugger) -> Stop:
    stop = debugger.step_in()
    return stop._replace(reason="entry") if debugger.moment.kind == "step" else stop


def _raise_pause() -> None:
    raise Pause


def _is_sound(request: Request) -> bool:
    with suppress(Refusal):
        Fields(request.arguments)
        return not request.flaw
    return False
