"""`while`: find facts that hold at the start of every round, and check the body under them."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.intervals.facts import RecordFact, only_body
from lingua_core.checker.intervals.flow import UNKNOWN_SLOT, UNSET, Flow, Slot
from lingua_core.checker.intervals.yokes import NO_ORIGIN, ValueOrigin, satisfying
from lingua_core.checker.notes import Finding
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.damage import forgotten
from lingua_core.checker.rules.endless import changes_of, is_endless, repeats_its_measures
from lingua_core.checker.rules.specifications import fail_the_measures
from lingua_core.syntax.tree.items import Loop

_PASSES_WITH_VALUES = 5
_MOST_PASSES = 8
_WORK_PER_TOKEN = 24
_FREE_WORK = 4_000  # shared by nested loops, so that nesting is not exponential


def _sure_errors(findings: list[Finding], forks: int) -> list[Finding]:
    return [each for each in findings if each.severity == "error" and each.forks is not None and each.forks <= forks]


class LoopCheck:
    """The search for a loop's fixed point. `run_body` is told whether all runs go the same way at the condition."""

    def __init__(
        self, context: BodyContext, item: Loop, test: Callable[[], tuple[Flow, Flow]], run_body: Callable[[bool], None]
    ) -> None:
        self._context = context
        self._item = item
        self._test = test
        self._run_body = run_body
        self._entry = context.flow
        self._first_exit: Flow | None = None
        self._first_errors: list[Finding] = []
        self._mark = context.notes.mark()

    def check(self) -> None:
        context = self._context
        item = self._item
        entry = self._entry
        outermost = context.loop_budget is None
        first_risk = len(context.error_flow.risks)
        if outermost:
            context.loop_budget = _FREE_WORK + _WORK_PER_TOKEN * item.size
        ends = self._settle()
        self._keep_first_errors()
        never_enters = self._first_exit or self._retest(entry)[1]
        is_never_left = entry.live and not never_enters.live and not ends.live
        if item.decreases is not None:
            if repeats_its_measures(context, item, entry, context.error_flow.risks[first_risk:]):
                fail_the_measures(context, item.decreases)
        elif is_never_left and is_endless(context, item, entry, context.error_flow.risks[first_risk:]):
            self._report_endless()
        context.flow = never_enters.merge(ends)
        context.flow.forks = entry.forks
        if outermost:
            context.loop_budget = None

    def _report_endless(self) -> None:
        message = "this loop never ends: its condition holds, and its body changes none of the variables in it"
        self._context.report("endless-loop", message, self._item.condition, "warning")

    def _settle(self) -> Flow:
        """Pass over the loop until its start stops changing. Returns the flow that leaves it after a round."""
        context = self._context
        head = self._entry
        for number in range(_MOST_PASSES):
            if (context.loop_budget or 0) < self._item.size:
                break
            context.loop_budget = (context.loop_budget or 0) - self._item.size
            end = self._pass(head)
            wider = self._widened(head, end, keep_values=number < _PASSES_WITH_VALUES)
            if wider is None:
                return self._retest(end)[1]
            # Another round with other bodies could raise warnings, so see first whether there is one.
            if head.live and _reshapes(head, end) and not self._retest(end)[0].live:
                return self._retest(self._pass(head, last_test=end))[1]
            head = wider
        return self._retest(self._pass(self._without_what_changes(head)))[1]

    def _pass(self, head: Flow, last_test: Flow | None = None) -> Flow:
        """Returns the flow at the end of the body. In `last_test` the condition is tested, but no round begins."""
        context = self._context
        findings = self._context.notes.findings
        context.notes.rewind(self._mark)
        context.flow = head.copy() if last_test is None else head.copy().merge(last_test.copy())
        entering, leaving = self._test()
        decided = entering.live != leaving.live
        context.flow = entering if last_test is None else self._retest(head)[0]
        in_body = len(findings)
        forks = context.flow.forks
        self._run_body(decided)
        if self._first_exit is None and head is self._entry:
            self._first_exit = leaving
            in_condition = _sure_errors(findings[self._mark.findings : in_body], head.forks)
            self._first_errors = in_condition + _sure_errors(findings[in_body:], forks)
        return context.flow

    def _keep_first_errors(self) -> None:
        """No run gets past an error of the first round, so it stands even where later rounds would pass."""
        if self._first_errors and not changes_of(self._context, self._item).has_handler:
            findings = self._context.notes.findings
            places = {error.node for error in self._first_errors}
            later = [finding for finding in findings[self._mark.findings :] if finding.node not in places]
            findings[self._mark.findings :] = self._first_errors + later

    def _widened(self, head: Flow, end: Flow, keep_values: bool) -> Flow | None:
        """None if the start covers the end already."""
        if head.live and not end.live:
            return None
        wider = head.copy().merge(end.copy(), widen=True)
        changed = False
        wider.forks = head.forks
        for name in wider.slots.differing(head.slots):
            old = head.slots.get(name)
            slot = wider.slots.get(name, UNKNOWN_SLOT)
            if slot.yoke is not None and (old is None or not slot.same_as(old)):
                fact = satisfying(slot.yoke, slot.fact, _origin(old, slot))
                slot = Slot(fact, slot.yoke, slot.initialization, slot.while_unset)
                wider.put(name, slot)
            if old is None or not slot.same_as(old):
                changed = True
        if changed and not keep_values:  # what is passed from variable to variable may need a round for each
            for name in changes_of(self._context, self._item).values:
                if (slot := wider.slots.get(name)) is not None:
                    wider.put(name, Slot(satisfying(slot.yoke, only_body(slot.fact)), slot.yoke, slot.initialization))
        return wider if changed else None

    def _without_what_changes(self, head: Flow) -> Flow:
        head = head.copy()
        changes = changes_of(self._context, self._item)
        changing = [name for name in changes.values | changes.yokes if name in head.slots]
        for name in list(head.slots) if changes.damaged else changing:
            head.put(name, forgotten(head.slots[name], yoke_too=changes.damaged or name in changes.yokes))
        return head

    def _retest(self, flow: Flow) -> tuple[Flow, Flow]:
        self._context.flow = flow.copy()
        with self._context.unnoted():
            return self._test()


def _reshapes(head: Flow, end: Flow) -> bool:
    slots = [(head.slots.get(name), end.slots.get(name)) for name in head.slots.differing(end.slots)]
    return any(before and after and before.fact.body is not after.fact.body for before, after in slots)


def _origin(old: Slot | None, widened: Slot) -> ValueOrigin:
    """The yoke need only be applied again to the attributes that were widened."""
    if old is None or old.initialization == UNSET:
        return NO_ORIGIN
    if isinstance(old.fact, RecordFact) and isinstance(widened.fact, RecordFact):
        return ValueOrigin(widened.yoke, tuple(old.fact.known.differing(widened.fact.known)), own=True)
    return NO_ORIGIN
