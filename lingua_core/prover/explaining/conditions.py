"""The answer for each obligation; and for one that is open, which kind it is and why."""

from __future__ import annotations

from lingua_core.prover.attempt import Attempt
from lingua_core.prover.explaining.states import StateSearch, points_before
from lingua_core.prover.ir.obligations import obligations
from lingua_core.prover.ir.paths import Goal
from lingua_core.prover.ir.statements import Demand, IrProgram
from lingua_core.prover.logic.terms import subterms
from lingua_core.prover.results import Failure, Obligation, OpenKind, Proof

_STATED = ("assertion-failed", "postcondition-failed", "invariant-failed")
_APPROXIMATED = {
    "products and quotients of variables": ("product", "ratio", "div", "mod"),
    "rounding": ("rounded",),
    "the letters of words": ("glue", "letter", "text"),
    "sums and counts": ("sum", "series"),
    "recursive functions": ("apply",),
    "permutations": ("permutation",),
}


class Conditions:
    """The obligations of one subject."""

    def __init__(self, ir: IrProgram) -> None:
        self._caught = ir.caught
        self._obligations = obligations(ir)

    def answered(self, attempt: Attempt | None, proof: Proof, states: StateSearch | None) -> tuple[Obligation, ...]:
        """In the order of the text. With `states`, an open one gets a state from which it goes wrong."""
        open_goals: dict[Demand, Goal] = {}
        for goal in attempt.reasoner.open if attempt else []:
            open_goals.setdefault(goal.demand, goal)
        found = []
        for shown in sorted(self._obligations, key=lambda each: (each.within or each.place, each.place)):
            goals = [open_goals[each] for each in self._obligations[shown] if each in open_goals]
            obligation = Obligation(
                shown.place, self._claim(shown), shown.code, "unknown", "", shown.within, shown.yoke
            )
            if proof.failure and _is_broken_by(shown, proof.failure):
                found.append(obligation._replace(answer="fails"))
            elif proof.verdict == "proved" or (attempt and not goals):
                found.append(obligation._replace(answer="proved"))
            elif proof.failure:
                found.append(obligation._replace(reason="the search ended at another failure"))
            elif attempt is None:
                found.append(obligation._replace(reason="it was not tried"))
            else:
                first_of_each_kind = {goal.demand.kind: goal for goal in reversed(goals)}
                found += [
                    _explained(obligation, goal, attempt, states)
                    for goal in goals
                    if goal in first_of_each_kind.values()
                ]
        return tuple(found)

    def _claim(self, demand: Demand) -> str:
        if (demand.place, demand.code) in self._caught:
            return f"{demand.claim}, or else `if-error` catches the error"
        return demand.claim


def _is_broken_by(demand: Demand, failure: Failure) -> bool:
    if demand.code != failure.code or (demand.within is not None and demand.within not in failure.calls):
        return False
    return demand.place.holds(failure.place) if demand.code == "measure-failed" else demand.place == failure.place


def _explained(obligation: Obligation, goal: Goal, attempt: Attempt, states: StateSearch | None) -> Obligation:
    demand = goal.demand
    heads = [point.head for _, point in points_before(attempt.reasoner.graph, goal)]
    loops = [head for head in heads if head.kind == "loop"]
    kind: OpenKind = demand.kind or "other"
    if (
        not demand.kind
        and loops
        and not any(loops[0].extent.holds(each) for each in (demand.place, *demand.origin.calls))
    ):
        kind = "after-loop"
    obligation = obligation._replace(kind=kind, false_part=demand.part)
    if demand.part is None and demand.code in _STATED:
        obligation = obligation._replace(false_part=demand.place)
    state = states.breaking(goal) if states else None
    if state is None:
        return obligation._replace(
            reason=_undecided(goal, was_searched=states is not None and states.was_searched(goal))
        )
    is_of_a_loop = state.head is not None and state.head.kind == "loop"
    if demand.kind:
        reason = ""
    elif loops and loops[0].as_written:
        reason = "the loop's invariants do not imply it"
    elif loops:
        reason = "no invariant of the loop was found that implies it"
    elif heads:
        reason = "the contract of the recursion does not imply it, and no more was found"
    else:
        reason = "no call that was run went wrong"
    return obligation._replace(
        reason=reason,
        state=state.values,
        state_at=state.head.place if state.head else None,
        state_is_of_a_loop=is_of_a_loop,
    )


def _undecided(goal: Goal, *, was_searched: bool) -> str:
    terms = [term for term in subterms([goal.breach]) if term.args]
    used = {term.op for term in terms if term.op not in ("div", "mod") or term.args[-1].op != "constant"}
    vague = [name for name, operations in _APPROXIMATED.items() if not used.isdisjoint(operations)]
    reason = "no proof was found"
    if was_searched:
        reason += ", nor a small state from which it goes wrong"
    if vague:
        reason += f"; the prover only approximates {' and '.join(vague)}"
    return reason
