"""The formats of `lingua prove`."""

from __future__ import annotations

import json
import re
import shlex
import sys
from argparse import Namespace
from collections import Counter
from concurrent.futures import Future
from typing import Any, NamedTuple

from lingua_core.cli.excerpts import render
from lingua_core.cli.inputs import Inputs
from lingua_core.cli.reporters import report
from lingua_core.cli.results import CheckedFile
from lingua_core.cli.terminal import Palette, say
from lingua_core.diagnostics.diagnostic import Diagnostic, plural, printable, shorten
from lingua_core.limits import MAX_PROBLEMS_SHOWN
from lingua_core.prover.findings import can_fail, doubts, failure_diagnostic, outcome_of, reasoning
from lingua_core.prover.results import Failure, Place, Proof
from lingua_core.prover.subjects import Excerpt
from lingua_core.syntax.tree.lines import LineIndex

_MOST_DOUBTS_SHOWN = 3
_STYLES = {"proved": "good", "fails": "error", "unknown": "warning"}


class Entry(NamedTuple):
    name: str | None
    span: tuple[int, int]
    excerpt: Excerpt
    effort: int
    future: Future[Proof]

    @property
    def proof(self) -> Proof:
        return self.future.result()

    @property
    def title(self) -> str:
        return printable(self.name or "the main program")

    @property
    def answer(self) -> str:
        answers = (self.proof.verdict, self.proof.ends)
        return "fails" if "fails" in answers else "unknown" if "unknown" in answers else "proved"


class ProvedFile(NamedTuple):
    path: str
    lines: LineIndex
    errors: list[Diagnostic]  # of syntax
    entries: list[Entry]

    def line(self, entry: Entry, place: Place | None = None) -> int:
        return self.lines.line_of((entry.excerpt.span(place) if place else entry.span)[0]) + 1


