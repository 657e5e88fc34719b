"""Derive, and the pages that a hover or a diagnostic links to."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from lingua_core.diagnostics import catalogue
from lingua_core.ide import markup
from lingua_core.ide.context.phrases import phrase_at
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.semantics import clauses
from lingua_core.semantics.meter import never
from lingua_core.syntax.document import Parse

# The debugger is imported late, so that an editor's start does not wait for it.
if TYPE_CHECKING:
    from lingua_core.debugger.derivations import Derived
    from lingua_core.debugger.moments import Frame


class DerivationPage(NamedTuple):
    """A derivation for an editor to show: its state, its tree if there is one, and the phrase's clause."""

    text: str
    markdown: str


def derive(
    parsed: Parse,
    start: int,
    end: int,
    frame: Frame | None = None,
    steps: int = DEFAULT_TRIAL_STEPS,
    poll: Callable[[], None] = never,
) -> Derived | None:
    """Of the phrase at a cursor or in a selection, in the state of a frame of a run, or else of the first visit."""
    from lingua_core.debugger.deriving import at_stop, at_visit

    phrase = phrase_at(parsed, start, end)
    if phrase is None:
        return None
    if frame is None:
        return at_visit(parsed, *phrase.span, steps=steps, poll=poll)
    return at_stop(parsed, *phrase.span, frame, steps=steps, poll=poll)


def derive_error(parsed: Parse, steps: int, poll: Callable[[], None]) -> Derived | None:
    """The derivation that ends in the error of the program's run, if that has one."""
    from lingua_core.debugger.deriving import of_error

    return of_error(parsed, steps, poll)


def derivation_page(derived: Derived, parsed: Parse) -> DerivationPage:
    from lingua_core.debugger.derivations import as_markdown, as_text

    derived = derived._replace(caption=f"Line {parsed.lines.line_of(derived.start) + 1}. {derived.caption}")
    clause = derived.clause
    parts = [derived.caption]
    if derived.tree is not None:
        parts.append(as_text(derived.tree).rstrip())
    parts += [markup.plain(f"The clause. {clause.meaning} {clause.source}."), clauses.clause_text(clause)]
    return DerivationPage("\n\n".join(parts) + "\n", as_markdown(derived))


def explanation_of(name: str) -> str | None:
    """Markdown on a diagnostic's code, a keyword, an operator, a clause or a domain."""
    return catalogue.explanation(name) if name in catalogue.catalogue() else clauses.explanation(name)
