"""The phrases of data and transfer expressions, as they were written. A name, a literal or `value` is a token."""

from __future__ import annotations

from typing import Any, TypeAlias

from lingua_core.syntax.tree.base import Phrase, Token, part
from lingua_core.syntax.tree.forms import FORMS


class Chain(Phrase, kinds="disjunction conjunction comparison gluing addition multiplication"):
    """Operators of one level, between their operands."""

    __slots__ = ()
    operands: list[Expression] = part(slice(0, None, 2))
    signs: list[Token] = part(slice(1, None, 2))


class Negation(Phrase, kinds="negation"):
    __slots__ = ()
    operand: Expression = part(1)


class Minus(Phrase, kinds="minus"):
    __slots__ = ()
    operand: Expression = part(1)


class Parentheses(Phrase, kinds="parentheses"):
    __slots__ = ()
    inner: Expression = part(1)


class IndexSelector(Phrase, kinds="index_selector"):
    __slots__ = ()
    dot: Token = part(0)
    bracket: Token = part(1)
    index: Expression = part(2)


class AttributeSelector(Phrase, kinds="attribute_selector"):
    __slots__ = ()
    dot: Token = part(0)
    bracket: Token = part(1)
    attribute: Token = part(2)


class Selection(Phrase, kinds="selection"):
    __slots__ = ()
    subject: Expression = part(0)
    selectors: list[Selector] = part(slice(1, None))


class Actuals(Phrase, kinds="actuals"):
    __slots__ = ()

    @property
    def expressions(self) -> list[Expression]:
        found: Any = self.children[::2]
        return [] if found[0].kind == "empty-ap" else found


class Lists(Phrase):
    """Parentheses around a `val` list and a `ref` list, in either order, or around a function's one list."""

    __slots__ = ()

    def marker(self, word: str) -> Token | None:
        """The `val` or the `ref`."""
        return next((child for child in self.children if isinstance(child, Token) and child.kind == word), None)

    def _list(self, by_reference: bool) -> Any:
        under_ref = False
        for child in self.children:
            if not child.children:
                under_ref = child.kind == "ref"
            elif under_ref == by_reference:
                return child
        return None


class Arguments(Lists, kinds="function_arguments procedure_arguments"):
    __slots__ = ()

    @property
    def values(self) -> list[Expression]:
        return actuals.expressions if (actuals := self._list(False)) else []

    @property
    def references(self) -> list[Expression]:
        return actuals.expressions if (actuals := self._list(True)) else []

    @property
    def written(self) -> list[Expression]:
        """All of them, in the order of the text."""
        return [each for actuals in self.children if isinstance(actuals, Actuals) for each in actuals.expressions]


class FunctionCall(Phrase, kinds="function_call"):
    """In a data expression: of a function, or of a built-in that nothing hides."""

    __slots__ = ()
    callee: Token = part(0)
    arguments: Arguments = part(1)


class KeywordForm(Phrase, kinds="operation"):
    """An operation written as in FORMS, such as `push x on xs ee`."""

    __slots__ = ()

    @property
    def operation(self) -> str:
        return self.children[0].kind.removeprefix("set-")

    @property
    def operands(self) -> list[Expression]:
        children: Any = self.children
        return [children[place] for place in FORMS[self.operation].operand_places]

    @property
    def attribute(self) -> Token | None:
        place = FORMS[self.operation].attribute_place
        return None if place is None else self.children[place].first


class ConditionalExpression(Phrase, kinds="conditional_expression"):
    __slots__ = ()
    condition: Expression = part(1)
    yes: Expression = part(3)
    no: Expression = part(5)


class Elements(Phrase, kinds="elements"):
    __slots__ = ()
    expressions: list[Expression] = part(slice(1, -1, 2))


class ListLiteral(Phrase, kinds="list_literal"):
    __slots__ = ()
    elements: Elements = part(1)


class ArrayLiteral(Phrase, kinds="array_literal"):
    __slots__ = ()
    elements: Elements = part(1)


class ArrayAddition(Phrase, kinds="array_addition"):
    __slots__ = ()
    array: Expression = part(1)
    added: Expression | Elements = part(3)


class ElementChange(Phrase, kinds="element_change"):
    __slots__ = ()
    index: Expression = part(0)
    sign: Token = part(1)
    element: Expression = part(2)


class ArrayChanges(Phrase, kinds="array_changes"):
    __slots__ = ()
    array: Expression = part(1)
    changes: list[ElementChange] = part(slice(3, None, 2))


class AttributeValue(Phrase, kinds="attribute_value"):
    __slots__ = ()
    attribute: Token = part(0)
    value: Expression = part(2)


class RecordLiteral(Phrase, kinds="record_literal"):
    __slots__ = ()
    pairs: list[AttributeValue] = part(slice(1, None, 2))


# Only transfers have the phrases below.


class BuiltInCall(Phrase, kinds="built_in_call"):
    __slots__ = ()
    callee: Token = part(0)
    operands: list[Expression] = part(slice(2, -1, 2))


class TransferOperation(Phrase, kinds="transfer_operation"):
    """`sum(T)`, `top`, `number(T)` and the like. Without an operand it speaks of the subject."""

    __slots__ = ()

    @property
    def operand(self) -> Expression | None:
        children: Any = self.children
        return children[2] if len(children) > 1 else None


class Quantification(Phrase, kinds="quantifier"):
    __slots__ = ()
    predicate: Expression = part(-2)

    @property
    def subject(self) -> Expression | None:
        children: Any = self.children
        return children[1] if len(children) > 3 else None


class CurrentElement(Phrase, kinds="current_element"):
    __slots__ = ()
    index: Expression = part(-2)


class CurrentAttribute(Phrase, kinds="current_attribute"):
    __slots__ = ()

    @property
    def attribute(self) -> Token:
        return self.children[2 if self.children[0].kind == "record" else 1].first


Selector: TypeAlias = IndexSelector | AttributeSelector
Expression: TypeAlias = (
    Token
    | Chain
    | Negation
    | Minus
    | Parentheses
    | Selection
    | FunctionCall
    | KeywordForm
    | ConditionalExpression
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
