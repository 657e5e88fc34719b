"""The answers about a text that is being edited. A question brings all of it; only the change is checked anew."""

from __future__ import annotations

from typing import Any

from lingua_core import ide
from lingua_core.checker.analysis import Analysis, Source, analyse
from lingua_core.checker.report.reporting import Report
from lingua_core.debugger.live import record
from lingua_core.settings import Settings
from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.printing.formatter import format_edits
from lingua_core.syntax.printing.rewriting import restore_with_matches
from lingua_playground.indenting import Key, indent
from lingua_playground.wire import Json, Wire, message, refusal

_SETTINGS = Settings()
_MOST_PROBLEMS_WITH_FIXES = 50
_COLOURS_OF_NAMES = frozenset({"keyword", "type", "function", "parameter", "property"})


class Editing:
    """The text that was last asked about, with its analysis."""

    def __init__(self) -> None:
        self._source = Source("")

    def _parse(self, text: str) -> Parse:
        if text != self._source.document.lines.text:
            self._source.document.replace(text)
        return self._source.document.parse()

    def _analyse(self, text: str) -> Analysis:
        self._parse(text)
        return self._source.analyse()

    def check(self, text: str) -> Json:
        """What is wanted at every key. It runs nothing."""
        analysis = self._analyse(text)
        wire = Wire(text)
        problems = [wire.problem(found, found.fixes) for found in Report(analysis, _SETTINGS).diagnostics()]
        return {"problems": problems, "colours": _colours(analysis, wire)}

    def review(self, text: str) -> Json:
        """What can wait for a pause: the trial run's error, all fixes, and the live values."""
        analysis = self._analyse(text)
        wire = Wire(text)
        report = Report(analysis, _SETTINGS)
        trial = None if analysis.parsed.errors else record(analysis.root, _SETTINGS.trial_steps)
        raised = trial.error if trial and report.wants_trial else None
        problems = []
        for number, found in enumerate(report.diagnostics(raised)):
            fixes = ide.quick_fixes(analysis, found) if number < _MOST_PROBLEMS_WITH_FIXES else found.fixes
            problems.append(wire.problem(found, fixes))
        values = trial.values(analysis.lines) if trial else []
        return {
            "problems": problems,
            "values": [{"at": wire.units(each.offset), "label": each.label} for each in values],
        }

    def concrete(self, text: str) -> Json:
        parsed = self._parse(text)
        if parsed.errors:
            return refusal(parsed)
        restored = restore_with_matches(parsed)
        source = Wire(text)
        concrete = Wire(restored.text)
        items = [
            {"source": source.span(each.source_start, each.source_end), "concrete": concrete.span(each.start, each.end)}
            for each in restored.matches
        ]
        return {"text": restored.text, "colours": _colours(analyse(restored.text), concrete), "items": items}

    def format(self, text: str) -> Json:
        parsed = self._parse(text)
        if parsed.errors:
            return refusal(parsed)
        wire = Wire(text)
        return {"edits": [wire.edit(edit) for edit in format_edits(parsed)]}

    def indent(self, text: str, keys: list[dict[str, Any]]) -> list[Json]:
        self._parse(text)
        wire = Wire(text)
        typed = [Key(each["key"], wire.offset(each["offset"]), each["columns"]) for each in keys]
        return [wire.edit(edit) for edit in indent(self._source.document, typed)]

    def hover(self, text: str, offset: int) -> Json | None:
        wire = Wire(text)
        found = ide.hover(self._analyse(text), wire.offset(offset))
        return {**wire.span(found.start, found.end), "blocks": found.as_data()} if found else None

    def complete(self, text: str, offset: int) -> Json:
        wire = Wire(text)
        found = ide.complete(self._analyse(text), wire.offset(offset))
        fitting = _fitting(found.proposals, text[found.start : wire.offset(offset)].casefold())
        return {**wire.span(found.start, found.end), "proposals": [_proposal(each, wire) for each in fitting]}


def _colours(analysis: Analysis, wire: Wire) -> list[Json]:
    """Only those that the page cannot tell from the grammar."""
    text = analysis.lines.text
    return [
        {**wire.span(each.start, each.end), "type": each.type}
        for each in ide.colours(analysis, 0, len(text))
        if each.type in _COLOURS_OF_NAMES and not (each.type == "keyword" and text[each.start : each.end] in KEYWORDS)
    ]


def _fitting(proposals: list[ide.Proposal], typed: str) -> list[ide.Proposal]:
    """In the core's order: those that start as typed, then those with a part after a hyphen that does."""
    starting = [each for each in proposals if each.filter_text.casefold().startswith(typed)]
    containing = [each for each in proposals if f"-{typed}" in each.filter_text.casefold() and each not in starting]
    return starting + containing


def _proposal(proposal: ide.Proposal, wire: Wire) -> Json:
    return {
        "label": proposal.label,
        "kind": proposal.kind,
        "detail": proposal.detail,
        "documentation": message(proposal.documentation),
        "snippet": proposal.snippet,
        "also": wire.edit(proposal.also) if proposal.also else None,
    }
