"""The trial run: Lingua has no input, so running a program for a while shows its real errors."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic, Related, asked_for
from lingua_core.limits import MAX_TRIAL_CALL_DEPTH
from lingua_core.semantics.errors import AbstractError, Halt, Stopped
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.meter import Meter, never
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import File, ProcedureCall
from lingua_core.syntax.tree.shapes import inner_items

_MOST_CALLS_SHOWN = 8


class Trial(NamedTuple):
    """How a trial run ended."""

    error: AbstractError | None
    finished: bool


def trial_run(root: File, steps: int, poll: Callable[[], None] = never) -> Trial:
    """It reads no offset, so it can run in a thread while the text is edited."""
    interpreter = Interpreter(Meter(steps, poll, MAX_TRIAL_CALL_DEPTH))
    try:
        interpreter.run_file(root)
    except AbstractError as error:
        error.settle()  # so that whoever keeps the error does not keep the run's values
        return Trial(error.with_traceback(None), True)
    except Stopped:
        return Trial(None, False)
    finally:
        interpreter.release()
    return Trial(None, True)


def describe_halt(halt: Halt, fallback: Node, notes: tuple[str, ...] = ()) -> Diagnostic:
    """Where a run ended, with the chain of calls that led there."""
    place = halt.node or fallback
    calls = halt.calls
    related = []
    if isinstance(halt, AbstractError):
        code = halt.code
        message = halt.message
        if halt.yoke is not None:
            related.append(Related(halt.yoke.start, halt.yoke.end, asked_for("yoke-not-satisfied")))
    else:
        code = "limit-exceeded"
        message = halt.reason if isinstance(halt, Stopped) else ""
    if code == "precondition-failed" and calls:  # the fault is the caller's
        related.append(Related(place.start, place.end, asked_for(code)))
        place = calls[0]
        calls = calls[1:]
    runs = [(call, len(list(repeats))) for call, repeats in groupby(calls)]
    if len(runs) > _MOST_CALLS_SHOWN:
        notes += (f"{len(calls):,} calls were under way; the innermost and outermost are shown",)
        runs = runs[: _MOST_CALLS_SHOWN // 2] + runs[-_MOST_CALLS_SHOWN // 2 :]
    related += [_in_a_call(call, depth) for call, depth in runs]
    end = place.first.end if isinstance(place, Item) and inner_items(place) else place.end
    return Diagnostic(code, message, place.start, end, notes=notes, related=tuple(dict.fromkeys(related)))


def _in_a_call(call: Node, depth: int) -> Related:
    assert isinstance(call, FunctionCall | ProcedureCall)
    label = f"in this call of `{call.callee.text}`"
    return Related(call.start, call.end, f"{label}, {depth:,} deep" if depth > 1 else label)
