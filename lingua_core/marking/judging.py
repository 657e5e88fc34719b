"""From a submission and a task to its mark."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.diagnostics.diagnostic import plural, shorten
from lingua_core.marking.harness import Harness
from lingua_core.marking.marks import TaskMark
from lingua_core.marking.signatures import mismatch
from lingua_core.marking.solutions import CallOutcome, Solution
from lingua_core.prover import Excerpt, Failure, Options, Place, Proof, doubts, prove
from lingua_core.semantics.composites import Composite, Record
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.sequences import Sequence
from lingua_core.syntax.document import parse

_STEPS_A_CALL = 3_000_000  # for an effort of 1: more than the prover gives any run
# Two values that are no larger can be multiplied or joined without overflow.
_MODEST_NUMBER = 10**20 * ONE
_MODEST_LENGTH = 1_000
_LONGEST_CALL_SHOWN = 200


def mark(exercise: Solution, task: str, text: str, options: Options, progress: Callable[[TaskMark], None]) -> TaskMark:
    """Marks a submission's text. Once it is known to have the task, `progress` is told of each provisional mark."""
    parsed = parse(text)
    if parsed.errors:
        first = min(parsed.errors, key=lambda error: error.start)
        return TaskMark("broken", first.message, (first.start, first.end), code=first.code)
    try:
        submission = Solution(parsed)
        if missing := mismatch(exercise, submission, task):
            return missing
    except AbstractError as error:
        span = (error.node.start, error.node.end) if error.node else None
        return TaskMark("broken", error.message, span, code=error.code)
    return _Judge(exercise, submission, task, options).mark(progress)


def cut_short(provisional: TaskMark, reason: str) -> TaskMark:
    """The mark of a job that was stopped after its last report."""
    if provisional.grade == "fails":
        return provisional
    # The calls are counted when a proof is done, so until then a count of 0 says nothing.
    message = _unknown_message(reason, provisional) if provisional.tried else reason
    return provisional._replace(grade="unknown", message=message)


def _unknown_message(reason: str, mark: TaskMark) -> str:
    parts = [reason, f"{plural(mark.tried, 'drawn call')} passed"]
    if mark.unfinished:
        parts.append(f"{_quoted(mark.unfinished)} did not finish")
    return "; ".join(parts)


def _quoted(call: str) -> str:
    return f"`{shorten(call, _LONGEST_CALL_SHOWN)}`"


