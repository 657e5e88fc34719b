"""The errors that a body may raise, and the flows in which they travel to its handlers."""

from __future__ import annotations

from enum import Enum, auto

from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.flow import Flow, JoinPoint, Slot
from lingua_core.syntax.tree.base import Node

COMPUTED = "?"  # as a handler's word: it is no literal, so it may be any
_FAR = 32  # variables in which two flows differ


class Likelihood(Enum):
    """How a failure counts at a handler. All widen its facts, but only the first two are paths for a warning."""

    CERTAIN = auto()  # every run that gets to its place fails there
    JUST_BEFORE = auto()  # it is merely unknown, and lies in the item just before the handler
    EARLIER = auto()  # it is merely unknown, and lies further up
    REMOTE = auto()  # it comes of what the checker could not follow, or of an Ω that is the caller's fault


Risk = tuple[str, Node | None]  # an error that a run may raise, and for an overflow the operation
InFlight = dict[tuple[str, Likelihood], JoinPoint]


class ErrorFlow:
    """The errors of one body: those that it may raise, and those on their way to a handler."""

    def __init__(self) -> None:
        self.awaited: dict[str, int] = {}  # how many handlers ahead have each word
        self.risks: list[Risk] = []
        self.escaping: set[str] = set()  # the errors that no handler is sure to catch
        self.read_unguarded: set[str] = set()  # the reference formals whose Ω would end the body
        self.hidden: list[tuple[str, Slot | None]] = []  # the variables that the ranges under way hide
        self._in_flight: InFlight = {}

    def note(self, code: str, place: Node | None, flow: Flow, likelihood: Likelihood = Likelihood.JUST_BEFORE) -> None:
        self.risks.append((code, place))
        if code not in self.awaited:
            self.escaping.add(code)
        if self.awaited:
            self.send(code, flow, likelihood)

    def may_catch(self, code: str) -> bool:
        return code in self.awaited or COMPUTED in self.awaited or (code == ANY_ERROR and bool(self.awaited))

    def send(self, code: str, flow: Flow, likelihood: Likelihood) -> None:
        if self.may_catch(code):
            if self.hidden:
                flow = flow.copy()
                for name, slot in reversed(self.hidden):
                    flow.put(name, slot)
            key = code, Likelihood.REMOTE if flow.doubtful or code == ANY_ERROR else likelihood
            if key in self._in_flight:
                self._in_flight[key].add(flow)
            else:
                self._in_flight[key] = JoinPoint(flow)

    def enter_block(self, words: list[str]) -> InFlight:
        """Returns the errors from before the block, which pass over all of it, handlers included."""
        for word in words:
            self.awaited[word] = self.awaited.get(word, 0) + 1
        passing_over = self._in_flight
        self._in_flight = {}
        return passing_over

    def leave_block(self, passing_over: InFlight) -> None:
        """To the block around it, all that is left was raised in one item."""
        left = self._in_flight
        self._in_flight = passing_over
        for (code, likelihood), join_point in left.items():
            self.send(code, join_point.flow, Likelihood.JUST_BEFORE if likelihood is Likelihood.EARLIER else likelihood)

    def pass_item(self) -> None:
        """An item that is no handler begins."""
        for code, likelihood in list(self._in_flight):
            if likelihood is Likelihood.JUST_BEFORE:
                self.send(code, self._in_flight.pop((code, likelihood)).flow, Likelihood.EARLIER)

    def catch(self, word: str, idle: Flow) -> Flow:
        """The flow at the start of a handler; `idle`, which is not live, if no error gets there."""
        self.awaited[word] -= 1
        if not self.awaited[word]:
            del self.awaited[word]
        caught = idle
        for code, likelihood in list(self._in_flight):
            if word in (code, COMPUTED) or code == ANY_ERROR:
                flow = self._in_flight[code, likelihood].flow.copy()
                flow.doubtful = likelihood in (Likelihood.EARLIER, Likelihood.REMOTE)
                caught = caught.merge(flow)
            if word == code:
                del self._in_flight[code, likelihood]
        return caught

    def draw_near(self, flow: Flow) -> None:
        """After a handler: what has flown far is widened to cover `flow`, so the next has little to join."""
        for code, likelihood in list(self._in_flight):
            flying = self._in_flight[code, likelihood].flow
            if (code == ANY_ERROR or COMPUTED in self.awaited) and len(flying.slots.differing(flow.slots)) > _FAR:
                del self._in_flight[code, likelihood]
                flying.doubtful = True
                self.send(code, Flow(flow.slots, forks=flow.forks).merge(flying), Likelihood.REMOTE)
