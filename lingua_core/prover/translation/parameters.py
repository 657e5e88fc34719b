"""Passing parameters in: tested at a call, and assumed at the entry of a subject or a routine."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lingua_core.prover.ir.statements import Assume
from lingua_core.prover.logic.formulas import implies
from lingua_core.prover.logic.values import Options, well_formed
from lingua_core.prover.translation.builder import Yoke
from lingua_core.prover.translation.expressions import enforce, with_body
from lingua_core.prover.translation.variables import Argument, Variables
from lingua_core.semantics.bodies import Body
from lingua_core.semantics.state import CALLEE, Procedure, State, demand_free
from lingua_core.semantics.types import term_in
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import ValueTerm
from lingua_core.syntax.tree.items import Assignment, Formal, PartAssignment, ProcedureCall, Routine, YokeReplacement
from lingua_core.syntax.tree.shapes import all_items
from lingua_core.syntax.tree.terms import names_in, yokes_in


class Parameter(NamedTuple):
    formal: Formal
    body: Body
    yoke: Yoke | None
    argument: Argument


class Parameters:
    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self._builder = variables.builder
        self._assigned: dict[Routine, set[str]] = {}

    def assigned_by(self, declaration: Routine) -> set[str]:
        if declaration not in self._assigned:
            names = self._assigned[declaration] = set()
            for item in all_items(declaration):
                if isinstance(item, Assignment | PartAssignment | YokeReplacement):
                    names.add(item.target.text)
                elif isinstance(item, ProcedureCall):
                    names.update([each.text for each in item.arguments.references])
        return self._assigned[declaration]

    def passed(self, scope: State, callee: Procedure, actuals: Sequence[Node]) -> list[Parameter]:
        variables = self._variables

        def fetch(position: int, formal: Formal) -> Callable[[Body], Argument]:
            actual = actuals[position]
            cell = variables.cell(scope, actual)
            options = variables.contents(cell) if formal.by_reference else variables.read(scope, actual)
            is_set = variables.is_set(cell)
            return lambda body: Argument(with_body(self._builder, options, body, "body-mismatch", actual), is_set)

        return self.entered(callee, fetch, actuals, lambda _, test: test())

    def assumed(self, callee: Procedure, arguments: Sequence[Argument]) -> list[Parameter]:
        return self.assuming(callee, lambda position, _: lambda _: arguments[position])

    def assuming(
        self, callee: Procedure, fetch: Callable[[int, Formal], Callable[[Body], Argument]]
    ) -> list[Parameter]:
        builder, places = self._builder, [formal.name for formal in callee.declaration.formals]

        def assume(argument: Argument, test: Callable[[], object]) -> None:
            builder.emit(Assume(implies(argument.is_set, well_formed(argument.value)), free=True))
            builder.emit(Assume(builder.passes(test)))

        return self.entered(callee, fetch, places, assume)

    def entered(
        self,
        callee: Procedure,
        fetch: Callable[[int, Formal], Callable[[Body], Argument]],
        places: Sequence[Node],
        impose: Callable[[Argument, Callable[[], object]], object],
    ) -> list[Parameter]:
        """In the order of part 4. The yokes that name formals come last."""
        builder, variables, formals = self._builder, self._variables, callee.declaration.formals
        header: State = {CALLEE: callee}
        inner: State = {CALLEE: callee}
        names, parameters, late = {formal.name.text for formal in formals}, [], []

        def is_late(yoke: ValueTerm) -> bool:
            return any(name.text in names for name in names_in(yoke))

        def test(parameter: Parameter, place: Node) -> None:
            def run() -> Options:
                enforce(builder, parameter.yoke, parameter.argument.value, place)
                return []

            impose(parameter.argument, lambda: builder.branch(parameter.argument.is_set, run, list))

        for position, formal in enumerate(formals):
            argument_for, term = fetch(position, formal), term_in(header, formal.type)
            body, yoke = variables.type_of(
                header, term, lambda each: None if is_late(each) else variables.reading(header, each)
            )
            with builder.rules_at(formal.name):
                demand_free(inner, formal.name)
            parameters.append(Parameter(formal, body, yoke, argument_for(body)))
            if any(map(is_late, yokes_in(term))):
                late.append((position, term))
            else:
                test(parameters[-1], places[position])
            variables.declare(inner, formal.name.text, body, None, parameters[-1].argument, fixed=True)
        for position, term in late:
            _, yoke = variables.type_of(inner, term, lambda each: variables.reading(inner, each))
            parameters[position] = parameters[position]._replace(yoke=yoke)
            test(parameters[position], places[position])
        return [
            each._replace(argument=each.argument._replace(value=variables.narrowed(each.argument.value, each.yoke)))
            for each in parameters
        ]

    def bound(self, callee: Procedure, parameters: list[Parameter]) -> State:
        """The scope in which the body starts. It may read a caller's variable in place, as none changes meanwhile."""
        scope: State = {CALLEE: callee}
        assigned = self.assigned_by(callee.declaration)
        for formal, body, yoke, argument in parameters:
            self._variables.declare(
                scope, formal.name.text, body, yoke, argument, fixed=formal.name.text not in assigned
            )
        return scope
