"""Setting up the standard streams, so that they behave alike on every system."""

from __future__ import annotations

import io
import os
import sys
from typing import TextIO

_VIRTUAL_TERMINAL_PROCESSING = 0x4


def prepare_streams() -> None:
    """A pipe or a file gets UTF-8 whatever the locale. A terminal keeps the encoding that it can show."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if is_terminal(stream) else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


if sys.platform == "win32":
    import ctypes
    import msvcrt
    from ctypes import wintypes

    def _handle_of(stream: TextIO) -> wintypes.HANDLE:
        return wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno()))

    def _console_mode(stream: TextIO) -> int | None:
        mode = wintypes.DWORD()
        return mode.value if ctypes.windll.kernel32.GetConsoleMode(_handle_of(stream), ctypes.byref(mode)) else None

    def is_terminal(stream: TextIO) -> bool:
        return stream.isatty() and _console_mode(stream) is not None  # `isatty` is also true of NUL

    def enable_ansi(stream: TextIO) -> bool:
        """Switches a console to ANSI's escape codes, and tells whether it now obeys them."""
        mode = _console_mode(stream) if stream.isatty() else None
        if mode is None:
            return False
        return bool(ctypes.windll.kernel32.SetConsoleMode(_handle_of(stream), mode | _VIRTUAL_TERMINAL_PROCESSING))

else:

    def is_terminal(stream: TextIO) -> bool:
        return stream.isatty()

    def enable_ansi(stream: TextIO) -> bool:
        """Tells whether the stream is a terminal that obeys ANSI's escape codes."""
        return stream.isatty() and os.environ.get("TERM") != "dumb"
