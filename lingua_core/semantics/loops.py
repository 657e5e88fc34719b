"""The denotation of `while` (§4.2), with its invariants and measures."""

from __future__ import annotations

from lingua_core.semantics.blocks import Step
from lingua_core.semantics.errors import AbstractError, Halt
from lingua_core.semantics.instructions import A_TEST, Action
from lingua_core.semantics.meter import Meter
from lingua_core.semantics.notation import FF, TRANSPARENT, Clause, let, otherwise, passes, ruling, tested
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.state import State, measures_key
from lingua_core.syntax.tree.items import Loop

LOOP = Clause(
    "while",
    "Sin.[while dae invs dec do ins od].sta",
    "Runs an instruction for as long as a condition holds. The invariants `invs` and the measures `dec` may be absent.",
    f"{ruling('§4.2')}, and `invs` and `dec` are additions",
    (
        TRANSPARENT,
        passes("is-error.(check.[invs].sta)", "check.[invs].sta", "invariant"),
        let("com = Sde.[dae].sta"),
        *A_TEST,
        tested(f"com = {FF}", "sta", False),
        passes("is-error.(check.[dec].sta)", "check.[dec].sta", "decreases"),
        otherwise("(check.[dec] ● Sin.[ins] ● Sin.[while dae invs dec do ins od]).sta"),
    ),
)


def denote_loop(condition: Denotation, steps: list[Step], meter: Meter, cost_of_test: int) -> Action:
    """It takes the steps of its body itself, which saves a call in each round."""

    def run(state: State) -> None:
        # Python 3.11 speeds up a function that is called only once if its loop is written so.
        while True:
            if not condition(state):
                return
            try:
                for cost, action, item in steps:  # noqa: B007 (the handler reads `item`)
                    meter.fuel -= cost
                    if meter.fuel < 0:
                        meter.refill()
                    action(state)
            except Halt as halt:
                halt.node = halt.node or item
                raise
            meter.fuel -= cost_of_test
            if meter.fuel < 0:
                meter.refill()

    return run


def with_specifications(condition: Denotation, invariants: list[Denotation], measures: Denotation | None) -> Denotation:
    """The test of a loop, after its invariants and before its measures."""

    def test(state: State) -> bool:
        for invariant in invariants:
            invariant(state)
        if not condition(state):
            return False
        if measures is not None:
            measures(state)
        return True

    return test


def forgetting_measures(item: Loop, loop: Action) -> Action:
    """Not in a `finally`: a debugger that stops inside the loop will come back to it."""
    key = measures_key(item.decreases)

    def run(state: State) -> None:
        try:
            loop(state)
        except AbstractError:
            state.pop(key, None)
            raise
        state.pop(key, None)

    return run
