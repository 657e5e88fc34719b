"""The phrases of data and transfer expressions, as they were written. A name, a literal or `value` is a token."""

from __future__ import annotations

from typing import TypeAlias, TypeVar, cast

from lingua_core.syntax.tree.base import Phrase, Token
from lingua_core.syntax.tree.fields import Field, field
from lingua_core.syntax.tree.forms import FORMS

_List = TypeVar("_List", bound=Phrase)


class Implication(Phrase, kinds="implication"):
    __slots__ = ()
    premise: Field[Expression] = Field(0, "operand")
    keyword: Field[Token] = Field(1, "keyword")
    conclusion: Field[Expression] = Field(2, "operand")


class Chain(Phrase, kinds="disjunction conjunction comparison gluing addition multiplication"):
    """Operators of one level, between their operands."""

    __slots__ = ()
    operands: Field[list[Expression]] = Field(slice(0, None, 2), "operand")
    signs: Field[list[Token]] = Field(slice(1, None, 2))


class Negation(Phrase, kinds="negation"):
    __slots__ = ()
    operand: Field[Expression] = Field(1, "operand")


class Minus(Phrase, kinds="minus"):
    __slots__ = ()
    operand: Field[Expression] = Field(1, "operand")


class Parentheses(Phrase, kinds="parentheses"):
    __slots__ = ()
    inner: Field[Expression] = Field(1, "operand")


class IndexSelector(Phrase, kinds="index_selector"):
    __slots__ = ()
    dot: Field[Token] = Field(0)
    bracket: Field[Token] = Field(1)
    index: Field[Expression] = Field(2, "operand")


class AttributeSelector(Phrase, kinds="attribute_selector"):
    __slots__ = ()
    dot: Field[Token] = Field(0)
    bracket: Field[Token] = Field(1)
    attribute: Field[Token] = Field(2, "attribute")


class Selection(Phrase, kinds="selection"):
    __slots__ = ()
    subject: Field[Expression] = Field(0, "operand")
    selectors: Field[list[Selector]] = Field(slice(1, None), "part")


class Actuals(Phrase, kinds="actuals"):
    __slots__ = ()

    @field("operand")
    def expressions(self) -> list[Expression]:
        if self.children[0].kind == "empty-ap":
            return []
        return cast("list[Expression]", self.children[::2])


class Lists(Phrase):
    """Parentheses around a `val` list and a `ref` list, in either order, or around a function's one list."""

    __slots__ = ()

    def marker(self, word: str) -> Token | None:
        """The `val` or the `ref`."""
        return next((child for child in self.children if isinstance(child, Token) and child.kind == word), None)

    def _list(self, its_class: type[_List], *, by_reference: bool) -> _List | None:
        under_ref = False
        for child in self.children:
            if not isinstance(child, its_class):
                under_ref = child.kind == "ref"
            elif under_ref == by_reference:
                return child
        return None


class Arguments(Lists, kinds="function_arguments procedure_arguments"):
    __slots__ = ()

    @property
    def values(self) -> list[Expression]:
        actuals = self._list(Actuals, by_reference=False)
        return actuals.expressions if actuals else []

    @property
    def references(self) -> list[Expression]:
        actuals = self._list(Actuals, by_reference=True)
        return actuals.expressions if actuals else []

    @field("operand")
    def written(self) -> list[Expression]:
        """All of them, in the order of the text."""
        return [each for actuals in self.children if isinstance(actuals, Actuals) for each in actuals.expressions]


class FunctionCall(Phrase, kinds="function_call"):
    """A call in a data expression: of a function, or of a built-in that nothing hides."""

    __slots__ = ()
    callee: Field[Token] = Field(0, "callee")
    arguments: Field[Arguments] = Field(1, "part")


class KeywordForm(Phrase, kinds="operation"):
    """An operation written as in FORMS, such as `push x on xs ee`."""

    __slots__ = ()

    @property
    def operation(self) -> str:
        return self.children[0].kind.removeprefix("set-")

    @field("operand")
    def operands(self) -> list[Expression]:
        children = cast("list[Expression]", self.children)
        return [children[place] for place in FORMS[self.operation].operand_places]

    @field("attribute")
    def attribute(self) -> Token | None:
        place = FORMS[self.operation].attribute_place
        return None if place is None else self.children[place].first


