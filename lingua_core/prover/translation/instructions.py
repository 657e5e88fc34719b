"""Declarations, instructions and handlers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import assert_never

from lingua_core.prover.ir import statements as ir
from lingua_core.prover.logic.formulas import either, negation, same
from lingua_core.prover.logic.terms import TRUE, WHOLE, number, word
from lingua_core.prover.logic.values import Options, Unsupported
from lingua_core.prover.translation.builder import BoundYoke, Catcher, Dead, NotStraight, joined
from lingua_core.prover.translation.expressions import evaluate, with_body, written_word
from lingua_core.prover.translation.loops import LoopTranslator
from lingua_core.prover.translation.scopes import ScopeReader
from lingua_core.prover.translation.variables import NamedType
from lingua_core.semantics.bodies import WORD
from lingua_core.semantics.state import Procedure, demand_free
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.concrete import ValueTerm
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
    Routine,
    Skip,
    TypeDefinition,
    VariableDeclaration,
    YokeReplacement,
)
from lingua_core.syntax.tree.shapes import declared_names, routines_of
from lingua_core.syntax.tree.terms import assigned_term, transfer_term_of


class BodyTranslator:
    """Translates the items of one body. `is_as_written` tells the loops to which the prover may add nothing."""

    def __init__(self, reader: ScopeReader, is_as_written: Callable[[Loop], bool]) -> None:
        self._reader = reader
        self._scope = reader.scope
        self._variables = reader.variables
        self._builder = reader.builder
        self._is_as_written = is_as_written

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
        builder = self._builder
        reader = self._reader
        variables = self._variables
        match item:
            case Assignment() | PartAssignment():
                storage = variables.storage(self._scope, item.target)
                value = evaluate(builder, assigned_term(item, reader.is_routine), reader.code)
                variables.store([(storage, variables.admitted(storage, value, item.value), TRUE)])
            case ProcedureCall():
                reader.call(item)
            case Conditional():
                test = reader.test(item.condition)
                builder.branch(test, lambda: self.block(item.yes.items), lambda: self.block(item.no.items))
            case Loop():
                self._note_a_jump()
                loop = LoopTranslator(reader, item, lambda: self.block(item.block.items))
                loop.translate(as_written=self._is_as_written(item))
            case Assertion():
                reader.require_each([item.condition], "assertion-failed")
            case YokeReplacement():
                storage = variables.storage(self._scope, item.target)
                variables.replace_yoke(self._scope, storage, transfer_term_of(item.transfer), item)
            case Skip():
                pass
            case VariableDeclaration() | TypeDefinition():
                self._typed_declaration(item)
            case ProcedureDeclaration() | BlockFunction() | ExpressionFunction() | Multiprocedure():
                self._declare_routines(routines_of(item))
            case ErrorHandler() | OneArmedIf():
                raise AssertionError("a handler belongs to its block, and a syntax error is never proved")
            case _:
                assert_never(item)

    def _note_a_jump(self) -> None:
        if self._builder.describing:
            raise NotStraight
        self._builder.jumps_written += 1

    def _declare_routines(self, group: Sequence[Routine]) -> None:
        scope = self._scope
        horizon = len(scope) + len(group)
        for member in group:
            with self._builder.rules_at(member.name):
                demand_free(scope, member.name)
            scope[member.name.text] = Procedure(member, scope, horizon)

    def _typed_declaration(self, item: VariableDeclaration | TypeDefinition) -> None:
        variables = self._variables
        scope = self._scope

        def kept(transfer: ValueTerm) -> BoundYoke:
            return variables.kept(scope, variables.reading(scope, transfer))

        for name in declared_names(item):
            with self._builder.rules_at(name):
                demand_free(scope, name)
            body, yoke = variables.type_of(scope, term_in(scope, item.type), kept)
            if isinstance(item, VariableDeclaration):
                variables.declare(scope, name.text, body, yoke, None)
            else:
                scope[name.text] = NamedType(body, yoke, len(scope))

    def _handled(self, items: Sequence[AnyItem], handler: ErrorHandler) -> None:
        self._note_a_jump()
        builder = self._builder
        term = self._reader.term(handler.word)
        code = written_word(term)
        catcher = Catcher(builder.serial(), None if code is None else (code,), builder.temporary(WHOLE))
        done = builder.serial()

        def attempt() -> None:
            builder.catchers = [*builder.catchers, catcher]
            self._instructions(items)
            builder.emit(ir.Leave(done))

        def recover() -> None:
            if not catcher.caught:
                raise Dead
            builder.statuses = joined(catcher.statuses)
            if code is None:
                self._pass_on_others(catcher, term)
            self.block(handler.block.items)

        attempted, clean = builder.aside(attempt)
        recovery, recovered = builder.aside(recover)
        builder.emit(ir.Labelled(done, [ir.Labelled(catcher.label, attempted), *recovery]))
        statuses = [outcome.statuses for outcome in (clean, recovered) if outcome]
        if not statuses:
            raise Dead
        builder.statuses = joined(statuses)

    def _pass_on_others(self, catcher: Catcher, term: ValueTerm) -> None:
        builder = self._builder
        named = with_body(builder, evaluate(builder, term, self._reader.code), WORD, "word-expected", term).term
        for index, demand in enumerate(catcher.caught):
            is_another = negation(same(catcher.origin, number(index)))
            builder.check(either(is_another, same(named, word(demand.code))), demand)
