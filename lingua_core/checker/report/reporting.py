"""From findings to the diagnostics that a user sees. The command and the server both go through here."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from itertools import chain, islice

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.ranges.deciding import PROVED
from lingua_core.checker.report.excuses import not_caused_by_syntax
from lingua_core.checker.report.trial import describe_halt, trial_run
from lingua_core.checker.rules.context import ON_SOME_PATHS
from lingua_core.checker.rules.unused import unused
from lingua_core.diagnostics.diagnostic import Diagnostic, Related
from lingua_core.limits import MAX_HINTS_SHOWN, MAX_PROBLEMS_SHOWN
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import never
from lingua_core.settings import Settings
from lingua_core.syntax.ignores import ignored_codes, silenced_lines

_MOST_SUGGESTIONS = 50


class Report:
    """`wants_trial` needs a program with no error, whatever the settings hide."""

    def __init__(self, analysis: Analysis, settings: Settings) -> None:
        self._analysis = analysis
        self._settings = settings
        self._ignored = _ignored_codes(analysis)
        found = [finding for unit in analysis.units if unit.problems for finding in unit.problems]
        found += [finding for finding in analysis.main.findings if finding.severity != "hint"]
        found = list({(finding.code, finding.node): finding for finding in reversed(found)}.values())[::-1]
        if analysis.parsed.errors:
            found = not_caused_by_syntax(found, analysis)
        faulty = bool(analysis.parsed.errors) or any(finding.severity == "error" for finding in found)
        self.wants_trial = settings.trial_steps > 0 and not faulty
        self._problems = [*filter(None, map(self._configured, analysis.parsed.errors))]
        for count, finding in enumerate(found + self._not_proved(found)):
            if diagnostic := self._configured(self._described(finding, count < _MOST_SUGGESTIONS)):
                self._problems.append(diagnostic)

    def diagnostics(self, raised: AbstractError | None = None) -> list[Diagnostic]:
        """`raised` is the error with which the trial run ended."""
        problems = self._problems
        if raised is not None:
            trial_error = describe_halt(raised, self._analysis.root, ("found by a trial run of the program",))
            problems = [problem for problem in problems if not _foretold(problem, trial_error)]
            problems += filter(None, [self._configured(trial_error)])
        if len(problems) > MAX_PROBLEMS_SHOWN:
            problems = sorted(problems, key=lambda problem: (problem.severity != "error", problem.start))
            first, count = problems[MAX_PROBLEMS_SHOWN], len(problems) - MAX_PROBLEMS_SHOWN
            message = f"{count:,} more problems are not shown: the limit is {MAX_PROBLEMS_SHOWN} a file"
            problems[MAX_PROBLEMS_SHOWN:] = [Diagnostic("limit-exceeded", message, *first[2:5])]
        return sorted(problems + self._hints(), key=lambda found: (found.start, found.end, found.code))

    def _hints(self) -> list[Diagnostic]:
        analysis = self._analysis
        if analysis.parsed.errors:
            return []
        used = analysis.used_names
        findings = chain(
            (finding for finding in analysis.main.findings if finding.severity == "hint"),
            (finding for unit in analysis.units if unit.hints for finding in unit.hints),
            (
                unused(each)
                for name, each in analysis.shared.items()
                if name not in used and each.shared and name[0] != "_"
            ),
        )
        shown = filter(None, (self._configured(self._described(finding, False)) for finding in findings))
        return list(islice(shown, MAX_HINTS_SHOWN))

    def _not_proved(self, found: list[Finding]) -> list[Finding]:
        """Each test that is neither proved nor handled, unless an error is reported in it."""
        if not self._settings.strict:
            return []
        errors = sorted((each.node.start, each.node.end) for each in found if each.severity == "error")

        def has_error(start: int, end: int) -> bool:
            first, stop = bisect_left(errors, (start, start)), bisect_left(errors, (end, end))
            return any(errors[index][1] <= end for index in range(first, stop))

        return [
            Finding("not-proved", f"it is not proved that {decision.claim}: {decision.reason()}", place, "warning")
            for notes in self._analysis.all_notes()
            for place, decisions in notes.decisions.items()
            for decision in decisions.values()
            if decision.verdict != PROVED and not decision.handled and not has_error(place.start, place.end)
        ]

    def _described(self, finding: Finding, suggest: bool) -> Diagnostic:
        node = finding.node
        related = tuple(Related(place.start, place.end, label) for place, label in finding.related)
        diagnostic = Diagnostic(finding.code, finding.message, node.start, node.end, finding.severity, (), related)
        if suggest and (finding.wanted or finding.code.startswith("unknown-")):
            from lingua_core.checker.report.suggestions import with_suggestions

            return with_suggestions(diagnostic, finding, self._analysis)
        return diagnostic

    def _configured(self, diagnostic: Diagnostic) -> Diagnostic | None:
        severity = self._settings.severity.get(diagnostic.code, diagnostic.severity)
        if severity == "off":
            return None
        if self._ignored and (self._analysis.lines.line_of(diagnostic.start), diagnostic.code) in self._ignored:
            return None
        return diagnostic if severity == diagnostic.severity else diagnostic._replace(severity=severity)


def diagnose(analysis: Analysis, settings: Settings, poll: Callable[[], None] = never) -> list[Diagnostic]:
    """All diagnostics, the trial run's included."""
    report = Report(analysis, settings)
    return report.diagnostics(
        trial_run(analysis.root, settings.trial_steps, poll).error if report.wants_trial else None
    )


def _foretold(problem: Diagnostic, error: Diagnostic) -> bool:
    """Whether a warning is about the very fault that the trial run then met."""
    places = [(error.start, error.end), *((place.start, place.end) for place in error.related)]
    overlaps = any(problem.start < end and start < problem.end for start, end in places)
    same_place = problem.code == "not-proved" and (problem.start, problem.end) == places[0]
    return same_place or (overlaps and problem.code == error.code and problem.message.startswith(ON_SOME_PATHS))


def _ignored_codes(analysis: Analysis) -> set[tuple[int, str]]:
    lines = silenced_lines(analysis.parsed.buffer).items()
    return {(line, code) for line, comments in lines for comment in comments for code in ignored_codes(comment)}
