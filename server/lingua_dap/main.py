"""The `lingua dap` command."""

from __future__ import annotations

import gc
import os
import sys
from argparse import Namespace

from lingua_dap.adapter import Adapter
from lingua_dap.transport import Transport

# The frames of deep calls are many and live long, so looking for garbage early only makes steps stutter.
GC_THRESHOLDS = (1_000_000, 20, 20)


def main(_: Namespace | None = None) -> int:
    if os.isatty(0):
        print("lingua dap speaks the Debug Adapter Protocol, and is for an editor to start.", file=sys.stderr)
    # The protocol keeps the real standard output; a stray `print` goes to the log.
    output = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    gc.set_threshold(*GC_THRESHOLDS)
    Adapter(Transport(os.fdopen(0, "rb", closefd=False), output)).serve()
    return 0
