"""Applying, with nobody looking on, the fixes that are certain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis, Source
from lingua_core.checker.report.reporting import Report
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, apply_edits
from lingua_core.ide.edits import arguments
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.settings import Settings

_MOST_ROUNDS = 100  # a round mends all that it can see, but a mended phrase may uncover another fault
_FIXED_WITH_THE_PROGRAM_IN_VIEW = ("missing-else", "misplaced-declaration")


@dataclass(frozen=True)
class Fixed:
    """A text after fixing, and how many problems were mended in it."""

    text: str
    count: int


class _Remedy(NamedTuple):
    """Edits that belong together, and how many problems they mend."""

    edits: tuple[Edit, ...]
    problems: int


def fix_text(text: str, settings: Settings) -> Fixed:
    """Apply certain fixes until none is left. What the settings or a comment silence stays as it is."""
    source = Source(text)
    seen = {text}
    mended = 0
    for _ in range(_MOST_ROUNDS):
        analysis = source.analyse()
        remedies = _compatible(list(_remedies(analysis, Report(analysis, settings).diagnostics())))
        changed = apply_edits(text, [edit for remedy in remedies for edit in remedy.edits])
        if changed in seen:
            break
        seen.add(changed)
        text = changed
        mended += sum(remedy.problems for remedy in remedies)
        source.document.replace(text)
    return Fixed(text, mended)


def count_fixable(analysis: Analysis, diagnostics: list[Diagnostic]) -> int:
    """How many of these problems have a certain fix. Nothing is checked again."""
    return sum(remedy.problems for remedy in _remedies(analysis, diagnostics))


def _remedies(analysis: Analysis, diagnostics: list[Diagnostic]) -> Iterator[_Remedy]:
    """The arguments come last: their fix copies text, which should be mended first."""
    for diagnostic in diagnostics:
        fixes = list(diagnostic.fixes)
        if diagnostic.code in _FIXED_WITH_THE_PROGRAM_IN_VIEW or any(fix.certain for fix in fixes):
            fixes = quick_fixes(analysis, diagnostic)
        certain = next((fix for fix in fixes if fix.certain), None)
        if certain is not None:
            yield _Remedy(certain.edits, 1)
    edits, count = arguments.certain_edits(analysis, [each for each in diagnostics if each.code == arguments.CODE])
    if count:
        yield _Remedy(edits, count)


def _compatible(remedies: list[_Remedy]) -> list[_Remedy]:
    """Those that touch no earlier one. The others wait for the next round."""
    chosen = []
    touched: set[int] = set()
    for remedy in remedies:
        offsets = {offset for edit in remedy.edits for offset in range(edit.start, edit.end + 1)}
        if touched.isdisjoint(offsets):
            chosen.append(remedy)
            touched |= offsets
    return chosen
