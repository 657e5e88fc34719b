"""Conditions in words: why one is false, and what is known of its parts. Also the test of a `pre` at a call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from lingua_core.checker.intervals.deciding import AT_RUN_TIME, FAILS, PROVED, Decision
from lingua_core.checker.intervals.descriptions import constant_of, describe, what_is_known
from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import FALSE, TRUE, UNKNOWN, Fact
from lingua_core.checker.intervals.flow import SET, Flow, Slot
from lingua_core.checker.intervals.persistent_map import EMPTY, PersistentMap
from lingua_core.checker.intervals.rounds import Probe
from lingua_core.diagnostics.diagnostic import shorten
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, Connective, Constant, Old, Range, TransferSubject, ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.shapes import COMPARISONS
from lingua_core.syntax.tree.terms import conjuncts_of, is_implication

NOT_SETTLED = "the checker's bounds do not settle it"
_MOST_VALUES = 4
_DEEPEST_REASON = 6  # of ranges and implications inside each other


def spell_condition(term: ValueTerm) -> str:
    is_a_transfer = any(isinstance(part, TransferSubject) for part in term.walk())
    return f"`{shorten(colloquial(term, 'transfer' if is_a_transfer else 'data'))}`"


def values_in(term: ValueTerm, facts: Mapping[Node, Fact]) -> str:
    """What is known of the sides of a comparison, or else of the variables in a condition; "" if nothing."""
    parts: Sequence[ValueTerm]
    if isinstance(term, Application) and term.kind in COMPARISONS:
        parts = [side for side in term.operands if not isinstance(side, Constant)]
    elif isinstance(term, Token) or any(isinstance(part, Old) for part in term.walk()):
        parts = []
    else:
        parts = free_names(term)
    firsts: dict[str, Fact] = {}  # a later use of a variable may have been narrowed by the parts before it
    for part in parts:
        firsts.setdefault(spell_condition(part), facts.get(part, UNKNOWN))
    said = [f"{spelt} is {describe(fact)}" for spelt, fact in firsts.items() if what_is_known(fact)]
    return ", and ".join(said[:_MOST_VALUES])


def why_false(
    term: ValueTerm, slots: PersistentMap[Slot], known: Mapping[Node, Fact], depth: int = 0
) -> tuple[str, ValueTerm]:
    """Of a condition that is false wherever the variables are like this: the reason, and the false part."""
    probe = Probe(Flow(slots), known)
    for part in conjuncts_of(term):
        before = probe.flow.slots
        yes, _ = probe.test(part, "")
        if probe.facts[part] == FALSE:
            return _why_the_part_is_false(part, before, known, probe.facts, depth)
        probe.flow = yes
    return f"{spell_condition(term)} is false", term


def _why_the_part_is_false(
    part: ValueTerm, slots: PersistentMap[Slot], known: Mapping[Node, Fact], facts: Mapping[Node, Fact], depth: int
) -> tuple[str, ValueTerm]:
    if depth < _DEEPEST_REASON and isinstance(part, Connective) and is_implication(part):
        return why_false(part.right, slots, known, depth + 1)
    if depth < _DEEPEST_REASON and isinstance(part, Range) and part.kind == "for-all":
        rounds = Probe(Flow(slots), known).rounds_of(part)
        is_unrolled = rounds.can_be_unrolled(part)
        for number in rounds.each() if is_unrolled else [rounds.first_number]:
            in_the_round = slots.with_entry(part.name.text, Slot(number, None, SET))
            truth = Probe(Flow(in_the_round), known).value(part.inner)
            if truth == FALSE:
                reason, false_part = why_false(part.inner, in_the_round, known, depth + 1)
                is_exact = constant_of(number) is not None
                where = f"`{part.name.text}` = {describe(number)}" if is_exact else f"the first `{part.name.text}`"
                return f"for {where}, {reason}", false_part
            if truth != TRUE:
                break
    reason = f"{spell_condition(part)} is false"
    values = values_in(part, facts)
    return f"{reason}, as {values}" if values else reason, part


def decide_preconditions(conditions: Sequence[ValueTerm], arguments: Mapping[str, Fact], callee: str) -> Decision:
    """The verdict on the `pre` clauses of a routine, for one call. `arguments` has the facts by the formals' names."""
    code = "precondition-failed"
    claim = f"the `pre` of `{callee}` holds"
    slots: PersistentMap[Slot] = EMPTY
    for name, fact in arguments.items():
        slots = slots.with_entry(name, Slot(fact, None, SET))
    # Here `old(x)` is `x`.
    olds = [part for condition in conditions for part in condition.walk() if isinstance(part, Old)]
    known: dict[Node, Fact] = {old: arguments.get(old.operand.text, UNKNOWN) for old in olds}
    probe = Probe(Flow(slots), known)
    may_be_false = []
    for condition in conditions:
        before = probe.flow.slots
        probe.flow, no = probe.test(condition, "`pre`")
        if no.live:
            may_be_false.append(condition)
        if not probe.flow.live:
            break
    if may_be_false and not probe.flow.live and not probe.faults:
        reason, part = why_false(condition, before, known)
        message = f"the `pre` of `{callee}` does not hold: {reason}"
        return Decision(FAILS, code, claim, lambda: message, {code, *probe.risks - {ANY_ERROR}}, None, part)
    errors = probe.risks | {code} if may_be_false else probe.risks
    deciding = may_be_false[0] if may_be_false else conditions[0]
    facts = probe.facts

    def what_decides() -> str:
        asked = f"it asks for {spell_condition(deciding)}"
        values = values_in(deciding, facts)
        return f"{asked}, and {values}" if values else asked

    return Decision(AT_RUN_TIME if errors - {"overflow"} else PROVED, code, claim, what_decides, errors)
