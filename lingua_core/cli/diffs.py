"""Printing a change to a file as a patch."""

from __future__ import annotations

import io
import os
import re
from difflib import diff_bytes, unified_diff

from lingua_core.cli.terminal import write_program
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.files.texts import Text


def print_diff(name: str, old: Text, new: str) -> None:
    """The patch is of the file's own bytes, so that it applies. None fits UTF-16 or UTF-32, so those show in UTF-8."""
    if "\n".encode(old.encoding) != b"\n":
        old = Text(old.text)
    old_lines = io.BytesIO(old.encode(old.text)).readlines()
    new_lines = io.BytesIO(old.encode(new)).readlines()
    lines = diff_bytes(unified_diff, old_lines, new_lines, _label(f"a/{name}"), _label(f"b/{name}"))
    diff = b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
    write_program(diff.decode(old.encoding, "replace"), diff)


def _label(name: str) -> bytes:
    """A file's name as `git apply` and `patch` read it: quoted if need be, and ended by a tab if it has a space."""
    label = os.fsencode(name)
    if printable(name) != name or re.search(r'["\\\t]', name):
        return b'"%s"' % re.sub(rb"[^\w ./-]", lambda byte: b"\\%03o" % ord(byte[0]), label)
    return label + b"\t" if " " in name else label
