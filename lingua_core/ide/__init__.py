"""The features of an editor, as functions that take offsets and give plain data. They know no protocol.

The server, the command and the playground import them from here: `from lingua_core import ide`, then `ide.hover(…)`.
Each feature has a file. The folders hold their parts, which pass nodes around and are not for callers.
"""

from lingua_core.checker.analysis import Analysis, Source
from lingua_core.checker.notes import DECLARES, READS, WRITES
from lingua_core.checker.report.reporting import Report, diagnose
from lingua_core.checker.report.trial import Trial, trial_run
from lingua_core.ide import markup
from lingua_core.ide.call_hierarchy import CallItem, call_item, callees, callers
from lingua_core.ide.code_lenses import reference_lenses, run_lens
from lingua_core.ide.completion import Completions, complete
from lingua_core.ide.context.phrases import phrase_at
from lingua_core.ide.deriving import DerivationPage, derivation_page, derive, derive_error, explanation_of
from lingua_core.ide.fixing import count_fixable, fix_text
from lingua_core.ide.hover import hover
from lingua_core.ide.indentation import TRIGGERS, may_move, on_type
from lingua_core.ide.inlay_hints import InlayHint, inlay_hints, record_values, value_hints
from lingua_core.ide.navigation import Mention, definitions, highlights, mentions_at, type_definitions
from lingua_core.ide.outline import OutlineEntry, flattened_outline, matches, outline
from lingua_core.ide.proposing.proposals import Proposal
from lingua_core.ide.quick_fixes import distinct_fixes, quick_fixes
from lingua_core.ide.ranges import FoldingRange, folding_ranges, selection_ranges
from lingua_core.ide.refactorings import rewrite_phrase
from lingua_core.ide.rename import CannotRename, prepare_rename, rename
from lingua_core.ide.running import RunOutput, problem_lines, run_text
from lingua_core.ide.semantic_tokens import TOKEN_MODIFIERS, TOKEN_TYPES, Colour, colours
from lingua_core.ide.signature_help import signature_help
from lingua_core.ide.snippets import without_placeholders
from lingua_core.ide.teaching.layout import Hover, Link
from lingua_core.ide.whole_file import ConcreteView, concrete_text, concrete_view, formatting_edits, rewrite_file
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.tree.lines import LineIndex

__all__ = [  # noqa: RUF022 (grouped by feature)
    # A text, its analysis and its diagnostics
    "Source",
    "Analysis",
    "parse",
    "Parse",
    "LineIndex",
    "diagnose",
    "Report",
    "trial_run",
    "Trial",
    # Hover, and its text as Markdown
    "hover",
    "Hover",
    "Link",
    "markup",
    "explanation_of",
    # Derive
    "phrase_at",
    "derive",
    "derive_error",
    "derivation_page",
    "DerivationPage",
    # Completion and signature help
    "complete",
    "Completions",
    "Proposal",
    "without_placeholders",
    "signature_help",
    # Indentation while typing
    "on_type",
    "may_move",
    "TRIGGERS",
    # Edits
    "quick_fixes",
    "distinct_fixes",
    "fix_text",
    "count_fixable",
    "formatting_edits",
    "rewrite_phrase",
    "rewrite_file",
    "prepare_rename",
    "rename",
    "CannotRename",
    # The concrete syntax of a file
    "concrete_text",
    "concrete_view",
    "ConcreteView",
    # Navigation
    "definitions",
    "type_definitions",
    "highlights",
    "mentions_at",
    "Mention",
    "DECLARES",
    "READS",
    "WRITES",
    "call_item",
    "callers",
    "callees",
    "CallItem",
    # The structure of a file
    "outline",
    "flattened_outline",
    "matches",
    "OutlineEntry",
    "folding_ranges",
    "FoldingRange",
    "selection_ranges",
    # Semantic tokens, inlay hints and lenses
    "colours",
    "Colour",
    "TOKEN_TYPES",
    "TOKEN_MODIFIERS",
    "inlay_hints",
    "InlayHint",
    "record_values",
    "value_hints",
    "run_lens",
    "reference_lenses",
    # Run
    "run_text",
    "RunOutput",
    "problem_lines",
]
