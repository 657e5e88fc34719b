"""Any moment of a run, in bounded memory. Runs repeat exactly, so a moment is replayed from an earlier one."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from operator import attrgetter

from lingua_core.debugger.footprint import ThriftyCensus
from lingua_core.debugger.moments import Moment
from lingua_core.debugger.programs import Debuggee
from lingua_core.debugger.stepper import Stepper, StopCondition, start_of_run
from lingua_core.limits import COMMAND_RUN_BYTES
from lingua_core.semantics.stack import with_room

MOST_CHECKPOINTS = 64
ROOM = 48_000_000  # bytes for checkpoints, besides twice the largest one
_LEAST_WORK_BETWEEN_CENSUSES = 100_000
_number_of = attrgetter("number")


class Timeline:
    """The moments of one run. Its checkpoints lie close together near the last moment visited, and evenly elsewhere."""

    def __init__(self, program: Debuggee, poll: Callable[[], None], max_bytes: int = COMMAND_RUN_BYTES) -> None:
        self.checkpoints = [start_of_run()]
        self._stepper = Stepper(program, poll, max_bytes)
        self._next_census = _LEAST_WORK_BETWEEN_CENSUSES

    @property
    def reached(self) -> int:
        """The number of the last moment that was visited, also when a poll has cut a run short."""
        return self._stepper.number

    def latest_until(self, number: int) -> Moment:
        return self.checkpoints[max(0, bisect_right(self.checkpoints, number, key=_number_of) - 1)]

    def at(self, number: int) -> Moment:
        """The end, if the run ends sooner."""
        start = self.latest_until(number)
        return start if start.number >= number else self.run(start, StopCondition(number))[0]

    def run(self, moment: Moment, stop_condition: StopCondition) -> tuple[Moment, bool]:
        """Go on until the condition is met, which the second result says, or to the end."""
        wanted = False
        while not wanted and moment.kind != "end":
            moment, wanted = with_room(self._stepper.advance, moment, stop_condition)
            self._keep(moment)
            if not wanted and self._work() > self._next_census:
                self._make_room(moment)
        return moment, wanted

    def _work(self) -> int:
        """In steps. Long words count too, since they fill checkpoints in few steps."""
        meter = self._stepper.meter
        return meter.steps + meter.allocated * _LEAST_WORK_BETWEEN_CENSUSES // ROOM

    def _keep(self, moment: Moment) -> None:
        kept = self.checkpoints
        index = bisect_right(kept, moment.number, key=_number_of)
        if kept[index - 1].number != moment.number:
            kept.insert(index, moment)
        if len(kept) > MOST_CHECKPOINTS:
            worth = self._worth(moment)
            del kept[min(worth, key=worth.__getitem__)]

    def _worth(self, here: Moment) -> dict[int, float]:
        """For the index of each checkpoint that may go: the gap that it would leave, against its distance."""
        numbers = [moment.number for moment in self.checkpoints]
        far = 1 + numbers[-1] // 8
        return {
            index: (numbers[index + 1] - numbers[index - 1]) / min(far, abs(numbers[index] - here.number))
            for index in range(1, len(numbers) - 1)
            if numbers[index] != here.number
        }

    def _make_room(self, here: Moment) -> None:
        census = ThriftyCensus()
        kept = self.checkpoints
        sizes = [1 + census.weigh([moment.frame]) for moment in reversed(kept)][::-1]
        room = ROOM + 2 * max(sizes)
        while sum(sizes) > room and self._worth(here):
            index = min((worth / sizes[index], index) for index, worth in self._worth(here).items())[1]
            del kept[index], sizes[index]
        self._next_census = self._work() + max(_LEAST_WORK_BETWEEN_CENSUSES, census.objects // 2)