class ConditionalExpression(Phrase, kinds="conditional_expression"):
    __slots__ = ()
    condition: Field[Expression] = Field(1, "operand")
    yes: Field[Expression] = Field(3, "operand")
    no: Field[Expression] = Field(5, "operand")


class RangeExpression(Phrase, kinds="range"):
    """`for-all`, `exists`, `count` or `sum` over the whole numbers from `low` to `high`."""

    __slots__ = ()
    keyword: Field[Token] = Field(0, "keyword")
    name: Field[Token] = Field(1, "declared")
    low: Field[Expression] = Field(3, "operand")
    high: Field[Expression] = Field(5, "operand")
    inner: Field[Expression] = Field(7, "operand")  # the only part that sees the name

    @property
    def operation(self) -> str:
        return self.keyword.text


class Elements(Phrase, kinds="elements"):
    __slots__ = ()
    expressions: Field[list[Expression]] = Field(slice(1, -1, 2), "operand")


class ListLiteral(Phrase, kinds="list_literal"):
    __slots__ = ()
    elements: Field[Elements] = Field(1, "part")


class ArrayLiteral(Phrase, kinds="array_literal"):
    __slots__ = ()
    elements: Field[Elements] = Field(1, "part")


class ArrayAddition(Phrase, kinds="array_addition"):
    __slots__ = ()
    array: Field[Expression] = Field(1, "operand")
    added: Field[Expression | Elements] = Field(3, "operand")


class ElementChange(Phrase, kinds="element_change"):
    __slots__ = ()
    index: Field[Expression] = Field(0, "operand")
    sign: Field[Token] = Field(1)
    element: Field[Expression] = Field(2, "operand")


class ArrayChanges(Phrase, kinds="array_changes"):
    __slots__ = ()
    array: Field[Expression] = Field(1, "operand")
    changes: Field[list[ElementChange]] = Field(slice(3, None, 2), "part")


class AttributeValue(Phrase, kinds="attribute_value"):
    __slots__ = ()
    attribute: Field[Token] = Field(0, "attribute")
    value: Field[Expression] = Field(2, "operand")


class RecordLiteral(Phrase, kinds="record_literal"):
    __slots__ = ()
    pairs: Field[list[AttributeValue]] = Field(slice(1, None, 2), "part")


# Only transfers have the phrases below.


class BuiltInCall(Phrase, kinds="built_in_call"):
    __slots__ = ()
    callee: Field[Token] = Field(0, "callee")
    operands: Field[list[Expression]] = Field(slice(2, -1, 2), "operand")


class TransferOperation(Phrase, kinds="transfer_operation"):
    """`sum(T)`, `top`, `number(T)` and the like. Without an operand it speaks of the subject."""

    __slots__ = ()

    @field("operand")
    def operand(self) -> Expression | None:
        return cast("Expression", self.children[2]) if len(self.children) > 1 else None


class Quantification(Phrase, kinds="quantifier"):
    __slots__ = ()

    @field("operand")
    def subject(self) -> Expression | None:
        return cast("Expression", self.children[1]) if len(self.children) > 3 else None

    predicate: Field[Expression] = Field(-2, "operand")


class CurrentElement(Phrase, kinds="current_element"):
    __slots__ = ()
    index: Field[Expression] = Field(-2, "operand")


class CurrentAttribute(Phrase, kinds="current_attribute"):
    __slots__ = ()

    @field("attribute")
    def attribute(self) -> Token:
        return self.children[2 if self.children[0].kind == "record" else 1].first


Selector: TypeAlias = IndexSelector | AttributeSelector
Expression: TypeAlias = (
    Token
    | Implication
    | Chain
    | Negation
    | Minus
    | Parentheses
    | Selection
    | FunctionCall
    | KeywordForm
    | ConditionalExpression
    | RangeExpression
    | ListLiteral
    | ArrayLiteral
    | ArrayAddition
    | ArrayChanges
    | RecordLiteral
    | BuiltInCall
    | TransferOperation
    | Quantification
    | CurrentElement
    | CurrentAttribute
)
ExpressionPart: TypeAlias = Selector | Elements | ElementChange | AttributeValue | Arguments | Actuals
