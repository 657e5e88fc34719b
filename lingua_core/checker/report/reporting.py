"""From findings to the diagnostics that a user sees. The command and the server both go through here."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable
from itertools import chain, islice

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.deciding import PROVED
from lingua_core.checker.notes import Finding
from lingua_core.checker.report.suppression import not_caused_by_syntax
from lingua_core.checker.report.trial import describe_halt, trial_run
from lingua_core.checker.rules.context import ON_SOME_PATHS
from lingua_core.checker.rules.unused import unused
from lingua_core.diagnostics.diagnostic import Diagnostic, Related
from lingua_core.limits import MAX_HINTS_SHOWN, MAX_PROBLEMS_SHOWN
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import never
from lingua_core.settings import Settings
from lingua_core.syntax.ignores import ignored_codes, silenced_lines
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.items import Declaration, PartAssignment, Skip

_MOST_EXPLAINED = 50
_ABOUT_NAMES = """identifier-not-declared variable-expected function-expected procedure-expected uninitialized-variable
    unknown-attribute unknown-error-name parameter-expected""".split()


class Report:
    """The diagnostics of one analysis. It `wants_trial` if the program has no error, whatever the settings hide."""

    def __init__(self, analysis: Analysis, settings: Settings) -> None:
        self._analysis = analysis
        self._settings = settings
        self._ignored = _ignored_codes(analysis)
        found, syntax_errors = _faults(analysis)
        faulty = bool(analysis.parsed.errors) or any(finding.severity == "error" for finding in found)
        self.wants_trial = settings.trial_steps > 0 and not faulty
        if syntax_errors:
            syntax_errors = self._explained_syntax_errors(syntax_errors)
        diagnostics = [*syntax_errors, *[self._explained(finding) for finding in found[:_MOST_EXPLAINED]]]
        diagnostics += map(_described, [*found[_MOST_EXPLAINED:], *self._not_proved(found), *self._additions()])
        self._problems = [*filter(None, map(self._configured, diagnostics))]

    def diagnostics(self, raised: AbstractError | None = None, proved: Iterable[Diagnostic] = ()) -> list[Diagnostic]:
        """`raised` is the error with which the trial run ended, and `proved` what the prover found."""
        problems = self._problems
        if raised is not None:
            from lingua_core.checker.report.advice import with_notes_on_values

            trial_error = describe_halt(raised, self._analysis.root, ("found by a trial run of the program",))
            problems = [problem for problem in problems if not _foretold(problem, trial_error)]
            problems += filter(None, [self._configured(with_notes_on_values(trial_error, self._analysis))])
        problems = _with_proofs(problems, [*filter(None, map(self._configured, proved))])
        if len(problems) > MAX_PROBLEMS_SHOWN:
            problems = sorted(problems, key=lambda problem: (problem.severity != "error", problem.start))
            first = problems[MAX_PROBLEMS_SHOWN]
            count = len(problems) - MAX_PROBLEMS_SHOWN
            message = f"{count:,} more problems are not shown: the limit is {MAX_PROBLEMS_SHOWN} a file"
            problems[MAX_PROBLEMS_SHOWN:] = [
                Diagnostic("limit-exceeded", message, first.start, first.end, first.severity)
            ]
        return sorted(problems + self._hints(), key=lambda found: (found.start, found.end, found.code))

    def _hints(self) -> list[Diagnostic]:
        analysis = self._analysis
        if analysis.parsed.errors:
            return []
        # A file of only declarations is a library, or an exercise: its names are for others to use.
        has_instructions = any(not isinstance(item, Declaration | Skip) for item in reversed(analysis.root.items))
        shared = analysis.shared if has_instructions else {}
        used = analysis.used_names
        findings = chain(
            (finding for finding in analysis.main.findings if finding.severity == "hint"),
            (finding for unit in analysis.units if unit.hints for finding in unit.hints),
            (unused(each) for name, each in shared.items() if name not in used and each.shared and name[0] != "_"),
        )
        shown = filter(None, (self._configured(_described(finding)) for finding in findings))
        return list(islice(shown, MAX_HINTS_SHOWN))

    def _not_proved(self, found: list[Finding]) -> list[Finding]:
        """Each test that is neither proved nor handled, unless an error is reported in it."""
        if not self._settings.strict:
            return []
        errors = sorted((each.node.start, each.node.end) for each in found if each.severity == "error")

        def has_error(place: Node) -> bool:
            # The tests of the indexes and the yoke of an assignment to a part rest on each other.
            around = self._analysis.path_to(place.first) if errors else []
            item = next((node for node in around if isinstance(node, PartAssignment)), None)
            is_in_the_value = item is not None and item.value.start <= place.start and place is not item.value
            tested = place if item is None or is_in_the_value else item
            start = tested.start
            end = tested.end
            first = bisect_left(errors, (start, start))
            stop = bisect_left(errors, (end, end))
            return any(errors[index][1] <= end for index in range(first, stop))

        return [
            Finding("not-proved", f"it is not proved that {decision.claim}: {decision.reason()}", place, "warning")
            for notes in self._analysis.all_notes()
            for place, decisions in notes.decisions.items()
            for decision in decisions.values()
            if decision.verdict != PROVED and not decision.handled and not has_error(place)
        ]

    def _additions(self) -> list[Finding]:
        if self._settings.severity.get("not-in-the-paper", "off") == "off":
            return []
        from lingua_core.checker.report.additions import additions_in

        return additions_in(self._analysis)

    def _explained_syntax_errors(self, errors: list[Diagnostic]) -> list[Diagnostic]:
        from lingua_core.checker.report.syntax_errors import explain_syntax_error

        explained = [explain_syntax_error(error, self._analysis) for error in errors[:_MOST_EXPLAINED]]
        return explained + errors[_MOST_EXPLAINED:]

    def _explained(self, finding: Finding) -> Diagnostic:
        # Imported late, here and above, so that a clean file does not wait for them.
        from lingua_core.checker.report.advice import with_advice, with_notes_on_values
        from lingua_core.checker.report.suggestions import with_suggestions

        if finding.code in _ABOUT_NAMES:
            return with_suggestions(_described(finding), finding, self._analysis)
        return with_notes_on_values(with_advice(_described(finding), finding, self._analysis), self._analysis)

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


def _faults(analysis: Analysis) -> tuple[list[Finding], list[Diagnostic]]:
    """The errors and warnings, one for each fault, and the syntax errors."""
    found = [finding for unit in analysis.units if unit.problems for finding in unit.problems]
    found += [finding for finding in analysis.main.findings if finding.severity != "hint"]
    syntax_errors = analysis.parsed.errors
    if not found:
        return found, syntax_errors
    from lingua_core.checker.report.advice import without_echoes
    from lingua_core.checker.report.subjects import without_repeats
    from lingua_core.checker.report.suggestions import arguments_excused

    firsts: dict[tuple[str, Node], Finding] = {}
    for finding in found:
        firsts.setdefault((finding.code, finding.node), finding)
    found = without_repeats(without_echoes(list(firsts.values()), analysis), analysis)
    if syntax_errors:
        found = not_caused_by_syntax(found, analysis)
        excused = {each.start for finding in found[:_MOST_EXPLAINED] for each in arguments_excused(finding, analysis)}
        syntax_errors = [
            error for error in syntax_errors if error.code != "argument-not-identifier" or error.start not in excused
        ]
    return found, syntax_errors


def _described(finding: Finding) -> Diagnostic:
    related = tuple(Related(place.start, place.end, label) for place, label in finding.related)
    return Diagnostic(
        finding.code, finding.message, finding.node.start, finding.node.end, finding.severity, finding.notes, related
    )


def _with_proofs(problems: list[Diagnostic], proved: list[Diagnostic]) -> list[Diagnostic]:
    """A failing call says more than `not-proved` does, and nothing new beside an error."""
    errors = {(each.start, each.end) for each in problems if each.severity == "error" and each.code != "not-proved"}
    news = [each for each in proved if (each.start, each.end) not in errors]
    places = {(each.start, each.end) for each in news if each.code == "can-fail"}
    return [each for each in problems if each.code != "not-proved" or (each.start, each.end) not in places] + news


def _foretold(problem: Diagnostic, error: Diagnostic) -> bool:
    """Whether a warning is about the very fault that the trial run then met."""
    places = [(error.start, error.end), *((place.start, place.end) for place in error.related)]
    overlaps = any(problem.start < end and start < problem.end for start, end in places)
    same_place = problem.code == "not-proved" and (problem.start, problem.end) == places[0]
    return same_place or (overlaps and problem.code == error.code and problem.message.startswith(ON_SOME_PATHS))


def _ignored_codes(analysis: Analysis) -> set[tuple[int, str]]:
    lines = silenced_lines(analysis.parsed.buffer).items()
    return {(line, code) for line, comments in lines for comment in comments for code in ignored_codes(comment)}
