"""What a client sends: its arguments, and its way of writing places and paths."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lingua_core.debugger.evaluation import Refusal
from lingua_core.files.discovery import identity_of
from lingua_core.syntax.tree.lines import LineIndex
from lingua_dap.transport import Json

Value = TypeVar("Value", str, int, bool, list[Any])

_NOUNS = {str: "a string", int: "a whole number", bool: "true or false", list: "an array"}
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]+:", re.IGNORECASE)  # one letter would be a drive


class Fields:
    """A JSON object whose fields are checked as they are read. Null counts as absent."""

    def __init__(self, fields: Any, name: str = "arguments") -> None:
        # Lua cannot tell an empty object from an empty array.
        if not isinstance(fields, dict) and fields not in (None, []):
            raise Refusal(f"`{name}` must be an object")
        self.fields: Json = {key: value for key, value in (fields or {}).items() if value is not None}

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def get(self, name: str, default: Value) -> Value:
        return self.need(name, type(default)) if name in self else default

    def need(self, name: str, kind: type[Value]) -> Value:
        if name not in self:
            raise Refusal(f"`{name}` is missing")
        value = [] if kind is list and self.fields[name] == {} else self.fields[name]
        if not isinstance(value, kind) or type(value) is not kind:
            raise Refusal(f"`{name}` must be {_NOUNS[kind]}")
        return value

    def inner(self, name: str) -> Fields:
        return Fields(self.fields.get(name), name)

    def each(self, name: str) -> list[Fields]:
        return [Fields(each, f"{name}[{number}]") for number, each in enumerate(self.get(name, []))]


class Conventions:
    """A client's conventions. Its columns count UTF-16 units; inside the adapter, places are offsets."""

    def __init__(self, arguments: Fields) -> None:
        self.first_line = int(arguments.get("linesStartAt1", True))
        self.pages_variables = arguments.get("supportsVariablePaging", False)
        self.shows_types = arguments.get("supportsVariableType", False)
        self._first_column = int(arguments.get("columnsStartAt1", True))
        self._wants_uris = arguments.get("pathFormat", "path") == "uri"

    def position(self, lines: LineIndex, offset: int) -> Json:
        line = lines.line_of(offset)
        units = len(lines.text[lines.starts[line] : offset].encode("utf-16-le", "surrogatepass")) // 2
        return {"line": line + self.first_line, "column": units + self._first_column}

    def span(self, lines: LineIndex, start: int, end: int) -> Json:
        last = self.position(lines, end)
        return {**self.position(lines, start), "endLine": last["line"], "endColumn": last["column"]}

    def offset(self, lines: LineIndex, line: int, column: int) -> int:
        """`line` counts from 0, and `column` as the client does."""
        if not 0 <= line < len(lines.starts):
            return 0 if line < 0 else len(lines.text)
        before = lines.line_text(line).encode("utf-16-le", "surrogatepass")[: 2 * max(0, column - self._first_column)]
        return lines.starts[line] + len(before.decode("utf-16-le", "surrogatepass"))

    def spelling(self, path: str) -> str:
        return Path(path).as_uri() if self._wants_uris else path


def path_of(name: str, folder: str = "") -> str | None:
    """The file that a path or a URI names. None for a name like `untitled:Untitled-1`."""
    if name[:5].lower() == "file:":
        try:
            uri = urlsplit(name)
        except ValueError:
            return None
        name = url2pathname(uri.path if uri.netloc in ("", "localhost") else f"//{uri.netloc}{uri.path}")
    elif _SCHEME.match(name) and not os.path.exists(os.path.join(folder, name)):
        return None
    return None if "\0" in name else os.path.abspath(os.path.join(folder, name))


def identity_of_source(name: str) -> str:
    """The same for every name of one file."""
    path = path_of(name)
    return name if path is None else identity_of(path)
