"""Restoring a phrase that stands by itself."""

from __future__ import annotations

from typing import assert_never, cast

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.syntax.phrases import BarePhrase, parse_phrase
from lingua_core.syntax.printing.formatter import edits_for
from lingua_core.syntax.printing.rewriting import Rewriter, rewrite
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.items import Routine


def restore_phrase(phrase: BarePhrase, width: int) -> str:
    """The concrete form of a phrase that has no syntax error, laid out."""
    sort, parsed, parts = phrase
    rewriter = Rewriter(parsed)
    match sort:
        case "program":
            return rewrite(parsed, width=width)
        case "data" | "type" | "transfer":
            edits = rewriter.replace(parts[0], rewriter.spell(cast(Expression, parts[0]), sort))
        case "item":
            edits = [edit for item in parsed.root.items for edit in rewriter.edits(item)]
            edits += [Edit(last.start, last.end, "") for last in parts[-1:] if last.kind == ";"]
        case "heading":
            edits = rewriter.heading(cast(Routine, parsed.root.items[0]))
        case _:
            assert_never(sort)
    text = apply_edits(parsed.text, edits)
    _, restored, parts = parse_phrase(text, sort)
    return apply_edits(text, edits_for(parts, restored, width)) if parts else f"{text}\n"
