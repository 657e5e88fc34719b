"""The concrete form of a phrase on one line, for hover; "" where it is concrete already, or broken."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.rewriting import Rewriter
from lingua_core.syntax.printing.spelling import Concrete
from lingua_core.syntax.tree import concrete, items
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.lines import LINE_END
from lingua_core.syntax.tree.shapes import inner_items
from lingua_core.syntax.tree.terms import NameTest, condition_term_of

_LARGEST = 3_000  # characters of source, beyond which the one line would say little and cost much


def of_term(parsed: Parse, term: concrete.ValueTerm | concrete.TypeTerm, written: Node, sort: str) -> str:
    """`written` spans the text that the term came from."""
    phrase = written.phrase if isinstance(written, concrete.Term) else written
    if written.end - written.start > _LARGEST or _has_an_error(parsed, written.start, written.end):
        return ""
    if any(token.flaw for token in phrase.tokens()):
        return ""
    return _if_new(Concrete().spell(term, sort), parsed.source_of(written))


def of_specification(parsed: Parse, clause: items.SpecificationClause, is_routine: NameTest) -> str:
    if clause.end - clause.start > _LARGEST or _has_an_error(parsed, clause.start, clause.end):
        return ""
    conditions = clause.measures if isinstance(clause, items.Decreases) else [clause.condition]
    spelt = [Concrete().spell(condition_term_of(condition, is_routine), "data") for condition in conditions]
    return _if_new(f"{clause.keyword.text} {', '.join(spelt)}", parsed.source_of(clause))


def of_item(parsed: Parse, item: items.AnyItem) -> str:
    """Of one that holds others, only the head."""
    has_items = bool(inner_items(item))
    start = item.start
    end = item.end
    if has_items and isinstance(item, items.Routine):
        end = item.parameters.end
    elif isinstance(item, items.Loop) and (item.invariants or item.decreases):
        end = item.condition.end
    elif isinstance(item, items.Structured):
        end = item.header_end.end
    if item in parsed.damaged or isinstance(item, items.Multiprocedure) or end - start > _LARGEST:
        return ""
    edits = [edit for edit in Rewriter(parsed).own_edits(item) if edit.start < end]
    if not edits or _has_an_error(parsed, start, end) or parsed.buffer.comments_between(start, end):
        return ""
    text = apply_edits(
        parsed.text[start:end], [Edit(edit.start - start, edit.end - start, edit.text) for edit in edits]
    )
    found = _if_new(" ".join(line.strip() for line in LINE_END.split(text)), parsed.text[start:end])
    return f"{found} …" if found and has_items else found


def _has_an_error(parsed: Parse, start: int, end: int) -> bool:
    return any(start <= error.start < end for error in parsed.errors)


def _if_new(text: str, source: str) -> str:
    return text if "".join(text.split()) != "".join(source.split()) else ""
