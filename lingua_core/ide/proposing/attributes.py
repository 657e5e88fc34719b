"""The attributes that can be named at the cursor. Those of the wanted body come first, then those that lead to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN
from lingua_core.checker.symbols import Symbol
from lingua_core.ide.context.wanted import Wanted, bodies_ending_at, bodies_of, selection_ending_at, wanted_at
from lingua_core.ide.proposing import proposals
from lingua_core.ide.proposing.proposals import Proposal
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.prospects import Prospect
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Application

_DEEPEST_LEAD = 3


def attributes_at(
    analysis: Analysis, at: Prospect, start: int, visible: Callable[[], Iterable[Symbol]]
) -> list[Proposal]:
    previous = at.before[0]
    earlier = at.before[1]
    inner = at.open[0] if at.open and not at.begins else None
    if inner is None and previous.kind != ".":
        return []
    if previous.kind == "get-from-record" or (previous.kind, earlier.kind) == (".", "record"):
        word = earlier if previous.kind == "." else previous
        return _ranked(_subjects(analysis, word), wanted_at(analysis, word))
    if previous.kind == "." or (previous.kind, earlier.kind) == ("(", "."):
        last = earlier if previous.kind == "." else at.before[2]
        first, _ = selection_ending_at(analysis, last)
        return _ranked(bodies_ending_at(analysis, last), wanted_at(analysis, first), enclosed=previous.kind == ".")
    if inner and previous.kind == "at":
        wanted = wanted_at(analysis, inner.opener) if inner.kind == "rec" else None
        return _ranked(bodies_ending_at(analysis, earlier), wanted)
    if previous.kind == "remove-atr":
        return _ranked([each.type.body for each in visible() if each.kind == "variable" and each.type.body], None)
    if inner and inner.kind == "record" and previous.kind in ("record", ","):
        wanted = wanted_at(analysis, inner.opener)
        tokens = analysis.parsed.buffer.tokens
        index_at = analysis.parsed.buffer.index_at
        places = range(index_at(inner.opener.start), index_at(start - 1))
        written = {tokens[place].text for place in places if tokens[place + 1].kind == "<="}
        found = _ranked([wanted.body] if wanted and wanted.body else [], None)
        return [proposal for proposal in found if proposal.label not in written]
    return []


def _subjects(analysis: Analysis, word: Token) -> list[Body]:
    """Inside an attribute's own `with`, the subject is that attribute and not the record around it."""
    notes = analysis.notes_at(word)
    term = notes.terms.get(word)
    return bodies_of(notes.facts.get(term.subject, UNKNOWN)) if isinstance(term, Application) else []


def _ranked(records: list[Body], wanted: Wanted | None, enclosed: bool = False) -> list[Proposal]:
    pairs = [pair for record in records for pair in record.attributes.items()]
    distances = {body: _distance(body, wanted, _DEEPEST_LEAD) if wanted else 1 for _, body in pairs}
    return [
        proposals.attribute(name, body, enclosed)._replace(preselect=not distances[body])
        for name, body in sorted(pairs, key=lambda pair: distances[pair[1]])
    ]


def _distance(body: Body, wanted: Wanted, limit: int) -> int:
    """How many more selections it takes to reach the wanted body; above `limit` if there is no way."""
    if wanted.fits(body):
        return 0
    parts = {body.element} if body.kind == "array" else set(body.attributes.values())
    return 1 + min([_distance(part, wanted, limit - 1) for part in parts if limit], default=limit)