class _Judge:
    """Proves the harness, and holds each failure against runs of the two files as they were written."""

    def __init__(self, exercise: Solution, submission: Solution, task: str, options: Options) -> None:
        self._exercise = exercise
        self._submission = submission
        self._task = task
        self._harness = Harness(exercise, submission, task)
        self._options = options._replace(explain=False, overflow=False, exempt=self._harness.exercises_routines)
        name = submission.routines[task].name
        self._heading = (name.start, name.end)

    def mark(self, progress: Callable[[TaskMark], None]) -> TaskMark:
        progress(TaskMark("unknown", span=self._heading))
        excerpt = self._harness.excerpt()
        proof = prove(excerpt, self._options, lambda so_far: progress(self._mark_of(excerpt, so_far)))
        mark = self._mark_of(excerpt, proof)
        if mark.grade == "fails" or mark.trouble:
            return mark
        progress(mark)
        return self._with_overflow(mark)

    def _mark_of(self, excerpt: Excerpt, proof: Proof) -> TaskMark:
        unfinished = self._harness.with_real_names(proof.unfinished)
        mark = TaskMark("unknown", span=self._heading, ends=proof.ends, tried=proof.tried, unfinished=unfinished)
        if failure := proof.failure or proof.endless:
            return self._failed(excerpt, failure, mark)
        if proof.vacuous:
            return mark._replace(message="the exercise allows no arguments", trouble="it allows no arguments")
        if proof.answer == "proved" and not proof.tried:
            return mark._replace(grade="proved", message="but no drawn call was run to its end")
        if proof.answer == "proved":
            return mark._replace(grade="proved", unfinished="")
        reason, span = self._doubt(excerpt, proof)
        return mark._replace(message=_unknown_message(self._harness.with_real_names(reason), mark), span=span)

    def _doubt(self, excerpt: Excerpt, proof: Proof) -> tuple[str, tuple[int, int]]:
        """The first open condition in the submission, where its author can help; or else what is open overall."""
        unmoved = excerpt._replace(pieces=((0, 0),))
        for doubt in doubts(unmoved, proof):
            if span := self._harness.in_submission(excerpt, Place(doubt.start, doubt.end)):
                return doubt.message, span
        if proof.verdict == "proved":
            return "it is unknown whether it ends", self._heading
        if self._exercise.routines[self._task].postconditions:
            return "it is unknown whether it meets the postcondition", self._heading
        return "it is unknown whether it always gives what the exercise's solution does", self._heading

    def _failed(self, excerpt: Excerpt, failure: Failure, mark: TaskMark) -> TaskMark:
        call = self._harness.with_real_names(failure.call)
        cause = self._harness.with_real_names(failure.message)
        place = self._harness.in_submission(excerpt, failure.place)
        task = self._exercise.routines[self._task]
        expected = self._run(self._exercise, call)
        if isinstance(expected.halt, AbstractError) and expected.halt.code != "overflow":
            return _not_their_fault(mark, f"its own solution fails: {_quoted(call)} ends in `{expected.halt.code}`")
        if failure.is_endless and place is None:
            return _not_their_fault(mark, f"its own code never ends in {_quoted(call)}")
        mark = mark._replace(grade="fails", call=call, code=failure.code, span=place or self._heading)
        if expected.halt is None:
            mark = mark._replace(expected=expected.shown(task))
        if failure.is_endless:
            return self._worded(mark._replace(got="no end"), f"never ends: {cause}")
        got = self._run(self._submission, call)
        if isinstance(got.halt, AbstractError):
            mark = mark._replace(code=got.halt.code, got=got.halt.code, span=got.span or mark.span)
            return self._worded(mark, f"ends in `{got.halt.code}`: {got.halt.message}")
        if got.halt is not None or place is not None:
            raise ValueError(f"{_quoted(call)} fails when it is joined to the exercise, but not by itself")
        mark = mark._replace(got=got.shown(task))
        if not task.postconditions and failure.code != "overflow":
            return self._worded(mark._replace(code="wrong-outcome"), f"gives {mark.got}")
        if failure.code == "postcondition-failed":
            return self._worded(mark, f"gives {mark.got}, but {cause}")
        return self._worded(
            mark, f"gives {mark.got}, and the exercise's test of that ends in `{failure.code}`: {cause}"
        )

    def _worded(self, mark: TaskMark, what_came: str) -> TaskMark:
        """With a postcondition, other outcomes than the solution's may be right too."""
        message = f"{_quoted(mark.call)} {what_came}"
        if mark.expected and self._exercise.routines[self._task].postconditions:
            message += f"; the exercise's solution gives {mark.expected}"
        elif mark.expected:
            message += f"; expected {mark.expected}"
        return mark._replace(message=message)

    def _with_overflow(self, mark: TaskMark) -> TaskMark:
        """Proofs leave overflow aside, so a submission that overflows wherever it has no answer would be proved.

        It fails if it overflows on modest arguments for which the exercise's solution gives a modest outcome.
        """
        excerpt = self._harness.excerpt(modest=True)
        # Only its runs are wanted, so no time goes into finding invariants.
        search = prove(excerpt, self._options._replace(overflow=True, as_written=True, exempt=()))
        if search.failure:
            return self._failed(excerpt, search.failure, mark)
        failure = search.overflowing
        if failure is None:
            return mark
        call = self._harness.with_real_names(failure.call)
        expected = self._run(self._exercise, call)
        if expected.halt is not None:
            return mark
        if all(map(_is_modest, expected.values)):
            return self._failed(excerpt, failure, mark)
        if mark.grade == "proved":
            return mark._replace(message=f"but {_quoted(call)} overflows, and the exercise's solution does not")
        return mark

    def _run(self, solution: Solution, call: str) -> CallOutcome:
        return solution.run(call, _STEPS_A_CALL * self._options.effort)


def _not_their_fault(mark: TaskMark, trouble: str) -> TaskMark:
    return mark._replace(message=f"the exercise is at fault, as {trouble}", trouble=trouble)


def _is_modest(value: Composite) -> bool:
    if isinstance(value, Record):
        return all(map(_is_modest, value.attributes.values()))
    if isinstance(value, Sequence):
        return value.length <= _MODEST_LENGTH and all(map(_is_modest, value.in_order()))
    if isinstance(value, str):
        return len(value) <= _MODEST_LENGTH
    return abs(value) < _MODEST_NUMBER
