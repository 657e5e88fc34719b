"""`lingua explain`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from difflib import get_close_matches

from lingua_core.cli.terminal import CANNOT_WORK, OK, complain
from lingua_core.diagnostics import catalogue
from lingua_core.semantics import clauses


def declare_explain(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help="a diagnostic code, a keyword, an operator or a domain; without one, list the codes",
    )
    parser.add_argument("--all", action="store_true", help="print the entry of every code")
    parser.add_argument("--semantics", action="store_true", help="print every domain and every semantic clause")


def explain(arguments: Namespace) -> int:
    name = arguments.name
    entries = catalogue.catalogue()
    if arguments.all:
        print(catalogue.manual_page(), end="")
    elif arguments.semantics:
        print(clauses.manual_page(), end="")
    elif name is None:
        print("\n".join(f"{code:<24} {entry.severity:<8} {entry.title}" for code, entry in entries.items()))
    elif name in entries:
        print(catalogue.explanation(name), end="")
    elif (page := clauses.explanation(name)) is not None:
        print(page, end="")
    else:
        near = get_close_matches(name, [*entries, *clauses.explainable_names()], 1)
        advice = f"did you mean `{near[0]}`?" if near else "`lingua explain` lists the codes"
        complain("", f"`{name}` is no diagnostic code, keyword, operator or domain: {advice}")
        return CANNOT_WORK
    return OK
