"""Calls (§4.5), checked against the summary of what is called."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from lingua_core.checker.intervals.conditions import decide_preconditions
from lingua_core.checker.intervals.evaluator import ANY_ERROR
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, join, only_body
from lingua_core.checker.intervals.flow import READ, SET, UNSET, Initialization, Slot, Yoke
from lingua_core.checker.intervals.yokes import NO_ORIGIN, ValueOrigin, satisfying
from lingua_core.checker.notes import WRITES
from lingua_core.checker.rules.assignments import accept, identical_part, store
from lingua_core.checker.rules.context import BodyContext, declared_here
from lingua_core.checker.rules.damage import forgotten
from lingua_core.checker.symbols import Parameter, RoutineSummary, Symbol
from lingua_core.semantics.calls import count_error, repeated_references
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Call
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.expressions import Expression, FunctionCall, Selection
from lingua_core.syntax.tree.items import ProcedureCall
from lingua_core.syntax.tree.shapes import without_parentheses

AnyCall = FunctionCall | ProcedureCall
Reference = tuple[Parameter, Symbol, Token]  # a formal, the variable that is passed for it, and the actual


class _Passed(NamedTuple):
    """The arguments of a call, once they have been passed."""

    references: list[Reference]
    faulty_references: list[Expression]
    facts: dict[str, Fact]  # by the name of the formal


def check_function_call(context: BodyContext, term: Call) -> Fact:
    # In a condition the arguments are part of it, and so are read as such.
    context.check.terms.update(zip(term.phrase.arguments.written, term.arguments, strict=True))
    return check_call(context, term.phrase)


def check_call(context: BodyContext, call: AnyCall) -> Fact:
    """Returns the result, if a function is called."""
    callee = context.resolve(call.callee, "procedure" if isinstance(call, ProcedureCall) else "function")
    values = call.arguments.values
    references = call.arguments.references
    summary = callee.summary if callee else None
    if callee is None or summary is None or not _counts_fit(context, call, callee, summary, references):
        context.risk(ANY_ERROR)
        for actual in values:
            context.value(context.term(actual))
        for actual in references:
            _lose_track(context, actual)
        return only_body(summary.result) if summary else UNKNOWN
    context.check.called.add(callee)
    first_risk = len(context.error_flow.risks)
    passed, lost, facts = _pass_in(context, summary, values + references)
    for code in summary.raises:
        context.tested.add(code)
        context.risk(code)
    # This comes after the callee's errors, since a `pre` may raise one of them before another is false.
    if summary.preconditions:
        context.undergo(decide_preconditions(summary.preconditions, facts, callee.name.text), call)
    # The call may fail before a formal is read, and then a handler here may make the run a clean one.
    forestalled = any(context.error_flow.may_catch(code) for code, _ in context.error_flow.risks[first_risk:])
    for reference in passed:
        _need_value(context, call, reference, sure=summary.returns and not forestalled)
    if not summary.returns:
        context.flow.live = False
    # All references are stored or none, so each is tested before any is stored.
    results = [_passed_back(context, *reference) for reference in passed]
    for (parameter, symbol, actual), (fact, initialization) in zip(passed, results, strict=True):
        if parameter.assigned:
            store(context, symbol, actual, context.slot(actual), fact, initialization)
        else:
            context.flow.put(actual.text, Slot(fact, context.slot(actual).yoke, initialization))
    for actual in lost:
        _lose_track(context, actual)
    return summary.result


def _counts_fit(
    context: BodyContext, call: AnyCall, callee: Symbol, summary: RoutineSummary, references: list[Expression]
) -> bool:
    values = call.arguments.values
    by_reference = sum(parameter.by_reference for parameter in summary.parameters)
    wanted = (len(summary.parameters) - by_reference, by_reference)
    given = (len(values), len(references))
    if wanted != given:
        message = count_error(callee.name.text, callee.kind, wanted, given)
        context.refuse("wrong-parameter-count", message, call.arguments, declared_here(callee))
        return False
    repeats = repeated_references([actual for actual in references if _is_name(actual)])
    for error in repeats:
        context.refuse(error.code, error.message, error.node or call)
    return not repeats


def _is_name(actual: Expression) -> bool:
    return isinstance(actual, Token) and actual.kind == "NAME"


def _variable(context: BodyContext, actual: Expression) -> Symbol | None:
    return context.resolve(actual.first, "variable", WRITES) if _is_name(actual) else None


def _pass_in(context: BodyContext, summary: RoutineSummary, actuals: list[Expression]) -> _Passed:
    passed = []
    lost = []
    late = []
    facts: dict[str, Fact] = {}
    for parameter, actual in zip(summary.parameters, actuals, strict=True):
        symbol = _variable(context, actual) if parameter.by_reference else None
        if symbol is not None:
            given = context.facts[actual] = context.slot(actual).fact
        else:
            given = UNKNOWN if parameter.by_reference else context.value(context.term(actual))
        name = parameter.name.text
        fact = identical_part(context, parameter.type.body, given, actual, _owner(parameter), declared_here(parameter))
        if parameter.by_reference and (symbol is None or fact is None):
            lost.append(actual)
        elif symbol is not None:
            passed.append((parameter, symbol, actual.first))
        if fact is not None and parameter.names_formals:
            facts[name] = fact
            late.append((parameter, actual))
        elif fact is not None:
            facts[name] = _impose(context, parameter, parameter.type.yoke, actual, fact)
    for parameter, actual in late:
        yoke = parameter.type.yoke
        assert yoke is not None
        yoke = Yoke(yoke.term, tuple([(name, facts.get(name, declared)) for name, declared in yoke.captured]))
        facts[parameter.name.text] = _impose(context, parameter, yoke, actual, facts[parameter.name.text])
    return _Passed(passed, lost, facts)


def _owner(parameter: Parameter) -> str:
    return f"parameter `{parameter.name.text}`"


def _impose(context: BodyContext, parameter: Parameter, yoke: Yoke | None, actual: Expression, fact: Fact) -> Fact:
    slot = context.slot(actual)
    if yoke is None or (parameter.by_reference and slot.initialization == UNSET):
        return fact
    sure = not (parameter.by_reference and slot.initialization.may_lack_value)
    return context.impose(yoke, fact, actual, _owner(parameter), ValueOrigin(slot.yoke), sure)


def _need_value(context: BodyContext, call: AnyCall, reference: Reference, sure: bool) -> None:
    parameter, symbol, actual = reference
    if parameter.may_be_read and context.slot(actual).initialization.may_lack_value:
        message = f"`{actual.text}` has no value yet, and `{call.callee.text}` reads it as `{parameter.name.text}`"
        context.need_value(symbol, actual, message, always=sure and parameter.left.initialization == READ)


def _passed_back(
    context: BodyContext, parameter: Parameter, symbol: Symbol, actual: Token
) -> tuple[Fact, Initialization]:
    """The fact and the standing of an actual after the call."""
    before = context.slot(actual)
    left = parameter.left
    initialization = _initialization_after(before.initialization, left.initialization)
    if not parameter.assigned:
        return before.fact, initialization
    may_skip = before.initialization.may_lack_value and left.initialization.may_lack_value  # Ω is not assigned back
    fact = accept(context, symbol, left.fact, actual, ValueOrigin(left.yoke), sure=not may_skip)
    return join(fact, before.fact) if may_skip and fact.body is not before.fact.body else fact, initialization


def _initialization_after(before: Initialization, left: Initialization) -> Initialization:
    """Each way in which the callee may leave the formal is one in which it leaves the actual."""
    if before == SET:
        return SET
    ways = [
        (left.filled or left.unsure, before.after_store()),
        (left.read, before.after_read()),
        (left.given, before),
        (left.unsure, before.blurred()),
    ]
    return reduce(Initialization.joined, [after for possible, after in ways if possible] or [before])


def _lose_track(context: BodyContext, actual: Expression) -> None:
    if not _is_name(actual):
        context.value(context.term(actual))
        _forget_what_was_meant(context, actual)
    elif (symbol := _variable(context, actual)) is not None:
        slot = context.slot(actual)
        with context.unnoted():
            fact = accept(context, symbol, UNKNOWN, actual, NO_ORIGIN)
        store(
            context,
            symbol,
            actual.first,
            slot,
            fact,
            slot.initialization.blurred().joined(slot.initialization.after_store()),
        )


def _forget_what_was_meant(context: BodyContext, actual: Expression) -> None:
    """A reference that is no name is a syntax error, but `ref xs.[i]` was meant to change `xs`."""
    bare = without_parentheses(actual)
    is_a_part = isinstance(bare, Selection)
    names = free_names(bare)
    for name in names[:1] if is_a_part else names:
        slot = context.flow.slots.get(name.text)
        if slot is None:
            continue
        changed = forgotten(slot, yoke_too=False)
        if is_a_part:  # so the variable keeps its body
            changed = Slot(satisfying(slot.yoke, only_body(slot.fact)), slot.yoke, changed.initialization)
        context.flow.put(name.text, changed)
        context.stores += 1
        context.last_store[name.text] = context.stores
