"""Terms: what expressions mean in the concrete syntax. In a term, a token is always a name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.expressions import FunctionCall, RangeExpression
from lingua_core.syntax.tree.fields import Field


class Term(Node):
    """A concrete expression. `site` is the token that stands for its operation, `phrase` what it came from."""

    __slots__ = ("children", "site", "phrase", "attribute", "text", "_tail")

    def __init__(
        self,
        kind: str,
        children: Sequence[Node],
        site: Node,
        phrase: Node,
        attribute: Token | None = None,
        tail: Node | None = None,
        text: str = "",
    ) -> None:
        self.kind = kind
        self.children = children
        self.site = site
        self.phrase = phrase
        self.attribute = attribute
        self.text = text if attribute is None else attribute.text
        self._tail = tail or phrase

    @property
    def first(self) -> Token:
        return self.phrase.first

    @property
    def last(self) -> Token:
        return self._tail.last

    def operand_at(self, position: int) -> Node:
        return self.children[position]


_CHILDREN = vars(Term)["children"]  # the slot itself under another name, which costs nothing to read


# Data and transfer expressions


class Constant(Term):
    """A literal. Its `kind` is NUMBER, WORD, `true` or `false`."""

    __slots__ = ()


class TransferSubject(Term):
    """What a transfer is applied to. It has no `text` where `value` is only implied, as in `record.age`."""

    __slots__ = ()


class Application(Term):
    """A strict operation, named by `kind`: a key of `semantics.operations.OPERATIONS`."""

    __slots__ = ()
    operands: Sequence[ValueTerm] = _CHILDREN
    subject: Field[ValueTerm] = Field(0)  # of an operation that takes one operand, or selects from one
    left: Field[ValueTerm] = Field(0)
    right: Field[ValueTerm] = Field(1)


class WholeRecord(Application):
    """The outermost `add-atr` of a literal whose attributes differ.

    A walker may take its `fields` at once, in linear time. They are evaluated from the last to the first.
    """

    __slots__ = ("fields",)
    fields: list[tuple[Token, ValueTerm]]


class Connective(Term):
    """The lazy `and` or `or`, named by `kind`."""

    __slots__ = ()
    left: Field[ValueTerm] = Field(0)
    right: Field[ValueTerm] = Field(1)


class Choice(Term):
    __slots__ = ()
    condition: Field[ValueTerm] = Field(0)
    yes: Field[ValueTerm] = Field(1)
    no: Field[ValueTerm] = Field(2)


class Quantifier(Term):
    __slots__ = ()
    subject: Field[ValueTerm] = Field(0)
    predicate: Field[ValueTerm] = Field(1)

    @property
    def sort(self) -> str:
        """Either "list" or "array"."""
        return self.kind.removeprefix("all-")


class Call(Term):
    """A call of a declared function. Outside conditions, an argument that is no name is a syntax error."""

    __slots__ = ()
    phrase: FunctionCall
    site: Token
    arguments: Sequence[ValueTerm] = _CHILDREN

    @property
    def callee(self) -> Token:
        return self.site


class Range(Term):
    """`for-all`, `exists`, `count` or `sum`, named by `kind`. In `inner` alone, `name` is each number in turn."""

    __slots__ = ()
    phrase: RangeExpression
    low: Field[ValueTerm] = Field(0)
    high: Field[ValueTerm] = Field(1)
    inner: Field[ValueTerm] = Field(2)

    @property
    def name(self) -> Token:
        return self.phrase.name


class Old(Term):
    """The value that a formal had when the call began. Any other `operand` is `parameter-expected`."""

    __slots__ = ()
    operand: Field[ValueTerm] = Field(0)


class MiscountedBuiltIn(Term):
    """The built-in `text` with too few or too many operands: `wrong-parameter-count`, before any is evaluated."""

    __slots__ = ()
    operands: Sequence[ValueTerm] = _CHILDREN


ValueTerm: TypeAlias = (
    Token
    | Constant
    | TransferSubject
    | Application
    | Connective
    | Choice
    | Quantifier
    | Range
    | Call
    | Old
    | MiscountedBuiltIn
)


# Type expressions


class SimpleType(Term):
    """`boolean`, `number` or `word`, named by `kind`, also where the `phrase` is an alias such as `string`."""

    __slots__ = ()


class SequenceType(Term):
    __slots__ = ()
    element: Field[TypeTerm] = Field(0)

    @property
    def sort(self) -> str:
        """Either "list" or "array"."""
        return self.kind.removesuffix("-type")


class RecordType(Term):
    """A record type with the one attribute `text`."""

    __slots__ = ()
    attribute_type: Field[TypeTerm] = Field(0)


class ExpandedType(Term):
    """A record type with one more attribute, `text`."""

    __slots__ = ()
    record: Field[TypeTerm] = Field(0)
    attribute_type: Field[TypeTerm] = Field(1)


class WholeRecordType(ExpandedType):
    """The outermost expansion of a `record-type` whose attributes differ. A walker may take its `fields` at once."""

    __slots__ = ("fields",)
    fields: list[tuple[Token, TypeTerm]]


class YokedType(Term):
    """`replace-transfer-in`, written or lifted."""

    __slots__ = ()
    base: Field[TypeTerm] = Field(0)
    transfer: Field[ValueTerm] = Field(1)


TypeTerm: TypeAlias = Token | SimpleType | SequenceType | RecordType | ExpandedType | YokedType
