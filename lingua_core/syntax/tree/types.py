"""The phrases of type expressions, as they were written. A simple or named type is a token."""

from __future__ import annotations

from typing import TypeAlias

from lingua_core.syntax.tree.base import Phrase, Token, part
from lingua_core.syntax.tree.expressions import Expression


class With(Phrase, kinds="yoked"):
    __slots__ = ()
    type: TypeExpression = part(0)
    keyword: Token = part(1)
    transfer: Expression = part(2)


class SequenceOf(Phrase, kinds="list_type array_type"):
    __slots__ = ()
    element: TypeExpression = part(1)

    @property
    def sort(self) -> str:
        """Either "list" or "array"."""
        return self.kind.removesuffix("_type")


class AttributeType(Phrase, kinds="attribute_type"):
    __slots__ = ()
    attribute: Token = part(0)
    type: TypeExpression = part(2)


class RecordOf(Phrase, kinds="record_type"):
    __slots__ = ()

    @property
    def attributes(self) -> list[AttributeType]:
        return [child for child in self.children if isinstance(child, AttributeType)]


class RecordExpansion(Phrase, kinds="expanded_type"):
    __slots__ = ()
    record: TypeExpression = part(1)
    attribute: Token = part(3)
    type: TypeExpression = part(5)


class TransferReplacement(Phrase, kinds="replaced_transfer"):
    __slots__ = ()
    type: TypeExpression = part(1)
    transfer: Expression = part(3)


class EnclosedType(Phrase, kinds="enclosed_type"):
    __slots__ = ()
    type: TypeExpression = part(1)


CompoundType: TypeAlias = With | SequenceOf | RecordOf | RecordExpansion | TransferReplacement | EnclosedType
TypeExpression: TypeAlias = Token | CompoundType
