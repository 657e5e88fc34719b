"""What can be said of each place of the subject, and which demands must be proved before it is said.

One place may have many demands: a condition has parts, an invariant is checked twice, and a callee is copied. And
one demand may count for many places: that of a routine counts for every call that leads to it.
"""

from __future__ import annotations

from lingua_core.prover.ir.statements import Check, Demand, Invoke, IrProgram, Origin, Statement, walk
from lingua_core.prover.results import Place


def obligations(ir: IrProgram) -> dict[Demand, list[Demand]]:
    """Each key stands for a place of the subject itself, or for a place as reached `within` one of its calls."""
    found: dict[Demand, dict[Demand, None]] = {}

    def note(demand: Demand, call: Place | None, needed: list[Demand]) -> None:
        origin = Origin() if call is None else Origin(is_own=False, calls=(call,))
        shown = Demand(demand.code, demand.claim, demand.place, origin, demand.yoke)
        found.setdefault(shown, {}).update(dict.fromkeys(needed))

    every = _demands_in(list(ir.statements()))
    for demand in every:
        if demand.origin.is_own:
            # What a routine hands to a handler may be handed on by it, and then ends the run at this place after all.
            is_caught = (demand.place, demand.code) in ir.caught
            relayed = [each for each in every if each.is_relayed and each.code == demand.code] if is_caught else []
            note(demand, None, [demand, *relayed])
        for call in demand.origin.calls:
            note(demand, call, [demand])
    for statement in ir.statements():
        if isinstance(statement, Invoke):
            for key in ir.routines_run_by([statement]):
                for demand in _demands_in(list(walk(ir.routines[key].body))):
                    for call in statement.origin.calls:
                        note(demand, call, [demand])
    return {shown: list(needed) for shown, needed in found.items()}


def _demands_in(statements: list[Statement]) -> list[Demand]:
    return [each.demand for each in statements if isinstance(each, Check) and each.demand.code != "overflow"]
