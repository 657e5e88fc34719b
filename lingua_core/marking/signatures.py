"""Whether a submission has a routine that can stand for a task: its name, its kind and its parameters' bodies."""

from __future__ import annotations

from difflib import get_close_matches

from lingua_core.diagnostics.diagnostic import plural
from lingua_core.marking.marks import TaskMark
from lingua_core.marking.solutions import Solution
from lingua_core.semantics.bodies import a_body
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import all_items


def mismatch(exercise: Solution, submission: Solution, task: str) -> TaskMark | None:
    """The mark `missing`, or None if the routine is there. Raises the error of a parameter's type that fails."""
    wanted = exercise.routines[task]
    found = submission.routines.get(task)
    if found is None:
        return _absent(wanted, submission)
    if _kind_of(found) != _kind_of(wanted):
        return _missing(f"`{task}` is a {_kind_of(found)}, but the task is a {_kind_of(wanted)}", found.name)
    if _counted(found) != _counted(wanted):
        return _missing(f"`{task}` has {_counted(found)}, but the task has {_counted(wanted)}", found.parameters)
    for formal, body, wanted_body in zip(
        found.formals, submission.bodies_of(task), exercise.bodies_of(task), strict=True
    ):
        if body.shape is not wanted_body.shape:
            message = f"parameter `{formal.name.text}` is {a_body(body)}, but the task passes {a_body(wanted_body)}"
            return _missing(message, formal.type)
    return None


def _missing(message: str, place: Node) -> TaskMark:
    return TaskMark("missing", message, (place.start, place.end))


def _absent(wanted: Routine, submission: Solution) -> TaskMark:
    task = wanted.name.text
    for item in all_items(submission.parsed.root):
        if isinstance(item, Routine) and item.name.text == task:
            return _missing(f"`{task}` is declared inside another routine, and not at the top level", item.name)
    message = f"there is no {_kind_of(wanted)} `{task}`"
    by_folded_name = {name.casefold(): routine for name, routine in submission.routines.items()}
    near = [by_folded_name[name] for name in get_close_matches(task.casefold(), by_folded_name, 1)]
    if near:
        return _missing(f"{message}: is `{near[0].name.text}` meant for it?", near[0].name)
    alike = [
        routine
        for routine in submission.routines.values()
        if _kind_of(routine) == _kind_of(wanted) and _counted(routine) == _counted(wanted)
    ]
    if len(submission.routines) == len(alike) == 1:
        return _missing(f"{message}: is `{alike[0].name.text}` meant for it?", alike[0].name)
    return TaskMark("missing", message)


def _kind_of(routine: Routine) -> str:
    return "procedure" if isinstance(routine, ProcedureDeclaration) else "function"


def _counted(routine: Routine) -> str:
    if not isinstance(routine, ProcedureDeclaration):
        return plural(len(routine.formals), "parameter")
    references = sum(formal.by_reference for formal in routine.formals)
    return f"{len(routine.formals) - references} `val` and {plural(references, '`ref` parameter')}"
