"""A proof in words: for a lens, a hover, a warning or a report. `code` in these texts is marked as in messages."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Related, shorten
from lingua_core.prover.open_conditions import doubt_about, open_condition, open_conditions, open_obligations
from lingua_core.prover.results import VACUOUS, Failure, Obligation, Place, Proof, Repetition
from lingua_core.prover.subjects import Excerpt
from lingua_core.syntax.tree.lines import LineIndex

_MOST_LISTED = 5
_NAME = re.compile(r"[^\s(#]+")


def headline(proof: Proof) -> str:
    """The answer in a few words."""
    if proof.failure:
        return f"fails: {proof.failure.code}" + _in_call(proof.failure)
    if proof.endless:
        return "fails: never ends" + _in_call(proof.endless)
    if proof.vacuous:
        return "proved only because no argument is allowed"
    if proof.verdict == "proved":
        return "proved" if proof.ends == "proved" else "no error, but unknown whether it ends"
    unproved = open_obligations(proof)
    if not unproved:
        return "unknown"
    doubt = doubt_about(unproved[0])
    return doubt.removeprefix("it is ") if doubt.startswith("it is unknown") else f"unknown: {doubt}"


def _in_call(failure: Failure) -> str:
    return f" in {shorten(failure.call)}" if failure.call else ""


def failure_diagnostic(excerpt: Excerpt, failure: Failure, code: str, message: str, severity: str) -> Diagnostic:
    related = [Related(*excerpt.span(failure.yoke), "the yoke asks for this")] if failure.yoke else []
    related += [Related(*excerpt.span(call), "in this call") for call in failure.calls]
    notes = (failure.advice,) if failure.advice else ()
    return Diagnostic(code, message, *excerpt.span(failure.place), severity, notes, tuple(related))


def outcome_of(failure: Failure) -> str:
    who = f"`{shorten(failure.call, 400)}`" if failure.call else "the program"
    what = "never ends" if failure.is_endless else f"ends in `{failure.code}`"
    return f"{who} {what}: {failure.message}"


def can_fail(excerpt: Excerpt, proof: Proof) -> list[Diagnostic]:
    failures = [failure for failure in (proof.failure, proof.endless) if failure]
    return [failure_diagnostic(excerpt, each, "can-fail", outcome_of(each), "warning") for each in failures]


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
    """What the prover found for a loop or a recursion."""
    lines = [f"invariant: `{each}`" for each in repetition.invariants]
    if repetition.measure:
        lines.append(f"measure: `{repetition.measure}`")
    if repetition.is_in_callee:
        return [f"{line}, when called from here" for line in lines]
    return lines


def details(excerpt: Excerpt, proof: Proof, lines: LineIndex) -> list[str]:
    """All that is worth saying of a proof, a sentence a line."""

    def at(place: Place) -> str:
        return f"line {lines.line_of(excerpt.span(place)[0]) + 1}"

    failures = [each for each in (proof.failure, proof.endless) if each]
    found = [f"{at(each.place)}: {outcome_of(each)}" for each in failures]
    found += [each.advice for each in failures if each.advice]
    if proof.verdict == "proved" and not proof.vacuous:
        what = "ends, and raises no error" if proof.ends == "proved" else "raises no error"
        scope = "" if excerpt.name_start is None else ", whatever its arguments"
        found.append(f"Proved: it {what}{scope}, overflow aside.")
    for condition in open_conditions(excerpt, proof)[:_MOST_LISTED]:
        found += [f"{at(condition.place)}: {condition.message}", *condition.notes]
    if not failures:
        found += [f"{at(each.place)}: {line}" for each in proof.repetitions[:_MOST_LISTED] for line in reasoning(each)]
    if proof.overflowing:
        found.append(f"{at(proof.overflowing.place)}: {outcome_of(proof.overflowing)}")
    return [*found, *proof.notes]


def hover_lines(
    excerpt: Excerpt, proof: Proof, offset: int, phrase: tuple[int, int] = (0, 0)
) -> tuple[int, int, list[str]] | None:
    """For the innermost obligation, yoke, call or loop at the offset, or for the last operand of the hovered phrase."""
    remarks = [(*excerpt.span(place), lines) for place, lines in _remarks(excerpt, proof)]
    around = [(end - start, start, end) for start, end, _ in remarks if start <= offset <= end]
    # On the bracket of `xs.[i]` or the sign of `a / b`, the index or divisor says more than the yoke around it all.
    low, high = phrase
    own = [each for each in around if low <= each[1] and each[2] <= high]
    last = [(end - start, start, end) for start, end, _ in remarks if low <= start and high - 1 <= end <= high]
    if not around and not last:
        return None
    _, start, end = max(last) if last and not own else min(around)
    if proof.vacuous:
        return start, end, [f"{_capitalized(VACUOUS)}."]
    return start, end, list(dict.fromkeys([line for *span, lines in remarks if span == [start, end] for line in lines]))


def _remarks(excerpt: Excerpt, proof: Proof) -> list[tuple[Place, list[str]]]:
    """What is to be said of each place."""

    def unproved(obligations: list[Obligation]) -> list[str]:
        return [_verdict(excerpt, each, proof)[0] for each in obligations if each.answer != "proved"][:_MOST_LISTED]

    remarks = [(each.place, _loop_lines(each, proof)) for each in proof.repetitions if not each.is_in_callee]
    of_calls: dict[Place, list[Obligation]] = {}
    of_yokes: dict[Place, list[Obligation]] = {}
    # That a yoke holds once it has been tested says nothing, where the test itself may go wrong.
    doubtful = {each.place for each in proof.obligations if each.answer != "proved" and each.within is None}
    for obligation in proof.obligations:
        if obligation.within is not None:
            of_calls.setdefault(obligation.within, []).append(obligation)
        elif obligation.answer != "proved" or obligation.place not in doubtful:
            remarks.append((obligation.place, _verdict(excerpt, obligation, proof)))
        if obligation.yoke is not None:
            of_yokes.setdefault(obligation.yoke, []).append(obligation)
    for yoke, obligations in of_yokes.items():
        remarks.append((yoke, unproved(obligations) or ["Proved: no run ends by breaking this yoke."]))
    for call, obligations in of_calls.items():
        lines = [f"In this call: {line}" for line in unproved(obligations)]
        remarks.append((call, lines or ["Proved: no run ends in an error of this call, overflow aside."]))
    return remarks


def _verdict(excerpt: Excerpt, obligation: Obligation, proof: Proof) -> list[str]:
    if obligation.answer == "fails" and proof.failure:
        return [f"Fails: {outcome_of(proof.failure)}."]
    if obligation.answer == "proved":
        return [f"Proved: {obligation.claim}."]
    condition = open_condition(excerpt, obligation)
    return [f"{_capitalized(line)}." for line in (condition.message.removeprefix("it is "), *condition.notes)]


def _loop_lines(repetition: Repetition, proof: Proof) -> list[str]:
    if repetition.ends == "fails" and proof.endless:
        first = f"Fails: {outcome_of(proof.endless)}."
    elif repetition.ends == "proved":
        first = f"Proved: this {repetition.kind} ends."
    else:
        first = f"Unknown whether this {repetition.kind} ends."
    return [first, *map(_capitalized, reasoning(repetition))]


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
