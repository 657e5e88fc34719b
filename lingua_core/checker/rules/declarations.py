"""Declarations: binding names, and summing up procedures and functions for their callers."""

from __future__ import annotations

from contextlib import nullcontext
from typing import assert_never

from lingua_core.checker.intervals.facts import UNKNOWN, Fact, anything
from lingua_core.checker.intervals.flow import GIVEN, SET, UNKNOWN_SLOT, UNSET, UNSURE, Slot
from lingua_core.checker.intervals.yokes import NO_ORIGIN
from lingua_core.checker.notes import DECLARES, Use
from lingua_core.checker.rules.assignments import identical_part, origin_of
from lingua_core.checker.rules.context import Context
from lingua_core.checker.rules.damage import silenced
from lingua_core.checker.rules.instructions import check_block
from lingua_core.checker.rules.names import bind
from lingua_core.checker.rules.recursion import RoutineCheck, check_together
from lingua_core.checker.rules.specifications import assume_preconditions, check_postconditions
from lingua_core.checker.rules.types import check_type, type_term
from lingua_core.checker.symbols import (
    RESULT,
    UNKNOWN_TYPE,
    KnownType,
    Parameter,
    Scope,
    Summary,
    Symbol,
    result_symbol,
)
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.items import (
    BlockFunction,
    Declaration,
    ExpressionFunction,
    Formal,
    Multiprocedure,
    ProcedureDeclaration,
    Routine,
    TypeDefinition,
    VariableDeclaration,
)
from lingua_core.syntax.tree.shapes import inner_items, routines_of
from lingua_core.syntax.tree.terms import ALIASES, yokes_in
from lingua_core.syntax.tree.types import TypeExpression


def check_declaration(context: Context, item: Declaration) -> None:
    context.check.poll()
    match item:
        case VariableDeclaration():
            _declare_variables(context, item)
        case TypeDefinition():
            bind(context, Symbol("type", item.name, item, _declared_type(context, item.type, item)))
        case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
            members = {}
            for each in routines_of(item):
                symbol = Symbol("procedure" if isinstance(each, ProcedureDeclaration) else "function", each.name, each)
                bind(context, symbol)
                members[symbol] = each
            check_together(context, lambda: [_RoutineBody(context, symbol, each) for symbol, each in members.items()])
        case _:
            assert_never(item)


def _declare_variables(context: Context, item: VariableDeclaration) -> None:
    its_type = _declared_type(context, item.type, item)
    names = item.names
    for name in names:
        slot = Slot(anything(its_type.body), its_type.yoke, UNSURE if its_type.body is None else UNSET)
        bind(context, Symbol("variable", name, item, its_type), slot)
        if name.text in ALIASES and name is not names[-1]:
            # The type is evaluated for each name, so in `let real, x be real tel` it then means a variable.
            terms = context.check.terms
            first_meaning = terms.pop(item.type)
            its_type = _declared_type(context, item.type, item)
            terms[item.type] = first_meaning


def _declared_type(context: Context, written: TypeExpression, item: Node) -> KnownType:
    if not context.is_damaged(item):
        return check_type(context, written)
    with silenced(context):
        check_type(context, written)
    return UNKNOWN_TYPE