class Reporter:
    def __init__(self, arguments: Namespace, inputs: Inputs) -> None:
        self._arguments, self._inputs = arguments, inputs
        self._human = arguments.format == "human"
        self._paint = Palette(sys.stdout, arguments.color)

    def begin(self, file: ProvedFile) -> None:
        if self._human:
            self._draw(file, file.errors[:MAX_PROBLEMS_SHOWN])
        elif self._arguments.format == "json":
            self._inputs.show(file.errors[:MAX_PROBLEMS_SHOWN], file.path, file.lines)

    def _draw(self, file: ProvedFile, diagnostics: list[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            say(render(diagnostic, file.path, file.lines, self._paint))

    def show(self, file: ProvedFile, entry: Entry) -> None:
        if not self._human:
            return
        proof, paint, verbose = entry.proof, self._paint, self._arguments.verbose
        label = paint(_STYLES[entry.answer], f"{entry.answer:<7}")
        say(f"{label}  {paint('bold', entry.title)}  {printable(file.path)}:{file.line(entry)}{_remark(proof)}")
        notes = []
        if proof.overflowing and proof.overflowing.call:
            call = shorten(proof.overflowing.call, 80)
            notes.append(f"can overflow on line {file.line(entry, proof.overflowing.place)}, in {call}")
        elif proof.overflowing:
            notes.append(f"ends in `overflow` on line {file.line(entry, proof.overflowing.place)}")
        if verbose:
            notes += [
                f"line {file.line(entry, each.place)}: {text}" for each in proof.repetitions for text in reasoning(each)
            ]
            notes += [] if proof.overflowing else ["no overflow" if proof.overflow == "proved" else "overflow: unknown"]
        unknown = self._unknown(entry) if entry.answer == "unknown" else []
        if len(unknown) > _MOST_DOUBTS_SHOWN and not verbose:
            notes.append(f"{len(unknown):,} conditions are open; `--verbose` shows them all")
            del unknown[_MOST_DOUBTS_SHOWN:]
        notes += proof.notes if entry.answer == "proved" else []
        for note in notes:
            say(f"{'':9}{printable(note)}")
        drawn = [_drawn(file, entry, failure) for failure in (proof.failure, proof.endless) if failure] + unknown
        if drawn:
            say("")
            self._draw(file, drawn)
        sys.stdout.flush()

    def _unknown(self, entry: Entry) -> list[Diagnostic]:
        proof = entry.proof
        if "unknown" not in (proof.verdict, proof.ends):
            return []
        found, notes = doubts(entry.excerpt, proof), proof.notes
        if not found:
            message = f"no answer for {f'`{entry.name}`' if entry.name else entry.title}"
            found, notes = [Diagnostic("proof-unknown", ": ".join([message, *notes[:1]]), *entry.span)], notes[1:]
        elif not proof.interrupted:
            notes += (f"`--effort {4 * entry.effort}` tries harder",)
        found[0] = found[0]._replace(notes=notes)
        return [each._replace(severity="error" if self._arguments.strict else "warning") for each in found]

    def finish(self, files: list[ProvedFile]) -> None:
        if self._human:
            self._summary(files)
        elif self._arguments.format == "json":
            print(json.dumps([_as_json(file, entry) for file in files for entry in file.entries], indent=1))
        else:
            checked = [CheckedFile(file.path, file.lines, self._diagnostics(file)) for file in files]
            report(self._arguments.format, checked, self._paint, self._inputs.troubles)

    def _diagnostics(self, file: ProvedFile) -> list[Diagnostic]:
        found = list(file.errors)
        for entry in file.entries:
            found += [each._replace(severity="error") for each in can_fail(entry.excerpt, entry.proof)]
            found += self._unknown(entry)
            if failure := entry.proof.overflowing:
                found.append(failure_diagnostic(entry.excerpt, failure, "can-overflow", outcome_of(failure), "hint"))
        return sorted(dict.fromkeys(found), key=lambda each: each.start)

    def _summary(self, files: list[ProvedFile]) -> None:
        counts = Counter(entry.answer for file in files for entry in file.entries)
        words = {"proved": "proved", "fails": "failing", "unknown": "unknown"}
        parts = [self._paint(_STYLES[each], f"{counts[each]:,} {word}") for each, word in words.items() if counts[each]]
        if broken := sum(bool(file.errors) for file in files):
            parts.append(self._paint("error", f"{plural(broken, 'file')} left out for a syntax error"))
        if files:
            say(f"In {plural(len(files), 'file')}: {', '.join(parts) or 'nothing to prove'}.")


def _remark(proof: Proof) -> str:
    if proof.verdict == "proved" and proof.ends == "unknown":
        return "  (no error is possible, but it may not end)"
    return "  (whether it ends is unknown)" if proof.verdict == "fails" and proof.ends == "unknown" else ""


def _quoted(text: str) -> str:
    """Double quotes where they will do: a word needs no escape in them, and every shell knows them."""
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def _drawn(file: ProvedFile, entry: Entry, failure: Failure) -> Diagnostic:
    found = failure_diagnostic(
        entry.excerpt, failure, "can-fail" if failure.is_endless else failure.code, failure.message, "error"
    )
    path = file.path if shlex.quote(file.path) == file.path else _quoted(file.path)
    command = f"lingua run {path}" + (f" --call {_quoted(failure.call)}" if failure.call else "")
    return found._replace(notes=(f"{'this never ends' if failure.is_endless else 'to see it'}: {command}",))


def _as_json(file: ProvedFile, entry: Entry) -> dict[str, Any]:
    proof = entry.proof

    def run(failure: Failure) -> dict[str, Any]:
        line, column = file.lines.position(entry.excerpt.span(failure.place)[0])
        return {
            "call": failure.call or None,
            "message": failure.message,
            "at": {"line": line + 1, "column": column + 1},
        }

    fields: dict[str, Any] = {"path": file.path, "name": entry.name, "line": file.line(entry)}
    fields |= {"verdict": proof.verdict, "ends": proof.ends, "overflow": proof.overflow}
    if proof.failure:
        fields |= {"code": proof.failure.code, **run(proof.failure)}
    fields |= {key: run(each) for key, each in (("endless", proof.endless), ("overflowing", proof.overflowing)) if each}
    fields["open"] = [
        {"line": file.lines.line_of(each.start) + 1, "message": each.message} for each in doubts(entry.excerpt, proof)
    ]
    fields["loops"] = [
        {
            "line": file.line(entry, each.place),
            "ends": each.ends,
            "invariants": each.invariants,
            "measure": each.measure,
        }
        for each in proof.repetitions
    ]
    return fields | {"notes": proof.notes}
