"""What pygls 3.0 and lsprotocol do wrong, fixed through their public interfaces.

tests/server/test_pygls_fixes.py shows each fault on a stock server, so it tells when a fix can go.
"""

import asyncio
import json
import logging
import os
import re
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from enum import Enum
from threading import Event, Thread
from typing import Any, BinaryIO, get_args, get_origin

import attrs
from cattrs import Converter
from lsprotocol import types
from pygls import exceptions as errors
from pygls import protocol as rpc
from pygls.io_ import run_async
from pygls.lsp.server import LanguageServer

from lingua_ls.scheduling import Scheduler

logger = logging.getLogger(__name__)

NO_VERSION = -(2**31)
_LENGTH = re.compile(rb"content-length: *(\d{1,12})\s*$", re.IGNORECASE)
_DEEPEST = 500
# At the end, the seconds for which work without a bound may go on.
_LAST_SECONDS = 3.0
_LAST_SECONDS_AFTER_A_BARE_EXIT = 0.2
# Fields that the protocol requires, but that clients leave out and the server can do without.
_DEFAULTS: dict[type, dict[str, Any]] = {
    types.InitializeParams: {"capabilities": {}},
    types.WorkspaceFolder: {"name": ""},
    types.ClientCodeActionLiteralOptions: {"codeActionKind": {"valueSet": []}},
    types.TextDocumentItem: {"languageId": "", "version": NO_VERSION},
    types.VersionedTextDocumentIdentifier: {"version": NO_VERSION},
    types.DidChangeConfigurationParams: {"settings": None},
    types.DocumentFormattingParams: {"options": {}},
    types.DocumentRangeFormattingParams: {"options": {}},
    types.DocumentOnTypeFormattingParams: {"options": {}},
    types.FormattingOptions: {"tabSize": 2, "insertSpaces": True},
    types.CodeActionParams: {"context": {}},
    types.CodeActionContext: {"diagnostics": []},
}


def forgiving_converter() -> Converter:
    """A value that is optional and cannot be read, such as one from a newer protocol, counts as absent."""
    converter: Converter = rpc.default_converter()  # type: ignore[no-untyped-call]

    def readable(values: list[Any], kind: Any) -> list[Any]:
        found = []
        for value in values:
            with suppress(Exception):
                found.append(converter.structure(value, get_args(kind)[0]))
        return found

    def is_list_of_extras(kind: Any) -> bool:
        part = get_args(kind)[0] if get_origin(kind) is Sequence else None
        return part is types.Diagnostic or (isinstance(part, type) and issubclass(part, Enum))

    def with_defaults(stock: Callable[[Any, type], Any]) -> Callable[[Any, type], Any]:
        return lambda raw, kind: stock(_DEFAULTS[kind] | {k: v for k, v in raw.items() if v is not None}, kind)

    def without_null(stock: Callable[[Any], Any]) -> Callable[[Any], Any]:
        return lambda value: {key: part for key, part in stock(value).items() if part is not None}

    converter.register_structure_hook(str, _text)
    converter.register_structure_hook(types.Position, lambda raw, _: _position(raw))
    converter.register_structure_hook(types.TextDocumentContentChangeEvent, _change)
    converter.register_structure_hook_func(is_list_of_extras, readable)
    converter.register_structure_hook_func(
        lambda kind: get_args(kind)[1:] == (type(None),),
        lambda value, kind: None if value is None else next(iter(readable([value], kind)), None),
    )
    for kind in reversed(_DEFAULTS):  # a part before its whole
        converter.register_structure_hook(kind, with_defaults(converter.get_structure_hook(kind)))
    for kind in (types.SignatureInformation, types.SignatureHelp):  # LSP 3.17 has no `activeParameter: null`
        converter.register_unstructure_hook(kind, without_null(converter.get_unstructure_hook(kind)))
    # Stock walks each number of a long answer in Python.
    converter.register_unstructure_hook(types.SemanticTokens, lambda tokens: {"data": tokens.data})
    converter.register_unstructure_hook(rpc.JsonRPCResponseMessage, lambda answer: attrs.asdict(answer, recurse=False))
    return converter


