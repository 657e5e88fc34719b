"""What a worker process does for one row of `lingua prove --against`."""

from __future__ import annotations

import os
from functools import lru_cache
from typing import NamedTuple

from lingua_core.files.texts import FileProblem, read_text
from lingua_core.marking.exercise import read_exercise
from lingua_core.marking.judging import cut_short, mark
from lingua_core.marking.marks import TaskMark
from lingua_core.marking.solutions import Solution
from lingua_core.prover import Options, SolverUnavailable
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.workers.protocol import Loss
from lingua_core.workers.worker import report_progress


class Submission(NamedTuple):
    """A file to be marked. The worker reads it, unless its `text` is given."""

    path: str
    encoding: str | None
    text: str | None = None


class Row(NamedTuple):
    """A mark, with its place as a person counts it. `text` is the submission's, if that was asked for."""

    mark: TaskMark
    line: int | None = None
    column: int | None = None
    text: str = ""
    breakdown: str = ""  # why the prover could not work at all


def mark_in_worker(exercise: str, task: str, submission: Submission, options: Options, wants_text: bool) -> Row:
    try:
        text = _text_of(submission)
    except FileProblem as problem:
        return Row(TaskMark("broken", str(problem)))
    lines = LineIndex(text)

    def row_of(mark: TaskMark) -> Row:
        if mark.span is None:
            return Row(mark)
        line, column = lines.position(mark.span[0])
        return Row(mark, line + 1, column + 1, text if wants_text else "")

    try:
        return row_of(mark(_exercise(exercise), task, text, options, lambda so_far: report_progress(row_of(so_far))))
    except SolverUnavailable as cause:
        return Row(TaskMark("unknown", str(cause)), breakdown=str(cause))


def row_after(loss: Loss) -> Row:
    """The row of a job that gave none. A limit is the submission's own doing; anything else is not."""
    if loss.cause == "limit" and loss.progress is None:
        return Row(TaskMark("broken", f"the file is too large or too tangled to be read: {loss.reason}"))
    row: Row = loss.progress or Row(TaskMark("unknown"))
    reason = f"the prover stopped: {loss.reason}"
    return row._replace(mark=cut_short(row.mark, reason), breakdown="" if loss.cause == "limit" else reason)


@lru_cache(maxsize=1)
def _exercise(text: str) -> Solution:
    return read_exercise(parse(text))


def _text_of(submission: Submission) -> str:
    if submission.text is not None:
        return submission.text
    if os.path.exists(submission.path) and not os.path.isfile(submission.path):
        raise FileProblem("this is no regular file")  # reading a pipe or a device may never end
    return read_text(submission.path, submission.encoding).text
