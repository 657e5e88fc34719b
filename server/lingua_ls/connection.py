"""JSON-RPC over a pair of streams.

pygls types the messages and pairs our requests with their answers. Its own reading loop drops what it
cannot parse without a reply, so the framing is done here.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams, JsonRpcInvalidRequest, JsonRpcParseError
from pygls.protocol import JsonRPCProtocol, default_converter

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
    error: JsonRpcException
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
            yield Garbled(JsonRpcParseError("no Content-Length")) if length is None else _decoded(_read(stream, length))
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
        return Garbled(JsonRpcParseError("the message is nested too deep"))
    try:
        raw = json.loads(body.decode("utf-8", "surrogatepass"), object_hook=_clamped)
    except (ValueError, RecursionError) as error:
        return Garbled(JsonRpcParseError(f"the message is not JSON: {error}"))
    if not isinstance(raw, dict):
        return Garbled(JsonRpcInvalidRequest("a message must be an object"))
    method, its_id = raw.get("method", ""), raw.get("id")
    if type(its_id) not in (int, str, type(None)):
        return Garbled(JsonRpcInvalidRequest("an id must be a whole number or a string"))
    if raw.get("jsonrpc") != "2.0" or not isinstance(method, str) or not (method or "result" in raw or "error" in raw):
        return Garbled(JsonRpcInvalidRequest("this is no JSON-RPC 2.0 message"), its_id)
    return Message(method, its_id, raw.get("params"), raw)


def _nests_too_deep(body: bytes) -> bool:
    depth = 0
    for bracket in re.sub(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', b"", body, flags=re.DOTALL):
        depth += 1 if bracket in b"[{" else -1
        if depth > _DEEPEST:
            return True
    return False


class Connection(JsonRPCProtocol):
    def __init__(self, output: BinaryIO) -> None:
        super().__init__(None, default_converter())  # type: ignore[arg-type, no-untyped-call]
        self._output = output

    def typed(self, params: Any, kind: type[Any]) -> Any:
        try:
            return self._converter.structure(params, kind)
        except Exception as error:
            raise JsonRpcInvalidParams(f"the parameters are no valid {kind.__name__}") from error

    def to_json(self, value: Any) -> str:
        return json.dumps(value, default=self._serialize_message, separators=(",", ":"))

    def answer(self, its_id: int | str | None, result: Any) -> None:
        encoded = result if isinstance(result, Encoded) else self.to_json(result)
        self._write(f'{{"jsonrpc":"2.0","id":{json.dumps(its_id)},"result":{encoded}}}')

    def refuse(self, its_id: int | str | None, error: JsonRpcException) -> None:
        self._send_data({"jsonrpc": "2.0", "id": its_id, "error": {"code": error.code, "message": error.message}})

    def notify(self, method: str, params: Any | None = None) -> None:
        self._send_data({"jsonrpc": "2.0", "method": method, "params": params})

    def take_answer(self, message: Message) -> None:
        """A refusal counts as an empty answer: nothing that the server asks is vital."""
        if message.id is not None:
            self._handle_response(message.id, message.raw.get("result"))

    def get_message_type(self, method: str) -> type[Any] | None:
        return types.METHOD_TO_TYPES[method][0]

    def _send_data(self, data: Any) -> None:
        self._write(self.to_json(data))

    def _write(self, body: str) -> None:
        try:
            self._output.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode("ascii"))
            self._output.flush()
        except OSError:
            os._exit(1)  # nobody is listening any more
