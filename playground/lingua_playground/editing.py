"""The answers about a text that is being edited. A question brings all of it; only the change is checked anew."""

from __future__ import annotations

from typing import TypedDict

from lingua_core.checker.analysis import Analysis, Source, analyse
from lingua_core.checker.report.reporting import Report
from lingua_core.debugger.live import record
from lingua_core.diagnostics.diagnostic import Edit
from lingua_core.ide.completion import complete
from lingua_core.ide.hover import hover
from lingua_core.ide.indentation import TRIGGERS, may_move, on_type
from lingua_core.ide.proposing.proposals import Proposal
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.semantic_tokens import colours
from lingua_core.settings import Settings
from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.printing.formatter import format_edits
from lingua_core.syntax.printing.rewriting import restore_with_matches
from lingua_playground.wire import Json, Wire, message

_SETTINGS = Settings()
_MOST_PROBLEMS_WITH_FIXES = 50
_COLOURS_OF_NAMES = frozenset({"keyword", "type", "function", "parameter", "property"})


class Key(TypedDict):
    key: str
    offset: int


class Editing:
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
        analysis, wire = self._analyse(text), Wire(text)
        problems = [wire.problem(found, found.fixes) for found in Report(analysis, _SETTINGS).diagnostics()]
        return {"problems": problems, "colours": _colours(analysis, wire)}

    def review(self, text: str) -> Json:
        """What can wait for a pause: the trial run's error, all fixes, and the live values."""
        analysis, wire = self._analyse(text), Wire(text)
        report = Report(analysis, _SETTINGS)
        trial = None if analysis.parsed.errors else record(analysis.root, _SETTINGS.trial_steps)
        raised = trial.error if trial and report.wants_trial else None
        problems = [
            wire.problem(found, quick_fixes(analysis, found) if number < _MOST_PROBLEMS_WITH_FIXES else found.fixes)
            for number, found in enumerate(report.diagnostics(raised))
        ]
        values = trial.values(analysis.lines) if trial else []
        return {
            "problems": problems,
            "values": [{"at": wire.units(each.offset), "label": each.label} for each in values],
        }

    def concrete(self, text: str) -> Json:
        parsed = self._parse(text)
        if parsed.errors:
            return _refusal(parsed)
        restored = restore_with_matches(parsed)
        source, concrete = Wire(text), Wire(restored.text)
        items = [
            {"source": source.span(each.source_start, each.source_end), "concrete": concrete.span(each.start, each.end)}
            for each in restored.matches
        ]
        return {"text": restored.text, "colours": _colours(analyse(restored.text), concrete), "items": items}

    def format(self, text: str) -> Json:
        parsed, wire = self._parse(text), Wire(text)
        return _refusal(parsed) if parsed.errors else {"edits": [wire.edit(edit) for edit in format_edits(parsed)]}

    def indent(self, text: str, keys: list[Key]) -> list[Json]:
        """The edits that the keys call for, one after another, as edits of `text`."""
        before, wire = self._parse(text).lines, Wire(text)
        places = [
            (*before.position(wire.offset(each["offset"])), each["key"]) for each in keys if each["key"] in TRIGGERS
        ]
        old = {
            line: Edit(before.starts[line], before.starts[line] + len(margin), margin)
            for typed_on, _, _ in places
            for line in (max(0, typed_on - 1), typed_on)
            for margin in [before.indentation(before.starts[line])]
        }
        document = self._source.document
        for line, column, key in places:
            lines = document.lines
            if key == "\n" or may_move(lines.line_text(line)):
                start = lines.starts[line]
                offset = start + max(0, column + len(lines.indentation(start)) - len(old[line].text))
                for edit in sorted(on_type(document.parse(), offset, key), reverse=True):
                    document.edit(*edit)
        margins = {line: document.lines.indentation(document.lines.starts[line]) for line in sorted(old)}
        return [
            wire.edit(old[line]._replace(text=margin)) for line, margin in margins.items() if margin != old[line].text
        ]

    def hover(self, text: str, offset: int) -> Json | None:
        wire = Wire(text)
        found = hover(self._analyse(text), wire.offset(offset))
        return {**wire.span(found.start, found.end), "blocks": found.as_data()} if found else None

    def complete(self, text: str, offset: int) -> Json:
        wire = Wire(text)
        found = complete(self._analyse(text), wire.offset(offset))
        fitting = _fitting(found.proposals, text[found.start : wire.offset(offset)].casefold())
        return {**wire.span(found.start, found.end), "proposals": [_proposal(each, wire) for each in fitting]}


def _refusal(parsed: Parse) -> Json:
    first = parsed.errors[0]
    fault = "is nested too deeply" if first.code == "limit-exceeded" else "has a syntax error"
    return {"refusal": f"line {parsed.lines.line_of(first.start) + 1} {fault}"}


def _colours(analysis: Analysis, wire: Wire) -> list[Json]:
    """Only those that the page cannot tell from the grammar."""
    text = analysis.lines.text
    return [
        {**wire.span(each.start, each.end), "type": each.type}
        for each in colours(analysis, 0, len(text))
        if each.type in _COLOURS_OF_NAMES and not (each.type == "keyword" and text[each.start : each.end] in KEYWORDS)
    ]


def _fitting(proposals: list[Proposal], typed: str) -> list[Proposal]:
    """In the core's order: those that start as typed, then those with a part after a hyphen that does."""
    starting = [each for each in proposals if each.filter_text.casefold().startswith(typed)]
    return starting + [
        each for each in proposals if f"-{typed}" in each.filter_text.casefold() and each not in starting
    ]


def _proposal(proposal: Proposal, wire: Wire) -> Json:
    return {
        "label": proposal.label,
        "kind": proposal.kind,
        "detail": proposal.detail,
        "documentation": message(proposal.documentation),
        "snippet": proposal.snippet,
        "also": wire.edit(proposal.also) if proposal.also else None,
    }
