"""Restoring and folding as edits of the text, so that whatever stands between the phrases stays."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple, assert_never, cast

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.limits import DEFAULT_WIDTH
from lingua_core.syntax.document import Parse, parse
from lingua_core.syntax.ignores import ignored_codes, silenced_lines
from lingua_core.syntax.printing.bindings import Bindings
from lingua_core.syntax.printing.folding import as_part_assignment, with_integer
from lingua_core.syntax.printing.formatter import flat_text, format_edits, format_text
from lingua_core.syntax.printing.spelling import Concrete, Folded, level_of
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node, Token, path_to
from lingua_core.syntax.tree.contents import expressions_of
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.items import AnyItem, Block, Declaration, File, Program, Routine
from lingua_core.syntax.tree.shapes import all_items
from lingua_core.syntax.tree.terms import ALIASES, assigned_term, term_of, transfer_term_of, type_term_of
from lingua_core.syntax.tree.types import EnclosedType, TypeExpression, With


class Rewriter:
    """Rewrites towards the concrete syntax, or, if not `concrete`, towards the colloquial."""

    def __init__(self, parsed: Parse, *, concrete: bool = True) -> None:
        self._bindings = Bindings(parsed.root)
        self._parsed = parsed
        self._concrete = concrete
        self._speller = Concrete() if concrete else Folded()

    def spell(self, node: Expression | TypeExpression, sort: str, parent: Node | None = None) -> str:
        """An expression of the sort "data", "transfer" or "type", on one line, to stand in its place in `parent`."""
        if sort == "type":
            return self._spell_type(cast(TypeExpression, node))
        expression = cast(Expression, node)
        term = term_of(expression, self._bindings.is_routine) if sort == "data" else transfer_term_of(expression)
        if parent is None:
            return self._speller.spell(term, sort)
        return self._speller.spell(term, sort, level_of(node, parent))

    def phrase_edits(self, node: Expression | TypeExpression, sort: str, parent: Node) -> list[Edit]:
        """The edits for one expression alone. There are none if it can only be rewritten together with its item."""
        if isinstance(parent, items.VariableDeclaration) and any(name.text in ALIASES for name in parent.names[:-1]):
            return []  # each name of `let integer, y be …` gives the type another meaning for the next
        return self.replace(node, self.spell(node, sort, parent))

    def edits(self, node: AnyItem | File) -> list[Edit]:
        """The edits for an item or a file, and for all the items inside."""
        return self.own_edits(node) + [edit for item in all_items(node) for edit in self._edits_of(item)]

    def own_edits(self, item: AnyItem | File) -> list[Edit]:
        if isinstance(item, items.Assertion):
            return self.replace(item.condition, self.spell(item.condition, "data"))
        return self._edits_of(item)

    def replace(self, node: Node, text: str) -> list[Edit]:
        """Comments inside the phrase move to just before it. No edit if the text would be read otherwise there."""
        return [] if self._unmakes_assertion(node, text) else self._replace(node, text)

    def _edits_of(self, item: AnyItem | File) -> list[Edit]:
        match item:
            case File():
                return self._end_of(item.program.block) if item.program else []
            case items.VariableDeclaration():
                return self._declaration(item)
            case items.TypeDefinition():
                return self._respelt(item.type, "type")
            case items.ProcedureDeclaration():
                return self.heading(item) + self._conditions(item) + self._body(item)
            case items.BlockFunction():
                result = self._respelt(item.result, "data") + self._respelt(item.result_type, "type")
                start = self.heading(item) + self._conditions(item)
                return start + self._body(item) + result + self._closer(item, "end fun")
            case items.ExpressionFunction():
                start = self.heading(item) + self._conditions(item)
                return start + self._respelt(item.result, "data") + self._closer(item, "endfun")
            case items.Multiprocedure():
                return [
                    Edit(part.start, part.end, " ") for part in item.children if part.kind == ";" and self._concrete
                ]
            case items.Assignment() | items.PartAssignment():
                return self._assignment(item)
            case items.YokeReplacement():
                return self._respelt(item.transfer, "transfer")
            case items.Skip():
                return []
            case items.Assertion():
                # A concrete body starts with `begin-program`, after which `assert` is always the keyword.
                return self._respelt(item.condition, "data") if self._concrete else self.own_edits(item)
            case items.ProcedureCall():
                given = item.arguments
                references = ", ".join(name.text for name in given.references)
                values = ", ".join(name.text for name in given.values)
                return self._replace(given, self._lists(("ref", references), ("val", values), empty="empty-ap"))
            case items.Structured():
                edits = [edit for held in expressions_of(item) for edit in self._respelt(held.phrase, held.sort)]
                return edits + [edit for block in item.blocks for edit in self._end_of(block)]
            case _:
                assert_never(item)

    def _conditions(self, routine: Routine) -> list[Edit]:
        return [edit for clause in routine.contract for edit in self._respelt(clause.condition, "data")]

    def _respelt(self, node: Expression | TypeExpression, sort: str) -> list[Edit]:
        return self._replace(node, self.spell(node, sort))

    def _replace(self, node: Node, text: str) -> list[Edit]:
        lines = self._parsed.lines
        start, end = node.start, node.end
        if "".join(text.split()) == "".join("".join(token.source for token in node.tokens()).split()):
            return []
        comments = self._parsed.buffer.comments_between(start, end)
        text_before = _space_beside(lines.text[start - 1 : start])
        if comments and not lines.opens_line(start):
            # They part the phrase from the start of its line, so it needs its own copy of what silences that line.
            line = lines.line_of(start)
            if ignored_codes(comments[0]) and lines.line_of(comments[0].start) > line:
                text_before = lines.newline
            comments[1:1] = self._silenced.get(line, [])
        line_break = lines.newline + lines.indentation(start) + "  "
        moved = "".join(comment.text + line_break for comment in comments)
        return [Edit(start, end, text_before + moved + text + _space_beside(lines.text[end : end + 1]))]

    def _spell_type(self, node: TypeExpression, bound_here: frozenset[str] = frozenset()) -> str:
        if self._concrete:
            term = type_term_of(node, lambda name: name.text in bound_here or self._bindings.is_bound(name.text, name))
            return self._speller.spell(term, "type")
        parts = list(node.walk())
        about_integers = any(part.text in ("integer", "whole") for part in parts)
        is_free = about_integers and not self._bindings.is_bound("integer", node.first)
        if any(isinstance(part, With | EnclosedType) or (is_free and part.text == "integer") for part in parts):
            return flat_text(node)  # lifting would move each yoke away from where its author wants it
        term = type_term_of(node, lambda name: True)
        folded = with_integer(term) if is_free and "integer" not in bound_here else None
        return folded or self._speller.spell(term, "type")

    def _declaration(self, item: items.VariableDeclaration) -> list[Edit]:
        names = [name.text for name in item.names]
        if len(names) == 1 or not self._concrete:
            return self._replace(item.type, self._spell_type(item.type, frozenset(names[:-1])))
        # In `let string, y be string tel`, the second declaration sees the first.
        spelt = self._spell_type(item.type)
        declarations = []
        for number, name in enumerate(names, 1):
            declarations.append(f"let {name} be {spelt} tel")
            if name in ALIASES:
                spelt = self._spell_type(item.type, frozenset(names[:number]))
        return self._replace(item, "; ".join(declarations))

    def _assignment(self, item: items.Assignment | items.PartAssignment) -> list[Edit]:
        term = assigned_term(item, self._bindings.is_routine)
        if not self._concrete and (folded := as_part_assignment(item.target, term)):
            return self._replace(item, folded)
        spelt = self._speller.spell(term, "data")
        if isinstance(item, items.Assignment):
            return self._replace(item.value, spelt)
        return self._replace(item, f"{item.target.text} := {spelt}")

    def heading(self, routine: Routine) -> list[Edit]:
        values = self._formals([formal for formal in routine.formals if not formal.by_reference])
        references = self._formals([formal for formal in routine.formals if formal.by_reference])
        if isinstance(routine, items.ProcedureDeclaration):
            text = self._lists(("val", values), ("ref", references), empty="empty-fp")
        elif self._concrete and not values:
            text = "(empty-fp)"
        else:
            text = f"({values})"
        return self._replace(routine.parameters, text)

    def _formals(self, formals: list[items.Formal]) -> str:
        pairs = [(formal.name.text, self._spell_type(formal.type)) for formal in formals]
        if not self._concrete:
            groups = groupby(pairs, key=lambda pair: pair[1])
            pairs = [(", ".join(name for name, _ in group), spelt) for spelt, group in groups]
        return ", ".join(f"{names} as {spelt}" for names, spelt in pairs)

    def _lists(self, *lists: tuple[str, str], empty: str) -> str:
        return f"({' '.join(f'{word} {text or empty}' for word, text in lists if text or self._concrete)})"

    def _end_of(self, block: Block) -> list[Edit]:
        if not self._concrete:
            return []
        last = block.items[-1]
        edits = []
        if block.children[-1] is not last:
            edits.append(Edit(block.last.start, block.end, " "))
        if isinstance(last, Declaration):
            edits.append(Edit(last.end, last.end, "; skip"))
        return edits

    def _body(self, routine: items.ProcedureDeclaration | items.BlockFunction) -> list[Edit]:
        body = routine.body
        if isinstance(body, Program):
            if self._concrete:
                return self._end_of(body.block)
            assertion = _sole_assertion(routine, body.block)
            if assertion and _could_follow_a_name(self.spell(assertion.condition, "data")):
                return []
            return [self._removal(body.first), self._removal(body.last)]
        if not self._concrete:
            return []
        start = [routine.parameters, *routine.contract][-1].end
        end = (routine.return_keyword if isinstance(routine, items.BlockFunction) else routine.closer[0]).start
        return [*self._end_of(body), Edit(start, start, " begin-program "), Edit(end, end, " end-program ")]

    def _removal(self, token: Token) -> Edit:
        lines = self._parsed.lines
        line = lines.line_of(token.start)
        if lines.line_text(line).strip() == token.text:
            return Edit(lines.starts[line], lines.starts[line + 1], "")
        return Edit(token.start, token.end, "")

    def _closer(self, function: Routine, concrete: str) -> list[Edit]:
        first, *others = function.closer
        if not self._concrete or len(function.closer) == len(concrete.split()):
            return []
        return [Edit(first.start, first.end, concrete), *(Edit(word.start, word.end, "") for word in others)]

    def _unmakes_assertion(self, node: Node, text: str) -> bool:
        buffer = self._parsed.buffer
        before = buffer.tokens[buffer.index_at(node.start) - 1]
        if before.text != "assert" or not _could_follow_a_name(text):
            return False
        owner, block, item = path_to(self._parsed.root, before)[-4:-1]
        return isinstance(block, Block) and item is _sole_assertion(owner, block)

    @cached_property
    def _silenced(self) -> dict[int, list[Token]]:
        return silenced_lines(self._parsed.buffer)


def _sole_assertion(owner: Node, body: Block) -> items.Assertion | None:
    """One that is all of a function's body, with no `;`. There, the `assert` of `assert (` or `assert -` is a name."""
    first = body.items[0]
    if isinstance(owner, items.BlockFunction) and isinstance(first, items.Assertion) and not body.separators:
        return first
    return None


def _could_follow_a_name(text: str) -> bool:
    return text.startswith(("(", "-"))


def _space_beside(character: str) -> str:
    """A space, if the character could join a new text next to it into one token."""
    if character.isalnum() or character in ("_", "-") or not character.isascii():
        return " "
    return ""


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
    """A restored program. `matches` has every item in the order of the text, each before those inside it."""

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
    starts = [edit.start for edit in edits]
    ends = [edit.end for edit in edits]
    return [(start + growth[bisect_right(ends, start)], end + growth[bisect_left(starts, end)]) for start, end in spans]


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    while text[start].isspace():
        start += 1
    while text[end - 1].isspace():
        end -= 1
    return start, end
