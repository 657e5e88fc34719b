"""What a user can do about a failure or an `unknown`."""

from __future__ import annotations

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.results import VACUOUS, Failure, Proof
from lingua_core.prover.translation.builder import place_of
from lingua_core.syntax.tree.contents import assigned_names
from lingua_core.syntax.tree.items import File, Routine
from lingua_core.syntax.tree.shapes import all_items


def with_advice(failure: Failure | None, root: File) -> Failure | None:
    """A yoke on a formal is easily taken for a precondition, though it binds each assignment too."""
    if failure is None or failure.yoke is None or failure.code != "yoke-not-satisfied":
        return failure
    routines = [item for item in all_items(root) if isinstance(item, Routine)]
    for routine in routines:
        at_fault = [item for item in all_items(routine) if place_of(item).holds(failure.place)]
        assigned = {name.text for item in at_fault for name in assigned_names(item)}
        for formal in routine.formals:
            if formal.name.text in assigned and place_of(formal.type).holds(failure.yoke):
                kind = "`ref` parameter" if formal.by_reference else "parameter"
                return failure._replace(
                    advice=f"the yoke of a {kind} must also hold after each assignment to it; "
                    "to state a precondition, which holds at entry only, write `pre …;` after the parameters"
                )
    return failure


def notes_on(proof: Proof, attempt: Attempt | None) -> list[str]:
    if attempt is None:
        return []
    if attempt.vacuous:
        return [VACUOUS]
    if proof.answer == "proved" and attempt.lacks_allowed_arguments:
        return ["no arguments were found that its yokes and preconditions allow, so the proof may cover no call"]
    if proof.verdict != "unknown" or any(each.state_is_of_a_loop for each in proof.obligations):
        return []
    kinds = {head.kind for head in attempt.reasoner.scopes}
    if "loop" in kinds:
        return ["an `invariant` in the heading of a loop can state what is missing"]
    if kinds:
        return ["a `post` of the recursive procedure or function can state what is missing"]
    return ["a `pre`, or narrower yokes on the parameters such as `integer`, may help"]
