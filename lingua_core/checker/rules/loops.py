"""`while`: find facts that hold at the start of every turn, and check the body under them."""

from __future__ import annotations

from collections.abc import Callable

from lingua_core.checker.notes import Finding
from lingua_core.checker.ranges.evaluator import SLOW_OVERFLOW
from lingua_core.checker.ranges.facts import LARGEST, Number
from lingua_core.checker.ranges.flow import SET, UNSURE, Flow, Slot
from lingua_core.checker.ranges.yokes import satisfying
from lingua_core.checker.rules.context import GIVEN_UNSET, Changes, Context
from lingua_core.checker.rules.damage import forgotten
from lingua_core.syntax.tree.base import Item
from lingua_core.syntax.tree.shapes import actuals_of, inner_items

_MOST_PASSES = 6
_WORK_PER_TOKEN, _FREE_WORK = 24, 4_000  # shared by nested loops, so that nesting is not exponential


def _sure_errors(findings: list[Finding], forks: int) -> list[Finding]:
    return [each for each in findings if each.severity == "error" and each.forks is not None and each.forks <= forks]


def _changes(context: Context, item: Item) -> Changes:
    """Kept for each item, as nested loops ask again and again."""
    if item not in context.changes:
        inner = [_changes(context, each) for each in inner_items(item)]
        values = set[str]().union(*[each.values for each in inner])
        yokes = set[str]().union(*[each.yokes for each in inner])
        if item.kind == "assignment":
            values.add(item.children[0].text)
        elif item.kind == "procedure_call":
            values.update(name.text for name in actuals_of(item)[1])
        elif item.kind == "yoke_replacement":
            yokes.add(item.children[1].text)
        damaged = item in context.setting.parsed.damaged or any(each.damaged for each in inner)
        context.changes[item] = Changes(values, yokes, damaged)
    return context.changes[item]


class Loop:
    def __init__(
        self, context: Context, item: Item, test: Callable[[], tuple[Flow, Flow]], run_body: Callable[[], None]
    ) -> None:
        self._context = context
        self._item = item
        self._test = test
        self._run_body = run_body
        self._entry = context.flow
        self._first_exit: Flow | None = None
        self._first_finding = len(context.notes.findings)

    def check(self) -> None:
        context, item = self._context, self._item
        outermost = context.loop_budget is None
        if outermost:
            context.loop_budget = _FREE_WORK + _WORK_PER_TOKEN * item.size
        entry, earlier_risks = self._entry, context.risks
        context.risks = set()
        end = self._settle(entry)
        never_enters, ends = self._first_exit or self._leave(entry.copy()), self._leave(end)
        if entry.live and not never_enters.live and context.risks <= {SLOW_OVERFLOW, GIVEN_UNSET} and self._is_stuck():
            message = "this loop never ends: its condition holds, and its body changes none of the variables in it"
            context.report("endless-loop", message, item.children[1], "warning")
        context.flow = never_enters.merge(ends)
        context.flow.forks = entry.forks
        context.risks |= earlier_risks
        if outermost:
            context.loop_budget = None

    def _settle(self, entry: Flow) -> Flow:
        """Pass over the loop until its start stops changing. Returns the flow at the end of the body."""
        context, head = self._context, entry
        sure_errors: list[Finding] = []
        for number in range(_MOST_PASSES):
            if (context.loop_budget or 0) < self._item.size:
                break
            context.loop_budget = (context.loop_budget or 0) - self._item.size
            end, errors = self._pass(head)
            if number == 0 and not context.has_handlers:
                sure_errors = errors
            wider = self._widened(head, end)
            if wider is None:
                return self._keeping(sure_errors, end)
            head = wider
        return self._keeping(sure_errors, self._pass(self._without_what_changes(head))[0])

    def _pass(self, head: Flow) -> tuple[Flow, list[Finding]]:
        """Also returns the errors at places that this turn is sure to reach."""
        context, findings = self._context, self._context.notes.findings
        del findings[self._first_finding :]
        context.flow = head.copy()
        context.flow, leaving = self._test()
        if head is self._entry:
            self._first_exit = leaving
        in_body, forks = len(findings), context.flow.forks
        self._run_body()
        in_condition = _sure_errors(findings[self._first_finding : in_body], head.forks)
        return context.flow, in_condition + _sure_errors(findings[in_body:], forks)

    def _keeping(self, errors: list[Finding], end: Flow) -> Flow:
        """No run gets past an error of the first turn, so it stands even where later turns would pass."""
        findings, places = self._context.notes.findings, {error.node for error in errors}
        later = [finding for finding in findings[self._first_finding :] if finding.node not in places]
        findings[self._first_finding :] = errors + later
        return end

    def _widened(self, head: Flow, end: Flow) -> Flow | None:
        """None if the start covers the end already."""
        if head.live and not end.live:
            return None
        wider, changed = head.copy().merge(end.copy(), widen=True), False
        wider.forks = head.forks
        for name in wider.differing(head):
            slot = wider.slots[name]
            if name not in head.slots or not slot.same_as(head.slots[name]):
                slot = wider.slots[name] = Slot(satisfying(slot.yoke, slot.fact), slot.yoke, slot.standing)
                changed |= name not in head.slots or not slot.same_as(head.slots[name])
        return wider if changed else None

    def _without_what_changes(self, head: Flow) -> Flow:
        head, (assigned, yoked, damaged) = head.copy(), _changes(self._context, self._item)
        for name in list(head.slots) if damaged else (assigned | yoked) & head.slots.keys():
            head.slots[name] = forgotten(head.slots[name], yoke_too=damaged or name in yoked, standing=SET | UNSURE)
        return head

    def _leave(self, flow: Flow) -> Flow:
        self._context.flow = flow
        with self._context.unnoted():
            return self._test()[1]

    def _is_stuck(self) -> bool:
        context = self._context
        assigned = _changes(context, self._item).values
        if SLOW_OVERFLOW in context.risks:
            facts = [slot.fact for name, slot in self._entry.slots.items() if name in assigned]
            near = any(isinstance(fact, Number) and max(fact.low, -fact.high) > LARGEST // 2 for fact in facts)
            if near or context.awaited["overflow"]:
                return False  # the overflow is meant, or is close at hand
        return assigned.isdisjoint(token.text for token in self._item.children[1].tokens())
