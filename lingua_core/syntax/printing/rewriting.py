"""Restoring and folding as edits of the text, so that whatever stands between the phrases stays."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from itertools import accumulate, groupby
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.limits import DEFAULT_WIDTH
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.printing.formatter import flat_text, format_edits, format_text
from lingua_core.syntax.printing.spelling import Colloquial, Concrete
from lingua_core.syntax.tree.base import Node, path_to
from lingua_core.syntax.tree.shapes import (
    DECLARATIONS,
    ROUTINES,
    TYPE_ALIASES,
    actuals_of,
    all_items,
    data_of,
    declared_names,
    formals_of,
    inner_items,
    items_of,
    type_of,
)
from lingua_core.syntax.tree.terms import term_of, type_term_of


class Rewriter:
    """Rewrites towards the concrete syntax, or, if not `concrete`, towards the colloquial."""

    def __init__(self, parsed: Parse, *, concrete: bool = True, is_alias: Callable[[Node], bool] | None = None) -> None:
        self._parsed = parsed
        self._concrete = concrete
        self._speller = Concrete(is_alias or self._is_alias) if concrete else Colloquial()
        self._aliases_rebound: bool | None = None

    def spell(self, node: Node, sort: str, as_operand: bool = False) -> str:
        """An expression of the sort "data", "transfer" or "type", on one line."""
        if sort != "type":
            return self._speller.spell(term_of(node), sort, as_operand)
        if not self._concrete and any(part.kind in ("yoked", "enclosed_type") for part in node.walk()):
            return flat_text(node)  # lifting would move each `with` away from where its author wants it
        return self._speller.spell(type_term_of(node), sort)

    def edits(self, node: Node) -> list[Edit]:
        """The edits for an item or a file, and for all the items inside."""
        return [edit for item in (node, *all_items(node)) for edit in self.own_edits(item)]

    def own_edits(self, item: Node) -> list[Edit]:
        kind, parts, found = item.kind, item.children, []
        if kind == "variable_declaration" and len(parts) > 5 and self._concrete:
            spelt = self.spell(parts[-2], "type")
            return self.replace(item, "; ".join(f"let {name.text} be {spelt} tel" for name in declared_names(item)))
        if kind in ROUTINES:
            found += self.replace(parts[2], self._parameters(item))
        if kind == "procedure_call":
            values, references = (", ".join(name.text for name in names) for names in actuals_of(item))
            found += self.replace(parts[2], self._lists(("ref", references), ("val", values), empty="empty-ap"))
        elif (expression := data_of(item)) is not None:
            found += self.replace(expression, self.spell(expression, "data"))
        if kind == "yoke_replacement":
            found += self.replace(parts[3], self.spell(parts[3], "transfer"))
        if (written := type_of(item)) is not None:
            found += self.replace(written, self.spell(written, "type"))
        for body in parts:
            if body.kind in ("block", "program"):
                found += self._body_edits(body, item) if self._concrete else self._folded_body(body, item)
        return found + (self._closer_edits(item) if self._concrete else [])

    def replace(self, node: Node, text: str) -> list[Edit]:
        """Comments inside the phrase move to just before it."""
        lines, start, end = self._parsed.lines, node.start, node.end
        if "".join(text.split()) == "".join("".join(token.source for token in node.tokens()).split()):
            return []
        line_break = lines.newline + lines.indentation(start) + "  "
        comments = "".join(comment.text + line_break for comment in self._parsed.buffer.comments_between(start, end))
        before = " " * _joins(lines.text[start - 1 : start])
        after = " " * _joins(lines.text[end : end + 1])
        return [Edit(start, end, before + comments + text + after)]

    def _parameters(self, routine: Node) -> str:
        lists = []
        for by_reference in (False, True):
            formals = [formal for formal in formals_of(routine) if formal.by_reference == by_reference]
            pairs = [(formal.name.text, self.spell(formal.type, "type")) for formal in formals]
            if not self._concrete:
                groups = groupby(pairs, key=lambda pair: pair[1])
                pairs = [(", ".join(name for name, _ in group), spelt) for spelt, group in groups]
            lists.append(", ".join(f"{names} as {spelt}" for names, spelt in pairs))
        if routine.kind == "procedure":
            return self._lists(("val", lists[0]), ("ref", lists[1]), empty="empty-fp")
        return f"({lists[0] or 'empty-fp' * self._concrete})"

    def _lists(self, *lists: tuple[str, str], empty: str) -> str:
        return f"({' '.join(f'{word} {text or empty}' for word, text in lists if text or self._concrete)})"

    def _body_edits(self, body: Node, owner: Node) -> list[Edit]:
        block = body.children[1] if body.kind == "program" else body
        last, found = items_of(block)[-1], []
        if block.children[-1] is not last:
            found.append(Edit(block.last.start, block.end, " "))
        bare = body is block and owner.kind in ROUTINES
        if last.kind in DECLARATIONS:
            found.append(Edit(last.end, last.end, "; skip"))
        if bare:
            header_end, closer = owner.children[2].end, owner.children[4].start
            found += [Edit(header_end, header_end, " begin-program "), Edit(closer, closer, " end-program ")]
        return found

    def _folded_body(self, body: Node, owner: Node) -> list[Edit]:
        if body.kind != "program" or owner.kind == "file":
            return []
        return [self._removal(body.children[0]), self._removal(body.children[2])]

    def _removal(self, token: Node) -> Edit:
        lines = self._parsed.lines
        line = lines.line_of(token.start)
        if lines.line_text(line).strip() == token.text:
            return Edit(lines.starts[line], lines.starts[line + 1], "")
        return Edit(token.start, token.end, "")

    def _closer_edits(self, item: Node) -> list[Edit]:
        parts = item.children
        if item.kind == "multiprocedure":
            return [Edit(part.start, part.end, " ") for part in parts if part.kind == ";"]
        if item.kind == "function" and parts[-1].kind == "endfun":
            return [Edit(parts[-1].start, parts[-1].end, "end fun")]
        if item.kind == "expression_function" and parts[-1].kind == "fun":
            return [Edit(parts[-2].start, parts[-2].end, "endfun"), Edit(parts[-1].start, parts[-1].end, "")]
        return []

    def _is_alias(self, name: Node) -> bool:
        root = self._parsed.root
        if self._aliases_rebound is None:
            self._aliases_rebound = any(_binds(item, TYPE_ALIASES, formals=True) for item in all_items(root))
        return not (self._aliases_rebound and _is_bound(path_to(root, name.first)))


def _binds(item: Node, names: Iterable[str], *, formals: bool = False) -> bool:
    declared = declared_names(item) if item.kind in DECLARATIONS else []
    if formals and item.kind in ROUTINES:
        declared += [formal.name for formal in formals_of(item)]
    return not {name.text for name in declared}.isdisjoint(names)


def _is_bound(path: list[Node]) -> bool:
    """Whether a declaration that is visible at the end of the path binds the name that stands there."""
    name, sees_variables = path[-1], True
    for owner, inner in zip(path[-2::-1], path[:0:-1], strict=True):
        in_header = inner.kind.endswith("_parameters")
        if owner.kind in ROUTINES | {"file"} and not in_header:
            for item in inner_items(owner):
                visible = item.end <= name.start and (sees_variables or item.kind != "variable_declaration")
                if visible and _binds(item, [name.text]):
                    return True
        if owner.kind in ROUTINES | {"multiprocedure"}:
            if _binds(owner, [name.text], formals=sees_variables and not in_header):
                return True
            sees_variables = False
    return False


def _joins(character: str) -> bool:
    return character.isalnum() or character in ("_", "-") or not character.isascii()


def rewrite(parsed: Parse, *, concrete: bool = True, width: int = DEFAULT_WIDTH) -> str:
    """A whole program that has no syntax error, rewritten and laid out."""
    text = apply_edits(parsed.text, Rewriter(parsed, concrete=concrete).edits(parsed.root))
    # The concrete form of a very long literal nests too deep to be read back, so it keeps its one line.
    return format_text(parse(text), width)


class Match(NamedTuple):
    """Where an item stands in the source, and where its concrete form stands in the restored text."""

    source_start: int
    source_end: int
    start: int
    end: int


class Restored(NamedTuple):
    """`matches` has every item, nested ones too, in the order of the text: an item comes before those inside it."""

    text: str
    matches: list[Match]


def restore_with_matches(parsed: Parse, width: int = DEFAULT_WIDTH) -> Restored:
    """The text of `rewrite`, for a view that follows the source."""
    items = list(all_items(parsed.root))
    spans = [(item.start, item.end) for item in items]
    edits = Rewriter(parsed).edits(parsed.root)
    text = apply_edits(parsed.text, edits)
    spans = [_trimmed(text, *span) for span in _moved(spans, edits)]
    edits = format_edits(parse(text), width)
    matches = [Match(item.start, item.end, *span) for item, span in zip(items, _moved(spans, edits), strict=True)]
    return Restored(apply_edits(text, edits), matches)


def _moved(spans: list[tuple[int, int]], edits: list[Edit]) -> list[tuple[int, int]]:
    """The spans after edits that cross none of their ends. What is inserted at an end stays outside."""
    edits = sorted(edits, key=lambda edit: edit[:2])
    growth = [0, *accumulate(len(edit.text) - (edit.end - edit.start) for edit in edits)]
    starts, ends = [edit.start for edit in edits], [edit.end for edit in edits]
    return [(start + growth[bisect_right(ends, start)], end + growth[bisect_left(starts, end)]) for start, end in spans]


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    while text[start].isspace():
        start += 1
    while text[end - 1].isspace():
        end -= 1
    return start, end
