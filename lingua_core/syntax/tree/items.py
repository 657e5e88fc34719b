"""The phrases of programs, declarations and instructions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from lingua_core.syntax.tree.base import Item, Node, Phrase, Token, part
from lingua_core.syntax.tree.expressions import Arguments, Expression, ExpressionPart, Lists, Selector
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.types import AttributeType, CompoundType, TypeExpression


class Block(Phrase, kinds="block"):
    __slots__ = ()
    items: list[AnyItem] = part(slice(0, None, 2))
    separators: list[Token] = part(slice(1, None, 2))


class Program(Phrase, kinds="program"):
    __slots__ = ()
    block: Block = part(1)

    @property
    def items(self) -> list[AnyItem]:
        return self.block.items


class File(Phrase, kinds="file"):
    __slots__ = ()

    @property
    def program(self) -> Program | None:
        return first if isinstance(first := self.children[0], Program) else None

    @property
    def items(self) -> list[AnyItem]:
        return program.items if (program := self.program) else []


# Parameters


class Formal(NamedTuple):
    name: Token
    type: TypeExpression
    by_reference: bool


class Group(Phrase, kinds="group"):
    __slots__ = ()
    names: list[Token] = part(slice(0, -2, 2))
    type: TypeExpression = part(-1)


class Formals(Phrase, kinds="formals"):
    __slots__ = ()

    @property
    def groups(self) -> list[Group]:
        return [child for child in self.children if isinstance(child, Group)]


class Parameters(Lists, kinds="function_parameters procedure_parameters"):
    __slots__ = ()

    @property
    def formals(self) -> list[Formal]:
        """Value parameters first: the order in which a call passes them."""
        return [
            Formal(name, group.type, by_reference)
            for by_reference in (False, True)
            if (formals := self._list(by_reference))
            for group in formals.groups
            for name in group.names
        ]


# Declarations


class VariableDeclaration(Item, kinds="variable_declaration"):
    __slots__ = ()
    declares = True
    names: list[Token] = part(slice(1, -3, 2))
    type: TypeExpression = part(-2)


class TypeDefinition(Item, kinds="type_definition"):
    __slots__ = ()
    declares = True
    name: Token = part(1)
    type: TypeExpression = part(-2)


class _Routine(Item):
    __slots__ = ("hides_a_built_in",)
    declares = True
    name: Token = part(1)
    parameters: Parameters = part(2)

    def __init__(self, kind: str, children: Sequence[Node], opener: Token, size: int) -> None:
        super().__init__(kind, children, opener, size)
        inner = body.items if isinstance(body := children[3], Program | Block) else ()
        self.hides_a_built_in = self.name.text in BUILT_INS or any(item.hides_a_built_in for item in inner)

    @property
    def formals(self) -> list[Formal]:
        return self.parameters.formals

    @property
    def closer(self) -> list[Token]:
        """`end proc`, `end fun` or `endfun`."""
        return [word.first for word in self.children[-1 if self.last.kind == "endfun" else -2 :]]


class ProcedureDeclaration(_Routine, kinds="procedure"):
    __slots__ = ()
    body: Program | Block = part(3)


class BlockFunction(_Routine, kinds="function"):
    __slots__ = ()
    body: Program | Block = part(3)
    return_keyword: Token = part(4)
    result: Expression = part(5)
    result_type: TypeExpression = part(7)


class ExpressionFunction(_Routine, kinds="expression_function"):
    __slots__ = ()
    result: Expression = part(3)


class Multiprocedure(Item, kinds="multiprocedure"):
    __slots__ = ("hides_a_built_in",)
    declares = True

    def __init__(self, kind: str, children: Sequence[Node], opener: Token, size: int) -> None:
        super().__init__(kind, children, opener, size)
        self.hides_a_built_in = any(member.hides_a_built_in for member in self.members)

    @property
    def members(self) -> list[ProcedureDeclaration]:
        return [child for child in self.children if isinstance(child, ProcedureDeclaration)]


# Instructions


class Assignment(Item, kinds="assignment"):
    __slots__ = ()
    target: Token = part(0)
    sign: Token = part(1)
    value: Expression = part(2)


class PartAssignment(Item, kinds="part_assignment"):
    __slots__ = ()
    target: Token = part(0)
    selectors: list[Selector] = part(slice(1, -2))
    sign: Token = part(-2)
    value: Expression = part(-1)


class YokeReplacement(Item, kinds="yoke_replacement"):
    __slots__ = ()
    target: Token = part(1)
    transfer: Expression = part(3)


class Skip(Item, kinds="empty_instruction"):
    __slots__ = ()


class Assertion(Item, kinds="assertion"):
    """Its `opener` is a NAME token, as `assert` is not reserved."""

    __slots__ = ()
    condition: Expression = part(1)


class ProcedureCall(Item, kinds="procedure_call"):
    __slots__ = ()
    callee: Token = part(1)
    arguments: Arguments = part(2)


class _Structured(Item):
    __slots__ = ()
    header_end: Token = part(2)  # `then` or `do`
    blocks: list[Block] = part(slice(3, None, 2))


class Conditional(_Structured, kinds="conditional"):
    __slots__ = ()
    condition: Expression = part(1)
    yes: Block = part(3)
    else_keyword: Token = part(4)
    no: Block = part(5)


class OneArmedIf(_Structured, kinds="one_armed_if"):
    """The syntax error `missing-else`."""

    __slots__ = ()
    condition: Expression = part(1)
    yes: Block = part(3)


class ErrorHandler(_Structured, kinds="error_handler"):
    __slots__ = ()
    word: Expression = part(1)
    block: Block = part(3)


class Loop(_Structured, kinds="loop"):
    __slots__ = ()
    condition: Expression = part(1)
    block: Block = part(3)


Routine: TypeAlias = ProcedureDeclaration | BlockFunction | ExpressionFunction
Declaration: TypeAlias = VariableDeclaration | TypeDefinition | Routine | Multiprocedure
Structured: TypeAlias = Conditional | OneArmedIf | ErrorHandler | Loop
Instruction: TypeAlias = Assignment | PartAssignment | YokeReplacement | Skip | Assertion | ProcedureCall | Structured
AnyItem: TypeAlias = Declaration | Instruction
AnyNode: TypeAlias = (
    File
    | Program
    | Block
    | AnyItem
    | Parameters
    | Formals
    | Group
    | CompoundType
    | AttributeType
    | Expression
    | ExpressionPart
)
