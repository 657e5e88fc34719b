"""The `lingua` command: its arguments, and what may go wrong in any subcommand."""

from __future__ import annotations

import gc
import io
import os
import sys
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from importlib import import_module
from itertools import pairwise

from lingua_core import __version__
from lingua_core.cli.terminal import CANNOT_WORK, INTERRUPTED, LIMIT, complain

_CLOSED_PIPE = 141  # what a shell reports for SIGPIPE
_A_FILE = "a file, or - for the standard input"


def _encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"{name!r} is no text encoding; try cp1250, cp1252 or iso-8859-2") from None
    return name


def _at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if int(text) < least:
            raise ArgumentTypeError(f"it must be at least {least}")
        return int(text)

    return whole_number


def _add_reading_options(sub: ArgumentParser) -> None:
    sub.add_argument("--encoding", type=_encoding, help="of files that are not Unicode, such as cp1250")
    sub.add_argument("--stdin-filename", metavar="PATH", help="the standard input has this file's name and settings")


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="lingua", description="Check, prove, run, restore and format Lingua programs.")
    parser.add_argument("--version", action="version", version=f"lingua {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(name: str, entry: str, summary: str, reads: str = "") -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(entry=f"lingua_core.cli.{entry}")
        if reads == "paths":
            sub.add_argument("paths", nargs="*", metavar="PATH", help="files, folders, or - (default: this folder)")
        elif reads:
            sub.add_argument("file", metavar="FILE", help=_A_FILE)
        if reads:
            _add_reading_options(sub)
        sub.add_argument("--color", choices=["auto", "always", "never"], default="auto")
        return sub

    check = command("check", "check.check", "report the mistakes in programs", "paths")
    check.add_argument("--strict", action="store_true", help="also warn of each condition that is left to run time")
    check.add_argument("--no-run", action="store_true", help="leave out the trial run")
    check.add_argument("--trial-steps", type=_at_least(0), metavar="N", help="the budget of the trial run")
    check.add_argument("--warnings-as-errors", action="store_true", help="fail on a warning too")
    check.add_argument("--s", "--st", dest="strict", action="store_true", help=SUPPRESS)  # `--stdin-…` starts so too
    prove = command("prove", "prove.prove", "prove that procedures end cleanly, or find a call that fails", "paths")
    prove.add_argument("--only", action="append", metavar="NAME", help="only this procedure or function; repeatable")
    prove.add_argument("--effort", type=_at_least(1), metavar="N", help="try N times as hard (default: 1)")
    prove.add_argument("--strict", action="store_true", help="fail on an `unknown` too")
    prove.add_argument("--verbose", action="store_true", help="show the invariants and measures")
    prove.add_argument("--jobs", type=_at_least(1), metavar="N", help="proofs at a time (default: one for each core)")
    for sub in (check, prove):
        sub.add_argument("--format", choices=["human", "concise", "json", "github", "gitlab", "sarif"], default="human")
    run = command("run", "run.run", "run a program, and print its final variables", "file")
    run.add_argument("--call", metavar="CALL", help="run only this call, such as 'f(3, array [1, 2])'")
    run.add_argument("--trace", action="store_true", help="print each step; with --format json, as JSON Lines")
    evaluate = command("eval", "run.evaluate", "print the value and the body of an expression")
    evaluate.add_argument("expression", metavar="EXPRESSION")
    for sub in (run, evaluate):
        sub.add_argument("--format", choices=["human", "json"], default="human")
        sub.add_argument("--max-steps", type=_at_least(1), metavar="N", help="stop after N steps (default: never)")
    restore = command("restore", "restore.restore", "print a program or a phrase in the concrete syntax")
    source = restore.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help=_A_FILE)
    source.add_argument("-e", dest="phrase", metavar="PHRASE", help="an expression, type, declaration or instruction")
    _add_reading_options(restore)
    formatting = command("format", "formatting.format_files", "lay programs out in the standard style", "paths")
    formatting.add_argument("--check", action="store_true", help="change nothing; fail if a file would change")
    formatting.add_argument("--diff", action="store_true", help="like --check, and print the changes")
    formatting.add_argument("--line-width", type=_at_least(20), metavar="N")
    explain = command("explain", "explain.explain", "say what a diagnostic code means")
    explain.add_argument("code", nargs="?", metavar="CODE", help="without one, list the codes")
    explain.add_argument("--all", action="store_true", help="print every entry")
    summary = "be a debug adapter, on the standard input and output"
    commands.add_parser("dap", help=summary, description=summary).set_defaults(entry="lingua_dap.main.main")
    return parser


def _protect_from_options(argv: list[str]) -> list[str]:
    """`lingua eval -2*3` and `lingua restore -e -x` mean expressions, and a hook's `-d.lingua` is a file."""
    protected = argv[:1]
    for before, word in pairwise(argv):
        if word[:1] == "-" and word.endswith(".lingua") and os.path.lexists(word):
            word = os.path.join(os.curdir, word)
        elif word[:1] == "-" and word[:2] not in ("--", "-h") and (argv[0] == "eval" or before == "-e"):
            word = f" {word}"
        protected.append(word)
    return protected


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(_protect_from_options(sys.argv[1:] if argv is None else argv))
    # A check makes millions of objects that all stay alive, so looking for garbage early is wasted.
    gc.set_threshold(1_000_000, 20, 20)
    module, _, function = arguments.entry.rpartition(".")
    try:
        status: int = getattr(import_module(module), function)(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        complain("", "interrupted")
        return INTERRUPTED
    except MemoryError:
        complain("", "there is not enough memory")
        return LIMIT
    except OSError as error:
        complain("", (error.strerror or str(error)).lower())
        return CANNOT_WORK
    except Exception as error:
        complain("", f"internal error: {error!r}")
        return CANNOT_WORK
    return status


def run_and_exit() -> None:
    """Freeing a large tree node by node takes a tenth of the time to check it, so the process just ends."""
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))  # None if closed
    status = main()
    sys.stderr.flush()
    os._exit(status)
