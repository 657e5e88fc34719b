"""The answer to Explain: a phrase's clause, and its derivation."""

from __future__ import annotations

from typing import TypedDict

from lingua_core import ide
from lingua_core.debugger.derivations import Derivation, Derived, as_data
from lingua_core.debugger.deriving import at_stop, at_visit
from lingua_core.diagnostics.diagnostic import printable
from lingua_core.semantics.clauses import clause_text
from lingua_core.syntax.document import parse
from lingua_playground.running import Running
from lingua_playground.wire import Json, Wire, message


class SliderPosition(TypedDict):
    """The moment of a run at which the slider stands. An empty `call` stands for the main program."""

    call: str
    step: int


class Explaining:
    """Derivations, in the state at the slider if there is a run, and otherwise at the first visit to the phrase."""

    def __init__(self, running: Running) -> None:
        self._running = running

    def explain(self, text: str, start: int, end: int, depth: int, at: SliderPosition | None) -> Json | None:
        """`depth` is how many loops and calls, one inside another, are opened."""
        wire = Wire(text)
        parsed = self._running.run_of(text, at["call"]).parsed if at else parse(text)
        phrase = ide.phrase_at(parsed, wire.offset(start), wire.offset(end))
        if phrase is None:
            return None
        span = phrase.span
        derived = self._at_slider(text, span, depth, at) if at else at_visit(parsed, *span, depth=depth)
        if derived is None:
            return None
        clause = derived.clause
        return {
            **wire.span(derived.start, derived.end),
            "caption": derived.caption,
            "tree": _node(derived.tree) if derived.tree else None,
            "clause": {"meaning": message(f"{clause.meaning} ({clause.source})"), "text": clause_text(clause)},
        }

    def _at_slider(self, text: str, span: tuple[int, int], depth: int, at: SliderPosition) -> Derived | None:
        run = self._running.run_of(text, at["call"])
        frame = run.slider.frame_at(at["step"])
        # At the end of a run that failed, the page shows the failing call's variables, so those serve its phrases.
        if run.slider.at(at["step"]).kind == "end" and run.slider.failure is not None:
            failing = run.slider.frame_at(run.slider.failure)
            if failing.routine is not None and failing.routine.start <= span[0] < failing.routine.end:
                frame = failing
        if at["call"] and frame.routine is None:  # the main program has not run, and so has no state
            return at_visit(run.parsed, *span, depth=depth)
        return at_stop(run.parsed, *span, frame, depth=depth)


def _node(tree: Derivation) -> Json:
    return {
        "status": tree.status,
        "left": printable(str(as_data(tree._replace(parts=()))["left"])),
        "outcome": printable(tree.outcome),
        "failed": tree.error is not None,
        "reason": tree.reason,
        "note": message(tree.note),
        "parts": [_node(part) for part in tree.parts],
    }
