"""The arguments that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

FILE_HELP = "a file, or - for the standard input"
REPORT_FORMATS = ("human", "concise", "json", "github", "gitlab", "sarif")


def at_least(least: int) -> Callable[[str], int]:
    """The `type` of an argument that is a whole number."""

    def whole_number(text: str) -> int:
        if int(text) < least:
            raise ArgumentTypeError(f"it must be at least {least}")
        return int(text)

    return whole_number


def one_file(path: str) -> str:
    """The `type` of an argument that names one file, maybe by wildcards."""
    if "*" not in path and "?" not in path:  # so most commands need not import what follows
        return path
    from lingua_core.files.discovery import has_wildcards, matches_of

    matches = matches_of(path) if has_wildcards(path) else [path]
    if len(matches) != 1:
        raise ArgumentTypeError(f"{path!r} matches {len(matches):,} files, and one is wanted")
    return matches[0]


def add_paths(parser: ArgumentParser) -> None:
    """For a command that takes any number of files, through `Inputs.paths`."""
    parser.add_argument("paths", nargs="*", metavar="PATH", help="files, folders, or - (default: this folder)")
    add_reading_options(parser)


def add_file(parser: ArgumentParser) -> None:
    """For a command that takes one file."""
    parser.add_argument("file", type=one_file, metavar="FILE", help=FILE_HELP)
    add_reading_options(parser)


def add_reading_options(parser: ArgumentParser) -> None:
    parser.add_argument("--encoding", type=_encoding, help="of files that are not Unicode, such as cp1250")
    parser.add_argument("--stdin-filename", metavar="PATH", help="the standard input has this file's name and settings")


def _encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"{name!r} is no text encoding; try cp1250, cp1252 or iso-8859-2") from None
    return name
