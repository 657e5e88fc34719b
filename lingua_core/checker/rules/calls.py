"""Calls (§4.5), checked against the summary of what is called."""

from __future__ import annotations

from lingua_core.checker.notes import WRITES
from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, join, only_body
from lingua_core.checker.ranges.flow import GIVEN, MAYBE_UNSET, READ, SET, UNSET, UNSURE
from lingua_core.checker.rules.assignments import accept, identical_part, store
from lingua_core.checker.rules.context import Context, declared_here
from lingua_core.checker.symbols import Parameter, Summary, Symbol
from lingua_core.semantics.calls import count_error, repeated_references
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import actuals_of, callee_of


def check_call(context: Context, call: Node) -> Fact:
    """Returns the result, if a function is called."""
    name = callee_of(call)
    callee = context.resolve(name, "procedure" if call.kind == "procedure_call" else "function")
    values, references = actuals_of(call)
    summary = callee.summary if callee else None
    if callee is None or summary is None or not _fits(context, call, callee, summary):
        context.risk(ANY_ERROR)
        for actual in values:
            context.value(context.term(actual))
        for actual in references:
            _lose_track(context, actual)
        return only_body(summary.result) if summary else UNKNOWN
    passed = []
    for parameter, actual in zip(summary.parameters, values + references, strict=True):
        if parameter.by_reference:
            passed.append((parameter, actual, _pass_reference(context, parameter, actual)))
        else:
            _pass(context, parameter, actual, context.value(context.term(actual)), sure=True)
    for code in summary.raises:
        context.risk(code)
    for parameter, actual, symbol in passed:
        if parameter.standing & UNSURE and context.slot(actual).standing != SET:
            context.risk("uninitialized-variable")
        elif symbol is not None and parameter.standing & READ:
            message = f"`{actual.text}` has no value yet, and `{name.text}` reads it as `{parameter.name.text}`"
            context.need_value(symbol, actual, message, always=parameter.standing == READ)
    # All references are stored or none, so each is tested before any is stored.
    results = [
        (symbol, actual, _returned(context, parameter, symbol, actual))
        for parameter, actual, symbol in passed
        if symbol
    ]
    for symbol, actual, result in results:
        if result is not None:
            store(context, symbol, actual, *result)
    for _, actual, symbol in passed:
        if symbol is None:
            _lose_track(context, actual)
    return summary.result


def _fits(context: Context, call: Node, callee: Symbol, summary: Summary) -> bool:
    values, references = actuals_of(call)
    by_reference = sum(parameter.by_reference for parameter in summary.parameters)
    wanted, given = (len(summary.parameters) - by_reference, by_reference), (len(values), len(references))
    if wanted != given:
        message = count_error(callee.name.text, callee.kind, wanted, given)
        context.refuse("wrong-parameter-count", message, call.children[-1], declared_here(callee))
        return False
    repeats = repeated_references([actual for actual in references if actual.kind == "NAME"])
    for error in repeats:
        context.refuse(error.code, error.message, error.node or call)
    return not repeats


def _pass(context: Context, parameter: Parameter, actual: Node, fact: Fact, sure: bool | None) -> bool:
    """Whether the bodies fit. `sure` says whether the actual has a value; None that it has none."""
    owner = f"parameter `{parameter.name.text}`"
    fact = identical_part(context, parameter.type.body, fact, actual, owner, declared_here(parameter))
    if fact is not UNKNOWN and sure is not None:
        context.impose(parameter.type.yoke, fact, actual, owner, sure)
    return fact is not UNKNOWN


def _pass_reference(context: Context, parameter: Parameter, actual: Node) -> Symbol | None:
    symbol = context.resolve(actual, "variable", WRITES) if actual.kind == "NAME" else None
    if symbol is None:
        return None
    slot = context.slot(actual)
    context.facts[actual] = slot.fact
    sure = None if slot.standing == UNSET else not slot.standing & MAYBE_UNSET
    return symbol if _pass(context, parameter, actual, slot.fact, sure) else None


def _returned(context: Context, parameter: Parameter, symbol: Symbol, actual: Node) -> tuple[Fact, int] | None:
    """The fact and the standing of an actual after the call; None if they stay as they are."""
    if not parameter.assigned:
        return None
    before = context.slot(actual)
    untouched = before.standing & MAYBE_UNSET if parameter.standing & (GIVEN | UNSURE) else 0
    fact = accept(context, symbol, parameter.fact, actual, sure=not untouched)
    if untouched and parameter.standing & UNSURE:
        untouched = UNSURE
    if untouched and fact.body is not before.fact.body:
        fact = join(fact, before.fact)
    return fact, SET | untouched


def _lose_track(context: Context, actual: Node) -> None:
    if actual.kind != "NAME":
        context.value(context.term(actual))
    elif (symbol := context.resolve(actual, "variable", WRITES)) is not None:
        store(context, symbol, actual, accept(context, symbol, UNKNOWN, actual), UNSURE)
