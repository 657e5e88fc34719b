"""What the pool and a worker say to each other. Each message is one pickle."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

GREETING = b"lingua worker\n"  # the messages follow it: Python's start-up files may print before it
MAX_WORKER_MEGABYTES = 400

# The exit statuses of a worker that stopped itself.
OUT_OF_TIME = 75
OUT_OF_MEMORY = 76


class Job(NamedTuple):
    """A pickled call, and how much processor time it may take."""

    call: bytes
    seconds: float | None


class Reply(NamedTuple):
    """A worker's message. The `value` of an "error" is its description."""

    kind: Literal["progress", "result", "error"]
    value: Any
    retiring: bool = False  # the worker has grown, and must be replaced to give its memory back


class Loss(NamedTuple):
    """Why a job has no result. `reason` is a clause for people, and `progress` the last that the job reported."""

    cause: Literal["limit", "start", "crash"]
    reason: str
    progress: Any = None
