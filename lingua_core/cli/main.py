"""The `lingua` command: its arguments, and what may go wrong in any subcommand."""

from __future__ import annotations

import gc
import io
import os
import sys
from argparse import ArgumentParser
from importlib import import_module
from itertools import pairwise
from typing import NamedTuple

from lingua_core import __version__
from lingua_core.cli.console import prepare_streams
from lingua_core.cli.terminal import CANNOT_WORK, INTERRUPTED, LIMIT, complain

_CLOSED_PIPE = 141  # what a shell reports for SIGPIPE


class Command(NamedTuple):
    """A subcommand. Its module has the function that does it, and `declare_FUNCTION`, which adds its arguments."""

    module: str
    function: str
    summary: str


COMMANDS = {
    "check": Command("check", "check", "report the mistakes in programs"),
    "prove": Command("prove", "prove", "prove that procedures end cleanly, or find a call that fails"),
    "run": Command("run", "run", "run a program, and print its final variables"),
    "eval": Command("run", "evaluate", "print the value and the body of an expression"),
    "derive": Command("derive", "derive", "show how a phrase gets its meaning, clause by clause"),
    "restore": Command("restore", "restore", "print a program or a phrase in the concrete syntax"),
    "format": Command("formatting", "format_files", "lay programs out in the standard style"),
    "explain": Command("explain", "explain", "say what a diagnostic code, a keyword or a domain means"),
    "dap": Command("dap", "dap", "be a debug adapter, on the standard input and output"),
}


def _parser(chosen: str | None) -> ArgumentParser:
    """Only the chosen command's module is imported, which keeps the start fast."""
    parser = ArgumentParser(prog="lingua", description="Check, prove, run, restore and format Lingua programs.")
    parser.add_argument("--version", action="version", version=f"lingua {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, command in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=command.summary, description=command.summary)
        if name == chosen:
            module = import_module(f"lingua_core.cli.{command.module}")
            declare = getattr(module, f"declare_{command.function}")
            declare(subparser)
            subparser.add_argument("--color", choices=["auto", "always", "never"], default="auto")
            subparser.set_defaults(command=getattr(module, command.function))
    return parser


def _protect_from_options(argv: list[str]) -> list[str]:
    """`lingua eval -2*3` and `lingua restore -e -x` mean expressions, and a hook's `-d.lingua` is a file."""
    protected = argv[:1]
    for before, word in pairwise(argv):
        may_be_a_phrase = argv[0] in ("eval", "derive") or before == "-e"
        if word[:1] == "-" and word.endswith(".lingua") and os.path.lexists(word):
            word = os.path.join(os.curdir, word)
        elif word[:1] == "-" and word[:2] not in ("-", "--", "-h") and may_be_a_phrase:
            word = f" {word}"
        protected.append(word)
    return protected


def main(argv: list[str] | None = None) -> int:
    prepare_streams()
    words = _protect_from_options(sys.argv[1:] if argv is None else argv)
    # A check makes millions of objects that all stay alive, so looking for garbage early is wasted.
    gc.set_threshold(1_000_000, 20, 20)
    try:
        chosen = next((word for word in words if not word.startswith("-")), None)
        arguments = _parser(chosen).parse_args(words)
        status: int = arguments.command(arguments)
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
    sys.stdout = sys.stdout or io.StringIO()  # None if it is closed
    sys.stderr = sys.stderr or io.StringIO()
    if sys.argv[1:2] == ["prove"]:
        from lingua_core.workers.launching import launch_ahead

        launch_ahead(("lingua_core.prover.proving",))
    status = main()
    sys.stderr.flush()
    os._exit(status)
