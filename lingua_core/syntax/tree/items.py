"""The phrases of programs, declarations and instructions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from lingua_core.syntax.tree.base import Item, Node, Phrase, Token
from lingua_core.syntax.tree.expressions import Arguments, Expression, ExpressionPart, Lists, Selector
from lingua_core.syntax.tree.fields import Field, field
from lingua_core.syntax.tree.forms import HIDEABLE
from lingua_core.syntax.tree.types import AttributeType, CompoundType, TypeExpression


class Block(Phrase, kinds="block"):
    __slots__ = ()
    items: Field[list[AnyItem]] = Field(slice(0, None, 2), "items")
    separators: Field[list[Token]] = Field(slice(1, None, 2))


class Program(Phrase, kinds="program"):
    __slots__ = ()
    block: Field[Block] = Field(1, "items")

    @property
    def items(self) -> list[AnyItem]:
        return self.block.items


class File(Phrase, kinds="file"):
    __slots__ = ()

    @field("items")
    def program(self) -> Program | None:
        first = self.children[0]
        return first if isinstance(first, Program) else None

    @property
    def items(self) -> list[AnyItem]:
        program = self.program
        return program.items if program else []


# Parameters


class Formal(NamedTuple):
    name: Token
    type: TypeExpression
    by_reference: bool


class Group(Phrase, kinds="group"):
    __slots__ = ()
    names: Field[list[Token]] = Field(slice(0, -2, 2), "declared")
    type: Field[TypeExpression] = Field(-1, "type")


class Formals(Phrase, kinds="formals"):
    __slots__ = ()

    @field("part")
    def groups(self) -> list[Group]:
        return [child for child in self.children if isinstance(child, Group)]


class Parameters(Lists, kinds="function_parameters procedure_parameters"):
    __slots__ = ()

    @field("part")
    def lists(self) -> list[Formals]:
        return [child for child in self.children if isinstance(child, Formals)]

    @property
    def formals(self) -> list[Formal]:
        """Value parameters first: the order in which a call passes them."""
        found = []
        for by_reference in (False, True):
            if formals := self._list(Formals, by_reference=by_reference):
                found += [Formal(name, group.type, by_reference) for group in formals.groups for name in group.names]
        return found


# Specifications


class _Clause(Phrase):
    __slots__ = ()
    keyword: Field[Token] = Field(0, "keyword")
    condition: Field[Expression] = Field(1, "condition")


class Precondition(_Clause, kinds="precondition"):
    __slots__ = ()


class Postcondition(_Clause, kinds="postcondition"):
    __slots__ = ()


class Invariant(_Clause, kinds="invariant"):
    __slots__ = ()


class Decreases(Phrase, kinds="decreases"):
    __slots__ = ()
    keyword: Field[Token] = Field(0, "keyword")
    measures: Field[list[Expression]] = Field(slice(1, None, 2), "condition")


# Declarations


class VariableDeclaration(Item, kinds="variable_declaration"):
    __slots__ = ()
    declares = True
    names: Field[list[Token]] = Field(slice(1, -3, 2), "declared")
    type: Field[TypeExpression] = Field(-2, "type")


class TypeDefinition(Item, kinds="type_definition"):
    __slots__ = ()
    declares = True
    name: Field[Token] = Field(1, "declared")
    type: Field[TypeExpression] = Field(-2, "type")


class _Routine(Item):
    __slots__ = ("hides_a_built_in",)
    declares = True
    name: Field[Token] = Field(1, "declared")
    parameters: Field[Parameters] = Field(2, "part")

    def __init__(self, kind: str, children: Sequence[Node], opener: Token, size: int) -> None:
        super().__init__(kind, children, opener, size)
        inner = [item for body in children if isinstance(body, Program | Block) for item in body.items]
        self.hides_a_built_in = self.name.text in HIDEABLE or any(item.hides_a_built_in for item in inner)

    @field("part")
    def preconditions(self) -> list[Precondition]:
        return [child for child in self.children if isinstance(child, Precondition)]

    @field("part")
    def postconditions(self) -> list[Postcondition]:
        return [child for child in self.children if isinstance(child, Postcondition)]

    @property
    def contract(self) -> list[Precondition | Postcondition]:
        return [*self.preconditions, *self.postconditions]

    @property
    def formals(self) -> list[Formal]:
        return self.parameters.formals

    @property
    def closer(self) -> list[Token]:
        """`end proc`, `end fun` or `endfun`."""
        words = self.children[-1:] if self.last.kind == "endfun" else self.children[-2:]
        return [word.first for word in words]


def _before_closer(distance: int) -> Callable[[_Routine], Any]:
    """The place of a function's child, counted back from the closer, which has one word or two."""

    def child_of(function: _Routine) -> Node:
        children = function.children
        closer_size = 1 if children[-1].kind == "endfun" else 2
        return children[-closer_size - distance]

    return child_of


