"""Reading and writing a text file in the encoding that it has."""

from __future__ import annotations

import codecs
import os
import sys
from contextlib import suppress
from typing import NamedTuple

from lingua_core.limits import MAX_FILE_BYTES
from lingua_core.syntax.tree.lines import LINE_END

# UTF-32's mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE = 4_000
_BINARY = "this is a binary file, not a text"


class FileProblem(Exception):
    """A file cannot be read or written. The text names the cause, and leaves out the path."""


class Text(NamedTuple):
    """A file's text, with the encoding and the byte-order mark in which to write it back."""

    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding)


def reason_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def read_text(path: str | int, encoding: str | None = None, advice: str = "") -> Text:
    """Reads a file, given by path or by number. `advice` is added to the message about a legacy code page."""
    try:
        with open(path, "rb", closefd=isinstance(path, str)) as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileProblem(reason_of(error)) from None
    if len(data) > MAX_FILE_BYTES:
        raise FileProblem(too_large())
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    data = data[len(mark) :]
    encoding = _MARKS.get(mark) or encoding or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        raise FileProblem(_undecodable(data, encoding, getattr(error, "start", 0), advice)) from None
    if _is_mostly_noise(text):
        raise FileProblem(_BINARY)
    if "\0" in text:
        line = len(LINE_END.findall(text, 0, text.index("\0"))) + 1
        raise FileProblem(f"line {line} has a NUL character: this is a binary or damaged file")
    return Text(text, encoding, mark)


def too_large() -> str:
    return f"the file is larger than the limit of {MAX_FILE_BYTES // 1_000_000} MB"


def _unmarked_encoding(data: bytes) -> str:
    """UTF-16 without a mark shows in its ASCII characters: every other byte of them is zero."""
    sample = data[:_SAMPLE]
    even = sample[::2].count(0)
    odd = sample[1::2].count(0)
    pairs = len(sample) // 2
    if max(even, odd) > pairs // 4 and min(even, odd) <= pairs // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _is_mostly_noise(text: str) -> bool:
    sample = text[:_SAMPLE]
    return sum(character < "\t" or "\r" < character < "\x1b" for character in sample) > 4 + len(sample) // 50


def _undecodable(data: bytes, encoding: str, offset: int, advice: str) -> str:
    if encoding == "utf-8" and (0 in data or _is_mostly_noise(data[:_SAMPLE].decode("latin-1"))):
        return _BINARY
    line = len(LINE_END.findall(data[:offset].decode(encoding, "replace"))) + 1
    message = f"line {line} is not valid {encoding.upper()} (byte 0x{data[offset]:02X})"
    return f"{message}: it may be in a legacy code page. Save it as UTF-8{advice}" if encoding == "utf-8" else message


def replace_file(path: str, old: Text, new: str) -> None:
    """Replaces a file's contents atomically, keeping permissions, owner and links. A failure leaves it as it was."""
    import shutil
    import tempfile

    data = old.encode(new)
    target = os.path.realpath(path)
    temporary = ""
    try:
        status = os.stat(target)
        if not os.access(target, os.W_OK) or not status.st_mode & 0o222:
            raise FileProblem("the file is read-only")
        if not os.path.isfile(target):
            raise FileProblem("cannot write: this is no regular file")
        if read_text(target, old.encoding).text != old.text:
            raise FileProblem("the file was changed meanwhile, so it is left as it is")
        handle, temporary = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".lingua-")
        with os.fdopen(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        if status.st_nlink > 1:
            _overwrite(target, data)  # renaming would part the file from its other hard links
            return
        if sys.platform != "win32":
            with suppress(OSError):
                os.chown(temporary, status.st_uid, status.st_gid)
        shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise FileProblem(f"cannot write: {reason_of(error)}") from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _overwrite(path: str, data: bytes) -> None:
    with open(path, "r+b") as file:
        old = file.read()
        try:
            file.seek(0)
            file.write(data)
            file.truncate()
        except BaseException:
            file.seek(0)
            file.write(old)
            file.truncate()
            raise
