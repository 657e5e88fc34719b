"""From findings to the diagnostics that a user sees. The command and the server both go through here."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import chain, islice

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import Finding
from lingua_core.checker.ranges.deciding import AT_RUN_TIME
from lingua_core.checker.report.trial import describe_halt, trial_run
from lingua_core.checker.rules.context import ON_SOME_PATHS
from lingua_core.checker.rules.damage import own_tokens
from lingua_core.checker.rules.unused import unused
from lingua_core.diagnostics.diagnostic import Diagnostic, Related
from lingua_core.limits import MAX_HINTS_SHOWN, MAX_PROBLEMS_SHOWN
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import never
from lingua_core.settings import Settings
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import DECLARATIONS, ROUTINES, declared_names, formals_of

_IGNORE = re.compile(r"#\s*lingua:\s*ignore\[([^\]]*)\]")
_MOST_SUGGESTIONS = 50


class Report:
    """`wants_trial` needs a program with no error, whatever the settings hide."""

    def __init__(self, analysis: Analysis, settings: Settings) -> None:
        self._analysis = analysis
        self._settings = settings
        self._ignored = _ignored_codes(analysis)
        found = [finding for unit in analysis.units if unit.problems for finding in unit.problems]
        found += [finding for finding in analysis.main.findings if finding.severity != "hint"]
        found = list({finding[:3]: finding for finding in found}.values())
        if analysis.parsed.errors:
            found = _not_caused_by_syntax(found, analysis)
        faulty = bool(analysis.parsed.errors) or any(finding.severity == "error" for finding in found)
        self.wants_trial = settings.trial_steps > 0 and not faulty
        self._problems = [*filter(None, map(self._configured, analysis.parsed.errors))]
        for count, finding in enumerate(found + self._not_proved()):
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

    def _not_proved(self) -> list[Finding]:
        if not self._settings.strict:
            return []
        return [
            Finding("not-proved", f"it is not proved that {decision.claim}: {decision.reason()}", place, "warning")
            for notes in self._analysis.all_notes()
            for place, decisions in notes.decisions.items()
            for decision in decisions.values()
            if decision.verdict == AT_RUN_TIME and place not in notes.handled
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
    """A comment silences its own line; one that has a line to itself, the next line of code."""
    found: set[tuple[int, str]] = set()
    if "lingua:" in analysis.lines.text:
        buffer, lines = analysis.parsed.buffer, analysis.lines
        for comment in buffer.trivia:
            if match := _IGNORE.search(comment.text):
                alone = lines.opens_line(comment.start)
                place = buffer.tokens[buffer.index_at(comment.start) + 1] if alone else comment
                found.update((lines.line_of(place.start), code.strip()) for code in match[1].split(","))
    return found


def _not_caused_by_syntax(findings: list[Finding], analysis: Analysis) -> list[Finding]:
    """Drop what a syntax error may explain: mostly names whose declaration it broke."""
    parsed = analysis.parsed
    skipped = {token.text for token in parsed.skipped}
    excused, holes, words = set(skipped), [], set(skipped)
    for item in parsed.damaged:
        tokens = own_tokens(parsed, item)
        words.update(token.text for token in tokens if token.kind == "WORD")
        if item.kind in DECLARATIONS or any(token.kind in ("be", "as", "tel", "tes") for token in tokens):
            excused.update(token.text for token in tokens)
            names = declared_names(item) if item.kind in DECLARATIONS else []
            names += [formal.name for formal in formals_of(item)] if item.kind in ROUTINES else []
            holes += [name.start for name in names if name.first.flaw and not _is_used(name, analysis)]
    for error in parsed.errors:
        if error.code == "missing-else":
            words.add(parsed.buffer.tokens[parsed.buffer.index_at(error.start) + 1].text)
        elif error.code == "misplaced-declaration":
            late = analysis.path_to(parsed.buffer.tokens[parsed.buffer.index_at(error.start)])[-2]
            excused.update(name.text for name in (declared_names(late) if late.kind in DECLARATIONS else ()))
    unbound = sorted((finding.node for finding in findings if finding.wanted), key=lambda name: name.start)
    starts = [name.start for name in unbound]
    for hole in sorted(holes):  # a declaration that lost its name declared the next name that has none
        later = (name.text for name in unbound[bisect_right(starts, hole) :] if name.text not in excused)
        excused.add(next(later, ""))
    return [
        finding
        for finding in findings
        if finding.code != "endless-loop"
        and f"'{finding.code}'" not in words  # a broken handler may be meant to catch it
        and not (finding.wanted and finding.node.text in excused)
        and not (finding.code == "uninitialized-variable" and finding.node.text in skipped)
    ]


def _is_used(name: Node, analysis: Analysis) -> bool:
    use = analysis.use_of(name)
    return use is not None and len(analysis.uses_of(use.symbol)) > 1
