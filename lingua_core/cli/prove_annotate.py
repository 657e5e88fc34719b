"""`lingua prove --annotate`: prints a program with the invariants and measures that its proofs need."""

from __future__ import annotations

import sys
from argparse import Namespace

from lingua_core.cli.inputs import Inputs
from lingua_core.cli.prove_tasks import (
    ProofTask,
    ProvedFile,
    chosen_subjects,
    complain_of_missing,
    exit_status,
    submit,
    wait,
)
from lingua_core.cli.terminal import CANNOT_WORK, say, write_program
from lingua_core.diagnostics.diagnostic import apply_edits, printable
from lingua_core.limits import MAX_PROBLEMS_SHOWN
from lingua_core.prover import Options, Proof, annotation_edits, headline
from lingua_core.prover.workers import ProverPool
from lingua_core.syntax.document import parse


def annotate(arguments: Namespace, inputs: Inputs, pool: ProverPool) -> int:
    """The file stays as it is. What became of each subject goes to the standard error."""
    paths = inputs.paths()
    if len(paths) > 1:
        inputs.complain("", f"`--annotate` prints one program, and {len(paths):,} were given")
    text = inputs.read(paths[0]) if len(paths) == 1 else None
    if text is None:
        return CANNOT_WORK
    parsed = parse(text.text)
    options = Options(
        effort=arguments.effort or inputs.settings(paths[0]).prove_effort, explain=False, overflow=False, annotate=True
    )
    tasks = [submit(subject, options, pool) for subject in chosen_subjects(parsed, arguments.only)]
    file = ProvedFile(inputs.name(paths[0]), parsed.lines, parsed.errors, tasks)
    inputs.show(parsed.errors[:MAX_PROBLEMS_SHOWN], file.path, file.lines)
    complain_of_missing(arguments.only, [file], inputs)
    annotated = text.text
    subjects = chosen_subjects(parsed, arguments.only)
    for index, subject_line in enumerate([file.line(task) for task in tasks]):
        excerpt = subjects[index].excerpt()
        if excerpt.fingerprint != tasks[index].excerpt.fingerprint:  # a callee of it has been annotated since
            tasks[index].future.cancel()
            tasks[index] = submit(subjects[index], options, pool)
        proof = wait(tasks[index], tasks, inputs)
        _report(tasks[index], proof, f"{printable(file.path)}:{subject_line}")
        if edits := annotation_edits(excerpt, proof):
            annotated = apply_edits(annotated, edits)
            subjects = chosen_subjects(parse(annotated), arguments.only)
    write_program(annotated, text.encode(annotated))
    return exit_status([file], inputs, strict=arguments.strict)


def _report(task: ProofTask, proof: Proof, where: str) -> None:
    if proof.annotation.edits:
        outcome = "annotated"
    elif proof.interrupted:
        outcome = f"not annotated: {'; '.join(proof.notes) or proof.annotation.obstacle or headline(proof)}"
    elif proof.answer != "proved" or proof.vacuous:
        outcome = f"not annotated: {headline(proof)}"
    elif proof.annotation.obstacle:
        outcome = f"proved, but not annotated: {proof.annotation.obstacle}"
    else:
        outcome = "proved as it is written"
    say(f"{where}: {task.title}: {printable(outcome)}", sys.stderr)
