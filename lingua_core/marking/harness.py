"""The program that is proved: a submission, an exercise, and a wrapper that holds one to the other.

The submission comes first, so it sees nothing of the exercise. Its names get a suffix, so the exercise sees nothing of
it. The wrapper comes last. It has the task's heading and contract, and its body calls the submission.
"""

from __future__ import annotations

from itertools import count

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.limits import MAX_FILE_BYTES
from lingua_core.marking.likeness import is_same_algorithm
from lingua_core.marking.renaming import names_to_change
from lingua_core.marking.solutions import Solution
from lingua_core.prover import Excerpt, Place, subjects_of
from lingua_core.semantics.bodies import Body, as_type
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.items import BlockFunction, Declaration, ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import all_items, declared_names

MODEST_ARGUMENT = 1_000_000
_OPENER = "begin-program\n"


class Harness:
    """The programs for one submission and one task."""

    def __init__(self, exercise: Solution, submission: Solution, task: str) -> None:
        self._exercise = exercise
        self._task = exercise.routines[task]
        self._bodies = exercise.bodies_of(task)
        self._submitted = submission.excerpt_of(task)
        theirs = parse(self._submitted.text)
        ours = parse(exercise.excerpt_of(task).text)
        self._suffix = _unused_suffix(theirs, ours)
        self._renamings = [Edit(name.end, name.end, self._suffix) for name in names_to_change(theirs.root)]
        self._compares = not self._task.postconditions and not is_same_algorithm(theirs.root, ours.root, task)
        self._first_start = theirs.root.items[0].start
        renamed_end = theirs.root.items[-1].end + len(self._suffix) * len(self._renamings)
        self._their_text = apply_edits(theirs.text, self._renamings)[self._first_start : renamed_end]
        self._our_text = _up_to(task, ours)
        self.exercises_routines = tuple(item.name.text for item in all_items(ours.root) if isinstance(item, Routine))

    def excerpt(self, modest: bool = False) -> Excerpt:
        """What to prove. If `modest`, only for arguments whose numbers are far from overflowing."""
        parsed = parse(f"{_OPENER}{self._their_text};\n{self._our_text};\n{self._wrapper(modest)}\nend-program")
        if parsed.errors:
            raise ValueError(f"the submission cannot be joined to the exercise: {parsed.errors[0].message}")
        return subjects_of(parsed)[-1].excerpt()

    def in_submission(self, excerpt: Excerpt, place: Place) -> tuple[int, int] | None:
        """Where a place of one of these excerpts is in the submission's file, if it is in that."""
        start, end = excerpt.span(place)
        if not len(_OPENER) <= start < len(_OPENER) + len(self._their_text):
            return None
        return self._submitted.span(Place(self._before_renaming(start), self._before_renaming(end)))

    def with_real_names(self, text: str) -> str:
        """A call or a message of the prover, as the submission and the exercise spell their names."""
        return text.replace(self._suffix, "")

    def _before_renaming(self, offset: int) -> int:
        offset += self._first_start - len(_OPENER)
        for renaming in self._renamings:
            if renaming.start >= offset:
                break
            offset -= len(self._suffix)
        return offset

    # Names that end in the suffix once are the submission's, twice the wrapper, and three times its variables.

    def _wrapper(self, modest: bool) -> str:
        task = self._task
        source_of = self._exercise.parsed.source_of
        bounds = self._bounds() if modest else []
        heading = "\n".join(
            [
                f"{task.name.text}{self._suffix * 2} {source_of(task.parameters)}",
                *[f"pre {bound};" for bound in bounds],
                *[source_of(clause) for clause in task.contract],
            ]
        )
        submitted = task.name.text + self._suffix
        if isinstance(task, ProcedureDeclaration):
            body = self._comparing_procedures(submitted) if self._compares else self._call_of(submitted)
            return f"proc {heading}\n{body}\nend proc"
        arguments = ", ".join(formal.name.text for formal in task.formals)
        if self._compares:
            equality = f"{submitted}({arguments}) = {task.name.text}({arguments})"
            return f"fun {heading}\nassert {equality}\nreturn true as boolean end fun"
        if isinstance(task, BlockFunction):
            return f"fun {heading}\nskip\nreturn {submitted}({arguments}) as {source_of(task.result_type)} end fun"
        return f"fun {heading}\n{submitted}({arguments})\nendfun"

    def _call_of(self, procedure: str, references: list[str] | None = None) -> str:
        formals = self._task.formals
        values = [formal.name.text for formal in formals if not formal.by_reference]
        references = references or [formal.name.text for formal in formals if formal.by_reference]
        return f"call {procedure}(ref {', '.join(references)} val {', '.join(values)})"

    def _comparing_procedures(self, submitted: str) -> str:
        """Runs the exercise's solution on copies of the reference parameters, and asserts that they end the same."""
        pairs = zip(self._task.formals, self._bodies, strict=True)
        bodies = {formal.name.text: body for formal, body in pairs if formal.by_reference}
        copies = {name: f"expected_{name}{self._suffix * 3}" for name in bodies}
        items = [f"let {copy} be {as_type(bodies[name], MAX_FILE_BYTES)} tel" for name, copy in copies.items()]
        items += [f"{copy} := {name}" for name, copy in copies.items()]
        items.append(self._call_of(submitted))
        items.append(self._call_of(self._task.name.text, list(copies.values())))
        items += [f"assert {name} = {copy}" for name, copy in copies.items()]
        return ";\n".join(items)

    def _bounds(self) -> list[str]:
        pairs = zip(self._task.formals, self._bodies, strict=True)
        return [bound for formal, body in pairs for bound in self._bounds_of(formal.name.text, body, depth=0)]

    def _bounds_of(self, value: str, body: Body, depth: int) -> list[str]:
        """The conditions under which each number in a value is modest."""
        if body.kind == "number":
            return [f"-{MODEST_ARGUMENT} <= {value} and {value} <= {MODEST_ARGUMENT}"]
        if body.kind == "record":
            attributes = body.attributes.items()
            return [bound for name, inner in attributes for bound in self._bounds_of(f"{value}.({name})", inner, depth)]
        built_ins_are_hidden = "length" in self.exercises_routines or "element" in self.exercises_routines
        if body.kind not in ("list", "array") or built_ins_are_hidden:
            return []
        index = f"index{depth}{self._suffix * 3}"
        bounds = self._bounds_of(f"element({value}, {index})", body.element, depth + 1)
        return [f"for-all {index} from 1 to length({value}) with {bound} ee" for bound in bounds]


def _unused_suffix(*texts: Parse) -> str:
    words = " ".join(token.text for parsed in texts for token in parsed.tokens)
    return next(suffix for number in count() if (suffix := f"_sub{number}x") not in words)


def _up_to(task: str, excerpt: Parse) -> str:
    """The declarations that the task can see, and the task."""
    items = excerpt.root.items
    last = next(
        item for item in items if isinstance(item, Declaration) and task in [name.text for name in declared_names(item)]
    )
    return excerpt.text[items[0].start : last.end]
