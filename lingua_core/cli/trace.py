"""`lingua run --trace`: a line for each event, for people or as JSON."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from typing import assert_never

from lingua_core.cli.terminal import Palette, say
from lingua_core.debugger.changes import MOST_CHANGES, listed
from lingua_core.debugger.trace import Event, Tracer
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.semantics.composites import Composite, show
from lingua_core.syntax.document import Parse

_DEEPEST_INDENTATION = 20
_REMARKS_COLUMN = 36
_ROOM_IN_JSON = 1_000


def tracer(parsed: Parse, arguments: Namespace) -> Tracer:
    paint = Palette(sys.stdout, arguments.color)
    digits = len(str(len(parsed.lines.starts)))

    def for_people(event: Event) -> None:
        depth = event.depth
        indentation = "  " * min(depth, _DEEPEST_INDENTATION)
        if depth > _DEEPEST_INDENTATION:
            indentation += f"[{depth:,}] "
        text = printable(indentation + event.place.text)
        remark = printable(_remark(event))
        if remark:
            style = "error" if event.kind in ("raise", "pass") else "hint"
            text = f"{text:<{_REMARKS_COLUMN}}  {paint(style, f'# {remark}')}"
        say(f"{paint('frame', f'{event.place.line + 1:>{digits}}')}  {text}")

    def as_json(event: Event) -> None:
        print(json.dumps(_fields(event)))

    return Tracer(parsed, as_json if arguments.format == "json" else for_people, arguments.call or "")


def _remark(event: Event) -> str:
    match event.kind:
        case "step":
            return event.text if event.changes is None else listed(event.changes) or "no change"
        case "condition":
            return _shown(event.value)
        case "measure":
            return ", ".join(map(_shown, event.measures or []))
        case "yoke":
            return f"the yoke of {event.name} is now {event.text}"
        case "call":
            given = ", ".join(f"{name} = {_shown(value)}" for name, value in (event.parameters or {}).items())
            return f"enters {event.name}" + (f" with {given}" if given else "")
        case "return":
            return f"returns {_shown(event.value)}"
        case "raise":
            return f"raises {event.name}: {event.text}"
        case "pass":
            return f"passes on {event.name}"
        case "catch":
            return f"catches {event.name}"
        case _:
            assert_never(event.kind)


def _shown(value: Composite | None) -> str:
    return "Ω" if value is None else show(value)


def _fields(event: Event) -> dict[str, object]:
    place = event.place
    head = {"event": event.kind, "line": place.line + 1, "depth": event.depth, "instruction": place.text}
    match event.kind:
        case "step":
            found = event.changes or []
            changes = [{"path": path, "old": _text(old), "new": _text(new)} for path, old, new in found[:MOST_CHANGES]]
            return {**head, "changes": changes, **({"more": True} if len(found) > MOST_CHANGES else {})}
        case "condition":
            return {**head, "value": event.value}
        case "measure":
            return {**head, "values": [_text(measure) for measure in event.measures or []]}
        case "yoke":
            return {**head, "variable": event.name, "yoke": event.text}
        case "call":
            given = {name: _text(value) for name, value in (event.parameters or {}).items()}
            return {**head, "callee": event.name, "parameters": given}
        case "return":
            return {**head, "result": _text(event.value)}
        case "raise":
            return {**head, "code": event.name, "message": event.text}
        case "pass" | "catch":
            return {**head, "code": event.name}
        case _:
            assert_never(event.kind)


def _text(value: Composite | None) -> str | None:
    """In Lingua's notation, so that a long value can be cut and a line stays short."""
    return None if value is None else show(value, _ROOM_IN_JSON)
