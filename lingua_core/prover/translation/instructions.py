"""Declarations, instructions and handlers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import assert_never

from lingua_core.prover.ir import statements as ir
from lingua_core.prover.logic.formulas import both, either, negation, same
from lingua_core.prover.logic.terms import TRUE, WHOLE, Term, number, variable, word
from lingua_core.prover.logic.values import Options, Unsupported
from lingua_core.prover.translation.builder import Builder, Catcher, Dead, Statuses, joined, place_of
from lingua_core.prover.translation.expressions import condition, evaluate, with_body
from lingua_core.prover.translation.variables import NamedType, Variables
from lingua_core.semantics.bodies import WORD
from lingua_core.semantics.expressions import literal_value
from lingua_core.semantics.state import Procedure, State, demand_free, find
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import Call, Constant, Subject, ValueTerm
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.items import (
    AnyItem,
    Assertion,
    Assignment,
    BlockFunction,
    Conditional,
    Declaration,
    ErrorHandler,
    ExpressionFunction,
    Loop,
    Multiprocedure,
    OneArmedIf,
    PartAssignment,
    ProcedureCall,
    ProcedureDeclaration,
    Skip,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import declared_names, routines_of
from lingua_core.syntax.tree.terms import assigned_term, term_of, transfer_term_of

Caller = Callable[[State, FunctionCall | ProcedureCall], Options]


class Frame:
    """Translates the items of one body, in its `scope`."""

    def __init__(self, variables: Variables, scope: State, call: Caller) -> None:
        self.scope = scope
        self._variables = variables
        self._builder: Builder = variables.builder
        self._call = call

    def _is_routine(self, name: Token) -> bool:
        return type(find(self.scope, name.text)) is Procedure

    def _leaf(self, leaf: Token | Call | Subject) -> Options:
        return self._call(self.scope, leaf.phrase) if isinstance(leaf, Call) else self._variables.read(self.scope, leaf)

    def value(self, expression: Expression) -> Options:
        return evaluate(self._builder, term_of(expression, self._is_routine), self._leaf)

    def _condition(self, expression: Expression) -> Term:
        return condition(self._builder, term_of(expression, self._is_routine), self._leaf)

    def block(self, items: Sequence[AnyItem]) -> Options:
        declarations = [item for item in items if isinstance(item, Declaration)]
        before = len(self._builder.out)
        try:
            for item in declarations:
                self._item(item)
        finally:
            # After a declaration that fails, a handler would see only some of the names.
            failing = [each for each in self._builder.out[before:] if not isinstance(each, ir.Assign)]
            if failing and any(isinstance(item, ErrorHandler) for item in items):
                raise Unsupported("a declaration may fail, and an `if-error` follows it")
        self._instructions([item for item in items if not isinstance(item, Declaration)])
        return []

    def _instructions(self, items: Sequence[AnyItem]) -> None:
        handlers = [(index, item) for index, item in enumerate(items) if isinstance(item, ErrorHandler)]
        if handlers:
            index, handler = handlers[-1]
            self._handled(items[:index], handler)
            items = items[index + 1 :]
        for item in items:
            self._item(item)

    def _item(self, item: AnyItem) -> None:
        builder, variables, scope = self._builder, self._variables, self.scope
        match item:
            case Assignment() | PartAssignment():
                cell = variables.cell(scope, item.target)
                value = evaluate(builder, assigned_term(item, self._is_routine), self._leaf)
                variables.store([(cell, variables.admitted(cell, value, item.value), TRUE)])
            case ProcedureCall():
                self._call(scope, item)
            case Conditional():
                test = self._condition(item.condition)
                builder.branch(test, lambda: self.block(item.yes.items), lambda: self.block(item.no.items))
            case Loop():
                self._loop(item)
            case Assertion():
                builder.demand(self._condition(item.condition), "assertion-failed", item.condition)
            case YokeReplacement():
                variables.replace_yoke(scope, variables.cell(scope, item.target), transfer_term_of(item.transfer), item)
            case Skip():
                pass
            case VariableDeclaration() | TypeDefinition():
                self._typed_declaration(item)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
                horizon = len(scope) + len(routines_of(item))
                for member in routines_of(item):
                    with builder.rules_at(member.name):
                        demand_free(scope, member.name)
                    scope[member.name.text] = Procedure(member, scope, horizon)
            case ErrorHandler() | OneArmedIf():
                raise AssertionError("a handler belongs to its block, and a syntax error is never proved")
            case _:
                assert_never(item)

    def _typed_declaration(self, item: VariableDeclaration | TypeDefinition) -> None:
        variables, scope = self._variables, self.scope
        for name in declared_names(item):
            with self._builder.rules_at(name):
                demand_free(scope, name)
            term = term_in(scope, item.type)
            body, yoke = variables.type_of(
                scope, term, lambda each: variables.kept(scope, variables.reading(scope, each))
            )
            if isinstance(item, VariableDeclaration):
                variables.declare(scope, name.text, body, yoke, None)
            else:
                scope[name.text] = NamedType(body, yoke, len(scope))

    def _loop(self, item: Loop) -> None:
        builder, variables = self._builder, self._variables
        head, label, start = (
            ir.Head(builder.serial(), "loop", place_of(item.opener)),
            builder.serial(),
            len(variables.touched),
        )
        exits: list[Statuses] = []

        def one_round() -> None:
            test = self._condition(item.condition)
            if test is not TRUE:
                builder.emit(ir.Branch(test, [], [ir.Leave(label)]))
                exits.append(builder.statuses)
            self.block(item.block.items)

        while True:
            exits.clear()
            body, outcome = builder.aside(one_round)
            widened = joined([builder.statuses, outcome[1]]) if outcome else builder.statuses
            if widened == builder.statuses:
                break
            builder.statuses = widened
        cells = [cell for cell in dict.fromkeys(variables.touched[start:]) if cell.serial in builder.statuses]
        facts = ir.Assume(both(*[variables.facts(cell) for cell in cells]), free=True)
        builder.emit(ir.Block(label, [ir.Loop(head, [facts, *body])]))
        if not exits:
            raise Dead
        builder.statuses = exits[0]

    def _handled(self, items: Sequence[AnyItem], handler: ErrorHandler) -> None:
        builder, term = self._builder, term_of(handler.word, self._is_routine)
        codes = (
            (str(literal_value(term.kind, term.text)),) if isinstance(term, Constant) and term.kind == "WORD" else None
        )
        catcher = Catcher(builder.serial(), codes, variable(f"{builder.serial()} error", "", WHOLE))
        done = builder.serial()

        def attempt() -> None:
            builder.catchers = [*builder.catchers, catcher]
            self._instructions(items)
            builder.emit(ir.Leave(done))

        def recover() -> None:
            if not catcher.caught:
                raise Dead
            builder.statuses = joined(catcher.statuses)
            if codes is None:
                self._pass_on_others(catcher, term)
            self.block(handler.block.items)

        attempted, clean = builder.aside(attempt)
        recovery, recovered = builder.aside(recover)
        builder.emit(ir.Block(done, [ir.Block(catcher.label, attempted), *recovery]))
        outcomes = [outcome[1] for outcome in (clean, recovered) if outcome]
        if not outcomes:
            raise Dead
        builder.statuses = joined(outcomes)

    def _pass_on_others(self, catcher: Catcher, term: ValueTerm) -> None:
        builder = self._builder
        named = with_body(builder, evaluate(builder, term, self._leaf), WORD, "word-expected", term).term
        for index, demand in enumerate(catcher.caught):
            builder.check(either(negation(same(catcher.origin, number(index))), same(named, word(demand.code))), demand)