def _text(value: object, kind: type[str] = str) -> str:
    if not isinstance(value, str):  # stock reads null as "None"
        raise TypeError("this is no string")
    return kind(value)


def _position(raw: Any, *, clamp: bool = False) -> types.Position:
    """Clients write "the end of the line" as the largest number that they have."""
    numbers = raw["line"], raw["character"]
    if min(numbers) < 0 and not clamp:
        raise ValueError("a position is never negative")
    return types.Position(*(int(min(max(0, number), 2**31 - 1)) for number in numbers))


def _change(raw: Any, _: object) -> types.TextDocumentContentChangeEvent:
    if raw.get("range") is None:
        return types.TextDocumentContentChangeWholeDocument(_text(raw["text"]))
    start, end = (_position(raw["range"][side], clamp=True) for side in ("start", "end"))
    return types.TextDocumentContentChangePartial(types.Range(start, end), _text(raw["text"]))


class UnreadNotification(Exception):
    """A notification whose parameters could not be read."""

    def __init__(self, method: str, params: Any) -> None:
        super().__init__(f"{method} was ignored: its parameters are not valid")
        self.method = method
        self.params = params


class Protocol(rpc.LanguageServerProtocol):
    """A protocol that answers every request, and keeps to the order of `initialize`, `shutdown` and `exit`."""

    def __init__(self, server: "FixedServer", converter: Converter) -> None:
        super().__init__(server, converter)
        self.server = server
        self.converter = converter
        self.own_requests: dict[str, type] = {}  # the types of their parameters
        self.own_notifications: dict[str, type] = {}
        self.exited = Event()
        self.is_initialized = False
        self.is_shut_down = False
        # These keep pygls's copy of each document, which misplaces edits, or cancel what is under way.
        for method in list(self.fm.builtin_features):
            if "/did" in method or method in (types.SHUTDOWN, types.EXIT):
                del self.fm.builtin_features[method]

    def exit_status(self) -> int:
        return int(self.exited.is_set() and not self.is_shut_down)

    def structure_message(self, data: dict[str, Any]) -> dict[str, Any]:
        return data  # a failure here, in the middle of reading the JSON, would lose the message's id

    def handle_message(self, message: Any) -> None:
        raw = message if isinstance(message, dict) else {}
        its_id = raw.get("id")
        method = raw.get("method")
        if type(its_id) not in (int, str, type(None)):
            self.refuse(None, errors.JsonRpcInvalidRequest("an id must be a whole number or a string"))
        elif raw.get("jsonrpc") == "2.0" and method and isinstance(method, str):
            try:
                super().handle_message(self._admitted(its_id, method, raw.get("params")))
            except errors.JsonRpcException as error:
                if its_id is not None:
                    self.refuse(its_id, error)
                elif isinstance(error, errors.JsonRpcInvalidParams):
                    self.server.report_server_error(UnreadNotification(method, raw.get("params")), type(error))
        elif raw.get("jsonrpc") == "2.0" and not method and ("result" in raw or "error" in raw):
            with suppress(errors.JsonRpcException):  # nothing that the server asks is vital
                super().handle_message(super().structure_message(raw))
        else:
            self.refuse(its_id, errors.JsonRpcInvalidRequest("this is no JSON-RPC 2.0 message"))

    def _admitted(self, its_id: int | str | None, method: str, params: Any) -> Any:
        if method == types.EXIT:
            self.exited.set()
        if self.is_shut_down or (self.is_initialized and method == types.INITIALIZE):
            raise errors.JsonRpcInvalidRequest(f"the server is {'shut down' if self.is_shut_down else 'initialized'}")
        if not self.is_initialized and method != types.INITIALIZE:
            raise errors.JsonRpcServerNotInitialized("the first request must be `initialize`")
        _, answer, stock, _ = types.METHOD_TO_TYPES.get(method, (None, None, None, None))
        kind: Any = stock or self.own_requests.get(method) or self.own_notifications.get(method)
        is_known = method in self.fm.features or method in self.fm.builtin_features or method == types.CANCEL_REQUEST
        wants_an_answer = its_id is not None
        has_an_answer = answer is not None or method in self.own_requests
        if not is_known or wants_an_answer != has_an_answer:
            raise errors.JsonRpcMethodNotFound(f"there is no such request: {method:.80}")
        try:
            params = kind and self.converter.structure({} if params is None and its_id is None else params, kind)
        except Exception as error:
            raise errors.JsonRpcInvalidParams(f"the parameters of {method} are not valid") from error
        self.is_shut_down = method == types.SHUTDOWN
        if its_id is None:
            return rpc.JsonRPCNotification(method, "2.0", params)
        return rpc.JsonRPCRequestMessage(its_id, method, "2.0", params)

    def refuse(self, its_id: int | str | None, error: errors.JsonRpcException) -> None:
        assert self.writer is not None
        answer = {"jsonrpc": "2.0", "id": its_id, "error": {"code": error.code, "message": error.message}}
        self.writer.write(json.dumps(answer).encode())

    @rpc.lsp_method(types.INITIALIZE)
    def lsp_initialize(self, params: types.InitializeParams) -> Generator[Any, Any, types.InitializeResult]:
        """Stock offers pulled diagnostics and kinds of action to a client that knows neither."""
        result = yield from super().lsp_initialize(params)
        known = params.capabilities.text_document or types.TextDocumentClientCapabilities()
        if known.diagnostic is None:
            result.capabilities.diagnostic_provider = None
        if known.code_action is None or known.code_action.code_action_literal_support is None:
            result.capabilities.code_action_provider = True
        result.capabilities.experimental = self.server.experimental
        self.is_initialized = True
        return result

    @rpc.lsp_method(types.WORKSPACE_EXECUTE_COMMAND)
    async def lsp_workspace__execute_command(self, params: types.ExecuteCommandParams) -> Any:  # type: ignore[override]
        """Stock answers that a command is cancelled, and lets it run on."""
        params.arguments = params.arguments or []  # stock counts them only if there is a list
        command, arguments, _ = next(super().lsp_workspace__execute_command(params))
        return await command(*arguments)


