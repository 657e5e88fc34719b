"""The trial run: Lingua has no input, so running a program for a while shows its real errors."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic, Related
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
        return Trial(error.with_traceback(None), True)
    except Stopped:
        return Trial(None, False)
    finally:
        interpreter.release()
    return Trial(None, True)


def describe_halt(halt: Halt, fallback: Node, notes: tuple[str, ...] = ()) -> Diagnostic:
    """Where a run ended, with the chain of calls that led there."""
    place = halt.node or fallback
    end = place.first.end if isinstance(place, Item) and inner_items(place) else place.end
    related = []
    if isinstance(halt, AbstractError) and halt.yoke is not None:
        related.append(Related(halt.yoke.start, halt.yoke.end, "the yoke asks for this"))
    calls = [(call, sum(1 for _ in repeats)) for call, repeats in groupby(halt.calls)]
    if len(calls) > _MOST_CALLS_SHOWN:
        notes += (f"{len(halt.calls):,} calls were under way; the innermost and outermost are shown",)
        calls = calls[: _MOST_CALLS_SHOWN // 2] + calls[-_MOST_CALLS_SHOWN // 2 :]
    for call, count in calls:
        assert isinstance(call, FunctionCall | ProcedureCall)
        label = f"in this call of `{call.callee.text}`" + (f", {count:,} deep" if count > 1 else "")
        related.append(Related(call.start, call.end, label))
    if isinstance(halt, AbstractError):
        code = halt.code
        message = halt.message
    else:
        code = "limit-exceeded"
        message = halt.reason if isinstance(halt, Stopped) else ""
    return Diagnostic(code, message, place.start, end, notes=notes, related=tuple(dict.fromkeys(related)))
