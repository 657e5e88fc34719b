"""One activation of a procedure or function, from its arguments on: the body, the result's type, and the contract."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from lingua_core.prover.ir.statements import Demand
from lingua_core.prover.logic.formulas import both, implies
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.terms import LogicTerm
from lingua_core.prover.logic.values import Options, Value, only, well_formed
from lingua_core.prover.translation.builder import BoundYoke
from lingua_core.prover.translation.expressions import enforce, with_body
from lingua_core.prover.translation.instructions import BodyTranslator
from lingua_core.prover.translation.parameters import Passed
from lingua_core.prover.translation.scopes import Caller, ScopeReader
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.state import CALLEE, Procedure, State
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.contents import assigned_names, free_names, reyoked_names
from lingua_core.syntax.tree.items import BlockFunction, Declaration, Loop, ProcedureDeclaration, Routine
from lingua_core.syntax.tree.shapes import all_items, declared_names, inner_items

RESULT = "result"


class Context(NamedTuple):
    """What all activations of one translation share."""

    variables: Variables
    call: Caller
    is_as_written: Callable[[Loop], bool]


class Ending(NamedTuple):
    """How a body ended."""

    result: Options
    references: list[
        tuple[Options, LogicTerm] | None
    ]  # the contents, and whether there are any; None if never assigned
    yoke: BoundYoke | None = None  # of the result


def changed_by(declaration: Routine) -> set[str]:
    """The names to which a routine may give another value or yoke."""
    return {name.text for item in all_items(declaration) for name in (*assigned_names(item), *reyoked_names(item))}


class Activation:
    """A callee with the arguments that have passed its formals' tests."""

    def __init__(self, context: Context, callee: Procedure, parameters: list[Passed]) -> None:
        self.callee = callee
        self.declaration: Routine = callee.declaration
        self.parameters = parameters
        self.references = [each for each in parameters if each.formal.by_reference]
        self._context = context
        self._variables = context.variables
        self._builder = context.variables.builder

    def _reader(self, scope: State) -> ScopeReader:
        arguments = {each.name: each.argument for each in self.parameters}
        return ScopeReader(self._variables, self._context.call, scope, arguments)

    def _heading(self, references: list[Argument] | None = None, result: Value | None = None) -> ScopeReader:
        """What a contract sees: the arguments, but for reference formals these others if they are given."""
        scope: State = {CALLEE: self.callee}
        last = dict(zip([each.name for each in self.references], references or [], strict=False))
        for each in self.parameters:
            self._variables.declare(scope, each.name, each.body, None, last.get(each.name, each.argument), fixed=True)
        reader = self._reader(scope)
        if result is not None:
            reader.conditions = reader.conditions.binding(RESULT, result)
        return reader

    def names(self, references: list[Argument] | None = None, result: Value | None = None) -> Names:
        return self._heading(references, result).names()

    def check_precondition(self, at_call: Demand) -> None:
        if self.declaration.preconditions:
            reader = self._heading()
            for clause in self.declaration.preconditions:
                reader.require(clause.condition, at_call)

    def precondition(self) -> LogicTerm:
        return self._heading().met([clause.condition for clause in self.declaration.preconditions])

    @cached_property
    def body_reader(self) -> ScopeReader:
        """The scope in which the body starts. It may read a caller's variable in place, as none changes meanwhile."""
        scope: State = {CALLEE: self.callee}
        changed = changed_by(self.declaration)
        for each in self.parameters:
            self._variables.declare(
                scope, each.name, each.body, each.yoke, each.argument, fixed=each.name not in changed
            )
        return self._reader(scope)

    def run(self) -> Ending:
        ending = self.run_body()
        if self.declaration.postconditions and ending.result:
            self._builder.cases(ending.result, self._check_postcondition)
        elif self.declaration.postconditions:
            self._check_postcondition(None)
        return ending

    def run_body(self) -> Ending:
        variables = self._variables
        declaration = self.declaration
        reader = self.body_reader
        BodyTranslator(reader, self._context.is_as_written).block(inner_items(declaration))
        if isinstance(declaration, ProcedureDeclaration):
            storages = [variables.storage(reader.scope, each.formal.name) for each in self.references]
            return Ending(
                [],
                [
                    None if storage.fixed else (variables.contents(storage), variables.is_set(storage))
                    for storage in storages
                ],
            )
        result = reader.value(declaration.result)
        if not isinstance(declaration, BlockFunction):
            return Ending(result, [])
        term = term_in(reader.scope, declaration.result_type)
        body, yoke = variables.type_of(reader.scope, term, partial(variables.reading, reader.scope))
        value = with_body(self._builder, result, body, "body-mismatch", declaration.result)
        enforce(self._builder, yoke, value, declaration.result)
        return Ending(only(variables.narrowed(value, yoke)), [], yoke)

    def _check_postcondition(self, result: Value | None) -> Options:
        reader = self._heading(result=result)
        for each in self.references:
            reader.scope[each.name] = self.body_reader.scope[each.name]
        return reader.require_each(
            [clause.condition for clause in self.declaration.postconditions], "postcondition-failed"
        )

    def result_yoke(self) -> BoundYoke | None:
        """The yoke of the result's type, if it means the same to a caller: it reads nothing that the body makes."""
        declaration = self.declaration
        if not isinstance(declaration, BlockFunction):
            return None
        items = [item for item in inner_items(declaration) if isinstance(item, Declaration)]
        made = changed_by(declaration) | {name.text for item in items for name in declared_names(item)}
        if any(name.text in made for name in free_names(declaration.result_type)):
            return None
        scope = self._heading().scope
        term = term_in(scope, declaration.result_type)
        return self._variables.type_of(scope, term, partial(self._variables.reading, scope))[1]

    def promise(self, references: list[Argument], result: Value | None) -> tuple[LogicTerm, LogicTerm]:
        """What holds of all that a call gives back: by the types alone, and by `post`. A run has tested both."""
        variables = self._variables
        reyoked = {name.text for item in all_items(self.declaration) for name in reyoked_names(item)}
        typed = []
        for parameter, (value, is_set) in zip(self.references, references, strict=True):
            yoke = None if parameter.name in reyoked else parameter.yoke
            typed.append(implies(is_set, both(well_formed(value), variables.holds(yoke, value))))
        if result is not None:
            typed += [well_formed(result), variables.holds(self.result_yoke(), result)]
        posts = [clause.condition for clause in self.declaration.postconditions]
        return both(*typed), self._heading(references, result).met(posts)