class _Streams:
    """The reader and writer of pygls's loop. It reads ahead, so that no work is started for a text that is stale."""

    def __init__(self, source: BinaryIO, sink: BinaryIO, protocol: Protocol, scheduler: Scheduler) -> None:
        self._sink = sink
        self._protocol = protocol
        self._scheduler = scheduler
        self._chunks: asyncio.Queue[bytes] = asyncio.Queue()
        self._buffer = bytearray()
        self._has_ended = False
        self._has_headers = False
        self._has_length = False
        Thread(target=self._read_ahead, args=(source, asyncio.get_running_loop()), daemon=True).start()

    def _read_ahead(self, source: BinaryIO, loop: asyncio.AbstractEventLoop) -> None:
        with suppress(OSError):
            while chunk := os.read(source.fileno(), 1 << 16):
                self._scheduler.hold_others_back()
                loop.call_soon_threadsafe(self._chunks.put_nowait, chunk)
        self._scheduler.closing = True
        loop.call_soon_threadsafe(self._chunks.put_nowait, b"")

    async def _take(self, size: Callable[[], int]) -> bytes:
        await asyncio.sleep(0)  # the last message's handler starts before the next message is read
        while not 0 < size() <= len(self._buffer) and not self._has_ended:
            if self._chunks.empty():
                self._scheduler.rest()
            self._buffer += (chunk := await self._chunks.get())
            self._scheduler.caught_up.clear()
            self._has_ended = not chunk
        taken = bytes(self._buffer[: size()])
        del self._buffer[: len(taken)]
        return taken

    async def readline(self) -> bytes:
        """Stock knows one spelling of the header, and passes over a message without it in silence."""
        line = await self._take(lambda: self._buffer.find(b"\n") + 1)
        if (match := _LENGTH.search(line)) and int(match[1]):
            line = b"Content-Length: %s\r\n" % match[1]
            self._has_length = True
        if line.strip():
            self._has_headers = True
        elif line:
            if self._has_headers and not self._has_length:
                self._protocol.refuse(None, errors.JsonRpcParseError("no Content-Length"))
            self._has_headers = False
            self._has_length = False
        return line

    async def readexactly(self, n: int) -> bytes:
        body = await self._take(lambda: n)
        # Lingua needs very deep recursion, which the JSON reader would spend on the C stack.
        return b"nested too deep" if body.count(b"[") + body.count(b"{") > _DEEPEST and _is_too_deep(body) else body

    def write(self, data: bytes) -> None:
        """Stock adds a `Content-Type`, and simple clients read one header."""
        try:
            self._sink.write(b"Content-Length: %d\r\n\r\n%s" % (len(data), data))
            self._sink.flush()
        except OSError:
            os._exit(1)  # nobody is listening any more

    def close(self) -> None:
        self._sink.close()


