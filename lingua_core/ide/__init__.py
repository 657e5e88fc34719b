"""The features of an editor, as functions that take offsets and give plain data. They know no protocol.

The server, the command and the playground import them from here: `from lingua_core import ide`, then `ide.hover(…)`.
Each feature has a file. The folders hold their parts, which pass nodes around and are not for callers.
"""

from lingua_core.checker.notes import DECLARES, READS, WRITES
from lingua_core.ide import markup
from lingua_core.ide.call_hierarchy import CallItem, call_item, callees, callers
from lingua_core.ide.code_lenses import reference_lenses, run_lens
from lingua_core.ide.completion import Completions, complete
from lingua_core.ide.hover import hover
from lingua_core.ide.indentation import TRIGGERS, may_move, on_type
from lingua_core.ide.inlay_hints import InlayHint, inlay_hints
from lingua_core.ide.navigation import Mention, definitions, highlights, mentions_at, type_definitions
from lingua_core.ide.outline import OutlineEntry, flattened_outline, matches, outline
from lingua_core.ide.proposing.proposals import Proposal
from lingua_core.ide.quick_fixes import quick_fixes
from lingua_core.ide.ranges import FoldingRange, folding_ranges, selection_ranges
from lingua_core.ide.refactorings import rewrite_phrase
from lingua_core.ide.rename import CannotRename, prepare_rename, rename
from lingua_core.ide.running import RunOutput, problem_lines, run_text
from lingua_core.ide.semantic_tokens import TOKEN_MODIFIERS, TOKEN_TYPES, Colour, colours
from lingua_core.ide.signature_help import signature_help
from lingua_core.ide.snippets import without_placeholders
from lingua_core.ide.teaching.blocks import Hover

__all__ = [  # noqa: RUF022 (grouped by feature)
    # Hover, and its text as Markdown
    "hover",
    "Hover",
    "markup",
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
    "rewrite_phrase",
    "prepare_rename",
    "rename",
    "CannotRename",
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
    "run_lens",
    "reference_lenses",
    # Run
    "run_text",
    "RunOutput",
    "problem_lines",
]
