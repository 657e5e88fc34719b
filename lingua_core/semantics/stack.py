"""Room on Python's stack, for recursion whose speed does not depend on where it starts.

CPython keeps frames in blocks of 16 KB. It maps a block when a call needs one, and unmaps it at the return, so
recursion that keeps crossing the edge of a block can spend half its time in the kernel. A frame of just over 256 KB
gets a block of 512 KB, whose other half then holds some hundreds of Lingua's calls.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")


def is_deeper_than(frames: int) -> bool:
    try:
        sys._getframe(frames)
    except ValueError:
        return False
    return True


def with_room(action: Callable[..., Result], *arguments: Any) -> Result:
    return action(*arguments)


with_room.__code__ = with_room.__code__.replace(co_stacksize=33_000)
