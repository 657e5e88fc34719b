"""A procedure or function: its heading, its contract and its body, summed up for its callers."""

from __future__ import annotations

from lingua_core.checker.intervals.facts import UNKNOWN, Fact, anything
from lingua_core.checker.intervals.flow import GIVEN, SET, UNKNOWN_SLOT, UNKNOWN_YOKE, Slot
from lingua_core.checker.intervals.yokes import NO_ORIGIN
from lingua_core.checker.notes import DECLARES, Use
from lingua_core.checker.rules.assignments import identical_part, origin_of
from lingua_core.checker.rules.context import BodyContext
from lingua_core.checker.rules.damage import silenced, silenced_if
from lingua_core.checker.rules.instructions import Declare, check_block
from lingua_core.checker.rules.names import bind
from lingua_core.checker.rules.recursion import RoutineCheck
from lingua_core.checker.rules.specifications import assume_preconditions, check_postconditions
from lingua_core.checker.rules.types import check_declared_type, check_type, type_term
from lingua_core.checker.symbols import (
    RESULT,
    UNKNOWN_TYPE,
    KnownType,
    Parameter,
    RoutineSummary,
    Symbol,
    SymbolTable,
    result_symbol,
)
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.items import (
    BlockFunction,
    ExpressionFunction,
    Formal,
    ProcedureDeclaration,
    Routine,
)
from lingua_core.syntax.tree.shapes import inner_items
from lingua_core.syntax.tree.terms import yokes_in
from lingua_core.syntax.tree.types import TypeExpression


class RoutineBody(RoutineCheck):
    """One pass over a routine. Creating it checks the heading, and `check` does the rest."""

    def __init__(self, outer: BodyContext, symbol: Symbol, item: Routine, declare: Declare) -> None:
        self.symbol = symbol
        self.damaged = outer.is_damaged(item)
        self._item = item
        self._declare = declare
        self._context = BodyContext(outer.check, SymbolTable(item, outer.scope), outer.notes, outer.nesting + 1)
        self.parameters = self._check_formals(item.formals)
        self.preconditions = tuple([self._context.condition(clause.condition) for clause in item.preconditions])

    def _check_formals(self, formals: list[Formal]) -> tuple[Parameter, ...]:
        """Their types are evaluated before any is bound. Only a yoke that names formals waits until all are."""
        names = {formal.name.text for formal in formals}
        types: dict[TypeExpression, KnownType] = {}
        late_yokes: dict[TypeExpression, list[ValueTerm]] = {}
        for written in dict.fromkeys([formal.type for formal in formals]):
            if yokes := self._yokes_naming(names, written):
                late_yokes[written] = yokes
                types[written] = self._body_of(written)
            else:
                types[written] = check_declared_type(self._context, written, self._item)
        symbols = [self._bind(formal, types[formal.type]) for formal in formals]
        for written in late_yokes:
            types[written] = check_declared_type(self._context, written, self._item)
        parameters = []
        for formal, symbol in zip(formals, symbols, strict=True):
            its_type = types[formal.type]
            names_formals = False
            if formal.type in late_yokes:
                self._give_yoke(symbol, its_type)
                names_formals = its_type.yoke is not None and its_type.yoke.term in late_yokes[formal.type]
            parameters.append(Parameter(formal.name, its_type, formal.by_reference, names_formals))
        return tuple(parameters)

    def _yokes_naming(self, formals: set[str], written: TypeExpression) -> list[ValueTerm]:
        if not written.children:
            return []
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
        if its_type.body is not None:
            slot = Slot(its_type.clan, its_type.yoke, GIVEN if formal.by_reference else SET)
        elif formal.by_reference:
            slot = UNKNOWN_SLOT
        else:
            slot = Slot(UNKNOWN, UNKNOWN_YOKE, SET)
        bind(self._context, symbol, slot)
        return symbol

    def _give_yoke(self, formal: Symbol, its_type: KnownType) -> None:
        context = self._context
        formal.type = its_type
        if context.scope.variables.get(formal.name.text) is formal and its_type.body is not None:
            slot = Slot(its_type.clan, its_type.yoke, context.slot(formal.name).initialization)
            context.flow.put(formal.name.text, slot)
            context.notes.uses[formal.name] = Use(formal, DECLARES, slot)

    def check(self) -> RoutineSummary:
        context = self._context
        item = self._item
        if self.preconditions:
            with silenced_if(self.damaged, context):
                assume_preconditions(context, item)
        context.at_entry = context.flow.slots
        heading = context.scope.copy() if item.postconditions else None
        check_block(context, inner_items(item), self._declare)
        result, result_type = self._result()
        if heading is not None:
            result = self._after_the_postconditions(heading, result, result_type)
        parameters = tuple([self._as_left(each) if each.by_reference else each for each in self.parameters])
        raises = frozenset(context.error_flow.escaping)
        return RoutineSummary(parameters, result, result_type, raises, context.flow.live, self.preconditions)

    def _after_the_postconditions(self, heading: SymbolTable, result: Fact, result_type: KnownType) -> Fact:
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
        with silenced_if(self.damaged, context):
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
