"""The one style: where each phrase may break, and what it then indents."""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never, cast

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.limits import DEFAULT_WIDTH
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.layout import Mark, Stream, depth_at, flat, lay_out
from lingua_core.syntax.tree import expressions, items, types
from lingua_core.syntax.tree.base import Item, Node, Token
from lingua_core.syntax.tree.items import AnyNode, Block, Program, Routine, SpecificationClause, Structured
from lingua_core.syntax.tree.lines import LINE_END, LineIndex
from lingua_core.syntax.tree.shapes import inner_items

_INNER_KEYWORDS = frozenset({"on", "at", "by", "new", "to", "from", "with", "then", "else"})
# The concrete form of a literal nests one operation at this place in the next. It is laid out as a list.
_SPINES = {"add-to-arr": 1, "change-arr": 1, "expand-record-type": 1, "expand-record": 1, "push": 3, "add-atr": 5}


def format_edits(parsed: Parse, width: int = DEFAULT_WIDTH) -> list[Edit]:
    """No edits for a text with a syntax error."""
    if parsed.errors:
        return []
    return edits_for([parsed.root], parsed, width)


def edits_for(parts: Sequence[Node], parsed: Parse, width: int) -> list[Edit]:
    """The layout of a text that consists of these parts."""
    style = _Style(parsed.lines)
    style.separated(parts, "item" if isinstance(parts[0], Item) else "space")
    return lay_out([*style.stream, "closer", parsed.root.last], parsed.buffer, width)


def format_text(parsed: Parse, width: int = DEFAULT_WIDTH) -> str:
    return apply_edits(parsed.text, format_edits(parsed, width))


def within_lines(edits: list[Edit], lines: LineIndex, start: int, end: int) -> list[Edit]:
    """The part of a formatting that lies on the lines of a selection."""
    first = lines.line_start(start)
    last = lines.line_end(lines.line_of(end - 1 if start < end == lines.line_start(end) else end))
    found = []
    for edit in edits:
        if first <= edit.start and edit.end <= last:
            found.append(edit)
        elif edit.start < first <= edit.end <= last and LINE_END.search(edit.text):
            found.append(Edit(first, edit.end, LINE_END.split(edit.text)[-1]))  # only the indentation
    return found


def flat_text(node: Node) -> str:
    """A phrase as it was written, on one line and without its comments."""
    style = _Style(None)
    style.phrase(node)
    return flat(style.stream)


def depth_in(item: Node, token: Token) -> int:
    """The steps, from an item's first line, at which one of its own tokens stands if it opens a line."""
    style = _Style(None, with_blocks=False)
    style.phrase(item)
    return depth_at(style.stream, token)


