"""The phrases of type expressions, as they were written. A simple or named type is a token."""

from __future__ import annotations

from typing import TypeAlias

from lingua_core.syntax.tree.base import Phrase, Token
from lingua_core.syntax.tree.expressions import Expression
from lingua_core.syntax.tree.fields import Field, field


class With(Phrase, kinds="yoked"):
    __slots__ = ()
    type: Field[TypeExpression] = Field(0, "type")
    keyword: Field[Token] = Field(1)
    transfer: Field[Expression] = Field(2, "transfer")


class SequenceOf(Phrase, kinds="list_type array_type"):
    __slots__ = ()
    element: Field[TypeExpression] = Field(1, "type")

    @property
    def sort(self) -> str:
        """Either "list" or "array"."""
        return self.kind.removesuffix("_type")


class AttributeType(Phrase, kinds="attribute_type"):
    __slots__ = ()
    attribute: Field[Token] = Field(0, "attribute")
    type: Field[TypeExpression] = Field(2, "type")


class RecordOf(Phrase, kinds="record_type"):
    __slots__ = ()

    @field("part")
    def attributes(self) -> list[AttributeType]:
        return [child for child in self.children if isinstance(child, AttributeType)]


class RecordExpansion(Phrase, kinds="expanded_type"):
    __slots__ = ()
    record: Field[TypeExpression] = Field(1, "type")
    attribute: Field[Token] = Field(3, "attribute")
    type: Field[TypeExpression] = Field(5, "type")


class TransferReplacement(Phrase, kinds="replaced_transfer"):
    __slots__ = ()
    type: Field[TypeExpression] = Field(1, "type")
    transfer: Field[Expression] = Field(3, "transfer")


class EnclosedType(Phrase, kinds="enclosed_type"):
    __slots__ = ()
    type: Field[TypeExpression] = Field(1, "type")


CompoundType: TypeAlias = With | SequenceOf | RecordOf | RecordExpansion | TransferReplacement | EnclosedType
TypeExpression: TypeAlias = Token | CompoundType