class _RoutineBody(RoutineCheck):
    """Creating one checks the header."""

    def __init__(self, outer: Context, symbol: Symbol, item: Routine) -> None:
        self.symbol = symbol
        self.damaged = outer.is_damaged(item)
        self._item = item
        self._context = context = Context(outer.check, Scope(item, outer.scope), outer.notes, outer.nesting + 1)
        formals = item.formals
        names = {formal.name.text for formal in formals}
        written = {formal.type: None for formal in formals}
        # The type of a formal is evaluated with no variable in sight, so all come before any is bound.
        # Only a yoke that names formals waits until then.
        late = {each: yokes for each in written if each.children and (yokes := self._yokes_naming(names, each))}
        types = {each: self._body_of(each) if each in late else _declared_type(context, each, item) for each in written}
        symbols = [self._bind(formal, types[formal.type]) for formal in formals]
        types |= {each: _declared_type(context, each, item) for each in late}
        parameters = []
        for (name, each, by_reference), formal in zip(formals, symbols, strict=True):
            yoke = types[each].yoke
            if each in late:
                self._give_yoke(formal, types[each])
            names_formals = each in late and yoke is not None and yoke.term in late[each]
            parameters.append(Parameter(name, types[each], by_reference, names_formals))
        self.parameters = tuple(parameters)
        self.preconditions = tuple([context.condition(clause.condition) for clause in item.preconditions])

    def _yokes_naming(self, formals: set[str], written: TypeExpression) -> list[ValueTerm]:
        term = type_term(self._context, written)
        if formals.isdisjoint([name.text for name in free_names(term)]):
            return []
        return [yoke for yoke in yokes_in(term) if any(name.text in formals for name in free_names(yoke))]

    def _body_of(self, written: TypeExpression) -> KnownType:
        with self._context.unnoted(), silenced(self._context):
            return UNKNOWN_TYPE if self.damaged else KnownType(check_type(self._context, written).body)

    def _bind(self, formal: Formal, its_type: KnownType) -> Symbol:
        symbol = Symbol("variable", formal.name, self._item, its_type)
        symbol.role = "ref" if formal.by_reference else "val"
        slot = Slot(its_type.clan, its_type.yoke, GIVEN if formal.by_reference else SET)
        bind(self._context, symbol, UNKNOWN_SLOT if its_type.body is None else slot)
        return symbol

    def _give_yoke(self, formal: Symbol, its_type: KnownType) -> None:
        context = self._context
        formal.type = its_type
        if context.scope.variables.get(formal.name.text) is formal and its_type.body is not None:
            slot = Slot(its_type.clan, its_type.yoke, context.slot(formal.name).initialization)
            context.flow.put(formal.name.text, slot)
            context.notes.uses[formal.name] = Use(formal, DECLARES, slot)

    def check(self) -> Summary:
        context = self._context
        item = self._item
        if self.preconditions:
            with silenced(context) if self.damaged else nullcontext():
                assume_preconditions(context, item)
        context.at_entry = context.flow.slots
        heading = context.scope.copy() if item.postconditions else None
        check_block(context, inner_items(item), check_declaration)
        result, result_type = self._result()
        if heading is not None:
            result = self._after_the_postconditions(heading, result, result_type)
        parameters = tuple([self._as_left(each) if each.by_reference else each for each in self.parameters])
        raises = frozenset(context.error_flow.escaping)
        return Summary(parameters, result, result_type, raises, context.flow.live, self.preconditions)

    def _after_the_postconditions(self, heading: Scope, result: Fact, result_type: KnownType) -> Fact:
        """They see the heading's names, the value formals as they were at entry, and a function's result."""
        context = self._context
        item = self._item
        assert context.at_entry is not None
        context.scope = heading
        for name, formal in heading.variables.items():
            if formal.role == "val":
                context.flow.put(name, context.at_entry.get(name))
        is_function = not isinstance(item, ProcedureDeclaration)
        if is_function:
            heading.bind(result_symbol(item, result_type))
            context.flow.put(RESULT, Slot(result, result_type.yoke, SET))
        with silenced(context) if self.damaged else nullcontext():
            check_postconditions(context, item)
        return context.flow.slots[RESULT].fact if is_function else result

    def _result(self) -> tuple[Fact, KnownType]:
        context = self._context
        item = self._item
        if isinstance(item, ProcedureDeclaration):
            return UNKNOWN, UNKNOWN_TYPE
        place = item.result
        term = context.term(item.result)
        if self.damaged:
            with silenced(context):
                context.value(term)
                if isinstance(item, BlockFunction):
                    check_type(context, item.result_type)
            return UNKNOWN, UNKNOWN_TYPE
        fact = context.value(term)
        if isinstance(item, ExpressionFunction):
            return fact, KnownType(fact.body)
        declared = check_type(context, item.result_type)
        owner = f"the result of `{item.name.text}`"
        context.notes.expected[place] = anything(declared.body)
        fitting = identical_part(context, declared.body, fact, place, owner, ((item.result_type, "the result's type"),))
        if fitting is None:
            return declared.clan, declared
        origin = NO_ORIGIN if declared.yoke is None else origin_of(context, term)
        return context.impose(declared.yoke, fitting, place, owner, origin), declared

    def _as_left(self, parameter: Parameter) -> Parameter:
        context = self._context
        name = parameter.name.text
        left = context.slot(parameter.name)
        assigned = name in context.last_store or left is UNKNOWN_SLOT
        return parameter._replace(left=left, assigned=assigned, may_be_read=name in context.error_flow.read_unguarded)
