"""The proofs that `lingua prove` has asked its workers for."""

from __future__ import annotations

from concurrent.futures import Future
from typing import NamedTuple
from unicodedata import normalize

from lingua_core.cli.inputs import Inputs
from lingua_core.cli.terminal import CANNOT_WORK, ERRORS, OK, ProgressLine
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.prover import Excerpt, Options, Place, Proof, Subject, subjects_of
from lingua_core.prover.workers import ProverPool
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.workers.pool import wait_for


class ProofTask(NamedTuple):
    """One subject, and its proof to come. `span` is that of its name in the whole text."""

    name: str | None
    span: tuple[int, int]
    excerpt: Excerpt
    options: Options
    future: Future[Proof]

    @property
    def proof(self) -> Proof:
        return self.future.result()

    @property
    def title(self) -> str:
        return printable(self.name or "the main program")


class ProvedFile(NamedTuple):
    """A file with a task for each of its subjects, or else with its syntax `errors`."""

    path: str
    lines: LineIndex
    errors: list[Diagnostic]
    tasks: list[ProofTask]

    def line(self, task: ProofTask, place: Place | None = None) -> int:
        """Of a place in the task's excerpt, or else of its name."""
        start, _ = task.excerpt.span(place) if place else task.span
        return self.lines.line_of(start) + 1


def _normalized(names: list[str] | None) -> list[str]:
    return list(dict.fromkeys([normalize("NFC", name) for name in names or []]))


def chosen_subjects(parsed: Parse, only: list[str] | None) -> list[Subject]:
    names = _normalized(only)
    return [subject for subject in subjects_of(parsed) if not names or subject.name in names]


def complain_of_missing(only: list[str] | None, files: list[ProvedFile], inputs: Inputs) -> None:
    if not files or any(file.errors for file in files):
        return
    found = {task.name for file in files for task in file.tasks}
    for name in _normalized(only):
        if name not in found:
            inputs.complain("", f"there is no procedure or function `{name}`")


def submit(subject: Subject, options: Options, pool: ProverPool) -> ProofTask:
    excerpt = subject.excerpt()
    span = (subject.name_start, subject.name_end)
    return ProofTask(subject.name, span, excerpt, options, pool.prove(excerpt, options))


def wait(task: ProofTask, tasks: list[ProofTask], inputs: Inputs) -> Proof:
    """Shows how far all the `tasks` are meanwhile. If the prover broke down, it complains, once for each cause."""
    with ProgressLine() as progress:

        def show() -> None:
            done = sum(each.future.done() for each in tasks)
            progress.show(f"Proving {task.title[:40]} ({done:,} of {len(tasks):,} done)")

        proof = wait_for(task.future, show)
    if proof.breakdown and all(trouble.message != proof.breakdown for trouble in inputs.troubles):
        inputs.complain("", proof.breakdown)
    return proof


def exit_status(files: list[ProvedFile], inputs: Inputs, *, strict: bool) -> int:
    if inputs.failed:
        return CANNOT_WORK
    proofs = [task.proof for file in files for task in file.tasks]
    if any(file.errors for file in files) or any(proof.answer == "fails" for proof in proofs):
        return ERRORS
    if strict and any(proof.answer == "unknown" or proof.vacuous for proof in proofs):
        return ERRORS
    return OK
