"""What the prover is asked, and what it says of one subject, as plain data."""

from __future__ import annotations

from typing import Literal, NamedTuple

from lingua_core.diagnostics.diagnostic import Edit

Answer = Literal["proved", "fails", "unknown"]
OpenKind = Literal["invariant-entry", "invariant-kept", "measure", "after-loop", "other"]
VACUOUS = "no arguments satisfy the yokes of its parameters and its preconditions, so the proof covers no call"
ENDLESS = "endless-run"  # as the code of a failure: it is no abstract error


class SolverUnavailable(Exception):
    """Z3 could not be loaded. The text gives the cause."""


class Options(NamedTuple):
    """How to prove. With the excerpt, these decide the proof."""

    effort: int = 1  # multiplies every budget
    explain: bool = True  # find out which invariants the proof needs
    overflow: bool = True  # answer the question of overflow too
    as_written: bool = False  # add nothing to a loop
    exempt: tuple[str, ...] = ()  # the routines to whose loops `as_written` does not apply
    annotate: bool = False  # work out the edits that write the proof down


class Place(NamedTuple):
    """A stretch of the subject's excerpt. The offsets count from its start, so an edit elsewhere does not move them."""

    start: int
    end: int

    def holds(self, other: Place) -> bool:
        return self.start <= other.start and other.end <= self.end


class Failure(NamedTuple):
    """A run of the interpreter. `call` is empty for the main program; `calls` lead to `place`, innermost first."""

    code: str
    message: str
    place: Place
    call: str
    calls: tuple[Place, ...] = ()
    yoke: Place | None = None
    advice: str = ""

    @property
    def is_endless(self) -> bool:
        return self.code == ENDLESS


class Obligation(NamedTuple):
    """A condition that every run must meet at `place`, or end in the error `code`."""

    place: Place
    claim: str
    code: str
    answer: Answer
    reason: str = ""  # why the answer is unknown
    within: Place | None = None  # the call in the subject that leads to `place`, if that is in a callee
    yoke: Place | None = None
    kind: OpenKind = "other"
    state: tuple[tuple[str, str], ...] = ()  # names and values from which the step goes wrong; maybe no run has them
    state_at: Place | None = None  # the loop or recursive routine at whose head that is; None for the subject's start
    state_is_of_a_loop: bool = False
    false_part: Place | None = None


class Repetition(NamedTuple):
    """A loop, placed at its `while`, or a recursion, placed at the name of its procedure."""

    place: Place
    kind: Literal["loop", "recursion"]
    invariants: tuple[str, ...]
    measure: str
    ends: Answer
    reason: str = ""  # why it is unknown whether it ends; empty if that is only for a loop or call inside it
    is_in_callee: bool = False  # then all this is said only of the calls that the subject makes


class Annotation(NamedTuple):
    """Insertions into the excerpt, after which it is proved as written; or else the `obstacle` to that."""

    edits: tuple[Edit, ...] = ()
    obstacle: str = ""


class Proof(NamedTuple):
    """The three answers for one subject. Each that is "fails" has its run: `failure`, `endless` and `overflowing`."""

    verdict: Answer = "unknown"
    ends: Answer = "unknown"
    overflow: Answer = "unknown"
    failure: Failure | None = None
    endless: Failure | None = None
    overflowing: Failure | None = None
    obligations: tuple[Obligation, ...] = ()
    repetitions: tuple[Repetition, ...] = ()
    notes: tuple[str, ...] = ()
    interrupted: bool = False  # by a crash or by the clock, so another try may answer otherwise
    breakdown: str = ""  # why the prover could not work at all
    vacuous: bool = False  # no argument is allowed
    tried: int = 0  # calls that were run and ended cleanly
    unfinished: str = ""  # a call that was run and did not finish
    annotation: Annotation = Annotation()
    lacks_annotations: bool = False  # the prover helped a loop

    @property
    def answer(self) -> Answer:
        """The verdict and the ending together."""
        answers = (self.verdict, self.ends)
        if "fails" in answers:
            return "fails"
        return "unknown" if "unknown" in answers else "proved"
