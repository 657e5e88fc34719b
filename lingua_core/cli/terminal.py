"""Writing to a terminal or a pipe, so that what a user wrote is shown and never obeyed."""

from __future__ import annotations

import os
import sys
from typing import Self, TextIO

from lingua_core.cli.console import enable_ansi, is_terminal
from lingua_core.diagnostics.diagnostic import printable

# The exit statuses.
OK = 0
ERRORS = 1
CANNOT_WORK = 2
LIMIT = 3
INTERRUPTED = 130

_STYLES = {"error": "1;31", "warning": "1;33", "hint": "1;36", "frame": "1;34", "bold": "1", "good": "1;32"}


class Palette:
    """Paints texts for one stream, or leaves them plain. `choice` is the value of `--color`."""

    def __init__(self, stream: TextIO, choice: str = "auto") -> None:
        automatic = enable_ansi(stream) and not os.environ.get("NO_COLOR")
        self._on = choice == "always" or (choice == "auto" and automatic)

    def __call__(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._on else text


class ProgressLine:
    """One line on the standard error, if that is a terminal. It is rewritten in place, and wiped at the end."""

    def __init__(self) -> None:
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.wipe()

    def show(self, text: str) -> None:
        if is_terminal(sys.stderr):
            self._width = max(self._width, len(text))
            print(f"\r{printable(text):<{self._width}}", end="", file=sys.stderr, flush=True)

    def wipe(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


def say(text: str, stream: TextIO | None = None) -> None:
    """Print lines that hold a user's text. A CI runner would obey one that starts with `::` or holds `##[`."""
    lines = (line.replace("::", r"\::", 1) if line.lstrip().startswith("::") else line for line in text.split("\n"))
    print("\n".join(lines).replace("##[", r"##\["), file=stream)


def complain(subject: str, message: str) -> None:
    say(printable(f"lingua: {subject}: {message}" if subject else f"lingua: {message}"), sys.stderr)


def write_program(text: str, data: bytes) -> None:
    """A program goes to a pipe byte for byte, and to a terminal without its control characters."""
    if not hasattr(sys.stdout, "buffer"):
        raise OSError("the standard output is closed")
    sys.stdout.flush()
    if is_terminal(sys.stdout):
        sys.stdout.write("".join(printable(line) + "\n" for line in text.splitlines()))
    else:
        sys.stdout.buffer.write(data)


def shown_path(path: str) -> str:
    try:
        return os.path.relpath(path).replace(os.sep, "/")
    except ValueError:  # on another drive
        return path
