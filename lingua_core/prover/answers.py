"""The one record of the three answers for a subject."""

from __future__ import annotations

from collections.abc import Mapping

from lingua_core.prover.results import Answer, Failure
from lingua_core.prover.trials.runs import Ending

QUESTIONS: tuple[Ending, ...] = ("error", "endless", "overflow")


class Answers:
    """For each bad way in which a run can end: whether it is ruled out, or a run has been seen to end so.

    `failures` is the search's own record of such runs, which grows as it goes on.
    """

    def __init__(self, failures: Mapping[Ending, Failure]) -> None:
        self._failures = failures
        self._ruled_out: set[Ending] = set()

    def rule_out(self, *endings: Ending) -> None:
        self._ruled_out.update(endings)

    def rule_out_all_but(self, seen: set[Ending]) -> None:
        """For when every run that there is has been made. No proof of ending rests on one that overflowed."""
        possible = {*seen, "endless"} if "overflow" in seen else seen
        self.rule_out(*[each for each in QUESTIONS if each not in possible])

    def answer(self, ending: Ending) -> Answer:
        # A run that contradicts a proof would be a fault of the prover. The run is the one to believe.
        if ending in self._failures:
            return "fails"
        return "proved" if ending in self._ruled_out else "unknown"

    def failure(self, ending: Ending) -> Failure | None:
        return self._failures.get(ending)

    def is_proved(self, ending: Ending) -> bool:
        return self.answer(ending) == "proved"

    def is_open(self, *endings: Ending) -> bool:
        """Whether any of these is still unknown."""
        return any(self.answer(each) == "unknown" for each in endings)
