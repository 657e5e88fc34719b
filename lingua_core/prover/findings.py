"""A proof in words: for a lens, a hover, a warning or a report. `code` in these texts is marked as in messages."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Related, shorten
from lingua_core.prover.results import Failure, Obligation, Place, Proof, Repetition
from lingua_core.prover.subjects import Excerpt
from lingua_core.syntax.tree.lines import LineIndex

_MOST_LISTED = 5
_NAME = re.compile(r"[^\s(#]+")
VACUOUS = "no arguments satisfy the yokes of its parameters and its preconditions, so the proof covers no call"


def headline(proof: Proof) -> str:
    if proof.failure:
        return f"fails: {proof.failure.code}" + _in_call(proof.failure)
    if proof.endless:
        return "fails: never ends" + _in_call(proof.endless)
    if proof.verdict == "proved":
        return "proved" if proof.ends == "proved" else "no error, but unknown whether it ends"
    doubts = open_obligations(proof)
    return f"unknown whether {doubts[0].claim}" if doubts else "unknown"


def _in_call(failure: Failure) -> str:
    return f" in {shorten(failure.call)}" if failure.call else ""


def open_obligations(proof: Proof) -> list[Obligation]:
    return [each for each in proof.obligations if each.answer == "unknown" and proof.verdict == "unknown"]


def open_repetitions(proof: Proof) -> list[Repetition]:
    return [each for each in proof.repetitions if each.ends == "unknown" and proof.ends == "unknown"]


def failure_diagnostic(excerpt: Excerpt, failure: Failure, code: str, message: str, severity: str) -> Diagnostic:
    related = [Related(*excerpt.span(failure.yoke), "the yoke asks for this")] if failure.yoke else []
    related += [Related(*excerpt.span(call), "in this call") for call in failure.calls]
    return Diagnostic(code, message, *excerpt.span(failure.place), severity, related=tuple(related))


def outcome_of(failure: Failure) -> str:
    who = f"`{failure.call}`" if failure.call else "the program"
    what = "never ends" if failure.is_endless else f"ends in `{failure.code}`"
    return f"{who} {what}: {failure.message}"


def can_fail(excerpt: Excerpt, proof: Proof) -> list[Diagnostic]:
    failures = [failure for failure in (proof.failure, proof.endless) if failure]
    return [failure_diagnostic(excerpt, each, "can-fail", outcome_of(each), "warning") for each in failures]


def doubts(excerpt: Excerpt, proof: Proof) -> list[Diagnostic]:
    """One for each obligation and each loop that is why an answer is unknown."""
    found = []
    for each in open_obligations(proof):
        related = (Related(*excerpt.span(each.within), "in this call"),) if each.within else ()
        message = f"it is unknown whether {each.claim}: {each.reason}"
        found.append(Diagnostic("proof-unknown", message, *excerpt.span(each.place), "warning", related=related))
    for loop in open_repetitions(proof):
        message = f"it is unknown whether this {loop.kind} ends: no measure was found that falls each time"
        found.append(Diagnostic("proof-unknown", message, *excerpt.span(loop.place), "warning"))
    return found


def vacuity(excerpt: Excerpt, proof: Proof) -> list[Diagnostic]:
    """A warning at the subject's name, if it is proved only because no argument is allowed."""
    if not proof.vacuous or excerpt.name_start is None:
        return []
    name = _NAME.match(excerpt.text, excerpt.name_start)
    place = Place(excerpt.name_start, name.end() if name else excerpt.name_start)
    return [Diagnostic("proof-vacuous", VACUOUS, *excerpt.span(place), "warning")]


def can_annotate(proof: Proof) -> bool:
    """Whether proving again with `annotate` may give edits."""
    return proof.answer == "proved" and proof.lacks_annotations and not proof.vacuous


def annotation_edits(excerpt: Excerpt, proof: Proof) -> list[Edit]:
    """The edits that write the proof down, in the offsets of the whole text."""
    return [Edit(*excerpt.span(Place(start, end)), text) for start, end, text in proof.annotation.edits]