class ProcedureDeclaration(_Routine, kinds="procedure"):
    __slots__ = ()
    body: Field[Program | Block] = Field(-3, "items")


class BlockFunction(_Routine, kinds="function"):
    __slots__ = ()
    body: Field[Program | Block] = Field(_before_closer(5), "items")
    return_keyword: Field[Token] = Field(_before_closer(4))
    result: Field[Expression] = Field(_before_closer(3), "data")
    result_type: Field[TypeExpression] = Field(_before_closer(1), "type")


class ExpressionFunction(_Routine, kinds="expression_function"):
    __slots__ = ()
    result: Field[Expression] = Field(_before_closer(1), "data")


class Multiprocedure(Item, kinds="multiprocedure"):
    __slots__ = ("hides_a_built_in",)
    declares = True

    def __init__(self, kind: str, children: Sequence[Node], opener: Token, size: int) -> None:
        super().__init__(kind, children, opener, size)
        self.hides_a_built_in = any(member.hides_a_built_in for member in self.members)

    @field("items")
    def members(self) -> list[ProcedureDeclaration]:
        return [child for child in self.children if isinstance(child, ProcedureDeclaration)]


# Instructions


class Assignment(Item, kinds="assignment"):
    __slots__ = ()
    target: Field[Token] = Field(0, "assigned")
    sign: Field[Token] = Field(1)
    value: Field[Expression] = Field(2, "data")


class PartAssignment(Item, kinds="part_assignment"):
    __slots__ = ()
    target: Field[Token] = Field(0, "assigned")
    selectors: Field[list[Selector]] = Field(slice(1, -2), "part")
    sign: Field[Token] = Field(-2)
    value: Field[Expression] = Field(-1, "data")


class YokeReplacement(Item, kinds="yoke_replacement"):
    __slots__ = ()
    target: Field[Token] = Field(1, "assigned")
    transfer: Field[Expression] = Field(3, "transfer")


class Skip(Item, kinds="empty_instruction"):
    __slots__ = ()


class Assertion(Item, kinds="assertion"):
    __slots__ = ()
    keyword: Field[Token] = Field(0, "keyword")
    condition: Field[Expression] = Field(1, "condition")


class ProcedureCall(Item, kinds="procedure_call"):
    __slots__ = ()
    callee: Field[Token] = Field(1, "callee")
    arguments: Field[Arguments] = Field(2, "part")


class Structured(Item):
    """An instruction that holds blocks. Code that needs no more than this says so, and then takes any new one."""

    __slots__ = ()
    header_end: Field[Token] = Field(2)  # `then` or `do`

    @property
    def blocks(self) -> list[Block]:
        return [child for child in self.children if isinstance(child, Block)]


class Conditional(Structured, kinds="conditional"):
    __slots__ = ()
    condition: Field[Expression] = Field(1, "data")
    yes: Field[Block] = Field(3, "items")
    else_keyword: Field[Token] = Field(4)
    no: Field[Block] = Field(5, "items")


class OneArmedIf(Structured, kinds="one_armed_if"):
    """The syntax error `missing-else`."""

    __slots__ = ()
    condition: Field[Expression] = Field(1, "data")
    yes: Field[Block] = Field(3, "items")


class ErrorHandler(Structured, kinds="error_handler"):
    __slots__ = ()
    word: Field[Expression] = Field(1, "data")
    block: Field[Block] = Field(3, "items")


class Loop(Structured, kinds="loop"):
    __slots__ = ()
    condition: Field[Expression] = Field(1, "data")
    header_end: Field[Token] = Field(-3)
    block: Field[Block] = Field(-2, "items")

    @field("part")
    def invariants(self) -> list[Invariant]:
        return [child for child in self.children if isinstance(child, Invariant)]

    @field("part")
    def decreases(self) -> Decreases | None:
        last_of_heading = self.children[-4]
        return last_of_heading if isinstance(last_of_heading, Decreases) else None

    @property
    def measures(self) -> list[Expression]:
        decreases = self.decreases
        return decreases.measures if decreases else []


SpecificationClause: TypeAlias = Precondition | Postcondition | Invariant | Decreases
Routine: TypeAlias = ProcedureDeclaration | BlockFunction | ExpressionFunction
Declaration: TypeAlias = VariableDeclaration | TypeDefinition | Routine | Multiprocedure
SimpleInstruction: TypeAlias = Assignment | PartAssignment | YokeReplacement | Skip | Assertion | ProcedureCall
Instruction: TypeAlias = SimpleInstruction | Conditional | OneArmedIf | ErrorHandler | Loop
Tested: TypeAlias = Conditional | Loop  # their `condition` decides what runs next
AnyItem: TypeAlias = Declaration | Instruction
AnyNode: TypeAlias = (
    File
    | Program
    | Block
    | AnyItem
    | SpecificationClause
    | Parameters
    | Formals
    | Group
    | CompoundType
    | AttributeType
    | Expression
    | ExpressionPart
)
