"""What the prover says of one subject, as plain data."""

from __future__ import annotations

from typing import Literal, NamedTuple

Answer = Literal["proved", "fails", "unknown"]
ENDLESS = "endless-run"  # as the code of a failure: it is no abstract error


class Place(NamedTuple):
    """Offsets in the subject's excerpt, so an edit elsewhere does not move them."""

    start: int
    end: int


class Failure(NamedTuple):
    """A run of the interpreter. `call` is empty for the main program; `calls` lead to `place`, innermost first."""

    code: str
    message: str
    place: Place
    call: str
    calls: tuple[Place, ...] = ()
    yoke: Place | None = None

    @property
    def is_endless(self) -> bool:
        return self.code == ENDLESS


class Obligation(NamedTuple):
    """`within` is the call in the subject that leads to `place`, if that is in a callee."""

    place: Place
    claim: str
    code: str
    answer: Answer
    reason: str = ""
    within: Place | None = None
    yoke: Place | None = None


class Repetition(NamedTuple):
    """A loop, placed at its `while`, or a recursion, placed at the name of its procedure."""

    place: Place
    kind: Literal["loop", "recursion"]
    invariants: tuple[str, ...]
    measure: str
    ends: Answer


class Proof(NamedTuple):
    """Each answer that is "fails" has its run: `failure`, `endless` and `overflowing`."""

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
