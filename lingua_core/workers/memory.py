"""How much memory this process has held at most."""

from __future__ import annotations

import sys

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    class _Counters(ctypes.Structure):
        """PROCESS_MEMORY_COUNTERS."""

        _fields_ = (
            ("size", wintypes.DWORD),
            ("page_faults", wintypes.DWORD),
            ("peak_working_set", ctypes.c_size_t),
            ("others", ctypes.c_size_t * 7),
        )

    _THIS_PROCESS = wintypes.HANDLE(-1)
    _read_counters = ctypes.WinDLL("kernel32").K32GetProcessMemoryInfo

    def peak_bytes() -> int:
        counters = _Counters()
        _read_counters(_THIS_PROCESS, ctypes.byref(counters), ctypes.sizeof(counters))
        return int(counters.peak_working_set)

elif sys.platform == "linux":

    def peak_bytes() -> int:
        """Not from `getrusage`, which on Linux starts at the size of the parent. It is 0 without /proc."""
        try:
            with open("/proc/self/status", "rb") as status:
                sizes = {line.split()[0]: line for line in status if line.startswith(b"Vm")}
        except OSError:
            return 0
        line = sizes.get(b"VmHWM:") or sizes.get(b"VmRSS:")
        return int(line.split()[1]) * 1024 if line else 0

else:
    import resource

    def peak_bytes() -> int:
        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
