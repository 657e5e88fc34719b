"""Routines that may call themselves or each other: find summaries that hold if the inner calls are checked by them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from lingua_core.checker.intervals.facts import anything, join
from lingua_core.checker.intervals.flow import UNKNOWN_YOKE, UNSURE, Slot, join_slots
from lingua_core.checker.intervals.yokes import satisfying
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.symbols import KnownType, Parameter, RoutineSummary, Symbol
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.items import BlockFunction

_MOST_PASSES = 7
_DEEPEST_SEARCH = 2  # routines nested deeper get one pass, so that nesting is not exponential


class RoutineCheck(ABC):
    """One pass over a routine, whose heading has been checked."""

    symbol: Symbol
    parameters: tuple[Parameter, ...]
    preconditions: tuple[ValueTerm, ...]
    damaged: bool  # then it gets no summary

    @abstractmethod
    def check(self) -> RoutineSummary: ...


def check_together(context: BodyContext, begin: Callable[[], Sequence[RoutineCheck]]) -> None:
    """`begin` checks the headers. At first an inner call is taken never to return; each pass widens that."""
    mark = context.notes.mark()
    called = context.check.called
    passes = _MOST_PASSES if context.nesting < _DEEPEST_SEARCH else 0
    for number in range(passes + 1):
        context.notes.rewind(mark)
        routines = begin()
        for routine in routines:
            if number == passes and not routine.damaged:
                routine.symbol.summary = _assuming_nothing(routine)
            elif number == 0 and not routine.damaged:
                routine.symbol.summary = RoutineSummary(
                    routine.parameters, raises=frozenset(), returns=False, preconditions=routine.preconditions
                )
        found = {}
        settled = True
        # Turning round lets what one member learns reach the others, whichever way their calls run.
        for routine in reversed(routines) if number % 2 else routines:
            symbol = routine.symbol
            summary = routine.check()
            if symbol.summary is not None:
                found[symbol] = summary
                assumed = symbol.summary
                if number < passes and (symbol in called or len(routines) > 1):
                    symbol.summary = _widened(assumed, summary)
                    if symbol in called and symbol.summary.outline() != assumed.outline():
                        settled = False
        if settled:
            for symbol, summary in found.items():
                symbol.summary = summary
            return


def _assuming_nothing(routine: RoutineCheck) -> RoutineSummary:
    """Only a declared body is sure, and not even that of a reference to a record."""
    parameters = []
    for each in routine.parameters:
        body = each.type.body if each.type.body and each.type.body.kind != "record" else None
        parameters.append(each._replace(left=Slot(anything(body), UNKNOWN_YOKE, UNSURE), assigned=True))
    earlier = routine.symbol.summary
    body = earlier.result_type.body if earlier and isinstance(routine.symbol.declaration, BlockFunction) else None
    return RoutineSummary(
        tuple(parameters), anything(body), KnownType(body, UNKNOWN_YOKE), preconditions=routine.preconditions
    )


def _widened(assumed: RoutineSummary, found: RoutineSummary) -> RoutineSummary:
    raises = assumed.raises | found.raises
    parameters = [
        _widened_parameter(*pair, assumed.returns, found.returns)
        for pair in zip(assumed.parameters, found.parameters, strict=True)
    ]
    if not assumed.returns or not found.returns:
        ending = found if not assumed.returns else assumed
        return ending._replace(parameters=tuple(parameters), raises=raises)
    result = satisfying(found.result_type.yoke, join(assumed.result, found.result, widen=True))
    return found._replace(parameters=tuple(parameters), result=result, raises=raises)


def _widened_parameter(assumed: Parameter, found: Parameter, returned: bool, returns: bool) -> Parameter:
    if not found.by_reference:
        return found
    left = assumed.left if returned else found.left
    if returned and returns:
        left = join_slots(assumed.left, found.left, widen=True)
        left = Slot(satisfying(left.yoke, left.fact), left.yoke, left.initialization)
    return found._replace(
        left=left, assigned=found.assigned or assumed.assigned, may_be_read=found.may_be_read or assumed.may_be_read
    )
