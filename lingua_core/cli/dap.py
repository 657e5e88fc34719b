"""`lingua dap`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib import import_module


def declare_dap(parser: ArgumentParser) -> None:
    """It has no arguments: the editor says everything through the protocol."""


def dap(arguments: Namespace) -> int:
    # By name, since the adapter is built on the core, and not the other way round.
    status: int = import_module("lingua_dap.main").main(arguments)
    return status
