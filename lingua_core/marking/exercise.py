"""An exercise: the lecturer's own solution, and which of its routines are tasks."""

from __future__ import annotations

from collections.abc import Sequence

from lingua_core.marking.solutions import Solution
from lingua_core.prover import Proof, outcome_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.document import Parse
from lingua_core.syntax.tree.base import Token, path_to
from lingua_core.syntax.tree.contents import assigned_names, blocks_of, free_names
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import AnyItem, BlockFunction, Parameters, ProcedureCall, Routine
from lingua_core.syntax.tree.visibility import binder_at


class UnfitExercise(Exception):
    """Nothing can be marked against an exercise. The text gives the reason."""


def read_exercise(parsed: Parse) -> Solution:
    try:
        return Solution(parsed)
    except AbstractError as error:
        raise UnfitExercise(f"a declaration fails with `{error.code}`: {error.message}") from None


def tasks_of(exercise: Solution, only: Sequence[str]) -> list[str]:
    """The routines that `only` names, or else those that no other routine calls, in the order of the text."""
    for name in only:
        if name not in exercise.routines:
            raise UnfitExercise(f"it has no procedure or function `{name}` at its top level")
    if not exercise.routines:
        raise UnfitExercise("it has no procedure or function, and so no task")
    helpers = _called_by_others(exercise)
    tasks = [name for name in exercise.routines if (name in only if only else name not in helpers)]
    if not tasks:
        raise UnfitExercise("each of its routines is called by another: name the tasks with `--only`")
    for name in tasks:
        _require_a_usable_heading(exercise, name)
    return tasks


def require_a_right_solution(task: str, proof: Proof) -> None:
    """`proof` is that of the task as the exercise has it."""
    if failure := proof.failure or proof.endless:
        raise UnfitExercise(f"its own solution fails: {outcome_of(failure)}")
    if proof.vacuous:
        raise UnfitExercise(
            f"no arguments satisfy the yokes and preconditions of `{task}`, so anything would be proved"
        )


def _called_by_others(exercise: Solution) -> set[str]:
    root = exercise.parsed.root
    called = set()
    for name, routine in exercise.routines.items():
        for node in routine.walk():
            if isinstance(node, FunctionCall | ProcedureCall) and node.callee.text != name:
                binder = binder_at(path_to(root, node.callee))
                if binder in root.items:
                    called.add(node.callee.text)
    return called


def _require_a_usable_heading(exercise: Solution, task: str) -> None:
    try:
        exercise.bodies_of(task)
    except AbstractError as error:
        raise UnfitExercise(f"the type of a parameter of `{task}` fails with `{error.code}`: {error.message}") from None
    routine = exercise.routines[task]
    if not isinstance(routine, BlockFunction):
        return
    for name in free_names(routine.result_type):
        binder = binder_at(path_to(exercise.parsed.root, name))
        if isinstance(binder, Parameters):
            what = "a parameter that the body assigns" if _is_assigned(name, routine) else ""
        else:
            what = "a local name" if binder is not None and routine.start < binder.start else ""
        if what:
            raise UnfitExercise(
                f"the result type of `{task}` reads `{name.text}`, {what}, which a submission cannot supply: "
                "state the result with `post`"
            )


def _is_assigned(name: Token, routine: Routine) -> bool:
    pending: list[AnyItem] = [routine]
    while pending:
        item = pending.pop()
        if any(target.text == name.text for target in assigned_names(item)):
            return True
        pending += [inner for block in blocks_of(item) for inner in block.items if not inner.declares]
    return False
