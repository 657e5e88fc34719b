"""Ends the server when the editor's process is gone, whatever the server is doing."""

import os
import sys
import time
from contextlib import suppress
from threading import Thread


def end_with(process: object) -> None:
    """Watches a process, unless it cannot be seen from here: an editor may run outside the server's container."""
    if type(process) is int and 0 < process < 2**31 and _is_alive(process):
        Thread(target=_watch, args=(process,), daemon=True).start()


def _watch(process: int) -> None:
    time.sleep(0.5)
    while _is_alive(process):
        time.sleep(0.5)
    os._exit(1)


if sys.platform == "win32":

    def _is_alive(process: int) -> bool:
        # `os.kill` would end the process here.
        import ctypes

        synchronize = 0x00100000
        timed_out = 0x102
        no_such_process = 87
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        handle = kernel.OpenProcess(synchronize, False, process)
        if not handle:
            return ctypes.get_last_error() != no_such_process
        alive: bool = kernel.WaitForSingleObject(handle, 0) == timed_out
        kernel.CloseHandle(handle)
        return alive

else:

    def _is_alive(process: int) -> bool:
        with suppress(OSError), open(f"/proc/{process}/stat", "rb") as status:
            return status.read().rpartition(b") ")[2][:1] != b"Z"
        try:
            os.kill(process, 0)
        except OSError as error:
            return isinstance(error, PermissionError)
        return True
