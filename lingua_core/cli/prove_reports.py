"""The formats of `lingua prove`."""

from __future__ import annotations

import json
import re
import shlex
import sys
from argparse import Namespace
from collections import Counter
from typing import Any

from lingua_core.cli.excerpts import render
from lingua_core.cli.inputs import Inputs
from lingua_core.cli.prove_tasks import ProofTask, ProvedFile
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile
from lingua_core.cli.terminal import Palette, say
from lingua_core.diagnostics.diagnostic import Diagnostic, plural, printable, shorten
from lingua_core.limits import MAX_PROBLEMS_SHOWN
from lingua_core.prover import (
    Answer,
    Failure,
    Proof,
    can_fail,
    doubts,
    failure_diagnostic,
    open_conditions,
    outcome_of,
    reasoning,
    vacuity,
)

_MOST_DOUBTS_SHOWN = 3
_STYLES = {"proved": "good", "fails": "error", "unknown": "warning"}
_COUNTED_AS: dict[Answer, str] = {"proved": "proved", "fails": "failing", "unknown": "unknown"}
_INDENT = " " * len("unknown  ")
_HUGE_NUMBER = re.compile(r"\d{10}")


class Reporter:
    """Prints the human format subject by subject, and every other format at the end."""

    def __init__(self, arguments: Namespace, inputs: Inputs) -> None:
        self._format: str = arguments.format
        self._verbose: bool = arguments.verbose
        self._severity = "error" if arguments.strict else "warning"
        self._inputs = inputs
        self._paint = Palette(sys.stdout, arguments.color)

    def begin(self, file: ProvedFile) -> None:
        if self._format == "human":
            self._draw(file, file.errors[:MAX_PROBLEMS_SHOWN])
        elif self._format == "json":
            self._inputs.show(file.errors[:MAX_PROBLEMS_SHOWN], file.path, file.lines)

    def _draw(self, file: ProvedFile, diagnostics: list[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            say(render(diagnostic, file.path, file.lines, self._paint))

    def show(self, file: ProvedFile, task: ProofTask) -> None:
        if self._format != "human":
            return
        proof = task.proof
        label = self._paint(_STYLES[proof.answer], f"{proof.answer:<7}")
        say(f"{label}  {self._paint('bold', task.title)}  {printable(file.path)}:{file.line(task)}{_remark(proof)}")
        notes = self._notes(file, task)
        warnings = [] if proof.answer == "fails" else self._warnings(task)
        if len(warnings) > _MOST_DOUBTS_SHOWN and not self._verbose:
            notes.append(f"{len(warnings):,} conditions are open; `--verbose` shows them all")
            del warnings[_MOST_DOUBTS_SHOWN:]
        for note in notes:
            say(_INDENT + printable(note))
        failures = [_with_command(file, task, failure) for failure in (proof.failure, proof.endless) if failure]
        if failures or warnings:
            say("")
            self._draw(file, failures + warnings)
        sys.stdout.flush()

    def _notes(self, file: ProvedFile, task: ProofTask) -> list[str]:
        proof = task.proof
        notes = []
        if overflowing := proof.overflowing:
            line = file.line(task, overflowing.place)
            if not overflowing.call:
                notes.append(f"ends in `overflow` on line {line}")
            elif self._verbose or not _HUGE_NUMBER.search(overflowing.call):
                notes.append(f"can overflow on line {line}, in {shorten(overflowing.call, 80)}")
        if self._verbose:
            for repetition in proof.repetitions:
                notes += [f"line {file.line(task, repetition.place)}: {text}" for text in reasoning(repetition)]
            if not overflowing:
                notes.append("no overflow" if proof.overflow == "proved" else "overflow: unknown")
        if proof.answer == "proved" and not proof.vacuous:
            notes += proof.notes
        return notes

    def _warnings(self, task: ProofTask) -> list[Diagnostic]:
        """What fails `--strict`, and so is an error under it."""
        found = vacuity(task.excerpt, task.proof) + _unknown(task)
        return [each._replace(severity=self._severity) for each in found]

    def finish(self, files: list[ProvedFile]) -> None:
        if self._format == "human":
            self._summary(files)
        elif self._format == "json":
            print(json.dumps([_as_json(file, task) for file in files for task in file.tasks], indent=1))
        else:
            checked = [CheckedFile(file.path, file.lines, self._diagnostics(file)) for file in files]
            report(self._format, checked, self._paint, self._inputs.troubles)

    def _diagnostics(self, file: ProvedFile) -> list[Diagnostic]:
        found = list(file.errors)
        for task in file.tasks:
            found += [each._replace(severity="error") for each in can_fail(task.excerpt, task.proof)]
            found += self._warnings(task)
            if failure := task.proof.overflowing:
                found.append(failure_diagnostic(task.excerpt, failure, "can-overflow", outcome_of(failure), "hint"))
        return sorted(dict.fromkeys(found), key=lambda each: each.start)

    def _summary(self, files: list[ProvedFile]) -> None:
        proofs = [task.proof for file in files for task in file.tasks]
        counts = Counter(proof.answer for proof in proofs if not proof.vacuous)
        parts = [
            self._paint(_STYLES[answer], f"{counts[answer]:,} {word}")
            for answer, word in _COUNTED_AS.items()
            if counts[answer]
        ]
        if vacuous := sum(proof.vacuous for proof in proofs):
            parts.append(self._paint("warning", f"{vacuous:,} vacuous"))
        if broken := sum(bool(file.errors) for file in files):
            parts.append(self._paint("error", f"{plural(broken, 'file')} left out for a syntax error"))
        if files:
            say(f"In {plural(len(files), 'file')}: {', '.join(parts) or 'nothing to prove'}.")


def _unknown(task: ProofTask) -> list[Diagnostic]:
    """Why an answer is unknown. The first has the proof's notes."""
    proof = task.proof
    if "unknown" not in (proof.verdict, proof.ends):
        return []
    found = doubts(task.excerpt, proof)
    notes = list(proof.notes)
    if not found:
        message = f"no answer for `{task.name}`" if task.name else f"no answer for {task.title}"
        if notes:
            message += f": {notes.pop(0)}"
        found = [Diagnostic("proof-unknown", message, *task.span)]
    elif not proof.interrupted and not task.options.as_written:
        notes.append(f"`--effort {4 * task.options.effort}` tries harder")
    found[0] = found[0]._replace(notes=(*found[0].notes, *notes))
    return found


def _remark(proof: Proof) -> str:
    if proof.vacuous:
        return "  (only because no argument is allowed)"
    if proof.verdict == "proved" and proof.ends == "unknown":
        return "  (no error is possible, but it may not end)"
    if proof.verdict == "fails" and proof.ends == "unknown":
        return "  (whether it ends is unknown)"
    return ""


def _quoted(text: str) -> str:
    """Double quotes where they will do: a word needs no escape in them, and every shell knows them."""
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def _with_command(file: ProvedFile, task: ProofTask, failure: Failure) -> Diagnostic:
    """The failure, with the command that shows it."""
    code = "can-fail" if failure.is_endless else failure.code
    found = failure_diagnostic(task.excerpt, failure, code, failure.message, "error")
    path = file.path if shlex.quote(file.path) == file.path else _quoted(file.path)
    command = f"lingua run {path}"
    if failure.call:
        command += f" --call {_quoted(failure.call)}"
    lead = "this never ends" if failure.is_endless else "to see it"
    return found._replace(notes=(*found.notes, f"{lead}: {command}"))


def _as_json(file: ProvedFile, task: ProofTask) -> dict[str, Any]:
    proof = task.proof

    def run(failure: Failure) -> dict[str, Any]:
        line, column = file.lines.position(task.excerpt.span(failure.place)[0])
        at = {"line": line + 1, "column": column + 1}
        return {"call": failure.call or None, "message": failure.message, "at": at}

    fields: dict[str, Any] = {"path": file.path, "name": task.name, "line": file.line(task)}
    fields |= {"verdict": proof.verdict, "ends": proof.ends, "overflow": proof.overflow, "vacuous": proof.vacuous}
    if proof.failure:
        fields |= {"code": proof.failure.code, **run(proof.failure)}
    if proof.endless:
        fields["endless"] = run(proof.endless)
    if proof.overflowing:
        fields["overflowing"] = run(proof.overflowing)
    fields["open"] = [
        {
            "line": file.line(task, condition.place),
            "message": condition.message,
            "kind": condition.kind,
            "false_part": condition.false_part or None,
            "state": dict(condition.state),
            "notes": condition.notes,
        }
        for condition in open_conditions(task.excerpt, proof)
    ]
    fields["loops"] = [
        {
            "line": file.line(task, repetition.place),
            "ends": repetition.ends,
            "invariants": repetition.invariants,
            "measure": repetition.measure,
        }
        for repetition in proof.repetitions
    ]
    return fields | {"notes": proof.notes}
