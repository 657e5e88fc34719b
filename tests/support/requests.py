"""Every editor feature at one offset. The half-typed test and the fuzzer share it."""

from contextlib import suppress
from itertools import pairwise

from lingua_core.checker.report.reporting import diagnose
from lingua_core.ide import call_hierarchy, navigation, ranges, rename
from lingua_core.ide.code_lenses import reference_lenses
from lingua_core.ide.completion import complete
from lingua_core.ide.hover import hover
from lingua_core.ide.indentation import on_type
from lingua_core.ide.inlay_hints import inlay_hints
from lingua_core.ide.outline import flattened, outline
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.refactorings import rewrite_phrase
from lingua_core.ide.semantic_tokens import colours
from lingua_core.ide.signature_help import signature_help
from lingua_core.settings import INLAY_HINTS, Settings


def spans_at(analysis, offset):
    """All the spans in the answers."""
    offered = complete(analysis, offset)
    spans = [(offered.start, offered.end), (offered.start, offered.word_end), *on_type(analysis.parsed, offset, "\n")]
    spans += ranges.selections(analysis.parsed, offset)
    for finder in (navigation.definitions, navigation.type_definitions, navigation.highlights):
        spans += finder(analysis, offset)
    if found := hover(analysis, offset):
        assert found.as_markdown() and found.as_plain_text()
        spans.append(found)
    signature_help(analysis, offset)
    with suppress(rename.Refusal):
        spans.append(rename.prepare_rename(analysis, offset))
    if routine := call_hierarchy.routine_item(analysis, offset):
        for finder in (call_hierarchy.callers, call_hierarchy.callees):
            spans += [span for _, places in finder(analysis, routine.name_span[0]) for span in places]
    for concrete in (True, False):
        spans += rewrite_phrase(analysis, offset, offset, concrete=concrete, width=80)
    return [span[:2] for span in spans]


def spans_of_file(analysis):
    size = len(analysis.parsed.text)
    spans = [(colour.start, colour.end) for colour in colours(analysis, 0, size)]
    assert all(one[1] <= other[0] for one, other in pairwise(spans))
    hints = inlay_hints(analysis, 0, size, dict.fromkeys(INLAY_HINTS, True))
    spans += [(hint.offset, hint.offset) for batch in hints for hint in batch]
    spans += [span for span, _ in reference_lenses(analysis)]
    for entry, _ in flattened(outline(analysis.root)):
        assert entry.span[0] <= entry.name_span[0] <= entry.name_span[1] <= entry.span[1]
    assert all(fold.first_line < fold.last_line for fold in ranges.folds(analysis.parsed))
    for found in diagnose(analysis, Settings(strict=True, trial_steps=2_000)):
        spans += [found[2:4], *(place[:2] for place in found.related)]
        spans += [edit[:2] for fix in quick_fixes(analysis, found) for edit in fix.edits]
    return spans