def _is_too_deep(body: bytes) -> bool:
    depth = 0
    for bracket in re.sub(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', b"", body, flags=re.DOTALL):
        depth += 1 if bracket in b"[{" else -1
        if depth > _DEEPEST:
            return True
    return False


def _is_news(record: logging.LogRecord) -> bool:
    """Stock logs a traceback for each refusal, and a warning for each cancellation that comes too late."""
    is_refusal = record.exc_info and isinstance(record.exc_info[1], errors.JsonRpcException)
    return record.levelno >= logging.ERROR and not is_refusal


class FixedServer(LanguageServer):
    """A pygls server with all of these fixes."""

    protocol: Protocol

    def __init__(self, name: str, version: str, experimental: object = None) -> None:
        super().__init__(name, version, protocol_cls=Protocol, converter_factory=forgiving_converter)
        self.experimental = experimental
        self.scheduler = Scheduler()

        @self.feature(types.SHUTDOWN)
        async def shutdown(_: None) -> None:
            await self.scheduler.wind_up(_LAST_SECONDS)

    def start_io(self, stdin: BinaryIO | None = None, stdout: BinaryIO | None = None) -> None:
        """Returns when all that was asked is answered. Stock drops that, and waits for its threads instead."""
        if stdout is None:  # the protocol keeps the real standard output, and a stray `print` goes to the log
            stdout = os.fdopen(os.dup(1), "wb")
            os.dup2(2, 1)
            sys.stdout = sys.stderr
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_news)
        attrs.validators.set_disabled(True)  # they triple the cost of an answer, and refuse large versions
        asyncio.new_event_loop().run_until_complete(self._serve(stdin or sys.stdin.buffer, stdout))

    async def _serve(self, stdin: BinaryIO, stdout: BinaryIO) -> None:
        def refuse(error: Exception, _: object) -> None:
            self.protocol.refuse(None, errors.JsonRpcParseError(f"the message is not JSON: {error}"))

        self.scheduler.main = asyncio.current_task()
        streams = _Streams(stdin, stdout, self.protocol, self.scheduler)
        self.protocol.set_writer(streams, include_headers=False)
        await run_async(self.protocol.exited, streams, self.protocol, error_handler=refuse)
        self.scheduler.rest()
        await self.scheduler.wind_up(_LAST_SECONDS_AFTER_A_BARE_EXIT if self.protocol.exit_status() else _LAST_SECONDS)
        await asyncio.sleep(0)  # for the last answer to be written

    def report_server_error(self, error: Exception, source: object) -> None:
        if isinstance(error, UnreadNotification):
            logger.warning("%s", error)
        elif source is errors.FeatureNotificationError:
            logger.exception("a notification failed")
