"""The `lingua-ls` command."""

from __future__ import annotations

import gc
import logging
import os
import signal
import sys
from argparse import ArgumentParser

from lingua_core import __version__


def main() -> None:
    parser = ArgumentParser(prog="lingua-ls", description="The language server for Lingua.")
    parser.add_argument("--stdio", action="store_true", help="speak over standard input and output (the only way)")
    parser.add_argument("--clientProcessId", type=int, metavar="PID", help="end when this process does")
    parser.add_argument("--version", action="version", version=f"lingua-ls {__version__}")
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    # The protocol keeps the real standard output; a stray `print` goes to the log.
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    gc.disable()  # the server collects when it is idle
    # A waiting message must not sit out a whole turn of the thread that makes the trial run.
    sys.setswitchinterval(0.0005)
    from lingua_ls.server import Server
    from lingua_ls.watchdog import end_with

    end_with(arguments.clientProcessId)
    status = Server(os.fdopen(0, "rb", closefd=False), output).serve()
    logging.shutdown()
    os._exit(status)  # threads may still be reading or running
