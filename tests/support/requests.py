"""Every editor feature at one offset. The half-typed test and the fuzzer share it."""

from contextlib import suppress
from itertools import pairwise

from lingua_core import ide
from lingua_core.checker.report.reporting import diagnose
from lingua_core.settings import INLAY_HINTS, Settings


def spans_at(analysis, offset):
    """All the spans in the answers."""
    offered = ide.complete(analysis, offset)
    spans = [
        (offered.start, offered.end),
        (offered.start, offered.word_end),
        *ide.on_type(analysis.parsed, offset, "\n"),
    ]
    spans += ide.selection_ranges(analysis.parsed, offset)
    for finder in (ide.definitions, ide.type_definitions, ide.highlights):
        spans += finder(analysis, offset)
    if found := ide.hover(analysis, offset):
        assert found.as_markdown() and found.as_plain_text()
        spans.append(found)
        assert all(ide.explanation_of(name) for _, name in found.pages)
    if phrase := ide.phrase_at(analysis.parsed, offset, offset):
        spans.append(phrase.span)
    ide.signature_help(analysis, offset)
    with suppress(ide.CannotRename):
        spans.append(ide.prepare_rename(analysis, offset))
    if routine := ide.call_item(analysis, offset):
        for finder in (ide.callers, ide.callees):
            spans += [span for _, places in finder(analysis, routine.name_span[0]) for span in places]
    for concrete in (True, False):
        spans += ide.rewrite_phrase(analysis, offset, offset, concrete=concrete, width=80)
    return [span[:2] for span in spans]


def spans_of_file(analysis):
    size = len(analysis.parsed.text)
    spans = [(colour.start, colour.end) for colour in ide.colours(analysis, 0, size)]
    assert all(one[1] <= other[0] for one, other in pairwise(spans))
    hints = ide.inlay_hints(analysis, 0, size, dict.fromkeys(INLAY_HINTS, True))
    spans += [(hint.offset, hint.offset) for batch in hints for hint in batch]
    spans += [span for span, _ in ide.reference_lenses(analysis)]
    for entry, _ in ide.flattened_outline(ide.outline(analysis.root)):
        assert entry.span[0] <= entry.name_span[0] <= entry.name_span[1] <= entry.span[1]
    assert all(fold.first_line < fold.last_line for fold in ide.folding_ranges(analysis.parsed))
    for found in diagnose(analysis, Settings(strict=True, trial_steps=2_000)):
        spans += [found[2:4], *(place[:2] for place in found.related)]
        spans += [edit[:2] for fix in ide.quick_fixes(analysis, found) for edit in fix.edits]
    return spans
