"""From the arguments of `launch` to a program, and from the end of its run to what the user reads."""

from __future__ import annotations

import os
import sys
from typing import NamedTuple

from lingua_core.cli.excerpts import render
from lingua_core.cli.terminal import ERRORS, LIMIT, OK, Palette
from lingua_core.debugger.evaluation import Refusal
from lingua_core.debugger.moments import Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.files.texts import FileProblem, read_text
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.results import MEANING_OF_OMEGA, result_lines, state_lines
from lingua_core.semantics.standalone import Snippet
from lingua_core.syntax.document import parse
from lingua_dap.client import Conventions, Fields, identity_of_source, path_of
from lingua_dap.transport import Json, Transport

_ROOM_IN_A_CONSOLE = 2_000


class Launch(NamedTuple):
    """A program to run, and how. `identity` is that of its file, and `source` names it to the client."""

    program: Debuggee
    identity: str
    source: Json
    stops_on_entry: bool
    debugs: bool


def load(arguments: Fields, conventions: Conventions) -> Launch:
    given = arguments.get("program", "")
    if not given:
        raise Refusal("`program` is missing: it names the .lingua file to run")
    path = path_of(given, arguments.get("cwd", ""))
    name = os.path.basename(path or given)
    text = arguments.need("text", str) if "text" in arguments else _read(given, path, arguments.get("encoding", ""))
    parsed = parse(text)
    if parsed.errors:
        error = parsed.errors[0]
        line, column = parsed.lines.position(error.start)
        raise Refusal(printable(f"{name}:{line + 1}:{column + 1}: {error.code}: {error.message}"))
    call = Snippet(arguments.need("call", str), is_call=True) if arguments.get("call", "").strip() else None
    if call is not None and call.errors:
        raise Refusal(printable(f"in `call`: {call.errors[0].code}: {call.errors[0].message}"))
    source = {"name": name, "path": given if path is None or "text" in arguments else conventions.spelling(path)}
    stops_on_entry = arguments.get("stopOnEntry", False)
    debugs = not arguments.get("noDebug", False)
    return Launch(Debuggee(parsed, call), identity_of_source(path or given), source, stops_on_entry, debugs)


def _read(given: str, path: str | None, encoding: str) -> str:
    try:
        if path is None or (os.path.exists(path) and not os.path.isfile(path)):  # a pipe or a device may never end
            raise FileProblem("this is not a file")
        return read_text(path, encoding or None, ', or name its encoding, as in "encoding": "cp1250"').text
    except FileProblem as problem:
        raise Refusal(printable(f"cannot read {path or given}: {problem}")) from None
    except LookupError:
        raise Refusal(printable(f"`{encoding}` is no text encoding; try cp1250, cp1252 or iso-8859-2")) from None


def report_end(transport: Transport, launch: Launch, end: Moment) -> int:
    """Print what `lingua run` would, and give its exit status."""
    program = launch.program
    fault = end.frame.fault
    values = {} if program.call and fault else {name: each.value for name, each in end.frame.variables.items()}
    lines = state_lines(values, _ROOM_IN_A_CONSOLE)
    if end.result is not None:
        lines += result_lines(end.result, _ROOM_IN_A_CONSOLE)
    if lines:
        transport.tell("output", category="stdout", output="".join(f"{printable(line)}\n" for line in lines))
    if None in values.values():
        transport.tell("output", category="console", output=f"({MEANING_OF_OMEGA})\n")
    if fault is None:
        return OK
    text = render(program.describe(fault), launch.source["name"], program.parsed.lines, Palette(sys.stderr, "never"))
    transport.tell("output", category="stderr", output=text)
    return ERRORS if isinstance(fault.halt, AbstractError) else LIMIT
