"""The `lingua-ls` command."""

import gc
import logging
import os
import signal
import sys
from argparse import ArgumentParser
from importlib import import_module
from pkgutil import iter_modules

from lingua_core import __version__
from lingua_ls import features
from lingua_ls.watchdog import end_with


def main() -> None:
    parser = ArgumentParser(prog="lingua-ls", description="The language server for Lingua.")
    parser.add_argument("--stdio", action="store_true", help="speak over standard input and output (the only way)")
    parser.add_argument("--clientProcessId", type=int, metavar="PID", help="end when this process does")
    parser.add_argument("--version", action="version", version=f"lingua-ls {__version__}")
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with(arguments.clientProcessId)

    gc.disable()  # the scheduler collects in pauses
    sys.setswitchinterval(0.0005)  # a waiting message must not sit out a whole turn of another thread
    from lingua_ls.server import server

    for module in iter_modules(features.__path__):
        import_module(f"{features.__name__}.{module.name}")  # each adds its handlers to the server
    gc.freeze()
    server.start_io()
    logging.shutdown()
    os._exit(server.protocol.exit_status())  # threads may still be reading or running
