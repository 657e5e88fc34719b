"""The base protocol: framed JSON in and out. A thread reads, so that a run can see what has come."""

from __future__ import annotations

import json
import re
from collections import deque
from contextlib import suppress
from itertools import accumulate, count
from threading import Semaphore, Thread
from typing import Any, BinaryIO, NamedTuple

from lingua_core.limits import MAX_FILE_BYTES

Json = dict[str, Any]

_LENGTH = re.compile(rb"content-length: *([0-9]{1,18})\s*$", re.IGNORECASE)
_ALL_BUT_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)
_LONGEST = 8 * MAX_FILE_BYTES  # a launch may hold a program's text, escaped
_DEEPEST = 200


class Request(NamedTuple):
    """A message from the client. One that cannot be understood has a `flaw`."""

    seq: int = 0
    command: str = ""
    arguments: Any = None
    flaw: str = ""


class ClientGone(Exception):
    """The end of the session: the client has disconnected, or closed a stream."""


class Transport:
    """The two streams, with the requests that have arrived and are `waiting`."""

    def __init__(self, source: BinaryIO, output: BinaryIO) -> None:
        self.waiting: deque[Request | None] = deque()  # None is the end of the input
        self._arrivals = Semaphore(0)
        self._output = output
        self._numbers = count(1)
        Thread(target=self._read, args=(source,), daemon=True).start()

    def receive(self) -> Request:
        while not self._arrivals.acquire(timeout=1):
            pass  # on Windows, Ctrl-C does not end a wait without a timeout
        if (request := self.waiting.popleft()) is None:
            raise ClientGone
        return request

    def answer(self, request: Request, body: Json | None) -> None:
        self._respond(request, success=True, **({} if body is None else {"body": body}))

    def refuse(self, request: Request, message: str, *, show: bool = False, code: str = "") -> None:
        """`code` is one of the protocol's short forms, for a client to act on."""
        error: Json = {"id": 1, "format": message, "showUser": show}
        if "{" in message:  # in a format, braces would stand for variables
            error |= {"format": "{message}", "variables": {"message": message}}
        self._respond(request, success=False, message=code or message, body={"error": error})

    def tell(self, event: str, **body: Any) -> None:
        self._send(type="event", event=event, **({"body": body} if body else {}))

    def _respond(self, request: Request, **fields: Any) -> None:
        self._send(type="response", request_seq=request.seq, command=request.command, **fields)

    def _send(self, **fields: Any) -> None:
        body = json.dumps({"seq": next(self._numbers), **fields}, separators=(",", ":"))
        rest = memoryview(f"Content-Length: {len(body)}\r\n\r\n{body}".encode("ascii"))
        try:
            while rest:
                rest = rest[self._output.write(rest) :]
        except OSError:
            raise ClientGone from None

    def _read(self, source: BinaryIO) -> None:
        length = None
        in_header = False
        with suppress(OSError):
            while line := source.readline(_LONGEST):
                if match := _LENGTH.search(line):
                    length = int(match[1])
                if line.strip():
                    in_header = True
                elif in_header:
                    if length is None or length > _LONGEST:
                        self._put(Request(flaw="its header has no usable Content-Length"))
                    elif request := _decoded(source.read(length)):
                        self._put(request)
                    length = None
                    in_header = False
        self._put(None)

    def _put(self, request: Request | None) -> None:
        self.waiting.append(request)
        self._arrivals.release()


def _decoded(body: bytes) -> Request | None:
    # A run allows very deep recursion, which the JSON reader would spend on the C stack.
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in _ALL_BUT_BRACKETS.sub(b"", body))
    if max(depths, default=0) > _DEEPEST:
        return Request(flaw="it is nested too deep")
    try:
        message = json.loads(body.decode("utf-8", "surrogatepass"))
    except ValueError as error:
        return Request(flaw=f"it is not JSON: {error}")
    if not isinstance(message, dict):
        return Request(flaw="it is not a JSON object")
    if message.get("type") in ("response", "event"):
        return None  # the adapter asks nothing
    seq = message.get("seq")
    command = message.get("command")
    request = Request(seq if type(seq) is int else 0, command if type(command) is str else "", message.get("arguments"))
    if (request.seq, request.command, message.get("type")) != (seq, command, "request"):
        return request._replace(flaw='a request needs a whole number `seq`, the `type` "request" and a `command`')
    return request