def reasoning(repetition: Repetition) -> list[str]:
    lines = [f"invariant: `{each}`" for each in repetition.invariants]
    return lines + ([f"measure: `{repetition.measure}`"] if repetition.measure else [])


def details(excerpt: Excerpt, proof: Proof, lines: LineIndex) -> list[str]:
    def at(place: Place) -> str:
        return f"line {lines.line_of(excerpt.span(place)[0]) + 1}"

    found = [f"{at(each.place)}: {outcome_of(each)}" for each in (proof.failure, proof.endless) if each]
    scope = "" if excerpt.name_start is None else ", whatever its arguments"
    if proof.verdict == "proved":
        found.append(f"Proved: it {'ends, and ' * (proof.ends == 'proved')}raises no error{scope}, overflow aside.")
    found += [f"line {lines.line_of(each.start) + 1}: {each.message}" for each in doubts(excerpt, proof)[:_MOST_LISTED]]
    explained = [] if proof.failure or proof.endless else proof.repetitions[:_MOST_LISTED]
    found += [f"{at(each.place)}: {line}" for each in explained for line in reasoning(each)]
    if proof.overflowing:
        found.append(f"{at(proof.overflowing.place)}: {outcome_of(proof.overflowing)}")
    return [*found, *proof.notes]


def hover_lines(
    excerpt: Excerpt, proof: Proof, offset: int, phrase: tuple[int, int] = (0, 0)
) -> tuple[int, int, list[str]] | None:
    """For the innermost obligation, yoke, call or loop at the offset, or for the last operand of the hovered phrase."""
    entries = [(each.place, _loop_lines(each, proof)) for each in proof.repetitions]
    inside: dict[Place, list[Obligation]] = {}
    of_yokes: dict[Place, list[Obligation]] = {}
    for each in proof.obligations:
        if each.within is None:
            entries.append((each.place, [_verdict(each, proof)]))
        else:
            inside.setdefault(each.within, []).append(each)
        if each.yoke is not None:
            of_yokes.setdefault(each.yoke, []).append(each)
    for yoke, obligations in of_yokes.items():
        unproved = [_verdict(each, proof) for each in obligations if each.answer != "proved"]
        entries.append((yoke, unproved[:_MOST_LISTED] or ["Proved: no run ends by breaking this yoke."]))
    for call, obligations in inside.items():
        unproved = [f"In this call: {_verdict(each, proof)}" for each in obligations if each.answer != "proved"]
        entries.append(
            (call, unproved[:_MOST_LISTED] or ["Proved: no run ends in an error of this call, overflow aside."])
        )
    spans = [(*excerpt.span(place), lines) for place, lines in entries]
    around = [(end - start, start, end) for start, end, _ in spans if start <= offset <= end]
    # On the bracket of `xs.[i]` or the sign of `a / b`, the index or divisor says more than the yoke around it all.
    low, high = phrase
    own = [each for each in around if low <= each[1] and each[2] <= high]
    last = [(end - start, start, end) for start, end, _ in spans if low <= start and high - 1 <= end <= high]
    if not around and not last:
        return None
    _, start, end = max(last) if last and not own else min(around)
    return start, end, list(dict.fromkeys([line for *span, lines in spans if span == [start, end] for line in lines]))


def _verdict(obligation: Obligation, proof: Proof) -> str:
    if obligation.answer == "fails" and proof.failure:
        return f"Fails: {outcome_of(proof.failure)}."
    if obligation.answer == "proved":
        return f"Proved: {obligation.claim}."
    return f"Unknown whether {obligation.claim}: {obligation.reason}."


def _loop_lines(repetition: Repetition, proof: Proof) -> list[str]:
    if repetition.ends == "fails" and proof.endless:
        head = f"Fails: {outcome_of(proof.endless)}."
    else:
        head = f"{'Proved:' if repetition.ends == 'proved' else 'Unknown whether'} this {repetition.kind} ends."
    return [head, *[line[0].upper() + line[1:] for line in reasoning(repetition)]]
