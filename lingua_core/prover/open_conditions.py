"""Why an answer is `unknown`, in words: which condition is open, its false part, and a state that breaks it."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic, Related, shorten
from lingua_core.prover.results import Obligation, OpenKind, Place, Proof, Repetition
from lingua_core.prover.subjects import Excerpt

_OF_INVARIANTS = {
    "invariant-entry": "this invariant may not hold on entry to the loop",
    "invariant-kept": "a round of the loop may not keep this invariant",
}
_WHEN = {
    "invariant-entry": " on entry to the loop",
    "invariant-kept": " after a round of the loop",
    "after-loop": " after the loop",
}
_ADVICE = {
    "invariant-entry": "weaken the invariant, or say more before the loop, in a `pre` or an earlier loop's invariant",
    "measure": "a measure must be at least 0 before each round, and fall by at least 1",
}
_RULE_IT_OUT = "if none does, add an `invariant` to that loop that rules this state out"


class OpenCondition(NamedTuple):
    """One reason for an `unknown`. `false_part` is source text, and `state` has names with their values."""

    place: Place
    kind: OpenKind
    message: str
    false_part: str = ""
    state: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    related: tuple[tuple[Place, str], ...] = ()


def open_obligations(proof: Proof) -> list[Obligation]:
    if proof.verdict != "unknown":
        return []
    found: dict[object, Obligation] = {}  # one place may be reached by several calls
    for each in proof.obligations:
        if each.answer == "unknown":
            found.setdefault((each.place, each.code, each.kind, each.false_part), each)
    return list(found.values())


def open_conditions(excerpt: Excerpt, proof: Proof) -> list[OpenCondition]:
    """One for each obligation and each loop that is why an answer is unknown."""
    found = [open_condition(excerpt, each) for each in open_obligations(proof)]
    if proof.ends == "unknown":
        found += [_may_not_end(each) for each in proof.repetitions if each.ends == "unknown" and each.reason]
    return found


def doubts(excerpt: Excerpt, proof: Proof) -> list[Diagnostic]:
    """The open conditions, as warnings in the whole text."""
    return [
        Diagnostic(
            "proof-unknown",
            condition.message,
            *excerpt.span(condition.place),
            "warning",
            notes=condition.notes,
            related=tuple([Related(*excerpt.span(place), label) for place, label in condition.related]),
        )
        for condition in open_conditions(excerpt, proof)
    ]


def _may_not_end(repetition: Repetition) -> OpenCondition:
    message = f"it is unknown whether this {repetition.kind} ends: {repetition.reason}"
    return OpenCondition(repetition.place, "measure", message)


def doubt_about(obligation: Obligation) -> str:
    """What is unknown, without the reason."""
    if obligation.code == "invariant-failed" and obligation.kind in _OF_INVARIANTS:
        return _OF_INVARIANTS[obligation.kind]
    if obligation.code == "measure-failed":
        return "this measure may not fall in each round"
    return f"it is unknown whether {obligation.claim}{_WHEN.get(obligation.kind, '')}"


def open_condition(excerpt: Excerpt, obligation: Obligation) -> OpenCondition:
    message = doubt_about(obligation)
    false_part = ""
    related = []
    if part := obligation.false_part:
        false_part = " ".join(excerpt.text[part.start : part.end].split())
        message += f": `{shorten(false_part, 100)}` may be false"
        if part != obligation.place:
            related.append((part, "this part may be false"))
    if obligation.reason:
        message += f"{'; ' if part else ': '}{obligation.reason}"
    if obligation.within:
        related.append((obligation.within, "in this call"))
    if obligation.state and obligation.state_at:
        related.append((obligation.state_at, "the state below is one at this place"))
    return OpenCondition(
        obligation.place, obligation.kind, message, false_part, obligation.state, _notes(obligation), tuple(related)
    )


def _notes(obligation: Obligation) -> tuple[str, ...]:
    notes = []
    if obligation.state:
        values = ", ".join([f"{name} = {value}" for name, value in obligation.state])
        notes.append(f"it goes wrong from this state, which may be one that no run reaches: {values}")
        if obligation.state_is_of_a_loop:
            notes.append(_RULE_IT_OUT)
    if obligation.kind in _ADVICE and obligation.code in ("invariant-failed", "measure-failed"):
        notes.append(_ADVICE[obligation.kind])
    return tuple(notes)