class _Style:
    """Turns phrases into a stream of their tokens, with marks where a line may break."""

    def __init__(self, lines: LineIndex | None, *, with_blocks: bool = True) -> None:
        self._with_blocks = with_blocks
        self.stream: Stream = []
        self._lines = lines

    def phrase(self, written: Node) -> None:
        node = cast(AnyNode, written)
        parts = written.children
        match node:
            case Token():
                self.stream.append(node)
            case expressions.Chain():
                self._add("open", "indent")
                self._chain(node)
                self._add("dedent", "close")
            case expressions.Implication():
                self._add("open", node.premise, "indent", "line", node.keyword, "space", node.conclusion)
                self._add("dedent", "close")
            case expressions.RangeExpression():
                self._add("open", "indent")
                self.separated(parts[:-3], "space")
                self._add("line", parts[-3], "space", node.inner, "open", "line", parts[-1], "close", "dedent", "close")
            case items.Decreases():
                self._add("open", node.keyword, "space", "indent")
                self.separated(parts[1:], "line")
                self._add("dedent", "close")
            case (
                expressions.Minus()
                | expressions.Parentheses()
                | expressions.Selection()
                | expressions.IndexSelector()
                | expressions.AttributeSelector()
                | expressions.FunctionCall()
                | expressions.TransferOperation()
            ):
                self._add_all(parts)
            case (
                items.Assignment()
                | items.YokeReplacement()
                | items.Skip()
                | items.Assertion()
                | items.Precondition()
                | items.Postcondition()
                | items.Invariant()
                | items.ProcedureCall()
                | items.VariableDeclaration()
                | items.TypeDefinition()
                | items.Group()
                | types.AttributeType()
                | expressions.Negation()
                | expressions.ListLiteral()
                | expressions.ArrayLiteral()
                | expressions.ElementChange()
                | expressions.AttributeValue()
            ):
                self.separated(parts, "space")
            case items.PartAssignment():
                self._add_all((node.target, *node.selectors, "space", node.sign, "space", node.value))
            case expressions.Elements() | expressions.Arguments() | items.Parameters():
                self._bracketed(parts)
            case expressions.BuiltInCall():
                self._add(node.callee)
                self._bracketed(parts[1:])
            case expressions.Actuals() | items.Formals():
                self.separated(parts, "line")
            case items.Block():
                self.separated(parts if self._with_blocks else [node.first], "item")
            case (
                expressions.KeywordForm()
                | expressions.ConditionalExpression()
                | expressions.ArrayAddition()
                | expressions.Quantification()
                | expressions.CurrentElement()
                | expressions.CurrentAttribute()
                | types.SequenceOf()
                | types.RecordExpansion()
                | types.TransferReplacement()
                | types.EnclosedType()
            ):
                self._operation(node)
            case expressions.RecordLiteral() | types.RecordOf():
                self._table(parts, 1)
            case expressions.ArrayChanges():
                self._table(parts, 3)
            case types.With():
                self._add(node.type, "open", "indent", "line", node.keyword, "space", node.transfer, "dedent", "close")
            case (
                items.Program()
                | items.ProcedureDeclaration()
                | items.BlockFunction()
                | items.ExpressionFunction()
                | items.Multiprocedure()
                | Structured()
            ):
                self._construct(node)
            case items.File():
                self._add_all(parts[:-1])
            case _:
                assert_never(node)

    def _add(self, *parts: Node | Mark) -> None:
        self._add_all(parts)

    def _add_all(self, parts: Sequence[Node | Mark]) -> None:
        # Calling `_add` with a starred sequence would take C stack at each level of nesting.
        for part in parts:
            if isinstance(part, str):
                self.stream.append(part)
            else:
                self.phrase(part)

    def separated(self, parts: Sequence[Node], separator: Mark) -> None:
        for number, part in enumerate(parts):
            if number and part.kind not in (",", ";"):
                self.stream.append(separator)
            self.phrase(part)

    def _chain(self, node: expressions.Chain) -> None:
        first, *others = node.operands
        inner = first.inner if isinstance(first, expressions.Parentheses) else None
        if isinstance(inner, expressions.Chain) and inner.kind == node.kind != "comparison":
            self._add(first.first)
            self._chain(inner)
            self._add(first.last)
        else:
            self.phrase(first)
        for sign, operand in zip(node.signs, others, strict=True):
            self._add("line", sign, "space", operand)

    def _bracketed(self, parts: Sequence[Node]) -> None:
        inside = parts[1:-1]
        if not inside:
            self._add_all(parts)
            return
        self._add("open", parts[0], "indent", "soft")
        fills = all(_is_short(part) for part in inside)
        for number, part in enumerate(inside):
            if number and inside[number - 1].kind in ("val", "ref") and part.children:
                self._add("space", "open", "indent", part, "dedent", "close")
            elif not number or part.kind == ",":
                self.phrase(part)
            else:
                self._add_all(("open", "line", part, "close") if fills else ("line", part))
        self._add("dedent", "soft", parts[-1], "close")

    def _table(self, parts: Sequence[Node], heading: int) -> None:
        self._add("open")
        self.separated(parts[:heading], "space")
        self._add("indent", "line")
        self.separated(parts[heading:-1], "line")
        self._add("dedent", "line", parts[-1], "close")

    def _operation(self, node: Node) -> None:
        if node.children[-1].kind in ("ee", "fi"):
            self._add("open", "indent")
            self._keyword_phrase(node)
            self._add("dedent", "close")
        else:
            self._add_all(node.children)

    def _keyword_phrase(self, node: Node) -> None:
        parts = node.children
        spine = _SPINES.get(parts[0].kind, 0)
        nested = parts[spine]
        if type(nested) is not type(node) or _SPINES.get(nested.children[0].kind) != spine:
            spine = 0
        self.phrase(parts[0])
        for number, part in enumerate(parts[1:-1], 1):
            stays = spine == number + 1 or (part.kind == "by" and not isinstance(node, types.TransferReplacement))
            if number == spine:
                self._add_all(("open", "line", "close") if spine == 1 else ("line",))
                self._keyword_phrase(part)
            else:
                self._add("line" if part.kind in _INNER_KEYWORDS and not stays else "space", part)
        self._add("open", "line", parts[-1], "close")

    def _construct(self, node: Program | Routine | items.Multiprocedure | Structured) -> None:
        """A phrase that holds items."""
        parts = node.children
        result = node.result if isinstance(node, items.ExpressionFunction) else None
        short = self._may_stay_on_one_line(node)
        before: Mark = "line" if short else "item"
        self._add("open", parts[0])
        after_inside = False
        for part in parts[1:]:
            inside = part is result or isinstance(
                part, Block | Program | items.ProcedureDeclaration | SpecificationClause
            )
            if part.kind == ";":
                self._add(part)
            elif inside:
                self._add("indent", before, part, "dedent")
            else:
                self._add(("line" if short else "closer") if after_inside else "space", part)
            after_inside = inside or part.kind == ";"
        self._add("close")

    def _may_stay_on_one_line(self, node: Program | Routine | items.Multiprocedure | Structured) -> bool:
        """One with no specification may: if it is an expression, or has one simple item a block and was written so."""
        if any(isinstance(part, SpecificationClause) for part in node.children):
            return False
        if isinstance(node, items.ExpressionFunction):
            return True
        if self._lines is None or not isinstance(node, items.ProcedureDeclaration | Structured):
            return False
        inner = inner_items(node)
        blocks = [part for part in node.children if isinstance(part, Block)]
        if len(inner) != len(blocks) or any(inner_items(item) for item in inner):
            return False
        return self._lines.line_of(node.start) == self._lines.line_of(node.end)


def _is_short(element: Node) -> bool:
    """Such elements fill their lines."""
    if isinstance(element, expressions.Minus):
        return True
    while isinstance(element, expressions.Parentheses):
        element = element.inner
    return isinstance(element, Token)
