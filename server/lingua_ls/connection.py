"""JSON-RPC over a pair of streams. pygls's own loop is not used: it drops what it cannot parse, without a reply."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any, BinaryIO, NamedTuple

from lingua_ls.errors import INVALID_REQUEST, PARSE_ERROR, ProtocolError

_LENGTH = re.compile(rb"content-length: *(\d{1,12})\s*$", re.IGNORECASE)
_LARGEST_POSITION = 2**31 - 1
_DEEPEST = 500


class Message(NamedTuple):
    """A request has both a `method` and an `id`; an answer has no `method`."""

    method: str
    id: int | str | None
    params: Any
    raw: dict[str, Any]

    @property
    def uri(self) -> str | None:
        document = self.params.get("textDocument") if isinstance(self.params, dict) else None
        uri = document.get("uri") if isinstance(document, dict) else None
        return uri if isinstance(uri, str) else None


class Garbled(NamedTuple):
    error: ProtocolError
    id: int | str | None = None


class Encoded(str):
    """A result that is JSON already."""


def read_messages(stream: BinaryIO) -> Iterator[Message | Garbled]:
    length, headers = None, False
    while line := stream.readline():
        if match := _LENGTH.search(line):
            length = int(match[1])
        if line.strip():
            headers = True
        elif headers:
            yield (
                Garbled(ProtocolError(PARSE_ERROR, "no Content-Length"))
                if length is None
                else _decoded(_read(stream, length))
            )
            length, headers = None, False


def _read(stream: BinaryIO, length: int) -> bytes:
    """In pieces, so that a wrong length does not claim memory for itself."""
    pieces = []
    while length and (piece := stream.read(min(length, 1 << 20))):
        pieces.append(piece)
        length -= len(piece)
    return b"".join(pieces)


def _clamped(table: dict[str, Any]) -> dict[str, Any]:
    """Clients write "the end of the line" as the largest number that they have."""
    if "character" in table:
        for key in ("line", "character"):
            if isinstance(table.get(key), int | float) and table[key] > _LARGEST_POSITION:
                table[key] = _LARGEST_POSITION
    return table


def _decoded(body: bytes) -> Message | Garbled:
    # The server allows very deep recursion, which the JSON reader would spend on the C stack.
    if body.count(b"[") + body.count(b"{") > _DEEPEST and _nests_too_deep(body):
        return Garbled(ProtocolError(PARSE_ERROR, "the message is nested too deep"))
    try:
        raw = json.loads(body.decode("utf-8", "surrogatepass"), object_hook=_clamped)
    except (ValueError, RecursionError) as error:
        return Garbled(ProtocolError(PARSE_ERROR, f"the message is not JSON: {error}"))
    if not isinstance(raw, dict):
        return Garbled(ProtocolError(INVALID_REQUEST, "a message must be an object"))
    method, its_id = raw.get("method", ""), raw.get("id")
    if type(its_id) not in (int, str, type(None)):
        return Garbled(ProtocolError(INVALID_REQUEST, "an id must be a whole number or a string"))
    if raw.get("jsonrpc") != "2.0" or not isinstance(method, str) or not (method or "result" in raw or "error" in raw):
        return Garbled(ProtocolError(INVALID_REQUEST, "this is no JSON-RPC 2.0 message"), its_id)
    return Message(method, its_id, raw.get("params"), raw)


def _nests_too_deep(body: bytes) -> bool:
    depth = 0
    for bracket in re.sub(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', b"", body, flags=re.DOTALL):
        depth += 1 if bracket in b"[{" else -1
        if depth > _DEEPEST:
            return True
    return False


class Connection:
    def __init__(self, output: BinaryIO) -> None:
        self.unstructure: Callable[[Any], Any] | None = None  # for typed results, once they can occur
        self._output = output
        self._callbacks: dict[object, Callable[[Any], None]] = {}
        self._ids = count(1)

    def to_json(self, value: Any) -> str:
        return json.dumps(value, default=self.unstructure, separators=(",", ":"))

    def answer(self, its_id: int | str | None, result: Any) -> None:
        encoded = result if isinstance(result, Encoded) else self.to_json(result)
        self._write(f'{{"jsonrpc":"2.0","id":{json.dumps(its_id)},"result":{encoded}}}')

    def refuse(self, its_id: int | str | None, error: ProtocolError) -> None:
        self._send(id=its_id, error={"code": error.code, "message": error.message})

    def notify(self, method: str, params: Any) -> None:
        self._send(method=method, params=params)

    def send_request(self, method: str, params: Any = None, callback: Callable[[Any], None] | None = None) -> None:
        its_id = f"lingua-{next(self._ids)}"
        if callback is not None:
            self._callbacks[its_id] = callback
        self._send(id=its_id, method=method, **({} if params is None else {"params": params}))

    def take_answer(self, message: Message) -> None:
        """A refusal counts as an empty answer: nothing that the server asks is vital."""
        if (callback := self._callbacks.pop(message.id, None)) is not None:
            callback(message.raw.get("result"))

    def _send(self, **fields: Any) -> None:
        self._write(self.to_json({"jsonrpc": "2.0", **fields}))

    def _write(self, body: str) -> None:
        try:
            self._output.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode("ascii"))
            self._output.flush()
        except OSError:
            os._exit(1)  # nobody is listening any more
