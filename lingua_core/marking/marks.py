"""What marking says of one submission and one task, as plain data."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lingua_core.prover import Answer

Grade = Literal["proved", "fails", "missing", "broken", "unknown"]


class TaskMark(NamedTuple):
    """A row of the report. Its `grade` is "proved" only if the submission also ends."""

    grade: Grade
    message: str = ""
    span: tuple[int, int] | None = None  # the place in the submission that the message is about
    ends: Answer = "unknown"
    tried: int = 0  # calls that were run, and passed
    call: str = ""  # the one that fails, for `lingua run --call`
    code: str = ""  # the error of that call, or of a broken submission
    expected: str = ""  # what the exercise's own solution gives for that call
    got: str = ""  # what the submission gives
    unfinished: str = ""  # a call that was run, and did not finish
    trouble: str = ""  # why the mark is unknown through no fault of the submission
