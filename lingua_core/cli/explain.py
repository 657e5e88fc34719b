"""`lingua explain`."""

from __future__ import annotations

from argparse import Namespace
from difflib import get_close_matches

from lingua_core.cli.terminal import CANNOT_WORK, OK, complain
from lingua_core.diagnostics.catalogue import catalogue, explanation, manual_page


def explain(arguments: Namespace) -> int:
    code, entries = arguments.code, catalogue()
    if arguments.all:
        print(manual_page(), end="")
    elif code is None:
        print("\n".join(f"{name:<24} {entry.severity:<8} {entry.title}" for name, entry in entries.items()))
    elif code in entries:
        print(explanation(code), end="")
    else:
        near = get_close_matches(code, entries, 1)
        advice = f"did you mean `{near[0]}`?" if near else "`lingua explain` lists them"
        complain("", f"`{code}` is no diagnostic code: {advice}")
        return CANNOT_WORK
    return OK
