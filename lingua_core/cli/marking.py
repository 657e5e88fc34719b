"""`lingua prove --against`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from concurrent.futures import Future
from functools import partial
from unicodedata import normalize

from lingua_core.cli.inputs import STDIN, Inputs
from lingua_core.cli.marking_job import Row, Submission, mark_in_worker, row_after
from lingua_core.cli.marking_reports import MarkedTask, Table, needs_texts, report_marks
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, Palette, ProgressLine, complain
from lingua_core.files.discovery import every_program_under, identity_of
from lingua_core.files.projects import SETTINGS_FILE, Projects
from lingua_core.limits import MAX_PROBLEMS_SHOWN
from lingua_core.marking.exercise import UnfitExercise, read_exercise, require_a_right_solution, tasks_of
from lingua_core.marking.marks import TaskMark
from lingua_core.marking.solutions import Solution
from lingua_core.prover import Options
from lingua_core.prover.workers import PROCESSOR_SECONDS, ProverPool, missing_z3
from lingua_core.settings import Settings
from lingua_core.syntax.document import parse
from lingua_core.workers.pool import cores, wait_for


def mark(arguments: Namespace) -> int:
    inputs = Inputs(arguments)
    marked: list[MarkedTask] = []
    if advice := missing_z3():
        inputs.complain("", advice)
    else:
        with ProverPool(arguments.jobs or cores()) as pool:
            pool.warm()
            try:
                marked = _Marking(arguments, inputs, pool).run()
            except UnfitExercise as refusal:
                inputs.complain(arguments.against, f"nothing can be marked against it: {refusal}")
    report_marks(arguments, marked, inputs.troubles)
    if inputs.failed:
        return CANNOT_WORK
    passing = ("proved",) if arguments.strict else ("proved", "unknown")
    return OK if all(each.row.mark.grade in passing for each in marked) else ERRORS


class _Marking:
    """One run of the command: the exercise is tested, then each row is a job of its own."""

    def __init__(self, arguments: Namespace, inputs: Inputs, pool: ProverPool) -> None:
        self._arguments = arguments
        self._inputs = inputs
        self._pool = pool
        self._exercise_path = os.path.abspath(arguments.against)

    def run(self) -> list[MarkedTask]:
        exercise = self._read_exercise()
        if exercise is None:
            return []
        tasks = tasks_of(exercise, [normalize("NFC", name) for name in self._arguments.only or []])
        paths = self._submission_paths()
        options = self._options(paths)
        if self._inputs.has_wrong_settings or not self._test_own_solution(exercise, tasks, options):
            return []
        jobs = []
        for path in paths:
            if submission := self._submission_at(path):
                name = self._inputs.name(path)
                jobs += [(name, task, self._submit(exercise, task, submission, options)) for task in tasks]
        return self._wait(jobs)

    def _read_exercise(self) -> Solution | None:
        text = self._inputs.read(self._exercise_path)
        if text is None:
            return None
        parsed = parse(text.text)
        if parsed.errors:
            self._inputs.show(parsed.errors[:MAX_PROBLEMS_SHOWN], self._inputs.name(self._exercise_path), parsed.lines)
            raise UnfitExercise("it has a syntax error")
        return read_exercise(parsed)

    def _submission_paths(self) -> list[str]:
        def search(folder: str) -> list[str]:
            unreadable: list[str] = []
            found = every_program_under(folder, lambda path, _: unreadable.append(path))
            return [path for path in found if not self._is_the_exercise(path)] + unreadable

        return self._inputs.paths(search)

    def _is_the_exercise(self, path: str) -> bool:
        """The same entry of the same folder, and so not a link to it."""

        def entry_of(path: str) -> tuple[str, str]:
            return identity_of(os.path.dirname(path)), os.path.normcase(os.path.basename(path))

        return entry_of(path) == entry_of(self._exercise_path)

    def _options(self, paths: list[str]) -> Options:
        """From the flags and the exercise's settings, unless a student may have written those."""
        home = Projects(Settings(), lambda *_: None).of_file(self._exercise_path).folder
        folders = {identity_of(os.path.dirname(path)) for path in paths if path != STDIN}
        if home is not None and identity_of(home) in folders:
            complain(self._inputs.name(os.path.join(home, SETTINGS_FILE)), "not used, as it lies among the submissions")
            settings = Settings()
        else:
            settings = self._inputs.settings(self._exercise_path)
        as_written = self._arguments.as_written or settings.prove_as_written
        return Options(self._arguments.effort or settings.prove_effort, as_written=as_written)

    def _test_own_solution(self, exercise: Solution, tasks: list[str], options: Options) -> bool:
        """Whether the prover works. Raises `UnfitExercise` if it finds the exercise at fault."""
        plain = Options(options.effort, explain=False, overflow=False)
        futures = [self._pool.prove(exercise.excerpt_of(task), plain) for task in tasks]
        with ProgressLine() as progress:
            for task, future in zip(tasks, futures, strict=True):
                proof = wait_for(future, lambda: progress.show("Proving the exercise's own solution"))
                if proof.breakdown:
                    progress.wipe()
                    self._inputs.complain("", proof.breakdown)
                    return False
                require_a_right_solution(task, proof)
        return True

    def _submission_at(self, path: str) -> Submission | None:
        if path == STDIN:
            text = self._inputs.read(path)
            return None if text is None else Submission(path, None, text.text)
        if not os.path.lexists(path):
            self._inputs.complain(path, "no such file or directory")
            return None
        return Submission(path, self._arguments.encoding)

    def _submit(self, exercise: Solution, task: str, submission: Submission, options: Options) -> Future[Row]:
        path = submission.path
        if identity_of(path) == identity_of(self._exercise_path) and not self._is_the_exercise(path):
            refused: Future[Row] = Future()
            refused.set_result(Row(TaskMark("broken", "this is a link to the exercise")))
            return refused
        wants_text = needs_texts(self._arguments.format)
        job = partial(mark_in_worker, exercise.parsed.text, task, submission, options, wants_text)
        return self._pool.submit(job, if_lost=row_after, seconds=PROCESSOR_SECONDS * options.effort)

    def _wait(self, jobs: list[tuple[str, str, Future[Row]]]) -> list[MarkedTask]:
        """Prints the rows of the table in order, as soon as it can."""
        table = Table([(path, task) for path, task, _ in jobs], Palette(sys.stdout, self._arguments.color))
        finished: list[Future[Row]] = []
        for _, _, future in jobs:
            future.add_done_callback(finished.append)
        marked = []
        troubles = set()
        with ProgressLine() as progress:
            for path, task, future in jobs:
                row = wait_for(future, lambda: progress.show(f"Marking: {len(finished):,} of {len(jobs):,} done"))
                progress.wipe()
                marked.append(MarkedTask(path, task, row))
                if self._arguments.format == "human":
                    table.show(marked[-1])
                if row.breakdown:
                    self._inputs.complain(path, row.breakdown)
                if row.mark.trouble and task not in troubles:
                    troubles.add(task)
                    self._inputs.complain(self._exercise_path, row.mark.trouble)
        return marked
